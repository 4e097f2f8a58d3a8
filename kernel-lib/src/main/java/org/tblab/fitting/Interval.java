package org.tblab.fitting;

import org.tblab.support.Numbers;

/** A quantity at the best fit, and the limits of its 95% profile-likelihood interval. */
public record Interval(double estimate, double lower, double upper) {
  @Override
  public String toString() {
    return Numbers.rounded(estimate, 4)
        + " (95% interval "
        + Numbers.rounded(lower, 4)
        + " to "
        + Numbers.rounded(upper, 4)
        + ")";
  }
}
