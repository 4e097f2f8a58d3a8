package org.tblab.figure.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.internal.chartpart.ChartPart;
import org.knowm.xchart.style.Styler.LegendLayout;
import org.knowm.xchart.style.Styler.LegendPosition;
import org.knowm.xchart.style.XYStyler;
import org.tblab.figure.Plot;
import org.tblab.figure.axes.Annotations;
import org.tblab.figure.axes.AxesLayout;
import org.tblab.figure.axes.Extent;
import org.tblab.figure.axes.Extent.Span;
import org.tblab.figure.axes.Legend;
import org.tblab.figure.axes.Margins;
import org.tblab.figure.axes.Painter;
import org.tblab.figure.axes.ReferenceLine;
import org.tblab.figure.axes.Ticks;
import org.tblab.figure.style.Label;
import org.tblab.figure.style.Theme;
import org.tblab.support.Internal;

/** Draws a {@link Plot} as its styler and series stand now. */
@Internal
public final class PlotPainter implements Painter {
  private static final double LEGEND_GAP = 16;
  private static final int NARROW = 520;

  private final Plot plot;
  private final XYStyler style;
  private final PlotExtras layers;
  private final List<ChartPart> annotations;
  private final boolean withLegend;
  private final List<SeriesPainter> traces = new ArrayList<>();
  private final List<SeriesPainter> bars = new ArrayList<>();

  public PlotPainter(Plot plot, List<ChartPart> annotations, boolean withLegend) {
    this.plot = plot;
    this.style = plot.getStyler();
    this.layers = plot.layers();
    this.annotations = annotations;
    this.withLegend = withLegend;
    boolean repainted = !Arrays.equals(style.getSeriesColors(), Theme.addedColours());
    int unset = 0;
    for (XYSeries series : plot.getSeriesCollection()) {
      // The user's palette beats our colours, and a series' own colour beats both.
      Color colour = series.getLineColor();
      boolean free = colour == null || (repainted && colour.equals(layers.colours.get(series)));
      SeriesPainter trace =
          new SeriesPainter(
              series,
              free ? null : colour,
              free ? unset++ : 0,
              style,
              layers.intervals.get(series));
      if (series.isEnabled()) {
        (layers.bars.contains(series) ? bars : traces).add(trace);
      }
    }
  }

  /** The legend's entries. A lone series needs none: the axis names it. */
  public List<Legend.Key> keys() {
    List<Legend.Key> keys = new ArrayList<>();
    bars.stream().filter(t -> t.series().isShowInLegend()).forEach(t -> keys.add(BarPlot.key(t)));
    traces.stream().filter(t -> t.series().isShowInLegend()).forEach(t -> keys.add(t.key()));
    if (keys.size() == 1 && !layers.namesRun) {
      keys.clear();
    }
    keys.addAll(layers.keys);
    return style.isLegendVisible() ? keys : List.of();
  }

  @Override
  public AxesLayout frame(int width, int height, Margins least) {
    Span data = xSpan();
    AxesLayout frame = frame(width, height, least, data);
    return layers.hasBars()
        ? frame(width, height, least, BarPlot.span(data, bars, frame.area().getWidth()))
        : frame;
  }

  private AxesLayout frame(int width, int height, Margins least, Span data) {
    Legend legend = legend(width, height);
    Margins room = Margins.NONE;
    if (legend.width() > 0 && isBelow(width)) {
      room = new Margins(0, 0, legend.height() + 8, 0);
    } else if (legend.width() > 0 && style.getLegendPosition() == LegendPosition.OutsideE) {
      room = new Margins(0, 0, 0, legend.width() + LEGEND_GAP);
    }
    Span x = data.limited(style.getXAxisMin(), style.getXAxisMax());
    Extent heights = heights(x);
    return new AxesLayout(
        plot,
        width,
        height,
        count -> layers.dates ? Ticks.dates(x, count) : Ticks.of(x, count),
        count ->
            layers.hasBars()
                ? Ticks.categories(layers.categories)
                : Ticks.of(
                    heights.rounded(count).limited(style.getYAxisMin(), style.getYAxisMax()),
                    count),
        room,
        least);
  }

  private Span xSpan() {
    Extent extent = new Extent(style.isXAxisLogarithmic()).add(layers.start);
    traces.forEach(trace -> extent.add(trace.series().getXData()));
    bars.forEach(bar -> BarPlot.extend(extent, bar.series(), layers));
    layers.rules.stream().filter(ReferenceLine::upright).forEach(rule -> extent.add(rule.value()));
    boolean ends = layers.padded || traces.stream().anyMatch(SeriesPainter::hasMarkers);
    return ends ? extent.padded() : extent.tight();
  }

  private Extent heights(Span x) {
    Extent extent = new Extent(style.isYAxisLogarithmic()).add(layers.reach);
    traces.forEach(trace -> trace.extend(extent, x));
    layers.rules.stream().filter(rule -> !rule.upright()).forEach(rule -> extent.add(rule.value()));
    double size = Math.max(-extent.min(), extent.max());
    return layers.signed ? extent.add(size == 0 ? 1 : size, size == 0 ? -1 : -size) : extent;
  }

  private boolean isBelow(int width) {
    LegendPosition position = style.getLegendPosition();
    return position == LegendPosition.OutsideS
        || (position == LegendPosition.OutsideE && width < NARROW);
  }

  private Legend legend(int width, int height) {
    List<Legend.Key> keys = withLegend ? keys() : List.of();
    boolean inRows =
        style.getLegendLayout() == LegendLayout.Horizontal
            && style.getLegendPosition() != LegendPosition.OutsideE;
    return isBelow(width) || inRows
        ? Legend.rows(keys, style, width - 3 * Theme.PADDING, 0.25 * height)
        : Legend.column(keys, style, 0.32 * width, height - 90);
  }

  @Override
  public void paint(Graphics2D graphics, int width, int height, Margins least) {
    AxesLayout frame = frame(width, height, least);
    Graphics2D g = Theme.smooth(graphics);
    frame.paintGround(g);
    paintData(g, frame);
    frame.paintAxes(g);
    paintLegend(g, frame, width, height);
    Annotations.paint(g, plot, annotations, frame);
    g.dispose();
  }

  private void paintData(Graphics2D graphics, AxesLayout frame) {
    Rectangle2D area = frame.area();
    List<ReferenceLine> rules = layers.rules.stream().filter(rule -> rule.isWithin(frame)).toList();
    Graphics2D g = (Graphics2D) graphics.create();
    g.clip(
        new Rectangle2D.Double(
            area.getX(), area.getY() - 3, area.getWidth() + 3, area.getHeight() + 3));
    traces.forEach(trace -> trace.paintFill(g, frame));
    BarPlot.paint(g, frame, bars, layers);
    rules.forEach(rule -> rule.paintLine(g, frame));
    traces.forEach(trace -> trace.paintLine(g, frame));
    List<Rectangle2D> labels = new ArrayList<>();
    for (ReferenceLine rule : rules) {
      labels.add(
          rule.paintLabel(
              g,
              frame,
              box ->
                  labels.stream().anyMatch(box::intersects)
                      || rules.stream().anyMatch(other -> other.line(frame).intersects(box))
                      || traces.stream().anyMatch(trace -> trace.crosses(box, frame))));
    }
    if (frame.ySpan().log() && heights(frame.xSpan()).isEmpty()) {
      g.setColor(Theme.GREY);
      Label.of("No value is above zero")
          .draw(g, style.getLegendFont(), area.getCenterX(), area.getCenterY(), Label.CENTRE);
    }
    g.dispose();
  }

  private void paintLegend(Graphics2D g, AxesLayout frame, int width, int height) {
    Legend legend = legend(width, height);
    Rectangle2D area = frame.area();
    double west = area.getX() + 12;
    double east = area.getMaxX() - legend.width() - 10;
    double centre = area.getCenterX() - legend.width() / 2;
    double north = area.getY() + 8;
    double south = area.getMaxY() - legend.height() - 10;
    switch (isBelow(width) ? LegendPosition.OutsideS : style.getLegendPosition()) {
      case OutsideE -> legend.paint(g, area.getMaxX() + LEGEND_GAP, area.getY() + 2);
      case OutsideS ->
          legend.paint(
              g,
              Math.min(centre, width - legend.width() - Theme.PADDING),
              area.getMaxY() + frame.belowAxis() + 8);
      case InsideNW -> legend.paint(g, west, north);
      case InsideN -> legend.paint(g, centre, north);
      case InsideNE -> legend.paint(g, east, north);
      case InsideSW -> legend.paint(g, west, south);
      case InsideS -> legend.paint(g, centre, south);
      case InsideSE -> legend.paint(g, east, south);
    }
  }
}
