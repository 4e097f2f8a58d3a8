package org.tblab.analysis.symbolic;

import cc.redberry.rings.Rational;
import cc.redberry.rings.Rings;
import cc.redberry.rings.bigint.BigInteger;
import java.math.BigDecimal;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Op;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/**
 * An exact rational function, kept factored: a number times whole powers of factors. Sums need a
 * {@link FractionArithmetic}.
 */
@Internal
public record Fraction(Rational<BigInteger> coefficient, Powers powers) {
  public static final Fraction ZERO = of(Rings.Q.getZero());
  public static final Fraction ONE = of(Rings.Q.getOne());

  private static final int MAX_BITS = 900;

  public Fraction {
    if (coefficient.numerator().bitLength() > MAX_BITS
        || coefficient.denominator().bitLength() > MAX_BITS) {
      throw NoFormulaException.tooLarge();
    }
  }

  public static Fraction of(Rational<BigInteger> number) {
    return new Fraction(number, Powers.NONE);
  }

  /** The number as it was typed: 0.1 is one tenth. */
  public static Fraction of(double number) {
    BigDecimal decimal = new BigDecimal(Numbers.exact(number));
    Fraction digits = of(Rings.Q.mkNumerator(new BigInteger(decimal.unscaledValue())));
    return digits.times(of(Rings.Q.valueOf(10)).pow(-decimal.scale()));
  }

  public static Fraction of(Factor factor) {
    return new Fraction(Rings.Q.getOne(), Powers.of(factor));
  }

  /** The powers come first, since they are quicker to compare. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Fraction that
        && powers.equals(that.powers)
        && coefficient.equals(that.coefficient);
  }

  @Override
  public int hashCode() {
    return 31 * coefficient.hashCode() + powers.hashCode();
  }

  public boolean isZero() {
    return coefficient.isZero();
  }

  public boolean isNumber() {
    return powers.isEmpty();
  }

  public boolean hasMinus() {
    return coefficient.signum() < 0;
  }

  /** The factor that this is a multiple of, if there is nothing else to it. */
  public Optional<Factor> soleFactor() {
    return powers.size() == 1 && power(powers.firstKey()) == 1
        ? Optional.of(powers.firstKey())
        : Optional.empty();
  }

  public Fraction times(Fraction other) {
    if (isZero() || other.isZero()) {
      return ZERO;
    }
    return new Fraction(coefficient.multiply(other.coefficient), powers.times(other.powers));
  }

  public Fraction over(Fraction other) {
    return times(other.pow(-1));
  }

  public Fraction negated() {
    return new Fraction(coefficient.negate(), powers);
  }

  public Fraction pow(int exponent) {
    if (isZero() && exponent < 0) {
      throw new NoFormulaException("a rate divides by zero at the equilibrium");
    }
    Rational<BigInteger> base = exponent < 0 ? coefficient.reciprocal() : coefficient;
    // Rings takes long even over a first power.
    boolean same = Math.abs(exponent) == 1 || base.isOne();
    return new Fraction(same ? base : base.pow(Math.abs(exponent)), powers.pow(exponent));
  }

  /** The product of the chosen factors' powers, without the coefficient. */
  public Fraction only(Predicate<Factor> chosen) {
    return new Fraction(Rings.Q.getOne(), powers.only(chosen));
  }

  public int power(Factor factor) {
    return powers.exponent(factor);
  }

  public Fraction denominator() {
    return only(factor -> power(factor) < 0).pow(-1);
  }

  public Set<Factor> leaves() {
    Set<Factor> leaves = new TreeSet<>();
    powers.keySet().forEach(factor -> leaves.addAll(factor.leaves));
    return leaves;
  }

  public boolean contains(Factor leaf) {
    return powers.keySet().stream().anyMatch(factor -> factor.leaves.contains(leaf));
  }

  /** The n of an n-th root, or else 1. */
  public int rootOrder() {
    if (coefficient.isOne()
        && soleFactor().map(factor -> factor.form).orElse(null) instanceof Factor.Call call) {
      Fraction exponent = call.arguments().get(call.arguments().size() - 1);
      if (call.op() == Op.SQRT) {
        return 2;
      } else if (call.op() == Op.POW
          && exponent.isNumber()
          && exponent.coefficient().numerator().isOne()) {
        return exponent.coefficient().denominator().intValue();
      }
    }
    return 1;
  }

  /** This to the power {@link #rootOrder}. */
  public Fraction radicand() {
    return rootOrder() == 1 ? this : soleFactor().orElseThrow().parts().get(0);
  }

  boolean hasLabel() {
    return powers.keySet().stream()
        .anyMatch(
            factor ->
                factor.form instanceof Factor.Labelled
                    || factor.parts().stream().anyMatch(Fraction::hasLabel));
  }

  /** Its value at the model's present numbers. */
  public double value() {
    double value = coefficient.numerator().doubleValue() / coefficient.denominator().doubleValue();
    for (Map.Entry<Factor, Integer> entry : powers.entrySet()) {
      value *= Math.pow(entry.getKey().value, entry.getValue());
    }
    return value;
  }

  /** Its value with other numbers for some names or unknowns. */
  public double value(Map<Factor, Double> leaves) {
    double value = of(coefficient).value();
    for (Map.Entry<Factor, Integer> entry : powers.entrySet()) {
      value *= Math.pow(entry.getKey().value(leaves), entry.getValue());
    }
    return value;
  }

  public double size() {
    return Math.max(1, powers.keySet().stream().mapToDouble(factor -> factor.size).sum());
  }

  /** How hard it is to read. */
  public double cost() {
    double number = isNumber() || !coefficient.abs().isOne() ? 0.5 : 0;
    return number + powers.keySet().stream().mapToDouble(factor -> factor.cost).sum();
  }

  public static double cost(List<Fraction> terms) {
    return terms.stream().mapToDouble(Fraction::cost).sum();
  }

  /** What all the terms share; with {@code clear}, over every divisor that any of them has. */
  public static Fraction common(List<Fraction> terms, boolean clear) {
    SortedMap<Factor, Integer> powers = new TreeMap<>();
    terms.forEach(term -> powers.putAll(term.powers()));
    powers.replaceAll(
        (factor, any) -> {
          IntSummaryStatistics range = new IntSummaryStatistics();
          terms.forEach(term -> range.accept(term.power(factor)));
          return clear || range.getMin() > 0 ? range.getMin() : Math.min(0, range.getMax());
        });
    powers.values().removeIf(power -> power == 0);
    Rational<BigInteger> first = terms.get(0).coefficient().abs();
    boolean shared = terms.stream().allMatch(term -> term.coefficient().abs().equals(first));
    return new Fraction(shared ? first : Rings.Q.getOne(), Powers.of(powers));
  }

  public static List<Fraction> divided(List<Fraction> terms, Fraction divisor) {
    return terms.stream().map(divisor.pow(-1)::times).toList();
  }
}
