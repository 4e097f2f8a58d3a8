/**
 * Runs of a model: the options that users give, and the choice of a solver. Read {@link Simulation}
 * first.
 *
 * <p>A <i>member</i> is one set of values, and an <i>ensemble</i> is many members of one structure.
 * A <i>row</i> is a time to report. A <i>stretch</i> is an interval with no intervention or
 * breakpoint inside, on which the rates are smooth. A <i>sink</i> takes each member's result.
 */
package org.tblab.simulation;
