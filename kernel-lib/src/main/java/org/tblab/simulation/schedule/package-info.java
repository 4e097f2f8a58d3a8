/**
 * When things happen in a run: output times, and interventions. Read {@link InterventionTimeline}
 * first. Every solver uses it, so all agree on what is in force when.
 *
 * <p>A <i>gradual</i> change moves a parameter along a straight line. A time has been
 * <i>reached</i> if it has come but for rounding.
 */
package org.tblab.simulation.schedule;
