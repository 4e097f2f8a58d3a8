package org.tblab.analysis.stability;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.analysis.symbolic.Assumptions;
import org.tblab.analysis.symbolic.Factor;
import org.tblab.analysis.symbolic.Fraction;
import org.tblab.analysis.symbolic.FractionArithmetic;
import org.tblab.analysis.symbolic.FractionCalculus;
import org.tblab.analysis.symbolic.FractionMatrix;
import org.tblab.analysis.symbolic.FractionWriter;
import org.tblab.analysis.symbolic.NoFormulaException;
import org.tblab.analysis.symbolic.R0Derivation;
import org.tblab.analysis.symbolic.SymbolicRates;
import org.tblab.analysis.symbolic.sign.Sign;
import org.tblab.analysis.symbolic.sign.SignProver;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.model.Definitions;
import org.tblab.model.Flow;
import org.tblab.model.Model;
import org.tblab.numerics.Graphs;

/** A model's equations as fractions in its compartments, with its disease-free state, F and V. */
final class SymbolicSystem {
  private static final Set<Op> SMOOTH = Set.of(Op.POW, Op.EXP, Op.SQRT, Op.LOG, Op.TANH);

  /** With any eliminated class restored. */
  final Model model;

  final FractionCalculus calculus;
  final FractionArithmetic arithmetic;

  /** The compartments that some rate depends on. */
  final List<String> compartments;

  final List<String> infected;
  final List<String> uninfected;

  /** The names whose values are only stand-ins. */
  final List<String> missing;

  /** Empty if R0 has no formula, as for three groups that all infect each other. */
  final Optional<Fraction> r0;

  /** The differences, such as 1 − p, that rates and the disease-free state need to be positive. */
  final Set<Fraction> shares = new LinkedHashSet<>();

  /** The parameters that the theorems take to be equal to something, as births b to deaths μ. */
  final Map<Factor, Fraction> equalities = new LinkedHashMap<>();

  final Map<String, Fraction> diseaseFree = new LinkedHashMap<>();
  final SignProver prover;
  final R0Derivation derivation;

  private final SymbolicRates rates;
  private final Set<String> stateful;
  private final Map<String, Fraction> values = new HashMap<>();
  private final Map<String, Fraction> changes = new HashMap<>();

  /** The constants that are replaced: empty initial values, and the equalities. */
  private final Map<Factor, Fraction> replaced = new HashMap<>();

  private @Nullable Boolean threshold;

  SymbolicSystem(Model written) {
    missing = written.missing();
    derivation = new R0Derivation(written, 0);
    if (!derivation.steady) {
      throw new NoFormulaException("without infection the population never settles");
    }
    rates = derivation.rates;
    model = rates.model;
    calculus = rates.calculus;
    arithmetic = rates.arithmetic;
    compartments = rates.live();
    infected = compartments.stream().filter(model.infected()::contains).toList();
    uninfected = compartments.stream().filter(name -> !infected.contains(name)).toList();
    stateful = Definitions.dependents(Set.copyOf(model.compartments()), model.structure().lets());
    requireSmooth();
    replaceConstants();
    for (String name : compartments) {
      diseaseFree.put(name, tidy(derivation.diseaseFree.getOrDefault(name, Fraction.ZERO)));
    }
    r0 = formula(derivation).map(this::tidy);
    // The algebra does not square a root, so a state that has one is taken as it was solved.
    if (diseaseFree.values().stream().noneMatch(SymbolicSystem::hasRoot)
        && !isEquilibrium(diseaseFree)) {
      throw new NoFormulaException("the disease-free state is steady only at these values");
    }
    expressions().forEach(this::findShares);
    // The sides of a max or of a root that the algebra took from the present values.
    for (Assumptions.Condition side : calculus.assumptions.conditions(FractionWriter.PLAIN)) {
      if (side.worthSaying() && side.sign() != 0) {
        shares.add(calculus.read(side.quantity(), this::initial).times(Fraction.of(side.sign())));
      }
    }
    for (Fraction value : diseaseFree.values()) {
      value.powers().keySet().stream()
          .filter(f -> f.value > 0)
          .map(Fraction::of)
          .forEach(shares::add);
    }
    SignProver signs = new SignProver(arithmetic);
    for (Fraction share : List.copyOf(shares)) {
      if (signs.sign(share).isDecided()) {
        shares.remove(share);
      } else {
        signs = signs.assuming(share);
      }
    }
    for (Expr part : expressions().toList()) {
      if (part instanceof Expr.Call call
          && call.op() == Op.EXP
          && !signs.sign(read(call.arguments().get(0))).positive()) {
        Fraction decay = read(call);
        signs =
            signs.with(
                arithmetic.sum(Fraction.ONE, decay.negated()),
                decay.powers().keySet(),
                Sign.NON_NEGATIVE);
      }
    }
    prover = signs;
  }

  private static Optional<Fraction> formula(R0Derivation derivation) {
    try {
      return Optional.of(derivation.r0());
    } catch (NoFormulaException none) {
      return Optional.empty();
    }
  }

  /** A disease-free value that is the root of a quadratic is labelled. */
  private static boolean hasRoot(Fraction fraction) {
    return fraction.powers().keySet().stream()
        .anyMatch(
            f ->
                f.form instanceof Factor.Labelled
                    || f.parts().stream().anyMatch(SymbolicSystem::hasRoot));
  }

  /** Whether its value comes from the user's numbers alone. */
  boolean isGiven(Fraction fraction) {
    return fraction.leaves().stream()
        .noneMatch(
            leaf ->
                leaf.form instanceof Factor.Name name
                    && !Collections.disjoint(
                        missing, model.structure().uses(new Expr.Sym(name.name()))));
  }

  /** The rates, the lets that they use, and every part of those. */
  private Stream<Expr> expressions() {
    List<Expr> all = new ArrayList<>(flows().stream().map(Flow::rate).toList());
    Map<String, Expr> lets = new LinkedHashMap<>(model.structure().lets());
    lets.keySet().retainAll(model.structure().uses(new Expr.Sum(List.copyOf(all))));
    all.addAll(lets.values());

    return all.stream().distinct().flatMap(SymbolicSystem::parts);
  }

  private static Stream<Expr> parts(Expr expr) {
    return Stream.concat(expr.children().stream().flatMap(SymbolicSystem::parts), Stream.of(expr));
  }

  private boolean isConstant(Expr expr) {
    return Collections.disjoint(stateful, expr.names());
  }

  /** The algebra would take the branch of a min or a condition that applies at one state. */
  private void requireSmooth() {
    expressions()
        .filter(expr -> expr instanceof Expr.Call call && !isConstant(call))
        .map(expr -> ((Expr.Call) expr).op())
        .filter(op -> !SMOOTH.contains(op))
        .findFirst()
        .ifPresent(
            op -> {
              throw new NoFormulaException("a rate takes " + op.label() + " of a compartment");
            });
  }

  private void replaceConstants() {
    for (String name : model.compartments()) {
      for (Factor leaf : rates.initial(name).leaves()) {
        if (leaf.value == 0
            && leaf.form instanceof Factor.Name start
            && model.compartments().contains(start.name())) {
          replaced.put(leaf, Fraction.ZERO);
        }
      }
    }
    for (List<String> population : populations()) {
      for (Fraction coefficient : terms(change(population)).values()) {
        coefficient.powers().keySet().stream()
            .filter(factor -> factor.value == 0 && factor.isDifference())
            .findFirst()
            .ifPresent(this::equate);
      }
    }
  }

  /** Solves a balance of births and deaths, such as b − μ = 0, for one of its parameters. */
  private void equate(Factor balance) {
    Fraction difference = tidy(Fraction.of(balance));
    for (Factor name : difference.leaves()) {
      List<Fraction> line = calculus.coefficients(difference, name).orElse(List.of());
      if (line.size() == 2 && line.get(1).value() != 0) {
        Fraction value = line.get(0).over(line.get(1)).negated();
        replaced.replaceAll((f, old) -> calculus.substitution(Map.of(name, value)).apply(old));
        replaced.put(name, value);
        equalities.put(name, value);
        values.clear();
        changes.clear();
        return;
      }
    }
  }

  private void findShares(Expr expr) {
    if (expr instanceof Expr.Sum && isConstant(expr)) {
      Fraction sum = read(expr);
      // A stand-in says nothing of a sign, so the bracket is then taken as it is written.
      if (!sum.isNumber()) {
        shares.add(isGiven(sum) && sum.value() < 0 ? sum.negated() : sum);
      }
    }
  }

  /** A fraction from the R0 derivation, in the constants that the theorems use. */
  Fraction tidy(Fraction fraction) {
    return calculus.substitution(replaced).apply(rates.opened(fraction));
  }

  List<Flow> flows() {
    return model.structure().flows();
  }

  /** The sets of compartments between which people move, or that share their births. */
  List<List<String>> populations() {
    Map<String, List<String>> linked = new HashMap<>();
    for (Flow flow : flows()) {
      String to = flow.to();
      if (to != null && compartments.contains(to)) {
        for (String from : flow.from() == null ? parents(flow) : List.of(flow.from())) {
          linked.computeIfAbsent(from, name -> new ArrayList<>()).add(to);
          linked.computeIfAbsent(to, name -> new ArrayList<>()).add(from);
        }
      }
    }
    return compartments.stream()
        .map(name -> Graphs.reachable(List.of(name), n -> linked.getOrDefault(n, List.of())))
        .map(members -> compartments.stream().filter(members::contains).toList())
        .distinct()
        .toList();
  }

  /** The classes that births are in proportion to, if the newborn's own is one of them. */
  private List<String> parents(Flow inflow) {
    Fraction rate = read(inflow.rate());
    List<String> parents = variablesIn(rate);
    return uninfected.contains(inflow.to())
            && parents.contains(inflow.to())
            && terms(rate).keySet().stream().allMatch(SymbolicSystem::isLinear)
        ? parents
        : List.of();
  }

  /** Whether a product of compartments is just 1, or one of them. */
  static boolean isLinear(Fraction shape) {
    return shape.isNumber()
        || shape.soleFactor().filter(f -> f.form instanceof Factor.Unknown).isPresent();
  }

  List<String> population(String compartment) {
    return populations().stream().filter(p -> p.contains(compartment)).findFirst().orElseThrow();
  }

  boolean isCompartment(Expr expr) {
    return expr instanceof Expr.Sym sym && compartments.contains(sym.name());
  }

  Fraction read(Expr expr) {
    return calculus.read(expr, this::value);
  }

  /** A parameter, a let, or a compartment as a variable. */
  Fraction value(String name) {
    Fraction value = values.get(name);
    if (value == null) {
      Expr let = model.structure().lets().get(name);
      value =
          !stateful.contains(name)
              ? tidy(rates.value(name))
              : let != null ? read(let) : Fraction.of(variable(name));
      values.put(name, value);
    }
    return value;
  }

  Fraction initial(String name) {
    return tidy(rates.initial(name));
  }

  Factor variable(String compartment) {
    return arithmetic.atom(new Factor.Unknown(compartment), Double.NaN);
  }

  /** A name that is not the model's. Its value only sets its sign and which way sums are turned. */
  Fraction symbol(String name, double value) {
    return Fraction.of(arithmetic.atom(new Factor.Name(name), value));
  }

  Fraction total(Collection<String> members, Function<String, Fraction> each) {
    return arithmetic.sum(members.stream().map(each).toList());
  }

  /** The rate of change of a compartment. */
  Fraction change(String name) {
    return changes.computeIfAbsent(name, key -> change(List.of(key)));
  }

  /** The rate of change of a sum of compartments. */
  Fraction change(List<String> members) {
    return arithmetic.sum(crossing(members).values().stream().toList());
  }

  /** What each flow across the edge of a set of compartments adds to its total. */
  Map<Integer, Fraction> crossing(List<String> members) {
    Map<Integer, Fraction> gains = new LinkedHashMap<>();
    for (int i = 0; i < flows().size(); i++) {
      Flow flow = flows().get(i);
      boolean enters = flow.to() != null && members.contains(flow.to());
      if (enters != (flow.from() != null && members.contains(flow.from()))) {
        gains.put(i, enters ? read(flow.rate()) : read(flow.rate()).negated());
      }
    }
    return gains;
  }

  /** Puts in values for some compartments. */
  UnaryOperator<Fraction> at(Map<String, Fraction> state) {
    Map<Factor, Fraction> byVariable = new HashMap<>();
    state.forEach((name, value) -> byVariable.put(variable(name), value));
    return calculus.substitution(byVariable);
  }

  UnaryOperator<Fraction> withEmpty(Collection<String> names) {
    Map<String, Fraction> zeros = new HashMap<>();
    names.forEach(name -> zeros.put(name, Fraction.ZERO));
    return at(zeros);
  }

  boolean isEquilibrium(Map<String, Fraction> state) {
    UnaryOperator<Fraction> there = at(state);
    return compartments.stream()
        .allMatch(
            name ->
                arithmetic
                    .apart(crossing(List.of(name)).values().stream().map(there).toList())
                    .isZero());
  }

  Fraction slope(Fraction fraction, String compartment) {
    Factor variable = variable(compartment);
    if (!fraction.contains(variable)) {
      return Fraction.ZERO;
    }
    return calculus.slope(fraction, new HashMap<>(Map.of(variable, Fraction.ONE)));
  }

  /** The Jacobian, in the order of {@link #compartments}. */
  FractionMatrix jacobian(Map<String, Fraction> state) {
    UnaryOperator<Fraction> there = at(state);
    List<Collection<Fraction>> gains =
        compartments.stream().map(name -> crossing(List.of(name)).values()).toList();
    return FractionMatrix.of(
        compartments.size(),
        compartments.size(),
        (i, j) ->
            arithmetic.sum(
                gains.get(i).stream()
                    .map(gain -> there.apply(slope(gain, compartments.get(j))))
                    .toList()));
  }

  /** New infections at the disease-free state, in the order of {@link #infected}. */
  FractionMatrix f() {
    return derivation.f(infected).map(this::tidy).map(at(diseaseFree));
  }

  FractionMatrix v() {
    return derivation.v(infected).map(this::tidy).map(at(diseaseFree));
  }

  /**
   * The hypotheses under which a few cases die out exactly if R0 < 1: none arise without infection,
   * F ≥ 0, and V is a non-singular M-matrix.
   */
  boolean hasThreshold() {
    if (threshold == null) {
      UnaryOperator<Fraction> uninfected = withEmpty(infected);
      threshold =
          infected.stream().allMatch(name -> uninfected.apply(change(name)).isZero())
              && f().rows().stream().flatMap(List::stream).allMatch(prover::isNonNegative)
              && Hurwitz.isStableMetzler(v().map(Fraction::negated), this);
    }
    return threshold;
  }

  /** A fraction multiplied out: each product of compartments, with its constant coefficient. */
  Map<Fraction, Fraction> terms(Fraction fraction) {
    return terms(Stream.of(fraction));
  }

  /**
   * The terms of a total's rate of change, without a common divisor: over that of a saturating rate
   * the deaths would no longer show as μI.
   */
  Map<Fraction, Fraction> termsAsWritten(List<String> members) {
    return terms(
        crossing(members).keySet().stream()
            .map(flows()::get)
            .flatMap(
                flow -> {
                  boolean enters = flow.to() != null && members.contains(flow.to());
                  return summands(enters ? flow.rate() : Algebra.negate(flow.rate())).stream();
                }));
  }

  /** An expression with its brackets of compartments multiplied out. */
  private List<Fraction> summands(Expr expr) {
    arithmetic.budget.spend(1);
    if (isConstant(expr)
        || !(expr instanceof Expr.Sum
            || expr instanceof Expr.Product
            || expr instanceof Expr.Neg)) {
      return List.of(read(expr));
    }
    List<List<Fraction>> parts = expr.children().stream().map(this::summands).toList();
    if (expr instanceof Expr.Sum) {
      return parts.stream().flatMap(List::stream).toList();
    }
    List<Fraction> products = List.of(Fraction.of(expr instanceof Expr.Neg ? -1 : 1));
    for (List<Fraction> part : parts) {
      arithmetic.budget.spend((long) products.size() * part.size());
      products = products.stream().flatMap(one -> part.stream().map(one::times)).toList();
    }
    return products;
  }

  private Map<Fraction, Fraction> terms(Stream<Fraction> summands) {
    Map<Fraction, List<Fraction>> like = new LinkedHashMap<>();
    for (Fraction term : summands.flatMap(one -> opened(one).stream()).toList()) {
      Fraction shape = term.only(Factor::hasUnknown);
      like.computeIfAbsent(shape, key -> new ArrayList<>()).add(term.over(shape));
    }
    Map<Fraction, Fraction> terms = new LinkedHashMap<>();
    like.forEach((shape, coefficients) -> terms.put(shape, arithmetic.sum(coefficients)));
    terms.values().removeIf(Fraction::isZero);
    return terms;
  }

  private List<Fraction> opened(Fraction fraction) {
    arithmetic.budget.spend(1 + fraction.powers().size());
    Optional<Factor> sum =
        fraction.powers().keySet().stream()
            .filter(f -> f.form instanceof Factor.Sum && f.hasUnknown() && fraction.power(f) > 0)
            .findFirst();
    if (sum.isEmpty()) {
      return List.of(fraction);
    }
    Fraction rest = fraction.over(Fraction.of(sum.get()));
    return sum.get().parts().stream().flatMap(part -> opened(part.times(rest)).stream()).toList();
  }

  /** The compartments in a fraction. */
  List<String> variablesIn(Fraction fraction) {
    return compartments.stream().filter(name -> fraction.contains(variable(name))).toList();
  }

  Fraction free(String compartment) {
    return requireNonNull(diseaseFree.get(compartment));
  }
}
