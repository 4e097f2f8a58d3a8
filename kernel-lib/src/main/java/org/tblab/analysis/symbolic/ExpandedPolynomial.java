package org.tblab.analysis.symbolic;

import cc.redberry.rings.Rational;
import cc.redberry.rings.Rings;
import cc.redberry.rings.bigint.BigInteger;
import cc.redberry.rings.poly.multivar.Monomial;
import cc.redberry.rings.poly.multivar.MonomialOrder;
import cc.redberry.rings.poly.multivar.MultivariateDivision;
import cc.redberry.rings.poly.multivar.MultivariateFactorization;
import cc.redberry.rings.poly.multivar.MultivariateGCD;
import cc.redberry.rings.poly.multivar.MultivariatePolynomial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A sum multiplied out, as a Rings polynomial in just the variables that it uses. Every method
 * keeps the polynomials small, which is what bounds the time spent inside Rings.
 */
record ExpandedPolynomial(
    List<Factor> variables, MultivariatePolynomial<Rational<BigInteger>> polynomial) {
  private static final int MAX_EXPANDED_TERMS = 600;
  private static final int MAX_EXPANDED_DEGREE = 16;

  /** Sums of single symbols aside, more variables than this are not multiplied out. */
  private static final int MAX_VARIABLES = 40;

  private static final int MAX_GCD_TERMS = 200;
  private static final int MAX_FACTORED_TERMS = 40;
  private static final int MAX_FACTORED_DEGREE = 8;

  /**
   * Multiplies out terms that have no divisors, unless the result could be large.
   *
   * @param opened each factor multiplied out, or null for one that is to be a variable
   */
  static Optional<ExpandedPolynomial> of(
      List<Fraction> terms,
      Function<Factor, @Nullable ExpandedPolynomial> opened,
      WorkBudget budget) {
    Set<Factor> used = new TreeSet<>();
    double count = 0;
    int degree = 0;
    for (Fraction term : terms) {
      double product = 1;
      int termDegree = 0;
      for (Factor factor : term.powers().keySet()) {
        ExpandedPolynomial inner = opened.apply(factor);
        used.addAll(inner == null ? List.of(factor) : inner.variables);
        product *= inner == null ? 1 : Math.pow(inner.polynomial.size(), term.power(factor));
        termDegree += term.power(factor) * (inner == null ? 1 : inner.polynomial.degree());
      }
      count += product;
      degree = Math.max(degree, termDegree);
    }
    if (count > MAX_EXPANDED_TERMS
        || degree > MAX_EXPANDED_DEGREE
        || (degree > 1 && used.size() > MAX_VARIABLES)) {
      return Optional.empty();
    }
    budget.spend(Math.round(count) * (1 + degree + used.size() / 8));
    List<Factor> variables = List.copyOf(used);
    var sum = MultivariatePolynomial.zero(variables.size(), Rings.Q, MonomialOrder.GREVLEX);
    Map<Factor, MultivariatePolynomial<Rational<BigInteger>>> brackets = new HashMap<>();
    for (Fraction term : terms) {
      Powers plain = term.powers().only(factor -> opened.apply(factor) == null);
      int[] exponents = new int[variables.size()];
      plain.forEach((factor, power) -> exponents[variables.indexOf(factor)] = power);
      var product = sum.create(new Monomial<>(exponents, term.coefficient()));
      for (Factor factor : term.powers().keySet()) {
        ExpandedPolynomial inner = opened.apply(factor);
        for (int i = 0; inner != null && i < term.power(factor); i++) {
          product = product.multiply(brackets.computeIfAbsent(factor, key -> inner.in(variables)));
        }
      }
      sum = sum.add(product);
    }
    return Optional.of(trimmed(variables, sum));
  }

  private static ExpandedPolynomial trimmed(
      List<Factor> variables, MultivariatePolynomial<Rational<BigInteger>> polynomial) {
    int[] degrees = polynomial.degrees();
    List<Factor> used =
        IntStream.range(0, degrees.length)
            .filter(i -> degrees[i] > 0)
            .mapToObj(variables::get)
            .toList();
    return new ExpandedPolynomial(used, new ExpandedPolynomial(variables, polynomial).in(used));
  }

  /** The polynomial in other variables, which include all that occur in it. */
  private MultivariatePolynomial<Rational<BigInteger>> in(List<Factor> others) {
    if (others.equals(variables)) {
      return polynomial;
    }
    int[] places = others.stream().mapToInt(variables::indexOf).toArray();
    var moved = MultivariatePolynomial.zero(others.size(), Rings.Q, MonomialOrder.GREVLEX);
    for (var term : polynomial) {
      int[] exponents = new int[places.length];
      Arrays.setAll(exponents, i -> places[i] < 0 ? 0 : term.exponents[places[i]]);
      moved = moved.add(new Monomial<>(exponents, term.coefficient));
    }
    return moved;
  }

  ExpandedPolynomial negated() {
    return new ExpandedPolynomial(variables, polynomial.clone().negate());
  }

  /** Whether it is small enough for {@link #split} to look for its factors. */
  boolean isSplittable() {
    return polynomial.size() <= MAX_GCD_TERMS;
  }

  boolean isLinear() {
    return polynomial.degree() <= 1;
  }

  Fraction leadingCoefficient() {
    return Fraction.of(polynomial.lc());
  }

  /** The terms, in the order of the model's symbols. */
  List<Fraction> monomials() {
    List<Fraction> monomials = new ArrayList<>();
    for (var term : polynomial) {
      SortedMap<Factor, Integer> powers = new TreeMap<>();
      for (int i = 0; i < variables.size(); i++) {
        if (term.exponents[i] > 0) {
          powers.put(variables.get(i), term.exponents[i]);
        }
      }
      monomials.add(new Fraction(term.coefficient, Powers.of(powers)));
    }
    monomials.sort(Comparator.comparing(Fraction::powers, Powers::compareFactors));
    return monomials;
  }

  /** Two polynomials whose product is this one; empty if none are found. */
  List<ExpandedPolynomial> split(WorkBudget budget) {
    if (isLinear()) {
      return List.of();
    }
    var content = polynomial.createOne().multiplyByDegreeVector(polynomial.monomialContent());
    var divisor = content.isConstant() ? divisor(budget) : content;
    return divisor.isConstant() || divisor.degree() == polynomial.degree()
        ? List.of()
        : List.of(
            trimmed(variables, divisor),
            trimmed(variables, MultivariateDivision.divideExact(polynomial, divisor)));
  }

  /** A polynomial ax + b has no factors but gcd(a, b), which is far cheaper than factoring. */
  private MultivariatePolynomial<Rational<BigInteger>> divisor(WorkBudget budget) {
    int[] linear =
        IntStream.range(0, variables.size()).filter(i -> polynomial.degree(i) == 1).toArray();
    int size = polynomial.size();
    for (int variable : linear) {
      long with = polynomial.collection().stream().filter(t -> t.exponents[variable] > 0).count();
      if (with == 1 || with == size - 1) {
        return polynomial.createOne();
      }
    }
    if (linear.length > 0 && isSplittable()) {
      budget.spend(20L * size * variables.size());
      return MultivariateGCD.PolynomialGCD(
          polynomial.derivative(linear[0]), polynomial.evaluateAtZero(linear[0]));
    }
    if (size <= MAX_FACTORED_TERMS && polynomial.degree() <= MAX_FACTORED_DEGREE) {
      budget.spend(200L * size * variables.size());
      return MultivariateFactorization.Factor(polynomial).get(0);
    }
    return polynomial.createOne();
  }
}
