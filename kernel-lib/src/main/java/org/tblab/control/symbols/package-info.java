/**
 * Pontryagin's necessary conditions in symbols, in the form that papers print. Read {@link
 * Pontryagin} first.
 *
 * <p>An <i>adjoint</i> is the cost of one more person in a compartment. A <i>switching function</i>
 * is the Hamiltonian's slope in a control in which it is linear.
 */
package org.tblab.control.symbols;
