package org.tblab.model;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tblab.expr.Lexer;
import org.tblab.expr.Mistakes;
import org.tblab.expr.ModelException;
import org.tblab.expr.Token;
import org.tblab.model.Statement.Line;
import org.tblab.support.Internal;

/** Cuts model text into statements: one a line, unless a long expression runs on. */
@Internal
public final class StatementReader {
  public static final int MAX_BYTES = 1 << 20;

  private static final String SPACE = "[\\s\\p{Z}\\p{Cf}]";

  /** Free text follows these keywords, unless the line is about a compartment of that name. */
  private static final Pattern LABEL =
      Pattern.compile(
          "(?is)_*+(model|time)(?:_++|$)(?![-−–—=]+>|[→⟶⇒⟹'′’=])(.*)".replace("_", SPACE));

  /** No expression has a name followed by a number, so {@code origin} stays free as a name. */
  private static final Pattern ORIGIN =
      Pattern.compile("(?is)_*+(origin)_++(\\d.*)".replace("_", SPACE));

  private static final Pattern QUOTED = Pattern.compile("(?s)\"((?:[^\"]++|\"\")*+)\"\\s*(#.*)?");

  private final List<Line> lines = new ArrayList<>();
  private final List<Token> pending = new ArrayList<>();
  private final List<String> comments = new ArrayList<>();

  private final Mistakes mistakes = new Mistakes();
  private final UnaryOperator<String> spelling;

  /** Whether the statement that is pending lost a row to a mistake. */
  private boolean broken;

  private StatementReader(UnaryOperator<String> spelling) {
    this.spelling = spelling;
  }

  static List<Line> read(String text) {
    requireShort(text);
    return new StatementReader(name -> name).rows(Lexer.LINE_BREAK.split(text, -1), 1);
  }

  /** Reads one row of a longer text, with each name spelled as that text has it. */
  public static List<Line> row(String row, int number, UnaryOperator<String> spelling) {
    return new StatementReader(spelling).rows(new String[] {row}, number);
  }

  private List<Line> rows(String[] rows, int first) {
    for (int i = 0; i < rows.length; i++) {
      String row = rows[i];
      int number = first + i;
      mistakes.attempt(() -> add(row, number));
    }
    flush();
    mistakes.throwIfAny();
    return lines;
  }

  static void requireShort(String text) {
    if (text.length() > MAX_BYTES || text.getBytes(StandardCharsets.UTF_8).length > MAX_BYTES) {
      throw tooLong();
    }
  }

  static IllegalArgumentException tooLong() {
    return new IllegalArgumentException(
        "The model text is over the limit of 1 MB. Name repeated parts with `let`.");
  }

  static boolean isLabel(String row) {
    return LABEL.matcher(row).matches() || ORIGIN.matcher(row).matches();
  }

  /** Text from Java, made fit to stand on one line. */
  public static String oneLine(String text) {
    return Lexer.trim(Lexer.LINE_BREAK.matcher(text).replaceAll(" "));
  }

  private void add(String row, int number) {
    Matcher label = LABEL.matcher(row);
    if (label.matches() || label.usePattern(ORIGIN).matches()) {
      flush();
      Token keyword =
          new Token(Token.Kind.NAME, label.group(1), row, number, label.start(1), label.end(1));
      lines.add(label(keyword, Lexer.trim(label.group(2))));
      return;
    }
    List<Token> tokens = new ArrayList<>(tokens(row, number));
    tokens.replaceAll(
        t ->
            t.kind() == Token.Kind.NAME
                ? new Token(t.kind(), spelling.apply(t.text()), row, number, t.start(), t.end())
                : t);
    int last = tokens.size() - 1;
    String comment =
        last >= 0 && tokens.get(last).kind() == Token.Kind.COMMENT
            ? tokens.remove(last).text()
            : "";
    if (!continues(tokens)) {
      flush();
    }
    if (tokens.isEmpty()) {
      lines.add(new Line(new Statement.Blank(), comment));
      return;
    }
    pending.addAll(tokens);
    if (!comment.isEmpty()) {
      comments.add(comment);
    }
  }

  private List<Token> tokens(String row, int number) {
    try {
      return Lexer.tokens(row, number);
    } catch (ModelException stray) {
      if (row.contains("=") || row.contains(":")) {
        flush();
      }
      broken = true;
      throw stray;
    }
  }

  private static Line label(Token keyword, String rest) {
    Matcher quoted = QUOTED.matcher(rest);
    int hash = quoted.matches() ? quoted.start(2) : rest.indexOf('#');
    String value =
        quoted.matches()
            ? quoted.group(1).replace("\"\"", "\"")
            : Lexer.trim(hash < 0 ? rest : rest.substring(0, hash));
    String comment = hash < 0 ? "" : Lexer.trim(rest.substring(hash + 1));
    return new Line(new Statement.Label(keyword, value), comment);
  }

  private boolean continues(List<Token> tokens) {
    if (tokens.isEmpty() || StatementParser.startsStatement(tokens)) {
      return false;
    }
    if (broken || pending.isEmpty()) {
      return broken;
    }
    Token last = pending.get(pending.size() - 1);
    Token first = tokens.get(0);
    boolean matrixRow = last.is(";") && pending.size() > 1 && pending.get(1).text().endsWith("]");
    return matrixRow
        || (last.kind() == Token.Kind.SIGN && !last.is(")") && !last.is(";") && !last.is("?"))
        || (first.kind() == Token.Kind.SIGN && !first.is("("));
  }

  private void flush() {
    if (!pending.isEmpty() && !broken) {
      String comment = String.join(" ", comments);
      mistakes.attempt(
          () -> lines.add(new Line(StatementParser.parse(List.copyOf(pending)), comment)));
    }
    pending.clear();
    comments.clear();
    broken = false;
  }
}
