package org.tblab.simulation.ensemble;

/**
 * A number in each lane, while a program is being written: a register times a factor, or just the
 * factor if it is the same in all lanes.
 */
record Value(double factor, int register) {
  private static final int NONE = -1;

  static final Value ZERO = of(0);
  static final Value ONE = of(1);

  static Value of(double number) {
    return new Value(number, NONE);
  }

  boolean isNumber() {
    return register == NONE;
  }

  boolean isZero() {
    return factor == 0;
  }

  Value times(double number) {
    double product = factor * number;
    return product == 0 ? ZERO : new Value(product, register);
  }
}
