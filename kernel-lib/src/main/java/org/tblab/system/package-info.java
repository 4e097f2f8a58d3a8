/**
 * A model as compiled code: its rates, their exact derivatives, and outputs. Read {@link
 * CompiledModel} first. {@link CodeCache} shares the code between models with one signature.
 *
 * <p>The <i>extended state</i> is the compartments and then a <i>counter</i> for each named flow. A
 * <i>breakpoint</i> is a time at which a rate in t turns or has a corner. A <i>lineage</i> is a
 * group of compartments that can grow back from any trace, such as one strain.
 */
package org.tblab.system;
