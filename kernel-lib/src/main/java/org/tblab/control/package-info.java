/**
 * Optimal control: how parameters should change in time to make a cost least. Read {@link
 * OptimalControl} first. {@code problem} reads what was asked, {@code solver} finds the answer, and
 * {@code symbols} derives Pontryagin's conditions.
 *
 * <p>A <i>control</i> is a parameter that is free within bounds. A <i>limit</i> holds at every time
 * or, as a <i>budget</i>, for an integral. A <i>strategy</i> is the optimum of some of the
 * controls, with the rest as the model has them.
 */
package org.tblab.control;
