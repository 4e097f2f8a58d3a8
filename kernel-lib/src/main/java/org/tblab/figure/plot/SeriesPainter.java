package org.tblab.figure.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.None;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.tblab.figure.axes.AxesLayout;
import org.tblab.figure.axes.Extent;
import org.tblab.figure.axes.Legend;
import org.tblab.figure.plot.PlotExtras.Interval;
import org.tblab.figure.style.Theme;
import org.tblab.support.Interrupts;

/** One series, drawn as a single path so that its dashes run on from point to point. */
final class SeriesPainter {
  /** Far enough outside any picture, and near enough for the rasteriser. */
  private static final double FAR = 2e4;

  private final XYSeries series;
  private final XYStyler style;
  private final XYSeriesRenderStyle kind;
  private final Color colour;
  private final @Nullable BasicStroke stroke;
  private final @Nullable Marker marker;
  private final @Nullable Interval interval;

  /** What the series leaves unset comes from the styler, by its {@code index}. */
  SeriesPainter(
      XYSeries series,
      @Nullable Color own,
      int index,
      XYStyler style,
      @Nullable Interval interval) {
    this.series = series;
    this.style = style;
    this.interval =
        interval != null && interval.lower().length == series.getXData().length ? interval : null;
    kind = series.getXYSeriesRenderStyle().orElse(XYSeriesRenderStyle.Line);
    colour = choose(own, style.getSeriesColors(), index);
    BasicStroke line = choose(series.getLineStyle(), style.getSeriesLines(), index);
    boolean scatter = kind == XYSeriesRenderStyle.Scatter || series.getXData().length == 1;
    stroke = scatter || SeriesLines.NONE.equals(line) ? null : widened(line, series.getLineWidth());
    Marker chosen = choose(series.getMarker(), style.getSeriesMarkers(), index);
    marker = !(chosen instanceof None) ? chosen : scatter ? SeriesMarkers.CIRCLE : null;
  }

  private static <T> T choose(@Nullable T own, T[] defaults, int index) {
    return own != null ? own : defaults[index % defaults.length];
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

  Color colour() {
    return colour;
  }

  boolean hasMarkers() {
    return marker != null;
  }

  Legend.Key key() {
    Color shown = stroke == null ? markerColour() : new Color(colour.getRGB());
    return new Legend.Key(
        series.getLabel(), shown, stroke, marker, interval != null || isArea() ? fill() : null);
  }

  private Color markerColour() {
    return Objects.requireNonNullElse(series.getMarkerColor(), colour);
  }

  private Color fill() {
    return Objects.requireNonNullElse(series.getFillColor(), Theme.translucent(colour, 0.2));
  }

  private boolean isArea() {
    return kind == XYSeriesRenderStyle.Area
        || kind == XYSeriesRenderStyle.StepArea
        || kind == XYSeriesRenderStyle.PolygonArea;
  }

  /** Adds the heights of the points that lie within the horizontal span. */
  void extend(Extent extent, Extent.Span within) {
    double[] x = series.getXData();
    double[] errors = series.getExtraValues();
    for (int i = 0; i < x.length; i++) {
      if (within.contains(x[i])) {
        double y = series.getYData()[i];
        double error = errors == null ? 0 : errors[i];
        extent.add(y - error, y + error);
        if (interval != null) {
          extent.add(interval.lower()[i], interval.upper()[i]);
        }
      }
    }
  }

  /** The line, broken where a value is missing. A log axis has no place for zero either. */
  Path2D path(AxesLayout frame) {
    double[] x = series.getXData();
    double[] y = series.getYData();
    boolean steps = kind == XYSeriesRenderStyle.Step || kind == XYSeriesRenderStyle.StepArea;
    Path2D path = new Path2D.Float();
    double lastX = Double.NaN;
    double lastY = Double.NaN;
    for (int i = 0; i < x.length; i++) {
      double px = near(frame.x(x[i]));
      double py = near(frame.y(y[i]));
      if (Double.isNaN(px + py) || Double.isInfinite(frame.x(x[i]) + frame.y(y[i]))) {
        lastX = Double.NaN;
        continue;
      } else if (Double.isNaN(lastX)) {
        path.moveTo(px, py);
      } else if (Math.abs(px - lastX) + Math.abs(py - lastY) < 0.25 && i < x.length - 1) {
        continue;
      } else if (steps) {
        path.lineTo(px, lastY);
      }
      path.lineTo(px, py);
      lastX = px;
      lastY = py;
    }
    return path;
  }

  private static double near(double pixel) {
    return Math.max(-FAR, Math.min(FAR, pixel));
  }

  void paintFill(Graphics2D g, AxesLayout frame) {
    double[] y = series.getYData();
    g.setColor(fill());
    if (interval != null) {
      g.fill(between(frame, interval.lower(), interval.upper()));
    } else if (kind == XYSeriesRenderStyle.PolygonArea) {
      g.fill(path(frame));
    } else if (isArea()) {
      g.fill(between(frame, new double[y.length], y));
    }
  }

  private Path2D between(AxesLayout frame, double[] lower, double[] upper) {
    double[] x = series.getXData();
    Path2D band = new Path2D.Float();
    int start = 0;
    for (int end = 0; end <= x.length; end++) {
      if (end < x.length
          && Double.isFinite(frame.x(x[end]))
          && !Double.isNaN(lower[end] + upper[end])) {
        continue;
      }
      if (end > start) {
        band.moveTo(near(frame.x(x[start])), height(frame, lower[start]));
        for (int i = start; i < end; i++) {
          band.lineTo(near(frame.x(x[i])), height(frame, upper[i]));
          if (kind == XYSeriesRenderStyle.StepArea && i + 1 < end) {
            band.lineTo(near(frame.x(x[i + 1])), height(frame, upper[i]));
          }
        }
        for (int i = end - 1; i >= start; i--) {
          band.lineTo(near(frame.x(x[i])), height(frame, lower[i]));
        }
        band.closePath();
      }
      start = end + 1;
    }
    return band;
  }

  /** A bound that a log axis cannot reach runs off its foot. */
  private static double height(AxesLayout frame, double value) {
    return frame.ySpan().log() && value <= 0 ? FAR : near(frame.y(value));
  }

  void paintLine(Graphics2D g, AxesLayout frame) {
    Interrupts.check();
    if (stroke != null) {
      g.setColor(colour);
      g.setStroke(stroke);
      g.draw(path(frame));
    }
    double[] x = series.getXData();
    double[] y = series.getYData();
    double[] errors = series.getExtraValues();
    for (int i = 0; i < x.length; i++) {
      if (errors != null && Double.isFinite(frame.x(x[i]) + y[i] + errors[i])) {
        g.setColor(style.isErrorBarsColorSeriesColor() ? colour : style.getErrorBarsColor());
        g.setStroke(Theme.stroke(1));
        g.draw(
            new Line2D.Double(
                frame.x(x[i]),
                height(frame, y[i] - errors[i]),
                frame.x(x[i]),
                height(frame, y[i] + errors[i])));
      }
      if (marker != null && frame.xSpan().contains(x[i]) && frame.ySpan().contains(y[i])) {
        Interrupts.check();
        g.setColor(markerColour());
        marker.paint(g, frame.x(x[i]), frame.y(y[i]), style.getMarkerSize());
      }
    }
  }

  boolean crosses(Rectangle2D box, AxesLayout frame) {
    double[] x = series.getXData();
    double[] y = series.getYData();
    Rectangle2D wider =
        new Rectangle2D.Double(
            box.getX() - 3, box.getY() - 2, box.getWidth() + 6, box.getHeight() + 4);
    for (int i = 0; i < x.length; i++) {
      int from = stroke == null ? i : Math.max(0, i - 1);
      Line2D segment =
          new Line2D.Double(frame.x(x[from]), frame.y(y[from]), frame.x(x[i]), frame.y(y[i]));
      if (Double.isFinite(segment.getP1().distanceSq(segment.getP2()))
          && wider.intersectsLine(segment)) {
        return true;
      }
    }
    return false;
  }
}
