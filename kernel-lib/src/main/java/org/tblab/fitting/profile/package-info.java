/**
 * Maximises a likelihood, and finds profile-likelihood intervals and bands. Read {@link MultiStart}
 * first, and then {@link ConfidenceRegion}.
 *
 * <p>A <i>descent</i> is one local search. A <i>profile</i> moves one quantity and refits the rest,
 * until the cost has gained the <i>rise</i> that the confidence level allows.
 */
package org.tblab.fitting.profile;
