package org.tblab.model.paste;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tblab.model.paste.LeftSide.Style;
import org.tblab.model.paste.Piece.Category;
import org.tblab.model.paste.TableFinder.Cell;

/** Reads a table's rows as clauses, having found its columns of symbols, values and words. */
final class ValueTable {
  private static final int MOST_COLUMNS = 1000;
  private static final Pattern VALUES =
      Pattern.compile("(?i)\\b(value|baseline|estimate|default|mean|median)s?\\b");
  private static final Pattern SPREADS =
      Pattern.compile(
          "(?i)\\b(range|interval|bound|ci|cri|sd|se|min|max|minimum|maximum|lower|upper|distribution|prior|index|indices|prcc|elasticity)s?\\b");
  private static final Pattern SOURCES =
      Pattern.compile("(?i)\\b(source|ref|reference|citation|note|comment)s?\\b|^(no\\.?|#|s/n)$");
  private static final Pattern UNITS = Pattern.compile("(?i)^\\W*(unit|dimension)s?\\b");
  private static final Pattern WORDS =
      Pattern.compile("(?i)\\b(description|definition|meaning|interpretation)s?\\b");
  private static final Pattern SYMBOLS =
      Pattern.compile("(?i)(parameter|symbol|variable|notation|name)s?");
  private static final Pattern NAMED_SYMBOL =
      Pattern.compile("(.*[a-z]{3}[^(,]*+)(?:\\(([^ ]+)\\)|, ?([^ ]+)) *+");
  private static final String NUMBER = "(?:[N0](?:/N)?|F\\{N\\}\\{N\\})";
  private static final Pattern SEVERAL =
      Pattern.compile(
          "\\(?@(?:(?:--?|[,;P])@){1,20}+\\)?(?![-+*/^(Ldt]).*|[<>]@.*".replace("@", NUMBER));
  private static final Pattern DATE =
      Pattern.compile(
          "(?:\\d\\d?[- ])?(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)(?:-\\d++)?|\\d\\d?/\\d\\d?/(?:19|20)\\d\\d|\\d{4}-\\d\\d-\\d\\d");
  private static final Pattern CITATIONS =
      Pattern.compile("\\([\\d,\\- ]++\\)|\\([^()]*+\\)|\\b(19|20)\\d\\d[a-z]?\\b");

  private final Source source;
  private final Units units;
  private final Set<String> words;
  private final List<Clause> clauses;
  private final Map<Cell, String> texts = new HashMap<>();
  private List<List<Cell>> rows;
  private List<Cell> header = List.of();

  /**
   * @param words those of the text, by which a symbol such as {@code rate} is told from prose
   */
  private ValueTable(
      Source source, Units units, Set<String> words, List<List<Cell>> rows, List<Clause> clauses) {
    this.source = source;
    this.units = units;
    this.words = words;
    this.rows = rows;
    this.clauses = clauses;
  }

  static void read(
      Source source, Units units, Set<String> words, List<List<Cell>> rows, List<Clause> into) {
    new ValueTable(source, units, words, rows, into).read();
  }

  /** For a header whose columns cannot be told apart in the rows below it. */
  static void requireOneValueColumn(Source source, int row) {
    String text = source.row(row);
    Units.requireUnscaled(source, source.start(row), source.end(row), text);
    Matcher spread = SPREADS.matcher(text);
    Matcher value = VALUES.matcher(text);
    if (spread.find() && value.find() && spread.start() < value.start()) {
      throw source.error(
          source.start(row),
          source.end(row),
          "The values cannot be told from the column before them. Put tabs or `|` between the columns.");
    }
  }

  private void read() {
    for (List<Cell> row : rows) {
      if (row.size() > MOST_COLUMNS) {
        throw source.error(
            row.get(0).from(), row.get(0).to(), "A table can have 1,000 columns at most.");
      }
    }
    rows = rows.stream().filter(row -> !isHeading(row)).toList();
    if (rows.isEmpty()) {
      return;
    }
    List<Cell> first = rows.get(0);
    if (runsAcross()) {
      List<List<Cell>> across = rows;
      rows =
          IntStream.range(symbol(first.get(0)) == null ? 1 : 0, first.size())
              .mapToObj(c -> across.stream().map(row -> cell(row, c)).toList())
              .toList();
    } else if (isHeader(first)) {
      header = first;
      rows = rows.subList(1, rows.size());
    }
    int width = header.isEmpty() && !rows.isEmpty() ? rows.get(0).size() : header.size();
    for (List<Cell> row : rows) {
      if (row.stream().skip(width).anyMatch(cell -> !text(cell).isEmpty())) {
        throw source.error(
            row.get(0).from(),
            row.get(row.size() - 1).to(),
            "This row has more cells than the first, so its value cannot be found.");
      }
    }
    // Tables are often set in two halves, side by side.
    int start = 0;
    for (int c = 1; c <= width; c++) {
      if (c == width
          || (!header.isEmpty() && !heading(c).isEmpty() && heading(c).equals(heading(0)))) {
        readColumns(start, c);
        start = c;
      }
    }
  }

  /** Whether the symbols are in the first row, and their values in the second. */
  private boolean runsAcross() {
    return rows.size() > 1
        && rows.get(0).stream().skip(1).allMatch(cell -> symbol(cell) != null)
        && rows.get(1).stream().skip(1).allMatch(this::isNumeric)
        && symbol(rows.get(1).get(0)) == null;
  }

  private boolean isHeader(List<Cell> row) {
    boolean hasSymbol =
        row.stream()
            .anyMatch(
                cell ->
                    !Prose.hasWord(text(cell))
                        && symbol(cell) != null
                        && !SPREADS.matcher(text(cell)).find());
    return !hasSymbol
        && row.stream().noneMatch(this::isNumeric)
        && (symbol(row.get(0)) == null || SYMBOLS.matcher(text(row.get(0))).matches());
  }

  /** A row of words in one cell, which heads a part of the table. */
  private boolean isHeading(List<Cell> row) {
    List<Cell> filled = row.stream().filter(cell -> !text(cell).isEmpty()).limit(2).toList();
    return filled.isEmpty()
        || (filled.size() == 1
            && Prose.hasWord(text(filled.get(0)))
            && !text(filled.get(0)).matches(".*(\\d\\.\\d|=).*|\\d.*"));
  }

  private void readColumns(int from, int to) {
    int symbols = from;
    long most = -1;
    for (int c = from; c < to; c++) {
      int column = c;
      long count = rows.stream().filter(row -> symbol(cell(row, column)) != null).count();
      if (count > most && !heads(UNITS, c) && !heads(VALUES, c)) {
        most = count;
        symbols = c;
      }
    }
    int named = symbols;
    IntPredicate free =
        c ->
            c != named
                && !heads(SPREADS, c)
                && !heads(SOURCES, c)
                && !heads(UNITS, c)
                && !heads(WORDS, c);
    List<Integer> values =
        columns(
            from,
            to,
            free.and(
                c -> heads(VALUES, c) || rows.stream().anyMatch(row -> isNumeric(cell(row, c)))));
    if (values.isEmpty()) {
      values = columns(from, to, c -> c != named && heads(VALUES, c));
    }
    if (values.size() > 1) {
      Cell place = cell(header.isEmpty() ? rows.get(0) : header, values.get(1));
      throw source.error(
          place.from(),
          place.to(),
          "This table has more than one column of values: %s. Keep one, or head the others `Range` or `Source`."
              .formatted(
                  values.stream()
                      .limit(9)
                      .map(c -> heading(c).isEmpty() ? "column " + (c + 1) : "`" + heading(c) + "`")
                      .collect(Collectors.joining(" and "))));
    }
    int value = values.isEmpty() ? -1 : values.get(0);
    if (value >= 0 && !header.isEmpty()) {
      Units.requireUnscaled(
          source, header.get(value).from(), header.get(value).to(), heading(value));
    }
    List<Integer> others = columns(from, to, c -> c != named && c != value);
    rows.forEach(row -> source.mistakes.attempt(() -> readRow(row, named, value, others)));
  }

  private void readRow(List<Cell> row, int symbols, int values, List<Integer> others) {
    Cell symbol = cell(row, symbols);
    Cell value = cell(row, values);
    List<String> description = new ArrayList<>();
    List<String> notes = new ArrayList<>();
    List<String> sources = new ArrayList<>();
    LeftSide left = LeftSide.of(source, pieces(symbol));
    Matcher named = NAMED_SYMBOL.matcher(raw(symbol));
    if ((left == null || left.form() == Style.FUNCTION)
        && raw(symbol).length() < 200
        && named.matches()) {
      int group = named.start(2) >= 0 ? 2 : 3;
      left =
          LeftSide.of(
              source,
              pieces(
                  new Cell(symbol.from() + named.start(group), symbol.from() + named.end(group))));
      description.add(text(new Cell(symbol.from(), symbol.from() + named.end(1))));
    }
    if ((text(symbol).isEmpty() && text(value).isEmpty())
        || (heading(symbols).equals(text(symbol)) && !isNumeric(value))) {
      return;
    }
    if (left == null || left.isDerivative()) {
      throw source.error(
          symbol.from(),
          symbol.to(),
          "This row needs one symbol here, such as `beta_1` or `S(0)`.");
    }
    String name = Vocabulary.spelling(left.name());
    for (int c : others) {
      Cell cell = cell(row, c);
      String text = text(cell);
      boolean unit = heads(UNITS, c) || (heading(c).isEmpty() && isUnit(text));
      if (unit && !text(value).contains("%")) {
        Units.requireUnscaled(source, cell.from(), cell.to(), text);
        units.add(name, text);
      }
      if (!text.matches("[- ]*")) {
        boolean describes =
            description.isEmpty()
                && !unit
                && !heads(SOURCES, c)
                && !heads(SPREADS, c)
                && Prose.hasWord(text);
        (describes ? description : heads(SOURCES, c) ? sources : notes).add(text);
        if (describes && isNumeric(value) && text.matches("(?i).*(\\(.*|,.*|\\bper 1.*)")) {
          Units.requireUnscaled(
              source, cell.from(), cell.to(), text.replaceFirst("(?i)^.*?(?=[(,]|\\bper 1)", ""));
          units.add(name, text.replaceFirst("^[^(,]*", ""));
        }
      }
    }
    units.add(name, heading(values));
    List<Piece> formula = formula(name, value, notes);
    String comment =
        String.join(" ", description)
            + (notes.isEmpty()
                ? ""
                : description.isEmpty()
                    ? String.join("; ", notes)
                    : " (" + String.join("; ", notes) + ")")
            + (sources.isEmpty() ? "" : "; " + String.join("; ", sources));
    clauses.add(
        new Clause(left.form() == Style.PRIMED ? left.as(Style.VALUE) : left, formula, comment));
  }

  /** The value in a cell; none if it gives a range or words. What else it has goes to the notes. */
  private List<Piece> formula(String name, Cell cell, List<String> notes) {
    List<Piece> pieces = pieces(cell);
    String text = text(cell);
    String shape = Piece.shape(pieces.subList(0, Math.min(pieces.size(), 60)));
    if (text.matches("(?i)[-? ]*|n/?a")) {
      return List.of();
    }
    boolean worded =
        text.matches("\\(?\\p{L}\\p{Ll}{2}.*")
            && Prose.hasWord(text.replaceFirst("[^\\p{L}_(].*", ""))
            && pieces.get(0).category() != Category.FUNCTION
            && pieces.get(0).category() != Category.FRACTION
            && !text.matches(".*[*/].*");
    if (!worded) {
      source.requireReadable(pieces);
    }
    if (worded || SEVERAL.matcher(shape).matches()) {
      if (shape.matches("N-N.*")
          && !(Double.parseDouble(pieces.get(0).text())
              < Double.parseDouble(pieces.get(2).text()))) {
        throw source.error(
            pieces, "`" + text + "` could be a range or a difference. Give one number.");
      }
      notes.add(0, text);
      source.remark(
          cell.from(), "`%s` has no value, since the table gives `%s`.".formatted(name, text));
      return List.of();
    }
    if (text.matches("[\\d.]+(\\^\\{?[a-z]\\}?|[a-e])")) {
      throw source.error(
          pieces,
          "This letter could be a footnote or part of the value. Remove it, or write the formula with brackets.");
    }
    if (shape.matches("N\\^(N|\\{N(,N)*\\})") && pieces.get(0).text().contains(".")) {
      throw source.error(
          pieces,
          "This superscript could be a footnote or a power. Remove it, or put the number in brackets.");
    }
    if (DATE.matcher(text).matches()) {
      throw source.error(
          pieces, "`" + text + "` is a date. A spreadsheet may have made it of a fraction.");
    }
    int end = ClauseFinder.formulaLength(pieces);
    for (int i = 1; i < end && shape.matches("[N0].*"); i++) {
      boolean word =
          pieces.get(i).gap() != Piece.Gap.NONE
              && pieces.get(i - 1).category() == Category.NUMBER
              && pieces.get(i).startsName();
      end =
          word
                  && Prose.hasWord(
                      Piece.plain(pieces.subList(i, Math.min(end, i + 12))).replaceFirst(" .*", ""))
              ? i
              : end;
    }
    // In a row from a PDF, the column of ranges follows the value.
    boolean ranged = shape.matches("[N0][N0]-N.*");
    end = ranged ? 1 : end;
    List<Piece> rest = pieces.subList(end, pieces.size());
    if (!rest.isEmpty()) {
      List<Piece> tail = rest.subList(ranged ? 3 : ClauseFinder.spreadLength(rest), rest.size());
      String plain = Piece.plain(tail).replaceAll("\\(95 ?%[^()]*\\)|\\(0\\.95[^()]*\\)", "");
      units.add(name, Prose.tail(source, tail));
      if (CITATIONS.matcher(Units.withoutPowers(plain)).replaceAll("").matches(".*[\\d<>+*^].*")
          || !(Prose.hasWord(plain) || isUnit(plain) || plain.matches("[^\\p{L}]*"))) {
        throw source.error(
            rest,
            "`"
                + source.quote(rest)
                + "` follows the value, and is no unit or source. Keep one value in the cell.");
      }
      notes.add(0, text(new Cell(rest.get(0).from(), cell.to())));
    }
    return pieces.subList(0, end);
  }

  private static boolean isUnit(String text) {
    return (text.matches("(?i)(per |1? ?/|%).*|(thousand|[mb]illion)s?")
            && !text.matches("1? ?/ ?[\\d(].*|.{30,}|(?i)per.capita.*"))
        || Units.isUnit(Units.withoutPowers(text).strip());
  }

  private boolean isNumeric(Cell cell) {
    String text = text(cell);
    return text.matches("-?\\.?\\d.*|frac.*|\\( ?[\\d.]*\\.\\d+ ?[-,].*")
        && !isUnit(text)
        && !text.matches("\\d+(st|nd|rd|th|-[a-z]{3}).*");
  }

  private @Nullable LeftSide symbol(Cell cell) {
    String text = text(cell);
    boolean word = text.matches("\\p{L}+") && Prose.hasWord(text) && !words.contains(text);
    return word ? null : LeftSide.of(source, pieces(cell));
  }

  private List<Integer> columns(int from, int to, IntPredicate test) {
    return IntStream.range(from, to).filter(test).boxed().toList();
  }

  private boolean heads(Pattern kind, int column) {
    return kind.matcher(heading(column)).find();
  }

  private String heading(int column) {
    return column < 0 || column >= header.size() ? "" : text(header.get(column));
  }

  private static Cell cell(List<Cell> row, int column) {
    int end = row.get(row.size() - 1).to();
    return column >= 0 && column < row.size() ? row.get(column) : new Cell(end, end);
  }

  private String raw(Cell cell) {
    return source.text.substring(cell.from(), cell.to());
  }

  private List<Piece> pieces(Cell cell) {
    Matcher emphasis = Pattern.compile(" *+(\\*{1,2})([^*]++)\\1 *+").matcher(raw(cell));
    return emphasis.matches()
        ? PieceScanner.scan(source, cell.from() + emphasis.start(2), cell.from() + emphasis.end(2))
        : PieceScanner.scan(source, cell.from(), cell.to());
  }

  /** A cell as a reader sees it, without LaTeX's or Markdown's markup. */
  private String text(Cell cell) {
    return texts.computeIfAbsent(cell, this::withoutMarkup);
  }

  private String withoutMarkup(Cell cell) {
    return raw(cell)
        .replaceAll(
            "\\\\(?:cite[a-z]*|footnote|label|ref|cline|cmidrule(?:\\([lr]*\\))?|rowcolor)(?:\\[[^\\]]{0,40}\\])?\\{[^{}]{0,400}\\}",
            "")
        .replaceAll(
            "\\\\(?:text[a-z]*|math[a-z]{2}|emph|mbox|num|bf|it|rm|hline|[a-z]+rule|left|right|displaystyle|addlinespace)(?![a-z])|\\\\[()]|\\*\\*|[$`]",
            "")
        .replaceAll("\\\\[dt]?frac\\{([^{}]{0,80})\\}\\{([^{}]{0,80})\\}", "$1/$2")
        .replace("\\times", "×")
        .replaceAll("\\\\[,;! ]|~", " ")
        .replaceAll("\\\\[dt](?=frac)|[\\\\{}]", "")
        .replaceAll("[\\s\\p{Cntrl}]+", " ")
        .strip();
  }
}
