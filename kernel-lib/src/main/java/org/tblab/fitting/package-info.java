/**
 * Estimates a model's values from data, by maximum likelihood or with priors. Read {@link Fit}
 * first, and then {@link FitResult} or {@link Posterior}.
 *
 * <p>{@code problem} turns a model and data into a likelihood, and {@code profile} maximises it and
 * finds the intervals. {@code posterior} joins it to the priors, and {@code mcmc} draws from that.
 * <i>Noise</i> is how observations scatter, and its <i>spread</i> is a standard deviation or a
 * negative binomial's k.
 */
package org.tblab.fitting;
