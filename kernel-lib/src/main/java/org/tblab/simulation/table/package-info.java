/**
 * Turns many runs into one result table: trajectories, sweeps, bands and extinction. Read {@link
 * RunPlan} first.
 *
 * <p>An <i>axis</i> gives one name several values, and a <i>cell</i> is one combination of the
 * axes' values. A <i>replicate</i> is one stochastic run of a cell. A <i>band</i> is a pair of
 * quantiles at each time.
 */
package org.tblab.simulation.table;
