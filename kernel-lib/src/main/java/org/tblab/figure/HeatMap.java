package org.tblab.figure;

import java.awt.Graphics2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.HeatMapChart;
import org.knowm.xchart.style.Styler;
import org.tblab.figure.axes.AxesLayout;
import org.tblab.figure.axes.Extent;
import org.tblab.figure.axes.Margins;
import org.tblab.figure.axes.Painter;
import org.tblab.figure.export.AltText;
import org.tblab.figure.heatmap.ColourScale;
import org.tblab.figure.heatmap.Contour;
import org.tblab.figure.heatmap.HeatMapPainter;
import org.tblab.figure.heatmap.ValueGrid;
import org.tblab.figure.style.ColourRamp;
import org.tblab.figure.style.NumberText;
import org.tblab.figure.style.Theme;
import org.tblab.figure.table.Captions;
import org.tblab.figure.table.TableColumns;
import org.tblab.support.Internal;
import tech.tablesaw.api.Table;

/**
 * An XChart {@link HeatMapChart} with numeric axes, a colour bar and contour lines. Restyle it
 * through its styler, or with the methods here, which change the chart and return it.
 */
public final class HeatMap extends HeatMapChart {
  private final Table table;
  private final ValueGrid.Layout layout;
  private final ValueGrid tableGrid;
  private final List<Number[]> tableCells;
  private final boolean threshold;
  private final List<Contour> contours = new ArrayList<>();

  /** Null until the user chooses. */
  private @Nullable Boolean logColours;

  HeatMap(Table table, ValueGrid.Layout layout) {
    super(580, 450, Styler.ChartTheme.XChart); // Without a theme, its styler stays blank.
    this.table = table;
    this.layout = layout;
    ValueGrid grid = new ValueGrid(table, layout);
    tableGrid = grid;
    tableCells = grid.cells();
    threshold = Captions.isReproductionNumber(table, layout.value());

    Theme.apply(getStyler());
    getStyler().setRangeColors((threshold ? ColourRamp.DIVERGING : ColourRamp.SEQUENTIAL).stops());
    getStyler().setLegendFont(getStyler().getAxisTickLabelsFont());
    getStyler().setValueFont(getStyler().getAxisTickLabelsFont()).setValueFontColor(null);
    getStyler().setGradientColorColumnWeight(14).setGradientColorColumnHeight(AxesLayout.MOST_SIDE);
    getStyler().setPlotGridLinesVisible(false).setPlotBorderVisible(true);
    getStyler()
        .setXAxisLogarithmic(TableColumns.isGeometric(grid.xs))
        .setYAxisLogarithmic(TableColumns.isGeometric(grid.ys));
    setXAxisTitle(Captions.axis(table, layout.x()));
    setYAxisTitle(Captions.axis(table, layout.y()));
    addSeries(
            layout.value(),
            Arrays.stream(grid.xs).boxed().toList(),
            Arrays.stream(grid.ys).boxed().toList(),
            tableCells)
        .setLabel(Captions.capital(Captions.legend(table, layout.value())));
    if (threshold) {
      contours.add(new Contour(1, Captions.threshold(layout.value())));
    }
  }

  /** Sets the heading. */
  public HeatMap title(String text) {
    setTitle(text);
    return this;
  }

  /** Sets the title of the horizontal axis. */
  public HeatMap xLabel(String text) {
    setXAxisTitle(text);
    return this;
  }

  /** Sets the title of the vertical axis. */
  public HeatMap yLabel(String text) {
    setYAxisTitle(text);
    return this;
  }

  /** Sets the size in screen pixels, of which 96 make an inch. Text keeps its size. */
  public HeatMap size(int width, int height) {
    AxesLayout.requireSize(width, height);
    setWidth(width);
    setHeight(height);
    return this;
  }

  /** Fixes the ends of the colour bar, which in panels are otherwise shared. */
  public HeatMap colourRange(double from, double to) {
    Extent.Span.require(from, to);
    getStyler().setMin(from).setMax(to);
    if (from <= 0) {
      logColours = false;
    }
    return this;
  }

  /** Chooses the colour bar's scale. By default it is logarithmic where the values span decades. */
  public HeatMap logColours(boolean logarithmic) {
    logColours = logarithmic;
    return this;
  }

  /** Adds a labelled line where the value equals {@code level}. */
  public HeatMap contour(double level) {
    String symbol = Captions.symbol(table, layout.value());
    contours.add(
        new Contour(level, (symbol.length() <= 4 ? symbol + " = " : "") + NumberText.of(level)));
    return this;
  }

  @Override
  public void paint(Graphics2D g, int width, int height) {
    painter().paint(g, width, height, Margins.NONE);
  }

  /** The chart in words. */
  @Override
  public String toString() {
    Extent values = grid().extent(false);
    StringBuilder text =
        new StringBuilder(
            "Heat map of "
                + getHeatMapSeries().getLabel()
                + " over "
                + getXAxisTitle()
                + " and "
                + getYAxisTitle());
    if (!values.isEmpty()) {
      text.append(", from ").append(NumberText.rough(values.min(), values.max()));
      text.append(" to ").append(NumberText.rough(values.max(), 0));
    }
    contours.stream()
        .filter(c -> values.min() < c.level() && c.level() <= values.max())
        .forEach(c -> text.append(", with a line at ").append(c.label()));
    return AltText.titled(getTitle(), text + ".");
  }

  /** Whether the cells are the table's, and not ones that the user gave to {@code updateSeries}. */
  @Internal
  @SuppressWarnings("ReferenceEquality") // Comparing contents would box every cell.
  public boolean showsItsTable() {
    return getHeatMapSeries().getHeatData() == tableCells;
  }

  private ValueGrid grid() {
    return showsItsTable() ? tableGrid : ValueGrid.of(getHeatMapSeries());
  }

  @Internal
  public Painter painter() {
    return painter(List.of(this));
  }

  HeatMapPainter painter(List<HeatMap> neighbours) {
    List<ValueGrid> alike =
        neighbours.stream().filter(this::sharesColoursWith).map(HeatMap::grid).toList();
    ValueGrid pooled = alike.size() > 1 ? ValueGrid.pooled(alike) : grid();
    boolean log =
        logColours != null
            ? logColours
            : ColourScale.spansDecades(pooled, threshold) && getStyler().getMin() > 0;
    return new HeatMapPainter(
        this,
        grid(),
        new ColourScale(pooled, getStyler(), log, threshold),
        contours,
        showsItsTable() ? layout.labels() : List.of());
  }

  /** Whether both show one quantity, and the user has not given them different scales. */
  private boolean sharesColoursWith(HeatMap other) {
    return getHeatMapSeries().getLabel().equals(other.getHeatMapSeries().getLabel())
        && Objects.equals(logColours, other.logColours)
        && getStyler().getMin() == other.getStyler().getMin()
        && getStyler().getMax() == other.getStyler().getMax();
  }

  @Internal
  public Table data() {
    return table.selectColumns(layout.x(), layout.y(), layout.value());
  }
}
