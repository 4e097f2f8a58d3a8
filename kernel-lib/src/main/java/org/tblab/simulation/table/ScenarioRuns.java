package org.tblab.simulation.table;

import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tblab.model.Model;
import org.tblab.simulation.Members;
import org.tblab.simulation.RunRemarks;
import org.tblab.simulation.outcome.JointDraws;
import org.tblab.simulation.outcome.RunQuery;
import org.tblab.support.Internal;

/** The runs behind a comparison: each cell of each scenario, with each of the draws if any. */
@Internal
@SuppressWarnings("ArrayRecordComponent")
public record ScenarioRuns(RunPlan plan, double[] times, @Nullable JointDraws draws) {
  /** The number of runs for each row of the table. */
  public int each() {
    return draws == null ? 1 : draws.count();
  }

  /** The answers of all runs and then their times, with the draws changing fastest. */
  public double[][] read(Function<RunQuery.Run, RunQuery> question, Set<String> notices) {
    double[][] found = new double[2][plan.rows(each(), 2, 0)];
    plan.forEachScenario(scenario -> read(question, scenario, found, notices));
    return found;
  }

  private void read(
      Function<RunQuery.Run, RunQuery> question,
      int scenario,
      double[][] found,
      Set<String> notices) {
    AxisGrid grid = plan.grids().get(scenario);
    Model model = grid.model();
    Members members = grid;
    if (draws != null) {
      String where =
          grid.scenario().isEmpty() ? "" : "In the scenario \"" + grid.scenario() + "\": ";
      JointDraws own = draws.in(model, grid.names(), text -> notices.add(where + text));
      model = own.model();
      members = own.within(grid, grid.names(), grid::value, draws.count());
    }
    RunQuery query = question.apply(new RunQuery.Run(model, times, plan.tolerance()));
    RunRemarks remarks = new RunRemarks();
    int first = scenario * members.count();
    query.solveAll(
        members,
        () ->
            (member, result) -> {
              found[0][first + member] = result[0][0];
              found[1][first + member] = result[0][1];
            },
        remarks);
    query.caveat().ifPresent(notices::add);
    notices.addAll(remarks.texts());
  }
}
