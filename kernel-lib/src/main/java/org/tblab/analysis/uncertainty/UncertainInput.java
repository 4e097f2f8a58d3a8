package org.tblab.analysis.uncertainty;

import java.util.function.DoubleUnaryOperator;

/**
 * An uncertain parameter, let or initial value.
 *
 * @param distribution in words
 * @param quantile its value for a probability between 0 and 1
 */
record UncertainInput(String name, String distribution, DoubleUnaryOperator quantile) {}
