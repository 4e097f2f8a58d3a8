package org.tblab.model.inference;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * A term multiplied out, so that two ways of writing it compare equal.
 *
 * @param terms the coefficient of each monomial, which gives the power of each numbered atom
 */
record Polynomial(Map<Map<Integer, Integer>, BigDecimal> terms) {
  static final Polynomial ZERO = new Polynomial(Map.of());

  static Polynomial constant(BigDecimal value) {
    return value.signum() == 0
        ? ZERO
        : new Polynomial(Map.of(Map.of(), value.stripTrailingZeros()));
  }

  static Polynomial atom(int atom, int power) {
    return new Polynomial(Map.of(Map.of(atom, power), BigDecimal.ONE));
  }

  static Polynomial sum(List<Polynomial> parts) {
    Map<Map<Integer, Integer>, BigDecimal> sum = new HashMap<>();
    parts.forEach(part -> part.terms.forEach((monomial, value) -> add(sum, monomial, value)));
    return new Polynomial(sum);
  }

  Polynomial times(Polynomial other) {
    Map<Map<Integer, Integer>, BigDecimal> product = new HashMap<>();
    terms.forEach(
        (left, a) ->
            other.terms.forEach(
                (right, b) -> {
                  Map<Integer, Integer> monomial = new HashMap<>(left);
                  right.forEach(
                      (atom, power) ->
                          monomial.merge(atom, power, (p, q) -> p + q == 0 ? null : p + q));
                  add(product, monomial, a.multiply(b));
                }));
    return new Polynomial(product);
  }

  Polynomial negated() {
    return times(constant(BigDecimal.ONE.negate()));
  }

  /** The monomials with only the chosen atoms left in them. */
  Set<Map<Integer, Integer>> shapes(Predicate<Integer> chosen) {
    Set<Map<Integer, Integer>> shapes = new HashSet<>();
    for (Map<Integer, Integer> monomial : terms.keySet()) {
      shapes.add(
          monomial.entrySet().stream()
              .filter(entry -> chosen.test(entry.getKey()))
              .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }
    return shapes;
  }

  boolean divisibleBy(int atom) {
    return terms.keySet().stream().allMatch(monomial -> monomial.getOrDefault(atom, 0) > 0);
  }

  private static void add(
      Map<Map<Integer, Integer>, BigDecimal> terms,
      Map<Integer, Integer> monomial,
      BigDecimal value) {
    BigDecimal total = terms.getOrDefault(monomial, BigDecimal.ZERO).add(value);
    if (total.signum() == 0) {
      terms.remove(monomial);
    } else {
      terms.put(monomial, total.stripTrailingZeros());
    }
  }
}
