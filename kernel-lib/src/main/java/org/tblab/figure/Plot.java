package org.tblab.figure;

import java.awt.Color;
import java.awt.Graphics2D;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.tblab.figure.axes.AxesLayout;
import org.tblab.figure.axes.Extent;
import org.tblab.figure.axes.Margins;
import org.tblab.figure.axes.ReferenceLine;
import org.tblab.figure.export.AltText;
import org.tblab.figure.plot.BarPlot;
import org.tblab.figure.plot.CurvePlot;
import org.tblab.figure.plot.Layers;
import org.tblab.figure.plot.Overlay;
import org.tblab.figure.plot.PlotExtras;
import org.tblab.figure.plot.PlotExtras.Interval;
import org.tblab.figure.plot.PlotPainter;
import org.tblab.figure.style.NumberText;
import org.tblab.figure.style.Theme;
import org.tblab.figure.table.Captions;
import org.tblab.figure.table.ColumnRoles;
import org.tblab.figure.table.DateColumns;
import org.tblab.figure.table.Expressions;
import org.tblab.figure.table.TableColumns;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import tech.tablesaw.api.Table;

/**
 * An XChart {@link XYChart} that typesets its text and picks round ticks. Restyle it through its
 * styler and its series, or with the methods here, which change the chart and return it.
 */
public final class Plot extends XYChart {
  /** In days. */
  private static final double DECADE = 3653;

  private final Table table;
  private final List<String> columns;

  /** The columns as the user wrote them, expressions included. */
  private final List<String> asked;

  /** What {@link #rightAxis} has drawn besides. */
  private final List<String> askedRight = new ArrayList<>();

  private final PlotExtras extras = new PlotExtras();
  private List<String> drawnColumns = List.of();
  private int drawnSeries;

  /** What the user gave to {@link #against}, or empty. */
  private String across = "";

  Plot(Table table, List<String> columns, String... asked) {
    super(Theme.WIDTH, Theme.HEIGHT);
    this.table = table;
    this.columns = columns;
    this.asked = List.of(asked);
    extras.formulas.putAll(Expressions.formulas(table, asked));
    Theme.apply(getStyler());
    getStyler().setPlotGridVerticalLinesVisible(false);
  }

  /**
   * Sets the heading. Names such as {@code R0} and {@code beta_i} are typeset, here as in labels.
   */
  public Plot title(String text) {
    setTitle(text);
    return this;
  }

  /** Sets the title of the horizontal axis. */
  public Plot xLabel(String text) {
    setXAxisTitle(text);
    return this;
  }

  /** Sets the title of the vertical axis. */
  public Plot yLabel(String text) {
    setYAxisTitle(text);
    return this;
  }

  /** Makes the horizontal axis logarithmic. Values of zero or less are left out. */
  public Plot logX() {
    getStyler().setXAxisLogarithmic(true);
    return this;
  }

  /** Makes the vertical axis logarithmic. Values of zero or less are left out. */
  public Plot logY() {
    getStyler().setYAxisLogarithmic(true);
    return this;
  }

  /** Fixes the ends of the horizontal axis. */
  public Plot xRange(double from, double to) {
    Extent.Span.require(from, to);
    getStyler().setXAxisMin(from).setXAxisMax(to);
    noticeIfNoDate(to);
    return this;
  }

  /** Fixes the ends of the vertical axis; of the left one, after {@link #rightAxis}. */
  public Plot yRange(double from, double to) {
    Extent.Span.require(from, to);
    getStyler().setYAxisMin(from).setYAxisMax(to);
    return this;
  }

  /** Sets the size in screen pixels, of which 96 make an inch. Text keeps its size. */
  public Plot size(int width, int height) {
    AxesLayout.requireSize(width, height);
    setWidth(width);
    setHeight(height);
    return this;
  }

  /**
   * Draws the same columns against another: a phase plane, or a bifurcation diagram over R0. It
   * replaces the series and the axes' titles, so call it first.
   */
  public Plot against(String column) {
    if (extras.hasBars()) {
      throw new IllegalArgumentException(
          "Bars have no horizontal axis to choose. Leave out `against`.");
    }
    if (table.columnCount() == 0) {
      throw new IllegalArgumentException(
          "A phase plane has its axes already. Leave out `against`.");
    }
    ColumnRoles roles = rolesAgainst(table, columns, column);
    across = column;
    seriesMap.clear();
    askedRight.clear();
    extras.clear();
    new CurvePlot(this, roles).draw();
    return this;
  }

  private static ColumnRoles rolesAgainst(Table table, List<String> columns, String text) {
    Expressions.Resolved resolved = Expressions.resolve(table, text);
    String x = resolved.columns().get(0);
    return ColumnRoles.of(DateColumns.datedBy(resolved.table(), x), columns, x);
  }

  /**
   * Adds the curves of another table; by default, of the same columns. {@link #legend} names them.
   *
   * <pre>{@code plot(simulate(m, 100), "I").overlay(simulate(m.with("beta", 0.5), 100))}</pre>
   */
  public Plot overlay(Table other, String... names) {
    Plot more = alongSameAxis(other, names.length > 0 ? names : asked.toArray(String[]::new));
    if (names.length == 0) {
      askedRight.forEach(column -> more.takeOver(alongSameAxis(other, column), true));
    }
    return takeOver(more, false);
  }

  private Plot alongSameAxis(Table other, String... names) {
    String x = new Overlay(this).roles().x();
    Plot more = Figures.plot(other, names);
    boolean hasX = other.columnNames().contains(x);
    if (hasX && !more.extras.hasBars() && !new Overlay(more).roles().x().equals(x)) {
      more.against(x);
    } else if (!hasX && !table.columnNames().contains(x) && Expressions.isExpression(across)) {
      more.against(across);
    }
    return more;
  }

  private Plot takeOver(Plot more, boolean ownTable) {
    Overlay overlay = new Overlay(this);
    boolean ownTitle = !getYAxisTitle().equals(overlay.title(0));
    overlay.add(more, ownTable);
    return ownTitle ? this : yLabel(overlay.title(0));
  }

  /**
   * Renames the legend's entries, in the order in which they were drawn.
   *
   * <pre>{@code plot(simulate(m, 100), "S", "I").legend("Well", "Ill")}</pre>
   */
  public Plot legend(String... labels) {
    List<XYSeries> listed = seriesMap.values().stream().filter(XYSeries::isShowInLegend).toList();
    if (labels.length != listed.size()) {
      throw new IllegalArgumentException(
          "The legend needs %d labels, not %d: one each for %s."
              .formatted(
                  listed.size(),
                  labels.length,
                  Captions.list(listed.stream().map(XYSeries::getLabel).toList(), "; ")));
    }
    IntStream.range(0, labels.length).forEach(i -> listed.get(i).setLabel(labels[i]));
    extras.namesRun = true;
    return this;
  }

  /**
   * Gives a column or an expression an axis of its own, on the right, and draws it if need be.
   *
   * <pre>{@code plot(simulate(m, 100), "S").rightAxis("I")}</pre>
   */
  public Plot rightAxis(String column) {
    Overlay overlay = new Overlay(this);
    List<XYSeries> moved =
        Expressions.formulas(table, column).keySet().stream()
            .flatMap(name -> overlay.showing(name).stream())
            .toList();
    if (moved.isEmpty()) {
      int before = seriesMap.size();
      takeOver(alongSameAxis(table, column), true);
      askedRight.add(column);
      moved = seriesMap.values().stream().skip(before).toList();
    }
    overlay.moveRight(moved);
    return this;
  }

  /** The same, with a title of your own for that axis. */
  public Plot rightAxis(String column, String label) {
    rightAxis(column).setYAxisGroupTitle(1, label);
    return this;
  }

  /**
   * Stacks the curves as areas, the first at the foot, so that the top edge is their total.
   *
   * <pre>{@code plot(simulate(m, 100)).stacked()}</pre>
   */
  public Plot stacked() {
    Layers.stack(this);
    return this;
  }

  /** Draws what has bounds, in {@code lower} and {@code upper}, as points with error bars. */
  public Plot errorBars() {
    if (extras.intervals.isEmpty()) {
      throw new IllegalArgumentException(
          "Error bars need the columns `lower` and `upper`, or `X lower` and `X upper` for the column X.");
    }
    List<XYSeries> bounded =
        seriesMap.values().stream().filter(extras.intervals::containsKey).toList();
    for (int i = 0; i < bounded.size(); i++) {
      bounded
          .get(i)
          .setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.Scatter)
          .setMarker(Theme.marker(i));
    }
    return this;
  }

  /** Adds a labelled line across the chart, such as a target. */
  public Plot horizontal(double y, String label) {
    extras.referenceLines.add(new ReferenceLine(y, false, label, 0));
    return this;
  }

  /** Adds a labelled upright line, such as the start of a programme. */
  public Plot vertical(double x, String label) {
    extras.referenceLines.add(new ReferenceLine(x, true, label, 0));
    noticeIfNoDate(x);
    return this;
  }

  /** A year or a day's number, given for an axis of dates, lands in the 1970s. */
  private void noticeIfNoDate(double x) {
    Extent drawn = new Overlay(this).drawnAcross();
    if (extras.dates && !drawn.isEmpty() && x < drawn.min() - DECADE) {
      Feedback.notice(
          "This axis holds dates, as days since 1970, so %s lies long before the data. Write a date as LocalDate.parse(\"%s\").toEpochDay()."
              .formatted(NumberText.of(x), LocalDate.ofEpochDay((long) drawn.min())));
    }
  }

  /** Adds two columns of another table as points, with error bars if it has their bounds. */
  public Plot points(Table data, String x, String y) {
    return points(
        data,
        x,
        y,
        (rows, name) ->
            Captions.legend(rows, name) + (seriesMap.containsKey(name) ? ", observed" : ""));
  }

  /** The same, under a label of your own in the legend. */
  public Plot points(Table data, String x, String y, String label) {
    return points(data, x, y, (rows, name) -> label);
  }

  private Plot points(Table given, String x, String y, BiFunction<Table, String, String> labels) {
    Expressions.Resolved values = Expressions.resolve(given, y);
    Expressions.Resolved places = Expressions.resolve(values.table(), x);
    String name = values.columns().get(0);
    String along = places.columns().get(0);
    Overlay overlay = new Overlay(this);
    Table data =
        extras.dates || (overlay.hasCalendar() && !TableColumns.isNumeric(places.table(), along))
            ? DateColumns.dated(DateColumns.datedBy(places.table(), along), List.of(name))
            : places.table();
    String label = labels.apply(data, name);
    int earlier = (int) seriesMap.values().stream().filter(s -> s.getMarker() != null).count();
    double[] heights = TableColumns.numbers(data, name);
    TableColumns.openingRows(data, name).stream().forEach(row -> heights[row] = Double.NaN);
    ColumnRoles roles = new ColumnRoles(data, along, List.of(name), List.of(), null, null);
    overlay.compareIntervals(
        new PlotExtras.Source(
            roles, name, Expressions.formulas(given, y).getOrDefault(name, name), 0));
    XYSeries series = addPoints(name, overlay.across(data, along), heights, Theme.INK);
    series.setMarker(Theme.marker(earlier)).setLabel(label).setYAxisGroup(overlay.axisOf(name));
    roles
        .bounds(name)
        .ifPresent(
            bounds ->
                extras.intervals.put(
                    series,
                    Interval.of(data, bounds, IntStream.range(0, data.rowCount()).toArray())));
    return this;
  }

  @Override
  public void paint(Graphics2D g, int width, int height) {
    painter(true).paint(g, width, height, Margins.NONE);
  }

  /** The chart in words. */
  @Override
  public String toString() {
    return AltText.titled(
        getTitle(),
        extras.hasBars()
            ? BarPlot.describe(this)
            : extras.description.isEmpty() ? AltText.lines(this) : extras.description);
  }

  @Internal
  public PlotPainter painter(boolean withLegend) {
    return new PlotPainter(this, withLegend);
  }

  @Internal
  public PlotExtras extras() {
    return extras;
  }

  /** Adds a series under the name or, if that is taken, a numbered one. */
  @Internal
  public XYSeries add(String name, double[] x, double[] y, Color colour) {
    String free = name.isEmpty() ? "series" : name;
    for (int n = 2; seriesMap.containsKey(free); n++) {
      free = name + " (" + n + ")";
    }
    XYSeries series = addSeries(free, x, y);
    series.setLineColor(colour);
    extras.colours.put(series, colour);
    return series;
  }

  @Internal
  public XYSeries addPoints(String name, double[] x, double[] y, Color colour) {
    XYSeries series = add(name, x, y, colour);
    series
        .setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.Scatter)
        .setMarker(SeriesMarkers.CIRCLE);
    return series;
  }

  /** Notes that the series so far show these columns of the table. */
  @Internal
  public void drew(List<String> names) {
    drawnColumns = names;
    drawnSeries = seriesMap.size();
  }

  @Internal
  public boolean showsItsTable() {
    return seriesMap.size() == drawnSeries && table.columnNames().containsAll(drawnColumns);
  }

  @Internal
  public Table data() {
    return table.selectColumns(
        table.columnNames().stream().filter(drawnColumns::contains).toArray(String[]::new));
  }
}
