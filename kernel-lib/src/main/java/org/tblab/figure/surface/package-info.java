/**
 * Surfaces: a heat map's grid and colours, in three dimensions.
 *
 * <p>Read {@link org.tblab.figure.surface.SurfacePainter} first. The data fill a <i>box</i> whose
 * sides run from 0 to 1, which the {@code Camera} projects without perspective. The <i>mesh</i> is
 * the grid's lines that are drawn on, and a <i>facet</i> is half of one of its cells. The
 * <i>plane</i> is level at the threshold of a reproduction number.
 */
package org.tblab.figure.surface;
