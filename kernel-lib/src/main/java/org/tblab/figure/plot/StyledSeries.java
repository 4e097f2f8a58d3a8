package org.tblab.figure.plot;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.internal.series.Series.DataType;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.None;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.tblab.figure.axes.AxesLayout;
import org.tblab.figure.axes.DateTicks;
import org.tblab.figure.axes.Extent;
import org.tblab.figure.axes.Legend;
import org.tblab.figure.axes.Marks;
import org.tblab.figure.plot.PlotExtras.Interval;
import org.tblab.figure.style.Theme;

/**
 * One of a plot's series with its style settled, taken apart into what XChart paints: a fill, a
 * line and points. The user's series is never changed.
 */
final class StyledSeries {
  private static final double BAND_OPACITY = 0.2;
  private static final double LAYER_OPACITY = 0.5;

  /** Half the width of an error bar's ends, in pixels. */
  private static final double CAP = 3;

  private final XYSeries series;
  private final XYStyler style;
  private final double[] x;
  private final double[] y;
  private final XYSeriesRenderStyle kind;
  private final Color colour;
  private final @Nullable BasicStroke stroke;
  private final @Nullable Marker marker;
  private final @Nullable Interval interval;

  /** Whether the series is part of a stack, and its interval the area that it fills. */
  private final boolean layer;

  StyledSeries(
      XYSeries series,
      XYStyler style,
      Color colour,
      BasicStroke line,
      Marker chosen,
      @Nullable Interval interval,
      boolean layer) {
    this.layer = layer;
    this.series = series;
    this.style = style;
    this.colour = colour;
    x = isDated() ? days(series.getXData(), style.getTimezone()) : series.getXData();
    y = layer && interval != null ? interval.upper() : series.getYData();
    // Bounds no longer belong to a series whose data the user has replaced by more or fewer.
    this.interval = interval != null && interval.lower().length == x.length ? interval : null;
    kind = series.getXYSeriesRenderStyle().orElse(XYSeriesRenderStyle.Line);
    boolean scatter = kind == XYSeriesRenderStyle.Scatter || x.length == 1;
    stroke = scatter || SeriesLines.NONE.equals(line) ? null : widened(line, series.getLineWidth());
    marker = !(chosen instanceof None) ? chosen : scatter ? SeriesMarkers.CIRCLE : null;
  }

  /** Whether the user added the series with dates, which XChart keeps in milliseconds. */
  boolean isDated() {
    return series.getxAxisDataType() == DataType.Date;
  }

  private static double[] days(double[] milliseconds, TimeZone zone) {
    return Arrays.stream(milliseconds)
        .map(time -> (time + zone.getOffset((long) time)) / DateTicks.MILLISECONDS_A_DAY)
        .toArray();
  }

  private static BasicStroke widened(BasicStroke line, float width) {
    return width > 0
        ? new BasicStroke(
            width,
            line.getEndCap(),
            line.getLineJoin(),
            line.getMiterLimit(),
            line.getDashArray(),
            line.getDashPhase())
        : line;
  }

  XYSeries series() {
    return series;
  }

  int group() {
    return series.getYAxisGroup();
  }

  Color colour() {
    return colour;
  }

  @Nullable Interval interval() {
    return interval;
  }

  double[] x() {
    return x;
  }

  boolean isScatter() {
    return kind == XYSeriesRenderStyle.Scatter;
  }

  Optional<XYSeries> markers(Marks marks, double[] across, double[] up) {
    return Optional.ofNullable(marker)
        .map(shape -> marks.points(across, up, markerColour(), shape));
  }

  boolean hasMarkers() {
    return marker != null;
  }

  Legend.Key key(String label) {
    Color shown = stroke == null ? markerColour() : new Color(colour.getRGB());
    Color patch = isFilled() ? fillColour() : null;
    return new Legend.Key(label, shown, stroke, marker, patch);
  }

  private Color markerColour() {
    return Objects.requireNonNullElse(series.getMarkerColor(), colour);
  }

  private Color fillColour() {
    return Objects.requireNonNullElse(
        series.getFillColor(), Theme.translucent(colour, layer ? LAYER_OPACITY : BAND_OPACITY));
  }

  /** Bounds are a band about a line, and error bars on points. */
  private boolean hasWhiskers() {
    return interval != null && stroke == null && marker != null;
  }

  private boolean isFilled() {
    return (interval != null && !hasWhiskers()) || isArea();
  }

  private boolean isArea() {
    return kind == XYSeriesRenderStyle.Area
        || kind == XYSeriesRenderStyle.StepArea
        || kind == XYSeriesRenderStyle.PolygonArea;
  }

  private boolean isStepped() {
    return kind == XYSeriesRenderStyle.Step || kind == XYSeriesRenderStyle.StepArea;
  }

  /** Adds the heights of the points that lie within the horizontal span. */
  void extend(Extent extent, Extent.Span within) {
    double[] errors = series.getExtraValues();
    for (int i = 0; i < x.length; i++) {
      if (within.contains(x[i])) {
        double error = errors == null || Double.isNaN(errors[i]) ? 0 : errors[i];
        extent.add(y[i] - error, y[i] + error);
        if (interval != null) {
          extent.add(interval.lower()[i], interval.upper()[i]);
        }
      }
    }
  }

  /** The band between the bounds, or the area under the curve. */
  Optional<XYSeries> fill(AxesLayout axes) {
    if (!isFilled()) {
      return Optional.empty();
    }
    Marks marks = axes.marks(group());
    XYSeries fill =
        interval != null
            ? between(marks, interval.lower(), interval.upper())
            : kind == XYSeriesRenderStyle.PolygonArea
                ? marks.polygon(x, y, fillColour())
                : between(marks, new double[y.length], y);
    return Optional.of(fill.setSmooth(series.isSmooth() && !isStepped()));
  }

  /** A polygon for each stretch without a missing value: out along the top, back along the foot. */
  private XYSeries between(Marks marks, double[] lower, double[] upper) {
    DoubleArrayList across = new DoubleArrayList();
    DoubleArrayList up = new DoubleArrayList();
    for (int start = 0, end = 0; end <= x.length; end++) {
      if (end < x.length
          && Double.isFinite(marks.xSpan().fraction(x[end]))
          && !Double.isNaN(lower[end])
          && !Double.isNaN(upper[end])) {
        continue;
      }
      for (int i = start; i < end; i++) {
        if (isStepped() && i > start) {
          across.add(x[i]);
          up.add(marks.bound(upper[i - 1]));
        }
        across.add(x[i]);
        up.add(marks.bound(upper[i]));
      }
      for (int i = end - 1; i >= start; i--) {
        across.add(x[i]);
        up.add(marks.bound(lower[i]));
        if (isStepped() && i > start) {
          across.add(x[i]);
          up.add(marks.bound(lower[i - 1]));
        }
      }
      across.add(Double.NaN);
      up.add(Double.NaN);
      start = end + 1;
    }
    return marks.polygon(across.toDoubleArray(), up.toDoubleArray(), fillColour());
  }

  /** The curve, and any error bars whose lower end a log axis cannot reach. */
  List<XYSeries> lines(AxesLayout axes) {
    Marks marks = axes.marks(group());
    List<XYSeries> lines = new ArrayList<>();
    if (stroke != null) {
      lines.add(
          marks
              .line(x, y, colour, stroke)
              .setXYSeriesRenderStyle(
                  isStepped() ? XYSeriesRenderStyle.Step : XYSeriesRenderStyle.Line)
              .setSmooth(series.isSmooth()));
    }
    double[] errors = series.getExtraValues();
    for (int i = 0; errors != null && i < x.length; i++) {
      if (runsOffFoot(marks, i, errors)) {
        lines.add(
            marks.line(
                new double[] {x[i], x[i]},
                new double[] {marks.bound(0), y[i] + Math.abs(errors[i])},
                style.isErrorBarsColorSeriesColor() ? colour : style.getErrorBarsColor(),
                Theme.stroke(1)));
      }
    }
    if (interval != null && hasWhiskers()) {
      lines.add(whiskers(marks, interval, CAP / axes.area().getWidth()));
    }
    return lines;
  }

  /** XChart's own error bars are symmetric, which confidence intervals seldom are. */
  private XYSeries whiskers(Marks marks, Interval bounds, double cap) {
    DoubleArrayList across = new DoubleArrayList();
    DoubleArrayList up = new DoubleArrayList();
    double gap = Double.NaN;
    for (int i = 0; i < x.length; i++) {
      double left = marks.xSpan().at(marks.xSpan().fraction(x[i]) - cap);
      double right = marks.xSpan().at(marks.xSpan().fraction(x[i]) + cap);
      double low = marks.bound(bounds.lower()[i]);
      double high = marks.bound(bounds.upper()[i]);
      across.addElements(
          across.size(), new double[] {left, right, gap, x[i], x[i], gap, left, right, gap});
      up.addElements(up.size(), new double[] {low, low, gap, low, high, gap, high, high, gap});
    }
    return marks.line(
        across.toDoubleArray(), up.toDoubleArray(), markerColour(), Theme.stroke(1.1f));
  }

  private boolean runsOffFoot(Marks marks, int i, double[] errors) {
    return marks.ySpan().log() && y[i] <= Math.abs(errors[i]);
  }

  /** The error bars, and then the markers. */
  List<XYSeries> points(AxesLayout axes) {
    Marks marks = axes.marks(group());
    List<XYSeries> points = new ArrayList<>();
    double[] errors = series.getExtraValues();
    if (errors != null) {
      double[] centres = new double[y.length];
      Arrays.setAll(
          centres,
          i -> Double.isFinite(errors[i]) && !runsOffFoot(marks, i, errors) ? y[i] : Double.NaN);
      points.add(marks.errorBars(x, centres, errors, colour));
    }
    markers(marks, x, y).ifPresent(points::add);
    return points;
  }

  XYSeries toolTips(AxesLayout axes) {
    return axes.marks(group()).named(series.getName(), x, y);
  }

  /** Whether the curve, or a point, comes near a label's box. */
  boolean crosses(Rectangle2D box, AxesLayout axes) {
    Extent.Span span = axes.marks(group()).ySpan();
    Rectangle2D wider =
        new Rectangle2D.Double(
            box.getX() - 3, box.getY() - 2, box.getWidth() + 6, box.getHeight() + 4);
    for (int i = 0; i < x.length; i++) {
      int from = stroke == null ? i : Math.max(0, i - 1);
      Line2D segment =
          new Line2D.Double(
              axes.x(x[from]), axes.y(y[from], span), axes.x(x[i]), axes.y(y[i], span));
      if (Double.isFinite(segment.getP1().distanceSq(segment.getP2()))
          && wider.intersectsLine(segment)) {
        return true;
      }
    }
    return false;
  }
}
