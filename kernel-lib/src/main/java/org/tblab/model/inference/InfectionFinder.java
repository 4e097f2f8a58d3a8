package org.tblab.model.inference;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Terms;
import org.tblab.model.Definitions;
import org.tblab.model.Flow;
import org.tblab.model.Variables;
import org.tblab.numerics.Graphs;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;

/**
 * Works out which compartments are infected, and which flows are new infections, where the model
 * does not say. The infected are the smallest set of compartments that receives every new infection
 * and that, once empty, stays empty.
 */
@Internal
public final class InfectionFinder {
  private final List<Flow> flows;
  private final Variables variables;
  private final TermRewriter terms;
  private final Set<String> infected = new HashSet<>();
  private final boolean marked;

  public InfectionFinder(List<Flow> flows, Set<String> declared, Variables variables) {
    this.flows = flows;
    this.variables = variables;
    this.terms = new TermRewriter(variables);
    this.marked = flows.stream().anyMatch(Flow::infection);
    infected.addAll(declared);
    if (declared.isEmpty()) {
      close(marked ? flows.stream().filter(Flow::infection).toList() : transmissions());
    }
  }

  public List<String> infected() {
    return variables.compartments.stream().filter(infected::contains).toList();
  }

  /** The flows, with new infections marked if none were. */
  public List<Flow> flows() {
    if (marked) {
      return flows;
    }
    Set<String> driven = Definitions.dependents(infected, variables.lets);
    List<Flow> entering =
        flows.stream()
            .filter(flow -> infected.contains(flow.to()) && !infected.contains(flow.from()))
            .filter(flow -> flow.rate().names().stream().anyMatch(driven::contains))
            .toList();
    Set<String> entries =
        targets(entering.stream().filter(f -> f.from() != null || isContact(f)).toList());
    // Infected births join the other new infections. Shedding into a reservoir is not one.
    Set<Flow> fresh =
        entering.stream()
            .filter(f -> entries.isEmpty() || entries.contains(f.to()))
            .collect(Collectors.toSet());
    return flows.stream().map(flow -> fresh.contains(flow) ? flow.asInfection() : flow).toList();
  }

  /**
   * The flows of transmission: each needs a contact with a compartment that its own arrivals can go
   * on to enter.
   */
  private List<Flow> transmissions() {
    Map<String, Integer> everyone = ranks(variables.compartments);
    List<Flow> meetings = new ArrayList<>();
    Set<String> sources = new HashSet<>();
    Set<Flow> dilutions = dilutions();
    for (Flow flow : flows) {
      if (flow.from() != null
          && flow.to() != null
          && !dilutions.contains(flow)
          && carriers(flow, everyone, flow.from()).isPresent()) {
        meetings.add(flow);
        sources.add(flow.from());
      }
    }
    // The b*S that S gains from M' = b*(N - S) is births to the susceptible.
    Set<String> exposed = new HashSet<>();
    meetings.stream().filter(this::isContact).forEach(flow -> exposed.add(flow.from()));
    meetings.removeIf(flow -> exposed.contains(flow.to()) && !isContact(flow));
    Set<String> totals = totals();
    flows.stream()
        .filter(flow -> flow.from() == null && !sources.contains(flow.to()))
        .filter(flow -> !totals.contains(flow.to()) && !dilutions.contains(flow))
        .filter(flow -> isContact(flow) || saturates(flow, everyone))
        .filter(flow -> sources.isEmpty() || !reproduces(flow, sources, everyone))
        .forEach(meetings::add);
    Map<String, Integer> downstream = reach(targets(meetings), meetings, true);
    Set<String> infectious = new HashSet<>();
    List<Flow> driven = new ArrayList<>();
    for (Flow flow : meetings) {
      infectious(flow, downstream)
          .ifPresent(
              found -> {
                infectious.addAll(found);
                driven.add(flow);
              });
    }
    Map<String, Integer> upstream = reach(infectious, meetings, false);
    return driven.stream().filter(flow -> upstream.containsKey(flow.to())).toList();
  }

  /**
   * The gains, such as {@code d*i*s} and {@code d*i*r}, by which deaths raise the shares of the
   * living. Several classes have them at one rate per head. Among them are the susceptible or, if
   * those are eliminated, the dying themselves, with {@code d*i^2}.
   */
  private Set<Flow> dilutions() {
    Set<String> born =
        targets(flows.stream().filter(f -> f.from() == null && !isContact(f)).toList());
    List<Flow> contacts = flows.stream().filter(this::isContact).toList();
    Set<String> susceptible = new HashSet<>(born);
    susceptible.retainAll(contacts.stream().map(Flow::from).collect(Collectors.toSet()));
    susceptible.retainAll(targets(contacts));
    if (susceptible.isEmpty() && contacts.stream().allMatch(flow -> flow.from() != null)) {
      return Set.of();
    }
    PolynomialExpander expander = new PolynomialExpander(variables);
    Map<Polynomial, List<Flow>> byRate = new HashMap<>();
    for (Flow flow : flows) {
      if (flow.to() != null) {
        Expr perHead =
            new Expr.Product(List.of(flow.rate(), new Expr.Inv(new Expr.Sym(flow.to()))));
        byRate.computeIfAbsent(expander.expand(perHead), rate -> new ArrayList<>()).add(flow);
      }
    }
    byRate
        .entrySet()
        .removeIf(
            same ->
                targets(same.getValue()).stream()
                    .noneMatch(
                        name ->
                            susceptible.contains(name)
                                || expander.proportionalTo(same.getKey(), name)));
    return byRate.values().stream()
        .filter(same -> targets(same).size() > 1)
        .flatMap(List::stream)
        .collect(Collectors.toSet());
  }

  /** The compartments that stand for a whole population, as N does in {@code beta*(N - I)*I}. */
  private Set<String> totals() {
    Set<String> totals = new HashSet<>();
    for (Flow flow : flows) {
      if (flow.from() == null && flow.to() != null) {
        Expr taken = Algebra.negate(new Expr.Sym(flow.to()));
        for (Expr factor : Terms.factors(flow.rate())) {
          List<Expr> parts = Terms.signed(opened(factor));
          if (parts.contains(taken) && parts.get(0) instanceof Expr.Sym whole) {
            totals.add(whole.name());
          }
        }
      }
    }
    return totals;
  }

  private Expr opened(Expr expr) {
    return expr instanceof Expr.Sym sym ? variables.lets.getOrDefault(sym.name(), sym) : expr;
  }

  /**
   * Whether an inflow is births to the susceptible, as of mosquito larvae, or something that
   * multiplies by itself without them, as antibodies do.
   */
  private boolean reproduces(Flow inflow, Set<String> susceptible, Map<String, Integer> everyone) {
    Set<String> used = Definitions.reach(inflow.rate().names(), variables.lets);
    Map<String, Integer> others = new HashMap<>(everyone);
    others.keySet().removeAll(susceptible);
    boolean needsOthers = carriers(inflow, others, inflow.to()).isPresent();
    boolean needsItself = carriers(inflow, ranks(targets(List.of(inflow))), null).isPresent();
    return needsItself ? susceptible.stream().noneMatch(used::contains) : !needsOthers;
  }

  /** Whether some term of the rate multiplies two things that change. */
  private boolean isContact(Flow flow) {
    return Terms.signed(opened(flow.rate())).stream()
        .anyMatch(term -> terms.changing(Terms.factors(term)) > 1);
  }

  /** Whether this is the first term of {@code a*y - a*y*x}, a contact that is multiplied out. */
  private boolean saturates(Flow inflow, Map<String, Integer> everyone) {
    Optional<Set<String>> drivers = carriers(inflow, everyone, inflow.to());
    return drivers.isPresent()
        && flows.stream()
            .filter(flow -> flow.to() == null && Objects.equals(flow.from(), inflow.to()))
            .anyMatch(flow -> carriers(flow, everyone, flow.from()).equals(drivers));
  }

  /** Starts from the newly infected, and adds whoever could refill the infected. */
  private void close(List<Flow> infections) {
    Set<String> entries = targets(infections);
    Map<String, Integer> downstream = reach(entries, infections, true);
    Map<String, List<Flow>> arrivals = new HashMap<>();
    flows.stream()
        .filter(f -> f.to() != null)
        .forEach(f -> arrivals.computeIfAbsent(f.to(), to -> new ArrayList<>()).add(f));
    Set<String> routes =
        infections.stream().map(InfectionFinder::route).collect(Collectors.toSet());
    infected.addAll(entries);
    Deque<String> next =
        new ArrayDeque<>(variables.compartments.stream().filter(entries::contains).toList());
    while (!next.isEmpty()) {
      for (Flow flow : arrivals.getOrDefault(next.remove(), List.of())) {
        Optional<Set<String>> feeders =
            routes.contains(route(flow)) && !isRelapse(flow, infections)
                ? infectious(flow, downstream)
                : carriers(flow, downstream, null);
        for (String name : feeders.orElse(Set.of())) {
          if (infected.add(name)) {
            downstream.put(name, 0);
            next.add(name);
          }
        }
      }
    }
  }

  /**
   * Whether a flow that needs no contact, beside one that does, is relapse beside reinfection and
   * not spillover among the susceptible. Then its source is filled by the infected alone, and
   * others are infected only by contact.
   */
  private boolean isRelapse(Flow flow, List<Flow> infections) {
    String source = flow.from();
    if (source == null || isContact(flow) || infections.contains(flow)) {
      return false;
    }
    Set<String> sources = new HashSet<>();
    infections.forEach(infection -> sources.add(infection.from()));
    Map<String, Integer> cases = reach(targets(infections), infections, true);
    Expr own = new Expr.Sym(source);
    List<Flow> arriving =
        flows.stream()
            .filter(f -> source.equals(f.to()))
            .filter(f -> !Terms.factors(f.rate()).contains(own)) // Not dilution.
            .toList();
    return !arriving.isEmpty()
        && arriving.stream()
            .allMatch(f -> cases.containsKey(f.from()) && !sources.contains(f.from()))
        && infections.stream()
            .filter(other -> !source.equals(other.from()))
            .anyMatch(
                other ->
                    flows.stream()
                        .filter(f -> route(f).equals(route(other)))
                        .allMatch(this::isContact));
  }

  /**
   * The infectious compartments of a contact rate. At least one must be downstream of new
   * infection; others may hold only initial cases.
   */
  private Optional<Set<String>> infectious(Flow contact, Map<String, Integer> downstream) {
    Optional<Set<String>> found = carriers(contact, downstream, contact.from());
    if (found.isPresent() || contact.from() == null) {
      return found;
    }
    return carriers(contact, ranks(variables.compartments), contact.from())
        .filter(names -> names.stream().anyMatch(downstream::containsKey));
  }

  private static String route(Flow flow) {
    return flow.from() + ">" + flow.to();
  }

  private Optional<Set<String>> carriers(
      Flow flow, Map<String, Integer> candidates, @Nullable String excluded) {
    Interrupts.check();
    return RequiredCompartments.of(flow.rate(), variables.lets, candidates, excluded);
  }

  /** The number of steps to each compartment that can be reached without the skipped flows. */
  private Map<String, Integer> reach(Set<String> starts, List<Flow> skipped, boolean forward) {
    Set<Flow> without = Set.copyOf(skipped);
    Map<String, List<String>> edges = new HashMap<>();
    for (Flow flow : flows) {
      String to = flow.to();
      if (to != null && !without.contains(flow)) {
        // An inflow, such as shedding, leads on from the compartments that drive it.
        for (String from :
            flow.from() != null
                ? Set.of(flow.from())
                : Definitions.reach(flow.rate().names(), variables.lets)) {
          if (variables.stateful.contains(from) && !variables.lets.containsKey(from)) {
            edges
                .computeIfAbsent(forward ? from : to, name -> new ArrayList<>())
                .add(forward ? to : from);
          }
        }
      }
    }
    return Graphs.distances(starts, name -> edges.getOrDefault(name, List.of()));
  }

  private static Map<String, Integer> ranks(Collection<String> names) {
    return new HashMap<>(names.stream().collect(Collectors.toMap(name -> name, name -> 0)));
  }

  private static Set<String> targets(List<Flow> flows) {
    return flows.stream().flatMap(flow -> Stream.ofNullable(flow.to())).collect(Collectors.toSet());
  }
}
