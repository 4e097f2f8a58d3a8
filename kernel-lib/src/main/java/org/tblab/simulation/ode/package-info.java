/**
 * One deterministic run, by Dormand–Prince 8(5,3) or, where the model is stiff, by Radau IIA. Read
 * {@link OdeSolver} first, and then {@link OdeRun}.
 *
 * <p>A <i>stepper</i> takes steps within one smooth <i>stretch</i>. A <i>stint</i> is a batch of
 * steps by one method. An <i>allowed error</i> is the tolerance of one component in one step. The
 * <i>defect</i> is how far an interpolant fails to satisfy the equations.
 */
package org.tblab.simulation.ode;
