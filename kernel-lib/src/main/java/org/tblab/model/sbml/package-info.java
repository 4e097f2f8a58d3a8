/**
 * Translates between models and SBML. Read {@link org.tblab.model.sbml.Sbml} first.
 *
 * <p>An SBML <i>species</i> is a compartment here, and its value is its <i>amount</i>. An SBML
 * compartment is only a <i>size</i>, by which an amount is divided to give a concentration. A
 * <i>reaction</i> is one or more flows, and an <i>event</i> is a trigger.
 */
package org.tblab.model.sbml;
