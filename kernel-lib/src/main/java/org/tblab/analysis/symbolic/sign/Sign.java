package org.tblab.analysis.symbolic.sign;

import org.tblab.support.Internal;

/** The signs that a quantity may have. */
@Internal
public record Sign(boolean negative, boolean zero, boolean positive) {
  public static final Sign POSITIVE = new Sign(false, false, true);
  public static final Sign NEGATIVE = new Sign(true, false, false);
  public static final Sign ZERO = new Sign(false, true, false);
  public static final Sign NON_NEGATIVE = new Sign(false, true, true);
  public static final Sign ANY = new Sign(true, true, true);

  public boolean isDecided() {
    return !(negative && positive);
  }

  Sign negated() {
    return times(NEGATIVE);
  }

  Sign nonZero() {
    return new Sign(negative, false, positive);
  }

  Sign times(Sign other) {
    return new Sign(
        (negative && other.positive) || (positive && other.negative),
        zero || other.zero,
        (positive && other.positive) || (negative && other.negative));
  }

  Sign plus(Sign other) {
    boolean below = negative || other.negative;
    boolean above = positive || other.positive;
    return new Sign(below, (zero && other.zero) || (below && above), above);
  }

  /** A divisor is taken not to be zero. */
  Sign pow(int exponent) {
    Sign base = exponent < 0 ? nonZero() : this;
    return exponent % 2 == 0 ? new Sign(false, base.zero, base.negative || base.positive) : base;
  }
}
