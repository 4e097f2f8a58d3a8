package org.tblab.simulation.table;

import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tblab.model.Model;
import org.tblab.model.Trigger;
import org.tblab.simulation.RunOption;
import org.tblab.simulation.RunRemarks;
import org.tblab.simulation.Simulation;
import org.tblab.simulation.Solver;
import org.tblab.simulation.schedule.SwitchTimeline;
import org.tblab.simulation.schedule.Times;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.NoResultException;
import org.tblab.support.Numbers;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** When a model's triggers fire, as a table or a notice. */
@Internal
public final class Firings {
  /** A notice gives so many times for each trigger. */
  private static final int LISTED = 6;

  /**
   * The remarks on one run after another, each for a cell's values and a run's number. For one
   * thread.
   */
  interface Runs {
    RunRemarks of(double[] values, int run);
  }

  private Firings() {}

  /** A row for each firing of each run, with its time and trigger. */
  public static Table table(Model model, double[] times, RunOption... options) {
    RunPlan plan = new RunPlan(model, options);
    return table(
        plan,
        Times.checked(times),
        0,
        simulation -> {
          Solver solver = simulation.solver();
          return (values, run) -> {
            solver.solve(values);
            return solver.remarks();
          };
        });
  }

  /**
   * With replicates, which are 0 for deterministic runs, the table has the column {@code run} too.
   */
  static Table table(
      RunPlan plan, double[] times, int replicates, Function<Simulation, Runs> solvers) {
    if (plan.grids().stream().allMatch(grid -> grid.model().structure().triggers().isEmpty())) {
      throw new IllegalArgumentException(
          "This model has no triggers. Add one with a line such as `when I > 500 set beta = 0.1`.");
    }
    int each = Math.max(1, replicates);
    Table cells = plan.table(1).build();
    IntStream.Builder rows = IntStream.builder();
    IntColumn runs = IntColumn.create("run");
    StringColumn triggers = StringColumn.create("trigger");
    DoubleColumn moments = DoubleColumn.create("time");
    plan.forEachScenario(
        scenario -> {
          AxisGrid grid = plan.grids().get(scenario);
          List<String> texts =
              grid.model().structure().triggers().stream()
                  .map(Trigger::written)
                  .map(Trigger::text)
                  .toList();
          Runs solver = solvers.apply(Simulation.of(grid.model(), times).with(plan.tolerance()));
          RunRemarks remarks = new RunRemarks();
          for (int cell = 0; cell < grid.count(); cell++) {
            for (int run = 0; run < each; run++) {
              Interrupts.check();
              RunRemarks one = solve(solver, grid, cell, run);
              if (run == 0) {
                remarks.add(grid, cell, one);
              }
              for (SwitchTimeline.Firing firing : one.firings()) {
                rows.add(scenario * grid.count() + cell);
                runs.append(run + 1);
                triggers.append(texts.get(firing.trigger()));
                moments.append(firing.time());
              }
            }
          }
          remarks.count(grid);
          remarks.notice();
        });
    int[] picked = rows.build().toArray();
    ResultTable.Builder table =
        ResultTable.builder("Triggers", plan.grids().get(0).model().timeUnit());
    cells
        .columns()
        .forEach(
            column ->
                table.add(
                    column.subset(picked),
                    ResultTable.meaning(cells, column.name()).orElseThrow()));
    if (replicates > 0) {
      table.add(Role.RESULT, runs);
    }
    return table.add(Role.TIME, moments).add(Role.RESULT, triggers).build();
  }

  private static RunRemarks solve(Runs solver, AxisGrid grid, int cell, int run) {
    try {
      return solver.of(grid.values(cell), run);
    } catch (NoResultException e) {
      throw grid.blame(cell, e);
    }
  }

  /** Says when each trigger fired in a run. */
  static void notice(AxisGrid grid, List<SwitchTimeline.Firing> firings) {
    String where = grid.scenario().isEmpty() ? "" : "In the scenario \"" + grid.scenario() + "\": ";
    firings.stream()
        .collect(
            Collectors.groupingBy(
                SwitchTimeline.Firing::trigger, TreeMap::new, Collectors.toList()))
        .forEach(
            (trigger, own) ->
                Feedback.notice(
                    "%s`%s` fired at t = %s%s"
                        .formatted(
                            where,
                            grid.model().structure().triggers().get(trigger).written().text(),
                            own.stream()
                                .limit(LISTED)
                                .map(one -> Numbers.rounded(one.time(), 7))
                                .collect(Collectors.joining(", ")),
                            own.size() > LISTED
                                ? ", …: " + own.size() + " times in all, which `firings` lists."
                                : ".")));
  }
}
