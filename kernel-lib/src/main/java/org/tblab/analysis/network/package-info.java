/**
 * A model's flows as a network, with its conserved totals and its disease-free state. Read {@link
 * FlowNetwork} first.
 *
 * <p>A <i>tally</i> is a compartment that no rate depends on, and the others are <i>live</i>. A
 * <i>population</i> is the compartments that flows join. The <i>balance</i> is what enters and
 * leaves each compartment; a <i>gross</i> amount adds the magnitudes, and is what rounding is
 * judged by. A <i>slope</i> is a partial derivative.
 */
package org.tblab.analysis.network;
