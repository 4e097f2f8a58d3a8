/**
 * Equilibria along one parameter, and the direction of the bifurcation at R0 = 1. Read {@link
 * BranchSearch} first.
 *
 * <p>A <i>branch</i> is a curve of equilibria. A <i>stop</i> is one of the user's values of the
 * parameter. Stability changes at a <i>fold</i>, a <i>branch point</i> or a <i>Hopf</i> point.
 */
package org.tblab.analysis.bifurcation;
