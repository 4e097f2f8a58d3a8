package org.tblab.support;

import java.util.regex.Pattern;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Takes numbers from the user's table. */
@Internal
public final class DataColumns {
  private static final Pattern DIGITS = Pattern.compile("\\d{1,15}");

  private DataColumns() {}

  /** Of a file's columns {@code s} and {@code S}, the second was read as {@code S (2)}. */
  public static Column<?> find(Table data, String name) {
    boolean renamed =
        !data.columnNames().contains(name) && data.columnNames().contains(name + " (2)");
    return ResultTable.find(data, renamed ? name + " (2)" : name);
  }

  /**
   * The numbers, with NaN for empty cells. Weeks 01 to 52 are read as text, and count as numbers.
   */
  public static double[] numbers(Column<?> column) {
    double[] values = new double[column.size()];
    for (int row = 0; row < values.length; row++) {
      if (column.isMissing(row)) {
        values[row] = Double.NaN;
      } else if (column instanceof NumericColumn<?> numbers) {
        values[row] = numbers.getDouble(row);
      } else if (DIGITS.matcher(column.getString(row)).matches()) {
        values[row] = Double.parseDouble(column.getString(row));
      } else {
        throw notANumber(column, culprit(column, row));
      }
      if (Double.isInfinite(values[row])) {
        throw notANumber(column, row);
      }
    }
    return values;
  }

  /** The cell that made a column text is more use to hear of than the first with a decimal mark. */
  private static int culprit(Column<?> column, int first) {
    for (int row = first; row < column.size(); row++) {
      if (!column.getString(row).matches("[-+.,\\d]*|NA")) {
        return row;
      }
    }
    return first;
  }

  private static IllegalArgumentException notANumber(Column<?> column, int row) {
    return new IllegalArgumentException(
        "The column `%s` must hold finite numbers, but row %d has `%s`. Correct that cell, or empty it."
            .formatted(column.name(), row + 1, column.getString(row)));
  }
}
