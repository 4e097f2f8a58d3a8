package org.tblab.simulation.ensemble;

import org.tblab.support.Internal;

/**
 * One member's initial state, the times at which its steps must stop, and the interventions made
 * there. It is used for one member after another. A {@code NoResultException} from it makes the
 * lanes give the member up.
 */
@Internal
public interface LaneSchedule {
  /** Fills the compartments for the first time, after any interventions then. */
  void start(int member, double[] state);

  /** The time of the next intervention, or else the last time. */
  double nextChange();

  /** The first time at which a rate in {@code t} turns or has a corner, or else {@code to}. */
  double nextBreakpoint(double from, double to);

  /** The parameters, by slot, at a time in the current stretch. */
  double[] parameters(double time);

  /** Makes the interventions that are due at a stop. */
  void intervene(double time, double[] state);

  /** Whether {@code time} has come by {@code now}, but for rounding. */
  boolean reached(double time, double now);
}
