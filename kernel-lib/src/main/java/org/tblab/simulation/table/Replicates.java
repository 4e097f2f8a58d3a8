package org.tblab.simulation.table;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.tblab.simulation.MissedInterventions;
import org.tblab.simulation.RunRemarks;
import org.tblab.simulation.Simulation;
import org.tblab.simulation.stochastic.RandomStream;
import org.tblab.simulation.stochastic.StochasticSolver;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.NoResultException;
import org.tblab.support.Numbers;
import org.tblab.support.Parallel;
import org.tblab.support.Progress;
import org.tblab.support.Role;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;

/**
 * So many stochastic runs of each scenario and cell. Runs with the same number draw the same random
 * numbers, so scenarios follow the same paths until they differ.
 */
@SuppressWarnings("ArrayRecordComponent")
// The times are a private copy.
@Internal
public record Replicates(RunPlan plan, double[] times, int count, long seed, boolean exact) {
  /** Fractions of people in a total below this are taken to be shares of a population. */
  private static final double FEWEST_PEOPLE = 10;

  /** Work on one cell of one scenario. */
  interface CellWork {
    void run(int cell, QuantileBands.Batch batch);
  }

  /** Refuses a model in shares, and says if initial values will be rounded or may not be counts. */
  public void checkPeople() {
    String[] rounding = {""};
    Set<String> notices = new LinkedHashSet<>();
    plan.forEachScenario(
        scenario -> {
          AxisGrid grid = plan.grids().get(scenario);
          for (int cell = 0; cell < grid.count(); cell++) {
            Interrupts.check();
            try {
              String found = rounding(grid, cell);
              rounding[0] = rounding[0].isEmpty() ? found : rounding[0];
            } catch (NoResultException e) {
              throw grid.blame(cell, e);
            }
          }
          double[] initial = new double[grid.model().compartments().size()];
          grid.model().structure().initialState(grid.values(0), times[0], initial);
          NonCounts.notice(grid.model().structure(), initial).ifPresent(notices::add);
        });
    notices.forEach(Feedback::notice);
    if (!rounding[0].isEmpty()) {
      Feedback.notice("Initial values are rounded to whole people: " + rounding[0] + ".");
    }
  }

  /** What happens to the smallest fraction among the initial values; empty if all are whole. */
  private String rounding(AxisGrid grid, int cell) {
    List<String> names = grid.model().compartments();
    double[] state = new double[names.size()];
    grid.model().structure().initialState(grid.values(cell), times[0], state);
    int least = -1;
    for (int i = 0; i < state.length; i++) {
      if (Math.abs(state[i] - Math.rint(state[i])) > 1e-12 * state[i]
          && (least < 0 || state[i] < state[least])) {
        least = i;
      }
    }
    if (least < 0) {
      return "";
    }
    if (Arrays.stream(state).sum() < FEWEST_PEOPLE) {
      throw new NoResultException(
          "Stochastic runs count whole people, but `%s` starts at %s, which looks like a share. Give the initial values, and the rates, for a population of the real size."
              .formatted(names.get(least), Numbers.brief(state[least])));
    }
    double[] whole = state.clone();
    grid.model().structure().round(whole);
    return "`%s`, for one, from %s to %s"
        .formatted(names.get(least), Numbers.brief(state[least]), Numbers.brief(whole[least]));
  }

  public Table trajectories() {
    Trajectories all = new Trajectories(plan, times, count, "");
    plan.forEachScenario(
        scenario -> {
          Simulation.Sink sink = all.sink(scenario, 0);
          forEachCell(
              scenario,
              all.simulation(scenario),
              (cell, batch) ->
                  batch.solve(
                      0, count, () -> (run, result) -> sink.accept(cell * count + run, result)));
        });
    int rows = plan.grids().size() * plan.cells() * count * times.length;
    IntColumn numbers = IntColumn.create("run", rows);
    for (int row = 0; row < rows; row++) {
      numbers.set(row, row / times.length % count + 1);
    }
    return all.complete(plan.table(count * times.length).add(Role.RESULT, numbers));
  }

  public Table firings() {
    return Firings.table(
        plan,
        times,
        count,
        simulation -> {
          StochasticSolver solver = new StochasticSolver(simulation, exact);
          return (values, run) -> {
            solver.solve(values, new RandomStream(seed, run));
            return solver.remarks();
          };
        });
  }

  public Table bands(double share) {
    Trajectories all = new Trajectories(plan, times, 1, "", " lower", " upper");
    plan.forEachScenario(
        scenario -> {
          Simulation simulation = all.simulation(scenario);
          forEachCell(
              scenario,
              simulation,
              (cell, batch) -> {
                QuantileBands bands =
                    new QuantileBands(simulation.outputs().count(), times.length, count, batch);
                all.sink(scenario, 0).accept(cell, bands.mean());
                all.sink(scenario, 1).accept(cell, bands.quantile((1 - share) / 2));
                all.sink(scenario, 2).accept(cell, bands.quantile((1 + share) / 2));
              });
        });
    return all.complete(plan.table(times.length));
  }

  /** Hands the work each cell of a scenario in turn, with the means to make its runs. */
  void forEachCell(int scenario, Simulation simulation, CellWork work) {
    AxisGrid grid = plan.grids().get(scenario);
    RunRemarks remarks = new RunRemarks();
    MissedInterventions missed = new MissedInterventions(simulation, grid);
    try (Progress progress = Progress.start("Simulating", (long) grid.count() * count)) {
      for (int cell = 0; cell < grid.count(); cell++) {
        double[] values = grid.values(cell);
        try {
          work.run(cell, (first, n, sinks) -> solve(simulation, values, first, n, sinks, progress));
          remarks.add(
              grid,
              cell,
              simulation.switches() == null ? missed.of(cell) : firstRun(simulation, values));
        } catch (NoResultException e) {
          throw grid.blame(cell, e);
        }
      }
    }
    remarks.count(grid);
    remarks.notice();
  }

  /** Only a run can tell whether a trigger stays idle. */
  private RunRemarks firstRun(Simulation simulation, double[] values) {
    StochasticSolver solver = new StochasticSolver(simulation, exact);
    solver.solve(values, new RandomStream(seed, 0));
    return solver.remarks();
  }

  private void solve(
      Simulation simulation,
      double[] values,
      int first,
      int size,
      Supplier<Simulation.Sink> sinks,
      Progress progress) {
    Parallel.forEach(
        progress.label(),
        size,
        () -> {
          StochasticSolver solver = new StochasticSolver(simulation, exact);
          Simulation.Sink sink = sinks.get();
          return run -> {
            sink.accept(run, solver.solve(values, new RandomStream(seed, first + run)));
            progress.advance(1);
          };
        });
  }
}
