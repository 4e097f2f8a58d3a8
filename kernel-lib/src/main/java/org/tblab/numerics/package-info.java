/**
 * Linear algebra, roots and graphs on plain arrays, with no knowledge of models. Read {@link
 * Vectors} first.
 *
 * <p>The eliminations have different jobs: {@link DenseLu} serves Newton's method, {@link SparseLu}
 * the stiff solver, and {@link DiagonalElimination} has pivots that reveal conserved totals. A
 * <i>place</i> is an index.
 */
package org.tblab.numerics;
