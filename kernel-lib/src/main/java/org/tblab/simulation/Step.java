package org.tblab.simulation;

import org.tblab.support.Internal;

/**
 * A step that a solver has just taken, as an observer sees it. A place in it is a <i>share</i> of
 * its length, from 0 to 1. No intervention falls inside it, and its end shows the state before any
 * that is due there. The arrays that it returns are overwritten by the next call.
 */
@Internal
public interface Step {
  /** Its length in time, which has more digits than a difference of two times. */
  double length();

  double time(double share);

  /** The compartments; only those of {@link StepObserver#reads} need be filled in. */
  double[] state(double share);

  /** The parameters in force, by slot. */
  double[] values(double share);
}
