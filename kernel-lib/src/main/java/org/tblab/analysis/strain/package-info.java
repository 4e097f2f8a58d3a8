/**
 * Strains and co-infections: each one's own R0, and whether it can invade the others. Read {@link
 * Strains} first.
 *
 * <p>A <i>strain</i> is a set of infected compartments that can keep up an infection by itself. The
 * <i>residents</i> are those present at an equilibrium, and an <i>invader</i> is one that is not.
 */
package org.tblab.analysis.strain;
