/**
 * Models split by age, risk group or place, and their expansion into ordinary statements. Read
 * {@link Stratification} first, and then {@link ModelExpander}.
 *
 * <p>A <i>dimension</i> is what one {@code strata} or {@code ages} line declares, and a
 * <i>label</i> is one of its groups. A <i>stratum</i> has a label in some dimensions. A <i>cell</i>
 * has one in every dimension of its name, as {@code I[0-4, pos]} has. A flow's <i>own</i> stratum
 * is the one that it leaves. The <i>outline</i> is the model with its strata taken away.
 */
package org.tblab.model.strata;
