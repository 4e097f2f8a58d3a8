package org.tblab.data;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tblab.support.Heap;
import org.tblab.support.Interrupts;
import org.tblab.support.Spelling;

/** Tells a file's table from the titles, notes and totals around it. */
final class TableBounds {
  private static final Pattern NOTE =
      Pattern.compile(
          "(?is)([*†‡]|# |```|(data )?(sources?|notes?|sumber( data)?|catatan|keterangan) ?[:/]).*");
  private static final Pattern TOTAL =
      Pattern.compile("(?i)((grand )?totals?|sum|jumlah( total)?) ?:?");

  /** Published totals are added up before the rows are rounded. */
  private static final double TOTAL_TOLERANCE = 1e-3;

  private static final int MOST_NOTE_ROWS = 50;
  private static final int MOST_LISTED = 10;

  private final CellBuffer grid;
  private final ReadSettings settings;
  private final List<String> leftOut = new ArrayList<>();
  private final @Nullable HeaderNames names;

  /** The header's lowest row, or -1. */
  private final int header;

  private final int first;

  private TableBounds(CellBuffer grid, ReadSettings settings) {
    this.grid = grid;
    this.settings = settings;
    HeaderRow finder = new HeaderRow(grid, settings);
    int found = finder.find();
    names = found < 0 ? null : finder.names(found);
    header = names == null ? -1 : names.bottom;
    int top = names == null ? -1 : names.top;
    if (top > 0 && settings.headerLine == null) {
      leftOut.add(
          grid.describe(0)
              + (top > 1 ? " to line " + grid.line(top - 1) : "")
              + ", above the header");
    }
    if (top > 0 && settings.headerLine == null && finder.hasGroupsAbove(top)) {
      settings.remark(
          "Line %d may name groups of columns. To join it into their names, add ReadOption.header(%1$d, %d)."
              .formatted(grid.line(top - 1), grid.line(header)));
    }
    if (top < header && settings.headerLine == null) {
      settings.remark(
          "Lines %s to %s are joined into the columns' names. To take them from one line, add ReadOption.header(line)."
              .formatted(grid.line(top), grid.line(header)));
    }
    boolean numbers = header >= 0 && finder.numbersColumns(header + 1);
    boolean units = !numbers && finder.isUnits(header + 1);
    if (numbers || units) {
      leftOut.add(
          grid.describe(header + 1) + (units ? ", as units" : ", which numbers the columns"));
    }
    first = header + (numbers || units ? 2 : 1);
  }

  /** The table's columns, as text. */
  static List<RawColumn> columns(CellBuffer grid, ReadSettings settings) {
    if (grid.rows() == 0) {
      throw settings.refusal("It is empty. Save or export the table again.");
    }
    TableBounds bounds = new TableBounds(grid, settings);
    int[] rows = bounds.dataRows();
    if (!bounds.leftOut.isEmpty()) {
      settings.remark(
          "Left out %s. To choose the lines yourself, add ReadOption.header(line) or ReadOption.lastLine(line)."
              .formatted(
                  String.join("; ", bounds.leftOut.stream().limit(MOST_LISTED).toList())
                      + (bounds.leftOut.size() > MOST_LISTED ? "; and more" : "")));
    }
    bounds.checkWidths(rows);
    return bounds.columns(rows);
  }

  static boolean isNoteOrTotal(String label) {
    return NOTE.matcher(label).matches() || TOTAL.matcher(label).matches();
  }

  private int[] dataRows() {
    int end = grid.rows();
    if (settings.lastLine == null) {
      while (end > first && isNote(end - 1)) {
        end--;
      }
      if (end < grid.rows()) {
        leftOut.add(
            grid.describe(end) + (end + 1 < grid.rows() ? " and below, as notes" : ", as a note"));
      }
      if (end > first + 1 && isTotal(end - 1)) {
        leftOut.add(grid.describe(--end) + ", as a total");
      }
    }
    IntArrayList rows = new IntArrayList();
    for (int row = first; row < end; row++) {
      if (repeatsHeader(row)) {
        leftOut.add("line " + grid.line(row) + ", which repeats the header");
      } else if (isShort(row) && grid.label(row).startsWith("#")) {
        leftOut.add(grid.describe(row) + ", as a comment");
      } else {
        rows.add(row);
      }
    }
    return rows.toIntArray();
  }

  private boolean isNote(int row) {
    int[] filled = grid.filled(row);
    String label = grid.label(row);
    if (NOTE.matcher(label).matches()) {
      // A starred name with its numbers is data.
      return filled.length == 1 || label.contains(":") || isShort(row);
    }
    boolean alone = filled.length == 1 && grid.filled(Math.max(header, 0)).length > 1;
    if (!alone
        || Cells.isValue(label)
        || Cells.isBlank(label)
        || filled[0] > grid.filled(Math.max(header, 0))[0]) {
      return false;
    }
    int top = row;
    while (top > first
        && !grid.followsEmptyLine(top)
        && grid.filled(top - 1).length == 1
        && row - top < MOST_NOTE_ROWS) {
      top--;
    }
    return isShort(row)
        || grid.followsEmptyLine(top)
        || (top > first && Cells.isValue(grid.cell(top - 1, filled[0])));
  }

  /** A row called a total is one if it stands among years or dates, or if it adds up. */
  private boolean isTotal(int row) {
    int[] filled = grid.filled(row);
    return TOTAL.matcher(grid.label(row)).matches()
        && (Cells.isValue(grid.cell(row - 1, filled[0]))
            || IntStream.of(filled).anyMatch(c -> addsUp(row, c)));
  }

  private boolean addsUp(int total, int column) {
    for (DecimalMark mark : DecimalMark.values()) {
      if (mark.reads(grid.cell(total, column))) {
        double sum =
            IntStream.range(first, total)
                .mapToObj(row -> grid.cell(row, column))
                .filter(mark::reads)
                .mapToDouble(mark::parse)
                .sum();
        if (Math.abs(sum - mark.parse(grid.cell(total, column)))
            < TOTAL_TOLERANCE * Math.abs(sum)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean repeatsHeader(int row) {
    return names != null
        && grid.width(row) > 1
        && IntStream.rangeClosed(names.top, header).anyMatch(original -> isSame(row, original));
  }

  private boolean isSame(int row, int other) {
    return grid.width(row) == grid.width(other)
        && IntStream.range(0, grid.width(row))
            .allMatch(c -> grid.cell(row, c).equals(grid.cell(other, c)));
  }

  private boolean isShort(int row) {
    if (header < 0 || grid.source == CellBuffer.Source.SHEET) {
      return false;
    }
    for (int c = grid.width(row); c < grid.width(header); c++) {
      if (grid.isFilled(header, c)) {
        return true;
      }
    }
    return false;
  }

  private void checkWidths(int[] rows) {
    if (grid.source == CellBuffer.Source.SHEET || rows.length == 0) {
      return;
    }
    int model = header < 0 ? rows[0] : header;
    int width = grid.width(model);
    for (int row : rows) {
      // An empty last cell proves nothing: the cells before it may have moved along.
      boolean longer =
          grid.width(row) > width
              && (grid.width(row) != grid.width(rows[0])
                  || grid.width(row) != grid.width(rows[rows.length - 1])
                  || IntStream.of(grid.filled(row)).anyMatch(c -> c >= width));
      if (longer) {
        throw settings.refusal(
            "Line %d has %d cells, but %s has %d. Put quotes around any cell that holds the separator, as in \"1,234\"; or add ReadOption.skip(%1$d), ReadOption.header(line) or ReadOption.separator(character)."
                .formatted(grid.line(row), grid.width(row), grid.describe(model), width));
      }
    }
    List<String> shortLines =
        IntStream.of(rows)
            .filter(this::isShort)
            .mapToObj(row -> String.valueOf(grid.line(row)))
            .toList();
    if (!shortLines.isEmpty()) {
      settings.remark(
          "There are fewer cells than columns on line %s. The last columns are read as missing there."
              .formatted(Spelling.list(shortLines)));
    }
  }

  private List<RawColumn> columns(int[] rows) {
    int width = IntStream.range(Math.max(header, 0), grid.rows()).map(grid::width).max().orElse(0);
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    Map<String, Integer> repeats = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    List<RawColumn> columns = new ArrayList<>();
    for (int c = 0; c < width; c++) {
      Interrupts.check();
      int column = c;
      boolean named = names != null && !names.name(c).isEmpty();
      if (named || IntStream.of(rows).anyMatch(row -> grid.isFilled(row, column))) {
        String name = name(c);
        String unique = name;
        while (!taken.add(unique)) {
          unique = name + " (" + (1 + repeats.merge(name, 1, Integer::sum)) + ")";
        }
        if (!unique.equals(name)) {
          settings.remark(
              "Column %d is called `%s`, since an earlier one has its name (letter case does not count)."
                  .formatted(c + 1, unique));
        }
        columns.add(new RawColumn(unique, grid, rows, c, settings.missing));
      }
    }
    Heap.require(
        8.0 * rows.length * columns.size(), "The table in " + settings.file, CellBuffer.TOO_BIG);
    return columns;
  }

  /** A name that is merged over two rows of a header stands in the upper one. */
  private String name(int column) {
    String name = names == null ? "" : names.name(column);
    if (name.isEmpty()
        && header > 0
        && grid.isFilled(header - 1, column)
        && !grid.followsEmptyLine(header)
        && grid.filled(header - 1).length > 1) {
      name = grid.cell(header - 1, column);
    }
    return name.isEmpty()
        ? "column " + (column + 1)
        : TextPrefix.remove(name).replaceAll("\\s+", " ").strip();
  }
}
