package org.tblab.analysis.symbolic.endemic;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.tblab.analysis.symbolic.Fraction;
import org.tblab.analysis.symbolic.sign.Sign;
import org.tblab.analysis.symbolic.sign.SignProver;

/**
 * Descartes' rule: there are as many positive roots as changes of sign, or an even number fewer.
 */
final class RuleOfSigns {
  /** With more open signs than this, their combinations are not listed. */
  private static final int MAX_OPEN = 2;

  /**
   * One line of the count.
   *
   * @param side the sign of R0 − 1, or 0 for either
   * @param taken the signs that it supposes, by power
   */
  record Case(int side, Map<Integer, Integer> taken, NavigableSet<Integer> counts) {}

  private RuleOfSigns() {}

  static List<Case> cases(PolynomialDerivation derivation) {
    List<Case> cases = new ArrayList<>();
    for (int side : sides(derivation)) {
      List<Sign> signs =
          IntStream.range(0, derivation.coefficients.size())
              .mapToObj(power -> sign(derivation, power, side))
              .toList();
      List<Integer> open =
          IntStream.range(0, signs.size())
              .filter(i -> signs.get(i).equals(Sign.ANY))
              .boxed()
              .toList();
      Case any = new Case(side, Map.of(), counts(signs));
      List<Case> split =
          open.size() > Math.min(MAX_OPEN, signs.size() - 1)
              ? List.of(any)
              : split(side, signs, open);
      cases.addAll(
          split.stream().allMatch(one -> one.counts().equals(any.counts())) ? List.of(any) : split);
    }
    return cases;
  }

  /** Where the rates are plain numbers, R0 is on one side only. */
  private static List<Integer> sides(PolynomialDerivation derivation) {
    Sign below = derivation.prover.sign(derivation.oneLess(derivation.raised));
    return derivation.multiple != null && below.equals(Sign.ANY) ? List.of(1, -1) : List.of(0);
  }

  private static List<Case> split(int side, List<Sign> signs, List<Integer> open) {
    List<Case> cases = new ArrayList<>();
    for (int choice = 0; choice < 1 << open.size(); choice++) {
      List<Sign> chosen = new ArrayList<>(signs);
      Map<Integer, Integer> taken = new TreeMap<>();
      for (int k = 0; k < open.size(); k++) {
        boolean positive = (choice >> k & 1) == 0;
        chosen.set(open.get(k), positive ? Sign.POSITIVE : Sign.NEGATIVE);
        taken.put(open.get(k), positive ? 1 : -1);
      }
      cases.add(new Case(side, taken, counts(chosen)));
    }
    return cases;
  }

  /** What is proved of a coefficient on one side of R0 = 1. */
  static Sign sign(PolynomialDerivation derivation, int power, int side) {
    SignProver prover = derivation.prover;
    Sign always = prover.sign(derivation.coefficients.get(power));
    Fraction threshold = derivation.threshold(power).orElse(null);
    if (!always.equals(Sign.ANY) || side == 0 || threshold == null) {
      return always;
    }
    Fraction margin = derivation.oneLess(threshold).times(Fraction.of(side));
    return !prover.isNonNegative(margin) ? Sign.ANY : side > 0 ? Sign.NEGATIVE : Sign.POSITIVE;
  }

  private static NavigableSet<Integer> counts(List<Sign> signs) {
    NavigableSet<Integer> counts = new TreeSet<>();
    count(signs, 0, 0, counts);
    return counts;
  }

  /** A coefficient of either sign is not taken to be exactly zero. */
  private static void count(List<Sign> rest, int last, int changes, NavigableSet<Integer> counts) {
    if (rest.isEmpty()) {
      IntStream.iterate(changes, n -> n >= 0, n -> n - 2).forEach(counts::add);
      return;
    }
    Sign sign = rest.get(0);
    List<Sign> later = rest.subList(1, rest.size());
    if (sign.positive()) {
      count(later, 1, changes + (last < 0 ? 1 : 0), counts);
    }
    if (sign.negative()) {
      count(later, -1, changes + (last > 0 ? 1 : 0), counts);
    }
    if (sign.zero() && !sign.equals(Sign.ANY)) {
      count(later, last, changes, counts);
    }
  }
}
