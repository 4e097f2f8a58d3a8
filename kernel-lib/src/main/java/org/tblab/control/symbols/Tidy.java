package org.tblab.control.symbols;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.expr.Subexpressions;
import org.tblab.expr.Terms;
import org.tblab.support.Numbers;

/** Makes a derivative readable: numbers multiplied out, like factors and like terms collected. */
final class Tidy {
  private Tidy() {}

  /** A number times bases raised to whole powers. */
  private static final class Term {
    private double above = 1;
    private double below = 1;
    private final Map<Expr, Integer> powers = new LinkedHashMap<>();

    void multiply(Expr factor, int power) {
      if (factor instanceof Expr.Num num) {
        above *= Math.pow(num.value(), Math.max(0, power));
        below *= Math.pow(num.value(), Math.max(0, -power));
      } else if (factor instanceof Expr.Neg neg) {
        above *= power % 2 == 0 ? 1 : -1;
        multiply(neg.operand(), power);
      } else if (factor instanceof Expr.Inv inv) {
        multiply(inv.operand(), -power);
      } else if (factor instanceof Expr.Product) {
        factor.children().forEach(part -> multiply(part, power));
      } else if (factor instanceof Expr.Call call
          && call.op() == Op.POW
          && call.arguments().get(1) instanceof Expr.Num exponent
          && exponent.value() == (int) exponent.value()) {
        multiply(call.arguments().get(0), power * (int) exponent.value());
      } else {
        Expr inner = factor instanceof Expr.Sum ? of(factor) : Subexpressions.map(factor, Tidy::of);
        if (factor instanceof Expr.Sum && !(inner instanceof Expr.Sum)) {
          multiply(inner, power);
        } else {
          powers.merge(inner, power, (a, b) -> a + b == 0 ? null : a + b);
        }
      }
    }

    Expr expr() {
      // A decimal stays exact in the rounding, and a fraction such as 1/3 stays a fraction.
      double top = Double.parseDouble(Numbers.rounded(above, 14));
      double bottom = Double.parseDouble(Numbers.rounded(below, 14));
      if (top % bottom == 0 || bottom % top == 0) {
        double common = Math.min(Math.abs(top), bottom);
        top /= common > 0 ? common : 1;
        bottom /= common > 0 ? common : 1;
      }
      List<Expr> factors = new ArrayList<>(List.of(Algebra.number(top)));
      List<Expr> divisors = new ArrayList<>(List.of(Algebra.number(bottom)));
      powers.forEach(
          (base, power) ->
              (power > 0 ? factors : divisors)
                  .add(Algebra.power(base, Algebra.number(Math.abs(power)))));
      return Algebra.divide(Algebra.product(factors), Algebra.product(divisors));
    }
  }

  static Expr of(Expr expr) {
    Map<Map<Expr, Integer>, Term> terms = new LinkedHashMap<>();
    for (Expr part : Terms.signed(expr)) {
      Term term = new Term();
      term.multiply(part, 1);
      terms.merge(term.powers, term, Tidy::add);
    }
    return Algebra.sum(terms.values().stream().map(Term::expr).toList());
  }

  private static Term add(Term sum, Term more) {
    sum.above = sum.above * more.below + more.above * sum.below;
    sum.below *= more.below;
    return sum;
  }

  /** The product, with a sign that is common to all the factor's terms brought to the front. */
  static Expr times(Expr weight, Expr factor) {
    Expr tidy = of(factor);
    if (tidy instanceof Expr.Sum && tidy.children().stream().allMatch(Expr.Neg.class::isInstance)) {
      tidy = Algebra.negate(of(Algebra.negate(tidy)));
    }
    if (tidy instanceof Expr.Neg && weight instanceof Expr.Sum difference) {
      List<Expr> turned = new ArrayList<>(Terms.signed(Algebra.negate(difference)));
      Collections.reverse(turned);
      return Algebra.product(Algebra.negate(tidy), Algebra.sum(turned));
    }
    return Algebra.product(tidy, weight);
  }
}
