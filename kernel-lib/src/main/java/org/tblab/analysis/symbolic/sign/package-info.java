/**
 * Proves the signs of fractions, for all values that meet some linear bounds. Read {@link
 * SignProver} first.
 */
package org.tblab.analysis.symbolic.sign;
