package org.tblab.simulation.ensemble.codegen;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tblab.expr.Op;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;

/**
 * Writes a {@link Program}, one routine after another. Arithmetic on plain numbers is done at once,
 * and arithmetic on a member's parameters moves to the routine {@link #SETUP}.
 */
@Internal
public final class Assembler {
  /** The routine to run whenever a member's parameters have changed. */
  public static final int SETUP = 0;

  /** The register that always holds zero. */
  static final int ZERO = 0;

  /** Thrown when a program would take more time and memory to write than it could save. */
  public static final class TooLarge extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** The terms of all sums in one program, beyond which it is {@link TooLarge}. */
  private static final int MOST_TERMS = 500_000;

  private final List<List<Instruction>> routines = new ArrayList<>(List.of(new ArrayList<>()));
  private final BitSet inputs = new BitSet();
  private final BitSet results = new BitSet();
  private final BitSet steady = new BitSet();
  private final Map<Instruction, Instruction> known = new HashMap<>();
  private List<Instruction> open = new ArrayList<>();
  private int registers = ZERO + 1;
  private int terms;

  public Assembler() {
    steady.set(ZERO);
  }

  /** A register that the solver writes to as it goes. */
  public Operand variable() {
    inputs.set(registers);
    return new Operand(1, registers++);
  }

  /** A register that the solver writes to only before it runs {@link #SETUP}. */
  public Operand parameter() {
    steady.set(registers);
    return variable();
  }

  public boolean isInput(int register) {
    return inputs.get(register);
  }

  public SumBuilder sum() {
    return new SumBuilder(this);
  }

  /** Counts one term of a sum. */
  void count() {
    if (++terms > MOST_TERMS) {
      throw new TooLarge();
    }
  }

  public Operand apply(Op op, Operand a, Operand b) {
    if (a.isNumber() && b.isNumber()) {
      return Operand.of(op.apply(a.factor(), b.factor()));
    }
    return switch (op) {
      case ADD -> sum().add(a).add(b).total();
      case SUBTRACT -> sum().add(a).add(b.times(-1)).total();
      case NEGATE -> a.times(-1);
      case MULTIPLY -> multiply(a, b);
      case DIVIDE -> b.isNumber() ? a.times(1 / b.factor()) : emit(VectorLoop.DIVIDE, a, b);
      case MAX -> emit(VectorLoop.MAX, a, b);
      case POW, EXP, LOG, SQRT, SIN, COS, TANH, SIGN, ABS, MIN, TIMES, IF_POSITIVE, IF_ZERO ->
          emit(
              VectorLoop.OPERATION,
              new int[] {register(a), register(b)},
              VectorLoop.OPS.indexOf(op));
    };
  }

  public Operand multiply(Operand a, Operand b) {
    return sum().add(a, b).total();
  }

  public Operand reciprocal(Operand value) {
    return apply(Op.DIVIDE, Operand.ONE, value);
  }

  /**
   * The polynomial at {@code x}. Its degree is a multiple of four, and its constant comes first.
   */
  public Operand polynomial(Operand[] terms, Operand x) {
    Operand total = terms[terms.length - 1];
    for (int k = terms.length - 2; k > 0; k -= 4) {
      total = emit(VectorLoop.HORNER, x, total, terms[k], terms[k - 1], terms[k - 2], terms[k - 3]);
    }
    return total;
  }

  /** The same value with no factor left over, so that its products can share a pass. */
  public Operand settled(Operand value) {
    return value.isNumber() ? value : new Operand(1, register(value));
  }

  /** A register that holds the value itself. */
  public int register(Operand value) {
    if (value.isZero()) {
      return ZERO;
    } else if (value.isNumber()) {
      return SumBuilder.pass(this, value.factor(), List.of(new Operand(1, ZERO))).register();
    }
    return (value.factor() == 1 ? value : SumBuilder.pass(this, 0, List.of(value))).register();
  }

  /** A register from which the solver will read the value. */
  public int result(Operand value) {
    int register = register(value);
    results.set(register);
    return register;
  }

  public int[] results(Operand[] values) {
    int[] found = new int[values.length];
    for (int i = 0; i < values.length; i++) {
      found[i] = result(values[i]);
    }
    return found;
  }

  public Operand emit(VectorLoop loop, Operand... operands) {
    int[] read = new int[operands.length];
    for (int i = 0; i < read.length; i++) {
      read[i] = register(operands[i]);
    }
    return emit(loop, read);
  }

  public Operand emit(VectorLoop loop, int[] operands, double... numbers) {
    Instruction instruction = new Instruction(loop, operands, numbers, registers);
    Instruction earlier = known.putIfAbsent(instruction, instruction);
    if (earlier != null) {
      return new Operand(1, earlier.result);
    }
    Interrupts.check();
    boolean hoisted = true;
    for (int operand : operands) {
      hoisted &= steady.get(operand);
    }
    steady.set(registers, hoisted);
    (hoisted ? routines.get(SETUP) : open).add(instruction);
    return new Operand(1, registers++);
  }

  /** Ends a routine, which holds all that was written since the last, and returns its number. */
  public int endRoutine() {
    // What it computed may be out of date when a later routine runs.
    open.forEach(known::remove);
    routines.add(open);
    open = new ArrayList<>();
    return routines.size() - 1;
  }

  public Program link() {
    return new Program(routines, registers, inputs, results);
  }
}
