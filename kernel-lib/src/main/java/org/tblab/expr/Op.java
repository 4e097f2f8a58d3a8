package org.tblab.expr;

import java.util.Locale;
import org.tblab.support.Internal;

/**
 * An operation on one or two numbers. Switch on it in an expression with no {@code default}, so
 * that a new one does not compile until it is handled.
 */
@Internal
public enum Op {
  ADD(2),
  SUBTRACT(2),
  MULTIPLY(2),
  DIVIDE(2),
  NEGATE(1),
  POW(2),
  EXP(1),
  LOG(1),
  SQRT(1),
  SIN(1),
  COS(1),
  TANH(1),
  ABS(1),
  MIN(2),
  MAX(2),
  // The rest arise only in derivatives and in expanded conditions.
  /** -1, 0 or 1: which side of a switch applies. */
  SIGN(1),
  /** A product in which zero wins over infinity, as in the limit of x log x. */
  TIMES(2),
  /** The second argument where the first is positive, else zero. */
  IF_POSITIVE(2),
  /** The second argument where the first is zero, else zero. */
  IF_ZERO(2);

  private final int arity;

  Op(int arity) {
    this.arity = arity;
  }

  public int arity() {
    return arity;
  }

  /** Whether users write it as a function, by its {@link #label}. */
  boolean isFunction() {
    return switch (this) {
      case EXP, LOG, SQRT, SIN, COS, TANH, ABS, MIN, MAX -> true;
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, NEGATE, POW, SIGN, TIMES, IF_POSITIVE, IF_ZERO -> false;
    };
  }

  /** The function's name in model text. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The result; an operation on one number ignores {@code b}. */
  public double apply(double a, double b) {
    return switch (this) {
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case NEGATE -> -a;
      case POW -> Math.pow(a, b);
      case EXP -> Math.exp(a);
      case LOG -> Math.log(a);
      case SQRT -> Math.sqrt(a);
      case SIN -> Math.sin(a);
      case COS -> Math.cos(a);
      case TANH -> Math.tanh(a);
      case SIGN -> Math.signum(a);
      case ABS -> Math.abs(a);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case TIMES -> a == 0 || b == 0 ? 0 : a * b;
      case IF_POSITIVE -> a > 0 ? b : 0;
      case IF_ZERO -> a == 0 ? b : 0;
    };
  }
}
