/**
 * Infection under periodic rates: their common period, the disease-free state over it, and how a
 * few infected grow along that. Read {@link Forcing} first.
 *
 * <p>The <i>orbit</i> is the periodic disease-free state. The <i>monodromy matrix</i> takes a small
 * disturbance through one period, and the logarithm of its spectral radius is the <i>growth</i>.
 */
package org.tblab.analysis.periodic;
