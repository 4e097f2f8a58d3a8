/**
 * Stability theorems in symbols. Read {@link Stability} first, and then {@link GlobalStability}.
 *
 * <p>A sign is <i>shown</i> if {@code SignProver} proved it for all values of the parameters that
 * have the present signs. A <i>bound</i> is a linear inequality or equality that signs may rest on.
 * The <i>shortfall</i> is what the infected gain less than their linearisation at the disease-free
 * state would give them: f in Shuai and van den Driessche (2013).
 */
package org.tblab.analysis.stability;
