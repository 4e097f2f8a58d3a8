package org.tblab.model.inference;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.model.Flow;
import org.tblab.model.Model;
import org.tblab.model.Statement;
import org.tblab.model.Structure;

/**
 * A model with some eliminated classes as compartments. Few need that, and only their flows show
 * which. So every candidate is restored, and the others are then dropped.
 */
final class Restoration {
  final List<EliminatedClass> classes;
  final List<EliminatedFlows.Balance> balances = new ArrayList<>();
  final Model model;

  private final Model written;
  private final Complements complements;
  private final ModelDraft draft;
  private final List<EliminatedClass> rejected = new ArrayList<>();

  /** The net rate at which each population moves to others, in flows that are drafted already. */
  private final Map<EliminatedClass, Expr> movedOut = new HashMap<>();

  /** Empty if no class needs it. */
  static Optional<Restoration> of(Model written) {
    Complements complements = new Complements(written.structure());
    List<EliminatedClass> candidates = new ArrayList<>(complements.candidates());
    while (!candidates.isEmpty()) {
      Restoration trial = new Restoration(written, complements, disjoint(candidates));
      if (!candidates.removeAll(trial.rejected)) {
        return Optional.of(trial);
      }
    }
    return Optional.empty();
  }

  private static List<EliminatedClass> disjoint(List<EliminatedClass> candidates) {
    List<EliminatedClass> chosen = new ArrayList<>();
    Set<String> members = new HashSet<>();
    Set<String> totals = new HashSet<>();
    for (EliminatedClass next : candidates) {
      if (Collections.disjoint(next.others(), members)
          && Collections.disjoint(next.others(), totals)
          && Collections.disjoint(next.total().names(), members)) {
        chosen.add(next);
        members.addAll(next.others());
        totals.addAll(next.total().names());
      }
    }
    return chosen;
  }

  private Restoration(Model written, Complements complements, List<EliminatedClass> classes) {
    this.written = written;
    this.complements = complements;
    this.classes = classes;
    draft = new ModelDraft(written);
    for (EliminatedClass each : classes) {
      draft.lets.remove(each.name());
      draft.compartments.add(each.name());
    }
    draft.rewrite(this::substituted);
    Model names = draft.model();
    List<Flow> pending = pairedFlows(names);
    int asWritten = draft.flows.size();
    for (EliminatedClass from : classes) {
      for (EliminatedClass to : classes) {
        pending = from.equals(to) ? pending : withoutAgeing(from, to, pending);
      }
    }
    for (EliminatedClass each : classes) {
      pending = restore(each, pending, names);
    }
    draft.flows.addAll(pending);
    // A total with its own equation is left as a tally, and the rates use the sum in its place.
    draft.rewrite(
        expr -> expr.replace(sym -> ownerOf(sym.name()).map(c -> c.everyone()).orElse(sym)));
    model = rejected.isEmpty() ? withInfection(asWritten) : names;
  }

  private Expr substituted(Expr expr) {
    return complements.substituted(expr, classes);
  }

  /** The class whose total is this compartment. */
  private Optional<EliminatedClass> ownerOf(@Nullable String name) {
    return classes.stream()
        .filter(each -> each.total() instanceof Expr.Sym sym && sym.name().equals(name))
        .filter(each -> written.compartments().contains(name))
        .findFirst();
  }

  /** Drafts the written flows that no class changes, and reads the rest afresh as equations. */
  private List<Flow> pairedFlows(Model names) {
    Structure structure = written.structure();
    Map<String, Expr> equations = new LinkedHashMap<>(complements.equations);
    for (Flow flow : structure.fromEquations() ? List.<Flow>of() : structure.flows()) {
      if (ownerOf(flow.from()).isEmpty()
          && ownerOf(flow.to()).isEmpty()
          && classes.stream().allMatch(c -> isIn(c, flow.from()) == isIn(c, flow.to()))) {
        draft.flows.add(flow.withRate(substituted(flow.rate())));
        continue;
      }
      if (flow.from() != null) {
        equations.merge(flow.from(), Algebra.negate(flow.rate()), Restoration::plus);
      }
      if (flow.to() != null) {
        equations.merge(flow.to(), flow.rate(), Restoration::plus);
      }
    }
    equations.keySet().removeIf(name -> ownerOf(name).isPresent());
    equations.replaceAll((name, change) -> substituted(change));
    return FlowFinder.find(
        equations, names.structure().variables(), names.values(), names.initialState());
  }

  /** Keeps a rate that is a complement in its bracket. */
  private static Expr plus(Expr a, Expr b) {
    return new Expr.Sum(List.of(a, b));
  }

  private static boolean isIn(EliminatedClass eliminated, @Nullable String name) {
    return name != null && eliminated.population().contains(name);
  }

  /**
   * If all the written classes of one group move to another at one rate, as by ageing, then so does
   * its eliminated class. Drafts those flows, and returns the rest.
   */
  private List<Flow> withoutAgeing(EliminatedClass from, EliminatedClass to, List<Flow> flows) {
    List<Flow> moves =
        flows.stream().filter(f -> isIn(from, f.from()) && isIn(to, f.to())).toList();
    Set<Expr> rates = new HashSet<>();
    Set<String> movers = new HashSet<>();
    for (Flow move : moves) {
      Expr mover = new Expr.Sym(Objects.requireNonNull(move.from()));
      SignedTerm.of(move.rate()).forEach(term -> rates.add(term.over(mover).expr()));
      movers.add(move.from());
    }
    if (rates.size() != 1
        || moves.size() != movers.size()
        || !movers.equals(Set.copyOf(from.others()))) {
      return flows;
    }
    Expr rate = rates.iterator().next();
    draft.flows.addAll(moves);
    Expr own = Algebra.product(rate, new Expr.Sym(from.name()));
    draft.flows.add(new Flow(from.name(), to.name(), own, false, null));
    Expr all = Algebra.product(rate, from.total());
    movedOut.merge(from, all, Restoration::plus);
    movedOut.merge(to, Algebra.negate(all), Restoration::plus);
    return flows.stream().filter(flow -> !moves.contains(flow)).toList();
  }

  /** Replaces the flows across the edge of the class's population. */
  private List<Flow> restore(EliminatedClass eliminated, List<Flow> flows, Model names) {
    EliminatedFlows found = new EliminatedFlows(eliminated, names);
    List<Flow> result = new ArrayList<>();
    for (Flow flow : flows) {
      boolean leaves = isIn(eliminated, flow.from());
      if (leaves == isIn(eliminated, flow.to())) {
        result.add(flow);
        continue;
      }
      String inside = Objects.requireNonNull(leaves ? flow.from() : flow.to());
      found.gain(inside, leaves ? Algebra.negate(flow.rate()) : flow.rate());
      if (flow.from() != null && flow.to() != null) {
        result.add(
            new Flow(
                leaves ? null : flow.from(), leaves ? flow.to() : null, flow.rate(), false, null));
      }
    }
    if (eliminated.total() instanceof Expr.Sym total && ownerOf(total.name()).isPresent()) {
      Expr change = Objects.requireNonNull(written.structure().equations().get(total.name()));
      found.gain(eliminated.name(), substituted(change));
    }
    Optional.ofNullable(movedOut.get(eliminated)).ifPresent(found::leaveOut);
    if (!found.complete()) {
      rejected.add(eliminated);
    }
    balances.addAll(found.balances);
    result.addAll(found.flows);
    return result;
  }

  /** The user's {@code =>} marks and {@code infected} line hold for all that they could name. */
  private Model withInfection(int asWritten) {
    List<Statement> statements = written.lines().stream().map(Statement.Line::statement).toList();
    List<Flow> unchanged = List.copyOf(draft.flows.subList(0, asWritten));
    draft.flows.replaceAll(flow -> new Flow(flow.from(), flow.to(), flow.rate(), false, null));
    Model inferred = draft.model();
    if (statements.stream()
        .anyMatch(s -> s instanceof Statement.Arrow arrow && arrow.infection())) {
      for (int i = 0; i < draft.flows.size(); i++) {
        draft.flows.set(i, (i < asWritten ? unchanged : inferred.structure().flows()).get(i));
      }
      inferred = draft.model();
    }
    for (EliminatedClass each : classes) {
      if (!isInfected(each, inferred) && !isOneOfSeveralUninfected(each, inferred)) {
        rejected.add(each);
      }
    }
    if (statements.stream().noneMatch(Statement.Infected.class::isInstance)) {
      return inferred;
    }
    Set<String> infected = new LinkedHashSet<>(written.infected());
    classes.stream()
        .map(EliminatedClass::name)
        .filter(inferred.infected()::contains)
        .forEach(infected::add);
    draft.flows.stream()
        .filter(Flow::infection)
        .flatMap(flow -> Stream.ofNullable(flow.to()))
        .forEach(infected::add);
    draft.infected.addAll(infected);
    return draft.model();
  }

  /**
   * Whether the class is the main body of the susceptible, beside others who are vaccinated from it
   * or infected too. The disease-free state may then depend on where the infected are moved back
   * to.
   */
  private boolean isOneOfSeveralUninfected(EliminatedClass eliminated, Model model) {
    List<String> others = new ArrayList<>(eliminated.others());
    others.removeAll(model.infected());
    String name = eliminated.name();
    List<Flow> flows = model.structure().flows();
    return !model.infected().contains(name)
        && eliminated.others().stream()
            .allMatch(c -> written.infected().contains(c) == model.infected().contains(c))
        && flows.stream().anyMatch(flow -> flow.infection() && name.equals(flow.from()))
        && flows.stream()
            .anyMatch(
                flow ->
                    flow.infection()
                        ? others.contains(flow.from())
                        : name.equals(flow.from()) && others.contains(flow.to()))
        && others.stream()
            .allMatch(c -> atStart(new Expr.Sym(c)) <= atStart(eliminated.definition()));
  }

  private double atStart(Expr expr) {
    return written.structure().evaluate(expr, 0, written.initialState(), written.values());
  }

  /** The susceptible seem infected too if cases arise among them by themselves, as by spillover. */
  private static boolean isInfected(EliminatedClass eliminated, Model model) {
    List<String> infected = model.infected();
    return infected.contains(eliminated.name())
        && model.structure().flows().stream()
            .anyMatch(
                flow ->
                    flow.infection()
                        && isIn(eliminated, flow.from())
                        && !infected.contains(flow.from()));
  }
}
