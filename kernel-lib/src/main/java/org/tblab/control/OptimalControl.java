package org.tblab.control;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tblab.control.problem.Control;
import org.tblab.control.problem.ControlProblem;
import org.tblab.control.solver.ControlSearch;
import org.tblab.control.solver.Optimum;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.model.Flow;
import org.tblab.model.Kind;
import org.tblab.model.Model;
import org.tblab.simulation.Scenario;
import org.tblab.simulation.economics.CostEffectiveness;
import org.tblab.simulation.outcome.Quantity;
import org.tblab.simulation.schedule.Times;
import org.tblab.simulation.table.RunPlan;
import org.tblab.simulation.table.ScenarioRuns;
import org.tblab.support.Displayable;
import org.tblab.support.Feedback;
import org.tblab.support.Html;
import org.tblab.support.Internal;
import org.tblab.support.Names;
import org.tblab.support.Numbers;
import org.tblab.support.Progress;

/**
 * How should these parameters change in time, to make a cost least? Each setting returns a new
 * problem, and {@link #run} solves it.
 *
 * <p>Costs and limits are expressions of the model's names and {@code t}. A named flow stands for
 * its rate, except in a final cost, where it is the amount over the run.
 */
public final class OptimalControl implements Displayable {
  /** Each subset is a search of its own, and this many controls have 63. */
  private static final int MOST_IN_STRATEGIES = 6;

  /** The controls are found less accurately than their cost, so outcomes this close are one. */
  private static final double SAME_OUTCOME = 1e-4;

  private static final String AS_GIVEN = "As in the model";

  private enum Part {
    RUNNING("Minimise the integral of"),
    FINAL("Final cost:"),
    ALWAYS("At every time:"),
    TOTAL("In total:");

    private final String words;

    Part(String words) {
      this.words = words;
    }
  }

  private record Setting(Part part, String text) {}

  private final Model model;
  private final double[] times;
  private final List<Control> controls;
  private final List<Setting> settings;

  private OptimalControl(
      Model model, double[] times, List<Control> controls, List<Setting> settings) {
    this.model = model;
    this.times = times;
    this.controls = controls;
    this.settings = settings;
  }

  @Internal
  public static OptimalControl of(Model model, double[] times) {
    double[] checked = Times.checked(times);
    if (model == null || checked.length < 2) {
      throw new IllegalArgumentException("Optimal control needs a model, a start and an end.");
    }
    return new OptimalControl(model, checked, List.of(), List.of()).checked();
  }

  /** Makes a parameter, or a let, a control that may take any value within these bounds. */
  public OptimalControl control(String name, double low, double high) {
    String declared = model.structure().settable(name);
    if (model.structure().totals(Kind.COMPARTMENT).contains(Names.base(declared))) {
      throw new IllegalArgumentException(
          "`%s` is a compartment, and a control must be a parameter. Control a rate that changes it."
              .formatted(declared));
    }
    if (!(low < high && Double.isFinite(high - low))) {
      throw new IllegalArgumentException(
          "The control `%s` needs finite bounds with the lower first, not %s and %s. To fix its value, use `with` on the model."
              .formatted(declared, Numbers.brief(low), Numbers.brief(high)));
    }
    if (controls.stream().anyMatch(control -> control.name().equals(declared))) {
      throw new IllegalArgumentException("`" + declared + "` is a control already. Give it once.");
    }
    List<Control> all =
        Stream.concat(controls.stream(), Stream.of(new Control(declared, low, high))).toList();
    return new OptimalControl(model, times, all, settings).checked();
  }

  /** Adds a running cost, whose integral over the run is to be least: {@code "I + 50*u^2"}. */
  public OptimalControl minimise(String runningCost) {
    return plus(Part.RUNNING, runningCost);
  }

  /** Adds a cost that is counted once, at the end of the run. */
  public OptimalControl finalCost(String cost) {
    return plus(Part.FINAL, cost);
  }

  /** Adds a limit that must hold at every time: {@code "I <= 1000"}. */
  public OptimalControl always(String limit) {
    return plus(Part.ALWAYS, limit);
  }

  /** Adds a budget. In {@code "v*S <= 3000"}, the integral of {@code v*S} is at most 3000. */
  public OptimalControl total(String limit) {
    return plus(Part.TOTAL, limit);
  }

  /** Finds the best controls. A notice says so if it did not, or if there are several optima. */
  public ControlResult run() {
    ControlProblem problem = complete();
    Optimum optimum = ControlSearch.solve(problem);
    optimum.notices().forEach(Feedback::notice);
    return new ControlResult(model, problem, times, optimum);
  }

  /** Pontryagin's necessary conditions in symbols. They need no run. */
  public Conditions conditions() {
    return new Conditions(complete());
  }

  /**
   * Optimises each subset of the controls, and compares these strategies by the new infections that
   * they avert. Their cost is that of the terms of the running cost that are paid for a control.
   */
  public CostEffectiveness strategies() {
    List<Expr> infections =
        model.structure().flows().stream().filter(Flow::infection).map(Flow::rate).toList();
    if (infections.isEmpty()) {
      throw new IllegalArgumentException(
          "No flow is marked as new infection. Say what to count, as in strategies(\"cases\").");
    }
    return strategies("infections = " + Algebra.sum(infections).text());
  }

  /** The same with an outcome of your own to avert, which is added up over the run. */
  public CostEffectiveness strategies(String outcome) {
    ControlTerms terms = ControlTerms.of(complete());
    if (terms.paid().isEmpty()) {
      throw new IllegalArgumentException(
          "No term of the running cost is paid for a control. Say what to count and what it costs, as in strategies(\"cases\", \"20*v*S\").");
    }
    String cost = Algebra.sum(terms.paid()).text();
    if (terms.harmLeftOut()) {
      Feedback.notice(
          "A strategy's cost is taken to be `%s`, without the terms that a control lessens. To count another, use strategies(outcome, cost)."
              .formatted(cost));
    }
    return strategies(outcome, "cost = " + cost);
  }

  /**
   * The same with a cost of your own, which is added up too. It does not change what is minimised.
   */
  public CostEffectiveness strategies(String outcome, String cost) {
    ControlProblem whole = complete();
    Stream.of(outcome, cost).forEach(text -> Quantity.of(text).in(model, true));
    if (controls.size() > MOST_IN_STRATEGIES) {
      throw new IllegalArgumentException(
          "Strategies are every subset of the controls, and more than %d have too many. Run those that matter, and `compare` their models."
              .formatted(MOST_IN_STRATEGIES));
    }
    if (controls.size() > 1 && baselineName(model, whole).equals(AS_GIVEN)) {
      Feedback.notice(
          "A control that a strategy leaves out stays as the model has it, and not all of them are off there. To switch one off, use `with` on the model.");
    }
    List<Scenario> scenarios =
        new ArrayList<>(List.of(Scenario.of(baselineName(model, whole), model)));
    try (Progress progress =
        Progress.start("Optimising each strategy", (1 << controls.size()) - 1)) {
      for (int subset = 1; subset < 1 << controls.size(); subset++) {
        int members = subset;
        List<Control> chosen =
            controls.stream().filter(c -> (members >> controls.indexOf(c) & 1) == 1).toList();
        String name = chosen.stream().map(Control::name).collect(Collectors.joining(" + "));
        Optimum optimum = ControlSearch.solve(whole.over(model, chosen));
        optimum.notices().forEach(text -> Feedback.notice("Strategy " + name + ": " + text));
        if (optimum.withinLimits()) {
          scenarios.add(Scenario.of(name, optimum.model()));
        } else {
          Feedback.notice("Strategy " + name + " is left out of the table.");
        }
        progress.advance(1);
      }
    }
    RunPlan plan = new RunPlan(model, scenarios.toArray(Scenario[]::new));
    return CostEffectiveness.of(new ScenarioRuns(plan, times, null), outcome, cost, SAME_OUTCOME);
  }

  /** What to call the model as it was given, in which a control may already be partly in use. */
  static String baselineName(Model given, ControlProblem problem) {
    ControlProblem fixed = problem.over(given, List.of());
    for (Control control : problem.controls()) {
      Expr own = new Expr.Sym(control.name());
      double value = fixed.atStart(own);
      if (fixed.changes(own) || (value != 0 && value != control.low())) {
        return AS_GIVEN;
      }
    }
    return "No control";
  }

  private OptimalControl plus(Part part, String text) {
    if (text == null || text.isBlank()) {
      throw new IllegalArgumentException(
          "Give an expression, such as \"I + 50*u^2\" for a cost or \"I <= 1000\" for a limit.");
    }
    List<Setting> all =
        Stream.concat(settings.stream(), Stream.of(new Setting(part, text))).toList();
    return new OptimalControl(model, times, controls, all).checked();
  }

  /** A mistake is reported by the call that made it. Limits wait until all controls are known. */
  private OptimalControl checked() {
    ControlProblem unused = withoutLimits();
    return this;
  }

  private ControlProblem withoutLimits() {
    return ControlProblem.of(model, times[0], times[times.length - 1])
        .over(model, controls)
        .withCosts(texts(Part.RUNNING), texts(Part.FINAL));
  }

  private List<String> texts(Part part) {
    return settings.stream().filter(setting -> setting.part == part).map(Setting::text).toList();
  }

  private ControlProblem complete() {
    if (controls.isEmpty()) {
      throw new IllegalArgumentException(
          "Name a control and its bounds, as in .control(\"u\", 0, 1).");
    }
    if (texts(Part.RUNNING).isEmpty() && texts(Part.FINAL).isEmpty()) {
      throw new IllegalArgumentException(
          "Say what is to be least, as in .minimise(\"I + 50*u^2\") or .finalCost(\"I\").");
    }
    ControlProblem problem = withoutLimits().withLimits(texts(Part.ALWAYS), texts(Part.TOTAL));
    problem.check();
    return problem;
  }

  @Override
  @Internal
  public String html() {
    return "<pre>" + Html.escape(toString()) + "</pre>";
  }

  @Override
  public String toString() {
    List<String> lines = new ArrayList<>();
    lines.add(
        "Optimal control from time %s to %s, to be solved by run()"
            .formatted(Numbers.brief(times[0]), Numbers.brief(times[times.length - 1])));
    controls.forEach(
        c ->
            lines.add(
                "Control %s from %s to %s"
                    .formatted(c.name(), Numbers.brief(c.low()), Numbers.brief(c.high()))));
    settings.forEach(setting -> lines.add(setting.part.words + " " + setting.text));
    return String.join("\n", lines);
  }
}
