package org.tblab.simulation.ensemble.codegen;

import org.tblab.support.Internal;

/**
 * A number in each lane, while a program is being written: a register times a factor, or just the
 * factor if it is the same in all lanes.
 */
@Internal
public record Operand(double factor, int register) {
  private static final int NONE = -1;

  public static final Operand ZERO = of(0);
  public static final Operand ONE = of(1);

  public static Operand of(double number) {
    return new Operand(number, NONE);
  }

  boolean isNumber() {
    return register == NONE;
  }

  public boolean isZero() {
    return factor == 0;
  }

  public Operand times(double number) {
    double product = factor * number;
    return product == 0 ? ZERO : new Operand(product, register);
  }
}
