/**
 * Finds all equilibria that are not negative, and their stability. Read {@link EquilibriumSearch}
 * first.
 *
 * <p>A state's <i>support</i> is the set of compartments that hold anyone; within one, the unknowns
 * are logarithms. <i>Continuation</i> follows a curve of equilibria by its arclength s, as one
 * parameter with the coordinate q varies. A <i>node</i> is a computed point of that curve, and a
 * <i>fold</i> is where dq/ds changes sign.
 */
package org.tblab.analysis.equilibrium;
