package org.tblab.model;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Parser;
import org.tblab.expr.Token;
import org.tblab.model.Intervention.Timing;
import org.tblab.support.Spelling;

/** The grammar of one statement. */
final class StatementParser {
  private static final List<String> KEYWORDS =
      List.of("model", "time", "compartment", "parameter", "let", "infected", "at");
  private static final Set<String> AFTER_TIME = Set.of("set", "move");
  private static final Set<String> AFTER_AMOUNT =
      Set.of("from", "to", "over", "for", "every", "until");
  private static final String FLOW = "S -> R : rate";
  private static final String EQUATION = "dS/dt = Lambda - mu*S";
  private static final String SET = "at 10 set rho = 0.3";
  private static final String MOVE = "at 15 move 0.2*S from S to R";

  private final Parser in;

  private StatementParser(List<Token> tokens) {
    in = new Parser(tokens);
  }

  static Statement parse(List<Token> tokens) {
    StatementParser parser = new StatementParser(tokens);
    Statement statement = parser.statement();
    parser.in.finish();
    return statement;
  }

  /** Whether these tokens cannot be the rest of an expression. */
  static boolean startsStatement(List<Token> tokens) {
    boolean keyword =
        KEYWORDS.stream().anyMatch(tokens.get(0)::isWord)
            && tokens.size() > 1
            && tokens.get(1).kind() != Token.Kind.SIGN;
    return keyword || tokens.stream().anyMatch(token -> token.is("=") || isArrow(token));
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
    if (in.accept("infected")) {
      return infected();
    }
    if (in.accept("at")) {
      return intervention();
    }
    if (first.kind() == Token.Kind.NAME && first.text().startsWith("d")) {
      boolean spaced = first.text().equals("d") && in.peek(1).kind() == Token.Kind.NAME;
      int after = spaced ? 2 : 1;
      if (in.peek(after).is("/") || (in.peek(after).is("(") && in.peek(after + 3).is("/"))) {
        return leibniz(spaced);
      }
    }
    throw first.error(notAStatement(first));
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
    return new Statement.Declaration(kind, name, in.expression(Set.of()));
  }

  private Statement flow() {
    Token from = isArrow(in.peek(0)) ? null : in.expectName(FLOW);
    boolean infection = in.next().is("=>");
    Token to = in.peek(0).kind() == Token.Kind.NAME ? in.next() : null;
    in.expect(":", FLOW);
    ParsedExpr rate = in.expression(Set.of("as"));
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
    return new Statement.Equation(name, in.expression(Set.of()));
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
    ParsedExpr time = in.expression(AFTER_TIME);
    if (in.accept("set")) {
      Token name = in.expectName(SET);
      in.expect("=", SET);
      return new Statement.At(time, false, in.expression(AFTER_AMOUNT), null, name, timings());
    }
    if (!in.accept("move")) {
      throw in.peek(0).error("Say what happens: `" + SET + "`, or `" + MOVE + "`.");
    }
    ParsedExpr amount = in.expression(AFTER_AMOUNT);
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
      if (timings.put(timing, in.expression(AFTER_AMOUNT)) != null) {
        throw word.error("`" + word.text() + "` is given twice. Remove one.");
      }
    }
  }
}
