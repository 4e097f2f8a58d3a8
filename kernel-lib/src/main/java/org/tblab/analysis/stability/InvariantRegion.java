package org.tblab.analysis.stability;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tblab.analysis.symbolic.Factor;
import org.tblab.analysis.symbolic.Fraction;
import org.tblab.analysis.symbolic.FractionArithmetic;
import org.tblab.analysis.symbolic.prose.Maths;
import org.tblab.analysis.symbolic.prose.Theorem;
import org.tblab.analysis.symbolic.sign.Sign;
import org.tblab.analysis.symbolic.sign.SignProver;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.expr.Terms;
import org.tblab.numerics.Graphs;

/**
 * The bounded region that solutions stay in or tend to: no compartment is negative, and each total
 * has a bound.
 */
final class InvariantRegion {
  /**
   * {@code members ≤ limit}, or with {@code equality} the two are equal.
   *
   * @param weights of the members that do not count once each
   */
  record Limit(
      List<String> members, Fraction limit, boolean equality, Map<String, Fraction> weights) {
    Limit(List<String> members, Fraction limit, boolean equality) {
      this(members, limit, equality, Map.of());
    }
  }

  /** The share of a total by which initial values that are typed as decimals may miss it. */
  private static final double ROUNDING = 1e-9;

  final Theorem theorem = new Theorem("The invariant region");

  /** The totals that never change, so that a disturbance must keep them. */
  final List<List<String>> conserved = new ArrayList<>();

  final List<Limit> limits = new ArrayList<>();

  /** Whether it is shown to be bounded, and to hold the limit of every solution. */
  final boolean shown;

  /** Whether some starts are left out: those with other totals, or a negative eliminated class. */
  boolean restricts;

  /** Whether some bound is an initial value, which a total may fall below for ever. */
  boolean shrinks;

  private final SymbolicSystem system;
  private final FractionArithmetic arithmetic;
  private final ProofNotation notation;

  private final List<Set<Factor>> occupied = new ArrayList<>();
  private final Theorem proof = new Theorem("");
  private final List<Maths> comparisons = new ArrayList<>();
  private SignProver prover;
  private UnaryOperator<Fraction> settled = UnaryOperator.identity();

  InvariantRegion(SymbolicSystem system, ProofNotation notation) {
    this.system = system;
    this.notation = notation;
    arithmetic = system.arithmetic;
    prover = system.prover;
    system.populations().forEach(this::conserve);
    keepComplements();
    restricts = !limits.isEmpty();
    shown = staysNonNegative() && isBounded() && divisorsStayPositive();
    if (shown) {
      theorem.say("Proved. Solutions stay in the region where no compartment is negative and");
      theorem.show(limits.stream().map(this::written).toList());
      theorem.say("No compartment falls when it is empty, so none becomes negative.");
      theorem.append(proof);
      if (!comparisons.isEmpty()) {
        theorem.say(
            "By comparison with these, solutions that start beyond a bound tend to the region too:");
        theorem.show(comparisons);
      }
    }
  }

  Maths written(Limit limit) {
    return Maths.of(
        limit.equality() ? "%s = %s" : "%s ≤ %s",
        notation.of(total(limit.members(), limit.weights())),
        notation.of(limit.limit()));
  }

  private Fraction total(List<String> members) {
    return system.total(members, system::value);
  }

  private Fraction total(List<String> members, Map<String, Fraction> weights) {
    return weights.isEmpty()
        ? total(members)
        : arithmetic.apart(
            members.stream().map(name -> system.value(name).times(weight(name, weights))).toList());
  }

  private static Fraction weight(String name, Map<String, Fraction> weights) {
    return weights.getOrDefault(name, Fraction.ONE);
  }

  /** The sign of a quantity throughout the region, as far as it is known. */
  Sign sign(Fraction quantity) {
    return prover.sign(settled.apply(quantity));
  }

  /** Whether it is never negative in the region, if these differences of parameters are not. */
  boolean isNonNegative(Fraction quantity, List<Fraction> assumed) {
    SignProver signs = prover;
    for (Fraction difference : assumed) {
      signs = signs.assuming(difference);
    }
    return signs.isNonNegative(settled.apply(quantity));
  }

  /** Whether it is positive in the region wherever one of these compartments is not empty. */
  boolean isPositive(Fraction quantity, List<String> occupied) {
    Set<Factor> variables = occupied.stream().map(system::variable).collect(Collectors.toSet());
    return prover.occupying(variables).isPositive(settled.apply(quantity));
  }

  /** A rate with each total that is fixed in the region, such as N = Λ/μ, replaced by its value. */
  Fraction withFixedTotals(Fraction rate) {
    Fraction result = rate;
    for (Limit limit : limits) {
      Fraction total = total(limit.members(), limit.weights());
      if (limit.equality() && limit.members().size() > 1 && !limit.limit().isZero()) {
        int power = total.soleFactor().map(result::power).orElse(0);
        result = result.times(limit.limit().over(total).pow(power));
      }
    }
    return result;
  }

  /** Narrows the region. A compartment whose value is fixed is replaced by it. */
  void add(Limit added) {
    limits.add(added);
    Map<String, Fraction> fixed = new HashMap<>();
    for (Limit limit : limits) {
      if (limit.limit().isZero() || (limit.equality() && limit.members().size() == 1)) {
        limit.members().forEach(name -> fixed.put(name, limit.limit()));
      }
    }
    settled = system.at(fixed);
    prover = system.prover;
    for (Limit limit : limits) {
      List<Factor> members =
          limit.members().stream()
              .filter(n -> !fixed.containsKey(n))
              .map(system::variable)
              .toList();
      if (!members.isEmpty()) {
        Sign sign = limit.equality() ? Sign.ZERO : Sign.NON_NEGATIVE;
        prover = prover.with(settled.apply(margin(limit)), members, sign);
      }
    }
    occupied.forEach(members -> prover = prover.occupying(members));
  }

  private Fraction margin(Limit limit) {
    return arithmetic.sum(limit.limit(), total(limit.members(), limit.weights()).negated());
  }

  /** A total that never changes, or proportions, whose total stays at 1 if it starts there. */
  private void conserve(List<String> members) {
    Fraction change = system.change(members);
    Fraction start = system.total(members, system::initial);
    if (!change.isZero()) {
      Fraction rest =
          arithmetic.sum(Fraction.ONE, total(members.subList(1, members.size())).negated());
      if (system.terms(change).keySet().stream().allMatch(SymbolicSystem::isLinear)
          || (system.isGiven(start) && Math.abs(start.value() - 1) > ROUNDING)
          || members.size() == 1
          || !system.at(Map.of(members.get(0), rest)).apply(change).isZero()) {
        return;
      }
      start = Fraction.ONE;
    }
    if (!arithmetic.sum(system.total(members, system::free), start.negated()).isZero()) {
      return;
    }
    conserved.add(members);
    add(new Limit(members, start, true));
    proof.say(
        "The total %s does not change. Only solutions with this total are considered.",
        written(limits.get(limits.size() - 1)));
  }

  /** An eliminated class, such as N − S − I, is a class like the others: it is not negative. */
  private void keepComplements() {
    Set<Limit> found = new LinkedHashSet<>();
    for (String name : system.compartments) {
      for (Expr term :
          Terms.signed(system.model.structure().equations().getOrDefault(name, Algebra.ZERO))) {
        Fraction rate = system.read(term).only(Factor::hasUnknown);
        // The 1 - N/K of logistic births is no class: a population may start above K.
        if (system.infected.contains(name) || rate.powers().size() == 1) {
          rate.powers().keySet().stream()
              .filter(factor -> standsAlone(factor, rate))
              .forEach(factor -> complement(factor).ifPresent(found::add));
        }
      }
    }
    while (found.removeIf(limit -> !isKept(limit, found))) {
      arithmetic.budget.spend(1);
    }
    for (Limit limit : found) {
      add(limit);
      proof.say(
          "The rates take %s for a class, so only solutions that start with it not negative are"
              + " considered. It does not fall when it is empty.",
          notation.of(margin(limit)));
    }
  }

  /**
   * Beyond the bound of a true class its rate is negative, and means nothing. A rate such as (1 −
   * aI)² is positive there again, so those solutions count, and may hold an endemic state.
   */
  private boolean standsAlone(Factor difference, Fraction rate) {
    List<String> members = system.variablesIn(Fraction.of(difference));
    return rate.power(difference) == 1
        && rate.powers().keySet().stream()
            .filter(other -> !other.equals(difference) && other.isDifference())
            .allMatch(
                other -> Collections.disjoint(members, system.variablesIn(Fraction.of(other))));
  }

  private Optional<Limit> complement(Factor factor) {
    if (!factor.isDifference()) {
      return Optional.empty();
    }
    Map<Fraction, Fraction> terms = system.terms(Fraction.of(factor));
    if (!terms.keySet().stream().allMatch(SymbolicSystem::isLinear)) {
      return Optional.empty();
    }
    for (Fraction weight : new LinkedHashSet<>(terms.values())) {
      List<String> members =
          system.compartments.stream()
              .filter(name -> weight.equals(terms.get(system.value(name))))
              .toList();
      Fraction whole = arithmetic.sum(total(members), Fraction.of(factor).over(weight).negated());
      Limit limit = new Limit(members, whole, false);
      if (weight.value() < 0
          && !members.isEmpty()
          && members.size() == terms.size() - 1
          && system.prover.isNonNegative(whole)
          && startsWithin(limit)) {
        return Optional.of(limit);
      }
    }
    return Optional.empty();
  }

  private boolean startsWithin(Limit limit) {
    Map<String, Fraction> start = new HashMap<>();
    system.compartments.forEach(name -> start.put(name, system.initial(name)));
    Fraction room = system.at(start).apply(margin(limit));
    return !system.isGiven(room)
        || room.value() >= -ROUNDING * system.at(start).apply(limit.limit()).value();
  }

  /** Nagumo's condition: on the face where the complement is empty, it does not fall. */
  private boolean isKept(Limit face, Set<Limit> all) {
    SignProver signs = prover;
    for (Limit limit : all) {
      List<Factor> members = limit.members().stream().map(system::variable).toList();
      signs =
          signs.with(margin(limit), members, limit.equals(face) ? Sign.ZERO : Sign.NON_NEGATIVE);
    }
    Fraction margin = margin(face);
    return signs.isNonNegative(
        system.total(
            system.variablesIn(margin), n -> system.slope(margin, n).times(system.change(n))));
  }

  private boolean staysNonNegative() {
    for (String name : system.compartments) {
      Fraction change = whenEmpty(List.of(name)).apply(system.change(name));
      if (!prover.isNonNegative(change) && !isNonNegativeWithout(name, change)) {
        theorem.say(
            "Not proved: %s may become negative. When it is empty, its rate of change is not shown"
                + " to be 0 or more:",
            ProofNotation.symbol(name));
        theorem.show(
            List.of(Maths.of("%s' = %s", ProofNotation.symbol(name), notation.of(change))));
        return false;
      }
    }
    return true;
  }

  /** Empties these compartments, and those of which one of them is the total. */
  private UnaryOperator<Fraction> whenEmpty(List<String> names) {
    List<String> empty = new ArrayList<>(names);
    limits.stream()
        .filter(limit -> system.withEmpty(names).apply(limit.limit()).isZero())
        .forEach(limit -> empty.addAll(limit.members()));
    return system.withEmpty(empty);
  }

  /** A compartment that is empty adds nothing to the totals that it is in. */
  private boolean isNonNegativeWithout(String name, Fraction change) {
    SignProver signs = system.prover;
    UnaryOperator<Fraction> empty = system.withEmpty(List.of(name));
    for (Limit limit : limits) {
      List<Factor> members = limit.members().stream().map(system::variable).toList();
      signs =
          signs.with(
              empty.apply(margin(limit)),
              members,
              limit.equality() ? Sign.ZERO : Sign.NON_NEGATIVE);
    }
    return signs.isNonNegative(change);
  }

  private boolean isBounded() {
    List<List<String>> open = new ArrayList<>(system.populations());
    open.removeAll(conserved);
    for (int before = -1; before < limits.size(); ) {
      before = limits.size();
      open.removeIf(
          members ->
              drains(members)
                  || (!isBounded(members)
                      && (neverRises(members) || isCrowded(members) || feeds(members))));
      if (before == limits.size()) {
        system.compartments.stream()
            .flatMap(name -> Stream.of(List.of(name), withSources(name)))
            .filter(part -> !isBounded(part) && (drains(part) || isCrowded(part)))
            .findFirst()
            .ifPresent(open::remove);
      }
    }
    for (List<String> members : open) {
      if (!isBounded(members)) {
        theorem.say("Not proved: no bound was found for a total that changes at this rate.");
        theorem.show(
            List.of(
                Maths.of("%s = %s", notation.derivative(total(members)), expandedChange(members))));
        return false;
      }
    }
    return true;
  }

  /** A compartment, and all that people reach it from. */
  private List<String> withSources(String name) {
    Set<String> sources =
        Graphs.reachable(
            List.of(name),
            to ->
                system.flows().stream()
                    .filter(flow -> to.equals(flow.to()))
                    .flatMap(flow -> Stream.ofNullable(flow.from()))
                    .toList());
    return system.compartments.stream().filter(sources::contains).toList();
  }

  private boolean isBounded(List<String> members) {
    return members.stream().allMatch(name -> ceiling(name).isPresent());
  }

  private Maths expandedChange(List<String> members) {
    return notation.sum(
        system.termsAsWritten(members).entrySet().stream()
            .map(t -> t.getValue().times(t.getKey()))
            .toList());
  }

  /** A constant that the compartment does not exceed in the region. */
  private Optional<Fraction> ceiling(String name) {
    return limits.stream()
        .filter(limit -> limit.members().contains(name))
        .flatMap(limit -> ceiling(limit.limit().over(weight(name, limit.weights()))).stream())
        .findFirst();
  }

  /** The same for a product of compartments, or for a share such as I/(1 + I). */
  private Optional<Fraction> ceiling(Fraction product) {
    Fraction shape = product.only(Factor::hasUnknown);
    Fraction result = product.over(shape);
    for (Factor factor : shape.powers().keySet()) {
      Optional<Fraction> most =
          factor.form instanceof Factor.Unknown unknown && shape.power(factor) > 0
              ? ceiling(unknown.name())
              : Optional.empty();
      if (most.isEmpty()) {
        return Optional.of(product.over(shape))
            .filter(any -> !sign(arithmetic.sum(Fraction.ONE, shape.negated())).negative());
      }
      result = result.times(most.get().pow(shape.power(factor)));
    }
    return Optional.of(result);
  }

  /** Looks for L' ≤ a − kL, where L is the total and k the least of its death rates. */
  private boolean drains(List<String> members) {
    Fraction change = system.change(members);
    return drains(members, Map.of(), change, system.terms(change))
        || drains(members, Map.of(), change, system.termsAsWritten(members));
  }

  /**
   * Immune cells or predators gain cyz where their prey lose pyz. In the total of both, with the
   * weight p/c, the two terms cancel.
   */
  private boolean feeds(List<String> hunters) {
    Fraction gain = system.change(hunters);
    for (List<String> prey : system.populations()) {
      Map<Fraction, Fraction> losses = system.terms(system.change(prey));
      for (Map.Entry<Fraction, Fraction> term : system.terms(gain).entrySet()) {
        Fraction weight =
            losses.getOrDefault(term.getKey(), Fraction.ZERO).over(term.getValue()).negated();
        if (!SymbolicSystem.isLinear(term.getKey()) && prover.isPositive(weight)) {
          Map<String, Fraction> weights = new HashMap<>();
          hunters.forEach(name -> weights.put(name, weight));
          Fraction change = arithmetic.sum(system.change(prey), weight.times(gain));
          List<String> both = Stream.concat(prey.stream(), hunters.stream()).toList();
          if (drains(both, weights, change, system.terms(change))) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private boolean drains(
      List<String> members,
      Map<String, Fraction> weights,
      Fraction change,
      Map<Fraction, Fraction> terms) {
    List<Fraction> deaths = new ArrayList<>();
    List<Fraction> gains = new ArrayList<>();
    List<String> undying = new ArrayList<>();
    for (String name : members) {
      Fraction death = terms.getOrDefault(system.value(name), Fraction.ZERO).negated();
      if (prover.isPositive(death)) {
        deaths.add(death.over(weight(name, weights)));
        terms.remove(system.value(name));
      } else {
        undying.add(name);
      }
    }
    if (deaths.isEmpty()) {
      return false;
    }
    Fraction rate = least(deaths);
    for (String name : undying) {
      terms.merge(system.value(name), rate.times(weight(name, weights)), arithmetic::sum);
    }
    for (Map.Entry<Fraction, Fraction> term : terms.entrySet()) {
      if (sign(term.getValue().times(term.getKey())).positive()) {
        Optional<Fraction> most = ceiling(term.getKey());
        Fraction gain = withoutLosses(term.getValue());
        if (most.isEmpty() || sign(gain).negative() || sign(term.getKey()).negative()) {
          return false;
        }
        gains.add(gain.times(most.get()));
      }
    }
    Fraction inflow = arithmetic.sum(gains);
    Fraction total = total(members, weights);
    Fraction loss = rate.times(total).negated();
    boolean exact = arithmetic.sum(inflow, loss, change.negated()).isZero();
    add(new Limit(members, inflow.over(rate), exact, weights));
    comparisons.add(
        Maths.of(
            exact ? "%s = %s" : "%s ≤ %s",
            notation.derivative(total),
            notation.sum(List.of(inflow, loss))));
    return true;
  }

  /** An upper bound for a coefficient of unknown sign, such as r for r − d. */
  private Fraction withoutLosses(Fraction coefficient) {
    if (!sign(coefficient).negative()) {
      return coefficient;
    }
    return coefficient
        .only(factor -> factor.isDifference() && coefficient.power(factor) == 1)
        .soleFactor()
        .map(
            sum ->
                arithmetic.sum(
                    sum.parts().stream()
                        .map(coefficient.over(Fraction.of(sum))::times)
                        .filter(part -> sign(part).positive())
                        .toList()))
        .orElse(coefficient);
  }

  private Fraction least(List<Fraction> rates) {
    List<Fraction> kept = new ArrayList<>(new LinkedHashSet<>(rates));
    for (Fraction rate : List.copyOf(kept)) {
      if (kept.stream()
          .anyMatch(
              k -> !k.equals(rate) && prover.isNonNegative(arithmetic.sum(rate, k.negated())))) {
        kept.remove(rate);
      }
    }
    return kept.stream()
        .reduce((a, b) -> system.calculus.call(Op.MIN, List.of(a, b)))
        .orElseThrow();
  }

  /**
   * Looks for logistic growth, L' ≤ a + bL − cL² with a ≥ 0, whose root is the disease-free total.
   */
  private boolean isCrowded(List<String> members) {
    Fraction size = system.total(members, system::free);
    String main = members.stream().filter(n -> !system.free(n).isZero()).findFirst().orElse(null);
    if (main == null) {
      return false;
    }
    Fraction change = system.change(members);
    Fraction alone =
        system
            .withEmpty(system.compartments.stream().filter(n -> !n.equals(main)).toList())
            .apply(change);
    List<Fraction> c = system.calculus.coefficients(alone, system.variable(main)).orElse(List.of());
    if (c.size() != 3
        || !prover.isNonNegative(c.get(0))
        || !prover.isPositive(c.get(2).negated())
        || !prover.isPositive(size)) {
      return false;
    }
    Fraction total = total(members);
    List<Fraction> most = List.of(c.get(0), c.get(1).times(total), c.get(2).times(total.pow(2)));
    Map<String, Fraction> free = system.diseaseFree;
    if (sign(arithmetic.sum(arithmetic.sum(most), change.negated())).negative()
        || !(system.at(Map.of(main, size)).apply(alone).isZero()
            || (members.stream().filter(n -> !system.free(n).isZero()).count() == 1
                && system.at(free).apply(arithmetic.sum(alone, change.negated())).isZero()))) {
      return false;
    }
    add(new Limit(members, size, false));
    return comparisons.add(Maths.of("%s ≤ %s", notation.derivative(total), notation.sum(most)));
  }

  private boolean neverRises(List<String> members) {
    boolean falls = !sign(system.change(members)).positive();
    if (falls) {
      shrinks = true;
      add(new Limit(members, system.total(members, system::initial), false));
      proof.say(
          "The total %s never rises. Only solutions that start within its bound are considered.",
          notation.of(total(members)));
    }
    return falls;
  }

  /**
   * The rates must be continuous where solutions end up. A sum such as N stays away from 0 if it
   * has a steady inflow, and no loss that is itself divided by something that may vanish.
   */
  private boolean divisorsStayPositive() {
    Set<Factor> divisors = new LinkedHashSet<>();
    system.compartments.forEach(name -> findDivisors(system.change(name), divisors));
    for (boolean more = true; more; ) {
      more = divisors.removeIf(d -> !sign(Fraction.of(d)).zero() || isReplenished(d));
    }
    if (!divisors.isEmpty()) {
      theorem.say(
          "Not proved: the rates divide by %s, which is not shown to stay away from 0.",
          notation.of(Fraction.of(Collections.min(divisors))));
    }
    return divisors.isEmpty();
  }

  private static void findDivisors(Fraction fraction, Set<Factor> divisors) {
    for (Factor factor : fraction.only(Factor::hasUnknown).powers().keySet()) {
      if (fraction.power(factor) < 0) {
        divisors.add(factor);
      }
      factor.parts().forEach(part -> findDivisors(part, divisors));
    }
  }

  private boolean isReplenished(Factor divisor) {
    List<String> members = system.variablesIn(Fraction.of(divisor));
    Set<Factor> own = new LinkedHashSet<>();
    Fraction change = system.change(members);
    findDivisors(change, own);
    if (own.stream().anyMatch(factor -> sign(Fraction.of(factor)).zero())
        || !sign(whenEmpty(members).apply(change)).equals(Sign.POSITIVE)) {
      return false;
    }
    Set<Factor> variables = members.stream().map(system::variable).collect(Collectors.toSet());
    occupied.add(variables);
    prover = prover.occupying(variables);
    return !sign(Fraction.of(divisor)).zero();
  }
}
