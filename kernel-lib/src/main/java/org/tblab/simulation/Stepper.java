package org.tblab.simulation;

/** A method that moves a {@link Course} along its stretch. */
interface Stepper {
  /** Takes so many steps, or ends the stretch. False if no step is short enough to go on. */
  boolean advance(int steps);
}
