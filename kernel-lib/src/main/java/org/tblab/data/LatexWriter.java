package org.tblab.data;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.tblab.support.Feedback;
import org.tblab.support.Heap;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.LatexText;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import org.tblab.support.Spelling;
import org.tblab.support.TableView;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Writes a table as LaTeX, with numbers as they are displayed and a model's names as symbols. */
@Internal
public final class LatexWriter {
  /** The article class at 10 pt has 46 lines on a page, each 345 points wide. */
  private static final int LINES_ON_A_PAGE = 44;

  private static final double ARTICLE_WIDTH = 345;

  /** In points: a character at 10 pt, a little over the mean, and the space beside a column. */
  private static final double CHARACTER = 5.2;

  private static final double PADDING = 12;

  /** A column of text wraps if the table is too wide, but keeps this many characters. */
  private static final int NARROWEST = 12;

  private static final Pattern NUMBER = Pattern.compile("(-?[\\d.]+)(?:[eE](-?\\d+))?");
  private static final Pattern NAME = Pattern.compile("\\p{L}[\\p{L}\\p{N}_]*");

  /** A URL or a DOI, in which a_b is no symbol. */
  private static final Pattern LINK = Pattern.compile("://|www\\.|10\\.\\d{4,}/");

  private static final Set<String> COLUMNS_OF_NAMES = Set.of("parameter", "compartment");

  /** A column's heading and cells as LaTeX, and the length of each as it is read. */
  private record TypesetColumn(
      List<String> cells, List<Integer> lengths, boolean numeric, boolean canWrap, int longest) {
    /** In points, if text wraps at this many characters. */
    double width(int limit) {
      return CHARACTER * (canWrap() ? Math.min(longest, limit) : longest);
    }
  }

  private final List<TypesetColumn> columns;
  private final int rows;

  public LatexWriter(Table table) {
    if (table.columnCount() == 0) {
      throw new IllegalArgumentException("The table has no columns, and LaTeX needs one.");
    }
    rows = table.rowCount();
    Heap.require(150.0 * rows * table.columnCount(), "The LaTeX table", "Write fewer rows.");
    columns = table.columns().stream().map(column -> typeset(table, column)).toList();
  }

  /** A {@code tabular} that needs no package, with a notice of whatever may go wrong with it. */
  void write(Writer out) throws IOException {
    int limit = wrapAt(columns, ARTICLE_WIDTH);
    String latex =
        "\\begin{tabular}{%s}\n\\hline\n%s\\hline\n%s\\hline\n\\end{tabular}\n"
            .formatted(
                alignments(columns, limit, ARTICLE_WIDTH),
                rows(columns, limit, 0, 1),
                rows(columns, limit, 1, rows + 1));
    out.write(latex);
    List<String> unsupported = LatexText.unsupported(latex);
    if (!unsupported.isEmpty()) {
      Feedback.notice(
          "pdflatex cannot set %s without a package. Use xelatex or lualatex, with a font that has them."
              .formatted(Spelling.list(unsupported)));
    }
    if (lines(limit) > LINES_ON_A_PAGE) {
      Feedback.notice(
          "A tabular stays on one page, which may not hold %s rows. Write fewer, or change `tabular` to `longtable` and load that package."
              .formatted(rows));
    }
    if (width(columns, limit) > ARTICLE_WIDTH) {
      Feedback.notice(
          "The table is about %s cm wide, and an article's line has 12. Write fewer columns, with `selectColumns`, or widen the page."
              .formatted(Math.round(width(columns, limit) * 2.54 / 72.27)));
    }
  }

  /**
   * The table for a document with {@code booktabs}, {@code float} and {@code longtable}, whose
   * lines are so many points wide. A long one runs over pages, and columns that do not fit follow
   * below, beside the first.
   *
   * @param caption LaTeX, or empty
   */
  public String inDocument(String caption, double line) {
    List<String> parts = new ArrayList<>();
    int lines = 0;
    for (List<TypesetColumn> part : fitting(line)) {
      int limit = wrapAt(part, line);
      lines += lines(limit) + 2;
      parts.add(
          "{%s}\n\\toprule\n%s\\midrule\n%s\\bottomrule\n"
              .formatted(
                  alignments(part, limit, line),
                  rows(part, limit, 0, 1),
                  rows(part, limit, 1, rows + 1)));
    }
    boolean onOnePage = lines <= LINES_ON_A_PAGE;
    String heading = caption.isEmpty() ? "" : "\\caption{" + caption + "}\\smallskip\n";
    String form =
        onOnePage
            ? "\\begin{tabular}%s\\end{tabular}\\par\\medskip\n"
            : "\\begin{longtable}%s\\end{longtable}\\addtocounter{table}{-1}\n";
    String body = parts.stream().map(form::formatted).collect(Collectors.joining());
    String open = "\\begin{table}[H]\n\\centering\n" + heading;
    return onOnePage
        ? open + body + "\\end{table}\n"
        : open + "\\end{table}\\nopagebreak\\vspace{-2em}\n" + body;
  }

  /** Groups of columns that each fit the line, and begin with the first. */
  private List<List<TypesetColumn>> fitting(double line) {
    List<List<TypesetColumn>> parts = new ArrayList<>();
    List<TypesetColumn> part = new ArrayList<>(columns.subList(0, 1));
    for (TypesetColumn column : columns.subList(1, columns.size())) {
      if (part.size() > 1 && width(part, NARROWEST) + width(List.of(column), NARROWEST) > line) {
        parts.add(part);
        part = new ArrayList<>(columns.subList(0, 1));
      }
      part.add(column);
    }
    parts.add(part);
    return parts;
  }

  /** The most characters that text may have on a line, for the columns to fit. */
  private static int wrapAt(List<TypesetColumn> columns, double line) {
    int limit = (int) (line / CHARACTER);
    while (limit > NARROWEST && width(columns, limit) > line) {
      limit--;
    }
    return limit;
  }

  private static double width(List<TypesetColumn> columns, int limit) {
    return columns.stream().mapToDouble(column -> column.width(limit) + PADDING).sum();
  }

  private int lines(int limit) {
    int lines = 0;
    for (int r = 1; r <= rows; r++) {
      int row = r;
      int longest = columns.stream().mapToInt(c -> c.lengths().get(row)).max().orElse(0);
      lines += 1 + Math.max(0, longest - 1) / limit;
    }
    return lines;
  }

  private static boolean wraps(TypesetColumn column, int limit) {
    return column.canWrap() && column.longest() > limit;
  }

  private static String alignments(List<TypesetColumn> columns, int limit, double line) {
    String wrapped = "p{" + Math.floor(100 * CHARACTER * limit / line) / 100 + "\\linewidth}";
    return columns.stream()
        .map(column -> column.numeric() ? "r" : wraps(column, limit) ? wrapped : "l")
        .collect(Collectors.joining());
  }

  /** Row 0 is the heading. */
  private static String rows(List<TypesetColumn> columns, int limit, int from, int to) {
    // \raggedright takes over the \\ of its cell.
    String end = wraps(columns.get(columns.size() - 1), limit) ? " \\tabularnewline\n" : " \\\\\n";
    StringBuilder latex = new StringBuilder();
    for (int r = from; r < to; r++) {
      int row = r;
      latex.append(
          columns.stream()
              .map(c -> (wraps(c, limit) ? "\\raggedright " : "") + c.cells().get(row))
              .collect(Collectors.joining(" & ", "", end)));
    }
    return latex.toString();
  }

  private static TypesetColumn typeset(Table table, Column<?> column) {
    String name = column.name();
    Role role = ResultTable.meaning(table, name).map(ResultTable.Meaning::role).orElse(null);
    boolean numeric = column instanceof NumericColumn;
    UnaryOperator<String> words =
        text ->
            role == Role.RESULT && !LINK.matcher(text).find()
                ? LatexText.prose(text)
                : LatexText.escape(text);
    UnaryOperator<String> symbols =
        text -> NAME.matcher(text).matches() ? LatexText.symbol(text) : words.apply(text);
    boolean ofModel = role != null && !Set.of(Role.RESULT, Role.TIME, Role.SCENARIO).contains(role);
    boolean holdsNames = role == Role.RESULT && COLUMNS_OF_NAMES.contains(name);
    List<String> cells = new ArrayList<>(List.of((ofModel ? symbols : words).apply(name)));
    List<Integer> lengths = new ArrayList<>(List.of(name.length()));
    IntFunction<String> shown = TableView.cells(column);
    for (int row = 0; row < column.size(); row++) {
      Interrupts.check();
      String text = Cells.clean(shown.apply(row));
      String cell = numeric ? number(text) : (holdsNames ? symbols : words).apply(text);
      cells.add(cell);
      lengths.add(text.length() + (cell.contains("\\times 10") ? 3 : 0));
    }
    int longest = lengths.stream().reduce(0, Math::max);
    boolean canWrap = !numeric && !holdsNames && longest > NARROWEST;
    return new TypesetColumn(cells, lengths, numeric, canWrap, longest);
  }

  private static String number(String shown) {
    Matcher parts = NUMBER.matcher(shown);
    if (!parts.matches()) {
      return LatexText.escape(shown.replace("-Infinity", "−∞").replace("Infinity", "∞"));
    }
    String power = parts.group(2) == null ? "" : " \\times 10^{" + parts.group(2) + "}";
    return "$" + parts.group(1) + power + "$";
  }
}
