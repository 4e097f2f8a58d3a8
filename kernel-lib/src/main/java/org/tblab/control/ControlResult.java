package org.tblab.control;

import org.tblab.calendar.TimeScale;
import org.tblab.control.problem.Control;
import org.tblab.control.problem.ControlProblem;
import org.tblab.control.solver.Optimum;
import org.tblab.model.Model;
import org.tblab.simulation.Scenario;
import org.tblab.simulation.schedule.Times;
import org.tblab.simulation.table.Trajectories;
import org.tblab.support.Displayable;
import org.tblab.support.Feedback;
import org.tblab.support.Html;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import org.tblab.support.TableView;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** The best controls that were found, and the run under them. */
public final class ControlResult implements Displayable {
  private final Model given;
  private final ControlProblem problem;
  private final double[] times;
  private final Optimum optimum;

  ControlResult(Model given, ControlProblem problem, double[] times, Optimum optimum) {
    this.given = given;
    this.problem = problem;
    this.times = times;
    this.optimum = optimum;
  }

  /** The running cost's integral plus the final cost, from an ordinary run of {@link #model}. */
  public double cost() {
    return optimum.cost();
  }

  /** Whether these controls are a minimum, at least among those near them, and keep the limits. */
  public boolean converged() {
    return optimum.converged();
  }

  /** The model with the controls in force, for {@code simulate}, {@code compare} and the rest. */
  public Model model() {
    return optimum.model();
  }

  /** The time, the controls, and then the columns of {@code simulate}. */
  public Table table() {
    Table run;
    try (Feedback.Diversion saidAlready = Feedback.divert()) {
      run = Trajectories.simulate(model(), times);
    }
    ResultTable.Builder table = controls(times);
    for (Column<?> column : run.columns()) {
      ResultTable.meaning(run, column.name())
          .filter(meaning -> meaning.role() != Role.TIME && !problem.isControl(meaning.symbol()))
          .ifPresent(meaning -> table.add(column, meaning));
    }
    return table.build();
  }

  /** Pontryagin's necessary conditions for this problem, in symbols. */
  public Conditions conditions() {
    return new Conditions(problem);
  }

  /** The controls at every time at which one bends, so that a figure shows each switch. */
  @Internal
  public Table controls() {
    return controls(optimum.policy().times().clone()).build();
  }

  /** The runs of the model as it was given and under the controls, at times fit for a figure. */
  @Internal
  public Table withAndWithout() {
    try (Feedback.Diversion saidAlready = Feedback.divert()) {
      return Trajectories.simulate(
          given,
          Times.linspace(problem.start(), problem.end(), 401),
          Scenario.of(OptimalControl.baselineName(given, problem), given),
          Scenario.of(converged() ? "Optimal control" : "Not converged", model()));
    }
  }

  private ResultTable.Builder controls(double[] at) {
    ResultTable.Builder table = ResultTable.builder(given.title(), given.timeUnit());
    table.add(
        Role.TIME,
        ResultTable.wrap("time", at.clone()),
        TimeScale.describe(given.calendar().scale()));
    double[][] shares = optimum.policy().on(at).shares();
    for (int c = 0; c < problem.controls().size(); c++) {
      Control control = problem.controls().get(c);
      double[] values = new double[at.length];
      for (int row = 0; row < at.length; row++) {
        values[row] = control.at(shares[row][c]);
      }
      table.add(
          Role.LET,
          ResultTable.wrap(control.name(), values),
          given.structure().description(control.name()));
    }
    return table;
  }

  private String headline() {
    return (converged()
            ? "The least cost is %s."
            : "Not converged. The cost of these controls is %s.")
        .formatted(Numbers.rounded(cost(), 7));
  }

  private TableView summary() {
    return new TableView(controls(Times.linspace(problem.start(), problem.end(), 11)).build());
  }

  @Override
  @Internal
  public String html() {
    return "<div><p>" + Html.text(headline()) + "</p>" + summary().html() + "</div>";
  }

  @Override
  public String toString() {
    return headline() + "\n" + summary();
  }
}
