package org.tblab.support;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Makes tablesaw's counting, pivoting and casting right for keys that are doubles. */
final class Reshaping {
  private Reshaping() {}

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

  /** Fills the key columns of doubles, which tablesaw's cast leaves empty. */
  static Table withKeys(Table cast, Table molten) {
    String[] keys =
        molten.columnNames().stream()
            .filter(name -> !name.equals(Table.MELT_VARIABLE_COLUMN_NAME))
            .filter(name -> !name.equals(Table.MELT_VALUE_COLUMN_NAME))
            .toArray(String[]::new);
    for (String key : keys) {
      if (cast.column(key) instanceof DoubleColumn numbers && numbers.isEmpty()) {
        int place = molten.columnIndex(key);
        molten.splitOn(keys).forEach(group -> numbers.append((Double) group.get(0, place)));
      }
    }
    return cast;
  }
}
