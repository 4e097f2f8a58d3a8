/**
 * Looks for the slips that get into printed models. Read {@link Checks} first.
 *
 * <p>A <i>term</i> is one summand of a rate. The <i>ledger</i> sorts terms into <i>moves</i>
 * between compartments, <i>gains</i> from outside, natural <i>deaths</i> and other <i>losses</i>.
 * Two terms have one <i>shape</i> if they differ by a constant factor.
 *
 * <p>A <i>total</i> is a population's stated size. Its <i>remainder</i> is the class that has no
 * equation, such as {@code N - S - I}. <i>Dilution</i> is what a changing total adds to the
 * equation of each proportion, such as {@code delta*i*s}.
 */
package org.tblab.analysis.check;
