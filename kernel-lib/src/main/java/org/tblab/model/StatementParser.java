package org.tblab.model;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tblab.expr.ConditionParser;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Parser;
import org.tblab.expr.Parser.Place;
import org.tblab.expr.Token;
import org.tblab.model.Intervention.Timing;
import org.tblab.model.strata.StrataParser;
import org.tblab.support.Internal;
import org.tblab.support.Names;
import org.tblab.support.Spelling;

/** The grammar of one statement. */
@Internal
public final class StatementParser {
  private static final List<String> KEYWORDS =
      List.of("model", "time", "compartment", "parameter", "let", "infected", "at", "when");
  private static final Set<String> AFTER_TIME = Set.of("set", "move");
  private static final Set<String> AFTER_AMOUNT =
      Set.of("from", "to", "over", "for", "every", "until", "once", "initially", "and");
  private static final String FLOW = "S -> R : rate";
  private static final String EQUATION = "dS/dt = Lambda - mu*S";
  private static final String SET = "at 10 set rho = 0.3";
  private static final String MOVE = "at 15 move 0.2*S from S to R";

  private static final int LONGEST_LEFT_SIDE = 30;

  private final Parser in;

  private StatementParser(List<Token> tokens) {
    in = new Parser(tokens);
  }

  /** The words that start a statement, for an editor. */
  public static List<String> firstWords() {
    return Stream.concat(KEYWORDS.stream(), Stream.of("strata", "ages")).toList();
  }

  /** The words that stand within a statement, for an editor. */
  public static List<String> innerWords() {
    return Stream.of(Set.of("as", "and", "or", "not", "shares"), AFTER_TIME, AFTER_AMOUNT)
        .flatMap(Set::stream)
        .sorted()
        .toList();
  }

  static Statement parse(List<Token> tokens) {
    requireFirstOrder(tokens);
    StatementParser parser = new StatementParser(tokens);
    Statement statement = parser.statement();
    parser.in.finish();
    return statement;
  }

  /** Names the kinds of equation that are not supported, by the left side. */
  private static void requireFirstOrder(List<Token> tokens) {
    Token first = tokens.get(0);
    if (KEYWORDS.stream().anyMatch(first::isWord)
        || tokens.stream().anyMatch(StatementParser::isArrow)) {
      return;
    }
    String left =
        tokens.stream()
            .takeWhile(token -> !token.is("="))
            .limit(LONGEST_LEFT_SIDE)
            .map(Token::text)
            .collect(Collectors.joining(" "));
    if (left.matches("\\S+ ' '.*|[dD] \\^ [2-9] .*")) {
      throw first.error(
          "Higher derivatives are not supported. Give the first derivative a compartment and an equation of its own.");
    }
    if (left.matches("(.* )?(\\S*D(_\\S*)?|dt?) (\\(.*\\) )?\\^ .*|\\S*D[ᵅᵃᵝᵠ].*")) {
      throw first.error(
          "Fractional derivatives are not supported. An ordinary derivative in its place gives another model, which is the same only at order 1.");
    }
    if (left.matches("\\S+ \\( [tnk] \\+ .*")) {
      throw first.error(
          "Difference equations are not supported. Time is continuous, and an equation gives a rate of change.");
    }
  }

  /** Whether these tokens cannot be the rest of an expression. */
  static boolean startsStatement(List<Token> tokens) {
    return (tokens.size() > 1 && startsWithKeyword(tokens))
        || tokens.stream().anyMatch(token -> token.is("=") || isArrow(token));
  }

  /** {@code when} and {@code strata} may be names that end a rate, as in {@code when as cases}. */
  private static boolean startsWithKeyword(List<Token> tokens) {
    Token first = tokens.get(0);
    Token second = tokens.get(1);
    if (first.isWord("when") || first.isWord("strata")) {
      return second.kind() != Token.Kind.SIGN
          && (innerWords().stream().noneMatch(second::isWord)
              || tokens.stream().anyMatch(ConditionParser::compares));
    }
    return startsSplit(first, second)
        || (KEYWORDS.stream().anyMatch(first::isWord) && second.kind() != Token.Kind.SIGN);
  }

  private static boolean startsSplit(Token first, Token second) {
    return (first.isWord("strata") && second.kind() == Token.Kind.NAME)
        || (first.isWord("ages") && second.kind() == Token.Kind.NUMBER);
  }

  private static boolean isArrow(Token token) {
    return token.is("->") || token.is("=>");
  }

  private Statement statement() {
    Token first = in.peek(0);
    if (isArrow(first) || isArrow(in.peek(1))) {
      return flow();
    }
    if (in.peek(1).is("'")) {
      Token name = in.expectName("S' = Lambda - mu*S");
      in.next();
      return equation(name);
    }
    for (Kind kind : List.of(Kind.COMPARTMENT, Kind.PARAMETER, Kind.LET)) {
      if (in.accept(kind.word())) {
        return declaration(kind);
      }
    }
    if (startsSplit(first, in.peek(1))) {
      return StrataParser.split(in);
    }
    if (in.accept("infected")) {
      return infected();
    }
    if (in.accept("at")) {
      return intervention();
    }
    if ((first.isWord("when") || first.isWord("once")) && !in.peek(1).is("=")) {
      return trigger();
    }
    if (first.kind() == Token.Kind.NAME && first.text().startsWith("d")) {
      boolean spaced = first.text().equals("d") && in.peek(1).kind() == Token.Kind.NAME;
      int after = spaced ? 2 : 1;
      if (in.peek(after).is("/") || (in.peek(after).is("(") && in.peek(after + 3).is("/"))) {
        return leibniz(spaced);
      }
    }
    String problem = notAStatement(first);
    while (in.peek(0).kind() != Token.Kind.END && !in.peek(0).is("=")) {
      in.refuseComparison();
      in.next();
    }
    throw first.error(problem);
  }

  private String notAStatement(Token first) {
    String name = first.text();

    if (first.kind() == Token.Kind.NAME && in.peek(1).is("(") && in.peek(2).text().equals("0")) {
      return "Give an initial value as `compartment " + name + " = …`.";
    }
    if (first.kind() == Token.Kind.NAME && in.peek(1).is("=")) {
      return "Say what `%s` is: `parameter %<s = …`, `compartment %<s = …`, `let %<s = …`, or the equation `%<s' = …`."
          .formatted(name);
    }
    return Spelling.closest(name, KEYWORDS)
        .filter(keyword -> !keyword.equals(name) && in.peek(1).kind() != Token.Kind.SIGN)
        .map(keyword -> "`" + name + "` is not a keyword; did you mean `" + keyword + "`?")
        .orElse(
            "A line starts with one of %s, or is a flow (`%s`), an equation (`%s`) or a comment (`# …`)."
                .formatted(Spelling.list(KEYWORDS), FLOW, EQUATION));
  }

  private Statement declaration(Kind kind) {
    Token name = in.expectName(kind.word() + " name = value");
    in.skipOfTime();
    in.expect("=", kind.word() + " " + name.text() + " = value");
    if (!Names.index(name.text()).isEmpty()) {
      return StrataParser.values(in, kind, name);
    }
    if (kind != Kind.LET && in.accept("?")) {
      return Statement.Declaration.withoutValue(kind, name);
    }
    return new Statement.Declaration(kind, name, in.expression(kind.place(), Set.of()));
  }

  private Statement flow() {
    Token from = isArrow(in.peek(0)) ? null : in.expectName(FLOW);
    boolean infection = in.next().is("=>");
    Token to = in.peek(0).kind() == Token.Kind.NAME ? in.next() : null;
    in.expect(":", FLOW);
    ParsedExpr rate = in.expression(Place.VALUE, Set.of("as"));
    Token name = in.accept("as") ? in.expectName(FLOW + " as name") : null;
    return new Statement.Arrow(from, to, infection, rate, name);
  }

  private Statement leibniz(boolean spaced) {
    Token d = in.next();
    Token name =
        spaced
            ? in.next()
            : new Token(
                d.kind(), d.text().substring(1), d.line(), d.lineNumber(), d.start() + 1, d.end());
    in.skipOfTime();
    in.expect("/", EQUATION);
    in.expect(in.accept("d") ? "t" : "dt", EQUATION);
    return equation(name);
  }

  private Statement equation(Token name) {
    in.skipOfTime();
    in.expect("=", EQUATION);
    return new Statement.Equation(name, in.expression(Place.VALUE, Set.of()));
  }

  private Statement infected() {
    List<Token> names = new ArrayList<>();
    do {
      names.add(in.expectName("infected E, I"));
      in.accept(",");
    } while (in.peek(0).kind() == Token.Kind.NAME);
    return new Statement.Infected(names);
  }

  private Statement intervention() {
    boolean labelled = in.peek(0).text().matches("(?i)t|time|day|week|month|year");
    if (labelled && (in.peek(1).is("=") || in.peek(1).kind() == Token.Kind.NUMBER)) {
      throw in.peek(0).error("Give the time alone, in the model's own unit: `" + SET + "`.");
    }
    ParsedExpr time = in.expression(Place.TIME, AFTER_TIME);
    in.refuseComparison();
    return change(time, in.accept("set"));
  }

  private Statement trigger() {
    boolean once = in.next().isWord("once");
    ParsedExpr condition = in.condition(Set.of("set", "move", "once", "then"));
    once |= in.accept("once");
    in.accept("then");
    if (!in.peek(0).isWord("set") && !in.peek(0).isWord("move")) {
      throw in.peek(0)
          .error(
              "Say what happens: `when I > 500 set beta = 0.1`, or `when I > 500 move 0.2*S from S to R`.");
    }
    List<Statement.At> changes =
        new ArrayList<>(List.of(change(Statement.When.NO_TIME, in.accept("set"))));
    while ((in.peek(0).is(",") || in.peek(0).isWord("and"))
        && in.peek(1).kind() == Token.Kind.NAME) {
      in.next();
      changes.add(change(Statement.When.NO_TIME, in.peek(1).is("=") || in.accept("set")));
    }
    once |= in.accept("once");
    boolean initially = in.accept("initially");
    return new Statement.When(condition, changes, once || in.accept("once"), initially);
  }

  private Statement.At change(ParsedExpr time, boolean set) {
    if (set) {
      Token name = in.expectName(SET);
      in.expect("=", SET);
      return new Statement.At(
          time, false, in.expression(Place.VALUE, AFTER_AMOUNT), null, name, timings());
    }
    if (!in.accept("move")) {
      throw in.peek(0).error("Say what happens: `" + SET + "`, or `" + MOVE + "`.");
    }
    ParsedExpr amount = in.expression(Place.PEOPLE, AFTER_AMOUNT);
    Token from = in.accept("from") ? in.expectName(MOVE) : null;
    Token to = in.accept("to") ? in.expectName(MOVE) : null;
    return new Statement.At(time, true, amount, from, to, timings());
  }

  private Map<Timing, ParsedExpr> timings() {
    Map<Timing, ParsedExpr> timings = new EnumMap<>(Timing.class);
    while (true) {
      Token word = in.peek(0);
      Timing timing =
          Stream.of(Timing.values()).filter(t -> word.isWord(t.keyword())).findAny().orElse(null);
      if (timing == null) {
        return timings;
      }
      in.next();
      if (timings.put(timing, in.expression(Place.TIME, AFTER_AMOUNT)) != null) {
        throw word.error("`" + word.text() + "` is given twice. Remove one.");
      }
    }
  }
}
