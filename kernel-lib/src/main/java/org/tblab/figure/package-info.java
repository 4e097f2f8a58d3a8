/**
 * Figures: plots, heat maps, surfaces, phase planes, panels, flow diagrams and sliders.
 *
 * <p>Read {@link org.tblab.figure.Figures} first: it has the verbs. {@code Plot} and {@code
 * HeatMap} are XChart charts, whose styler and series hold all that users can change; a {@code
 * Figure} is anything larger. Lengths are CSS pixels, 96 to the inch.
 *
 * <p>Each sub-package uses only those before it: {@code style}, {@code axes}, {@code table}, {@code
 * plot}, {@code heatmap}, {@code surface}, {@code phase}, {@code diagram}, {@code export}, {@code
 * sliders}.
 */
package org.tblab.figure;
