package org.tblab.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.DateLiterals;
import org.tblab.expr.Expr;
import org.tblab.expr.Mistakes;
import org.tblab.expr.ParsedExpr;
import org.tblab.expr.Token;
import org.tblab.model.Intervention.Timing;
import org.tblab.model.Statement.Line;
import org.tblab.model.inference.FlowFinder;
import org.tblab.model.inference.InfectionFinder;

/** Checks statements against each other, and makes a {@link Structure} of them. */
final class Resolver implements Statement.Visitor {
  static final int MAX_FLOWS = 10_000;

  private final Variables variables;
  private final Scope scope;
  private final Map<String, String> labels = new HashMap<>();
  private final List<Flow> flows = new ArrayList<>();
  private final List<Token> infectionTargets = new ArrayList<>();
  private final Map<String, Expr> equations = new LinkedHashMap<>();
  private final Set<String> infected = new LinkedHashSet<>();
  private final List<Intervention> interventions = new ArrayList<>();
  private final List<Trigger> triggers = new ArrayList<>();

  private Resolver(Variables variables) {
    this.variables = variables;
    this.scope = variables.scope;
  }

  static Structure resolve(List<Line> lines) {
    Mistakes mistakes = new Mistakes();
    Resolver resolver = new Resolver(new Variables(lines, mistakes));
    lines.forEach(line -> mistakes.attempt(() -> line.statement().accept(resolver)));
    mistakes.throwIfAny();
    return resolver.structure();
  }

  @Override
  public void visit(Statement.Blank blank) {}

  /** {@link Variables} has read these already, since a name may be used before it is declared. */
  @Override
  public void visit(Statement.Declaration declaration) {}

  @Override
  public void visit(Statement.Values values) {
    throw values.entries().get(0).name().error("A list of values " + Scope.NEEDS_STRATA);
  }

  @Override
  public void visit(Statement.Split split) {
    throw new IllegalStateException("Strata are expanded before they are resolved");
  }

  @Override
  public void visit(Statement.Label label) {
    if (labels.put(label.keyword().text().toLowerCase(Locale.ROOT), label.value()) != null) {
      throw label.keyword().error("`" + label.keyword().text() + "` is given twice. Remove one.");
    }
  }

  @Override
  public void visit(Statement.Infected list) {
    list.compartments().forEach(name -> infected.add(scope.compartment(name)));
  }

  @Override
  public void visit(Statement.Arrow arrow) {
    Token place = arrow.rate().start();
    if (!equations.isEmpty()) {
      throw mixed(place);
    }
    if (flows.size() == MAX_FLOWS) {
      throw place.error("A model can have 10,000 flows at most. Merge those with the same ends.");
    }
    checkEnds(arrow.from(), arrow.to(), place, "flow");
    if (arrow.infection()) {
      if (arrow.to() == null) {
        throw place.error(
            "`=>` marks new infection, which must go to a compartment. For an outflow use `->`.");
      }
      infectionTargets.add(arrow.to());
    }
    flows.add(
        new Flow(
            arrow.from() == null ? null : scope.compartment(arrow.from()),
            arrow.to() == null ? null : scope.compartment(arrow.to()),
            scope.resolve(arrow.rate(), false),
            arrow.infection(),
            arrow.name() == null ? null : scope.spelling(arrow.name().text())));
  }

  private void checkEnds(@Nullable Token from, @Nullable Token to, Token place, String what) {
    String source = from == null ? null : scope.compartment(from);
    String target = to == null ? null : scope.compartment(to);
    if (Objects.equals(source, target)) {
      throw to == null
          ? place.error("A " + what + " needs a compartment to come from, or to go to.")
          : to.error("This " + what + " ends where it starts, so it changes nothing.");
    }
  }

  @Override
  public void visit(Statement.Equation equation) {
    Token name = equation.compartment();
    if (!flows.isEmpty()) {
      throw mixed(name);
    }
    if (equations.put(scope.compartment(name), scope.resolve(equation.change(), false)) != null) {
      throw name.error("`" + name.text() + "` has an equation already. Join the two into one.");
    }
  }

  private static RuntimeException mixed(Token place) {
    return place.error("A model gives flows or equations, not both. Write it all in one form.");
  }

  @Override
  public void visit(Statement.When when) {
    Expr condition = scope.resolve(when.condition(), false);
    Set<String> set = new HashSet<>();
    for (Statement.At change : when.changes()) {
      Token target = change.move() ? null : change.to();
      if (target != null && !set.add(scope.spelling(target.text()))) {
        throw target.error("This trigger sets `" + target.text() + "` twice. Remove one.");
      }
      if (change.timings().containsKey(Timing.EVERY)
          || change.timings().containsKey(Timing.UNTIL)) {
        throw change
            .amount()
            .start()
            .error(
                "A trigger fires each time that its condition becomes true, so it takes no `every` or `until`. To end it, add to the condition: `and t < 100`.");
      }
    }
    triggers.add(
        new Trigger(
            condition,
            when.changes().stream().map(this::resolved).toList(),
            when.once(),
            when.initially()));
  }

  @Override
  public void visit(Statement.At at) {
    interventions.add(resolved(at));
  }

  private Intervention resolved(Statement.At at) {
    checkConstant(at.time());
    at.timings().values().forEach(this::checkConstant);
    Expr amount = scope.resolve(at.amount(), false);
    boolean setsParameter = false;
    if (at.move()) {
      checkEnds(at.from(), at.to(), at.amount().start(), "move");
    } else {
      setsParameter = settable(Objects.requireNonNull(at.to())) == Kind.PARAMETER;
    }
    for (Map.Entry<Timing, ParsedExpr> entry : at.timings().entrySet()) {
      Timing timing = entry.getKey();
      ParsedExpr value = entry.getValue();
      String word = "`" + timing.keyword() + "`";
      if ((timing == Timing.OVER || timing == Timing.FOR) && !setsParameter) {
        throw value
            .start()
            .error(
                word
                    + " goes with setting a parameter. To move people gradually, set the rate of a flow.");
      }
      if (timing == Timing.UNTIL && !at.timings().containsKey(Timing.EVERY)) {
        throw value
            .start()
            .error(
                "`until` ends a repeat, so it needs `every`. For a change that ends, use `for` and its length.");
      }
      if (timing != Timing.UNTIL
          && value.names().stream().filter(name -> DateLiterals.isDate(name.text())).count() == 1) {
        throw value
            .start()
            .error(
                word
                    + " needs a length of time, and not a date. One date minus another is a length.");
      }
      if (timing != Timing.UNTIL
          && value.names().isEmpty()
          && !(value.expr().evaluate(n -> 0) > 0)) {
        throw value.start().error(word + " needs a length of time greater than zero.");
      }
    }
    return at.intervention().respelled(scope::spelling, scope::respell, amount);
  }

  private Kind settable(Token name) {
    Scope.Entry entry = scope.find(name.text());
    if (entry == null) {
      throw name.error(scope.undefined(name));
    }
    if (entry.kind() == Kind.LET || entry.kind() == Kind.FLOW) {
      throw name.error(
          "`%s` is a %s, and only a parameter or a compartment can be set. Set a parameter that it uses."
              .formatted(name.text(), entry.kind().word()));
    }
    return entry.kind();
  }

  private void checkConstant(ParsedExpr time) {
    scope.check(time, false);
    for (Token name : time.names()) {
      if (variables.varying.contains(scope.spelling(name.text()))) {
        throw name.error(
            "`"
                + name.text()
                + "` changes during a run. Give this time by numbers and parameters.");
      }
    }
    if (time.names().isEmpty() && !Double.isFinite(time.expr().evaluate(n -> 0))) {
      throw time.start().error("This time is not a finite number.");
    }
  }

  private Structure structure() {
    if (variables.compartments.isEmpty()) {
      throw new IllegalArgumentException(
          "The model has no compartments. Declare each with its initial value: `compartment S = 990`.");
    }
    for (String name : variables.compartments) {
      if (!equations.isEmpty() && !equations.containsKey(name)) {
        throw variables
            .declaration(name)
            .name()
            .error("`%s` has no equation. If it never changes, write `%<s' = 0`.".formatted(name));
      }
    }
    for (Token target : infectionTargets) {
      if (!infected.isEmpty() && !infected.contains(scope.compartment(target))) {
        throw target.error(
            "New infections go to `" + target.text() + "`. Add it to the `infected` line.");
      }
    }
    double[] values = variables.declaredValues();
    double[] state = new double[variables.compartments.size()];
    variables.initialState(values, 0, state);
    // Only to tell whether a gain is a share of a loss.
    for (String name : variables.slots.keySet()) {
      int slot = variables.slot(name);
      int index = slot - variables.parameters.size();
      if (Double.isNaN(index < 0 ? values[slot] : state[index])) {
        (index < 0 ? values : state)[index < 0 ? slot : index] = variables.standIn(name, 0);
      }
    }
    List<Flow> found =
        equations.isEmpty() ? flows : FlowFinder.find(equations, variables, values, state);
    InfectionFinder infections = new InfectionFinder(found, infected, variables);
    List<Flow> marked =
        equations.isEmpty() ? infections.flows() : FlowFinder.merged(infections.flows(), variables);
    if (marked.size() > MAX_FLOWS) {
      throw new IllegalArgumentException(
          "These equations make more than the limit of 10,000 flows.");
    }
    return new Structure(
        labels.getOrDefault("model", ""),
        labels.getOrDefault("time", ""),
        variables,
        marked,
        equations,
        infections.infected(),
        interventions,
        triggers);
  }
}
