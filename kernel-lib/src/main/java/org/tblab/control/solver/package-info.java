/**
 * Solves an optimal control problem by a direct method: controls that are straight between the
 * times of a mesh, Radau collocation for the states, and an interior-point method with exact second
 * derivatives. Read {@link ControlSearch} first, then {@link CentralPath} and {@link
 * InteriorPoint}.
 *
 * <p>A <i>point</i> is the states and the controls' shares at one time. A <i>node</i> is a time of
 * the mesh, and a <i>site</i> a point at which a limit is held. A <i>breach</i> is how far a limit
 * is broken, as a share of its size, and is negative where it is kept. The <i>barrier</i> is the
 * weight of the logarithms that keep shares and slacks off their bounds.
 */
package org.tblab.control.solver;
