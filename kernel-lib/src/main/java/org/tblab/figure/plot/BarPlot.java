package org.tblab.figure.plot;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.knowm.xchart.XYSeries;
import org.tblab.figure.Plot;
import org.tblab.figure.axes.AxesLayout;
import org.tblab.figure.plot.PlotExtras.Interval;
import org.tblab.figure.style.CompartmentColours;
import org.tblab.figure.style.NumberText;
import org.tblab.figure.style.Theme;
import org.tblab.figure.table.Captions;
import org.tblab.figure.table.ColumnRoles;
import org.tblab.figure.table.RowGroups;
import org.tblab.figure.table.TableColumns;
import org.tblab.numerics.Vectors;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Role;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Fills a plot with horizontal bars, one for each row: sensitivity indices, or comparisons. */
@Internal
public final class BarPlot {
  /** More bars would not fit a page with their names readable. */
  private static final int MOST = 40;

  private static final Map<String, String> INDICES =
      Map.of(
          "index", "Normalised sensitivity index of R₀",
          "prcc", "Partial rank correlation coefficient",
          "first", "First-order Sobol index",
          "total", "Total Sobol index");

  /** The height of the axis and the margins, in pixels. */
  static final int AROUND = 90;

  private BarPlot() {}

  /** The columns that name the bars; none if the table is one of curves. */
  public static List<String> names(Table table, List<String> asked) {
    boolean curves =
        table.columnNames().stream()
            .filter(c -> !asked.contains(c))
            .filter(c -> TableColumns.isTime(table, c) || TableColumns.isSwept(table, c))
            .anyMatch(c -> table.column(c).countUnique() > 1);
    String first = table.columnNames().get(0);
    return TableColumns.named(table, "parameter")
        .or(() -> Optional.of(first))
        .filter(c -> !curves && table.column(c) instanceof StringColumn)
        .filter(
            c ->
                table.column(c).countUnique() == table.rowCount()
                    || TableColumns.role(table, c) == Role.RESULT)
        .map(List::of)
        .orElseGet(() -> curves ? List.of() : jointNames(table, asked));
  }

  /** Columns such as age and sex that name each row together, if no numbers could go across. */
  private static List<String> jointNames(Table table, List<String> asked) {
    List<String> names =
        table.columnNames().stream().filter(c -> table.column(c) instanceof StringColumn).toList();
    List<String> numeric = TableColumns.numeric(table);
    if (names.isEmpty()
        || numeric.isEmpty()
        || RowGroups.split(table, names).size() < table.rowCount()) {
      return List.of();
    }
    List<String> values = ColumnRoles.defaults(table, numeric, false);
    return values.size() == 1 || asked.containsAll(values) ? names : List.of();
  }

  public static void draw(Plot plot, Table table, List<String> names, List<String> asked) {
    List<String> indices =
        TableColumns.numeric(table).stream().filter(c -> INDICES.containsKey(key(c))).toList();
    ColumnRoles roles =
        new ColumnRoles(
            table,
            names.get(0),
            outputs(table, asked, indices),
            names.subList(1, names.size()),
            null,
            null);
    boolean ranked =
        roles.x().equalsIgnoreCase("parameter") && indices.containsAll(roles.outputs());
    int[] rows = rows(roles, ranked);
    PlotExtras extras = plot.extras();
    for (int row : rows) {
      extras.categories.add(
          names.stream().map(c -> category(table, c, row)).collect(Collectors.joining(", ")));
    }
    List<Integer> positions = CompartmentColours.of(table, roles.outputs());
    double[] places = IntStream.range(0, rows.length).mapToDouble(i -> -i).toArray();
    for (String output : roles.outputs()) {
      XYSeries series =
          plot.add(
              output,
              Vectors.pick(TableColumns.numbers(table, output), rows),
              places,
              Theme.compartment(positions.get(extras.bars.size())));
      series.setLabel(caption(table, output, ranked).replace(" Sobol index", ""));
      extras.bars.add(series);
      roles
          .bounds(output)
          .ifPresent(bounds -> extras.intervals.put(series, Interval.of(table, bounds, rows)));
    }
    int count = roles.outputs().size();
    plot.xLabel(
        count == 1
            ? caption(table, roles.outputs().get(0), ranked)
            : ranked ? "Sobol index" : Captions.values(roles));
    if (ranked && table.name() != null && table.name().matches("(PRCC|Sobol indices) of .+")) {
      plot.xLabel(
          plot.getXAxisTitle() + " for " + Captions.name(table.name().replaceFirst(".*? of ", "")));
    }
    plot.vertical(0, "")
        .size(
            640,
            Math.max(
                AxesLayout.LEAST_SIDE, Math.min(1600, AROUND + rows.length * (9 + 18 * count))));
    plot.size(plot.getWidth(), plot.painter(true).heightOfBars(plot.getWidth()));
    plot.getStyler().setPlotGridHorizontalLinesVisible(false).setPlotGridVerticalLinesVisible(true);
    plot.drew(roles.used());
  }

  private static String category(Table table, String column, int row) {
    String name = table.column(column).getString(row);
    Role role = TableColumns.role(table, column);
    if (role == Role.SCENARIO) {
      return name;
    }
    return role == null && !column.equalsIgnoreCase("parameter")
        ? Captions.heading(name)
        : Captions.name(name);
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
  private static int[] rows(ColumnRoles roles, boolean ranked) {
    double[] sizes =
        TableColumns.numbers(roles.table(), roles.outputs().get(roles.outputs().size() - 1));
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

  /** The bars in words. */
  public static String describe(Plot plot) {
    List<String> items = new ArrayList<>();
    for (String category : plot.extras().categories) {
      int row = items.size();
      items.add(
          category
              + " "
              + String.join(
                  " and ",
                  plot.extras().bars.stream()
                      .map(XYSeries::getXData)
                      .map(
                          values ->
                              Double.isFinite(values[row])
                                  ? NumberText.among(values[row], values)
                                  : "missing")
                      .toList()));
    }
    return "Bar chart of " + plot.getXAxisTitle() + ": " + Captions.list(items, "; ") + ".";
  }
}
