package org.tblab.simulation.ode;

/** A method that moves an {@link OdeRun} along its stretch. */
interface Stepper {
  /** Takes up to so many steps within the stretch. False if no step is short enough to go on. */
  boolean advance(int steps);
}
