package org.tblab.simulation.outcome;

/**
 * Looks for one point of a curve, such as its peak. It is shown points in order, between which the
 * curve is monotonic.
 */
interface Search {
  void start();

  /** Whether a turning point between these heights could change the answer. */
  boolean needsTurns(double low, double high);

  /** The height whose crossings it must be shown; NaN if there is none. */
  double level();

  /** At a jump, two points share a time. */
  void point(double time, double value);

  /** The value and then the time. */
  double[] found();
}
