/**
 * A model's flow diagram.
 *
 * <p>Read {@link org.tblab.figure.diagram.Diagram} first. {@code DiagramGraph} says what is shown,
 * {@code NodePlacement} puts the compartments on a grid, and {@code DiagramGeometry} finds room for
 * the arrows and their labels. A <i>stub</i> is an arrow with one free end, such as a birth or a
 * death. A <i>part</i> is a set of compartments that arrows connect.
 */
package org.tblab.figure.diagram;
