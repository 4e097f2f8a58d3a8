package org.tblab.simulation;

import java.util.function.DoubleConsumer;
import org.tblab.support.Internal;

/**
 * Solves a {@link Simulation} for one set of values after another, on one thread. {@link
 * Simulation#solver} chooses the implementation.
 */
@Internal
public interface Solver {
  /**
   * The outputs, by output and then by time. The next call overwrites them.
   *
   * @param values as {@code Model.values()}; they are not changed
   * @param reached told now and then what share of the time has been solved
   * @throws org.tblab.support.NoResultException if the run cannot start or go on at these values
   */
  double[][] solve(double[] values, DoubleConsumer reached);

  /** What the user must be told about the last run, if its result is shown. No solver says it. */
  RunRemarks remarks();

  default double[][] solve(double[] values) {
    return solve(values, share -> {});
  }
}
