/**
 * Cost-effectiveness: what each scenario averts, what it costs, and which are worth choosing. Read
 * {@link CostEffectiveness} first.
 *
 * <p>An option is <i>strongly dominated</i> if another averts no less for no more, and
 * <i>extendedly dominated</i> if a mixture of two others does. The rest are <i>efficient</i>, and
 * make the <i>frontier</i>.
 */
package org.tblab.simulation.economics;
