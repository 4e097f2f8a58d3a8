/**
 * Solves many members side by side, so that the processor's vector instructions do the work. Read
 * {@link LaneSolver} first.
 *
 * <p>A <i>lane</i> holds one member, and a <i>block</i> is the lanes of one thread. A
 * <i>register</i> has one number for each lane. Lanes <i>give up</i> a member that they cannot
 * solve, and a single run takes it. A model with a new feature goes to single runs too, and needs
 * no change here.
 */
package org.tblab.simulation.ensemble;
