package org.tblab.figure;

import java.awt.Graphics2D;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.knowm.xchart.internal.chartpart.IChart;
import org.tblab.figure.axes.Legend;
import org.tblab.figure.axes.Margins;
import org.tblab.figure.axes.Painter;
import org.tblab.figure.export.AltText;
import org.tblab.figure.export.ChartData;
import org.tblab.figure.export.Pictures;
import org.tblab.figure.style.Fonts;
import org.tblab.figure.style.Label;
import org.tblab.figure.style.Theme;
import org.tblab.figure.table.Captions;
import org.tblab.support.Interrupts;
import tech.tablesaw.api.Table;

/**
 * Charts in a lettered grid, with their axes lined up. If their legends agree, one serves all, and
 * maps of one quantity share a colour scale.
 */
final class Panels extends Figure {
  /** The letters run from (a) to (zz). */
  private static final int MOST = 52;

  /** The room above a panel for its letter. */
  private static final int LETTER_HEIGHT = 34;

  // The least widths of a panel that leave room for its axes, and for a colour bar as well.
  private static final int LEAST_CELL = 230;
  private static final int LEAST_MAP_CELL = 300;

  /** A panel that is narrower than this is lower too. */
  private static final int NARROW_CELL = 400;

  private final List<IChart> charts;
  private final int columns;
  private final int cellWidth;

  Panels(List<? extends IChart> charts, int columns) {
    this(charts, columns, 0);
  }

  /** With a width of 0, the number of columns decides it. */
  private Panels(List<? extends IChart> charts, int columns, int width) {
    if (charts.isEmpty() || charts.size() > MOST) {
      throw new IllegalArgumentException(
          "Panels take from 1 to " + MOST + " charts, not " + charts.size() + ".");
    }
    if (columns < 1 || columns > 6) {
      throw new IllegalArgumentException(
          "Panels can stand in 1 to 6 columns, not " + columns + ".");
    }
    this.charts = List.copyOf(charts);
    this.columns = Math.min(columns, charts.size());
    cellWidth =
        width > 0
            ? width / this.columns
            : this.columns == 1
                ? Theme.WIDTH
                : this.columns == 2 ? 440 : maps(charts).isEmpty() ? 310 : 360;
  }

  @Override
  public Figure atWidth(int width) {
    int least = maps(charts).isEmpty() ? LEAST_CELL : LEAST_MAP_CELL;
    int most = Math.max(1, Math.min(columns, width / least));
    int rows = (charts.size() + most - 1) / most;
    return new Panels(charts, most == columns ? most : (charts.size() + rows - 1) / rows, width)
        .title(getTitle());
  }

  @Override
  public double textScale() {
    return charts.stream()
        .map(this::fitted)
        .mapToDouble(
            chart ->
                chart instanceof Figure figure
                    ? figure.textScale() * Math.min(1, (double) cellWidth / figure.getWidth())
                    : 1)
        .min()
        .orElse(1);
  }

  /** A figure is laid out for its cell. A chart takes any size as it is painted. */
  private IChart fitted(IChart chart) {
    if (chart instanceof Surface surface) {
      return surface.among(maps(charts), cellWidth);
    }
    return chart instanceof Figure figure ? figure.atWidth(cellWidth) : chart;
  }

  /** The heat maps, and those that the surfaces stand on. */
  private static List<HeatMap> maps(List<? extends IChart> charts) {
    return charts.stream()
        .map(chart -> chart instanceof Surface surface ? surface.map() : chart)
        .filter(HeatMap.class::isInstance)
        .map(HeatMap.class::cast)
        .toList();
  }

  static int suitableColumns(int count) {
    return count == 2 || count == 4 ? 2 : count == 8 || count > 12 ? 4 : 3;
  }

  @Override
  public int getWidth() {
    return columns * cellWidth;
  }

  @Override
  public int bodyHeight() {
    int height = IntStream.range(0, rows()).map(this::rowHeight).sum();
    return height + (sharedKeys().isEmpty() ? 0 : (int) sharedLegend().height() + Theme.PADDING);
  }

  @Override
  public List<Plot> plots() {
    return charts.stream()
        .filter(Plot.class::isInstance)
        .map(Plot.class::cast)
        .filter(plot -> !plot.extras().hasBars() && !plot.extras().signed)
        .toList();
  }

  private int rows() {
    return (charts.size() + columns - 1) / columns;
  }

  private int rowHeight(int row) {
    return inRow(row).map(i -> height(fitted(charts.get(i)))).max().orElse(0);
  }

  private IntStream inRow(int row) {
    return IntStream.range(row * columns, Math.min(charts.size(), (row + 1) * columns));
  }

  private int height(IChart chart) {
    if (chart instanceof Figure) {
      return LETTER_HEIGHT
          + Math.min(chart.getHeight(), chart.getHeight() * cellWidth / chart.getWidth());
    } else if (chart instanceof Plot plot) {
      if (plot.extras().hasBars()) {
        return plot.painter(true).heightOfBars(cellWidth) + LETTER_HEIGHT;
      }
      int bare = cellWidth < NARROW_CELL ? 260 : 310;
      return plot.painter(sharedKeys().isEmpty()).heightWithLegend(cellWidth, bare);
    }
    return cellWidth < NARROW_CELL ? 290 : cellWidth < Theme.WIDTH ? 360 : Theme.HEIGHT;
  }

  private List<Legend.Key> sharedKeys() {
    List<List<Legend.Key>> legends =
        charts.stream()
            .map(
                chart ->
                    chart instanceof Plot plot ? plot.painter(true).keys() : List.<Legend.Key>of())
            .distinct()
            .toList();
    return legends.size() == 1 ? legends.get(0) : List.of();
  }

  private Legend sharedLegend() {
    return Legend.rows(
        sharedKeys(), ((Plot) charts.get(0)).getStyler(), getWidth() - 4 * Theme.PADDING, 120);
  }

  private Optional<Painter> painter(IChart chart, boolean withLegend) {
    if (chart instanceof Plot plot) {
      return Optional.of(plot.painter(withLegend));
    }
    return chart instanceof HeatMap map ? Optional.of(map.painter(maps(charts))) : Optional.empty();
  }

  @Override
  public void paintBody(Graphics2D g) {
    boolean shared = !sharedKeys().isEmpty();
    int[] heights = IntStream.range(0, rows()).map(this::rowHeight).toArray();
    List<Optional<Painter>> painters =
        charts.stream().map(chart -> painter(chart, !shared)).toList();
    List<Margins> margins = new ArrayList<>();
    for (int i = 0; i < charts.size(); i++) {
      int height = heights[i / columns];
      margins.add(
          painters
              .get(i)
              .map(p -> p.layout(cellWidth, height, new Margins(LETTER_HEIGHT, 0, 0, 0)).margins())
              .orElse(Margins.NONE));
    }
    for (int i = 0; i < charts.size(); i++) {
      Interrupts.check();
      int height = heights[i / columns];
      int top = IntStream.of(heights).limit(i / columns).sum();
      Graphics2D cell = (Graphics2D) g.create(i % columns * cellWidth, top, cellWidth, height);
      if (painters.get(i).isPresent()) {
        painters.get(i).get().paint(cell, cellWidth, height, aligned(margins, i));
      } else {
        Graphics2D below =
            (Graphics2D) cell.create(0, LETTER_HEIGHT, cellWidth, height - LETTER_HEIGHT);
        IChart chart = fitted(charts.get(i));
        Pictures.paint(
            chart,
            below,
            cellWidth,
            (chart instanceof Figure ? height(chart) : height) - LETTER_HEIGHT);
        below.dispose();
      }
      cell.setColor(Theme.INK);
      Label.plain(letter(i))
          .draw(
              cell,
              Fonts.Face.BOLD.at(Theme.TITLE),
              Theme.PADDING - 2,
              Theme.PADDING + 7.4,
              Label.LEFT);
      cell.dispose();
    }
    if (shared) {
      Legend legend = sharedLegend();
      legend.paint(g, (getWidth() - legend.width()) / 2, IntStream.of(heights).sum());
    }
  }

  /** The widest margins of the panel's row and column. */
  private Margins aligned(List<Margins> margins, int panel) {
    List<Margins> row = inRow(panel / columns).mapToObj(margins::get).toList();
    List<Margins> column =
        IntStream.range(0, charts.size())
            .filter(
                i ->
                    i % columns == panel % columns
                        && charts.get(i).getClass() == charts.get(panel).getClass())
            .mapToObj(margins::get)
            .toList();
    return new Margins(
        widest(row, Margins::top),
        widest(column, Margins::left),
        widest(row, Margins::bottom),
        widest(column, Margins::right) - 1);
  }

  private static double widest(List<Margins> margins, ToDoubleFunction<Margins> side) {
    return margins.stream().mapToDouble(side).max().orElse(0);
  }

  private static String letter(int index) {
    return "(" + String.valueOf((char) ('a' + index % 26)).repeat(1 + index / 26) + ")";
  }

  @Override
  public String describe() {
    return Captions.list(
        IntStream.range(0, charts.size())
            .mapToObj(i -> letter(i) + " " + AltText.of(charts.get(i)))
            .toList(),
        " ");
  }

  @Override
  public Table data() {
    return ChartData.stacked(charts.stream().map(ChartData::of).toList(), Panels::letter);
  }
}
