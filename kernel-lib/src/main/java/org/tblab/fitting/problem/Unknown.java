package org.tblab.fitting.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.random.SobolSequenceGenerator;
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
  /** A range from 0 is logarithmic over at least this ratio below its upper bound. */
  private static final double LOG_RANGE = 1000;

  public double value(double position) {
    if (position <= 0 || position >= 1) {
      return position <= 0 ? low : high;
    }
    double stretched = stretch(low) + position * (stretch(high) - stretch(low));
    return clamp(
        low > 0 ? Math.exp(stretched) : low < 0 ? stretched : linearUpTo() * Math.sinh(stretched));
  }

  public double position(double value) {
    return (stretch(clamp(value)) - stretch(low)) / (stretch(high) - stretch(low));
  }

  /** The position of the model's own values. */
  public static double[] guesses(List<Unknown> unknowns) {
    return unknowns.stream().mapToDouble(unknown -> unknown.position(unknown.guess())).toArray();
  }

  /** Shifted Sobol points: half of them even over the decades, and half even over the values. */
  public static List<double[]> spread(List<Unknown> unknowns, int count, long seed) {
    double[] shift = new Random(seed).doubles(unknowns.size()).toArray();
    SobolSequenceGenerator sobol = new SobolSequenceGenerator(unknowns.size());
    List<double[]> points = new ArrayList<>();
    while (points.size() < count) {
      double[] point = sobol.nextVector();
      boolean byValue = 2 * points.size() >= count;
      Arrays.setAll(
          point,
          j -> {
            Unknown unknown = unknowns.get(j);
            double share = (point[j] + shift[j]) % 1;
            return byValue
                ? unknown.position(unknown.low() + share * (unknown.high() - unknown.low()))
                : share;
          });
      points.add(point);
    }
    return points;
  }

  /** Whether the scale is too coarse here, as 0 to 1 is for a mass-action rate of 1e-9. */
  boolean isLostNearZero(double position) {
    return low == 0
        && position > 0
        && value(position) < linearUpTo() / 100
        && linearUpTo() > high * 1e-28;
  }

  /** The same unknown with a guess, and so a scale, that suit this position. */
  Unknown guessing(double position) {
    return new Unknown(name, low, high, value(position));
  }

  private double stretch(double value) {
    return low > 0 ? Math.log(value) : low < 0 ? value : FastMath.asinh(value / linearUpTo());
  }

  /** A range from 0 is linear up to here, and logarithmic above. */
  private double linearUpTo() {
    return guess > 0 ? Math.max(Math.min(guess, high / LOG_RANGE), high * 1e-30) : high / LOG_RANGE;
  }

  private double clamp(double value) {
    return Math.max(low, Math.min(high, value));
  }
}
