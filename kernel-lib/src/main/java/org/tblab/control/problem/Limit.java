package org.tblab.control.problem;

import com.google.common.base.CharMatcher;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.support.Internal;

/**
 * A limit on a quantity at every time, or on its integral: {@code sign*(quantity - bound) <= 0}.
 *
 * @param quantity the side that changes, or the difference of the sides if both do
 * @param bound the side that is constant, or zero
 * @param reference the side against whose size a breach is measured
 * @param sign 1 for an upper limit, and -1 for a lower
 * @param exact whether the integral must equal the bound
 */
@Internal
public record Limit(
    String text,
    Expr quantity,
    Expr bound,
    Expr reference,
    int sign,
    boolean total,
    boolean exact) {
  private static final Pattern RELATION = Pattern.compile("<=|>=|==|!=|[<>≤≥=]");

  /** One limit for each relation in the text, so two for {@code 10 <= I <= 1000}. */
  static List<Limit> parse(String text, boolean total, ControlProblem problem) {
    List<String> relations = new ArrayList<>();
    List<String> sides = new ArrayList<>();
    int from = 0;
    for (MatchResult found : RELATION.matcher(text).results().toList()) {
      String before = text.substring(0, found.start());
      // One within brackets belongs to an `if`.
      if (CharMatcher.anyOf("([").countIn(before) == CharMatcher.anyOf(")]").countIn(before)) {
        relations.add(found.group());
        sides.add(before.substring(from).strip());
        from = found.end();
      }
    }
    sides.add(text.substring(from).strip());
    if (relations.isEmpty() || relations.contains("!=") || sides.contains("")) {
      throw new IllegalArgumentException(
          "`%s` is not a limit. Write one as `%s`."
              .formatted(text, total ? "v*S <= 3000" : "I <= 1000"));
    }
    List<Limit> limits = new ArrayList<>();
    for (int i = 0; i < relations.size(); i++) {
      String relation = relations.get(i);
      String own = sides.get(i) + " " + relation + " " + sides.get(i + 1);
      boolean exact = relation.startsWith("=");
      if (exact && !total) {
        throw new IllegalArgumentException(
            "`" + own + "` cannot be asked at every time. Use <= or >=.");
      }
      int sign = relation.startsWith(">") || relation.equals("≥") ? -1 : 1;
      Expr left = problem.rate(sides.get(i));
      Expr right = problem.rate(sides.get(i + 1));
      if (problem.changes(left) && problem.changes(right)) {
        if (total) {
          requireRate(problem, own, sides.get(i + 1));
          requireRate(problem, own, sides.get(i));
        }
        Expr difference = Algebra.subtract(left, right);
        limits.add(new Limit(own, difference, Algebra.ZERO, right, sign, total, exact));
      } else if (problem.changes(left)) {
        limits.add(new Limit(own, left, right, right, sign, total, exact));
      } else if (problem.changes(right)) {
        limits.add(new Limit(own, right, left, left, -sign, total, exact));
      } else {
        throw new IllegalArgumentException(
            "Nothing in `" + own + "` changes during a run. Name a compartment, flow or control.");
      }
    }
    return limits;
  }

  /** In {@code doses <= 0.3*N}, the right side is meant as an amount, and not to be integrated. */
  private static void requireRate(ControlProblem problem, String limit, String side) {
    Expr expr = problem.structure().expression(side, true);
    if (!problem.usesControl(expr)
        && Collections.disjoint(expr.names(), problem.structure().flowNames())) {
      throw new IllegalArgumentException(
          "In the total `%s`, `%s` changes during the run, so it would be added up over time too. Give the budget as a number or a parameter. To add up both sides, write their difference against 0."
              .formatted(limit, side));
    }
  }

  /** The expression, or its negative for a lower limit. */
  public Expr signed(Expr expr) {
    return sign > 0 ? expr : Algebra.negate(expr);
  }

  /** At one time, how far the quantity is beyond its bound. */
  public Expr excess() {
    return sign > 0 ? Algebra.subtract(quantity, bound) : Algebra.subtract(bound, quantity);
  }
}
