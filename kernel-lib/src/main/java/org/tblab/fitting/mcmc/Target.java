package org.tblab.fitting.mcmc;

import java.util.List;
import java.util.random.RandomGenerator;
import org.tblab.support.Internal;

/** A posterior density, in coordinates that have no bounds and a prior spread of about 1. */
@Internal
public interface Target {
  int dimensions();

  double[] drawFromPrior(RandomGenerator random);

  /** Up to a constant, and with the Jacobian of {@link #values}. */
  double logPrior(double[] point);

  /** The unknowns in their own units. */
  double[] values(double[] point);

  /** One for each set of values, all at once so that they can share lanes; NaN for a failed run. */
  double[] logLikelihoods(List<double[]> values);

  /** Why the run fails at these values. */
  String failure(double[] values);
}
