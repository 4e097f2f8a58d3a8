/**
 * Joins a fit's likelihood and priors for the sampler, and reads the draws. Read {@link
 * PosteriorDensity} first.
 *
 * <p>A <i>draw</i> has a value for each unknown: first those that the user named, and then a spread
 * for each series whose noise leaves it open.
 */
package org.tblab.fitting.posterior;
