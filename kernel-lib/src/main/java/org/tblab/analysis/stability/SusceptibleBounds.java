package org.tblab.analysis.stability;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.tblab.analysis.stability.InvariantRegion.Limit;
import org.tblab.analysis.symbolic.Fraction;
import org.tblab.analysis.symbolic.FractionArithmetic;
import org.tblab.analysis.symbolic.FractionMatrix;
import org.tblab.analysis.symbolic.prose.Maths;
import org.tblab.analysis.symbolic.sign.Sign;
import org.tblab.numerics.Graphs;

/**
 * Narrows the region to where uninfected classes y do not exceed their disease-free values y*. If
 * y' ≤ A(y − y*) for a stable matrix A with no negative entry off its diagonal, then by Kamke's
 * comparison theorem solutions keep to y ≤ y*, or tend to it.
 */
final class SusceptibleBounds {
  /** The inequalities that give the bounds, and the bounds. */
  final List<Maths> reasons = new ArrayList<>();

  final List<Maths> bounds = new ArrayList<>();

  private final SymbolicSystem system;
  private final InvariantRegion region;
  private final ProofNotation notation;
  private final FractionArithmetic arithmetic;
  private final FractionMatrix jacobian;
  private final Set<String> bounded = new HashSet<>();

  SusceptibleBounds(SymbolicSystem system, InvariantRegion region, ProofNotation notation) {
    this.system = system;
    this.region = region;
    this.notation = notation;
    arithmetic = system.arithmetic;
    jacobian = system.jacobian(system.diseaseFree);
  }

  /** Adds the bounds of one more set of classes; false if there is none left to find. */
  boolean narrow() {
    Set<List<String>> candidates = new LinkedHashSet<>();
    for (String name : system.uninfected) {
      Set<String> sources = Graphs.reachable(List.of(name), this::sources);
      candidates.add(List.of(name));
      candidates.add(system.uninfected.stream().filter(sources::contains).toList());
    }
    return candidates.stream().anyMatch(set -> !bounded.containsAll(set) && bound(set));
  }

  /**
   * For a class that is not shown to have its bound, the rates into it from classes that need
   * infection.
   */
  List<Maths> returnsTo(String name) {
    Fraction room = arithmetic.sum(system.free(name), system.value(name).negated());
    if (system.free(name).isZero() || !region.sign(room).negative()) {
      return List.of();
    }
    return system.flows().stream()
        .filter(
            flow ->
                name.equals(flow.to()) && flow.from() != null && system.free(flow.from()).isZero())
        .map(flow -> ProofNotation.asWritten(flow.rate()))
        .toList();
  }

  /** The classes that feed this one, and hold someone at the disease-free state. */
  private List<String> sources(String name) {
    return system.uninfected.stream()
        .filter(other -> !entry(name, other).isZero() && !system.free(other).isZero())
        .toList();
  }

  private Fraction entry(String row, String column) {
    return jacobian.get(system.compartments.indexOf(row), system.compartments.indexOf(column));
  }

  private boolean bound(List<String> set) {
    List<List<Fraction>> rows = new ArrayList<>();
    for (String name : set) {
      Optional<List<Fraction>> row = row(name, set);
      if (row.isEmpty()) {
        return false;
      }
      rows.add(row.get());
    }
    if (!Hurwitz.isStableMetzler(new FractionMatrix(rows), system)) {
      return false;
    }
    boolean exact =
        set.stream()
            .allMatch(n -> region.sign(slack(n, set, rows.get(set.indexOf(n)))).equals(Sign.ZERO));
    for (String name : set) {
      reasons.add(
          Maths.of(
              exact ? "%s' = %s" : "%s' ≤ %s",
              ProofNotation.symbol(name),
              notation.sum(linear(set, rows.get(set.indexOf(name))))));
      Limit limit = new Limit(List.of(name), system.free(name), exact);
      if (!bounds.contains(region.written(limit))) {
        bounds.add(region.written(limit));
      }
      region.add(limit);
    }
    return bounded.addAll(set);
  }

  /**
   * A row of A. Those who return from other classes, at a rate θ, are at most θ times what the set
   * leaves of the population's bound. That takes θ from each entry.
   */
  private Optional<List<Fraction>> row(String name, List<String> set) {
    Set<Fraction> returns = new LinkedHashSet<>(List.of(Fraction.ZERO));
    List<String> population = system.population(name);
    population.stream().filter(n -> !set.contains(n)).forEach(n -> returns.add(entry(name, n)));
    return returns.stream()
        .map(
            rate ->
                set.stream()
                    .map(
                        other ->
                            population.contains(other)
                                ? arithmetic.sum(entry(name, other), rate.negated())
                                : entry(name, other))
                    .toList())
        .filter(row -> !region.sign(slack(name, set, row)).negative())
        .findFirst();
  }

  private Fraction slack(String name, List<String> set, List<Fraction> row) {
    List<Fraction> terms = new ArrayList<>(linear(set, row));
    terms.add(system.change(name).negated());
    return arithmetic.sum(terms);
  }

  /** The terms of a row of A(y − y*), the constant first. */
  private List<Fraction> linear(List<String> set, List<Fraction> row) {
    List<Fraction> terms = new ArrayList<>();
    terms.add(system.total(set, n -> row.get(set.indexOf(n)).times(system.free(n))).negated());
    set.forEach(name -> terms.add(row.get(set.indexOf(name)).times(system.value(name))));
    return terms;
  }
}
