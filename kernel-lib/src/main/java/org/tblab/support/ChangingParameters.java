package org.tblab.support;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * The values of the parameters that change during runs. A table of runs carries them beside its
 * columns, so that it has the same columns with and without interventions.
 *
 * @param shown the table's columns as it was made. Rows are known by their cells in these
 * @param values a column for each parameter, and for each of its bounds
 */
record ChangingParameters(
    List<Column<?>> shown, List<Column<?>> values, Map<String, ResultTable.Meaning> meanings) {
  static final ChangingParameters NONE = new ChangingParameters(List.of(), List.of(), Map.of());

  private static final int AMBIGUOUS = -1;

  /** The wanted columns that the table lacks, for its rows, which may be filtered or sorted. */
  List<Column<?>> of(Table table, Predicate<String> wanted) {
    return values.stream()
        .filter(column -> wanted.test(column.name()) && !table.containsColumn(column.name()))
        .<Column<?>>map(column -> column.subset(rows(table, column)))
        .toList();
  }

  private int[] rows(Table table, Column<?> values) {
    List<Column<?>> before = shown.stream().filter(c -> table.containsColumn(c.name())).toList();
    List<Column<?>> now = before.stream().<Column<?>>map(c -> table.column(c.name())).toList();
    if (!now.isEmpty() && now.equals(before) && table.rowCount() == values.size()) {
      return IntStream.range(0, values.size()).toArray();
    }
    Map<List<?>, Integer> known = new HashMap<>();
    for (int row = 0; row < values.size(); row++) {
      Interrupts.check();
      known.merge(
          cells(before, row), row, (a, b) -> a != AMBIGUOUS && values.equals(a, b) ? a : AMBIGUOUS);
    }
    int[] rows =
        IntStream.range(0, table.rowCount())
            .map(row -> known.getOrDefault(cells(now, row), AMBIGUOUS))
            .toArray();
    if (IntStream.of(rows).anyMatch(row -> row == AMBIGUOUS)) {
      throw new IllegalArgumentException(
          "The table has been changed, so its rows no longer tell the values of `%1$s`. Make it a column first: run.addColumns(run.column(\"%1$s\"))."
              .formatted(values.name()));
    }
    return rows;
  }

  private static List<?> cells(List<Column<?>> columns, int row) {
    return columns.stream().map(column -> column.get(row)).toList();
  }
}
