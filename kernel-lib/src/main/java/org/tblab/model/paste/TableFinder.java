package org.tblab.model.paste;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds tables and cuts them into cells: LaTeX's, Markdown's, and rows with tabs or commas. */
final class TableFinder {
  /** A stretch of the source. */
  record Cell(int from, int to) {}

  private static final Pattern ENVIRONMENT =
      Pattern.compile("\\\\(begin|end)\\{(tabular[x*y]?|longtable|array)\\}(?:\\[[a-z]\\])?");
  private static final Pattern SPAN =
      Pattern.compile("\\\\multi(?:column|row)\\{(\\d\\d?)\\}(?=\\{)");
  private static final Pattern HEADER =
      Pattern.compile(
          "(?i)[ \"]*+(?:parameter|symbol|name|variable|notation|description)s?\\b[^=$]{0,200}?\\b(?:value|baseline|estimate)s?\\b[^=$.:]*");

  /** A row whose columns a PDF has run together: its symbol, its words, and the rest. */
  private static final Pattern SPACED =
      Pattern.compile(
          " *+([^ :=]{1,40}+):?+ ++((?:[^ \\d=][^ =]*+ ++){0,40}?)((?:-?\\.?\\d|(?i:estimated|fitted|variable|varied|varies|assumed)\\b)[^=]*+)");

  private static final Pattern PAIR =
      Pattern.compile(" *+\\$?[\\p{L}\\\\][^ :=]{0,40}+:?+ ++\\$?\\d[^ =]*+ *+");
  private static final Pattern NUMBERED =
      Pattern.compile(
          "(?i)\\b(?:stage|strain|group|class|category|patch|dose|phase|wave|type|serotype|variant|level|line|host|species|region|since|from|until|age|aged|of|in|within|after|over|under|than|for|at|by|every|first) +$");

  private final Source source;
  private final List<List<List<Cell>>> tables = new ArrayList<>();

  private TableFinder(Source source) {
    this.source = source;
  }

  /** Each table as its rows. */
  static List<List<List<Cell>>> find(Source source, List<Cell> extents) {
    TableFinder finder = new TableFinder(source);
    finder.latex(extents);
    int extent = 0;
    List<Cell> latex = List.copyOf(extents);
    for (int row = 0; row < source.rowCount(); ) {
      while (extent < latex.size() && latex.get(extent).to() <= source.start(row)) {
        extent++;
      }
      boolean inside = extent < latex.size() && latex.get(extent).from() < source.end(row);
      int rows = inside ? 0 : finder.plain(row);
      if (rows > 0) {
        extents.add(new Cell(source.start(row), source.end(row + rows - 1)));
      }
      row += Math.max(1, rows);
    }
    return finder.tables;
  }

  private void latex(List<Cell> extents) {
    Cell begin = null;
    int groups = 0;
    for (Matcher found = ENVIRONMENT.matcher(source.text); found.find(); ) {
      if (found.group(1).equals("begin")) {
        begin = new Cell(found.start(), found.end());
        groups = found.group(2).matches("tabular.") ? 2 : 1;
      } else if (begin != null) {
        int from = begin.to();
        for (int i = 0; i < groups && source.text.charAt(from) == '{'; i++) {
          from = Math.max(from, Cursor.closing(source.text, from, found.start()) + 1);
        }
        List<List<Cell>> rows = latexRows(from, found.start());
        long equations = rows.stream().filter(row -> text(row).contains("=")).count();
        // An array may lay out equations, and a table may too.
        if (found.group(2).equals("array") ? equations == 0 : 2 * equations < rows.size()) {
          tables.add(rows);
          extents.add(new Cell(begin.from(), found.end()));
        }
        begin = null;
      }
    }
  }

  private String text(List<Cell> row) {
    return source.text.substring(row.get(0).from(), row.get(row.size() - 1).to());
  }

  private List<List<Cell>> latexRows(int from, int to) {
    List<List<Cell>> rows = new ArrayList<>();
    List<Cell> row = new ArrayList<>();
    Matcher span = SPAN.matcher(source.text);
    int start = from;
    int spanned = 0;
    for (int i = from; i <= to; i++) {
      char c = source.text.charAt(i);
      boolean ends = i == to || (c == '\\' && source.text.charAt(i + 1) == '\\');
      if (ends || c == '&') {
        row.add(new Cell(Math.min(start, i), i));
        for (; spanned > 0; spanned--) {
          row.add(new Cell(i, i));
        }
        i += ends ? 1 : 0;
        start = i + 1;
        if (ends && start < to && source.text.charAt(start) == '[') {
          int close = source.text.substring(start, Math.min(to, start + 12)).indexOf(']');
          start += close + 1;
        }
      } else if (c == '\\' && span.region(i, to).lookingAt()) {
        spanned = span.group().contains("column") ? Integer.parseInt(span.group(1)) - 1 : 0;
        start = Math.max(span.end(), Cursor.closing(source.text, span.end(), to) + 1);
        i = start - 1;
      } else if (c == '\\' && i + 1 < to) {
        i++;
      }
      if (ends) {
        rows.add(row);
        row = new ArrayList<>();
      }
    }
    rows.removeIf(
        cells ->
            cells.size() == 1
                && PieceScanner.scan(source, cells.get(0).from(), cells.get(0).to()).isEmpty());
    return rows;
  }

  /** Reads the table that starts at a row, if one does, and says how many rows it has. */
  private int plain(int first) {
    String head = source.row(first);
    boolean header = HEADER.matcher(head).matches();
    char separator;
    if (head.contains("=") || head.isBlank() || head.strip().matches("[-+].*")) {
      return 0;
    } else if ((head.strip().matches("\\|.*\\|.*\\|") && !head.contains("\\left"))
        || (header && head.contains("|"))) {
      separator = '|';
    } else if (head.strip().contains("\t")
        && !head.matches(".*(&|\\\\\\\\|\\\\label|\t *+[-+(]).*")) {
      separator = '\t';
    } else if (header) {
      separator = head.contains(";") ? ';' : head.contains(",") ? ',' : ' ';
    } else if (first + 1 < source.rowCount()
        && PAIR.matcher(head).matches()
        && PAIR.matcher(source.row(first + 1)).matches()) {
      separator = ' ';
    } else {
      return 0;
    }
    List<List<Cell>> rows = new ArrayList<>();
    int row = separator == ' ' && header ? first + 1 : first;
    for (; row < source.rowCount(); row++) {
      String text = source.row(row);
      if (separator == '|' && text.contains("-") && text.matches("[-|: ]+")) {
        continue;
      }
      List<Cell> cells = separator == ' ' ? spaced(row) : cells(row, separator);
      if (cells.size() < 2
          || (separator != '|'
              && source.text.substring(cells.get(0).from(), cells.get(0).to()).contains("="))) {
        break;
      }
      rows.add(cells);
    }
    if (rows.isEmpty()) {
      return 0;
    }
    if (separator == ' ' && header) {
      source.mistakes.attempt(() -> ValueTable.requireOneValueColumn(source, first));
    }
    tables.add(rows);
    return row - first;
  }

  private List<Cell> cells(int row, char separator) {
    List<Cell> cells = new ArrayList<>();
    String text = source.row(row);
    int offset = source.start(row);
    int start = separator == '|' && text.strip().startsWith("|") ? text.indexOf('|') + 1 : 0;
    int end =
        separator == '|' && text.strip().endsWith("|") ? text.lastIndexOf('|') : text.length();
    boolean quoted = false;
    for (int i = start; i <= end; i++) {
      if (i == end || (text.charAt(i) == separator && !quoted)) {
        int quotes =
            i - start > 1 && text.charAt(start) == '"' && text.charAt(i - 1) == '"' ? 1 : 0;
        cells.add(new Cell(offset + start + quotes, offset + i - quotes));
        start = i + 1;
      } else if (text.charAt(i) == '"' && (quoted || i == start || text.charAt(i - 1) == '"')) {
        quoted = !quoted;
      }
    }
    return cells;
  }

  private List<Cell> spaced(int row) {
    Matcher found = SPACED.matcher(source.row(row));
    if (!found.matches()) {
      return List.of();
    }
    List<Cell> cells = new ArrayList<>();
    for (int i = 1; i <= 3; i++) {
      cells.add(new Cell(source.start(row) + found.start(i), source.start(row) + found.end(i)));
    }
    if (NUMBERED.matcher(found.group(2)).find()
        && found.group(3).matches("(19|20)?\\d\\d?(?![.\\d]).*")) {
      source.mistakes.add(
          source.error(
              cells.get(2).from(),
              cells.get(2).to(),
              "This number could be the value, or part of the description. Write the row as `name = value`."));
    }
    return cells;
  }
}
