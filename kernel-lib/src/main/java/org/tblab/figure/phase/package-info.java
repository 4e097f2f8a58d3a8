/**
 * Phase planes: a model's paths, equilibria and nullclines in the plane of two compartments.
 *
 * <p>Read {@link org.tblab.figure.phase.PhasePlane} first. A model is <i>planar</i> if the two
 * compartments decide their own rates of change, as {@code Plane} tests; otherwise the figure is a
 * <i>projection</i>. A <i>nullcline</i> is where one of the two does not change.
 */
package org.tblab.figure.phase;
