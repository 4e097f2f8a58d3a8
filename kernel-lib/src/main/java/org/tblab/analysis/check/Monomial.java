package org.tblab.analysis.check;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;

/** A number times whole powers of factors, which keep their written order so as to be quoted. */
record Monomial(double coefficient, Map<Expr, Integer> powers) {
  static final Monomial ONE = new Monomial(1, Map.of());

  static Monomial of(Expr factor) {
    return new Monomial(1, Map.of(factor, 1));
  }

  static Monomial of(String name) {
    return of(new Expr.Sym(name));
  }

  /** Adds up like terms, and drops those that cancel. */
  static List<Monomial> collect(List<Monomial> terms) {
    Map<Map<Expr, Integer>, Double> sums = new LinkedHashMap<>();
    for (Monomial term : terms) {
      sums.merge(term.powers, term.coefficient, (a, b) -> FlowTerm.near(a, -b) ? null : a + b);
    }
    return sums.entrySet().stream()
        .filter(sum -> sum.getValue() != 0)
        .map(sum -> new Monomial(sum.getValue(), sum.getKey()))
        .toList();
  }

  Monomial times(Monomial other) {
    Map<Expr, Integer> product = new LinkedHashMap<>(powers);
    other.powers.forEach(
        (factor, power) -> product.merge(factor, power, (p, q) -> p + q == 0 ? null : p + q));
    return new Monomial(coefficient * other.coefficient, product);
  }

  Monomial over(Monomial other) {
    Map<Expr, Integer> inverse = new LinkedHashMap<>(other.powers);
    inverse.replaceAll((factor, power) -> -power);
    return times(new Monomial(1 / other.coefficient, inverse));
  }

  Monomial negated() {
    return new Monomial(-coefficient, powers);
  }

  boolean isGain() {
    return coefficient > 0;
  }

  /** Whether they differ at most by a number. */
  boolean isLike(Monomial other) {
    return powers.equals(other.powers);
  }

  boolean isSameAs(Monomial other) {
    return isLike(other) && FlowTerm.near(coefficient, other.coefficient);
  }

  int power(String name) {
    return powers.getOrDefault(new Expr.Sym(name), 0);
  }

  /** The product of the chosen factors, without the number. */
  Monomial only(Predicate<Expr> chosen) {
    Map<Expr, Integer> kept = new LinkedHashMap<>(powers);
    kept.keySet().removeIf(chosen.negate());
    return new Monomial(1, kept);
  }

  Expr expr() {
    List<Expr> above = new ArrayList<>(List.of(Algebra.number(coefficient)));
    List<Expr> below = new ArrayList<>();
    powers.forEach(
        (factor, power) -> {
          Expr raised = Algebra.power(factor, Algebra.number(Math.abs(power)));
          if (power > 0) {
            above.add(raised);
          } else {
            below.add(new Expr.Inv(raised));
          }
        });
    above.addAll(below);
    return Algebra.product(above);
  }

  /** Its text in backticks, without its sign. */
  String quoted() {
    return Finding.quoted((isGain() ? this : negated()).expr());
  }
}
