package org.tblab.control.problem;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Form;
import org.tblab.expr.Terms;
import org.tblab.model.Feature;
import org.tblab.model.FeatureSupport;
import org.tblab.model.Intervention;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.simulation.outcome.RunQuery;
import org.tblab.support.Internal;

/**
 * An optimal control problem, read and checked.
 *
 * @param model has each control as a parameter
 * @param running with each named flow replaced by its rate, as in the limits
 * @param terminal the final cost, in which a flow is its amount over the run
 */
@Internal
public record ControlProblem(
    Model model,
    double start,
    double end,
    List<Control> controls,
    Expr running,
    Expr terminal,
    List<Limit> limits) {
  private static final FeatureSupport SUPPORT =
      new FeatureSupport(
          "Optimal control", Feature.RATES_IN_TIME, Feature.INTERVENTIONS, Feature.PIECEWISE_RATES);

  /** A problem with no controls, costs or limits yet. */
  public static ControlProblem of(Model model, double start, double end) {
    SUPPORT.require(model.structure());
    return new ControlProblem(model, start, end, List.of(), Algebra.ZERO, Algebra.ZERO, List.of());
  }

  /** The same over other controls. Any that it leaves out are as the given model has them. */
  public ControlProblem over(Model given, List<Control> chosen) {
    Model freed = given.freeing(chosen.stream().map(Control::name).toList());
    ControlProblem problem =
        new ControlProblem(freed, start, end, chosen, running, terminal, limits);
    problem.checkInterventions();
    problem.checkInitialValues();
    return problem;
  }

  public ControlProblem withCosts(List<String> runningCosts, List<String> finalCosts) {
    Expr rate = Algebra.sum(runningCosts.stream().map(this::rate).toList());
    Expr last = Algebra.sum(finalCosts.stream().map(this::amount).toList());
    return new ControlProblem(model, start, end, controls, rate, last, limits);
  }

  public ControlProblem withLimits(List<String> always, List<String> totals) {
    List<Limit> all = new ArrayList<>();
    always.forEach(text -> all.addAll(Limit.parse(text, false, this)));
    totals.forEach(text -> all.addAll(Limit.parse(text, true, this)));
    return new ControlProblem(model, start, end, controls, running, terminal, List.copyOf(all));
  }

  public Structure structure() {
    return model.structure();
  }

  /** The limits on integrals, or those that hold at every time. */
  public List<Limit> limits(boolean totals) {
    return limits.stream().filter(limit -> limit.total() == totals).toList();
  }

  /** The named flows whose amounts the final cost uses. */
  public List<String> countedFlows() {
    return structure().flowNames().stream().filter(terminal.names()::contains).toList();
  }

  /** A user's expression, with each flow standing for its rate. */
  public Expr rate(String text) {
    return new RunQuery.Run(model, start, end).withRates(structure().expression(text, true));
  }

  public boolean isControl(@Nullable String name) {
    return controls.stream().anyMatch(control -> control.name().equals(name));
  }

  public boolean usesControl(Expr expr) {
    return structure().uses(expr).stream().anyMatch(this::isControl);
  }

  /** Whether it uses a control or a compartment. */
  public boolean followsControls(Expr expr) {
    return usesControl(expr) || !Collections.disjoint(structure().uses(expr), model.compartments());
  }

  /** The value of an expression at the start of the run. */
  public double atStart(Expr expr) {
    return structure().evaluate(expr, start, initialState(), model.values());
  }

  public double[] initialState() {
    double[] state = new double[model.compartments().size()];
    structure().initialState(model.values(), start, state);
    return state;
  }

  /** Whether it can change during a run. */
  public boolean changes(Expr expr) {
    Set<String> used = structure().uses(expr);
    return usesControl(expr)
        || used.stream().anyMatch(structure()::varies)
        || structure().interventions().stream().anyMatch(one -> used.contains(one.to()));
  }

  /** Refuses what has no optimum: a jump that the controls can move, or a control to no purpose. */
  public void check() {
    if (usesControl(terminal)) {
      throw new IllegalArgumentException(
          "The final cost `%s` uses a control, which could take any value at the last instant for nothing. Put that term in the running cost."
              .formatted(terminal.text()));
    }
    List<Expr> all = new ArrayList<>(List.of(running, terminal));
    structure().flows().forEach(flow -> all.add(flow.rate()));
    limits.forEach(limit -> all.add(limit.quantity()));
    Set<String> used = structure().uses(new Expr.Sum(all));
    structure().lets().entrySet().stream()
        .filter(let -> used.contains(let.getKey()))
        .forEach(let -> all.add(let.getValue()));
    for (Expr.Piecewise part : new Expr.Sum(all).piecewiseParts()) {
      List<Expr> deciding =
          new ArrayList<>(part.form().isComparison() ? part.arguments() : List.of());
      if (part.form() == Form.STEPS) {
        deciding.add(part.arguments().get(0));
        deciding.addAll(part.places());
      }
      if (deciding.stream().anyMatch(this::followsControls)) {
        throw new IllegalArgumentException(
            "Optimal control needs slopes, and `%s` makes a jump as a compartment or a control changes. Use `min` or `max` for a corner, or `tanh` for a steep rise."
                .formatted(part.text()));
      }
    }
    for (Control control : controls) {
      if (!used.contains(control.name())) {
        throw new IllegalArgumentException(
            "No rate, cost or limit uses the control `%s`. Write it into the rate that it changes."
                .formatted(control.name()));
      }
    }
  }

  private Expr amount(String text) {
    Expr expr = structure().expression(text, true);
    for (Expr term : Terms.signed(expr)) {
      if (!Collections.disjoint(term.names(), structure().flowNames()) && changes(term)) {
        throw new IllegalArgumentException(
            "In a final cost a flow is its amount over the run, and `%s` joins one to something that changes. Put that term in the running cost, where a flow is its rate."
                .formatted(term.text()));
      }
    }
    return expr;
  }

  private void checkInterventions() {
    for (Intervention one : structure().interventions()) {
      String target = one.to();
      String why = "";
      if (one.move() || model.compartments().contains(target)) {
        why = "makes a compartment jump. Write it as a flow that lasts a short time";
      } else if (isControl(target)) {
        why = "sets a control. Remove it";
      } else if (followsControls(one.amount())
          || usesControl(one.time())
          || one.timings().values().stream().anyMatch(this::usesControl)) {
        why = "depends on a compartment or a control. Use numbers and other parameters";
      }
      if (!why.isEmpty()) {
        throw new IllegalArgumentException(
            "Optimal control cannot take the intervention `%s`, which %s."
                .formatted(one.text(), why));
      }
    }
  }

  private void checkInitialValues() {
    structure()
        .initialFormulas()
        .forEach(
            (name, formula) -> {
              if (model.compartments().contains(name) && usesControl(formula)) {
                throw new IllegalArgumentException(
                    "The initial value of `%s` depends on a control. Give it as a number."
                        .formatted(name));
              }
            });
  }
}
