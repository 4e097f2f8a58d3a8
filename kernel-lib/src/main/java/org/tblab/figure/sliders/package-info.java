/**
 * Trajectories that move with sliders, in a page that needs no kernel.
 *
 * <p>Read {@link org.tblab.figure.sliders.Sliders} first. Every <i>position</i> of the sliders is
 * solved beforehand. The <i>still</i> is the ordinary plot over which {@code sliders.js} draws the
 * moving curves, and a <i>readout</i> is the value of R0 shown above it.
 */
package org.tblab.figure.sliders;
