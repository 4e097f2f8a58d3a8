package org.tblab.analysis.symbolic;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.analysis.network.NoDiseaseFreeStateException;
import org.tblab.analysis.r0.R0StandIns;
import org.tblab.analysis.r0.ReproductionNumber;
import org.tblab.model.Flow;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.model.inference.FullModel;
import org.tblab.numerics.Graphs;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;

/** Van den Driessche and Watmough's next-generation method, in symbols, for one model. */
@Internal
public final class R0Derivation {
  /** The relative difference within which a formula must match the numeric R0, or be refused. */
  private static final double AGREEMENT = 1e-7;

  public final SymbolicRates rates;

  /** Each uninfected compartment that is more than a tally, at the disease-free state. */
  public final Map<String, Fraction> diseaseFree = new LinkedHashMap<>();

  /** Whether that state is steady, and not just the shares of a growing or shrinking population. */
  public final boolean steady;

  private final double expected;
  private @Nullable Fraction r0;

  private final Model model;
  private final double[] values;
  private final FractionArithmetic arithmetic;
  private final ReproductionNumber numeric;

  /** The terms of each derivative, by gaining and then driving compartment. */
  private final Map<List<String>, List<Fraction>> infections = new HashMap<>();

  private final Map<List<String>, List<Fraction>> transitions = new HashMap<>();
  private final UnaryOperator<Fraction> solved;

  public R0Derivation(Model given, double start) {
    Model written = R0StandIns.of(given);
    values = written.values();
    ReproductionNumber number = ReproductionNumber.of(written, start);
    expected = number.at(values);
    numeric = number.network.seasons.hasWaves() ? withoutWaves(number, expected) : number;
    FullModel full = numeric.network.full;
    model = full.model;
    Optional<double[]> state = steadyState();
    steady = state.isPresent();
    rates =
        new SymbolicRates(
            full, start, state.orElseGet(() -> full.initialState(values, start)), model.infected());
    arithmetic = rates.arithmetic;
    model.structure().flows().forEach(this::differentiate);
    model.compartments().forEach(name -> entry(transitions, name, name)); // In the model's order.
    solved = solveDiseaseFree();
    rates.calculus.assumptions.rewrite(solved);
  }

  static boolean agrees(double actual, double expected) {
    return Math.abs(actual - expected) <= AGREEMENT * expected + 1e-12;
  }

  /** The periodic R0 has a formula where the waves average out, as with one infected class. */
  private ReproductionNumber withoutWaves(ReproductionNumber periodic, double expected) {
    double start = periodic.balance.time;
    ReproductionNumber mean =
        ReproductionNumber.frozen(periodic.network.seasons.withoutWaves(start), start);
    double actual;
    try {
      actual = mean.at(values);
    } catch (NoResultException none) {
      actual = Double.NaN;
    }
    if (!agrees(actual, expected)) {
      throw new NoFormulaException(
          "the rates are periodic, and the periodic R0 is not that of the rates without their waves");
    }
    return mean;
  }

  /** R0 without the compartments that start empty, so that a closed SIR model gives β/γ. */
  public Fraction r0() {
    if (r0 == null) {
      r0 = withoutEmptyStarts();
    }
    return r0;
  }

  /** R0 for any initial values. */
  Fraction general() {
    Fraction general = radius();
    if (!agrees(general.value(), expected)) {
      throw new NoFormulaException("the general formula does not hold at these values");
    }
    return general;
  }

  private Fraction withoutEmptyStarts() {
    Fraction general = general();
    Map<Factor, Fraction> empty = new HashMap<>();
    for (Factor leaf : general.leaves()) {
      if (leaf.value == 0
          && leaf.form instanceof Factor.Name name
          && model.compartments().contains(name.name())) {
        empty.put(leaf, Fraction.ZERO);
        rates.calculus.assumptions.vanishes(Fraction.of(leaf));
      }
    }
    return rates.calculus.substitution(empty).apply(general);
  }

  /** The names for sums, which the formula and its steps share. */
  public FractionWriter naming() {
    return naming(r0());
  }

  /** The same for another quantity in place of R0. */
  public FractionWriter naming(Fraction quantity) {
    Stream<Fraction> exits = chain().stream().map(name -> entry(transitions, name, name));
    return FractionWriter.naming(
        Stream.concat(exits, Stream.of(quantity)).toList(), model.structure());
  }

  private Optional<double[]> steadyState() {
    try {
      return Optional.of(numeric.diseaseFreeState(values));
    } catch (NoDiseaseFreeStateException neverSettles) {
      return Optional.empty();
    }
  }

  private void differentiate(Flow flow) {
    boolean fresh = flow.infection() && flow.to() != null && model.infected().contains(flow.to());
    rates
        .gradient(flow.rate())
        .forEach(
            (by, slope) -> {
              book(transitions, flow.from(), by, slope);
              book(
                  fresh ? infections : transitions, flow.to(), by, fresh ? slope : slope.negated());
            });
  }

  private static void book(
      Map<List<String>, List<Fraction>> matrix,
      @Nullable String row,
      String column,
      Fraction term) {
    if (row != null && !term.isZero()) {
      matrix.computeIfAbsent(List.of(row, column), place -> new ArrayList<>()).add(term);
    }
  }

  private Fraction entry(Map<List<String>, List<Fraction>> matrix, String row, String column) {
    List<Fraction> terms = matrix.get(List.of(row, column));
    return terms == null ? Fraction.ZERO : rates.shortened(arithmetic.sum(terms));
  }

  private UnaryOperator<Fraction> solveDiseaseFree() {
    List<String> uninfected = new ArrayList<>(rates.live());
    uninfected.removeAll(model.infected());
    List<Flow> all = model.structure().flows();
    List<Flow> flows =
        IntStream.range(0, all.size())
            .filter(f -> !numeric.isPaused(f))
            .mapToObj(all::get)
            .toList();
    SymbolicSteadyState equations =
        new SymbolicSteadyState(rates, flows, uninfected, this::withInfectedMovedBack);
    Map<Factor, Fraction> state = (steady ? equations : equations.inProportion()).solve();
    SymbolicSteadyState.requireSingle(state.values());
    if (state.values().stream().anyMatch(Fraction::hasLabel)) {
      // Beside one that has a name, the other populations keep theirs too.
      for (String name : uninfected) {
        state.computeIfPresent(
            rates.factor(name),
            (unknown, value) -> value.hasLabel() ? value : arithmetic.labelled(name, value));
      }
    }
    uninfected.forEach(
        name -> diseaseFree.put(name, requireNonNull(state.get(rates.factor(name)))));
    UnaryOperator<Fraction> substitution = rates.calculus.substitution(state);
    return fraction -> perHead(substitution.apply(fraction));
  }

  /** Writes (Λ + μN)/N as Λ/N + μ where N is a long formula, which is then written only once. */
  private Fraction perHead(Fraction rate) {
    Fraction size = rate.denominator().only(factor -> factor.form instanceof Factor.Labelled);
    return rate.only(factor -> factor.form instanceof Factor.Sum)
        .soleFactor()
        .filter(sum -> !size.isNumber())
        .map(
            sum ->
                rate.times(size)
                    .over(Fraction.of(sum))
                    .times(arithmetic.apart(Fraction.divided(sum.parts(), size))))
        .filter(divided -> divided.size() < rate.size())
        .orElse(rate);
  }

  private Fraction withInfectedMovedBack(String name) {
    Structure structure = model.structure();
    Stream<String> returning =
        model.infected().stream()
            .filter(other -> numeric.origin(structure.index(other)) == structure.index(name));
    return arithmetic.sum(Stream.concat(Stream.of(name), returning).map(rates::initial).toList());
  }

  /** New infections. Here and below, the uninfected compartments are left as unknowns. */
  public FractionMatrix f(List<String> order) {
    return matrix(order, (row, column) -> entry(infections, row, column));
  }

  public FractionMatrix v(List<String> order) {
    return matrix(order, (row, column) -> entry(transitions, row, column));
  }

  FractionMatrix jacobian(List<String> order) {
    return matrix(
        order,
        (row, column) ->
            arithmetic.readable(
                List.of(
                    entry(infections, row, column), entry(transitions, row, column).negated())));
  }

  private FractionMatrix matrix(List<String> order, BiFunction<String, String, Fraction> entry) {
    arithmetic.budget.spend((long) order.size() * order.size());
    return FractionMatrix.of(
        order.size(), order.size(), (i, j) -> entry.apply(order.get(i), order.get(j)));
  }

  /** Puts in the compartments that are empty without infection, so that they drop out of sums. */
  UnaryOperator<Fraction> withoutEmpty() {
    Map<Factor, Fraction> empty = new HashMap<>();
    diseaseFree.forEach((name, value) -> empty.put(rates.factor(name), value));
    empty.values().removeIf(value -> !value.isZero());
    return rates.calculus.substitution(empty);
  }

  /** With F = UW of low rank, FV⁻¹ has the eigenvalues of the much smaller WV⁻¹U. */
  private Fraction radius() {
    List<String> chain = chain();
    FractionMatrix.Split split = f(chain).map(solved).split();
    Map<Factor, Fraction> standIns = new HashMap<>();
    UnaryOperator<Fraction> hidden = entry -> hideSums(entry, standIns);
    FractionMatrix inStandIns =
        solve(rates.calculus, v(chain).map(solved).map(hidden), split.shares().map(hidden));
    UnaryOperator<Fraction> restored = rates.calculus.substitution(standIns);
    rates.calculus.assumptions.rewrite(restored);
    FractionMatrix stays = inStandIns.map(restored);
    return new SpectralRadius(rates.calculus).of(split.forces().times(stays, arithmetic));
  }

  /**
   * The infected who can go on to infect. The others, who may stay for ever, have no part in R0.
   */
  private List<String> chain() {
    Set<String> infected = Set.copyOf(model.infected());
    Map<String, List<String>> before = new HashMap<>();
    for (List<String> place : transitions.keySet()) {
      before.computeIfAbsent(place.get(0), row -> new ArrayList<>()).add(place.get(1));
    }
    before.values().forEach(sources -> sources.retainAll(infected));
    List<String> infectious =
        infections.keySet().stream().map(place -> place.get(1)).filter(infected::contains).toList();
    Set<String> infecting =
        Graphs.reachable(infectious, name -> before.getOrDefault(name, List.of()));
    return model.infected().stream().filter(infecting::contains).toList();
  }

  /**
   * Puts one symbol for each sum, as a person writes k₁ for a total rate of leaving. Determinants
   * then stay short enough for their common factors to be found and cancelled.
   */
  private Fraction hideSums(Fraction entry, Map<Factor, Fraction> standIns) {
    Fraction hidden = entry;
    for (Factor sum : entry.only(factor -> factor.form instanceof Factor.Sum).powers().keySet()) {
      Factor symbol = arithmetic.atom(new Factor.Unknown("#sum" + sum.id), sum.value);
      standIns.put(symbol, Fraction.of(sum));
      hidden = hidden.times(Fraction.of(symbol).over(Fraction.of(sum)).pow(entry.power(sum)));
    }
    return hidden;
  }

  /** V⁻¹U: the time that each kind of new infection spends in each compartment. */
  static FractionMatrix solve(FractionCalculus calculus, FractionMatrix v, FractionMatrix shares) {
    int size = v.size();
    LinearSystem system = new LinearSystem(calculus, size);
    for (int i = 0; i < size; i++) {
      Map<Integer, Fraction> row = new HashMap<>();
      for (int j = 0; j < size + shares.columns(); j++) {
        row.put(j, j < size ? v.get(i, j) : shares.get(i, j - size).negated());
      }
      system.add(i, row);
    }
    if (!system.reduce().isEmpty()) {
      throw new NoFormulaException(
          "some of the infected never stop being so, and V has no inverse");
    }
    return FractionMatrix.of(
        size, shares.columns(), (i, k) -> system.solution(i).getOrDefault(size + k, Fraction.ZERO));
  }

  /** The normalised index, (p/R0) ∂R0/∂p. */
  Fraction index(String parameter) {
    List<Fraction> terms = rates.calculus.relativeSlope(r0(), rates.slopes(parameter));
    return arithmetic.readable(terms.stream().map(rates.value(parameter)::times).toList());
  }
}
