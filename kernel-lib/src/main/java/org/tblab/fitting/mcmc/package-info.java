/**
 * Draws from a posterior by Markov chain Monte Carlo, and knows nothing of models. Read {@link
 * Sampler} first.
 *
 * <p>A <i>point</i> has a coordinate for each unknown, without bounds. A <i>walker</i> is one
 * Markov chain. An <i>ensemble</i> is a group of walkers that came from the prior together, and
 * counts as one <i>chain</i> in the diagnostics. A <i>run</i> is one evaluation of the likelihood.
 */
package org.tblab.fitting.mcmc;
