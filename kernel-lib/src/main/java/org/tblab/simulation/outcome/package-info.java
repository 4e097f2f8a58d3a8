/**
 * Single numbers from a run: totals, peaks and the times of crossings. Read {@link QuantityCurve}
 * first.
 *
 * <p>A <i>quantity</i> is an expression with the name of its column. A <i>measure</i> is what a
 * comparison reads from it.
 */
package org.tblab.simulation.outcome;
