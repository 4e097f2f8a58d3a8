/**
 * Numbers read from a run's own steps: totals, peaks and the times of crossings. Read {@link
 * RunQuery} first.
 *
 * <p>A <i>quantity</i> is an expression with the name of its column. A <i>measure</i> is what a
 * comparison reads from it. A flow's <i>amount</i> is the integral of its rate over an interval,
 * and its <i>weight</i> is whatever multiplies it. A <i>search</i> looks for one point of a curve.
 */
package org.tblab.simulation.outcome;
