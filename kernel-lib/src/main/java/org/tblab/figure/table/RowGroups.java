package org.tblab.figure.table;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tblab.figure.style.NumberText;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Splits a long table into its runs. */
@Internal
public final class RowGroups {
  private RowGroups() {}

  /** The rows of each combination of the columns' values, in order of first appearance. */
  public static List<int[]> split(Table table, List<String> by) {
    return split(table, by, IntStream.range(0, table.rowCount()).toArray());
  }

  public static List<int[]> split(Table table, List<String> by, int[] rows) {
    List<Column<?>> columns = by.stream().<Column<?>>map(table::column).toList();
    Map<List<Object>, IntArrayList> runs = new LinkedHashMap<>();
    IntArrayList current = new IntArrayList();
    for (int i = 0; i < rows.length; i++) {
      if (i == 0 || differs(columns, rows[i - 1], rows[i])) {
        Interrupts.check();
        List<Object> key = new ArrayList<>();
        for (Column<?> column : columns) {
          key.add(column.get(rows[i]));
        }
        current = runs.computeIfAbsent(key, k -> new IntArrayList());
      }
      current.add(rows[i]);
    }
    return runs.values().stream().map(IntArrayList::toIntArray).toList();
  }

  private static boolean differs(List<Column<?>> columns, int row, int other) {
    for (Column<?> column : columns) {
      if (!Objects.equals(column.get(row), column.get(other))) {
        return true;
      }
    }
    return false;
  }

  /** "β = 0.35", or a scenario's name, for each run. */
  public static List<String> labels(Table table, List<String> groups, List<int[]> runs) {
    int[] firsts = runs.stream().mapToInt(run -> run[0]).toArray();
    List<List<String>> parts =
        groups.stream().map(column -> labels(table, column, firsts)).toList();
    return IntStream.range(0, firsts.length)
        .mapToObj(
            run -> parts.stream().map(part -> part.get(run)).collect(Collectors.joining(", ")))
        .toList();
  }

  private static List<String> labels(Table table, String column, int[] rows) {
    if (!TableColumns.isNumeric(table, column)) {
      return IntStream.of(rows).mapToObj(table.column(column)::getString).toList();
    }
    String symbol = Captions.symbol(table, column);
    return NumberText.apart(Vectors.pick(TableColumns.numbers(table, column), rows)).stream()
        .map(value -> symbol + " = " + value)
        .toList();
  }

  /** At most {@code count} items, evenly spread and with both ends. */
  public static <T> List<T> spread(List<T> items, int count) {
    if (items.size() <= count) {
      return items;
    }
    double stride = (items.size() - 1.0) / Math.max(1, count - 1);
    return IntStream.range(0, count)
        .mapToObj(i -> items.get((int) Math.round(i * stride)))
        .toList();
  }
}
