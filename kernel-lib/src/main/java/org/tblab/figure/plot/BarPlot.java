package org.tblab.figure.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.knowm.xchart.XYSeries;
import org.tblab.figure.Plot;
import org.tblab.figure.axes.AxesLayout;
import org.tblab.figure.axes.Extent;
import org.tblab.figure.axes.Extent.Span;
import org.tblab.figure.axes.Legend;
import org.tblab.figure.axes.Ticks;
import org.tblab.figure.export.AltText;
import org.tblab.figure.plot.PlotExtras.Interval;
import org.tblab.figure.style.CompartmentColours;
import org.tblab.figure.style.Fonts;
import org.tblab.figure.style.Label;
import org.tblab.figure.style.Theme;
import org.tblab.figure.table.Captions;
import org.tblab.figure.table.ColumnRoles;
import org.tblab.figure.table.RowGroups;
import org.tblab.figure.table.TableColumns;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Role;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Horizontal bars, one row of the table each: sensitivity indices, tornado charts, comparisons. */
@Internal
public final class BarPlot {
  private static final int MOST = 40;
  private static final double VALUE_SIZE = 11;
  private static final double THICKNESS = 0.7;
  private static final Map<String, String> INDICES =
      Map.of(
          "index", "Normalised sensitivity index of R₀",
          "prcc", "Partial rank correlation coefficient",
          "first", "First-order Sobol index",
          "total", "Total Sobol index");

  private BarPlot() {}

  /** The column that names the bars, if the table is one of named rows and not of curves. */
  public static Optional<String> names(Table table, List<String> asked) {
    boolean curves =
        table.columnNames().stream()
            .filter(c -> !asked.contains(c))
            .filter(
                c ->
                    TableColumns.isTime(table, c)
                        || TableColumns.isDate(table, c)
                        || TableColumns.isSwept(table, c))
            .anyMatch(c -> table.column(c).countUnique() > 1);
    String first = table.columnNames().get(0);
    return TableColumns.named(table, "parameter")
        .or(() -> Optional.of(first))
        .filter(c -> !curves && table.column(c) instanceof StringColumn)
        .filter(
            c ->
                table.column(c).countUnique() == table.rowCount()
                    || TableColumns.role(table, c) == Role.RESULT);
  }

  public static void draw(Plot plot, Table table, String names, List<String> asked) {
    List<String> indices =
        TableColumns.numeric(table).stream().filter(c -> INDICES.containsKey(key(c))).toList();
    ColumnRoles reading =
        new ColumnRoles(table, names, outputs(table, asked, indices), List.of(), null, null);
    boolean ranked = names.equalsIgnoreCase("parameter") && indices.containsAll(reading.outputs());
    int[] rows = rows(reading, ranked);
    PlotExtras layers = plot.layers();
    for (int row : rows) {
      String name = table.column(names).getString(row);
      layers.categories.add(
          TableColumns.role(table, names) == Role.SCENARIO ? name : Captions.name(name));
    }
    List<Integer> positions = CompartmentColours.of(table, reading.outputs());
    double[] places = IntStream.range(0, rows.length).mapToDouble(i -> -i).toArray();
    for (String output : reading.outputs()) {
      XYSeries series =
          plot.add(
              output,
              RowGroups.pick(TableColumns.numbers(table, output), rows),
              places,
              Theme.compartment(positions.get(layers.bars.size())));
      series.setLabel(caption(table, output, ranked).replace(" Sobol index", ""));
      layers.bars.add(series);
      reading
          .companion(output, "lower")
          .ifPresent(
              lower ->
                  reading
                      .companion(output, "upper")
                      .ifPresent(
                          upper ->
                              layers.intervals.put(
                                  series,
                                  new Interval(
                                      RowGroups.pick(TableColumns.numbers(table, lower), rows),
                                      RowGroups.pick(TableColumns.numbers(table, upper), rows)))));
    }
    int count = reading.outputs().size();
    plot.xLabel(
        count == 1
            ? caption(table, reading.outputs().get(0), ranked)
            : ranked ? "Sobol index" : Captions.values(reading));
    if (ranked && table.name() != null && table.name().matches("(PRCC|Sobol indices) of .+")) {
      plot.xLabel(
          plot.getXAxisTitle() + " for " + Captions.name(table.name().replaceFirst(".*? of ", "")));
    }
    plot.vertical(0, "")
        .size(640, Math.max(150, Math.min(1600, 90 + rows.length * (9 + 18 * count))));
    plot.getStyler().setPlotGridHorizontalLinesVisible(false).setPlotGridVerticalLinesVisible(true);
    plot.drew(reading.used());
  }

  private static String key(String column) {
    return column.toLowerCase(Locale.ROOT);
  }

  private static List<String> outputs(Table table, List<String> asked, List<String> indices) {
    if (!asked.isEmpty()) {
      return asked;
    }
    return indices.isEmpty()
        ? ColumnRoles.defaults(table, TableColumns.numeric(table), false)
        : indices;
  }

  private static String caption(Table table, String column, boolean ranked) {
    return ranked ? INDICES.getOrDefault(key(column), column) : Captions.axis(table, column);
  }

  /** Indices go largest first, as in a tornado chart; other bars keep the table's order. */
  private static int[] rows(ColumnRoles reading, boolean ranked) {
    double[] sizes =
        TableColumns.numbers(reading.table(), reading.outputs().get(reading.outputs().size() - 1));
    if (sizes.length > MOST) {
      Feedback.notice(
          "The plot shows the "
              + (ranked ? "largest " : "first ")
              + MOST
              + " of "
              + sizes.length
              + " bars.");
    }
    return IntStream.range(0, sizes.length)
        .boxed()
        .sorted(Comparator.comparing(i -> ranked ? -Math.abs((float) sizes[i]) : 0))
        .limit(MOST)
        .mapToInt(i -> i)
        .toArray();
  }

  static void extend(Extent extent, XYSeries series, PlotExtras layers) {
    extent.add(series.getXData());
    Interval interval = layers.intervals.get(series);
    if (interval != null) {
      extent.add(interval.lower()).add(interval.upper());
    }
  }

  /** With room for the values at the bars' ends, in an area of this width. */
  static Span span(Span data, List<SeriesPainter> bars, double width) {
    double label = 0;
    for (SeriesPainter bar : bars) {
      double[] values = bar.series().getXData();
      for (double value : Arrays.stream(values).filter(Double::isFinite).toArray()) {
        label =
            Math.max(label, Label.of(value(value, values)).width(Fonts.regular(VALUE_SIZE)) + 12);
      }
    }
    double left = data.low() == 0 ? 0 : label;
    double length = Math.max(width / 4, width - left - label);
    return new Span(data.at(-left / length), data.at(1 + label / length), data.log());
  }

  static Legend.Key key(SeriesPainter bar) {
    return new Legend.Key(bar.series().getLabel(), bar.colour(), null, null, fill(bar));
  }

  private static Color fill(SeriesPainter bar) {
    Color own = bar.series().getFillColor();
    return own != null ? own : Theme.mix(bar.colour(), Color.WHITE, 0.2);
  }

  static void paint(Graphics2D g, AxesLayout frame, List<SeriesPainter> bars, PlotExtras layers) {
    double thickness = THICKNESS * (frame.y(0) - frame.y(1)) / bars.size();
    for (int b = 0; b < bars.size(); b++) {
      XYSeries series = bars.get(b).series();
      double[] values = series.getXData();
      Interval interval = layers.intervals.get(series);
      boolean signed = bars.size() == 1 && series.getFillColor() == null && series.getXMin() < 0;
      double zero = frame.xSpan().log() ? frame.area().getX() : frame.x(0);
      for (int i = 0; i < values.length; i++) {
        double y = frame.y(series.getYData()[i]) + (b - (bars.size() - 1) / 2.0) * thickness;
        double end = frame.x(values[i]);
        if (!Double.isFinite(end)) {
          continue;
        }
        g.setColor(
            signed && values[i] > 0
                ? Theme.mix(Theme.compartment(1), Color.WHITE, 0.2)
                : fill(bars.get(b)));
        g.fill(
            new Rectangle2D.Double(
                Math.min(zero, end), y - thickness / 2, Math.abs(end - zero), thickness));
        Extent reach = new Extent(false).add(zero, end);
        g.setColor(Theme.INK);
        if (interval != null) {
          whisker(g, frame.x(interval.lower()[i]), frame.x(interval.upper()[i]), y);
          reach.add(frame.x(interval.lower()[i]), frame.x(interval.upper()[i]));
        }
        boolean left = values[i] < 0;
        Label.of(value(values[i], values))
            .draw(
                g,
                Fonts.regular(VALUE_SIZE),
                left ? reach.min() - 4 : reach.max() + 4,
                y,
                left ? Label.RIGHT : Label.LEFT);
      }
    }
  }

  private static void whisker(Graphics2D g, double from, double to, double y) {
    if (Double.isFinite(from + to)) {
      g.setStroke(Theme.stroke(1.1f));
      g.draw(new Line2D.Double(from, y, to, y));
      g.draw(new Line2D.Double(from, y - 3, from, y + 3));
      g.draw(new Line2D.Double(to, y - 3, to, y + 3));
    }
  }

  /** Indices get three decimals, so that they line up; other values get three digits. */
  private static String value(double value, double[] all) {
    double largest = Arrays.stream(all).filter(Double::isFinite).map(Math::abs).max().orElse(0);
    String text =
        value != 0 && largest >= 0.05 && largest < 10
            ? Captions.fixed(value, 3)
            : AltText.rough(value, 0);
    return Ticks.grouped(Captions.formula(text), Math.abs(value) >= 1e4);
  }

  public static String describe(Plot plot) {
    List<String> items = new ArrayList<>();
    for (String category : plot.layers().categories) {
      int row = items.size();
      items.add(
          category
              + " "
              + String.join(
                  " and ",
                  plot.layers().bars.stream()
                      .map(XYSeries::getXData)
                      .map(
                          values ->
                              Double.isFinite(values[row]) ? value(values[row], values) : "missing")
                      .toList()));
    }
    return "Bar chart of " + plot.getXAxisTitle() + ": " + AltText.list(items, "; ") + ".";
  }
}
