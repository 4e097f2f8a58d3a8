package org.tblab.analysis.stability;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.tblab.analysis.symbolic.Factor;
import org.tblab.analysis.symbolic.Fingerprints;
import org.tblab.analysis.symbolic.Fraction;
import org.tblab.analysis.symbolic.FractionMatrix;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;

/** Brings the symbol R0 into formulas, so that R0 − 1 can be seen in them. */
final class ThresholdSymbol {
  /** Just a symbol, if R0 has no formula. */
  final Fraction formula;

  /** Two symbols, since a sum is turned to be positive: 1 − R0 for one, R0 − 1 for the other. */
  final Fraction below;

  final Fraction above;

  /** R0 to this power has no root outermost: 2 for a host and a vector. */
  final int power;

  /** Rates of transmission that together scale that power of R0, and nothing else. May be empty. */
  final List<Factor> transmission;

  private final SymbolicSystem system;
  private final Fraction raised;
  private final List<ThresholdSymbol> rivals = new ArrayList<>();

  ThresholdSymbol(SymbolicSystem system) {
    this(
        system,
        system.r0.orElseGet(() -> system.symbol(ProofNotation.R0_PREFIX, 1)),
        ProofNotation.R0_PREFIX + " above");
  }

  private ThresholdSymbol(SymbolicSystem system, Fraction formula, String name) {
    this.system = system;
    this.formula = formula;
    below = system.symbol(ProofNotation.R0_PREFIX + " below", 0.5);
    above = system.symbol(name, 2);
    power = formula.rootOrder();
    raised = formula.radicand();
    FractionMatrix v = system.v();
    List<Fraction> elsewhere = new ArrayList<>(system.diseaseFree.values());
    v.rows().forEach(elsewhere::addAll);
    elsewhere.addAll(system.shares);
    transmission = findTransmission(elsewhere);
  }

  /** One parameter if that is enough, or else one from each route of infection. */
  private List<Factor> findTransmission(List<Fraction> elsewhere) {
    if (raised.isZero() || system.r0.isEmpty()) {
      return List.of();
    }
    Predicate<Factor> free =
        f -> f.isName() && f.value > 0 && elsewhere.stream().noneMatch(other -> other.contains(f));
    List<Factor> routes =
        system.f().rows().stream()
            .flatMap(List::stream)
            .flatMap(entry -> entry.powers().keySet().stream().filter(free).limit(1))
            .distinct()
            .toList();
    return Stream.concat(raised.leaves().stream().filter(free).map(List::of), Stream.of(routes))
        .filter(
            rates -> Fingerprints.of(scaled(rates, Fraction.of(2)).apply(raised).over(raised)) == 2)
        .findFirst()
        .orElse(List.of());
  }

  private UnaryOperator<Fraction> scaled(List<Factor> rates, Fraction scale) {
    Map<Factor, Fraction> replacements = new HashMap<>();
    rates.forEach(rate -> replacements.put(rate, Fraction.of(rate).times(scale)));
    return system.calculus.substitution(replacements);
  }

  /** R0, or the number of one strain, to the power that makes it equal to this quantity. */
  Optional<Fraction> named(Fraction quantity) {
    if (Fingerprints.of(quantity) == Fingerprints.of(raised)) {
      return Optional.of(below.pow(power));
    }
    return strains(formula).stream()
        .filter(s -> Fingerprints.of(s.parts().get(0).radicand()) == Fingerprints.of(quantity))
        .map(strain -> Fraction.of(strain).pow(strain.parts().get(0).rootOrder()))
        .findFirst();
  }

  /** The same for each strain's own number, where R0 is the largest of those. */
  List<ThresholdSymbol> strains(ProofNotation notation) {
    List<ThresholdSymbol> strains = new ArrayList<>();
    for (Factor strain : strains(formula)) {
      if (notation.expr(Fraction.of(strain)) instanceof Expr.Sym name) {
        strains.add(new ThresholdSymbol(system, strain.parts().get(0), name.name()));
      }
    }
    for (ThresholdSymbol strain : strains) {
      strains.stream().filter(other -> !other.equals(strain)).forEach(strain.rivals::add);
    }
    return strains;
  }

  /** With the other strains' numbers too, where that is shorter, so that R₁ − R₂ can be seen. */
  Fraction withRivals(Fraction quantity) {
    Fraction shortest = quantity;
    for (ThresholdSymbol rival : rivals) {
      Fraction rewritten = rival.drawnOut().apply(shortest);
      shortest = rewritten.size() < shortest.size() ? rewritten : shortest;
    }
    return shortest;
  }

  private static List<Factor> strains(Fraction number) {
    return number.soleFactor().stream()
        .flatMap(
            f ->
                f.form instanceof Factor.Labelled
                    ? Stream.of(f)
                    : f.form instanceof Factor.Call call && call.op() == Op.MAX
                        ? f.parts().stream().flatMap(part -> strains(part).stream())
                        : Stream.empty())
        .toList();
  }

  /** Rewrites with {@link #above}: in place of the rate of transmission, or as a factor R0 − 1. */
  UnaryOperator<Fraction> drawnOut() {
    if (!transmission.isEmpty()) {
      return scaled(transmission, above.pow(power).over(raised));
    }
    Fraction excess = system.arithmetic.sum(system.prover.flat(raised), Fraction.ONE.negated());
    Fraction same = system.arithmetic.sum(above.pow(power), Fraction.ONE.negated()).over(excess);
    return excess.powers().keySet().stream()
        .filter(factor -> factor.isDifference() && excess.power(factor) == 1)
        .max(Comparator.comparingDouble(factor -> factor.size))
        .<UnaryOperator<Fraction>>map(f -> quantity -> quantity.times(same.pow(quantity.power(f))))
        .orElse(UnaryOperator.identity());
  }

  /** Writes {@link #above} as 1 plus a positive number, so that signs are those where R0 > 1. */
  UnaryOperator<Fraction> aboveOne() {
    Fraction sum = system.arithmetic.sum(Fraction.ONE, system.symbol("#excess", 1));
    return system.calculus.substitution(Map.of(above.soleFactor().orElseThrow(), sum));
  }

  /** As {@link #aboveOne}, with the reciprocal, for R0 < 1. */
  UnaryOperator<Fraction> belowOne() {
    Fraction sum = aboveOne().apply(above).pow(-1);
    return system.calculus.substitution(Map.of(above.soleFactor().orElseThrow(), sum));
  }

  /** A quantity at the model's values. */
  double value(Fraction quantity) {
    double value = Fraction.of(quantity.coefficient()).value();
    for (Factor factor : quantity.powers().keySet()) {
      value *= Math.pow(value(factor), quantity.power(factor));
    }
    return value;
  }

  private double value(Factor factor) {
    if (!factor.leaves.contains(above.powers().firstKey())
        && !factor.leaves.contains(below.powers().firstKey())) {
      return factor.value;
    }
    double[] parts = factor.parts().stream().mapToDouble(this::value).toArray();
    if (factor.form instanceof Factor.Call call) {
      return call.op().apply(parts[0], parts[parts.length - 1]);
    }
    return factor.isName() ? formula.value() : Arrays.stream(parts).sum();
  }
}
