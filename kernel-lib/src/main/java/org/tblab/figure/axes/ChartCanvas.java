package org.tblab.figure.axes;

import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.function.Consumer;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.internal.chartpart.AxesChart;
import org.knowm.xchart.internal.chartpart.PlacedParts;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.XYStyler;
import org.tblab.figure.axes.AxesLayout.YAxis;
import org.tblab.figure.axes.Ticks.Tick;
import org.tblab.figure.style.NumberText;
import org.tblab.figure.style.Theme;
import org.tblab.support.Internal;

/**
 * One painting of a chart by XChart, within an {@link AxesLayout}. Opening it paints the grounds
 * and the grid. Then paint the data, the axes and any legend, and close it.
 */
@Internal
public final class ChartCanvas implements AutoCloseable {
  /** A minor tick's length, as a share of a labelled one's. */
  private static final double MINOR_TICK = 0.55;

  /** How far a line may reach past the area's top and right, so that it keeps its width there. */
  private static final double OVERHANG = 3;

  private final AxesLayout axes;
  private final AxesChartStyler style;
  private final XYStyler seriesStyle;
  private final PlacedParts<?> parts;
  private final Graphics2D g;

  public ChartCanvas(AxesChart<?, ?> chart, AxesLayout axes, Graphics2D graphics) {
    this.axes = axes;
    style = chart.getStyler();
    seriesStyle = seriesStyle(style, axes);
    g = Theme.smooth(graphics);
    if (!style.getTextAntiAlias()) {
      g.setRenderingHint(
          RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_OFF);
    }
    parts = new PlacedParts<>(chart, axes.area());
    Extent.Span x = axes.xSpan();
    // On a log axis, XChart hands a tool tip the logarithm of x.
    parts.setXAxis(x.low(), x.high(), at -> NumberText.of(x.log() ? Math.pow(10, at) : at));
    for (YAxis axis : axes.yAxes()) {
      Extent.Span y = axis.ticks().span();
      parts.addYAxis(axis.group(), y.low(), y.high(), axis.hasLine(), NumberText::of);
    }
    parts.paintSurface(
        g,
        axes.width(),
        axes.height(),
        across(axes.xTicks().labelled()),
        up(axes.yTicks().labelled(), axes.yAxes().get(0)));
  }

  /** The chart's own styler, unless it is a heat map's, or asks for a log axis of names. */
  private static XYStyler seriesStyle(AxesChartStyler style, AxesLayout axes) {
    if (style instanceof XYStyler own && own.isYAxisLogarithmic() == axes.ySpan().log()) {
      return own;
    }
    XYStyler plain = new XYStyler();
    plain.setXAxisLogarithmic(axes.xSpan().log()).setYAxisLogarithmic(axes.ySpan().log());
    plain.setPlotContentSize(style.getPlotContentSize()).setMarkerSize(style.getMarkerSize());
    return plain;
  }

  /** For what XChart lacks, such as typeset text. */
  public Graphics2D graphics() {
    return g;
  }

  /** Paints with a copy of the graphics that is clipped to the box. */
  public void within(Rectangle2D box, Consumer<Graphics2D> painting) {
    Graphics2D clipped = (Graphics2D) g.create();
    clipped.clip(box);
    painting.accept(clipped);
    clipped.dispose();
  }

  /** Paints polygons, points and error bars that {@link Marks} made. */
  public void paint(List<XYSeries> marks) {
    if (!marks.isEmpty()) {
      within(axes.area(), clipped -> paint(clipped, marks));
    }
  }

  /** The same, with graphics of the caller's. */
  public void paint(Graphics2D graphics, List<XYSeries> marks) {
    parts.paintSeries(graphics, seriesStyle, marks);
  }

  /** Paints lines that {@link Marks} made. */
  public void paintLines(List<XYSeries> lines) {
    if (!lines.isEmpty()) {
      within(withOverhang(), clipped -> paint(new LineJoiner(clipped), lines));
    }
  }

  private Rectangle2D withOverhang() {
    Rectangle2D area = axes.area();
    return new Rectangle2D.Double(
        area.getX(),
        area.getY() - OVERHANG,
        area.getWidth() + OVERHANG,
        area.getHeight() + OVERHANG);
  }

  /** Paints the border again, where the data reach the area's edges and have covered it. */
  public void repaintBorder() {
    if (style.isPlotBorderVisible() && style.getPlotContentSize() == 1) {
      Extent.Span x = axes.xSpan();
      Extent.Span y = axes.ySpan();
      XYSeries border =
          axes.marks()
              .line(
                  new double[] {x.low(), x.high(), x.high(), x.low(), x.low()},
                  new double[] {y.low(), y.low(), y.high(), y.high(), y.low()},
                  style.getPlotBorderColor(),
                  Theme.stroke(1));
      paint(new LineJoiner(g), List.of(border));
    }
  }

  public boolean wantsToolTips() {
    return parts.wantsToolTips();
  }

  /** Gives these points tool tips. */
  public void addToolTips(List<XYSeries> points) {
    within(axes.area(), clipped -> parts.paintWithToolTips(clipped, seriesStyle, points));
  }

  /** The axes' lines, ticks and labels, and the titles. */
  public void paintAxes() {
    // XChart's ticks have one length, so the minor ones are painted apart and clipped short.
    double minor = MINOR_TICK * style.getAxisTickMarkLength();
    double y = axes.xAxisPosition();
    parts.paintXAxis(g, y, across(axes.xTicks().labelled()));
    List<Double> xMinor = across(axes.xTicks().minor());
    if (!xMinor.isEmpty()) {
      within(
          new Rectangle2D.Double(0, y + 0.5, axes.width(), minor),
          clipped -> parts.paintXAxis(clipped, y, xMinor));
    }
    for (YAxis axis : axes.yAxes()) {
      double x = axes.position(axis);
      parts.paintYAxis(g, axis.group(), x, up(axis.ticks().labelled(), axis));
      List<Double> yMinor = up(axis.ticks().minor(), axis);
      if (!yMinor.isEmpty()) {
        within(
            new Rectangle2D.Double(
                axis.right() ? x + 0.5 : x - 0.5 - minor, 0, minor, axes.height()),
            clipped -> parts.paintYAxis(clipped, axis.group(), x, yMinor));
      }
    }
    new AxisLabels(axes, style).paint(g);
  }

  private List<Double> across(List<Tick> ticks) {
    return ticks.stream().map(tick -> axes.x(tick.value()) - axes.area().getX()).toList();
  }

  private List<Double> up(List<Tick> ticks, YAxis axis) {
    return ticks.stream()
        .map(tick -> axes.area().getMaxY() - axes.y(tick.value(), axis.ticks().span()))
        .toList();
  }

  /** The user's annotations and tool tips, which go over everything else. */
  public void paintAnnotations() {
    parts.paintAnnotations(g, axes.width(), axes.height());
  }

  @Override
  public void close() {
    g.dispose();
  }
}
