package org.tblab.fitting.mcmc;

import org.tblab.support.Internal;

/** Where a walker stands. One that stays put keeps the same object. */
@Internal
@SuppressWarnings("ArrayRecordComponent") // Never changed, and compared by the arrays' identity.
public record State(double[] point, double[] values, double logPrior, double logLikelihood) {
  /** With the likelihood raised to a power from 0 to 1. */
  public double logDensity(double power) {
    return logPrior + power * logLikelihood;
  }

  boolean isPossible() {
    return Double.isFinite(logPrior + logLikelihood);
  }
}
