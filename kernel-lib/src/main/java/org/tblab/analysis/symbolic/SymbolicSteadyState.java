package org.tblab.analysis.symbolic;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Op;
import org.tblab.model.Flow;
import org.tblab.support.Internal;

/**
 * Solves for an equilibrium. Each rate that is not linear, such as the incidence, becomes an
 * unknown of its own. That makes the balance of every compartment linear, and leaves few other
 * equations.
 */
@Internal
public final class SymbolicSteadyState {
  /** The relative difference within which a root is the one that the numeric method found. */
  private static final double SAME_ROOT = 1e-6;

  private final SymbolicRates rates;
  private final FractionArithmetic arithmetic;
  private final List<String> compartments;
  private Function<String, Fraction> start;

  /** The columns: the compartments, then the rates that are not linear. */
  private final List<Factor> unknowns = new ArrayList<>();

  private final Map<Fraction, Factor> nonlinear = new LinkedHashMap<>();
  private final List<Map<Integer, Fraction>> rows;

  /**
   * Reads the balances.
   *
   * @param compartments those whose rates involve no other unknown compartment
   * @param start the state whose conserved totals are kept
   */
  public SymbolicSteadyState(
      SymbolicRates rates,
      List<Flow> flows,
      List<String> compartments,
      Function<String, Fraction> start) {
    this.rates = rates;
    this.arithmetic = rates.arithmetic;
    this.compartments = compartments;
    this.start = start;
    compartments.forEach(name -> unknowns.add(rates.factor(name)));
    rows = balances(flows);
  }

  /** Solves for the steady shares of a population that grows or shrinks steadily, instead. */
  SymbolicSteadyState inProportion() {
    List<Fraction> rises =
        IntStream.range(-1, unknowns.size())
            .mapToObj(
                c ->
                    arithmetic.sum(
                        rows.stream().map(r -> r.getOrDefault(c, Fraction.ZERO)).toList()))
            .toList();
    Fraction growth = rises.get(rises.size() - 1);
    Fraction inflow = rises.get(0);
    if ((!inflow.isZero() && !growth.isZero())
        || !nonlinear.isEmpty()
        || !rises.stream().skip(1).allMatch(growth::equals)) {
      throw new NoFormulaException("without infection the population never settles");
    }
    if (!inflow.isZero()) { // Nobody leaves, so in the end the newcomers outnumber all others.
      Map<String, Fraction> arriving = new HashMap<>();
      for (int i = 0; i < rows.size(); i++) {
        arriving.put(compartments.get(i), rows.get(i).getOrDefault(-1, Fraction.ZERO));
        rows.get(i).remove(-1);
      }
      start = name -> requireNonNull(arriving.get(name));
      rates.calculus.assumptions.dividesBy(inflow);
      return this;
    }
    rates.calculus.assumptions.dividesBy(growth);
    for (int i = 0; i < rows.size(); i++) {
      rows.get(i).merge(i, growth.negated(), arithmetic::sum);
    }
    return this;
  }

  /**
   * The compartments at equilibrium. Of several roots it takes the one that the unknowns' values
   * point to or, where they have none, the one that is not zero.
   */
  public Map<Factor, Fraction> solve() {
    Map<Factor, Fraction> state = solveBalances();
    UnaryOperator<Fraction> linear = rates.calculus.substitution(state);
    List<Fraction> equations = new ArrayList<>();
    nonlinear.forEach(
        (rate, unknown) ->
            equations.add(
                arithmetic.sum(linear.apply(rate), linear.apply(Fraction.of(unknown)).negated())));
    equations.removeIf(Fraction::isZero);
    while (!equations.isEmpty()) {
      UnaryOperator<Fraction> root = rates.calculus.substitution(takeRoot(equations, state));
      state.replaceAll((unknown, value) -> root.apply(value));
      equations.replaceAll(root);
      equations.removeIf(Fraction::isZero);
    }
    state.keySet().removeAll(nonlinear.values());
    return state;
  }

  /** Refuses a solution in which some unknown was left free. */
  public static void requireSingle(Collection<Fraction> state) {
    if (state.stream().anyMatch(value -> !unknownsIn(value).isEmpty())) {
      throw new NoFormulaException("the equations do not single out one equilibrium");
    }
  }

  /** Each conserved total less its starting value, by the compartment whose balance it replaces. */
  public Map<Factor, Fraction> conservedTotals() {
    Map<Factor, Fraction> totals = new LinkedHashMap<>();
    system()
        .reduce()
        .forEach((own, row) -> totals.put(unknowns.get(own), combination(conservedTotal(row))));
    return totals;
  }

  /**
   * Each row also carries which compartments' balances were added up in it. If one comes to
   * nothing, that sum of compartments is conserved, and its starting value takes the row's place.
   */
  private LinearSystem system() {
    int constant = unknowns.size();
    LinearSystem system = new LinearSystem(rates.calculus, constant);
    for (int i = 0; i < rows.size(); i++) {
      Map<Integer, Fraction> row = rows.get(i);
      row.put(constant, row.getOrDefault(-1, Fraction.ZERO));
      row.remove(-1);
      row.put(constant + 1 + i, Fraction.ONE);
      system.add(i, row);
    }
    return system;
  }

  private Map<Factor, Fraction> solveBalances() {
    LinearSystem system = system();
    system.reduce().forEach((own, row) -> system.add(own, conservedTotal(row)));
    system.reduce();
    Map<Factor, Fraction> state = new LinkedHashMap<>();
    for (int i = 0; i < unknowns.size(); i++) {
      state.put(unknowns.get(i), combination(system.solution(i)));
    }
    return state;
  }

  /** The unknowns and the constant term, each times its weight. */
  private Fraction combination(Map<Integer, Fraction> weights) {
    List<Fraction> terms = new ArrayList<>();
    weights.forEach(
        (column, weight) -> {
          if (column < unknowns.size()) {
            terms.add(weight.times(Fraction.of(unknowns.get(column))));
          } else if (column == unknowns.size()) {
            terms.add(weight);
          }
        });
    return arithmetic.sum(terms);
  }

  private Map<Integer, Fraction> conservedTotal(Map<Integer, Fraction> row) {
    int constant = unknowns.size();
    Map<Integer, Fraction> total = new HashMap<>();
    List<Fraction> atStart = new ArrayList<>();
    row.forEach(
        (column, entry) -> {
          if (column > constant) {
            total.put(column - constant - 1, entry);
            atStart.add(entry.times(start.apply(compartments.get(column - constant - 1))));
          } else if (entry.value() == 0) {
            rates.calculus.assumptions.vanishes(entry);
          } else {
            throw new NoFormulaException("the population never settles");
          }
        });
    total.put(constant, arithmetic.sum(atStart).negated());
    return total;
  }

  /** Each compartment's rate of change by column, with -1 for the constant term. */
  private List<Map<Integer, Fraction>> balances(List<Flow> flows) {
    Map<String, Map<Integer, List<Fraction>>> terms = new LinkedHashMap<>();
    compartments.forEach(name -> terms.put(name, new TreeMap<>()));
    for (Flow flow : flows) {
      if (terms.containsKey(flow.from()) || terms.containsKey(flow.to())) {
        Map<Integer, Fraction> rate = columns(rates.read(flow.rate()));
        rate.forEach((column, entry) -> enter(terms.get(flow.from()), column, entry.negated()));
        rate.forEach((column, entry) -> enter(terms.get(flow.to()), column, entry));
      }
    }
    List<Map<Integer, Fraction>> balances = new ArrayList<>();
    for (Map<Integer, List<Fraction>> balance : terms.values()) {
      Map<Integer, Fraction> row = new TreeMap<>();
      balance.forEach((column, parts) -> row.put(column, arithmetic.sum(parts)));
      balances.add(row);
    }
    return balances;
  }

  private static void enter(@Nullable Map<Integer, List<Fraction>> row, int column, Fraction term) {
    if (row != null) {
      row.computeIfAbsent(column, c -> new ArrayList<>()).add(term);
    }
  }

  private Map<Integer, Fraction> columns(Fraction rate) {
    Map<Integer, Fraction> columns = new TreeMap<>();
    Fraction rest = rate;
    for (Factor unknown : unknownsIn(rate)) {
      List<Fraction> line = rates.calculus.coefficients(rest, unknown).orElse(List.of());
      if (line.size() != 2 || !unknownsIn(line.get(1)).isEmpty()) {
        Fraction shape = rate.only(Factor::hasUnknown);
        return Map.of(unknowns.indexOf(unknownFor(shape)), rate.over(shape));
      }
      columns.put(unknowns.indexOf(unknown), line.get(1));
      rest = line.get(0);
    }
    columns.put(-1, rest);
    return columns;
  }

  private Factor unknownFor(Fraction shape) {
    if (!nonlinear.containsKey(shape)) {
      Factor unknown = arithmetic.atom(new Factor.Unknown("#" + unknowns.size()), shape.value());
      unknowns.add(unknown);
      nonlinear.put(shape, unknown);
    }
    return requireNonNull(nonlinear.get(shape));
  }

  private static List<Factor> unknownsIn(Fraction fraction) {
    return fraction.leaves().stream().filter(Factor::hasUnknown).toList();
  }

  private record Root(Fraction equation, Factor unknown, Fraction value) {}

  /** Solves one of the equations for one unknown, in terms of the fewest others, and removes it. */
  private Map<Factor, Fraction> takeRoot(List<Fraction> equations, Map<Factor, Fraction> state) {
    List<Root> roots = new ArrayList<>();
    for (Fraction equation : equations) {
      for (Factor unknown : unknownsIn(equation)) {
        root(equation, unknown).ifPresent(value -> roots.add(new Root(equation, unknown, value)));
      }
    }
    Root root =
        roots.stream()
            .min(Comparator.comparingInt(one -> unknownsIn(one.value()).size()))
            .orElseThrow(
                () ->
                    new NoFormulaException(
                        "the equations have several solutions, or none that is a ratio of polynomials"));
    equations.remove(root.equation());
    Fraction value = inCompartment(root, state).orElse(root.value());
    if (!Double.isNaN(root.unknown().value)) {
      notePersistence(root);
    }
    return Map.of(root.unknown(), value);
  }

  /** Which root applies depends on signs, such as that of births less deaths. */
  private void notePersistence(Root root) {
    for (Factor factor : root.equation().powers().keySet()) {
      List<Fraction> line =
          rates.calculus.coefficients(Fraction.of(factor), root.unknown()).orElse(List.of());
      if (line.size() == 2 && root.equation().power(factor) > 0) {
        Fraction differences = line.get(0).over(line.get(1)).only(Factor::isDifference);
        if (unknownsIn(differences).isEmpty()) {
          rates.calculus.assumptions.sign(differences);
        }
      }
    }
  }

  /**
   * A root of a quadratic, found again with a compartment as the unknown, as a person would. It
   * takes that compartment's name, so that later sums do not mix with it.
   */
  private Optional<Fraction> inCompartment(Root root, Map<Factor, Fraction> state) {
    if (!hasSquareRoot(root.value()) || unknownsIn(root.equation()).size() > 1) {
      return Optional.empty();
    }
    for (String name : compartments) {
      Factor own = rates.factor(name);
      Fraction value = requireNonNull(state.get(own));
      List<Fraction> line = rates.calculus.coefficients(value, root.unknown()).orElse(List.of());
      if (line.size() == 2 && unknownsIn(value).size() == 1) {
        Fraction inverse =
            arithmetic.sum(Fraction.of(own), line.get(0).negated()).over(line.get(1));
        Fraction equation =
            rates.calculus.substitution(Map.of(root.unknown(), inverse)).apply(root.equation());
        return root(equation, own)
            .map(found -> Map.of(own, arithmetic.labelled(name, found)))
            .map(found -> rates.calculus.substitution(found).apply(inverse));
      }
    }
    return Optional.empty();
  }

  private static boolean hasSquareRoot(Fraction fraction) {
    return fraction.powers().keySet().stream()
        .anyMatch(
            factor ->
                (factor.form instanceof Factor.Call call && call.op() == Op.SQRT)
                    || factor.parts().stream().anyMatch(SymbolicSteadyState::hasSquareRoot));
  }

  private Optional<Fraction> root(Fraction equation, Factor unknown) {
    List<Factor> factors =
        equation.powers().keySet().stream()
            .filter(factor -> equation.power(factor) > 0 && factor.hasUnknown())
            .toList();
    boolean guided = !Double.isNaN(unknown.value);
    if (!guided
        && factors.stream().filter(factor -> factor.form instanceof Factor.Sum).count() > 1) {
      return Optional.empty();
    }
    return factors.stream()
        .flatMap(factor -> rates.calculus.coefficients(Fraction.of(factor), unknown).stream())
        .flatMap(polynomial -> roots(polynomial, guided).stream())
        .filter(root -> !guided || isNear(root.value(), unknown.value))
        .findFirst();
  }

  private static boolean isNear(double a, double b) {
    return Math.abs(a - b) <= SAME_ROOT * Math.abs(b);
  }

  /** The root of a linear polynomial; with {@code all}, zero too, and the roots of a quadratic. */
  private List<Fraction> roots(List<Fraction> polynomial, boolean all) {
    List<Fraction> c = polynomial.stream().dropWhile(Fraction::isZero).toList();
    List<Fraction> roots = new ArrayList<>();
    if (all && c.size() < polynomial.size()) {
      roots.add(Fraction.ZERO);
    }
    if (c.size() == 2) {
      roots.add(c.get(0).over(c.get(1)).negated());
    } else if (c.size() == 3 && all) {
      List<Fraction> terms =
          List.of(c.get(1).pow(2), Fraction.of(-4).times(c.get(0)).times(c.get(2)));
      Fraction discriminant = arithmetic.apart(terms);
      Fraction spread = rates.calculus.call(Op.SQRT, List.of(discriminant));
      for (Fraction signed : List.of(spread, spread.negated())) {
        roots.add(arithmetic.sum(c.get(1).negated(), signed).over(Fraction.of(2).times(c.get(2))));
      }
    }
    return roots;
  }
}
