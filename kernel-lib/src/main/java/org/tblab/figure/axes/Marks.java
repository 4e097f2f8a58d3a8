package org.tblab.figure.axes;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.internal.series.Series.DataType;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.Marker;
import org.tblab.figure.axes.Extent.Span;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;

/**
 * Makes the series that XChart paints, each of one kind: lines, polygons, points or error bars.
 * Coordinates are in the data's units. A value with no place on its axis, such as zero on a log
 * axis, becomes a gap, where XChart would refuse the whole chart.
 *
 * @param group XChart's number for the vertical axis
 */
@Internal
public record Marks(Span xSpan, Span ySpan, int group) {
  /** In lengths of the axis: outside any picture, and near enough for the rasteriser. */
  private static final double FAR = 40;

  private static final String UNNAMED = "marks";

  /** A line, for {@link ChartCanvas#paintLines}. */
  public XYSeries line(double[] x, double[] y, Color colour, BasicStroke stroke) {
    XYSeries series = series(UNNAMED, x, y, null, XYSeriesRenderStyle.Line);
    // The fill colour is never seen. It differs so that LineJoiner can tell where a curve ends.
    series.setLineColor(colour).setLineStyle(stroke).setFillColor(new Color(~colour.getRGB()));
    return series;
  }

  /** Filled polygons, parted by NaN. */
  public XYSeries polygon(double[] x, double[] y, Color colour) {
    XYSeries series = series(UNNAMED, x, y, null, XYSeriesRenderStyle.PolygonArea);
    series.setFillColor(colour);
    return series;
  }

  public XYSeries rectangle(double x0, double x1, double y0, double y1, Color colour) {
    return polygon(new double[] {x0, x1, x1, x0}, new double[] {y0, y0, y1, y1}, colour);
  }

  /** A marker at each point that lies within the axes. */
  public XYSeries points(double[] x, double[] y, Color colour, Marker marker) {
    XYSeries series = named(UNNAMED, x, y);
    series.setMarkerColor(colour).setMarker(interruptible(marker));
    return series;
  }

  /** The points that lie within the axes, unseen, to carry tool tips. */
  public XYSeries named(String name, double[] x, double[] y) {
    double[] shown = new double[y.length];
    Arrays.setAll(shown, i -> xSpan.contains(x[i]) && ySpan.contains(y[i]) ? y[i] : Double.NaN);
    return series(name, x, shown, null, XYSeriesRenderStyle.Scatter);
  }

  /** Bars of {@code errors} above and below each point. Both ends need a place on the axis. */
  public XYSeries errorBars(double[] x, double[] y, double[] errors, Color colour) {
    XYSeries series = series(UNNAMED, x, y, errors, XYSeriesRenderStyle.Scatter);
    series.setLineColor(colour);
    return series;
  }

  /** A bound of a band or a bar. One that a log axis cannot reach runs off its foot. */
  public double bound(double y) {
    double foot = Math.max(Double.MIN_VALUE, ySpan.at(-1));
    return ySpan.log() && y <= 0 ? foot : Double.isInfinite(y) ? ySpan.at(y > 0 ? 2 : -1) : y;
  }

  private XYSeries series(
      String name, double[] x, double[] y, double @Nullable [] errors, XYSeriesRenderStyle kind) {
    double[] across = placed(x, xSpan);
    double[] up = placed(y, ySpan);
    for (int i = 0; i < up.length; i++) {
      up[i] = Double.isNaN(across[i]) ? Double.NaN : up[i]; // XChart looks for gaps only in y.
    }
    XYSeries series = new XYSeries(name, across, up, errors, DataType.Number);
    series.setXYSeriesRenderStyle(kind).setLineStyle(SeriesLines.NONE).setYAxisGroup(group);
    return series;
  }

  private static double[] placed(double[] values, Span span) {
    double least = span.at(-FAR);
    double most = span.at(FAR);
    double[] placed = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      double value = values[i];
      boolean hasPlace = Double.isFinite(value) && (value > 0 || !span.log());
      placed[i] = !hasPlace ? Double.NaN : value < least ? least : value > most ? most : value;
    }
    return placed;
  }

  private static Marker interruptible(Marker marker) {
    return new Marker() {
      @Override
      public void paint(Graphics2D g, double x, double y, int size) {
        Interrupts.check();
        marker.paint(g, x, y, size);
      }
    };
  }
}
