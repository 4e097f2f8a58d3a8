package org.tblab.fitting.mcmc;

import org.jspecify.annotations.Nullable;
import org.tblab.support.Internal;

/** The runs of one phase of sampling, and those that failed. */
@Internal
public final class RunCount {
  private long runs;
  private long failed;
  private double @Nullable [] example;

  void add(double[] values, double logLikelihood) {
    runs++;
    if (Double.isNaN(logLikelihood) && failed++ == 0) {
      example = values;
    }
  }

  public long runs() {
    return runs;
  }

  public long failed() {
    return failed;
  }

  /** The values of the first run that failed. */
  public double @Nullable [] example() {
    return example;
  }
}
