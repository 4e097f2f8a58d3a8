package org.tblab.numerics;

import org.tblab.support.Internal;

/** Summation that keeps its rounding errors, by Knuth's two-sum. */
@Internal
public final class CompensatedSum {
  private CompensatedSum() {}

  /**
   * Adds a term to {@code sums[i]}, and what that rounds off to {@code errors[i]}. Add the two at
   * the end.
   */
  public static void add(double[] sums, double[] errors, int i, double term) {
    double sum = sums[i] + term;
    double taken = sum - sums[i];
    errors[i] += (sums[i] - (sum - taken)) + (term - taken);
    sums[i] = sum;
  }
}
