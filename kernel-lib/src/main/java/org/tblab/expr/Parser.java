package org.tblab.expr;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.tblab.expr.Expr.Inv;
import org.tblab.expr.Expr.Neg;
import org.tblab.expr.Expr.Product;
import org.tblab.expr.Expr.Sum;
import org.tblab.expr.Expr.Sym;
import org.tblab.expr.Token.Kind;
import org.tblab.support.Internal;
import org.tblab.support.Spelling;

/** Reads expressions, and the names and signs around them, from tokens. */
@Internal
public final class Parser {
  /** Trees are walked by recursion, so their depth must stay well within a thread's stack. */
  private static final int MAX_DEPTH = 200;

  private static final Map<String, Op> FUNCTIONS = new TreeMap<>(Map.of("ln", Op.LOG));

  static {
    Stream.of(Op.values()).filter(Op::isFunction).forEach(op -> FUNCTIONS.put(op.label(), op));
  }

  private final List<Token> tokens;
  private final Token end;
  private final List<Token> names = new ArrayList<>();
  private Set<String> keywords = Set.of();
  private int at;
  private int brackets;
  private int powers;

  /** Reads tokens, of which there is at least one. */
  public Parser(List<Token> tokens) {
    Token last = tokens.get(tokens.size() - 1);
    this.tokens = tokens;
    this.end = new Token(Kind.END, "", last.line(), last.lineNumber(), last.end(), last.end());
  }

  /** Reads text that is one expression and nothing else. */
  public static ParsedExpr expression(String text) {
    Parser parser = of(text, "An expression");
    ParsedExpr parsed = parser.expression(Set.of());
    parser.finish();
    return parsed;
  }

  /** Reads text that is one name and nothing else. */
  public static Token name(String text) {
    Parser parser = of(text, "A name");
    Token name = parser.next();
    if (name.kind() != Kind.NAME || parser.peek(0).kind() != Kind.END) {
      throw name.error("A name is a letter followed by letters, digits or `_`, with no spaces.");
    }
    return name;
  }

  private static Parser of(String text, String what) {
    List<Token> tokens = text == null ? List.of() : Lexer.tokens(text, 0);
    if (tokens.isEmpty()) {
      throw new ModelException(what + " is needed, but the text is empty.");
    }
    return new Parser(tokens);
  }

  /** The token so many places ahead. */
  public Token peek(int ahead) {
    return at + ahead < tokens.size() ? tokens.get(at + ahead) : end;
  }

  public Token next() {
    Token token = peek(0);
    at++;
    return token;
  }

  /** Takes the next token if it is this sign or keyword. */
  public boolean accept(String text) {
    boolean found = peek(0).is(text) || peek(0).isWord(text);
    at += found ? 1 : 0;
    return found;
  }

  /** Takes this sign or keyword; {@code form} shows how the line should look. */
  public void expect(String text, String form) {
    if (!accept(text)) {
      throw peek(0).error("`" + text + "` is missing here. Write it as `" + form + "`.");
    }
  }

  public Token expectName(String form) {
    if (peek(0).kind() != Kind.NAME) {
      throw peek(0).error("A name is missing here. Write it as `" + form + "`.");
    }
    return next();
  }

  /** Skips the {@code (t)} that papers print after a function of time. */
  public void skipOfTime() {
    at += peek(0).is("(") && peek(1).text().equals(Expr.TIME) && peek(2).is(")") ? 3 : 0;
  }

  /** Checks that nothing is left but the comma or full stop that ends a printed equation. */
  public void finish() {
    Token left = peek(0);
    if (left.kind() == Kind.END || ((left.is(",") || left.is(";")) && at == tokens.size() - 1)) {
      return;
    }
    if (left.is(")")) {
      throw left.error("This bracket closes nothing. Remove it, or add the opening one.");
    }
    if (left.is(",") && peek(1).kind() == Kind.NUMBER) {
      throw left.error("Write numbers with a decimal point and no commas: 0.5, 12000.");
    }
    throw left.error("`" + left.text() + "` is not expected here. Each statement takes one line.");
  }

  /** Reads an expression, which one of the keywords may follow. */
  public ParsedExpr expression(Set<String> followers) {
    keywords = followers;
    names.clear();
    Token start = peek(0);
    Expr expr = sum();
    return new ParsedExpr(expr, List.copyOf(names), start);
  }

  private Expr sum() {
    List<Expr> terms = new ArrayList<>();
    do {
      terms.add(minus() ? new Neg(product()) : product());
    } while (peek(0).is("+") || peek(0).is("-"));
    return terms.size() == 1 ? terms.get(0) : new Sum(List.copyOf(terms));
  }

  /** Takes a run of signs, and says whether it negates. */
  private boolean minus() {
    boolean negative = false;
    while (peek(0).is("+") || peek(0).is("-")) {
      negative ^= next().is("-");
    }
    return negative;
  }

  private Expr product() {
    int start = at;
    List<Expr> factors = new ArrayList<>(List.of(power()));
    while (peek(0).is("*") || peek(0).is("/")) {
      factors.add(next().is("/") ? new Inv(power()) : power());
    }
    if (startsFactor(at)) {
      throw missingStar(start);
    }
    return factors.size() == 1 ? factors.get(0) : new Product(List.copyOf(factors));
  }

  private Expr power() {
    boolean negative = minus();
    Expr value = atom();
    if (accept("^")) {
      powers = deeper(powers, "Powers");
      value = Algebra.call(Op.POW, value, power());
      powers--;
    }
    return negative ? new Neg(value) : value;
  }

  private Expr atom() {
    Token token = next();
    if (token.kind() == Kind.NUMBER) {
      double value = Double.parseDouble(token.text());
      if (Double.isInfinite(value)) {
        throw token.error("This number is too large; the largest is about 1e308.");
      }
      return Algebra.number(value);
    }
    if (token.is("(")) {
      return arguments(token, false).get(0);
    }
    if (token.kind() != Kind.NAME) {
      throw token.error("A number, a name or a bracket is missing here.");
    }
    Op function = FUNCTIONS.get(token.text());
    if (function != null && peek(0).is("(")) {
      return call(token, function, arguments(next(), true));
    }
    skipOfTime();
    names.add(token);
    return new Sym(token.text());
  }

  private List<Expr> arguments(Token open, boolean several) {
    brackets = deeper(brackets, "Brackets");
    List<Expr> inside = new ArrayList<>();
    do {
      inside.add(sum());
    } while (several && accept(","));
    if (peek(0).is(",") && peek(1).kind() == Kind.NUMBER) {
      finish();
    }
    if (!accept(")")) {
      throw open.error("This bracket is never closed. Add `)` where it should end.");
    }
    brackets--;
    return inside;
  }

  private static Expr call(Token name, Op function, List<Expr> arguments) {
    if (function.arity() == 1 ? arguments.size() != 1 : arguments.size() < 2) {
      String wanted = function.arity() == 1 ? "one argument" : "two or more arguments";
      throw name.error("`" + name.text() + "` takes " + wanted + ".");
    }
    return function.arity() == 1
        ? Algebra.call(function, arguments.get(0))
        : paired(function, arguments);
  }

  private static Expr paired(Op function, List<Expr> arguments) {
    int size = arguments.size();
    return size == 1
        ? arguments.get(0)
        : Algebra.call(
            function,
            paired(function, arguments.subList(0, size / 2)),
            paired(function, arguments.subList(size / 2, size)));
  }

  private int deeper(int depth, String what) {
    if (depth == MAX_DEPTH) {
      throw peek(-1).error(what + " nest more than " + MAX_DEPTH + " deep. Name parts with `let`.");
    }
    return depth + 1;
  }

  private boolean startsFactor(int index) {
    Token token = peek(index - at);
    return token.is("(")
        || token.kind() == Kind.NUMBER
        || (token.kind() == Kind.NAME && keywords.stream().noneMatch(token::isWord));
  }

  /** The error for {@code beta S I}, which shows the whole product with its stars. */
  private ModelException missingStar(int start) {
    Token before = peek(-1);
    if (before.kind() == Kind.NUMBER && peek(0).kind() == Kind.NUMBER) {
      return peek(0).error("Two numbers stand together. Write 12000 with no spaces, or add `*`.");
    }
    StringBuilder fixed = new StringBuilder();
    int depth = 0;
    for (int i = start; i < tokens.size() && fixed.length() < 200; i++) {
      Token token = tokens.get(i);
      boolean joins = startsFactor(i) || token.is("*") || token.is("/") || token.is("^");
      if (depth == 0 && i > at && !joins) {
        break;
      }
      Token last = tokens.get(Math.max(start, i - 1));
      boolean ended = last.kind() != Kind.SIGN || last.is(")");
      boolean called = token.is("(") && FUNCTIONS.containsKey(last.text());
      fixed.append(i > start && ended && !called && startsFactor(i) ? "*" : "");
      fixed.append(token.is("+") || token.is("-") ? " " + token.text() + " " : token.text());
      depth += token.is("(") ? 1 : token.is(")") ? -1 : 0;
    }
    String advice = "`*` is missing. To multiply, write `" + fixed + "`.";
    if (before.kind() == Kind.NAME && peek(0).is("(")) {
      String functions = Spelling.list(FUNCTIONS.keySet());
      return before.error(
          "`" + before.text() + "` is not a function (" + functions + "), or " + advice);
    }
    return peek(0).error(advice);
  }
}
