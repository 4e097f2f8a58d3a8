package org.tblab.analysis.symbolic;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.tblab.expr.Expr;
import org.tblab.support.Internal;

/**
 * What a derivation took from the model's present numbers: that births balance deaths, say, or
 * which side of a {@code min} applies. Its formulas hold wherever the same is true.
 */
@Internal
public final class Assumptions {
  /** Each quantity that was looked at, with its sign. */
  private final Map<Fraction, Integer> signs = new LinkedHashMap<>();

  /** What was divided by. It goes without saying that these are not zero. */
  private final Set<Factor> divisors = new TreeSet<>();

  void dividesBy(Fraction pivot) {
    divisors.addAll(pivot.powers().keySet());
  }

  int sign(Fraction quantity) {
    double value = quantity.value();
    if (Double.isNaN(value)) {
      throw new NoFormulaException("a rate is not a number at the equilibrium");
    }
    int sign = (int) Math.signum(value);
    if (!quantity.isNumber()) {
      signs.put(quantity, sign);
    }
    return sign;
  }

  /** Takes a quantity that is zero at the present values to be zero. */
  void vanishes(Fraction quantity) {
    Fraction cause = quantity.only(factor -> factor.value == 0 && quantity.power(factor) > 0);
    if (!cause.isNumber()) {
      signs.put(cause, 0);
    }
  }

  /** Rewrites the quantities, as when the unknowns in them have been solved for. */
  void rewrite(UnaryOperator<Fraction> change) {
    Map<Fraction, Integer> before = new LinkedHashMap<>(signs);
    signs.clear();
    before.forEach((quantity, sign) -> signs.put(change.apply(quantity), sign));
    List<Factor> old = List.copyOf(divisors);
    divisors.clear();
    old.forEach(divisor -> dividesBy(change.apply(Fraction.of(divisor))));
  }

  public List<Condition> conditions(FractionWriter writer) {
    List<Condition> conditions = new ArrayList<>();
    signs.forEach(
        (quantity, sign) -> {
          Fraction turned = quantity.hasMinus() ? quantity.negated() : quantity;
          if (!turned.isNumber()) {
            int turnedSign = quantity.hasMinus() ? -sign : sign;
            boolean plain = sign != 0 && turned.powers().keySet().stream().allMatch(Factor::isName);
            conditions.add(new Condition(writer.write(turned), turnedSign, !plain));
          }
        });
    for (Factor divisor : divisors) {
      int sign = (int) Math.signum(divisor.value);
      conditions.add(new Condition(writer.write(Fraction.of(divisor)), sign, false));
    }
    return conditions.stream().distinct().toList();
  }

  /** An expression that must keep its sign. */
  public record Condition(Expr quantity, int sign, boolean worthSaying) {
    /** A sum below this share of its terms is zero, as in {@link FractionArithmetic}. */
    private static final double BALANCED = 1e-10;

    boolean holds(ToDoubleFunction<Expr> values) {
      double value = values.applyAsDouble(quantity);
      List<Expr> terms = quantity instanceof Expr.Sum sum ? sum.terms() : List.of(quantity);
      double scale = terms.stream().mapToDouble(values).map(Math::abs).sum();
      return Math.abs(value) <= BALANCED * scale ? sign == 0 : Math.signum(value) == sign;
    }

    public String relation() {
      return sign == 0 ? " = 0" : sign > 0 ? " > 0" : " < 0";
    }
  }
}
