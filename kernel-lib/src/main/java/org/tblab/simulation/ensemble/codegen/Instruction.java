package org.tblab.simulation.ensemble.codegen;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A loop with its operands and numbers. Two are equal if they compute the same thing. */
final class Instruction {
  final VectorLoop loop;
  final int[] operands;
  final double[] numbers;

  /** The register that it writes, which no other instruction does. */
  final int result;

  Instruction(VectorLoop loop, int[] operands, double[] numbers, int result) {
    this.loop = loop;
    this.operands = operands;
    this.numbers = numbers;
    this.result = result;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Instruction that
        && loop == that.loop
        && Arrays.equals(operands, that.operands)
        && Arrays.equals(numbers, that.numbers);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(operands) + Arrays.hashCode(numbers);
  }
}
