/**
 * Estimates a model's values from data, by maximum likelihood. Read {@link Fit} first, and then
 * {@link FitResult}.
 *
 * <p>{@code problem} turns a model and data into a likelihood, and {@code profile} maximises it and
 * finds the intervals. <i>Noise</i> is how observations scatter, and its <i>spread</i> is a
 * standard deviation or a negative binomial's k.
 */
package org.tblab.fitting;
