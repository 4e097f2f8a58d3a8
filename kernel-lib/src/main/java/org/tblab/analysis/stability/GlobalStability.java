package org.tblab.analysis.stability;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tblab.analysis.symbolic.Factor;
import org.tblab.analysis.symbolic.Fraction;
import org.tblab.analysis.symbolic.FractionArithmetic;
import org.tblab.analysis.symbolic.FractionMatrix;
import org.tblab.analysis.symbolic.prose.Maths;
import org.tblab.analysis.symbolic.prose.Theorem;
import org.tblab.model.Flow;

/**
 * Global stability of the disease-free state, by the matrix method of Shuai and van den Driessche
 * (2013, SIAM J. Appl. Math. 73:1513).
 *
 * <p>The limit set of any solution is compact, invariant, and inside the region. There the infected
 * x obey x' = (F − V)x − f with f ≥ 0, so x = 0 on it if R0 < 1. The uninfected then obey a stable
 * linear system, whose only bounded orbit is the disease-free state.
 */
final class GlobalStability {
  /** In symbols. If a weight is longer, the weights get names. */
  private static final int MAX_WEIGHT = 20;

  /** With more forces of infection, the weights are too long to be multiplied out. */
  private static final int MAX_FORCES = 2;

  final Theorem theorem = new Theorem("Global stability of the disease-free state");

  /** The entries of f, by infected compartment. */
  final Map<String, Fraction> shortfalls = new LinkedHashMap<>();

  /** Empty unless infection is shown to die out. */
  final List<LyapunovFunction> functions = new ArrayList<>();

  /** Differences of parameters that the proof needs not to be negative. */
  final List<Fraction> provisos = new ArrayList<>();

  final boolean proved;

  private final Premises premises;
  private final SymbolicSystem system;
  private final FractionArithmetic arithmetic;
  private final ProofNotation notation;
  private final InvariantRegion region;
  private final SusceptibleBounds susceptible;
  private final Supplier<List<LyapunovFunction>> candidates;
  private final Maths belowOne = Maths.of("%s < 1", ProofNotation.R0);

  /** Whether the sign of Q' was shown as a whole, and not from that of f. */
  private boolean direct;

  GlobalStability(Premises premises, LocalStability local) {
    this.premises = premises;
    system = premises.system();
    arithmetic = system.arithmetic;
    notation = premises.notation();
    region = premises.region();
    susceptible = new SusceptibleBounds(system, region, notation);
    candidates = Suppliers.memoize(() -> LyapunovFunction.of(premises));
    Theorem obstacle = new Theorem("");
    if (!diesOut(obstacle)) {
      proved = false;
      if (!CounterExample.write(premises, theorem)) {
        theorem.say("Not proved. That does not make it false.");
      }
      theorem.append(obstacle);
      return;
    }
    functions.addAll(candidates.get());
    boolean settles =
        !region.shrinks && (isLinearWithoutInfection() ? local.isShown() : isFedLogistic());
    if (settles) {
      system.shares.stream().filter(this::mayTurn).forEach(provisos::add);
    }
    proved = settles && provisos.stream().allMatch(this::holdsForAnyR0);
    writeVerdict(settles);
    writeProof(settles);
  }

  private boolean diesOut(Theorem obstacle) {
    if (!region.shown) {
      obstacle.say("The method needs a bounded region that attracts every solution.");
      return false;
    } else if (!system.hasThreshold()) {
      obstacle.say(
          "The method needs new infections that are not negative, and that all the infected leave"
              + " in the end. That is not shown.");
      return false;
    }
    FractionMatrix f = system.f();
    FractionMatrix v = system.v();
    Map<String, Fraction> atFixedTotals = new HashMap<>();
    for (int i = 0; i < f.size(); i++) {
      List<Fraction> terms = new ArrayList<>();
      for (int j = 0; j < f.size(); j++) {
        Fraction variable = system.value(system.infected.get(j));
        terms.addAll(List.of(f.get(i, j).times(variable), v.get(i, j).times(variable).negated()));
      }
      terms.addAll(
          system.crossing(List.of(system.infected.get(i))).values().stream()
              .map(Fraction::negated)
              .toList());
      Fraction written = shortfall(terms);
      Fraction fixed = shortfall(terms.stream().map(region::withFixedTotals).toList());
      atFixedTotals.put(system.infected.get(i), fixed);
      shortfalls.put(system.infected.get(i), fixed.size() < written.size() ? fixed : written);
    }
    do {
      if (holds(List.of())) {
        return true;
      }
    } while (susceptible.narrow());
    if (atFixedTotals.values().stream().allMatch(one -> region.isNonNegative(one, List.of()))) {
      shortfalls.putAll(atFixedTotals);
      return true;
    }
    direct = fallsDirectly() || holdsWeighted(List.of());
    if (direct || findProvisos(this::holds)) {
      return true;
    }
    direct = findProvisos(this::holdsWeighted);
    if (!direct) {
      writeObstacle(obstacle);
    }
    return direct;
  }

  /** Like terms first, so that the linear ones cancel before any is multiplied by a divisor. */
  private Fraction shortfall(List<Fraction> parts) {
    Map<Fraction, Fraction> like = new LinkedHashMap<>();
    for (Fraction part : parts) {
      Fraction shape = part.only(Factor::hasUnknown);
      like.merge(shape, part.over(shape), arithmetic::sum);
    }
    return arithmetic.sum(
        like.entrySet().stream().map(t -> t.getKey().times(t.getValue())).toList());
  }

  private boolean holds(List<Fraction> assumed) {
    return shortfalls.values().stream().allMatch(f -> region.isNonNegative(f, assumed));
  }

  /**
   * Where f has both signs, Q' may still be negative wherever anyone is infectious. Where nobody
   * is, f ≥ 0 must hold, so that the infected all leave.
   */
  private boolean onlyTheInfectiousMatter() {
    if (system.f().split().forces().size() > MAX_FORCES) {
      return false;
    }
    List<String> infectious = new ArrayList<>();
    for (LyapunovFunction function : candidates.get()) {
      infectious.addAll(system.variablesIn(function.force()));
    }
    UnaryOperator<Fraction> latent = system.withEmpty(infectious);
    return shortfalls.values().stream().noneMatch(f -> region.sign(latent.apply(f)).negative());
  }

  /** Second infections, which the linearisation lacks, may be outweighed by the first. */
  private boolean holdsWeighted(List<Fraction> assumed) {
    List<Fraction> f = List.copyOf(shortfalls.values());
    return onlyTheInfectiousMatter()
        && candidates.get().stream()
            .allMatch(
                function ->
                    function.block().size() == 1
                        && region.isPositive(function.force(), system.variablesIn(function.force()))
                        && region.isNonNegative(arithmetic.sum(function.weighted(f)), assumed));
  }

  /** Q' as a whole, with R0 below 1, as when deaths raise the proportion infected. */
  private boolean fallsDirectly() {
    ThresholdSymbol r0 = premises.r0();
    if (r0.transmission.isEmpty() || !onlyTheInfectiousMatter() || candidates.get().size() > 1) {
      return false;
    }
    LyapunovFunction function = candidates.get().get(0);
    List<Fraction> terms = function.derivative(List.copyOf(shortfalls.values()), arithmetic);
    Fraction change = arithmetic.sum(terms.stream().map(r0.drawnOut()).map(r0.belowOne()).toList());
    return region.isPositive(change.negated(), system.variablesIn(function.force()));
  }

  /** Tries σ ≤ 1 for each factor σ of an infection that R0 lacks, and β₂ ≤ β₁ for those it has. */
  private boolean findProvisos(Predicate<List<Fraction>> holds) {
    Set<Factor> inR0 = inR0();
    Set<Factor> rates = new LinkedHashSet<>();
    shortfalls.values().forEach(f -> rates.addAll(f.leaves()));
    rates.removeIf(f -> !f.isName() || inR0.contains(f));
    List<Fraction> ceilings = new ArrayList<>(List.of(Fraction.ONE));
    premises.r0().transmission.forEach(rate -> ceilings.add(Fraction.of(rate)));
    for (Fraction ceiling : ceilings) {
      List<Fraction> assumed = new ArrayList<>();
      rates.forEach(rate -> assumed.add(arithmetic.sum(ceiling, Fraction.of(rate).negated())));
      assumed.removeIf(difference -> system.isGiven(difference) && difference.value() < 0);
      if (!assumed.isEmpty() && holds.test(assumed)) {
        for (Fraction difference : List.copyOf(assumed)) {
          assumed.remove(difference);
          if (!holds.test(assumed)) {
            assumed.add(difference);
          }
        }
        return provisos.addAll(assumed);
      }
    }
    return false;
  }

  /**
   * Whether bringing R0 below 1 could turn an assumed sign, as that of β − d, and leave a model
   * that still makes sense. It does not if a share such as 1 − p, or a factor of F, V or the
   * disease-free state, is negative.
   */
  private boolean mayTurn(Fraction share) {
    List<Fraction> parts = share.soleFactor().map(Factor::parts).orElse(List.of());
    boolean ofWhole =
        parts.stream().anyMatch(part -> part.isNumber() && part.hasMinus() == share.hasMinus());
    return !ofWhole
        && !Collections.disjoint(share.leaves(), inR0())
        && Stream.concat(entries(), system.diseaseFree.values().stream())
            .noneMatch(entry -> entry.powers().keySet().containsAll(share.powers().keySet()));
  }

  /** Whether the model meets a proviso, and would still if R0 were brought below 1 in any way. */
  private boolean holdsForAnyR0(Fraction proviso) {
    return system.isGiven(proviso) && Collections.disjoint(proviso.leaves(), inR0());
  }

  private Set<Factor> inR0() {
    return entries().flatMap(entry -> entry.leaves().stream()).collect(Collectors.toSet());
  }

  private Stream<Fraction> entries() {
    return Stream.of(system.f(), system.v())
        .flatMap(matrix -> matrix.rows().stream())
        .flatMap(List::stream);
  }

  private boolean isLinearWithoutInfection() {
    UnaryOperator<Fraction> uninfected = system.withEmpty(system.infected);
    return system.uninfected.stream()
        .map(name -> uninfected.apply(system.change(name)))
        .allMatch(
            change ->
                system.uninfected.stream()
                    .allMatch(by -> system.variablesIn(system.slope(change, by)).isEmpty()));
  }

  /**
   * Whether the one uninfected class obeys y' = a + by − cy² without infection, with a, c > 0. Its
   * only root that is not negative then attracts every solution.
   */
  private boolean isFedLogistic() {
    if (system.uninfected.size() > 1) {
      return false;
    }
    String name = system.uninfected.get(0);
    Fraction change = system.withEmpty(system.infected).apply(system.change(name));
    List<Fraction> c =
        system.calculus.coefficients(change, system.variable(name)).orElse(List.of());
    return c.size() == 3
        && system.prover.isPositive(c.get(0))
        && system.prover.isPositive(c.get(2).negated());
  }

  private void writeVerdict(boolean settles) {
    List<Maths> hypotheses = new ArrayList<>(List.of(belowOne));
    provisos.forEach(difference -> hypotheses.add(Maths.of("%s ≥ 0", notation.of(difference))));
    Maths all = Maths.list(hypotheses);
    if (settles) {
      theorem.say(
          (proved ? "Proved." : "Proved only under a further condition.")
              + " If %s, the disease-free state is globally asymptotically stable: every solution"
              + (region.restricts ? " that is considered tends to it." : " tends to it."),
          all);
    } else {
      theorem.say(
          "Proved in part. If %s, infection dies out"
              + (region.restricts || region.shrinks ? " in every solution that is considered" : "")
              + ". That every solution ends at this disease-free"
              + " state is not proved, since without infection "
              + (region.shrinks
                  ? "the population stays at whatever size it has reached."
                  : "the equations are not shown to be linear and stable."),
          all);
    }
  }

  private void writeProof(boolean settles) {
    if (!susceptible.bounds.isEmpty()) {
      theorem.say("In the invariant region,");
      theorem.show(susceptible.reasons);
      theorem.say(
          "By comparison with these stable linear equations, solutions keep to %s, or tend to that.",
          Maths.list(susceptible.bounds));
    }
    String letter = notation.letter("f", "g", "h");
    List<Fraction> names = new ArrayList<>();
    List<Maths> rows = new ArrayList<>();
    shortfalls.forEach(
        (name, f) -> {
          names.add(f.isZero() ? f : system.symbol(letter + "_" + (rows.size() + 1), 1));
          if (!f.isZero()) {
            rows.add(
                Maths.of(
                    direct ? "%s = %s" : "%s = %s ≥ 0",
                    notation.of(names.get(names.size() - 1)),
                    notation.of(f)));
          }
        });
    theorem.say(
        "In the region, the equations of %s fall short of their linearisation at the disease-free state by",
        ProofNotation.symbols(
            system.infected.stream()
                .filter(n -> !shortfalls.getOrDefault(n, Fraction.ZERO).isZero())
                .toList()));
    theorem.show(rows);
    theorem.say(
        "The matrix method of Shuai and van den Driessche (2013) gives the Lyapunov function");
    String symbol = notation.letter("Q", "L", "W", "U");
    for (int i = 0; i < functions.size(); i++) {
      write(functions.get(i), functions.size() == 1 ? symbol : symbol + "_" + (i + 1), names);
    }
    theorem.say(
        (functions.size() > 1 ? "Take these in turn, each where those before it are 0. " : "")
            + "If %s, the derivative is never positive in the region"
            + (direct ? ", as it shows when it is multiplied out," : ",")
            + " and is 0 only where nobody is infectious. A solution that stays there loses all its infected. So, by LaSalle's"
            + " invariance principle, infection dies out."
            + (!settles
                ? ""
                : isLinearWithoutInfection()
                    ? " Without infection the equations are linear and stable, so the other"
                        + " compartments tend to the disease-free state."
                    : " Without infection one logistic equation with an inflow is left, whose"
                        + " solutions all tend to the disease-free state."),
        belowOne);
  }

  private void write(LyapunovFunction function, String name, List<Fraction> shortfallNames) {
    List<Fraction> value = new ArrayList<>();
    List<Fraction> weights = new ArrayList<>(function.weights());
    List<Maths> rows = new ArrayList<>();
    if (weights.stream().anyMatch(weight -> weight.size() > MAX_WEIGHT)) {
      String letter = notation.letter("q", "w", "u", "v");
      for (int i = 0; i < weights.size(); i++) {
        if (!weights.get(i).isZero()) {
          weights.set(i, system.symbol(letter + "_" + (i + 1), 1));
        }
      }
      for (int i = 0; i < weights.size(); i++) {
        if (!weights.get(i).isZero()) {
          Fraction formula = function.weight(i, weights, system);
          rows.add(Maths.of("%s = %s", notation.of(weights.get(i)), notation.of(formula)));
        }
      }
    }
    for (int i = 0; i < weights.size(); i++) {
      value.add(weights.get(i).times(system.value(system.infected.get(i))));
    }
    List<Fraction> change = function.with(weights).derivative(shortfallNames, arithmetic);
    rows.add(0, Maths.of("%s = %s", ProofNotation.symbol(name), notation.sum(value)));
    rows.add(1, Maths.of("%s' = %s", ProofNotation.symbol(name), notation.sum(change)));
    theorem.show(rows);
    FractionMatrix block = function.block();
    Maths radius = notation.of(function.radius());
    if (block.size() > 2) {
      theorem.say(
          "Here %s is the left eigenvector, for the eigenvalue %s, of the next-generation matrix of"
              + " the kinds of new infection. It is positive, by the Perron-Frobenius theorem.",
          Maths.of("(%s)", Maths.list(function.perron().stream().map(notation::of).toList())),
          radius);
    }
    if (functions.size() > 1 && block.size() == 1) {
      theorem.show(
          List.of(
              Maths.of("%s = %s ≤ %s", radius, notation.of(block.get(0, 0)), ProofNotation.R0)));
    } else if (functions.size() > 1) {
      theorem.say(
          "Here %s is the reproduction number of these compartments alone.",
          Maths.of("%s ≤ %s", radius, ProofNotation.R0));
    }
  }

  /** Names each flow that may give the infected more than its linearisation does. */
  private void writeObstacle(Theorem obstacle) {
    UnaryOperator<Fraction> free = system.at(system.diseaseFree);
    Set<Integer> culprits = new LinkedHashSet<>();
    Set<String> involved = new LinkedHashSet<>();
    List<Maths> rows = new ArrayList<>();
    shortfalls.forEach(
        (name, f) -> {
          if (region.sign(f).negative()) {
            rows.add(notation.of(f));
            involved.addAll(system.variablesIn(f));
            system
                .crossing(List.of(name))
                .forEach(
                    (flow, gain) -> {
                      Fraction linear =
                          system.total(
                              system.infected,
                              by -> free.apply(system.slope(gain, by)).times(system.value(by)));
                      if (region.sign(arithmetic.sum(linear, gain.negated())).negative()) {
                        culprits.add(flow);
                      }
                    });
          }
        });
    for (int place : culprits) {
      Flow flow = system.flows().get(place);
      obstacle.say(
          "In the way of the matrix method is the rate %s"
              + (flow.from() == null
                  ? " into %s"
                  : flow.to() == null ? " out of %s" : " from %s to %s")
              + ", which may leave more infected than its linearisation at the disease-free state.",
          Stream.concat(
                  Stream.of(ProofNotation.asWritten(flow.rate())),
                  Stream.of(flow.from(), flow.to())
                      .filter(Objects::nonNull)
                      .map(ProofNotation::symbol))
              .toArray(Maths[]::new));
    }
    obstacle.say("The method needs this not to be negative in the region, which is not shown:");
    obstacle.show(rows);
    for (String name : involved) {
      List<Maths> returns = susceptible.returnsTo(name);
      if (!returns.isEmpty()) {
        obstacle.say(
            "%s is not shown to keep below its disease-free value, since those who were infected return to it: %s.",
            ProofNotation.symbol(name), Maths.list(returns));
      }
    }
  }
}
