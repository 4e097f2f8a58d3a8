/**
 * What can be said of a model without running it. Read {@link Analysis} first: it has the calls
 * that users make.
 *
 * <p>The packages below build on each other: {@code network} finds the disease-free state, {@code
 * periodic} follows it through the seasons, {@code r0} finds the reproduction number, {@code
 * equilibrium} all steady states, and {@code bifurcation} their branches. {@code symbolic} gives
 * formulas, and {@code stability} theorems. R0 follows periodic rates. Otherwise they hold rates at
 * one time and leave out interventions, and say so in a notice.
 */
package org.tblab.analysis;
