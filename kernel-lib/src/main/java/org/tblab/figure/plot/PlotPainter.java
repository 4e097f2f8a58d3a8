package org.tblab.figure.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler.LegendLayout;
import org.knowm.xchart.style.Styler.LegendPosition;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.Marker;
import org.tblab.figure.Plot;
import org.tblab.figure.axes.AxesLayout;
import org.tblab.figure.axes.ChartCanvas;
import org.tblab.figure.axes.DateTicks;
import org.tblab.figure.axes.Extent;
import org.tblab.figure.axes.Extent.Span;
import org.tblab.figure.axes.Legend;
import org.tblab.figure.axes.Margins;
import org.tblab.figure.axes.Painter;
import org.tblab.figure.axes.ReferenceLine;
import org.tblab.figure.axes.Ticks;
import org.tblab.figure.plot.PlotExtras.Interval;
import org.tblab.figure.style.Label;
import org.tblab.figure.style.Theme;
import org.tblab.support.Internal;

/** Has XChart paint a {@link Plot} as its styler and series stand, and adds labels and a legend. */
@Internal
public final class PlotPainter implements Painter {
  private static final double LEGEND_GAP = 16;

  /** The most of the height that a legend in rows may take. */
  private static final double LEGEND_SHARE = 0.35;

  /** In a narrower chart, a legend beside the axes would squeeze them, so it goes below. */
  private static final int NARROW = 520;

  private final Plot plot;
  private final XYStyler style;
  private final PlotExtras extras;
  private final boolean withLegend;
  private final List<StyledSeries> curves = new ArrayList<>();
  private final Bars bars = new Bars(new ArrayList<>());

  public PlotPainter(Plot plot, boolean withLegend) {
    this.plot = plot;
    this.style = plot.getStyler();
    this.extras = plot.extras();
    this.withLegend = withLegend;
    // A series' own style comes first, then the styler's if the user has set it, and then ours.
    boolean ownPalette = !Arrays.equals(style.getSeriesColors(), Theme.addedColours());
    boolean ownLines = !List.of(style.getSeriesLines()).equals(List.of(Theme.dashed(0)));
    double[] base = null;
    int uncoloured = 0;
    int index = 0;
    for (XYSeries series : plot.getSeriesCollection()) {
      Color colour = series.getLineColor();
      if (colour == null || (ownPalette && colour.equals(extras.colours.get(series)))) {
        colour = cycled(style.getSeriesColors(), uncoloured++);
      }
      BasicStroke line = series.getLineStyle();
      if (line == null || (ownLines && line.equals(extras.strokes.get(series)))) {
        line = cycled(style.getSeriesLines(), index);
      }
      Marker marker =
          Objects.requireNonNullElse(series.getMarker(), cycled(style.getSeriesMarkers(), index++));
      if (series.isEnabled()) {
        Interval interval = extras.intervals.get(series);
        boolean layer = extras.layers.contains(series);
        if (layer) {
          interval = Layers.on(base, series);
          base = interval.upper();
        }
        (extras.bars.contains(series) ? bars.all() : curves)
            .add(new StyledSeries(series, style, colour, line, marker, interval, layer));
      }
    }
  }

  private static <T> T cycled(T[] choices, int index) {
    return choices[index % choices.length];
  }

  /** The legend's entries. A lone series needs none: the axis names it. */
  public List<Legend.Key> keys() {
    List<Legend.Key> keys = new ArrayList<>();
    bars.all().stream().filter(s -> s.series().isShowInLegend()).map(Bars::key).forEach(keys::add);
    for (StyledSeries curve : curves) {
      if (curve.series().isShowInLegend()) {
        // The keys of a stack read from its top down, as it does.
        keys.add(extras.layers.contains(curve.series()) ? 0 : keys.size(), curve.key(label(curve)));
      }
    }
    if (keys.size() == 1 && !extras.namesRun) {
      keys.clear();
    }
    keys.addAll(extras.keys);
    return style.isLegendVisible() ? keys : List.of();
  }

  @Override
  public AxesLayout layout(int width, int height, Margins least) {
    Span data = xSpan();
    AxesLayout axes = layout(width, height, least, data);
    return extras.hasBars()
        ? layout(width, height, least, bars.span(data, axes.area().getWidth()))
        : axes;
  }

  private AxesLayout layout(int width, int height, Margins least, Span data) {
    Legend legend = legend(width, height);
    Margins room = Margins.NONE;
    if (legend.width() > 0 && isBelow(width)) {
      room = new Margins(0, 0, legend.height() + 8, 0);
    } else if (legend.width() > 0 && style.getLegendPosition() == LegendPosition.OutsideE) {
      room = new Margins(0, 0, 0, legend.width() + LEGEND_GAP);
    }
    Span x = data.limited(style.getXAxisMin(), style.getXAxisMax());
    Map<Integer, IntFunction<Ticks>> y = new HashMap<>();
    groups().forEach(group -> y.put(group, vertical(group, x)));
    return new AxesLayout(
        plot,
        width,
        height,
        count ->
            isDated()
                ? DateTicks.of(x, count, style, firstX(x))
                : Ticks.of(x, Math.min(count, mostIntervals(x))),
        y,
        room,
        least);
  }

  private double firstX(Span x) {
    return curves.stream()
        .flatMapToDouble(curve -> Arrays.stream(curve.x()))
        .filter(x::contains)
        .min()
        .orElse(x.low());
  }

  /** Whole numbers, such as years, get no ticks between them. */
  private int mostIntervals(Span x) {
    double length = x.high() - x.low();
    boolean whole =
        length >= 2
            && length < 20
            && !x.log()
            && !curves.isEmpty()
            && curves.stream()
                .flatMapToDouble(curve -> Arrays.stream(curve.x()))
                .allMatch(v -> v == Math.rint(v));
    return whole ? (int) length : Integer.MAX_VALUE;
  }

  /** XChart's numbers for the vertical axes in use, in rising order. Bars have only one. */
  private List<Integer> groups() {
    return curves.isEmpty() || extras.hasBars()
        ? List.of(0)
        : curves.stream().map(StyledSeries::group).distinct().sorted().toList();
  }

  private IntFunction<Ticks> vertical(int group, Span x) {
    if (extras.hasBars()) {
      return count -> Ticks.categories(extras.categories);
    }
    Extent heights = heights(group, x);
    boolean apart = isRight(group);
    Double from = style.getYAxisMin(apart || style.getYAxisMin(group) != null ? group : null);
    Double to = style.getYAxisMax(apart || style.getYAxisMax(group) != null ? group : null);
    return count -> Ticks.of(heights.rounded(count).limited(from, to), count);
  }

  private boolean isRight(int group) {
    return extras.rightAxis && group == 1;
  }

  /** Nothing but the legend tells that a curve belongs to the right-hand axis. */
  private String label(StyledSeries curve) {
    String text = curve.series().getLabel();
    return isRight(curve.group()) && !text.matches("(?is).*\\bright\\b.*")
        ? text + " (right axis)"
        : text;
  }

  private boolean isDated() {
    return extras.dates || curves.stream().anyMatch(StyledSeries::isDated);
  }

  private Span xSpan() {
    Extent extent = new Extent(style.isXAxisLogarithmic()).add(extras.start);
    curves.forEach(curve -> extent.add(curve.x()));
    bars.extend(extent);
    extras.referenceLines.stream()
        .filter(ReferenceLine::upright)
        .forEach(line -> extent.add(line.value()));
    if (isDated()) {
      extent.aroundLoneDate();
    }
    boolean ends = extras.padded || curves.stream().anyMatch(StyledSeries::hasMarkers);
    return ends ? extent.padded() : extent.tight();
  }

  private Extent heights(int group, Span x) {
    Extent extent = new Extent(style.isYAxisLogarithmic());
    curves.stream()
        .filter(curve -> curve.group() == group)
        .forEach(curve -> curve.extend(extent, x));
    if (group == groups().get(0)) {
      extent.add(extras.reach);
    }
    extras.referenceLines.stream()
        .filter(line -> !line.upright() && Math.max(line.group(), groups().get(0)) == group)
        .forEach(line -> extent.add(line.value()));
    double size = Math.max(-extent.min(), extent.max());
    return extras.signed ? extent.add(size == 0 ? 1 : size, size == 0 ? -1 : -size) : extent;
  }

  /** The height that leaves {@code bare} for the axes at this width, with the whole legend. */
  public int heightWithLegend(int width, int bare) {
    double legend = isBelow(width) ? legend(width, Theme.WIDTH).height() : 0;
    return (int) Math.ceil(Math.max(bare + legend, legend / LEGEND_SHARE));
  }

  /** The plot's height, or more if its bars' names wrap at this width. */
  public int heightOfBars(int width) {
    double name =
        extras.categories.stream()
            .mapToDouble(c -> AxesLayout.nameHeight(c, style, width))
            .max()
            .orElse(0);
    double wrapped = BarPlot.AROUND + extras.categories.size() * (name + Theme.PADDING);
    return name > AxesLayout.nameHeight("x", style, width)
        ? (int) Math.max(plot.getHeight(), wrapped)
        : plot.getHeight();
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
        ? Legend.rows(keys, style, width - 3 * Theme.PADDING, LEGEND_SHARE * height)
        : Legend.column(keys, style, 0.32 * width, height - 90);
  }

  @Override
  public void paint(Graphics2D graphics, int width, int height, Margins least) {
    AxesLayout axes = layout(width, height, least);
    List<ReferenceLine> lines =
        extras.referenceLines.stream().filter(line -> line.isWithin(axes)).toList();
    try (ChartCanvas canvas = new ChartCanvas(plot, axes, graphics)) {
      canvas.paint(curves.stream().flatMap(curve -> curve.fill(axes).stream()).toList());
      bars.paint(canvas, axes);
      canvas.paintLines(lines.stream().map(line -> line.series(axes)).toList());
      canvas.paintLines(curves.stream().flatMap(curve -> curve.lines(axes).stream()).toList());

      canvas.paint(
          curves.stream()
              .filter(curve -> extras.directed.contains(curve.series()))
              .map(curve -> Arrowheads.along(curve, axes))
              .toList());
      canvas.paint(curves.stream().flatMap(curve -> curve.points(axes).stream()).toList());
      if (canvas.wantsToolTips()) {
        canvas.addToolTips(
            Stream.concat(bars.all().stream(), curves.stream())
                .map(s -> s.toolTips(axes))
                .toList());
      }
      paintNotes(canvas.graphics(), axes, lines);
      canvas.paintAxes();
      paintLegend(canvas.graphics(), axes, width, height);
      canvas.paintAnnotations();
    }
  }

  /** The text inside the area: the reference lines' labels, and why a log plot is empty. */
  private void paintNotes(Graphics2D g, AxesLayout axes, List<ReferenceLine> lines) {
    List<Rectangle2D> labels = new ArrayList<>();
    Predicate<Rectangle2D> taken =
        box ->
            labels.stream().anyMatch(box::intersects)
                || lines.stream().anyMatch(line -> line.crosses(box, axes))
                || curves.stream().anyMatch(curve -> curve.crosses(box, axes));
    lines.forEach(line -> labels.add(line.paintLabel(g, axes, taken)));
    if (axes.ySpan().log()
        && groups().stream().allMatch(group -> heights(group, axes.xSpan()).isEmpty())) {
      Rectangle2D area = axes.area();
      g.setColor(Theme.GREY);
      Label.of("No value is above zero")
          .draw(g, style.getLegendFont(), area.getCenterX(), area.getCenterY(), Label.CENTRE);
    }
  }

  private void paintLegend(Graphics2D g, AxesLayout axes, int width, int height) {
    Legend legend = legend(width, height);
    Rectangle2D area = axes.area();
    double west = area.getX() + 12;
    double east = area.getMaxX() - legend.width() - 10;
    double centre = area.getCenterX() - legend.width() / 2;
    double north = area.getY() + 8;
    double south = area.getMaxY() - legend.height() - 10;
    switch (isBelow(width) ? LegendPosition.OutsideS : style.getLegendPosition()) {
      case OutsideE ->
          legend.paint(g, area.getMaxX() + axes.beside(true) + LEGEND_GAP, area.getY() + 2);
      case OutsideS ->
          legend.paint(
              g,
              Math.min(centre, width - legend.width() - Theme.PADDING),
              area.getMaxY() + axes.belowAxis() + 8);
      case InsideNW -> legend.paint(g, west, north);
      case InsideN -> legend.paint(g, centre, north);
      case InsideNE -> legend.paint(g, east, north);
      case InsideSW -> legend.paint(g, west, south);
      case InsideS -> legend.paint(g, centre, south);
      case InsideSE -> legend.paint(g, east, south);
    }
  }
}
