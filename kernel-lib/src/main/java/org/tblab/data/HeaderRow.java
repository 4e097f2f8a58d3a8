package org.tblab.data;

import java.util.Arrays;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tblab.calendar.DateOrder;
import org.tblab.calendar.YearPart;

/** Finds the row with the columns' names, below any titles. */
final class HeaderRow {
  /** How far down the header is looked for, and how many rows show what a column holds. */
  private static final int SAMPLE_ROWS = 200;

  private static final int ROWS_BELOW = 30;
  private static final int MOST_DETAIL_ROWS = 20;

  /** Three levels of names, and the row that pandas adds for the name of its index. */
  private static final int MOST_HEADER_ROWS = 4;

  /** Two cells are 1 and 2 too often by chance. */
  private static final int FEWEST_NUMBERED = 3;

  /** A Markdown rule, a unit in brackets, or a tag of the Humanitarian Exchange Language. */
  private static final Pattern UNIT =
      Pattern.compile("(?s):?-+:?|\\(\\D.*\\)|\\[\\D.*]|#[a-z][\\w +]*");

  private final CellBuffer grid;
  private final ReadSettings settings;
  private final int sample;

  /** The columns that most rows of the table fill. */
  private final int[] usualColumns;

  private final int fullest;

  /** The row in which pandas names its index, below several levels of columns' names; or -1. */
  private final int indexRow;

  HeaderRow(CellBuffer grid, ReadSettings settings) {
    this.grid = grid;
    this.settings = settings;
    sample = Math.min(grid.rows(), SAMPLE_ROWS);
    int[] rows = IntStream.range(0, sample).filter(row -> !isComment(row)).toArray();
    int[] counts = IntStream.of(rows).map(row -> grid.filled(row).length).sorted().toArray();
    // The fullest row may be a broken one, or a sentence with commas.
    fullest = counts.length == 0 ? 1 : counts[counts.length - (counts.length > 2 ? 2 : 1)];
    int[] full = IntStream.of(rows).filter(row -> 2 * grid.filled(row).length > fullest).toArray();
    usualColumns =
        IntStream.range(0, IntStream.of(full).map(grid::width).max().orElse(0))
            .filter(
                c ->
                    2 * IntStream.of(full).filter(row -> grid.isFilled(row, c)).count()
                        > full.length)
            .toArray();
    indexRow =
        IntStream.range(2, Math.min(sample - 1, MOST_HEADER_ROWS))
            .filter(this::namesIndex)
            .findFirst()
            .orElse(-1);
  }

  /**
   * Whether the row has words in its first cells only, and the rows above name just the other
   * columns. A record whose values are missing has values above it, and a subheading has its like
   * further down.
   */
  private boolean namesIndex(int row) {
    int keys = grid.filled(row).length;
    int[] rest = IntStream.range(keys, grid.width(row - 1)).toArray();
    if (rest.length == 0 || !hasOnlyKeys(row, keys) || !areWords(cells(row, grid.filled(row)))) {
      return false;
    }
    boolean blankCorner = !grid.isFilled(0, 0);
    boolean grouped = blankCorner && new HeaderNames(grid, 0, 0).repeats() > 0;
    for (int level = 1; level < row; level++) {
      int upper = level;
      String[] names =
          cells(level, IntStream.of(rest).filter(c -> grid.isFilled(upper, c)).toArray());
      boolean periods = arePeriods(names) && !arePeriods(cells(row + 1, rest));
      if (!grid.isFilled(level, keys)
          || !(blankCorner || grid.isFilled(level, 0))
          || !(areWords(names) || periods || grouped)) {
        return false;
      }
    }
    return grid.isFilled(0, keys)
        && IntStream.range(1, keys).noneMatch(c -> grid.isFilled(row - 1, c))
        && IntStream.of(rest).allMatch(c -> grid.isFilled(row - 1, c))
        && IntStream.of(rest).anyMatch(c -> holdsValuesBelow(row, c))
        && IntStream.range(row + 1, sample).noneMatch(below -> hasOnlyKeys(below, keys));
  }

  private boolean hasOnlyKeys(int row, int keys) {
    return Arrays.equals(grid.filled(row), IntStream.range(0, keys).toArray());
  }

  private static boolean areWords(String[] cells) {
    return Arrays.stream(cells)
        .noneMatch(
            cell -> Cells.isValue(cell) || Cells.isBlank(cell) || UNIT.matcher(cell).matches());
  }

  /**
   * The header around the row that {@link #find} gave. It takes in the rows next to it while they
   * tell columns of one name apart, or name those that have none.
   */
  HeaderNames names(int row) {
    if (row == indexRow && (settings.headerLine == null || settings.firstHeaderLine != null)) {
      Integer first = settings.firstHeaderLine;
      return new HeaderNames(grid, first == null ? 0 : named(first), row).withIndexNames();
    }
    if (settings.headerLine != null) {
      Integer first = settings.firstHeaderLine;
      return new HeaderNames(grid, first == null ? row : named(first), row);
    }
    if (hasPartsOfYearsBelow(row)) {
      return new HeaderNames(grid, row, row + 1);
    } else if (row > 0 && hasPartsOfYearsBelow(row - 1)) {
      return new HeaderNames(grid, row - 1, row);
    }
    HeaderNames single = new HeaderNames(grid, row, row);
    HeaderNames names = single;
    while (single.repeats() > 0 && names.bottom - names.top + 1 < MOST_HEADER_ROWS) {
      HeaderNames wider = null;
      if (continuesHeader(names.bottom + 1) || hasPeriodsBelow(names)) {
        wider = better(names, new HeaderNames(grid, names.top, names.bottom + 1));
      }
      if (wider == null && isBelowGroups(names.top)) {
        wider = better(names, new HeaderNames(grid, names.top - 1, names.bottom));
      }
      if (wider == null) {
        break;
      }
      names = wider;
    }
    return names.coversRepeats() ? names : single;
  }

  private static @Nullable HeaderNames better(HeaderNames names, HeaderNames wider) {
    boolean namesMore = names.top < names.bottom && wider.unnamed() < names.unnamed();
    return wider.repeats() < names.repeats() || namesMore ? wider : null;
  }

  /** Whether the row above is the upper half of a header, since this one has an empty corner. */
  boolean hasGroupsAbove(int row) {
    return isBelowGroups(row) && hasBlankCorner(row);
  }

  /** Whether the row above could name groups of columns. A title has only its first cell. */
  private boolean isBelowGroups(int row) {
    return row > 0
        && !grid.followsEmptyLine(row)
        && !isComment(row - 1)
        && IntStream.of(grid.filled(row - 1)).anyMatch(c -> c > 0);
  }

  /** Whether the row holds words or periods, above values that start within a header's depth. */
  private boolean continuesHeader(int row) {
    if (row + 1 >= sample || grid.followsEmptyLine(row) || numbersColumns(row)) {
      return false;
    }
    int[] overValues =
        IntStream.of(grid.filled(row))
            .filter(c -> !isBlank(row, c))
            .filter(
                c ->
                    IntStream.range(row + 1, Math.min(sample, row + MOST_HEADER_ROWS))
                        .anyMatch(below -> Cells.isValue(grid.cell(below, c))))
            .toArray();
    String[] cells = cells(row, overValues);
    return cells.length > 0
        && (Arrays.stream(cells).noneMatch(Cells::isValue)
            || (arePeriods(cells) && hasBlankCorner(row)));
  }

  private boolean isPeriodsAfterCorner(int row) {
    return hasBlankCorner(row) && arePeriods(cells(row, grid.filled(row)));
  }

  /** Whether years are merged over the next row's numbers of weeks, months or quarters. */
  private boolean hasPartsOfYearsBelow(int row) {
    if (row + 2 >= sample || grid.followsEmptyLine(row + 1) || !hasBlankCorner(row + 1)) {
      return false;
    }
    int[] columns = grid.filled(row + 1);
    String[] years = cells(row, columns);
    return !years[0].isEmpty()
        && Arrays.asList(years).contains("")
        && Arrays.stream(years).allMatch(year -> year.matches("|(19|20)\\d\\d"))
        && Arrays.stream(cells(row + 1, columns)).allMatch(part -> part.matches("[0-5]?\\d"));
  }

  /**
   * Whether periods tell columns of one name apart, as in the WHO's and pandas' exports. Counts can
   * look like years, so these must repeat or follow an empty corner, and stand above other values.
   */
  private boolean hasPeriodsBelow(HeaderNames names) {
    int row = names.bottom + 1;
    if (row + 1 >= sample || grid.followsEmptyLine(row)) {
      return false;
    }
    int[] columns = names.repeated();
    String[] cells = cells(row, columns);
    return columns.length > 0
        && arePeriods(cells)
        && !arePeriods(cells(row + 1, columns))
        && (hasBlankCorner(names.bottom) || Arrays.stream(cells).distinct().count() < cells.length);
  }

  private String[] cells(int row, int[] columns) {
    return IntStream.of(columns).mapToObj(c -> grid.cell(row, c)).toArray(String[]::new);
  }

  /** The row with the names, or -1 if the user said that there is none. */
  int find() {
    if (settings.headerLine != null) {
      return named(settings.headerLine);
    }
    if (indexRow >= 0) {
      return indexRow;
    }
    int first = IntStream.range(0, sample).filter(this::spansTable).findFirst().orElse(0);
    // Export details such as `Country,Indonesia` can be as wide as the table that follows them.
    for (int row = first + 1; row < Math.min(sample, first + MOST_DETAIL_ROWS); row++) {
      if (grid.followsEmptyLine(row)
          && spansTable(row)
          && namesValues(row)
          && !holdsValues(first + 1, row)) {
        return row;
      }
    }
    if (first > 0 && numbersColumns(first)) {
      return first - 1;
    }
    if (isData(first)) {
      if (first > 0 && (grid.filled(first - 1).length > 1 || isPeriodsAfterCorner(first - 1))) {
        return first - 1;
      }
      throw settings.refusal(
          "It seems to have no names for its columns: %s holds values. Add ReadOption.header(0) to number the columns, or ReadOption.header(line) with the line that names them."
              .formatted(grid.describe(first)));
    }
    return first;
  }

  /**
   * Whether the row numbers the columns below their names, as official tables do: 1, 2, 3 or (1),
   * (2), (3). A record could read so too, but not in brackets or above a column of words.
   */
  boolean numbersColumns(int row) {
    if (row + 1 >= sample || grid.followsEmptyLine(row) || grid.filled(row - 1).length < 2) {
      return false;
    }
    int[] filled = grid.filled(row);
    String[] cells = cells(row, filled);
    return cells.length >= FEWEST_NUMBERED
        && IntStream.range(0, cells.length)
            .allMatch(i -> cells[i].matches("\\(?" + (i + 1) + "\\)?"))
        && (cells[0].startsWith("(")
            || IntStream.of(filled)
                .anyMatch(c -> holdsBelow(row, c, cell -> !Cells.isValue(cell))));
  }

  /** Whether the row just below the names gives units, and no data. */
  boolean isUnits(int row) {
    if (settings.headerLine != null || row + 1 >= sample) {
      return false;
    }
    int[] filled = grid.filled(row);
    if (IntStream.of(filled).allMatch(c -> UNIT.matcher(grid.cell(row, c)).matches())
        && IntStream.of(filled).anyMatch(c -> holdsValuesBelow(row, c))) {
      return true;
    }
    if (!namesValues(row)) {
      return false;
    }
    long typed = IntStream.of(filled).filter(c -> holdsValuesBelow(row, c)).count();
    if (typed == filled.length && filled.length < usualColumns.length) {
      return true;
    }
    long labelled =
        IntStream.of(filled)
            .filter(c -> !isBlank(row, c) && !isPeriodLabel(grid.cell(row, c)))
            .filter(c -> !holdsValuesBelow(row, c) && holdsBelow(row, c, HeaderRow::isPeriodLabel))
            .count();
    if (typed + labelled > 1) {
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
    int unnamed = usualColumns.length > 1 && !grid.isFilled(row, usualColumns[0]) ? 1 : 0;
    return !isComment(row)
        && 2 * (grid.filled(row).length + unnamed) > fullest
        && IntStream.of(usualColumns).skip(unnamed).allMatch(c -> grid.isFilled(row, c));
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
            .filter(c -> !isBlank(row, c) && holdsValuesBelow(row, c))
            .mapToObj(c -> grid.cell(row, c))
            .toArray(String[]::new);
    if (above.length == 0 || !Arrays.stream(above).allMatch(Cells::isValue)) {
      return false;
    }
    boolean besideNames = above.length > 1 && above.length < grid.filled(row).length;
    return !(arePeriods(above) && (besideNames || hasBlankCorner(row)));
  }

  /** Years, yyyymm, yyyyww or dates. */
  static boolean arePeriods(String[] cells) {
    return Arrays.stream(cells).allMatch(s -> s.matches("(19|20)\\d\\d"))
        || Arrays.stream(cells).allMatch(s -> s.matches("20\\d\\d(0[1-9]|[1-4]\\d|5[0-3])"))
        || Arrays.stream(cells).allMatch(DateOrder::isDate);
  }

  /** Whether the row starts to the right of those below it. */
  private boolean hasBlankCorner(int row) {
    int start = grid.filled(row)[0];
    return IntStream.range(row + 1, Math.min(sample, row + MOST_HEADER_ROWS))
        .anyMatch(below -> grid.filled(below)[0] < start);
  }

  /** Whether these rows are records already: several, with a value at one place in each. */
  private boolean holdsValues(int from, int to) {
    return to - from > 1
        && IntStream.of(usualColumns)
            .anyMatch(
                c -> IntStream.range(from, to).allMatch(row -> Cells.isValue(grid.cell(row, c))));
  }

  private static boolean isPeriodLabel(String cell) {
    return YearPart.parse(cell) != null;
  }

  private boolean holdsValuesBelow(int row, int column) {
    return holdsBelow(row, column, Cells::isValue);
  }

  private boolean holdsBelow(int row, int column, Predicate<String> kind) {
    int values = 0;
    int words = 0;
    for (int below = row + 1; below < Math.min(sample, row + ROWS_BELOW); below++) {
      if (!isBlank(below, column) && !TableBounds.isNoteOrTotal(grid.label(below))) {
        if (kind.test(grid.cell(below, column))) {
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
