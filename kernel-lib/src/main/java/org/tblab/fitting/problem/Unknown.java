package org.tblab.fitting.problem;

import org.apache.commons.math3.util.FastMath;
import org.tblab.support.Internal;

/**
 * A value to estimate. The search sees only its position, from 0 at the lower bound to 1 at the
 * upper, on a scale that gives each decade its share.
 *
 * @param guess the model's own value, which may lie outside the bounds
 */
@Internal
public record Unknown(String name, double low, double high, double guess) {
  public double value(double position) {
    if (position <= 0 || position >= 1) {
      return position <= 0 ? low : high;
    }
    double stretched = stretch(low) + position * (stretch(high) - stretch(low));
    return clamp(
        low > 0 ? Math.exp(stretched) : low < 0 ? stretched : knee() * Math.sinh(stretched));
  }

  public double position(double value) {
    return (stretch(clamp(value)) - stretch(low)) / (stretch(high) - stretch(low));
  }

  /** Whether the scale is too coarse here, as 0 to 1 is for a mass-action rate of 1e-9. */
  boolean isLostNearZero(double position) {
    return low == 0 && position > 0 && value(position) < knee() / 100 && knee() > high * 1e-28;
  }

  /** The same unknown with a guess, and so a scale, that suit this position. */
  Unknown guessing(double position) {
    return new Unknown(name, low, high, value(position));
  }

  private double stretch(double value) {
    return low > 0 ? Math.log(value) : low < 0 ? value : FastMath.asinh(value / knee());
  }

  /** A range from 0 is linear up to here, and logarithmic above. */
  private double knee() {
    return guess > 0 ? Math.max(Math.min(guess, high / 1000), high * 1e-30) : high / 1000;
  }

  private double clamp(double value) {
    return Math.max(low, Math.min(high, value));
  }
}
