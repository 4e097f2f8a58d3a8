/**
 * One run with whole people, by Gillespie's direct method and, in large populations, by tau-
 * leaping. Read {@link StochasticSolver} first.
 *
 * <p>An <i>event</i> moves one person, and a <i>leap</i> moves many. A <i>critical</i> flow touches
 * a small compartment, and never leaps. A <i>ceiling</i> bounds a rate that changes in time, for
 * thinning.
 */
package org.tblab.simulation.stochastic;
