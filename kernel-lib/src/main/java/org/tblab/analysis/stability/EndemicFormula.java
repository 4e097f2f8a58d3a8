package org.tblab.analysis.stability;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.tblab.analysis.symbolic.Factor;
import org.tblab.analysis.symbolic.Fraction;
import org.tblab.analysis.symbolic.FractionWriter;
import org.tblab.analysis.symbolic.NoFormulaException;
import org.tblab.analysis.symbolic.SymbolicRates;
import org.tblab.analysis.symbolic.SymbolicSteadyState;

/**
 * An equilibrium with infection, in symbols.
 *
 * @param absent the compartments that it lacks: those of other strains and of immunity to them, or
 *     immune cells that only divide
 */
record EndemicFormula(List<String> absent, Map<String, Fraction> state) {
  /** Those that have a formula: of each strain without its rivals, and of all together. */
  static List<EndemicFormula> all(SymbolicSystem system) {
    List<List<Fraction>> infections = system.f().rows();
    Set<List<String>> absences = new LinkedHashSet<>();
    for (int i = 0; i < infections.size(); i++) {
      if (!infections.get(i).stream().allMatch(Fraction::isZero)) {
        absences.add(neverReached(system.infected.get(i), system));
      }
    }
    absences.add(List.of());
    return absences.stream().flatMap(absent -> solve(system, absent).stream()).toList();
  }

  /** The compartments that stay empty when one case is brought into the disease-free state. */
  private static List<String> neverReached(String first, SymbolicSystem system) {
    List<String> empty = new ArrayList<>(system.compartments);
    empty.removeIf(name -> name.equals(first) || !system.free(name).isZero());
    for (boolean fills = true; fills; ) {
      UnaryOperator<Fraction> without = system.withEmpty(empty);
      fills =
          empty.removeIf(
              name ->
                  system.crossing(List.of(name)).values().stream()
                      .anyMatch(gain -> !without.apply(gain).isZero()));
    }
    return empty;
  }

  /** The first class of each population counts its absent ones too, so that totals are kept. */
  private static Stream<String> withAbsent(
      String name, List<String> absent, SymbolicSystem system) {
    List<String> population = system.population(name);
    boolean first = population.stream().takeWhile(n -> !n.equals(name)).allMatch(absent::contains);
    return population.stream().filter(n -> n.equals(name) || (first && absent.contains(n)));
  }

  /** In an algebra of its own, so that a failure costs the theorems none of their work. */
  private static Optional<EndemicFormula> solve(SymbolicSystem system, List<String> absent) {
    double[] unknown = new double[system.model.compartments().size()];
    Arrays.fill(unknown, Double.NaN);
    List<String> present = new ArrayList<>(system.compartments);
    present.removeAll(absent);
    Map<String, Fraction> state = new LinkedHashMap<>();
    try {
      SymbolicRates rates = new SymbolicRates(system.derivation.rates.full, 0, unknown, absent);
      Map<Factor, Fraction> solved =
          new SymbolicSteadyState(
                  rates,
                  system.flows(),
                  present,
                  name ->
                      rates.arithmetic.sum(
                          withAbsent(name, absent, system).map(rates::initial).toList()))
              .solve();
      SymbolicSteadyState.requireSingle(solved.values());
      for (String name : system.compartments) {
        Fraction value =
            absent.contains(name)
                ? Fraction.ZERO
                : solved.getOrDefault(rates.factor(name), Fraction.ZERO);
        state.put(name, system.calculus.read(FractionWriter.PLAIN.write(value), system::initial));
      }
      boolean endemic =
          system.infected.stream()
              .allMatch(
                  name ->
                      state.getOrDefault(name, Fraction.ZERO).isZero() == absent.contains(name));
      return Optional.of(new EndemicFormula(absent, state))
          .filter(any -> endemic && system.isEquilibrium(state))
          .filter(
              any ->
                  state.values().stream()
                      .map(Fraction::negated)
                      .noneMatch(system.prover::isPositive));
    } catch (NoFormulaException none) {
      return Optional.empty();
    }
  }
}
