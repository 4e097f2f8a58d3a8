package org.tblab.figure;

import java.awt.Color;
import java.awt.Graphics2D;
import java.util.List;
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
import org.tblab.figure.plot.PlotExtras;
import org.tblab.figure.plot.PlotPainter;
import org.tblab.figure.style.Theme;
import org.tblab.figure.table.Captions;
import org.tblab.figure.table.ColumnRoles;
import org.tblab.figure.table.DateColumns;
import org.tblab.figure.table.TableColumns;
import org.tblab.support.Internal;
import org.tblab.support.ResultTable;
import tech.tablesaw.api.Table;

/**
 * An XChart {@link XYChart} that typesets its text and picks round ticks. Restyle it through its
 * styler and its series, or with the methods here, which change the chart and return it.
 */
public final class Plot extends XYChart {
  private final Table table;
  private final List<String> columns;
  private final PlotExtras extras = new PlotExtras();
  private List<String> drawnColumns = List.of();
  private int drawnSeries;

  Plot(Table table, List<String> columns) {
    super(Theme.WIDTH, Theme.HEIGHT);
    this.table = table;
    this.columns = columns;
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
    return this;
  }

  /** Fixes the ends of the vertical axis. */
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
    String x = ResultTable.find(table, column).name();
    ColumnRoles roles = ColumnRoles.of(DateColumns.datedBy(table, x), columns, x);
    seriesMap.clear();
    extras.clear();
    new CurvePlot(this, roles).draw();
    return this;
  }

  /** Adds a labelled line across the chart, such as a target. */
  public Plot horizontal(double y, String label) {
    extras.referenceLines.add(new ReferenceLine(y, false, label));
    return this;
  }

  /** Adds a labelled upright line, such as the start of a programme. */
  public Plot vertical(double x, String label) {
    extras.referenceLines.add(new ReferenceLine(x, true, label));
    return this;
  }

  /** Adds two columns of another table as points, such as observations. */
  public Plot points(Table data, String x, String y) {
    String name = ResultTable.find(data, y).name();
    return points(
        data,
        x,
        y,
        Captions.legend(data, name) + (seriesMap.containsKey(name) ? ", observed" : ""));
  }

  /** The same, under a label of your own in the legend. */
  public Plot points(Table data, String x, String y, String label) {
    TableColumns.requireRows(data);
    String name = ResultTable.find(data, y).name();
    String across = ResultTable.find(data, x).name();
    Table dated =
        extras.dates ? DateColumns.dated(DateColumns.datedBy(data, across), List.of(name)) : data;
    double[] xs = TableColumns.numbers(dated, across);
    addPoints(name, xs, TableColumns.numbers(data, name), Theme.INK).setLabel(label);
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
        getTitle(), extras.hasBars() ? BarPlot.describe(this) : AltText.lines(this));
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
    return seriesMap.size() == drawnSeries;
  }

  @Internal
  public Table data() {
    return table.selectColumns(
        table.columnNames().stream().filter(drawnColumns::contains).toArray(String[]::new));
  }
}
