package org.tblab.simulation;

/** A method that moves a {@link Course} along its stretch. */
interface Stepper {
  /** Takes up to so many steps within the stretch. False if no step is short enough to go on. */
  boolean advance(int steps);
}
