package org.tblab.analysis.check;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Terms;
import org.tblab.model.Flow;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.model.inference.FullModel;
import org.tblab.support.Interrupts;

/** A model's terms sorted into moves, gains and losses, and its compartments into populations. */
final class TermLedger {
  /** Bounds the splitting of a rate. A bracket uses half of it, so two are opened at most. */
  private static final int MAX_OPENED = 6;

  final Structure structure;

  /** Terms that leave one compartment and enter another. */
  final List<FlowTerm> moves = new ArrayList<>();

  /** Terms that come from no compartment. */
  final List<FlowTerm> gains = new ArrayList<>();

  /** Terms that go to no compartment, other than natural deaths. */
  final List<FlowTerm> losses = new ArrayList<>();

  /** Losses at a rate per head that several compartments share. */
  final List<FlowTerm> deaths = new ArrayList<>();

  private final RandomPoints points;
  private final Set<String> infected;

  /** The compartments that rates depend on other than by a total, or by their own losses. */
  private final Set<String> driving = new HashSet<>();

  /** Each compartment's population. Those that are in one share one set. */
  private final Map<String, Set<String>> populations = new HashMap<>();

  private final List<Total> totals;

  /** Those who are infected into a class that analysis restores, however that was written. */
  private final Set<String> besideRestored = new HashSet<>();

  TermLedger(Model model, List<Total> totals, FullModel full) {
    for (Flow flow : full.model.structure().flows()) {
      if (flow.infection() && full.restored().containsKey(flow.to())) {
        besideRestored.add(flow.from());
      }
    }
    this.totals = totals;
    structure = model.structure();
    points = new RandomPoints(model);
    infected = Set.copyOf(model.infected());

    model.compartments().forEach(name -> populations.put(name, new LinkedHashSet<>(Set.of(name))));
    for (Flow flow : structure.flows()) {
      Interrupts.check();
      add(flow.from(), flow.to(), flow.rate(), flow.infection(), 0);
      readSums(flow.rate(), flow.from());
    }
    structure.lets().values().forEach(let -> readSums(let, null));
    pairOff();
    moves.forEach(move -> join(List.of(move.compartment(), requireNonNull(move.to))));
    findDeaths();
    totals.forEach(total -> join(total.members()));
  }

  boolean isInfected(String compartment) {
    return infected.contains(compartment);
  }

  /** See {@link Structure#isTally}. The world outside counts as one. */
  boolean isTally(@Nullable String compartment) {
    return compartment == null || structure.isTally(compartment);
  }

  boolean drives(String compartment) {
    return driving.contains(compartment);
  }

  /** Whether anyone enters its population from outside. */
  boolean hasRecruits(String compartment) {
    return holdsHosts(compartment)
        && gains.stream()
            .anyMatch(
                gain ->
                    population(compartment).contains(gain.to)
                        && !isTally(gain.to)
                        && !gain.isContact()
                        && !hasRemainder(gain));
  }

  /** Those that share moves, a total such as N, or a death rate with the compartment. */
  Set<String> population(String compartment) {
    return requireNonNull(populations.get(compartment));
  }

  /** Whether it holds hosts who must come from somewhere, unlike a reservoir or a bare share. */
  boolean holdsHosts(String compartment) {
    Set<String> population = population(compartment);
    return !isTally(compartment)
        && population.size() > 1
        && (!infected.containsAll(population) || isInTotal(compartment));
  }

  private boolean isInTotal(String compartment) {
    return totals.stream().anyMatch(total -> total.members().contains(compartment));
  }

  /** Whether it draws on people who have no compartment, as {@code a*y*(1 - x)} does. */
  boolean hasRemainder(FlowTerm term) {
    return !NegativityCheck.remainders(term.rate, structure).isEmpty();
  }

  /** Whether the class that has no equation in its population is infectious, or becomes so. */
  boolean hasInfectedRemainder(String compartment) {
    return besideRestored.contains(compartment)
        || totals.stream()
            .anyMatch(t -> t.members().contains(compartment) && t.hasInfectedRemainder());
  }

  /**
   * Whether another gain has it within a bracket, as {@code b*(1 - V + q*V)*I} has {@code b*q*V*I}.
   */
  boolean isWithinBracket(FlowTerm term) {
    return gains.stream()
        .filter(gain -> population(term.compartment()).contains(gain.to))
        .filter(gain -> !gain.compartment().equals(term.compartment()) && hasRemainder(gain))
        .anyMatch(
            gain ->
                gain.parameters.containsAll(term.parameters)
                    && gain.compartments.containsAll(term.compartments));
  }

  /** Whether a loss is births that go elsewhere, as {@code b*R} is in {@code S' = b*(N - R)}. */
  boolean lessensBirths(FlowTerm loss) {
    return !loss.hasFactor(loss.compartment())
        && !loss.isMeeting()
        && gains.stream()
            .filter(gain -> loss.compartment().equals(gain.to) && !gain.parameters.isEmpty())
            .anyMatch(
                gain ->
                    !Collections.disjoint(loss.parameters, gain.parameters) && !gain.isMeeting());
  }

  /** Splits sums, and brackets of rates such as {@code (mu + d)*I}, into terms. */
  private void add(
      @Nullable String from, @Nullable String to, Expr rate, boolean infection, int depth) {
    if (rate instanceof Expr.Neg neg) {
      add(to, from, neg.operand(), infection, depth);
      return;
    }
    List<Expr> factors = new ArrayList<>(Terms.factors(rate));
    for (int i = 0; i < factors.size() && depth < MAX_OPENED; i++) {
      Expr factor = factors.get(i);
      Expr inside =
          factor instanceof Expr.Sym s ? structure.lets().getOrDefault(s.name(), s) : factor;
      if (inside instanceof Expr.Sum sum && (sum.equals(rate) || isSumOfRates(sum, to == null))) {
        for (Expr part : sum.terms()) {
          factors.set(i, part);
          add(
              from,
              to,
              Algebra.product(factors),
              infection,
              sum.equals(rate) ? depth : depth + MAX_OPENED / 2);
        }
        return;
      }
    }
    (from == null ? gains : to == null ? losses : moves)
        .add(new FlowTerm(from, to, rate, infection, points));
  }

  /** A minus within a printed loss may be a slip, so that bracket is taken apart too. */
  private boolean isSumOfRates(Expr.Sum sum, boolean loss) {
    boolean printedLoss = loss && structure.fromEquations();
    return sum.names().stream().noneMatch(structure::varies)
        && sum.terms().stream()
            .noneMatch(
                term -> (term instanceof Expr.Neg && !printedLoss) || term.equals(Algebra.ONE));
  }

  private void readSums(Expr expr, @Nullable String source) {
    List<String> names =
        expr.children().stream()
            .flatMap(part -> part instanceof Expr.Sym sym ? Stream.of(sym.name()) : Stream.empty())
            .filter(populations::containsKey)
            .toList();
    if (expr instanceof Expr.Sum
        && names.size() == expr.children().size()
        && !infected.containsAll(names)) {
      join(names);
    } else if (expr instanceof Expr.Sym sym && !sym.name().equals(source)) {
      driving.add(sym.name());
    } else {
      expr.children().forEach(part -> readSums(part, source));
    }
  }

  /** Outflows and inflows that add up to each other are moves, however they were written. */
  private void pairOff() {
    for (FlowTerm loss : List.copyOf(losses)) {
      Interrupts.check();
      List<FlowTerm> alike = gains.stream().filter(loss::hasShapeOf).toList();
      List<FlowTerm> arriving =
          alike.stream().filter(loss::isSameAs).findFirst().map(List::of).orElse(alike);
      if (FlowTerm.near(loss.value(), arriving.stream().mapToDouble(FlowTerm::value).sum())
          && !arriving.isEmpty()) {
        losses.remove(loss);
        gains.removeAll(arriving);
        arriving.forEach(
            gain -> moves.add(new FlowTerm(loss.from, gain.to, gain.rate, gain.infection, points)));
      }
    }
  }

  private void findDeaths() {
    Map<Float, List<FlowTerm>> byRate = new LinkedHashMap<>();
    for (FlowTerm loss : losses) {
      double perHead = loss.value() / points.of(new Expr.Sym(loss.compartment())).first();
      byRate.computeIfAbsent((float) perHead, rate -> new ArrayList<>()).add(loss);
    }
    for (List<FlowTerm> same : byRate.values()) {
      List<String> dying = same.stream().map(FlowTerm::compartment).distinct().toList();
      if (dying.size() > 1 && !same.stream().allMatch(FlowTerm::isContact)) {
        deaths.addAll(same);
        join(dying);
      }
    }
    losses.removeAll(Set.copyOf(deaths));
  }

  /** A total's own compartment stays apart: it is not one more class. */
  private void join(List<String> names) {
    List<String> compartments =
        names.stream()
            .filter(name -> totals.stream().noneMatch(t -> name.equals(t.size())))
            .toList();
    if (compartments.isEmpty()) {
      return;
    }
    Set<String> joined = population(compartments.get(0));
    for (String name : compartments) {
      if (!joined.contains(name)) {
        Set<String> other = population(name);
        joined.addAll(other);
        other.forEach(member -> populations.put(member, joined));
      }
    }
  }
}
