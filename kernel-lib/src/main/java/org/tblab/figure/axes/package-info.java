/**
 * What charts with axes share: their layout, ticks and legend, and the way to XChart's painters.
 *
 * <p>Read {@link org.tblab.figure.axes.ChartCanvas} first. {@code AxesLayout} measures, {@code
 * Marks} turns lines, polygons and points into XChart series, and the canvas has XChart paint them,
 * with the grid and the axes. Only text and the legend are drawn here.
 *
 * <p>The <i>area</i> is the rectangle that holds the data. An <i>extent</i> is the range that
 * values cover, and a <i>span</i> the range that an axis shows. A <i>group</i> is XChart's number
 * for a vertical axis. Dates are days since 1970.
 */
package org.tblab.figure.axes;
