package org.tblab.figure;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tblab.support.Interrupts;
import org.tblab.support.Numbers;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Splits a long table into its runs. */
final class Runs {
  private Runs() {}

  /** The rows of each combination of the columns' values, in order of first appearance. */
  static List<int[]> split(Table table, List<String> by) {
    return split(table, by, IntStream.range(0, table.rowCount()).toArray());
  }

  static List<int[]> split(Table table, List<String> by, int[] rows) {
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

  /**
   * "β = 0.35" or a scenario's name for each run, with the digits that it takes to tell them apart.
   */
  static List<String> labels(Table table, List<String> groups, List<int[]> runs) {
    for (int digits = 4; ; digits += 2) {
      int shown = digits;
      List<String> labels =
          runs.stream()
              .map(
                  run ->
                      groups.stream()
                          .map(c -> label(table, c, run[0], shown))
                          .collect(Collectors.joining(", ")))
              .toList();
      if (digits > 15 || labels.stream().distinct().count() == labels.size()) {
        return labels;
      }
    }
  }

  private static String label(Table table, String column, int row, int digits) {
    return table.column(column).get(row) instanceof Number value
        ? Captions.symbol(table, column)
            + " = "
            + Captions.formula(Numbers.rounded(value.doubleValue(), digits))
        : table.column(column).getString(row);
  }

  /** At most {@code count} items, evenly spread and with both ends. */
  static <T> List<T> spread(List<T> items, int count) {
    if (items.size() <= count) {
      return items;
    }
    double stride = (items.size() - 1.0) / Math.max(1, count - 1);
    return IntStream.range(0, count)
        .mapToObj(i -> items.get((int) Math.round(i * stride)))
        .toList();
  }

  static double[] pick(double[] values, int[] rows) {
    double[] picked = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      picked[i] = values[rows[i]];
    }
    return picked;
  }
}
