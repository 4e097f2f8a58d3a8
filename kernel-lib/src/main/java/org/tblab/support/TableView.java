package org.tblab.support;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.FloatColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** A table as it is shown: tidy numbers, and the middle of a long or wide one left out. */
@Internal
public final class TableView implements Displayable {
  private static final int GAP = -1;
  private static final int MAX_ROWS = 40;

  /** Sentences are there to be read, so a table of them is cut later than one of numbers. */
  private static final int MAX_PROSE_ROWS = 200;

  private static final int END_ROWS = 5;
  private static final int MAX_COLUMNS = 24;
  private static final int END_COLUMNS = 10;
  private static final int UNBROKEN_LENGTH = 14;
  private static final int PROSE_LENGTH = 40;
  private static final int MAX_CELL_LENGTH = 2000;

  /** The verdict and the severities that a reader scans a table for. */
  private static final List<String> ALERTS = List.of("differs", "error", "warning");

  private record Shown(String name, boolean numeric, List<String> cells) {
    int width() {
      return cells.stream().mapToInt(String::length).reduce(name.length(), Math::max);
    }

    /** Inline, because a notebook that is not trusted loses its style sheets. */
    String style() {
      String size =
          numeric || width() <= UNBROKEN_LENGTH
              ? "white-space:nowrap"
              : "white-space:normal;overflow-wrap:break-word;min-width:7em";
      return " style=\"text-align:" + (numeric ? "right;" : "left;") + size + "\"";
    }
  }

  private final List<Shown> columns = new ArrayList<>();
  private final int[] rows;
  private final String size;

  public TableView(Table table) {
    Reshaping.requireEvenColumns(table);
    int limit = isProse(table) ? MAX_PROSE_ROWS : MAX_ROWS;
    rows = ends(table.rowCount(), limit, END_ROWS);
    for (int c : ends(table.columnCount(), MAX_COLUMNS, END_COLUMNS)) {
      columns.add(
          c == GAP
              ? new Shown("…", true, IntStream.of(rows).mapToObj(r -> "…").toList())
              : show(table.column(c)));
    }
    boolean whole = table.rowCount() <= limit && table.columnCount() <= MAX_COLUMNS;
    size =
        whole && rows.length > 0
            ? ""
            : count(table.rowCount(), "row") + " × " + count(table.columnCount(), "column");
  }

  @Override
  public String html() {
    StringBuilder html = new StringBuilder("<div style=\"overflow-x:auto\">");
    html.append("<table style=\"table-layout:auto;margin-left:0\">\n<thead><tr>");
    for (Shown column : columns) {
      html.append("<th" + column.style() + ">" + Html.text(column.name()) + "</th>");
    }
    html.append("</tr></thead>\n<tbody>\n");
    List<String> styles = columns.stream().map(c -> c.numeric() ? "" : c.style()).toList();
    for (int r = 0; r < rows.length; r++) {
      html.append("<tr style=\"text-align:right;white-space:nowrap\">");
      for (int c = 0; c < columns.size(); c++) {
        String cell = columns.get(c).cells().get(r);
        html.append("<td" + styles.get(c) + ">");
        html.append(ALERTS.contains(cell) ? "<strong>" + cell + "</strong>" : Html.text(cell));
        html.append("</td>");
      }
      html.append("</tr>\n");
    }
    html.append("</tbody></table>");
    return html.append(size.isEmpty() ? "" : "<p>" + size + "</p>").append("</div>").toString();
  }

  @Override
  public String toString() {
    List<String> lines = new ArrayList<>();
    int[] widths = columns.stream().mapToInt(c -> Math.min(c.width(), PROSE_LENGTH)).toArray();
    for (int r = -1; r < rows.length; r++) {
      StringBuilder line = new StringBuilder();
      for (int c = 0; c < widths.length; c++) {
        Shown column = columns.get(c);
        String cell = r < 0 ? column.name() : column.cells().get(r);
        String padding = " ".repeat(Math.max(0, widths[c] - cell.length()));
        line.append(column.numeric() ? padding + cell : cell + padding).append("  ");
      }
      lines.add(line.toString().stripTrailing());
    }
    return String.join("\n", lines) + (size.isEmpty() ? "" : "\n" + size);
  }

  private Shown show(Column<?> column) {
    IntFunction<String> text = cells(column);
    List<String> cells =
        IntStream.of(rows).mapToObj(r -> r == GAP ? "⋮" : cut(text.apply(r))).toList();
    return new Shown(column.name(), column instanceof NumericColumn, cells);
  }

  /** Each row's text: six significant digits, unless the user gave the column a format. */
  public static IntFunction<String> cells(Column<?> column) {
    boolean round =
        column instanceof FloatColumn
            || (column instanceof DoubleColumn numbers && !hasOwnFormat(numbers));
    return row -> cell(column, row, round);
  }

  /** Whether {@code setPrintFormatter} was called, which tablesaw tells only by its effect. */
  private static boolean hasOwnFormat(DoubleColumn column) {
    double probe = Math.PI;
    return !column
        .emptyCopy()
        .append(probe)
        .getString(0)
        .equals(DoubleColumn.create("", probe).getString(0));
  }

  private static String cell(Column<?> column, int row, boolean round) {
    if (column.isMissing(row)) {
      return "";
    }
    if (round) {
      return Numbers.brief(((NumericColumn<?>) column).getDouble(row));
    }
    return column.getString(row);
  }

  private static String cut(String text) {
    return text.length() > MAX_CELL_LENGTH ? text.substring(0, MAX_CELL_LENGTH) + "…" : text;
  }

  private static boolean isProse(Table table) {
    return table.rowCount() <= MAX_PROSE_ROWS
        && table.columns().stream()
            .filter(column -> !(column instanceof NumericColumn))
            .anyMatch(
                column ->
                    IntStream.range(0, column.size())
                        .anyMatch(r -> column.getString(r).length() > PROSE_LENGTH));
  }

  /** All indices below {@code count}, or if that is over the limit, both ends with a gap. */
  private static int[] ends(int count, int limit, int end) {
    if (count <= limit) {
      return IntStream.range(0, count).toArray();
    }
    return IntStream.rangeClosed(0, 2 * end)
        .map(i -> i < end ? i : i == end ? GAP : count - 1 - (2 * end - i))
        .toArray();
  }

  private static String count(int n, String noun) {
    return String.format(Locale.ROOT, "%d %s%s", n, noun, n == 1 ? "" : "s");
  }
}
