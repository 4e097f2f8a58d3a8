/**
 * The polynomial whose positive roots are the endemic states. Read {@link PolynomialDerivation}
 * first.
 *
 * <p>A <i>force</i> is a rate of infection per susceptible. The <i>variable</i> is the force, or
 * the compartment, that is left when all other unknowns are eliminated. The <i>scale</i> multiplies
 * the first force: it is 1 in the model itself, and shows how each coefficient moves with R0.
 */
package org.tblab.analysis.symbolic.endemic;
