/**
 * Turns a model and a table into a likelihood. Read {@link FitProblem} first.
 *
 * <p>An <i>unknown</i> is a value to estimate, and its <i>position</i> runs from 0 to 1 between its
 * bounds. A <i>trial</i> is a position with its <i>cost</i>, minus twice the log-likelihood. A
 * <i>series</i> is an observed column, and a <i>reading</i> is one of its times.
 */
package org.tblab.fitting.problem;
