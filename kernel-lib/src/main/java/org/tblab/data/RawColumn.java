package org.tblab.data;

import java.util.Set;
import java.util.function.Predicate;
import org.tblab.support.Interrupts;

/** A column of the file's table before it has a type. */
final class RawColumn {
  final String name;
  private final CellBuffer grid;
  private final int[] rows;
  private final int column;
  private final Set<String> missing;

  RawColumn(String name, CellBuffer grid, int[] rows, int column, Set<String> missing) {
    this.name = name;
    this.grid = grid;
    this.rows = rows;
    this.column = column;
    this.missing = missing;
  }

  int size() {
    return rows.length;
  }

  /** The cell's text, empty if the user said that it means "no value". */
  String get(int i) {
    Interrupts.check();
    String cell = grid.cell(rows[i], column);
    return !missing.isEmpty() && missing.contains(cell) ? "" : cell;
  }

  boolean isStored(int i) {
    return grid.isStored(rows[i], column);
  }

  /** The first cell that is not blank and passes the test, or -1. */
  int find(Predicate<String> test) {
    for (int i = 0; i < size(); i++) {
      String cell = get(i);
      if (!Cells.isBlank(cell) && test.test(cell)) {
        return i;
      }
    }
    return -1;
  }

  /** Whether every cell that is not blank passes the test. */
  boolean all(Predicate<String> test) {
    return find(test.negate()) < 0;
  }

  /** The cell for a message. */
  String describe(int i) {
    return Cells.quote(get(i)) + " on line " + grid.line(rows[i]);
  }
}
