package org.tblab.data;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.stream.IntStream;
import org.tblab.support.Interrupts;
import org.tblab.support.Numbers;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.FloatColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Writes tables so that spreadsheets run none of their text, and reading gives them back. */
final class CsvWriter {
  private final List<Column<?>> columns;
  private final int rows;
  private final boolean[] mistakable;

  CsvWriter(Table table) {
    columns = table.columns();
    rows = table.rowCount();
    mistakable = new boolean[columns.size()];
    for (int c = 0; c < mistakable.length; c++) {
      mistakable[c] = isText(columns.get(c)) && looksTyped(columns.get(c));
    }
  }

  void write(Writer out, char separator) throws IOException {
    if (!isAscii()) {
      out.write('\ufeff'); // Without it, Excel reads UTF-8 in the system's code page.
    }
    boolean wide = isWide();
    for (int row = -1; row < rows; row++) {
      Interrupts.check();
      for (int c = 0; c < columns.size(); c++) {
        if (c > 0) {
          out.write(separator);
        }
        out.write(row < 0 ? name(c, wide) : cell(row, c, separator));
      }
      out.write('\n');
    }
  }

  private String name(int c, boolean wide) {
    String name = columns.get(c).name();
    return quote(TextPrefix.add(name, c == 0 || (!wide && Cells.isValue(Cells.clean(name)))));
  }

  /**
   * Whether years or dates name columns of numbers, beside a column of labels. They are read back
   * as names without an apostrophe, which R and pandas would keep.
   */
  private boolean isWide() {
    List<Column<?>> dated =
        columns.stream().filter(column -> Cells.isValue(Cells.clean(column.name()))).toList();
    return dated.stream().filter(c -> c instanceof NumericColumn && c.countMissing() == 0).count()
            > 1
        && !Cells.isValue(Cells.clean(columns.get(0).name()))
        && HeaderRow.arePeriods(dated.stream().map(Column::name).toArray(String[]::new));
  }

  private String cell(int row, int c, char separator) {
    Column<?> column = columns.get(c);
    if (column.isMissing(row)) {
      return "";
    }
    if (isText(column)) {
      String text = column.getUnformattedString(row);
      boolean last = row == rows - 1 && TableBounds.isNoteOrTotal(text);
      return quote(TextPrefix.add(text, mistakable[c] || last));
    }
    if (column instanceof NumericColumn<?> numbers
        && !(column instanceof LongColumn || column instanceof FloatColumn)) {
      String number = Numbers.exact(numbers.getDouble(row));
      // Without commas between cells, 1.234 could be a thousand and more.
      return separator != ',' && DecimalMark.COMMA.reads(number) && number.contains(".")
          ? number.replaceFirst("\\.\\d+", "$0\\0")
          : number;
    }
    return String.valueOf(column.get(row));
  }

  private static String quote(String text) {
    boolean plain = text.chars().noneMatch(c -> ",;|\"\t\r\n".indexOf(c) >= 0);
    return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
  }

  private static boolean isText(Column<?> column) {
    return !(column instanceof NumericColumn
        || column instanceof BooleanColumn
        || column instanceof DateColumn
        || column instanceof DateTimeColumn);
  }

  /**
   * Whether the text is mostly numbers or dates, without a code such as 004 to show that it is not.
   */
  private static boolean looksTyped(Column<?> column) {
    int balance = 0;
    for (int row = 0; row < column.size(); row++) {
      Interrupts.check();
      String cell = Cells.clean(column.getUnformattedString(row));
      if (Cells.isCode(cell)) {
        return false;
      }
      balance += Cells.isBlank(cell) ? 0 : Cells.isValue(cell) ? 1 : -1;
    }
    return balance >= 0;
  }

  private boolean isAscii() {
    return columns.stream()
        .allMatch(
            column ->
                isAscii(column.name())
                    && (!isText(column)
                        || IntStream.range(0, rows)
                            .allMatch(row -> isAscii(column.getUnformattedString(row)))));
  }

  private static boolean isAscii(String text) {
    return text.chars().allMatch(c -> c < 128);
  }
}
