/**
 * The reproduction number by the next-generation matrix, with its sensitivity, thresholds and
 * grids. Read {@link ReproductionNumber} first.
 *
 * <p>F holds new infections, V all other flows of the infected, and K is FV⁻¹. The <i>chain</i> is
 * the infected compartments that lie between being infected and infecting, and its <i>entries</i>
 * are those that receive new infections.
 *
 * <p>{@link StabilityCheck} refuses an R0 that the Jacobian contradicts. {@link
 * UnmarkedInfections}, {@link AssumedBirths} and {@link MisplacedLosses} tell where F and V may not
 * be those meant.
 */
package org.tblab.analysis.r0;
