package org.tblab.support;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Widens tables, and makes tablesaw's counting and pivoting right for keys that are doubles. */
@Internal
public final class Reshaping {
  private Reshaping() {}

  /** One column for each entry of {@code names}, and one row for each set of the other columns. */
  public static Table wider(Table table, String names, String values) {
    Column<?> across = ResultTable.find(table, names);
    if (!(ResultTable.find(table, values) instanceof NumericColumn<?> numbers)
        || numbers == across) {
      throw new IllegalArgumentException(
          "`%s` must be a column of numbers, other than `%s`.".formatted(values, names));
    }
    List<Column<?>> keys =
        table.columns().stream().filter(c -> c != across && c != numbers).toList();
    Map<List<Object>, Integer> places = new HashMap<>();
    IntArrayList firstRows = new IntArrayList();
    Map<String, Map<Integer, Double>> cells = new LinkedHashMap<>();
    for (int r = 0; r < table.rowCount(); r++) {
      Interrupts.check();
      int row = r;
      List<Object> key = keys.stream().<Object>map(column -> column.get(row)).toList();
      if (places.putIfAbsent(key, places.size()) == null) {
        firstRows.add(row);
      }
      String name = heading(across, row);
      if (cells
              .computeIfAbsent(name, n -> new HashMap<>())
              .put(places.get(key), numbers.getDouble(row))
          != null) {
        throw new IllegalArgumentException(
            "Row %d gives a second value for `%s`, with the other columns the same. Add the values up first, with `summarize`."
                .formatted(row + 1, name));
      }
    }
    Heap.require(8.0 * places.size() * cells.size(), "The wide table", "Keep fewer columns first.");
    List<Column<?>> columns = new ArrayList<>();
    keys.forEach(key -> columns.add(key.subset(firstRows.toIntArray())));
    cells.forEach(
        (name, column) ->
            columns.add(
                DoubleColumn.create(
                    name,
                    IntStream.range(0, places.size())
                        .mapToDouble(i -> column.getOrDefault(i, Double.NaN)))));
    return ResultTable.of(table.name(), columns);
  }

  private static String heading(Column<?> names, int row) {
    if (names.isMissing(row)) {
      return "missing";
    }
    return names instanceof NumericColumn<?> numbers
        ? Numbers.exact(numbers.getDouble(row))
        : names.getString(row);
  }

  /** Refuses what {@code cast} leaves of one of tablesaw's own tables that has keys of doubles. */
  public static void requireEvenColumns(Table table) {
    int longest = table.columns().stream().mapToInt(Column::size).max().orElse(0);
    for (Column<?> column : table.columns()) {
      if (column.size() < longest) {
        throw new IllegalArgumentException(
            "The column `%s` has %d values, and another has %d.%s"
                .formatted(
                    column.name(),
                    column.size(),
                    longest,
                    column.isEmpty()
                        ? " If `cast` made the table, it lost these keys: use `wider(table, \"variable\", \"value\")` in its place."
                        : ""));
      }
    }
  }

  /** The keys after a full column: tablesaw counts the first column's values, and not the rows. */
  static Table countable(Table table, String... keys) {
    Table rows = Table.create(table.name(), IntColumn.indexColumn("[row]", table.rowCount(), 0));
    Stream.of(keys).forEach(key -> rows.addColumns(table.column(key)));
    return rows;
  }

  /** A pivot's columns in the order of their numbers, and called 2020 and not 2020.0. */
  static List<Column<?>> byNumber(Table pivot, DoubleColumn across) {
    if (across.countMissing() > 0) {
      // tablesaw makes a column for them, and puts none of their values in it.
      pivot.removeColumns("NaN");
      Feedback.notice("The pivot leaves out the rows whose `" + across.name() + "` is missing.");
    }
    List<Column<?>> columns = new ArrayList<>(List.of(pivot.column(0)));
    pivot.columns().stream()
        .skip(1)
        .sorted(Comparator.comparing(column -> Double.valueOf(column.name())))
        .forEach(columns::add);
    columns.stream()
        .skip(1)
        .forEach(column -> column.setName(Numbers.exact(Double.parseDouble(column.name()))));
    return columns;
  }
}
