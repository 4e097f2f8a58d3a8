/**
 * Writes the programs that lanes run, as calls of a few loops that HotSpot vectorises. Read {@link
 * Assembler} first.
 *
 * <p>An <i>operand</i> is a register times a factor. A <i>routine</i> is a list of loops over the
 * lanes. A <i>link</i> is an intermediate value of the rates, such as a product; all between the
 * links is linear.
 */
package org.tblab.simulation.ensemble.codegen;
