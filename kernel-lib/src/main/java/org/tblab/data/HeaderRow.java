package org.tblab.data;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Finds the row with the columns' names, below any titles. */
final class HeaderRow {
  private static final int SAMPLE_ROWS = 200;

  private final CellBuffer grid;
  private final ReadSettings settings;
  private final int sample;

  /** The columns that most rows of the table fill. */
  private final int[] usual;

  private final int fullest;

  HeaderRow(CellBuffer grid, ReadSettings settings) {
    this.grid = grid;
    this.settings = settings;
    sample = Math.min(grid.rows(), SAMPLE_ROWS);
    int[] rows = IntStream.range(0, sample).filter(row -> !isComment(row)).toArray();
    int[] counts = IntStream.of(rows).map(row -> grid.filled(row).length).sorted().toArray();
    // The fullest row may be a broken one, or a sentence with commas.
    fullest = counts.length == 0 ? 1 : counts[counts.length - (counts.length > 2 ? 2 : 1)];
    int[] full = IntStream.of(rows).filter(row -> 2 * grid.filled(row).length > fullest).toArray();
    usual =
        IntStream.range(0, IntStream.of(full).map(grid::width).max().orElse(0))
            .filter(
                c ->
                    2 * IntStream.of(full).filter(row -> grid.isFilled(row, c)).count()
                        > full.length)
            .toArray();
  }

  /** The row, or -1 if the user said that there is none. */
  int find() {
    if (settings.headerLine != null) {
      return named(settings.headerLine);
    }
    int first = IntStream.range(0, sample).filter(this::spansTable).findFirst().orElse(0);
    // Export details such as `Country,Indonesia` can be as wide as the table that follows them.
    for (int row = first + 1; row < Math.min(sample, first + 20); row++) {
      if (grid.followsEmptyLine(row)
          && spansTable(row)
          && namesValues(row)
          && !holdsValues(first + 1, row)) {
        return row;
      }
    }
    if (isData(first)) {
      if (first > 0 && grid.filled(first - 1).length > 1) {
        return first - 1;
      }
      throw settings.refusal(
          "It seems to have no names for its columns: %s holds values. Add ReadOption.header(0) to number the columns, or ReadOption.header(line) with the line that names them."
              .formatted(grid.describe(first)));
    }
    return first;
  }

  /** Whether the row just below the names gives units, and no data. */
  boolean isUnits(int row) {
    if (settings.headerLine != null || row + 1 >= sample) {
      return false;
    }
    int[] filled = grid.filled(row);
    if (IntStream.of(filled)
            .allMatch(c -> grid.cell(row, c).matches("(?s):?-+:?|\\(\\D.*\\)|\\[\\D.*]"))
        && IntStream.of(filled).anyMatch(c -> holdsValuesBelow(row, c))) {
      return true;
    }
    if (!namesValues(row)) {
      return false;
    }
    long typed = IntStream.of(filled).filter(c -> holdsValuesBelow(row, c)).count();
    if (typed == filled.length && filled.length < usual.length) {
      return true;
    }
    if (typed > 1) {
      throw settings.refusal(
          "Both %s and %s could hold the columns' names. Add ReadOption.header(%d) for the second, or ReadOption.skip(%3$d) for the first."
              .formatted(grid.describe(row - 1), grid.describe(row), grid.line(row)));
    }
    return false;
  }

  private int named(int line) {
    if (line == 0) {
      return -1;
    }
    return IntStream.range(0, grid.rows())
        .filter(row -> grid.line(row) == line)
        .findFirst()
        .orElseThrow(
            () ->
                settings.refusal(
                    "Line " + line + " is empty or left out, so it cannot be the header."));
  }

  /** A comment, as opposed to a header whose first column is called `#`. */
  private boolean isComment(int row) {
    String label = grid.label(row);
    return label.startsWith("```")
        || (label.startsWith("#")
            && label.length() > 1
            && row + 1 < grid.rows()
            && (grid.width(row) != grid.width(grid.rows() - 1)
                || grid.label(row + 1).startsWith("#")
                || label.contains(":")));
  }

  /** Whether the row covers the table's columns. The first may lack a name, as an index does. */
  private boolean spansTable(int row) {
    int unnamed = usual.length > 1 && !grid.isFilled(row, usual[0]) ? 1 : 0;
    return !isComment(row)
        && 2 * (grid.filled(row).length + unnamed) > fullest
        && IntStream.of(usual).skip(unnamed).allMatch(c -> grid.isFilled(row, c));
  }

  /** Whether the row has words above values, and no value of its own. */
  private boolean namesValues(int row) {
    int[] filled = grid.filled(row);
    return IntStream.of(filled).noneMatch(c -> Cells.isValue(grid.cell(row, c)))
        && IntStream.of(filled).anyMatch(c -> !isBlank(row, c) && holdsValuesBelow(row, c));
  }

  /**
   * Whether the row is like those below it. Years and dates in order name a wide table's columns.
   */
  private boolean isData(int row) {
    String[] above =
        IntStream.of(grid.filled(row))
            .filter(c -> holdsValuesBelow(row, c))
            .mapToObj(c -> grid.cell(row, c))
            .toArray(String[]::new);
    if (above.length == 0 || !Arrays.stream(above).allMatch(Cells::isValue)) {
      return false;
    }
    boolean periods =
        Arrays.stream(above).allMatch(s -> s.matches("(19|20)\\d\\d"))
            || Arrays.stream(above).allMatch(DateOrder::isDate);
    return !(periods && above.length > 1 && above.length < grid.filled(row).length);
  }

  /** Whether these rows are records already: several, with a value at one place in each. */
  private boolean holdsValues(int from, int to) {
    return to - from > 1
        && IntStream.of(usual)
            .anyMatch(
                c -> IntStream.range(from, to).allMatch(row -> Cells.isValue(grid.cell(row, c))));
  }

  private boolean holdsValuesBelow(int row, int column) {
    int values = 0;
    int words = 0;
    for (int below = row + 1; below < Math.min(sample, row + 30); below++) {
      if (!isBlank(below, column) && !TableBounds.isNoteOrTotal(grid.label(below))) {
        if (Cells.isValue(grid.cell(below, column))) {
          values++;
        } else {
          words++;
        }
      }
    }
    return values > 4 * words;
  }

  private boolean isBlank(int row, int column) {
    String cell = grid.cell(row, column);
    return Cells.isBlank(cell) || settings.missing.contains(cell);
  }
}
