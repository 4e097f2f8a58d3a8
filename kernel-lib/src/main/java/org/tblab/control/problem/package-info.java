/**
 * An optimal control problem as checked expressions, and the form of its answer. Read {@link
 * ControlProblem} first.
 *
 * <p>A control's <i>share</i> runs from 0 at its lower bound to 1 at its upper. A <i>policy</i>
 * gives each control's share at every time.
 */
package org.tblab.control.problem;
