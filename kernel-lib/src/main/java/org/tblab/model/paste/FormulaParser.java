package org.tblab.model.paste;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Algebra;
import org.tblab.expr.ConditionParser;
import org.tblab.expr.Expr;
import org.tblab.expr.Form;
import org.tblab.expr.Op;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Parser;
import org.tblab.expr.Token;
import org.tblab.model.paste.LeftSide.Style;
import org.tblab.model.paste.Piece.Category;
import org.tblab.model.paste.Piece.Gap;
import org.tblab.support.Interrupts;
import org.tblab.support.Names;

/** Reads printed formulas, in which factors stand side by side. Functions are written out. */
final class FormulaParser {
  static final String TOO_DEEP =
      "Brackets, powers or functions nest more than "
          + Parser.MAX_DEPTH
          + " deep. Give parts names of their own.";
  static final String PARTIAL = "Partial derivatives are not supported, other than in time.";

  /** About as many nodes as 1 MB of model text holds, since functions can multiply their size. */
  private static final int MOST_NODES = 500_000;

  private static final String ON_THE_RIGHT =
      "A derivative can stand only on the left of an equation. Write out its formula here.";
  private static final Pattern OVER_DT = Pattern.compile("(?:/|\\}\\{)dt(?![Ldt_])");
  private static final Pattern LABEL =
      Pattern.compile("\\^(?:\\{[LdtN0_]+\\}|\\{\\([LN0]\\)\\}|[LdN0])");
  private static final Pattern CALL = Pattern.compile("\\([Ldt][_']*[,)]");

  /** The letters that papers give to functions, as well as to parameters. */
  private static final Pattern FUNCTION_LETTER =
      Pattern.compile("(?i)(?:[fgh]|phi|psi|varphi)(?:\\d++|_.*)?");

  /** Where π is used in a sine or cosine, and where elsewhere. */
  @Nullable Token piInAngle;

  @Nullable Token piElsewhere;

  private final Source source;
  private final Vocabulary vocabulary;

  /** The superscripts on names that the text defines, which are powers. */
  private final Set<String> powers = new HashSet<>();

  /** Those on other names, each at its first use. */
  private final Map<String, List<Piece>> possibleLabels = new LinkedHashMap<>();

  private List<Piece> pieces = List.of();
  private Map<String, Expr> bound = Map.of();
  private List<Token> names = new ArrayList<>();
  private boolean initial;
  private int at;
  private int depth;
  private int angles;
  private int steps;
  private int nodes;

  FormulaParser(Source source, Vocabulary vocabulary) {
    this.source = source;
    this.vocabulary = vocabulary;
  }

  ParsedExpr parse(Clause clause) {
    names = new ArrayList<>();
    initial = clause.left().form() == Style.INITIAL;
    depth = 0;
    angles = 0;
    Expr expr = whole(clause.formula(), Map.of());
    if (clause.left().form() == Style.RECIPROCAL) {
      expr = new Expr.Product(List.of(Algebra.ONE, new Expr.Inv(expr)));
    }
    if (height(expr, clause.formula(), 0) > Parser.MAX_DEPTH && !Parser.reads(expr.text())) {
      throw source.error(clause.formula(), TOO_DEEP);
    }
    return new ParsedExpr(expr, List.copyOf(names), source.token(clause.formula(), ""));
  }

  /** β^h could be a name, but K^n beside I^n is a power. Call this after the last formula. */
  void doubtSuperscripts() {
    possibleLabels.keySet().removeAll(powers);
    possibleLabels
        .values()
        .forEach(
            written ->
                source.doubt(
                    written,
                    "was read as a power. If it is one name, give it a value, or write the label with `_`."));
  }

  private int height(Expr expr, List<Piece> formula, int level) {
    if (++nodes > MOST_NODES || level > 4 * Parser.MAX_DEPTH) {
      throw tooLarge(formula);
    }
    int height = level;
    for (Expr child : expr.children()) {
      height = Math.max(height, height(child, formula, level + 1));
    }
    return height;
  }

  private RuntimeException tooLarge(List<Piece> formula) {
    return source.mistakes.last(
        source.error(
            formula,
            "Written out, the formulas are over the limit of 1 MB. Give repeated parts names of their own."));
  }

  private Expr whole(List<Piece> formula, Map<String, Expr> arguments) {
    steps += formula.size();
    if (steps > 4 * MOST_NODES) {
      throw tooLarge(formula);
    }
    source.requireReadable(formula);
    Matcher derivative = OVER_DT.matcher(Piece.shape(formula));
    for (Piece piece : formula) {
      if (piece.text().equals("∂")) {
        throw source.error(piece, PARTIAL);
      }
    }
    if (derivative.find()) {
      throw source.error(formula.get(derivative.end() - 1), ON_THE_RIGHT);
    }
    pieces = formula;
    bound = arguments;
    at = 0;
    Expr expr = sum();
    if (at < pieces.size()) {
      throw unexpected();
    }
    return expr;
  }

  private Piece peek(int ahead) {
    if (at + ahead < pieces.size()) {
      return pieces.get(at + ahead);
    }
    int end = pieces.get(pieces.size() - 1).to();
    return new Piece(Category.BAD, "", end, end, Gap.BREAK, false);
  }

  private boolean accept(String sign) {
    boolean found = peek(0).is(sign);
    at += found ? 1 : 0;
    return found;
  }

  /** The shape of the next few pieces. */
  private String ahead() {
    return Piece.shape(pieces.subList(at, Math.min(pieces.size(), at + 24)));
  }

  private RuntimeException unexpected() {
    Piece piece = peek(0);
    return source.error(
        piece,
        piece.isAny(")}")
            ? "This bracket closes nothing. Remove it, or add the opening one."
            : "`" + source.quote(piece.from(), piece.to()) + "` is not expected here.");
  }

  private Expr sum() {
    List<Expr> terms = new ArrayList<>();
    do {
      boolean negative = minus();
      Expr term = product(negative);
      terms.add(negative ? new Expr.Neg(term) : term);
    } while (peek(0).isAny("+-"));
    return terms.size() == 1 ? terms.get(0) : new Expr.Sum(List.copyOf(terms));
  }

  /** Some journals repeat the sign where a formula breaks, so two minus signs may be one. */
  private boolean minus() {
    boolean negative = false;
    for (; peek(0).isAny("+-"); at++) {
      if (negative) {
        throw source.error(peek(0), "Two signs stand together. Keep the one that is meant.");
      }
      negative = peek(0).is("-");
    }
    return negative;
  }

  private Expr product(boolean negative) {
    Interrupts.check();
    int start = at;
    List<Expr> factors = new ArrayList<>();
    splice(factors, factors());
    while (true) {
      if (accept("/")) {
        divide(factors, start);
      } else if (accept("*")) {
        splice(factors, signed());
      } else if (startsFactor()) {
        splice(factors, adjoining(factors, start));
      } else {
        break;
      }
      requireVisible(start);
    }
    if (negative) {
      requireVisible(start);
    }
    List<Piece> written = pieces.subList(start, at);
    if (isCopied(written.get(0))
        && mayHaveLostSign(factors)
        && written.stream().noneMatch(piece -> piece.isAny("*/"))) {
      source.doubt(
          written,
          "was read as `%s`. If copying lost a fraction's bar or a power, put in `/` or `^`."
              .formatted(brief(product(factors))));
    }
    return product(factors);
  }

  /** Whether the piece may have come from a PDF or a web page, which lose what is raised. */
  private boolean isCopied(Piece piece) {
    return !piece.latex() && !vocabulary.typed;
  }

  /**
   * Whether a product is unlike those that papers print. They put parameters before compartments,
   * divide an incidence by the population N, repeat no compartment, and do not multiply by 1.
   */
  private boolean mayHaveLostSign(List<Expr> factors) {
    List<Expr> compartments =
        factors.stream().filter(f -> isCompartment(f) && !isPopulation(f)).toList();
    boolean after = false;
    for (int i = 1; i < factors.size(); i++) {
      Expr factor = factors.get(i);
      boolean next = isCompartment(factors.get(i - 1));
      after |= next;
      boolean constant =
          factor instanceof Expr.Sym sym && !isCompartment(sym) && !sym.name().equals(Expr.TIME);
      if (isPopulation(factor)
          ? compartments.size() > 1 || (after && constant)
          : next && constant) {
        return true;
      }
    }
    return Set.copyOf(compartments).size() < compartments.size()
        || (factors.size() > 1 && factors.get(0).equals(Algebra.ONE));
  }

  private static boolean isPopulation(Expr expr) {
    return expr instanceof Expr.Sym sym && sym.name().matches("N_?.?");
  }

  /** A sum in bare braces is printed with no brackets, whatever its author meant. */
  private void requireVisible(int index) {
    if (index < pieces.size() && pieces.get(index).is("⟨")) {
      throw source.error(
          pieces.get(index),
          "These braces do not show in print, so there are two readings. Make them round brackets, or remove them.");
    }
  }

  private static Expr product(List<Expr> factors) {
    return factors.size() == 1 ? factors.get(0) : new Expr.Product(List.copyOf(factors));
  }

  private static void splice(List<Expr> factors, List<Expr> more) {
    more.forEach(
        f -> factors.addAll(f instanceof Expr.Product inner ? inner.factors() : List.of(f)));
  }

  private List<Expr> signed() {
    boolean negative = minus();
    requireVisible(at);
    List<Expr> factors = new ArrayList<>(factors());
    factors.set(0, negative ? new Expr.Neg(factors.get(0)) : factors.get(0));
    return factors;
  }

  private void divide(List<Expr> factors, int start) {
    List<Expr> below = signed();
    while (startsFactor()) {
      below.addAll(factors());
    }
    List<Expr> grouped = new ArrayList<>(factors);
    factors.add(new Expr.Inv(below.get(0)));
    if (below.size() > 1) {
      grouped.add(new Expr.Inv(product(below)));
      factors.addAll(below.subList(1, below.size()));
      throw twoReadings(start, product(grouped), product(factors));
    }
  }

  private RuntimeException twoReadings(int start, Expr one, Expr other) {
    List<Piece> written = pieces.subList(start, at);
    height(one, written, 0);
    return source.error(
        written, Vocabulary.twoReadings(source.quote(written), brief(one), brief(other)));
  }

  private static String brief(Expr expr) {
    String text = expr.text();
    return text.length() > 200 ? "…" + text.substring(text.length() - 200) : text;
  }

  private boolean startsFactor() {
    Piece piece = peek(0);
    return piece.startsName()
        || piece.isAny("({⟨")
        || piece.category() == Category.NUMBER
        || piece.category() == Category.FRACTION
        || piece.category() == Category.FUNCTION;
  }

  /** The factors that follow others with no sign, unless a lost bar or subscript may part them. */
  private List<Expr> adjoining(List<Expr> before, int start) {
    Piece first = peek(0);
    requireVisible(at);
    if (first.category() == Category.NUMBER
        || (first.is("(") && peek(1).category() == Category.NUMBER && peek(2).is(")"))) {
      throw source.error(
          first,
          "A sign is missing before this number. If it is a subscript, a power or a divisor, write it with `_`, `^` or `/`.");
    }
    List<Expr> next = factors();
    boolean mayDivide =
        vocabulary.barsLost
            && first.gap() != Gap.NONE
            && before.stream().anyMatch(this::isCompartment)
            && (!isCompartment(next.get(next.size() - 1)) || first.text().equals("N"));
    if (first.gap() == Gap.BREAK || mayDivide) {
      List<Expr> quotient = new ArrayList<>(before);
      quotient.add(new Expr.Inv(product(next)));
      before.addAll(next);
      throw twoReadings(start, product(quotient), product(before));
    }
    return next;
  }

  private boolean isCompartment(Expr expr) {
    return expr instanceof Expr.Sym sym
        && vocabulary.compartments.contains(Vocabulary.key(sym.name()));
  }

  /** One factor, or the several in a run of letters. */
  private List<Expr> factors() {
    int start = at;
    if (!peek(0).startsName()) {
      Expr atom = atom();
      if (peek(0).is("^")) {
        requireVisible(start);
      }
      return List.of(raised(atom, start));
    }
    List<List<Piece>> run = vocabulary.split(run());
    List<Expr> factors = new ArrayList<>();
    run.subList(0, run.size() - 1).forEach(name -> factors.add(symbol(name)));
    factors.add(lastName(run.get(run.size() - 1), start));
    return factors;
  }

  private List<Piece> run() {
    List<Piece> run = new ArrayList<>(List.of(pieces.get(at++)));
    for (; ; at++) {
      Piece piece = peek(0);
      if (piece.isAttached() || (piece.startsName() && piece.gap() == Gap.NONE)) {
        run.add(piece);
      } else if (piece.is("*") && piece.gap() == Gap.NONE && isStar(run)) {
        run.add(piece.as(Category.MARK, "star"));
      } else {
        return run;
      }
    }
  }

  /** Whether the asterisk that is next belongs to a name, as in β* copied from a PDF. */
  private boolean isStar(List<Piece> run) {
    String sign = source.original(peek(0).from(), peek(0).to());
    for (int i = Math.max(0, run.size() - 12); i < run.size() && sign.matches("[*∗]"); i++) {
      String key = Vocabulary.key(run.subList(i, run.size()));
      boolean starred = vocabulary.defines(key + "_star");
      boolean open = sign.equals("∗") && run.get(i).isGreek() && !vocabulary.defines(key);
      if (starred ? vocabulary.defines(key) && !peek(1).isAny("+-*/)") : open) {
        throw source.error(peek(0), Vocabulary.twoReadings(key + sign, key + "^*", key + " × …"));
      }
      if (starred) {
        return true;
      }
    }
    return false;
  }

  /** A run's last name, with its superscript and its argument. */
  private Expr lastName(List<Piece> written, int start) {
    List<Piece> name = labelled(written);
    String key = vocabulary.find(name);
    if (key.equals("e") && peek(0).is("^") && !bound.containsKey(key)) {
      boolean named = vocabulary.defines(key);
      if (!named || !ahead().matches("\\^(N|\\{N\\}).*")) {
        Expr exponent = exponent(null, start);
        Expr exp = Algebra.call(Op.EXP, exponent);
        if (named) {
          throw source.error(
              name, Vocabulary.twoReadings("e^…", brief(exp), "(e)^(" + brief(exponent) + ")"));
        }
        return exp;
      }
    }
    if (key.equals("e")
        && !vocabulary.defines(key)
        && isCopied(name.get(0))
        && ahead().matches("-[LdtN(].*")
        && peek(1).gap() == Gap.NONE) {
      throw source.error(name, Vocabulary.twoReadings("e-…", "exp(-…)", "e - …"));
    }
    Clause function = bound.containsKey(key) ? null : vocabulary.functions.get(key);
    if (function != null
        && peek(0).is("(")
        && !(ahead().startsWith("(t)") && function.left().arguments().size() > 1)) {
      return raised(expand(function, name, arguments()), start);
    }
    skipArgument(name, key);
    Expr power = raised(symbol(name), start);
    at += ahead().startsWith("(t)") ? 3 : 0;
    return power;
  }

  /** The name with its superscript, where that is a label and not a power. */
  private List<Piece> labelled(List<Piece> name) {
    Matcher label = LABEL.matcher(peek(0).is("^") ? ahead() : "");
    if (!label.lookingAt()) {
      return name;
    }
    List<Piece> raised = pieces.subList(at, at + label.end());
    List<Piece> whole = new ArrayList<>(name);
    whole.addAll(raised);
    String superscript = Vocabulary.spelling(raised);
    String exponent = Vocabulary.key(superscript.substring(1));
    String base = vocabulary.find(name);
    boolean known = vocabulary.defines(base);
    boolean numeric = exponent.matches("[\\d_]+");
    boolean isPower = known && (numeric || vocabulary.defines(exponent));
    boolean isLabel = vocabulary.defines(Vocabulary.key(whole));
    if (isLabel
        ? isPower
        : !known && !base.equals("e") && vocabulary.compartments.contains(exponent)) {
      throw source.error(
          whole,
          Vocabulary.twoReadings(
              source.quote(whole), base + "_" + exponent, "(" + base + ")^" + exponent));
    }
    boolean word =
        label.group().contains("(")
            || (!vocabulary.defines(exponent)
                && raised.stream().anyMatch(p -> p.category() == Category.WORD));
    boolean open = !known && !base.matches("[et]") && !bound.containsKey(base);
    if (isLabel || (open && (word || vocabulary.isLabel(superscript)))) {
      at += label.end();
      return whole;
    }
    if (!open) {
      powers.add(exponent);
    } else if (numeric ? exponent.matches("[01]") : !vocabulary.defines(exponent)) {
      possibleLabels.putIfAbsent(exponent, whole);
    }
    return name;
  }

  /** Skips (t), and refuses a bracket that may be an argument and not a factor. */
  private void skipArgument(List<Piece> name, String key) {
    if (!peek(0).is("(")) {
      return;
    }
    String shape = ahead();
    String shown = Vocabulary.spelling(name);
    boolean undefined = !vocabulary.defines(key) && !bound.containsKey(key);
    if (shape.startsWith("(t)") || (initial && shape.startsWith("(0)"))) {
      at += 3;
    } else if (initial && shape.startsWith("(t_)") && peek(2).text().equals("0")) {
      at += 4;
    } else if (shape.startsWith("(0)")) {
      throw source.error(
          name,
          "A rate cannot look back at `%s(0)`. Give the initial value a name, and use that."
              .formatted(shown));
    } else if (shape.matches("\\(t[-+].*")
        ? vocabulary.varying.contains(key) || (undefined && key.matches("[Hu]|[Tt]heta"))
        : vocabulary.compartments.contains(key) && CALL.matcher(shape).lookingAt()) {
      throw source.error(
          name,
          "This is `%s` at another time, and delays are not supported. If it only multiplies the bracket, put `*` after it."
              .formatted(shown));
    } else if (undefined && (CALL.matcher(shape).lookingAt() || isWord(name))) {
      String inside = Piece.plain(bracketed());
      throw source.error(
          name,
          "`%1$s(%2$s)` has two readings. If it is a function, define it: `%1$s(%2$s) = …`. If it is a product, write `%1$s*(%2$s)`."
              .formatted(shown, inside));
    } else if (undefined
        && (shape.matches("\\(t[-+].*")
            ? depth == 0
            : FUNCTION_LETTER.matcher(key).matches() && bracketHasCompartment())) {
      source.doubt(
          name,
          "was read as multiplying the bracket after it. If it is a function, define it; if not, put `*` after it.");
    }
  }

  /** Such as floor or log10, but not beta1. */
  private static boolean isWord(List<Piece> name) {
    return name.stream().noneMatch(Piece::isGreek)
        && Prose.hasWord(Vocabulary.spelling(name).replaceFirst("[\\d_].*", ""));
  }

  /** What the bracket that is next holds, as far as {@link #ahead} sees. */
  private List<Piece> bracketed() {
    String shape = ahead();
    return pieces.subList(at + 1, at + (shape.contains(")") ? shape.indexOf(')') : shape.length()));
  }

  private boolean bracketHasCompartment() {
    return bracketed().stream()
        .filter(Piece::startsName)
        .anyMatch(
            letter -> vocabulary.compartments.stream().anyMatch(c -> c.startsWith(letter.text())));
  }

  private Expr symbol(List<Piece> name) {
    String key = vocabulary.find(name);
    Expr argument = bound.get(key);
    if (argument != null) {
      return argument;
    }
    Clause function = vocabulary.functions.get(key);
    if (function != null) {
      return expand(function, name, null);
    }
    if (name.stream().anyMatch(p -> p.isMark("dot"))
        || (key.endsWith("_prime")
            && !vocabulary.defines(key)
            && vocabulary.compartments.contains(key.replace("_prime", "")))) {
      throw source.error(name, ON_THE_RIGHT);
    }
    if (source.hasPartials && key.matches("Delta|.*_xx") && !vocabulary.defines(key)) {
      throw source.error(name, PARTIAL);
    }
    if (source.timeIsTau && Names.key(source.quote(name)).equals(Expr.TIME)) {
      throw source.error(name, "The equations' time is τ, so write this `t` in terms of it.");
    }
    Token token = vocabulary.use(name);
    if (key.equals("pi")) {
      piInAngle = angles > 0 ? token : piInAngle;
      piElsewhere = angles > 0 ? piElsewhere : token;
    }
    names.add(token);
    return new Expr.Sym(token.text());
  }

  /** A function's formula. Without arguments, it takes the names in its definition. */
  private Expr expand(Clause function, List<Piece> name, @Nullable List<Expr> arguments) {
    List<List<Piece>> formal = function.left().arguments();
    if (arguments != null && arguments.size() != formal.size()) {
      throw source.error(
          name,
          "This function was defined with %d in its brackets, and here has %d. If the bracket is a factor, put `*` before it."
              .formatted(formal.size(), arguments.size()));
    }
    Map<String, Expr> values = new HashMap<>();
    for (int i = 0; arguments != null && i < formal.size(); i++) {
      values.put(Vocabulary.key(formal.get(i)), arguments.get(i));
    }
    if (++depth > Parser.MAX_DEPTH) {
      throw source.error(name, "This function is defined by itself, or nests too deep.");
    }
    List<Piece> outer = pieces;
    Map<String, Expr> outerBound = bound;
    int resume = at;
    Expr body = whole(function.formula(), values);
    pieces = outer;
    bound = outerBound;
    at = resume;
    depth--;
    vocabulary.used.add(Vocabulary.key(function.left().name()));
    return body;
  }

  private Expr raised(Expr base, int start) {
    return peek(0).is("^") ? Algebra.call(Op.POW, base, exponent(base, start)) : base;
  }

  /** What follows ^. The base is null for e. */
  private Expr exponent(@Nullable Expr base, int start) {
    at++;
    deeper();
    boolean negative = minus();
    Piece first = peek(0);
    List<Expr> factors = new ArrayList<>();
    if (first.startsName() && first.latex()) {
      factors.add(symbol(List.of(pieces.get(at++))));
    } else {
      factors.addAll(first.startsName() ? factors() : List.of(atom()));
    }
    // Only LaTeX says where a bare exponent ends, though I^2 S is plain enough.
    boolean open =
        first.startsName()
            ? !first.latex() || negative
            : first.category() == Category.NUMBER && base == null && !first.latex();
    while (open && startsFactor()) {
      factors.addAll(factors());
    }
    Expr head = negative ? new Expr.Neg(factors.get(0)) : factors.get(0);
    if (factors.size() > 1) {
      Expr under = base == null ? new Expr.Sym("e") : base;
      Expr all = negative ? new Expr.Neg(product(factors)) : product(factors);
      factors.set(0, Algebra.call(Op.POW, under, head));
      throw twoReadings(start, Algebra.call(Op.POW, under, all), product(factors));
    }
    depth--;
    return head;
  }

  private Expr atom() {
    Piece piece = peek(0);
    if (piece.isAny("({⟨")) {
      List<Expr> inside = arguments();
      if (inside.size() > 1) {
        throw source.error(
            piece, "This bracket holds a list. Give one value, and write numbers with no commas.");
      }
      return inside.get(0);
    }
    if (piece.category() == Category.NUMBER) {
      at++;
      double value = Double.parseDouble(piece.text());
      if (Double.isInfinite(value)) {
        throw source.error(piece, "This number is too large; the largest is about 1e308.");
      }
      if (isCopied(piece) && piece.text().matches("10[2-9]")) {
        source.doubt(
            List.of(piece),
            "was read as it stands. If it is a power of ten, write `1e%s`."
                .formatted(piece.text().substring(2)));
      }
      return Algebra.number(value);
    }
    if (piece.category() == Category.FRACTION) {
      at++;
      List<Expr> factors = new ArrayList<>();
      splice(factors, List.of(atom()));
      factors.add(new Expr.Inv(atom()));
      return product(factors);
    }
    if (piece.category() == Category.FUNCTION) {
      return call();
    }
    throw piece.category() == Category.PROSE || piece.isAttached()
        ? unexpected()
        : source.error(piece, "A number, a name or a bracket is missing here.");
  }

  private List<Expr> arguments() {
    return arguments(this::sum);
  }

  private List<Expr> arguments(Supplier<Expr> first) {
    Piece open = peek(0);
    deeper();
    at++;
    List<Expr> inside = new ArrayList<>();
    do {
      inside.add(inside.isEmpty() ? first.get() : sum());
    } while (accept(","));
    if (!accept(open.is("(") ? ")" : "}")) {
      throw at < pieces.size() && !peek(0).isAny(")}.;")
          ? unexpected()
          : source.error(
              open, "This bracket is never closed. Add its partner where it should end.");
    }
    depth--;
    return inside;
  }

  private Expr call() {
    int start = at;
    Piece name = pieces.get(at++);
    if (name.text().equals("cases")) {
      return cases(name);
    }
    if (name.text().matches("if|linear|steps|smooth")) {
      var form = Form.valueOf(name.text().toUpperCase(Locale.ROOT));
      return Parser.piecewise(
          source.token(List.of(name), name.text()),
          form,
          arguments(form.isInterpolation() ? this::sum : this::condition));
    }
    Expr power = peek(0).is("^") ? exponent(Algebra.ONE, start) : null;
    if (power instanceof Expr.Neg) {
      throw source.error(name, "Inverse functions are not supported. For a reciprocal, divide.");
    }
    int angle = name.text().matches("sin|cos|tan") ? 1 : 0;
    angles += angle;
    List<Expr> arguments = peek(0).isAny("({") ? arguments() : List.of(bareArgument(name));
    angles -= angle;
    Expr call = Parser.call(source.token(name.from(), name.to(), name.text()), arguments);
    return power == null ? call : Algebra.call(Op.POW, call, power);
  }

  /** Rows of a value and its condition. Where no condition holds, there is no value. */
  private Expr cases(Piece name) {
    at++;
    int outer = depth;
    List<Expr> parts = new ArrayList<>();
    Expr otherwise = new Expr.Product(List.of(Algebra.ZERO, new Expr.Inv(Algebra.ZERO)));
    for (boolean more = true; more && !peek(0).is(")"); ) {
      deeper();
      Expr value = sum();
      skip(",", CaseScanner.COLUMN, "if", "for", "when");
      more = !skip("otherwise", "else");
      if (more) {
        parts.addAll(List.of(withoutFloor(condition()), value));
      } else {
        otherwise = value;
      }
      skip(",", ".", ";");
      more &= skip(CaseScanner.ROW);
    }
    if (!accept(")")) {
      throw source.error(
          at < pieces.size() ? peek(0) : name,
          "Each case is a value, `&`, and a condition or `otherwise`.");
    }
    depth = outer;
    for (int i = parts.size() - 2; i >= 0; i -= 2) {
      otherwise = Form.IF.of(parts.get(i), parts.get(i + 1), otherwise);
    }
    return otherwise;
  }

  /** 0 ≤ I ≤ K is I ≤ K for a compartment. Kept, the 0 would be a switch that leaves no R0. */
  private Expr withoutFloor(Expr condition) {
    boolean floored =
        condition instanceof Expr.Piecewise both
            && both.form() == Form.AND
            && both.arguments().size() == 2
            && both.arguments().get(0) instanceof Expr.Piecewise first
            && first.form() == Form.AT_MOST
            && first.arguments().get(0).equals(Algebra.ZERO)
            && isCompartment(first.arguments().get(1));
    return floored ? condition.children().get(1) : condition;
  }

  /** Passes over any of these words and signs, and says whether there was one. */
  private boolean skip(String... texts) {
    int start = at;
    while (peek(0).category() != Category.BAD && List.of(texts).contains(peek(0).text())) {
      at++;
    }
    return at > start;
  }

  private Expr condition() {
    return new ConditionParser(
            new ConditionParser.Input() {
              @Override
              public Token peek(int ahead) {
                Piece piece = FormulaParser.this.peek(ahead);
                Token place = source.token(List.of(piece), piece.text());
                boolean sign = piece.isAny("+-*/^(),") || piece.text().matches("[<>=!]+");
                Token.Kind kind =
                    at + ahead >= pieces.size()
                        ? Token.Kind.END
                        : sign ? Token.Kind.SIGN : Token.Kind.NAME;
                return new Token(
                    kind,
                    place.text(),
                    place.line(),
                    place.lineNumber(),
                    place.start(),
                    place.end());
              }

              @Override
              public Token next() {
                Token token = peek(0);
                at++;
                return token;
              }

              @Override
              public Expr sum() {
                return FormulaParser.this.sum();
              }
            })
        .condition();
  }

  /** The argument in ln N or cos ωt, which must plainly end where the term does. */
  private Expr bareArgument(Piece function) {
    deeper();
    List<Expr> factors = new ArrayList<>();
    do {
      factors.addAll(factors());
    } while (startsFactor());
    boolean ofTime = factors.get(factors.size() - 1).equals(new Expr.Sym(Expr.TIME));
    if ((factors.size() > 1 && !ofTime) || peek(0).isAny("*/")) {
      throw source.error(
          function,
          "It is not plain where the argument of `"
              + function.text()
              + "` ends. Put it in brackets.");
    }
    depth--;
    return product(factors);
  }

  private void deeper() {
    if (++depth > Parser.MAX_DEPTH) {
      throw source.error(peek(0), TOO_DEEP);
    }
  }
}
