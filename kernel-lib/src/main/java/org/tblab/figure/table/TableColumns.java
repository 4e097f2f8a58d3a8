package org.tblab.figure.table;

import it.unimi.dsi.fastutil.doubles.DoubleOpenHashSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.figure.axes.Extent;
import org.tblab.support.Internal;
import org.tblab.support.Reshaping;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Reads a table's columns for drawing. */
@Internal
public final class TableColumns {

  private TableColumns() {}

  public static @Nullable Role role(Table table, String column) {
    return ResultTable.meaning(table, column).map(ResultTable.Meaning::role).orElse(null);
  }

  /** A column with a conventional name, unless that name belongs to the model. */
  public static Optional<String> named(Table table, String name) {
    return table.columnNames().stream()
        .filter(c -> symbol(table, c).equalsIgnoreCase(name))
        .filter(c -> role(table, c) == null || role(table, c) == Role.RESULT)
        .findFirst();
  }

  /** The column's name in the model, before it was changed to differ from another column's. */
  public static String symbol(Table table, String column) {
    return ResultTable.meaning(table, column).map(ResultTable.Meaning::symbol).orElse(column);
  }

  /**
   * The column or, for a swept parameter that also changes during the runs, its changing values.
   */
  public static String inForce(Table table, String column) {
    return table.columnNames().stream()
        .filter(c -> role(table, column) == Role.AXIS && role(table, c) == Role.IN_FORCE)
        .filter(c -> symbol(table, c).equals(symbol(table, column)))
        .findFirst()
        .orElse(column);
  }

  /** The column {@code X lower}, or the like, that goes with {@code X}. */
  static Optional<String> companion(Table table, String column, String kind) {
    String name = symbol(table, column) + " " + kind;
    return table.columnNames().stream()
        .filter(c -> symbol(table, c).equals(name))
        .findFirst()
        .or(() -> named(table, name));
  }

  /**
   * The columns that plain {@code lower} and {@code upper} may belong to: those that lie between
   * the two in the most rows.
   */
  static List<String> withinPlainBounds(Table table) {
    List<String> bounds =
        Stream.of("lower", "upper")
            .flatMap(name -> named(table, name).stream())
            .filter(c -> isNumeric(table, c))
            .toList();
    if (bounds.size() < 2) {
      return List.of();
    }
    double[] lower = numbers(table, bounds.get(0));
    double[] upper = numbers(table, bounds.get(1));
    Function<String, Long> rowsWithin =
        column -> {
          double[] values = numbers(table, column);
          return IntStream.range(0, values.length)
              .filter(row -> lower[row] <= values[row] && values[row] <= upper[row])
              .count();
        };
    TreeMap<Long, List<String>> byRows =
        numeric(table).stream()
            .filter(c -> !bounds.contains(c) && !isTime(table, c))
            .collect(Collectors.groupingBy(rowsWithin, TreeMap::new, Collectors.toList()));
    return byRows.isEmpty() ? List.of() : byRows.lastEntry().getValue();
  }

  /** Whether the column holds a model's time or dates, or is named as a unit of time. */
  public static boolean isTime(Table table, String column) {
    Role role = role(table, column);
    return role == Role.TIME
        || isDate(table, column)
        || (role == null && column.matches("t|(?i:time|date|(year|month|week|day)s?)"));
  }

  /** The rows in which a named flow counts over no time, so that its zero says nothing. */
  public static BitSet openingRows(Table table, String column) {
    BitSet rows = new BitSet();
    if (role(table, column) == Role.FLOW) {
      for (String time : table.columnNames()) {
        if (role(table, time) == Role.TIME && varies(table, time)) {
          double[] times = numbers(table, time);
          double[] amounts = numbers(table, column);
          double start = new Extent(false).add(times).min();
          IntStream.range(0, times.length)
              .filter(row -> times[row] == start && amounts[row] == 0)
              .forEach(rows::set);
        }
      }
    }
    return rows;
  }

  /**
   * The length of the interval that ends at each of the column's times. It began at the run's
   * previous output time, even if that row has been filtered out.
   */
  static double[] intervals(Table table, String time) {
    double[] shown = distinct(numbers(table, time));
    double[] written =
        ResultTable.outputTimes(table)
            .filter(DoubleColumn.class::isInstance)
            .map(column -> distinct(((DoubleColumn) column).asDoubleArray()))
            .filter(all -> Arrays.stream(shown).allMatch(t -> Arrays.binarySearch(all, t) >= 0))
            .orElse(shown);
    return Arrays.stream(shown)
        .mapToInt(t -> Arrays.binarySearch(written, t))
        .filter(i -> i > 0)
        .mapToDouble(i -> written[i] - written[i - 1])
        .toArray();
  }

  public static boolean isSwept(Table table, String column) {
    Role role = role(table, column);
    return role == Role.AXIS || role == Role.INITIAL;
  }

  public static boolean isNumeric(Table table, String column) {
    return table.column(column) instanceof NumericColumn;
  }

  public static boolean isDate(Table table, String column) {
    return DateColumns.days(table.column(column)).isPresent();
  }

  public static List<String> numeric(Table table) {
    return table.columnNames().stream().filter(c -> isNumeric(table, c)).toList();
  }

  public static void requireRows(Table table) {
    Reshaping.requireEvenColumns(table);
    if (table.columnCount() == 0 || table.rowCount() == 0) {
      throw new IllegalArgumentException(
          "The table has no rows, so there is nothing to draw. Check the filter that made it.");
    }
  }

  /** A copy of the numbers, with NaN where one is missing and dates as days since 1970. */
  public static double[] numbers(Table table, String name) {
    Column<?> column = table.column(name);
    if (column instanceof DoubleColumn doubles) {
      return doubles.asDoubleArray();
    }
    if (!isNumeric(table, name) && !isDate(table, name)) {
      throw new IllegalArgumentException(
          "The column `"
              + name
              + "` does not hold numbers, so it cannot be drawn. Columns of numbers: "
              + String.join(", ", numeric(table))
              + ".");
    }
    IntToDoubleFunction number =
        DateColumns.days(column).orElse(row -> ((Number) column.get(row)).doubleValue());
    double[] values = new double[column.size()];
    Arrays.setAll(values, row -> column.isMissing(row) ? Double.NaN : number.applyAsDouble(row));
    return values;
  }

  /** How many different finite values a column of numbers or dates has. */
  static int levels(Table table, String column) {
    return distinct(numbers(table, column)).length;
  }

  public static boolean varies(Table table, String column) {
    double[] values = numbers(table, column);
    return Arrays.stream(values).anyMatch(value -> value != values[0] && !Double.isNaN(value));
  }

  /**
   * Whether rising values grow by one factor over more than a decade, as a log axis would have it.
   */
  public static boolean isGeometric(double[] values) {
    return values.length > 3
        && values[0] > 0
        && values[values.length - 1] > 10 * values[0]
        && IntStream.range(2, values.length)
            .allMatch(i -> Math.abs(values[i] / values[i - 1] * values[0] / values[1] - 1) < 1e-3);
  }

  /** The finite values, each once, in rising order. */
  public static double[] distinct(double[] values) {
    DoubleOpenHashSet seen = new DoubleOpenHashSet(); // An axis has far fewer values than rows.
    for (double value : values) {
      seen.add(value);
    }
    double[] once = seen.toDoubleArray();
    // Adding zero turns -0.0 into 0.0.
    return Arrays.stream(once)
        .filter(Double::isFinite)
        .map(v -> v + 0.0)
        .sorted()
        .distinct()
        .toArray();
  }
}
