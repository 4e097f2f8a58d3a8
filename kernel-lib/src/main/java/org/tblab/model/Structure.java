package org.tblab.model;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Form;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Parser;
import org.tblab.model.strata.Stratification;
import org.tblab.support.Internal;
import org.tblab.support.Names;
import org.tblab.support.Spelling;

/**
 * All of a model but its numbers. Every name here is spelled as it was declared.
 *
 * <p>The numbers travel as one array of <i>values</i>: the parameters, then the initial values.
 */
@Internal
public final class Structure {
  private final String title;
  private final String timeUnit;
  final Variables variables;
  private final List<Flow> flows;
  private final Map<String, Expr> printed;
  private final List<String> infected;
  private final List<Intervention> interventions;
  private final List<Trigger> triggers;
  private final List<String> flowNames;
  private final Supplier<Set<String>> usedByRates = Suppliers.memoize(this::findUsedByRates);
  private final Supplier<Set<Feature>> features = Suppliers.memoize(this::findFeatures);
  private final Supplier<String> signature = Suppliers.memoize(this::describeRates);

  Structure(
      String title,
      String timeUnit,
      Variables variables,
      List<Flow> flows,
      Map<String, Expr> printed,
      List<String> infected,
      List<Intervention> interventions,
      List<Trigger> triggers) {
    this.title = title;
    this.timeUnit = timeUnit;
    this.variables = variables;
    this.flows = List.copyOf(flows);
    this.printed = Collections.unmodifiableMap(printed);
    this.infected = List.copyOf(infected);
    this.interventions = List.copyOf(interventions);
    this.triggers = List.copyOf(triggers);
    this.flowNames =
        flows.stream().flatMap(flow -> Stream.ofNullable(flow.name())).distinct().toList();
  }

  String title() {
    return title;
  }

  String timeUnit() {
    return timeUnit;
  }

  /** The names, for the algebra that reads flows from equations. */
  public Variables variables() {
    return variables;
  }

  public List<String> compartments() {
    return Collections.unmodifiableList(variables.compartments);
  }

  public List<String> parameters() {
    return Collections.unmodifiableList(variables.parameters);
  }

  /** The lets, each after those that it uses. */
  public Map<String, Expr> lets() {
    return variables.lets;
  }

  /**
   * The flows as written or, for equations, as worked out; new infections are marked either way.
   */
  public List<Flow> flows() {
    return flows;
  }

  /** The names given with {@code as}, each once. */
  public List<String> flowNames() {
    return flowNames;
  }

  /** The infected compartments in the model's order; empty if nothing looks like infection. */
  public List<String> infected() {
    return infected;
  }

  public List<Intervention> interventions() {
    return interventions;
  }

  public List<Trigger> triggers() {
    return triggers;
  }

  /** What the interventions and the triggers change. */
  public List<Intervention> changes() {
    return Stream.concat(
            interventions.stream(), triggers.stream().flatMap(one -> one.changes().stream()))
        .toList();
  }

  /** The conditions, {@code if}s and interpolations in the rates and in the lets that they use. */
  public List<Expr.Piecewise> piecewiseRates() {
    Stream<Expr> used =
        lets().entrySet().stream()
            .filter(let -> usedByRates.get().contains(let.getKey()))
            .map(Map.Entry::getValue);
    return Stream.concat(used, flows.stream().map(Flow::rate))
        .flatMap(expr -> expr.piecewiseParts().stream())
        .toList();
  }

  /** The comparisons and {@code steps} in the rates that turn on the compartments' values. */
  public List<Expr.Piecewise> stateSwitches() {
    return piecewiseRates().stream()
        .filter(
            part ->
                part.form().isComparison()
                    ? isStateful(part)
                    : part.form() == Form.STEPS
                        && (isStateful(part.arguments().get(0))
                            || part.places().stream().anyMatch(this::isStateful)))
        .toList();
  }

  private boolean isStateful(Expr expr) {
    return !Collections.disjoint(expr.names(), variables.stateful);
  }

  /** Empty unless the model was expanded from strata. All else here is of the expanded model. */
  public Optional<Stratification> strata() {
    return Optional.ofNullable(variables.scope.strata);
  }

  /** The compartments or the named flows as the text has them. With strata, these are totals. */
  public List<String> totals(Kind kind) {
    return strata()
        .map(strata -> strata.totals(kind))
        .orElse(kind == Kind.FLOW ? flowNames : compartments());
  }

  /** Those, and then each of their strata, as a result has them. */
  public List<String> columns(Kind kind) {
    Stream<String> parts = strata().stream().flatMap(s -> totals(kind).stream().flatMap(s::parts));
    return Stream.concat(totals(kind).stream(), parts).distinct().toList();
  }

  /** The labels in a name's index, by their dimensions. */
  public Map<String, String> labels(String name) {
    return strata().map(strata -> strata.labels(name)).orElse(Map.of());
  }

  /** The names, with a short name such as {@code I} in place of all its strata. */
  public List<String> shortened(List<String> names) {
    return strata().map(strata -> strata.shortened(names)).orElse(names);
  }

  /** Whether the model was written as equations. */
  public boolean fromEquations() {
    return !printed.isEmpty();
  }

  /** Each compartment's rate of change, in the order written: as printed, or summed from flows. */
  public Map<String, Expr> equations() {
    if (fromEquations()) {
      return printed;
    }
    Map<String, List<Expr>> terms = new LinkedHashMap<>();
    compartments().forEach(name -> terms.put(name, new ArrayList<>()));
    for (Flow flow : flows) {
      if (flow.from() != null) {
        Objects.requireNonNull(terms.get(flow.from())).add(Algebra.negate(flow.rate()));
      }
      if (flow.to() != null) {
        Objects.requireNonNull(terms.get(flow.to())).add(flow.rate());
      }
    }
    Map<String, Expr> equations = new LinkedHashMap<>();
    terms.forEach((name, list) -> equations.put(name, Algebra.sum(list)));
    return equations;
  }

  /** What the model has that not every method handles. See {@link FeatureSupport}. */
  public Set<Feature> features() {
    return features.get();
  }

  private Set<Feature> findFeatures() {
    Set<Feature> found = EnumSet.allOf(Feature.class);
    found.removeIf(feature -> !has(feature));
    return Collections.unmodifiableSet(found);
  }

  private boolean has(Feature feature) {
    return switch (feature) {
      case RATES_IN_TIME -> dependsOnTime();
      case INTERVENTIONS -> !interventions.isEmpty();
      case PIECEWISE_RATES -> !piecewiseRates().isEmpty();
      case STATE_SWITCHES -> !stateSwitches().isEmpty();
      case TRIGGERS -> !triggers.isEmpty();
    };
  }

  /** Whether no rate depends on this compartment, as for the dead or a running total of cases. */
  public boolean isTally(String compartment) {
    return !usedByRates.get().contains(compartment);
  }

  private Set<String> findUsedByRates() {
    return uses(new Expr.Sum(flows.stream().map(Flow::rate).toList()));
  }

  /**
   * Equal for structures that can share compiled code: the same names, infected compartments,
   * features, lets and flows.
   */
  public String signature() {
    return signature.get();
  }

  private String describeRates() {
    StringBuilder text = new StringBuilder().append(compartments()).append(parameters());
    text.append(infected).append(features());
    lets().forEach((name, expr) -> text.append('\n').append(name).append('=').append(expr.text()));
    flows.forEach(flow -> text.append('\n').append(flow.text()));
    return text.toString();
  }

  /** A compartment's place in a state. */
  public int index(String compartment) {
    return slot(compartment) - variables.parameters.size();
  }

  /** A parameter's or an initial value's place in the values. See {@link Model#freeing}. */
  public int slot(String name) {
    if (variables.slots.containsKey(name)) {
      return variables.slot(name);
    }
    String declared = settable(name);
    return variables.slot(strata().flatMap(s -> s.freed(declared)).orElse(declared));
  }

  /** What a name, in any spelling, stands for; empty for {@code t} and unknown names. */
  public Optional<Kind> kind(String name) {
    return Optional.ofNullable(variables.scope.find(name)).map(Scope.Entry::kind);
  }

  /** Whether the name is a compartment, or the total of one over some strata. */
  public boolean countsPeople(String name) {
    return kind(name).orElse(null) == Kind.COMPARTMENT
        || strata().filter(strata -> strata.isTotal(name)).isPresent();
  }

  /** The declared spelling of a parameter, compartment or let; an error for any other name. */
  public String settable(String name) {
    strata().ifPresent(strata -> strata.requireSettable(String.valueOf(name)));
    Scope.Entry entry = name == null ? null : variables.scope.find(name);
    if (entry != null && entry.kind() != Kind.FLOW) {
      return entry.name();
    }
    List<String> known =
        Stream.of(parameters(), compartments(), lets().keySet()).flatMap(c -> c.stream()).toList();
    throw new IllegalArgumentException(
        "`%s` is not a parameter, compartment or let of this model%s"
            .formatted(
                name,
                variables
                    .scope
                    .suggestion(
                        String.valueOf(name), Set.of(Kind.PARAMETER, Kind.COMPARTMENT, Kind.LET))
                    .orElse(". Choose from " + Spelling.list(known) + ".")));
  }

  /** The comment on a name's declaration, or empty. */
  public String description(String name) {
    String description = variables.descriptions.get(name);
    return description != null
        ? description
        : strata().map(strata -> strata.outline().description(Names.base(name))).orElse("");
  }

  /** Parses a user's expression of this model's names, which may be allowed to name flows. */
  public Expr expression(String text, boolean flowsAllowed) {
    ParsedExpr parsed = Parser.expression(text);
    return variables.scope.resolve(
        strata().map(strata -> strata.expand(parsed)).orElse(parsed), flowsAllowed);
  }

  /** Every name that the expression uses, directly or through lets; {@code t} is one. */
  public Set<String> uses(Expr expr) {
    return Definitions.reach(expr.names(), lets());
  }

  /** Whether the name is {@code t}, a compartment, or a let that depends on either. */
  public boolean varies(String name) {
    return variables.varying.contains(name);
  }

  /** Whether any rate depends on {@code t}. */
  public boolean dependsOnTime() {
    return usedByRates.get().contains(Expr.TIME);
  }

  /** The initial values that are formulas, and the lets they use, in order of evaluation. */
  public Map<String, Expr> initialFormulas() {
    return Collections.unmodifiableMap(variables.initial);
  }

  /** Fills the start of {@code state} for a run that starts at {@code time}. */
  public void initialState(double[] values, double time, double[] state) {
    variables.initialState(values, time, state);
  }

  /**
   * Rounds to whole people. The strata of a compartment keep its total, by largest remainders, so
   * that one first case is not lost among them.
   */
  public void round(double[] state) {
    if (strata().isEmpty() || Arrays.stream(state).allMatch(people -> people % 1 == 0)) {
      Arrays.setAll(state, i -> Math.rint(state[i]));
      return;
    }
    for (String total : totals(Kind.COMPARTMENT)) {
      List<Integer> cells =
          strata().orElseThrow().cells(total).stream()
              .map(this::index)
              .sorted(Comparator.comparingDouble(i -> -(state[i] % 1)))
              .toList();
      double spare = Math.rint(cells.stream().mapToDouble(i -> state[i]).sum());
      spare -= cells.stream().mapToDouble(i -> Math.floor(state[i])).sum();
      for (int i : cells) {
        state[i] = Math.floor(state[i]) + (spare-- > 0 ? 1 : 0);
      }
    }
  }

  /** One evaluation, without compiling. The result may be NaN. */
  public double evaluate(Expr expr, double time, double[] state, double[] values) {
    Map<String, Expr> needed = new LinkedHashMap<>(lets());
    needed.keySet().retainAll(uses(expr));
    Map<String, Double> known = variables.evaluate(needed, time, state, values);
    return expr.evaluate(name -> variables.lookUp(name, known, time, state, values));
  }
}
