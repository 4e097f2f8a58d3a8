package org.tblab.analysis.symbolic.endemic;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.tblab.analysis.symbolic.Factor;
import org.tblab.analysis.symbolic.Fingerprints;
import org.tblab.analysis.symbolic.Fraction;
import org.tblab.analysis.symbolic.SymbolicRates;
import org.tblab.analysis.symbolic.SymbolicSteadyState;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.model.Flow;

/**
 * The equations of an equilibrium with each force of infection as an unknown of its own, which
 * makes most of them linear in the compartments.
 */
final class ForceEquations {
  /**
   * A force's value serves only to write each sum so that it is positive where infection is rare.
   */
  private static final double WEAK = 1e-6;

  /** Each force, with its definition in the compartments. */
  final Map<Factor, Fraction> forces = new LinkedHashMap<>();

  /** What must be zero, by the compartment or force whose own equation it is. */
  final Map<Factor, Fraction> equations = new LinkedHashMap<>();

  /** The differences of parameters that rates are multiples of, such as 1 − p. */
  final Set<Factor> shares = new LinkedHashSet<>();

  final Factor scale;

  private final SymbolicRates rates;

  ForceEquations(SymbolicRates rates) {
    this.rates = rates;
    scale = rates.arithmetic.atom(new Factor.Name("#scale"), 1);
    List<Flow> flows = merged(rates.structure.flows());
    findForces(flows);
    Map<String, List<Fraction>> terms = new LinkedHashMap<>();
    rates.live().forEach(name -> terms.put(name, new ArrayList<>()));
    for (Flow flow : flows) {
      Fraction rate = inForces(flow.rate());
      terms.getOrDefault(flow.from(), new ArrayList<>()).add(rate.negated());
      terms.getOrDefault(flow.to(), new ArrayList<>()).add(rate);
    }
    rates.structure.flows().forEach(flow -> findShares(read(flow.rate())));
    terms.forEach((name, all) -> equations.put(rates.factor(name), rates.arithmetic.sum(all)));
    new SymbolicSteadyState(rates, rates.structure.flows(), rates.live(), rates::initial)
        .conservedTotals()
        .forEach((own, total) -> equations.put(own, rates.opened(total)));
    Fraction multiple = Fraction.of(scale);
    for (Map.Entry<Factor, Fraction> force : forces.entrySet()) {
      Fraction value = force.getValue().times(multiple).negated();
      equations.put(force.getKey(), rates.arithmetic.sum(Fraction.of(force.getKey()), value));
      multiple = Fraction.ONE;
    }
  }

  /** Routes of infection between the same two compartments are parts of one force. */
  private static List<Flow> merged(List<Flow> flows) {
    Map<Flow, List<Expr>> routes = new LinkedHashMap<>();
    for (Flow flow : flows) {
      routes
          .computeIfAbsent(
              new Flow(flow.from(), flow.to(), Algebra.ZERO, flow.infection(), null),
              ends -> new ArrayList<>())
          .add(flow.rate());
    }
    return routes.entrySet().stream()
        .map(route -> route.getKey().withRate(Algebra.sum(route.getValue())))
        .toList();
  }

  private void findForces(List<Flow> flows) {
    List<String> infected = rates.model.infected();
    Map<Factor, Fraction> nobody = new HashMap<>();
    infected.forEach(name -> nobody.put(rates.factor(name), Fraction.ZERO));
    UnaryOperator<Fraction> withoutInfection = rates.calculus.substitution(nobody);
    List<Flow> infections =
        flows.stream()
            .filter(flow -> flow.infection() && !isLinear(read(flow.rate())))
            .sorted(Comparator.comparingInt(this::rank))
            .toList();
    for (Flow flow : infections) {
      if (!isLinearInCompartments(inForces(flow.rate()))) {
        Fraction rate = read(flow.rate());
        Fraction susceptible =
            flow.from() != null && rate.power(rates.factor(flow.from())) > 0
                ? rates.value(flow.from())
                : rate.only(
                    factor ->
                        factor.hasUnknown()
                            && rate.power(factor) > 0
                            && !withoutInfection.apply(Fraction.of(factor)).isZero());
        Fraction force = total(flow, infections).over(susceptible);
        forces.put(rates.arithmetic.atom(new Factor.Unknown(name(force)), WEAK), force);
      }
    }
  }

  /** The force is that on the first susceptible class. */
  private int rank(Flow flow) {
    String from = flow.from();
    return from == null || rates.model.infected().contains(from)
        ? Integer.MAX_VALUE
        : rates.structure.index(from);
  }

  /**
   * With the other shares of the same force on the same people, as in fast and slow progression.
   */
  private Fraction total(Flow flow, List<Flow> infections) {
    Fraction rate = read(flow.rate());
    return rates.arithmetic.sum(
        infections.stream()
            .filter(other -> Objects.equals(other.from(), flow.from()))
            .map(other -> read(other.rate()))
            .filter(other -> unknownPart(other.over(rate)).isNumber())
            .toList());
  }

  /** The model's own name for it, or else the first free one of λ, λ₂, λ₃ and so on. */
  private String name(Fraction force) {
    Stream<String> own =
        rates.structure.lets().keySet().stream()
            .filter(rates.structure::varies)
            .filter(let -> Fingerprints.of(read(new Expr.Sym(let))) == Fingerprints.of(force));
    Stream<String> free =
        Stream.iterate(1, i -> i + 1)
            .map(i -> i == 1 ? "lambda" : "lambda" + i)
            .filter(name -> Stream.of(name, name.replace("lambda", "λ")).allMatch(this::isFree));
    return own.findFirst().orElseGet(() -> free.findFirst().orElseThrow());
  }

  private boolean isFree(String name) {
    return rates.structure.kind(name).isEmpty()
        && forces.keySet().stream().noneMatch(f -> f.form.equals(new Factor.Unknown(name)));
  }

  private Fraction read(Expr expr) {
    return rates.opened(rates.read(expr));
  }

  /** The rate with a force in place of each part that is a multiple of one. */
  private Fraction inForces(Expr expr) {
    Fraction whole = read(expr);
    if (isLinear(whole)) {
      return whole;
    }
    for (Map.Entry<Factor, Fraction> force : forces.entrySet()) {
      Fraction rest = whole.over(force.getValue());
      if (isLinear(rest)) {
        return rest.times(Fraction.of(force.getKey()));
      }
    }
    List<Fraction> parts = expr.children().stream().map(this::inForces).toList();
    if (expr instanceof Expr.Sym sym) {
      return inForces(requireNonNull(rates.structure.lets().get(sym.name())));
    } else if (expr instanceof Expr.Sum) {
      return rates.arithmetic.sum(parts);
    } else if (expr instanceof Expr.Product) {
      return parts.stream().reduce(Fraction.ONE, Fraction::times);
    }
    return expr instanceof Expr.Neg ? parts.get(0).negated() : whole;
  }

  private static Fraction unknownPart(Fraction fraction) {
    return fraction.only(Factor::hasUnknown);
  }

  private boolean isLinear(Fraction fraction) {
    return isLinearInCompartments(fraction)
        && forces.keySet().stream().noneMatch(fraction::contains);
  }

  private boolean isLinearInCompartments(Fraction fraction) {
    Fraction varying =
        fraction.only(
            f ->
                f.leaves.stream().anyMatch(leaf -> leaf.hasUnknown() && !forces.containsKey(leaf)));
    return varying.isNumber()
        || varying
            .soleFactor()
            .filter(f -> !(f.form instanceof Factor.Call))
            .filter(f -> f.parts().stream().allMatch(this::isLinearInCompartments))
            .isPresent();
  }

  private void findShares(Fraction rate) {
    for (Factor factor : rate.powers().keySet()) {
      if (factor.hasUnknown()) {
        factor.parts().forEach(this::findShares);
      } else if (factor.isDifference()) {
        shares.add(factor);
      }
    }
  }
}
