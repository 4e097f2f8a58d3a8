/**
 * Heat maps: a grid of values, its colours, its contours and its colour bar.
 *
 * <p>Read {@link org.tblab.figure.heatmap.HeatMapPainter} first. A <i>cell</i> reaches halfway to
 * the neighbouring grid points. A map has a <i>threshold</i> if it shows a reproduction number, and
 * then its colours turn at 1. A <i>dense</i> map has so many cells that they become one image.
 */
package org.tblab.figure.heatmap;
