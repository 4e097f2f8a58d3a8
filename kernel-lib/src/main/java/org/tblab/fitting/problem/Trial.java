package org.tblab.fitting.problem;

import org.tblab.support.Internal;

/**
 * A set of values for the unknowns, and how well it fits.
 *
 * @param spreads each series' standard deviation or k
 * @param cost minus twice the log-likelihood; infinite if the model cannot be run here
 */
@SuppressWarnings("ArrayRecordComponent")
// Never compared, and never changed.
@Internal
public record Trial(double[] position, double[] spreads, double cost) {
  public boolean failed() {
    return !Double.isFinite(cost);
  }
}
