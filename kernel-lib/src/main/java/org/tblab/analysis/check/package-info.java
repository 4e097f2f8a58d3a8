/**
 * Looks for the slips that get into printed models. Read {@link Checks} first.
 *
 * <p>A <i>term</i> is one summand of a rate. The <i>ledger</i> sorts terms into <i>moves</i>
 * between compartments, <i>gains</i> from outside, natural <i>deaths</i> and other <i>losses</i>.
 * Two terms have one <i>shape</i> if they differ by a constant factor.
 */
package org.tblab.analysis.check;
