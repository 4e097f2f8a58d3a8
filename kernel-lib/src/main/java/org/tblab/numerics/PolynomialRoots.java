package org.tblab.numerics;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tblab.support.Internal;

/** Real polynomials, as their coefficients from the constant term up. */
@Internal
public final class PolynomialRoots {
  private PolynomialRoots() {}

  public static double value(double[] coefficients, double x) {
    double value = 0;
    for (int i = coefficients.length - 1; i >= 0; i--) {
      value = value * x + coefficients[i];
    }
    return value;
  }

  /**
   * The positive points at which the sign changes, in order. There is at most one between two such
   * points of the derivative, and all lie within Cauchy's bounds.
   */
  public static double[] positive(double[] coefficients) {
    int[] used = Vectors.where(coefficients.length, i -> coefficients[i] != 0);
    if (used.length < 2) {
      return new double[0];
    }
    double[] c = Arrays.copyOfRange(coefficients, used[0], used[used.length - 1] + 1);
    double[] slope = IntStream.range(1, c.length).mapToDouble(i -> i * c[i]).toArray();
    double span = 4 * Vectors.largest(c);
    double[] ends =
        DoubleStream.concat(
                Arrays.stream(positive(slope)),
                DoubleStream.of(Math.abs(c[0]) / span, span / Math.abs(c[c.length - 1])))
            .sorted()
            .toArray();
    return IntStream.range(1, ends.length)
        .filter(i -> (value(c, ends[i - 1]) < 0) != (value(c, ends[i]) < 0))
        .mapToDouble(
            i ->
                Math.exp(
                    BrentRoot.between(
                        log -> value(c, Math.exp(log)),
                        Math.log(ends[i - 1]),
                        Math.log(ends[i]),
                        1e-15)))
        .toArray();
  }
}
