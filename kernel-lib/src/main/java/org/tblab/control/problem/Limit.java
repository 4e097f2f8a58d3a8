package org.tblab.control.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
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
  private static final Pattern RELATION = Pattern.compile("<=|>=|==|[<>≤≥=]");

  /** One limit for each relation in the text, so two for {@code 10 <= I <= 1000}. */
  static List<Limit> parse(
      String text, boolean total, Function<String, Expr> reader, Predicate<Expr> changes) {
    List<String> relations = RELATION.matcher(text).results().map(r -> r.group()).toList();
    String[] sides = RELATION.split(text, -1);
    if (relations.isEmpty() || text.contains("!=") || Stream.of(sides).anyMatch(String::isBlank)) {
      throw new IllegalArgumentException(
          "`%s` is not a limit. Write one as `%s`."
              .formatted(text, total ? "v*S <= 3000" : "I <= 1000"));
    }
    List<Limit> limits = new ArrayList<>();
    for (int i = 0; i < relations.size(); i++) {
      String relation = relations.get(i);
      String own = sides[i].strip() + " " + relation + " " + sides[i + 1].strip();
      boolean exact = relation.startsWith("=");
      if (exact && !total) {
        throw new IllegalArgumentException(
            "`" + own + "` cannot be asked at every time. Use <= or >=.");
      }
      int sign = relation.startsWith(">") || relation.equals("≥") ? -1 : 1;
      Expr left = reader.apply(sides[i].strip());
      Expr right = reader.apply(sides[i + 1].strip());
      if (changes.test(left) && changes.test(right)) {
        Expr difference = Algebra.subtract(left, right);
        limits.add(new Limit(own, difference, Algebra.ZERO, right, sign, total, exact));
      } else if (changes.test(left)) {
        limits.add(new Limit(own, left, right, right, sign, total, exact));
      } else if (changes.test(right)) {
        limits.add(new Limit(own, right, left, left, -sign, total, exact));
      } else {
        throw new IllegalArgumentException(
            "Nothing in `" + own + "` changes during a run. Name a compartment, flow or control.");
      }
    }
    return limits;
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
