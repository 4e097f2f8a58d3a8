/**
 * R0, equilibria and sensitivity indices as formulas, in exact arithmetic. Read {@link
 * R0Derivation} first, and then {@link Fraction}.
 *
 * <p>A <i>fraction</i> is a rational function, kept as a product of <i>factors</i>. A
 * <i>fingerprint</i> is its value at a random point of a prime field, which tests equality without
 * multiplying out. <i>Assumptions</i> are the signs that were taken from the model's numbers.
 */
package org.tblab.analysis.symbolic;
