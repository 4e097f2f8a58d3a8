package org.tblab.expr;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.tblab.expr.Expr.Inv;
import org.tblab.expr.Expr.Neg;
import org.tblab.expr.Expr.Product;
import org.tblab.expr.Expr.Sum;
import org.tblab.expr.Expr.Sym;
import org.tblab.expr.Token.Kind;
import org.tblab.support.Internal;

/** Reads expressions, and the names and signs around them, from tokens. */
@Internal
public final class Parser implements ConditionParser.Input {
  /** What an expression stands for, which decides whether 2000-10-10 is a date or a number. */
  public enum Place {
    /** When an intervention happens. */
    TIME,
    /** A compartment's initial value. */
    PEOPLE,
    /** A parameter, a let or a rate. */
    VALUE,
    /** An expression that a call is given. */
    ANY
  }

  /** Trees are walked by recursion, so their depth must stay well within a thread's stack. */
  public static final int MAX_DEPTH = 200;

  private static final String NO_COMMAS =
      "Write numbers with a decimal point and no commas: 0.5, 12000.";

  static final Map<String, Op> FUNCTIONS = new TreeMap<>(Map.of("ln", Op.LOG));

  static {
    Stream.of(Op.values()).filter(Op::isFunction).forEach(op -> FUNCTIONS.put(op.label(), op));
  }

  private final List<Token> tokens;
  private final Token end;
  private final List<Token> names = new ArrayList<>();
  private Set<String> keywords = Set.of();
  private Place place = Place.ANY;
  private int first;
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
    return expression(text, Place.ANY);
  }

  /** The same, where it is known what the expression stands for. */
  public static ParsedExpr expression(String text, Place place) {
    Parser parser = of(text, "An expression");
    ParsedExpr parsed = parser.expression(place, Set.of());
    parser.finish();
    return parsed;
  }

  /** Whether the text is one expression, within the limits. */
  public static boolean reads(String text) {
    try {
      expression(text);
      return true;
    } catch (ModelException refused) {
      return false;
    }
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
  @Override
  public Token peek(int ahead) {
    return at + ahead < tokens.size() ? tokens.get(at + ahead) : end;
  }

  @Override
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
    refuseComparison();
    if (left.is(")")) {
      throw left.error("This bracket closes nothing. Remove it, or add the opening one.");
    }
    if (left.is(",") && peek(1).kind() == Kind.NUMBER) {
      throw left.error(NO_COMMAS);
    }
    if (left.is("'") && peek(1).kind() == Kind.NUMBER) {
      throw left.error("Write numbers with no marks between their thousands: 12000.");
    }
    if (left.is("'")) {
      throw left.error(
          "A derivative can stand only on the left of an equation. Write out its formula here.");
    }
    throw left.error("`" + left.text() + "` is not expected here. Each statement takes one line.");
  }

  /** The names of the functions that an expression may call. */
  public static List<String> functions() {
    return Stream.of(
            Stream.of(Op.values()).filter(Op::isFunction).map(Op::label),
            Stream.of(Form.values()).filter(form -> !form.isCondition()).map(Form::label),
            Stream.of("sum", "mix"))
        .flatMap(names -> names)
        .toList();
  }

  /** Reads an expression, which one of the keywords may follow. */
  public ParsedExpr expression(Place where, Set<String> followers) {
    place = where;
    first = at;
    keywords = followers;
    names.clear();
    Token start = peek(0);
    Expr expr = sum();
    return new ParsedExpr(expr, List.copyOf(names), start);
  }

  /** Reads a condition, which one of the keywords may follow. */
  public ParsedExpr condition(Set<String> followers) {
    place = Place.ANY;
    keywords = followers;
    names.clear();
    Token start = peek(0);
    Expr expr = condition();
    return new ParsedExpr(expr, List.copyOf(names), start);
  }

  /** Reads text that is one condition and nothing else. */
  public static ParsedExpr condition(String text) {
    Parser parser = of(text, "A condition");
    ParsedExpr parsed = parser.condition(Set.of());
    parser.finish();
    return parsed;
  }

  private Expr condition() {
    Set<String> outer = keywords;
    keywords = Sets.union(outer, ConditionParser.JOINS).immutableCopy();
    Expr condition = new ConditionParser(this).condition();
    keywords = outer;
    return condition;
  }

  @Override
  public Expr sum() {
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
    Token date = DateLiterals.read(peek(0), place);
    if (date != null) {
      while (peek(0).kind() != Kind.END
          && peek(0).lineNumber() == date.lineNumber()
          && peek(0).start() < date.end()) {
        next();
      }
      if (startsFactor(at)) {
        throw peek(0)
            .error(
                "A date stands alone. For a later moment, add to it: `" + date.text() + " + 0.5`.");
      }
      names.add(date);
      return new Sym(date.text());
    }
    Token token = next();
    if (token.kind() == Kind.NUMBER) {
      AmbiguousNumbers.check(at - 1 == first ? null : peek(-2), token, peek(0), place);
      double value = Double.parseDouble(token.text());
      if (Double.isInfinite(value)) {
        throw token.error("This number is too large; the largest is about 1e308.");
      }
      return Algebra.number(value);
    }
    if (token.is("(")) {
      return arguments(token, false, this::sum).get(0);
    }
    if (token.kind() != Kind.NAME) {
      throw token.error("A number, a name or a bracket is missing here.");
    }
    if (token.text().matches("sum|mix")
        && peek(0).is("(")
        && !(peek(1).text().equals(Expr.TIME) && peek(2).is(")"))) {
      return overStrata(token);
    }
    Op function = FUNCTIONS.get(token.text());
    if (function != null && peek(0).is("(")) {
      return call(token, function, arguments(next(), true, this::sum));
    }
    Form form = Form.spelled(token);
    // With `(t)` alone after it, such a word is a name.
    if (form != null
        && !form.isCondition()
        && peek(0).is("(")
        && !(peek(1).text().equals(Expr.TIME) && peek(2).is(")"))) {
      return piecewise(token, form);
    }
    skipOfTime();
    names.add(token);
    return new Sym(token.text());
  }

  private Expr piecewise(Token name, Form form) {
    Place outer = place;
    // A date may stand here, even in an initial value.
    place = outer == Place.PEOPLE ? Place.ANY : outer;
    List<Expr> arguments = arguments(next(), true, form == Form.IF ? this::condition : this::sum);
    place = outer;
    return piecewise(name, form, arguments);
  }

  /** An {@code if} or an interpolation, if these are the arguments that it takes. */
  public static Expr piecewise(Token name, Form form, List<Expr> arguments) {
    if (form == Form.IF && arguments.size() != 3) {
      throw name.error("`if` takes a condition and two values: `if(t < 30, 0.4, 0.1)`.");
    }
    if (arguments.size() < 3 || arguments.size() % 2 == 0) {
      throw name.error(
          "`%s` takes a variable, and then the place and value of each point: `%<s(t, 2000, 0.2, 2010, 0.6)`."
              .formatted(form.label()));
    }
    return new Expr.Piecewise(form, List.copyOf(arguments));
  }

  /** Throws if the next token compares, where no condition can stand. */
  public void refuseComparison() {
    if (ConditionParser.compares(peek(0))) {
      throw peek(0).error(SyntaxHints.comparison(peek(0)));
    }
  }

  private List<Expr> arguments(Token open, boolean several, Supplier<Expr> firstArgument) {
    brackets = deeper(brackets, "Brackets");
    List<Expr> inside = new ArrayList<>();
    Token inNumber = null;
    boolean spaced = false;
    do {
      inside.add(inside.isEmpty() ? firstArgument.get() : sum());
      refuseComparison();
      if (peek(0).is(",")) {
        boolean touches = peek(0).end() == peek(1).start();
        spaced |= !touches;
        if (touches && peek(-1).kind() == Kind.NUMBER && peek(1).kind() == Kind.NUMBER) {
          inNumber = peek(0);
          spaced |= peek(1).text().matches("0\\d+");
        }
      }
    } while (several && accept(","));
    // In min(S, 1,500), one comma is unlike the other.
    if (inNumber != null && spaced) {
      throw inNumber.error(NO_COMMAS + " Put a space after a comma that parts arguments.");
    }
    if (peek(0).is(",") && peek(1).kind() == Kind.NUMBER) {
      finish();
    }
    if (!accept(")")) {
      throw open.error("This bracket is never closed. Add `)` where it should end.");
    }
    brackets--;
    return inside;
  }

  /** A call of a function, or of one such as {@code sinh} that can be written with them. */
  public static Expr call(Token name, List<Expr> arguments) {
    Op function = FUNCTIONS.get(name.text());
    if (function != null) {
      return call(name, function, arguments);
    }
    if (arguments.size() != 1) {
      throw name.error("`" + name.text() + "` takes one argument.");
    }
    return expression(SyntaxHints.rewriting(name.text())).expr().replace(x -> arguments.get(0));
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

  private Expr overStrata(Token name) {
    int named = names.size();
    List<Expr> arguments = arguments(next(), true, this::sum);
    if (arguments.size() != (name.text().equals("mix") ? 2 : 1) || names.size() == named) {
      throw name.error("Over strata, write `sum(d*I)` or `mix(C, I/N)`. To multiply, add `*`.");
    }
    return new Expr.OverStrata(List.copyOf(arguments));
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

  /** The error for {@code beta S I}, which is judged by the whole product. */
  private ModelException missingStar(int start) {
    Token unjoined = peek(0);
    List<Token> product = new ArrayList<>();
    // The sign that starts an expression is shown with its first product.
    at = start == first + 1 ? first : start;
    int from = at;
    for (int depth = 0; peek(0).kind() != Kind.END; ) {
      Token token = peek(0);
      boolean unary = at == from || (peek(-1).kind() == Kind.SIGN && !peek(-1).is(")"));
      boolean joins = startsFactor(at) || token.is("*") || token.is("/") || token.is("^");
      if (depth == 0 && !joins && !(unary && (token.is("-") || token.is("+")))) {
        break;
      }
      depth += token.is("(") ? 1 : token.is(")") ? -1 : 0;
      product.add(next());
      if (token.kind() == Kind.NAME && !SyntaxHints.isWellKnown(token.text())) {
        skipOfTime();
      }
    }
    return Juxtaposition.error(product, unjoined);
  }
}
