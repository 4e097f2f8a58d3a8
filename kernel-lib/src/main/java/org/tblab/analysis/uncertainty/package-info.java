/**
 * How uncertain values spread to results: summaries, bands, partial rank correlations and Sobol
 * indices. Read {@link Uncertainty} first.
 *
 * <p>An <i>input</i> is a name with a distribution. A <i>design</i> places points in the unit cube,
 * and a <i>sample</i> is the inputs' values at them. An <i>outcome</i> is one number from each
 * member.
 */
package org.tblab.analysis.uncertainty;
