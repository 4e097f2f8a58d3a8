/**
 * Fills a plot from a table, and has XChart paint it.
 *
 * <p>Read {@link org.tblab.figure.plot.CurvePlot} first: it and the other classes named for a kind
 * of plot add XChart series, and note in {@code PlotExtras} what a series cannot hold, such as an
 * <i>interval</i>, the bounds of a band or a whisker. At each painting, {@code PlotPainter} reads
 * the series and the styler afresh, and {@code StyledSeries} and {@code Bars} make the marks.
 */
package org.tblab.figure.plot;
