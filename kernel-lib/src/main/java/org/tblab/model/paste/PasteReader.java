package org.tblab.model.paste;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Token;
import org.tblab.model.Kind;
import org.tblab.model.Statement;
import org.tblab.model.Statement.Declaration;
import org.tblab.model.Statement.Line;
import org.tblab.model.StatementReader;
import org.tblab.model.paste.LeftSide.Style;
import org.tblab.model.paste.Piece.Category;
import org.tblab.model.paste.TableFinder.Cell;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;

/** Translates pasted text to ordinary statements, or reports all its mistakes at once. */
@Internal
public final class PasteReader {
  /** The statements, and remarks on how the text was read. */
  public record Result(List<Line> lines, List<String> remarks) {}

  /** A declaration with its equals sign, a flow or strata: text that has one is read strictly. */
  private static final Pattern STRICT =
      Pattern.compile(
          ("(?im)^[\\h\\p{Cf}]*+(?:(?:compartment|parameter)[\\h\\p{Cf}]++[^\\s=＝$\\\\:\\[]++@[\\h\\p{Cf}]*+(?:\\( *t *\\) *)?[=＝]"
                  + "|(?-i:compartment) \\S++\\h*+$|(?-i:let) \\S+?\\["
                  + "|[\\p{L}\\p{N}_]*+@\\h*+(?:[-−–=]{1,2}>|[→⟶⇒⟹])\\h*+[\\p{L}\\p{N}_]*+@\\h*+:)")
              .replace("@", "(?:\\h*+\\[[^\\]\n]{0,200}+\\])?"));

  /** More notices of one kind of loss would not be read. */
  private static final int MOST_DOUBTS = 10;

  private final Source source;
  private final Vocabulary vocabulary;
  private final Units units = new Units();
  private final TypedLines typed;
  private final Set<String> known = new HashSet<>();
  private final Map<String, Line> equations = new LinkedHashMap<>();
  private final Map<String, Line> declarations = new LinkedHashMap<>();

  private PasteReader(String text, Map<String, Kind> names) {
    source = new Source(text);
    vocabulary = new Vocabulary(source);
    typed = new TypedLines(source);
    names.forEach(
        (name, kind) -> {
          String key = vocabulary.define(name);
          known.add(key);
          if (kind == Kind.COMPARTMENT) {
            vocabulary.compartments.add(key);
          }
        });
  }

  /** Whether the text is for this reader, and not for the strict one. */
  public static boolean takes(String text) {
    return !text.isBlank() && !STRICT.matcher(text).find();
  }

  /**
   * The same for text that is added to a model. Plain text is for this reader only if the model was
   * pasted or lacks values, and the text does not start as ordinary statements do.
   */
  public static boolean takesMore(String text, boolean modelIsOpen) {
    String bare = text.replaceAll("#.*", "");
    List<String> rows = bare.lines().filter(row -> !row.isBlank()).toList();
    boolean ordinary =
        rows.stream()
            .allMatch(
                row ->
                    row.matches(
                        "(?i)\\s*(let|at|when|once|strata|ages|infected|time|model|origin) .*|[^=\\t|]*[-+*/][^=\\t|]*"));
    boolean labels = rows.stream().allMatch(row -> row.matches("(?i)\\s*(time|model) .*"));
    return takes(text)
        && !labels
        && (Source.LATEX.matcher(bare).find() || (modelIsOpen && !ordinary));
  }

  /**
   * Reads the text.
   *
   * @param names those of the model that it is added to, if any
   */
  public static Result read(String text, Map<String, Kind> names) {
    return new PasteReader(text, names).read();
  }

  private Result read() {
    List<Clause> found = tables();
    ClauseFinder finder = new ClauseFinder(source, units);
    found.addAll(finder.clauses);
    found.sort(Comparator.comparingInt(Clause::from));
    List<Clause> clauses = withPrimesSettled(found);
    learnNames(clauses);
    finder.unread.forEach(new Prose(source, vocabulary)::check);
    FormulaParser parser = new FormulaParser(source, vocabulary);
    clauses.forEach(clause -> source.mistakes.attempt(() -> add(clause, parser)));
    source.mistakes.attempt(() -> settlePi(parser));
    parser.doubtSuperscripts();
    List<Line> statements = new ArrayList<>();
    typed.statements.forEach(
        (row, text) ->
            source.mistakes.attempt(
                () -> statements.addAll(StatementReader.row(text, row + 1, vocabulary::respell))));
    source.mistakes.throwIfAny();
    if (vocabulary.compartments.isEmpty()) {
      throw new IllegalArgumentException(
          "The model has no compartments. Give each an equation, such as `dS/dt = -beta*S*I`, or declare it with its initial value: `compartment S = 990`.");
    }
    for (Line line : statements) {
      if (line.statement() instanceof Statement.Label label && label.keyword().isWord("time")) {
        units.add("t", label.value());
      }
    }
    units.noticeIfMixed();
    source.doubts.stream().limit(MOST_DOUBTS).forEach(Feedback::notice);
    return new Result(lines(statements), List.copyOf(source.remarks));
  }

  private List<Clause> tables() {
    List<Cell> extents = new ArrayList<>();
    List<List<List<Cell>>> tables = TableFinder.find(source, extents);
    StringBuilder outside = new StringBuilder(source.text);
    extents.forEach(
        extent ->
            outside.replace(extent.from(), extent.to(), " ".repeat(extent.to() - extent.from())));
    Set<String> words =
        Pattern.compile("\\p{L}{3,}+")
            .matcher(outside)
            .results()
            .map(MatchResult::group)
            .collect(Collectors.toCollection(HashSet::new));
    words.removeIf(Prose::isLinking);
    words.addAll(known);
    List<Clause> clauses = new ArrayList<>();
    tables.forEach(
        rows ->
            source.mistakes.attempt(() -> ValueTable.read(source, units, words, rows, clauses)));
    extents.forEach(extent -> source.blank(extent.from(), extent.to()));
    return clauses;
  }

  /** β' is a name if a formula uses it and it is given as one; S' is a derivative otherwise. */
  private List<Clause> withPrimesSettled(List<Clause> clauses) {
    boolean otherStyle =
        !known.isEmpty() || clauses.stream().anyMatch(clause -> clause.left().isDerivative());
    Set<String> primed = new HashSet<>();
    for (Clause clause : clauses) {
      String letter = "";
      for (Piece piece : clause.formula()) {
        letter = piece.startsName() ? piece.text() : letter;
        if (piece.isMark("prime")) {
          primed.add(letter);
        }
      }
    }
    List<Clause> settled = new ArrayList<>();
    for (Clause clause : clauses) {
      Piece letter = clause.left().name().get(0);
      boolean used =
          primed.contains(letter.text()) || known.contains(Vocabulary.key(clause.left().name()));
      boolean name =
          used
              ? clause.isNumeric() || letter.isGreek() || (otherStyle && letter.isLowerLatin())
              : otherStyle && clause.isNumeric() && letter.isGreek();
      settled.add(
          clause.left().form() != Style.PRIMED
              ? clause
              : clause.as(name ? Style.VALUE : Style.DERIVATIVE));
    }
    return settled;
  }

  private void learnNames(List<Clause> clauses) {
    for (Clause clause : clauses) {
      if (clause.left().isDerivative()) {
        vocabulary.define(clause.left().name());
        vocabulary.compartments.add(Vocabulary.key(clause.left().name()));
      }
    }
    vocabulary.varying.addAll(vocabulary.compartments);
    for (Clause clause : clauses) {
      String key = Vocabulary.key(clause.left().name());
      if (!(key.equals(Expr.TIME) && clause.formula().isEmpty())) {
        vocabulary.define(clause.left().name());
      }
      if (clause.left().form() == Style.FUNCTION && !clause.formula().isEmpty()) {
        vocabulary.functions.putIfAbsent(key, clause);
      } else if (!clause.isNumeric()) {
        vocabulary.varying.add(key);
      }
    }
    List<Piece> rates =
        clauses.stream()
            .filter(c -> c.left().isDerivative())
            .flatMap(c -> c.formula().stream())
            .toList();
    vocabulary.typed =
        rates.stream().anyMatch(p -> p.is("*") && source.original(p.from(), p.to()).equals("*"));
    vocabulary.barsLost = clauses.stream().anyMatch(c -> c.left().form() == Style.BARLESS);
    vocabulary.flattened =
        !rates.isEmpty()
            && !vocabulary.typed
            && rates.stream().noneMatch(p -> p.latex() || p.isSubscript());
  }

  private void add(Clause clause, FormulaParser parser) {
    List<Piece> written = clause.left().name();
    String key = Vocabulary.key(written);
    Token name = source.token(written, vocabulary.name(key));
    boolean compartment = vocabulary.compartments.contains(key);
    String comment = typed.comments.getOrDefault(source.rowOf(clause.from()), clause.comment());
    Style form = clause.left().form();
    if (clause.formula().isEmpty()) {
      vocabulary.descriptions.put(key, comment);
      if (!compartment && form != Style.INITIAL && !key.equals(Expr.TIME)) {
        declarations.putIfAbsent(
            key, new Line(Declaration.withoutValue(Kind.PARAMETER, name), comment));
      }
    } else if (form == Style.FUNCTION) {
      if (compartment || !clause.equals(vocabulary.functions.get(key))) {
        throw name.error("`" + name.text() + "` is defined twice. Remove one.");
      }
      source.requireReadable(clause.formula());
      source.remark(
          clause.from(), "The function `" + name.text() + "` was written out wherever it is used.");
    } else if (clause.left().isDerivative()) {
      if (equations.put(key, new Line(new Statement.Equation(name, parser.parse(clause)), comment))
          != null) {
        throw name.error(
            "`" + name.text() + "` has an equation already. Remove one, or join the two.");
      }
    } else {
      if (form == Style.INITIAL && !compartment) {
        if (!source.mistakes.isEmpty()) {
          return; // Its equation may be among the mistakes.
        }
        throw name.error(
            "`"
                + name.text()
                + "` has an initial value, but no equation. Add one, or remove this.");
      }
      if (compartment && form != Style.INITIAL && (form != Style.VALUE || !clause.isNumeric())) {
        throw name.error(
            "`%s` has both an equation and a formula. Remove one, or write `%<s(0)` for its initial value."
                .formatted(name.text()));
      }
      requireOneValue(clause);
      ParsedExpr value = parser.parse(clause);
      Kind kind =
          compartment ? Kind.COMPARTMENT : value.names().isEmpty() ? Kind.PARAMETER : Kind.LET;
      declare(key, new Declaration(kind, name, value), comment);
    }
  }

  /** Refuses what is arithmetic only by accident: 0.2–0.5, 50k, or 0.1 d⁻¹ for "per day". */
  private void requireOneValue(Clause clause) {
    List<Piece> formula = clause.formula();
    String shape = Piece.shape(formula.subList(0, Math.min(formula.size(), 12)));
    if (shape.matches("[N0](/N)?-N(/N)?")) {
      int minus = shape.indexOf('-');
      if (quotient(formula.subList(0, minus))
          < quotient(formula.subList(minus + 1, formula.size()))) {
        throw source.error(
            formula,
            "`"
                + source.quote(formula)
                + "` looks like a range. Give one value, and try others with `vary` or `uncertainty`.");
      }
    }
    String text = Piece.plain(formula.subList(0, Math.min(formula.size(), 12)));
    if (text.matches("[\\d.e/-]+ ?(/ ?[dy]|[dyh](\\^\\{?| ?)-1\\}?)")
        || (!formula.get(0).latex() && text.matches("[\\d.]+( ?[kKM]| [dyh])"))) {
      throw source.error(
          formula,
          "The letter in `"
              + source.quote(formula)
              + "` could be a unit or a name. Write the number in full, a unit as `per day`, and a name in brackets.");
    }
  }

  private static double quotient(List<Piece> pieces) {
    return pieces.stream()
        .filter(p -> p.category() == Category.NUMBER)
        .map(p -> Double.valueOf(p.text()))
        .reduce((a, b) -> a / b)
        .orElseThrow();
  }

  private void declare(String key, Declaration declaration, String comment) {
    Line earlier = declarations.get(key);
    if (vocabulary.functions.containsKey(key)) {
      throw declaration
          .name()
          .error("`" + declaration.name().text() + "` is a function too. Remove one.");
    }
    if (earlier != null
        && earlier.statement() instanceof Declaration first
        && first.hasValue()
        && !first.value().expr().equals(declaration.value().expr())) {
      if (isRounding(first, declaration)) {
        source.remarks.add(
            "`%s` is %s, and %s was taken as that number rounded."
                .formatted(
                    first.name().text(),
                    first.value().expr().text(),
                    declaration.value().expr().text()));
        return;
      }
      throw declaration
          .name()
          .error(
              "`%s` is given twice, here and on line %d. Remove one."
                  .formatted(first.name().text(), first.name().lineNumber()));
    }
    declarations.put(
        key,
        new Line(declaration, comment.isEmpty() && earlier != null ? earlier.comment() : comment));
  }

  /** Whether the second is the first to as many digits as it has, as in μ = 1/70 = 0.014. */
  private static boolean isRounding(Declaration exact, Declaration rounded) {
    if (!exact.name().equals(rounded.name())
        || !exact.value().names().isEmpty()
        || !(rounded.value().expr() instanceof Expr.Num number)) {
      return false;
    }
    double lastDigit = BigDecimal.valueOf(number.value()).ulp().doubleValue();
    return Math.abs(exact.value().expr().evaluate(name -> 0) - number.value()) < lastDigit;
  }

  /** π is 3.14… in an angle, and elsewhere often a rate of recruitment. */
  private void settlePi(FormulaParser parser) {
    Token pi = parser.piInAngle;
    if (pi == null || known.contains("pi")) {
      return;
    }
    Line given = declarations.get("pi");
    if (given == null && parser.piElsewhere == null) {
      vocabulary.undefined.remove("pi");
      declarations.put(
          "pi",
          new Line(
              new Declaration(Kind.PARAMETER, pi, ParsedExpr.of(Algebra.number(Math.PI))), ""));
    } else if (given == null || !given.statement().text().contains("= 3.14")) {
      throw pi.error(
          "π has two readings here: the number, or the model's own `pi`. Write `3.14159265` for the number.");
    }
  }

  /**
   * S_0 is the initial value of S, unless a formula uses it. R_0 may be the reproduction number.
   */
  private void adoptInitialValue(String key, Token name) {
    Line zero = declarations.get(key + "0");
    if (zero == null
        || declarations.containsKey(key)
        || vocabulary.used.contains(key + "0")
        || !(zero.statement() instanceof Declaration given)
        || !given.hasValue()) {
      return;
    }
    boolean adopted = !key.equals("R") || given.value().expr().equals(Algebra.ZERO);
    if (adopted) {
      declarations.remove(key + "0");
      declarations.put(
          key, new Line(new Declaration(Kind.COMPARTMENT, name, given.value()), zero.comment()));
    }
    source.remarks.add(
        adopted
            ? "`%s` was read as the initial value of `%s`."
                .formatted(given.name().text(), name.text())
            : "`%s` may be the reproduction number, so it is not the initial value of `R`. For that, write `R(0)`."
                .formatted(given.name().text()));
  }

  private List<Line> lines(List<Line> statements) {
    Map<String, Line> ordered = new LinkedHashMap<>();
    equations.forEach(
        (key, line) -> {
          Token name = ((Statement.Equation) line.statement()).compartment();
          if (!known.contains(key)) {
            adoptInitialValue(key, name);
            ordered.put(key, new Line(Declaration.withoutValue(Kind.COMPARTMENT, name), ""));
          }
        });
    ordered.putAll(declarations);
    vocabulary.undefined.forEach(
        (key, name) ->
            ordered.put(key, new Line(Declaration.withoutValue(Kind.PARAMETER, name), "")));
    Map<Kind, List<Line>> byKind = new HashMap<>();
    ordered.forEach(
        (key, line) -> {
          Declaration declaration = (Declaration) line.statement();
          boolean idle =
              known.contains(key)
                  || (declaration.kind() == Kind.PARAMETER
                      && (!vocabulary.used.contains(key) || vocabulary.functions.containsKey(key)));
          if (declaration.hasValue() || !idle) {
            String comment =
                line.comment().isEmpty()
                    ? vocabulary.descriptions.getOrDefault(key, "")
                    : line.comment();
            byKind
                .computeIfAbsent(declaration.kind(), kind -> new ArrayList<>())
                .add(new Line(declaration, StatementReader.oneLine(comment)));
          }
        });
    List<Line> lines = new ArrayList<>();
    statements.stream()
        .filter(line -> line.statement() instanceof Statement.Label)
        .forEach(lines::add);
    typed.notes.forEach(
        note -> lines.add(new Line(new Statement.Blank(), StatementReader.oneLine(note))));
    Stream.of(Kind.values()).forEach(kind -> lines.addAll(byKind.getOrDefault(kind, List.of())));
    equations
        .values()
        .forEach(
            line -> lines.add(new Line(line.statement(), StatementReader.oneLine(line.comment()))));
    statements.stream()
        .filter(line -> !(line.statement() instanceof Statement.Label))
        .forEach(lines::add);
    return lines;
  }
}
