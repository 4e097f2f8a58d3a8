package org.tblab.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Algebra;
import org.tblab.expr.DateLiterals;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.SyntaxHints;
import org.tblab.expr.Token;
import org.tblab.model.strata.Stratification;
import org.tblab.support.Names;
import org.tblab.support.Numbers;
import org.tblab.support.Spelling;

/** A model's names, found by any of their spellings. */
final class Scope {
  record Entry(Kind kind, Token declared) {
    String name() {
      return declared.text();
    }
  }

  private static final int LONGEST_RUN_TOGETHER = 40;
  private static final Pattern DERIVATIVE = Pattern.compile("d\\w+\\s*/\\s*dt\\b");
  private static final Pattern DIVIDES_OR_RAISES = Pattern.compile("([/÷∕⁄^ˆ]|\\*\\*)[-−\\s]*$");

  static final String NEEDS_STRATA =
      "needs strata. Add a line such as `ages 0, 5, 15` or `strata place = town, country`.";

  private final Map<String, Entry> entries = new LinkedHashMap<>();

  private final ModelCalendar calendar;

  /** Set once a pasted model is made, so that calls too may write β1 for β_1. */
  boolean printed;

  /** Set once a stratified model is made, so that calls may name its totals and strata. */
  @Nullable Stratification strata;

  Scope(ModelCalendar calendar) {
    this.calendar = calendar;
  }

  /** Adds a name, and returns it as first declared. Only flows may share one. */
  String declare(Kind kind, Token name) {
    String key = Names.key(name.text());
    if (key.equals(Expr.TIME)) {
      throw name.error("`t` is the time, and cannot name a " + kind.word() + ". Use another name.");
    }
    Entry earlier = entries.putIfAbsent(key, new Entry(kind, name));
    if (earlier != null && (kind != Kind.FLOW || earlier.kind() != Kind.FLOW)) {
      int line = earlier.declared().lineNumber();
      throw name.error(
          "`%s` is already the %s `%s`%s. Remove one, or rename it."
              .formatted(
                  name.text(),
                  earlier.kind().word(),
                  earlier.name(),
                  line > 0 ? ", on line " + line : ""));
    }
    return earlier == null ? name.text() : earlier.name();
  }

  @Nullable Entry find(String name) {
    String key = entries.containsKey(name) ? name : Names.key(name);
    Entry entry = entries.get(key);
    if (entry == null && strata != null) {
      return strata.find(name).map(n -> new Entry(n.kind(), Token.of(n.spelling()))).orElse(null);
    }
    if (entry != null || !printed) {
      return entry;
    }
    return entries.get(
        key.contains("_") ? key.replaceFirst("_(?=\\d)", "") : key.replaceFirst("(?=\\d)", "_"));
  }

  /** The name as it was declared. */
  String spelling(String name) {
    Entry entry = find(name);
    return entry == null ? Names.key(name) : entry.name();
  }

  Expr respell(Expr expr) {
    return expr.replace(
        sym -> DateLiterals.isDate(sym.name()) ? sym : new Expr.Sym(spelling(sym.name())));
  }

  /** Checks the expression's names, spells them as they were declared, and turns dates into t. */
  Expr resolve(ParsedExpr parsed, boolean flowsAllowed) {
    check(parsed, flowsAllowed);
    for (Token name : parsed.names()) {
      if (DateLiterals.isDate(name.text()) && calendar.scale().isEmpty()) {
        throw name.error(calendar.unplaced(name.text()));
      }
    }
    Expr resolved =
        withNamedTanh(parsed.expr())
            .replace(
                sym ->
                    DateLiterals.isDate(sym.name())
                        ? Algebra.number(calendar.time(sym.name()))
                        : new Expr.Sym(spelling(sym.name())));
    resolved.piecewiseParts().forEach(part -> checkPlaces(part, parsed.start()));
    return resolved;
  }

  /**
   * In a model that declares the name, {@code tanh(t)} is that name, as {@code u(t)} is {@code u}.
   */
  private Expr withNamedTanh(Expr expr) {
    if (!entries.containsKey(Op.TANH.label())) {
      return expr;
    }
    return expr.equals(Algebra.call(Op.TANH, new Expr.Sym(Expr.TIME)))
        ? new Expr.Sym(Op.TANH.label())
        : expr.withChildren(expr.children().stream().map(this::withNamedTanh).toList());
  }

  private static void checkPlaces(Expr.Piecewise points, Token where) {
    double last = Double.NEGATIVE_INFINITY;
    for (Expr place : points.places()) {
      double at = place.names().isEmpty() ? place.evaluate(name -> 0) : Double.NaN;
      if (at <= last) {
        throw where.error(
            "The points of `%s` must be in rising order, but %s follows %s. Give each place before its value."
                .formatted(points.form().label(), Numbers.brief(at), Numbers.brief(last)));
      }
      last = Double.isNaN(at) ? last : at;
    }
  }

  private static void refuseSums(Expr expr, Token place) {
    if (expr instanceof Expr.OverStrata) {
      throw place.error("`" + expr.text() + "` " + NEEDS_STRATA + " To multiply, add `*`.");
    }
    expr.children().forEach(child -> refuseSums(child, place));
  }

  void check(ParsedExpr parsed, boolean flowsAllowed) {
    refuseSums(parsed.expr(), parsed.start());
    for (Token name : parsed.names()) {
      Entry entry = find(name.text());
      if (entry == null
          && !Names.key(name.text()).equals(Expr.TIME)
          && !DateLiterals.isDate(name.text())) {
        throw name.error(undefined(name));
      }
      if (entry != null && entry.kind() == Kind.FLOW && !flowsAllowed) {
        throw name.error(
            "`%s` names a flow, whose amount exists only in results. To use its rate, name that with `let`."
                .formatted(name.text()));
      }
    }
  }

  String compartment(Token name) {
    Entry entry = find(name.text());
    if (entry == null) {
      String advice =
          suggestion(name.text(), Set.of(Kind.COMPARTMENT))
              .orElse(
                  ". Declare it with its initial value: `compartment " + name.text() + " = 0`.");
      throw name.error("`" + name.text() + "` is not a compartment" + advice);
    }
    if (entry.kind() != Kind.COMPARTMENT) {
      throw name.error(
          "`%s` is a %s, and a compartment is needed here."
              .formatted(name.text(), entry.kind().word()));
    }
    return entry.name();
  }

  String undefined(Token token) {
    String name = token.text();
    if (!Names.index(name).isEmpty() && find(Names.base(name)) != null) {
      return "`" + name + "` " + NEEDS_STRATA + " To multiply, add `*` before the bracket.";
    }
    Optional<String> wellKnown = SyntaxHints.undeclared(Names.key(name));
    if (wellKnown.isPresent()) {
      return "`" + name + "` is not defined. " + wellKnown.get();
    }
    if (DERIVATIVE.matcher(token.line().substring(token.start())).lookingAt()) {
      return "A derivative can stand only on the left of an equation. Write out its formula here.";
    }
    List<String> factors = runTogether(Names.key(name));
    // Without brackets, only the first factor of I/KN would divide.
    boolean bound = DIVIDES_OR_RAISES.matcher(token.line().substring(0, token.start())).find();
    String joined = String.join("*", factors);
    Optional<String> product =
        factors.size() < 2
            ? Optional.empty()
            : Optional.of(didYouMean(bound ? "(" + joined + ")" : joined));
    String advice =
        product
            .or(() -> suggestion(name, Set.of(Kind.values())))
            .orElse(". Declare it, as in `parameter " + name + " = 0.1`.");
    return "`" + name + "` is not defined" + advice;
  }

  Optional<String> suggestion(String name, Set<Kind> kinds) {
    List<String> keys =
        entries.entrySet().stream()
            .filter(entry -> kinds.contains(entry.getValue().kind()))
            .map(Map.Entry::getKey)
            .toList();
    return Spelling.closest(Names.key(name), keys).map(key -> didYouMean(spelling(key)));
  }

  private static String didYouMean(String text) {
    return "; did you mean `" + text + "`?";
  }

  /** Reads {@code βSI} as the fewest declared names in a row; empty if it is not such a row. */
  private List<String> runTogether(String key) {
    if (key.length() > LONGEST_RUN_TOGETHER) {
      return List.of();
    }
    List<List<String>> upTo = new ArrayList<>(List.of(List.of()));
    for (int end = 1; end <= key.length(); end++) {
      List<String> best = List.of();
      for (int start = 0; start < end; start++) {
        Entry entry = entries.get(key.substring(start, end));
        List<String> head = upTo.get(start);
        boolean reached = start == 0 || !head.isEmpty();
        if (entry != null && reached && (best.isEmpty() || head.size() + 1 < best.size())) {
          best = new ArrayList<>(head);
          best.add(entry.name());
        }
      }
      upTo.add(best);
    }
    return upTo.get(key.length());
  }
}
