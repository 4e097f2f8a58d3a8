package org.tblab.simulation;

import org.tblab.support.Internal;

/** Follows one run after another, step by step, in a single run or in a lane. For one thread. */
@Internal
public interface StepObserver {
  /** The places of the compartments that it looks at. */
  int[] reads();

  /** A run begins. One that was not finished is forgotten. */
  void start();

  /**
   * Sees a step, and returns the share of it to keep, above 0. With less than 1 the step and its
   * stretch end there, and the run goes on from that state. Lanes leave such a run to a single one.
   */
  double observe(Step step);

  /** What the run returns, given its outputs by output and then by time. */
  default double[][] result(double[][] rows) {
    return rows;
  }
}
