package org.tblab.simulation.table;

import java.util.Arrays;
import java.util.List;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.simulation.RunOption;
import org.tblab.simulation.RunRemarks;
import org.tblab.simulation.Simulation;
import org.tblab.simulation.schedule.Times;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import org.tblab.support.Parallel;
import org.tblab.support.ResultTable;
import org.tblab.support.ResultTable.Meaning;
import org.tblab.support.Role;
import tech.tablesaw.api.Table;

/** Runs of a model as one long table. */
@Internal
public final class Trajectories {
  private final RunPlan plan;
  private final double[] times;
  private final String[] suffixes;
  private final TrajectoryColumns columns;
  private final int rowsPerScenario;
  private final double[][] data;

  /**
   * Makes room for the table.
   *
   * @param repeats how many trajectories each of the runs' cells has
   * @param suffixes one for each column that a quantity takes, to follow its name; the first is
   *     empty
   */
  Trajectories(RunPlan plan, double[] times, int repeats, String... suffixes) {
    this.plan = plan;
    this.times = times;
    this.suffixes = suffixes;
    columns = new TrajectoryColumns(plan);
    int count = columns.meanings().size() * suffixes.length;
    double solvers = Math.min(Parallel.threads(), (double) plan.cells() * repeats);
    int rows =
        plan.rows(
            (double) times.length * repeats,
            count + (repeats > 1 ? 2 : 1),
            solvers * count * times.length);
    rowsPerScenario = rows / plan.grids().size();
    data = new double[count][rows];
    if (plan.grids().size() > 1) { // A scenario leaves empty the columns that only others have.
      Arrays.stream(data).forEach(column -> Arrays.fill(column, Double.NaN));
    }
  }

  public static Table simulate(Model model, double[] times, RunOption... options) {
    RunPlan plan = new RunPlan(model, options);
    Trajectories all = new Trajectories(plan, Times.checked(times), 1, "");
    plan.forEachScenario(
        scenario -> {
          Simulation.Sink sink = all.sink(scenario, 0);
          RunRemarks remarks = new RunRemarks();
          all.simulation(scenario).solveAll(plan.grids().get(scenario), () -> sink, remarks);
          remarks.notice();
          Firings.notice(plan.grids().get(scenario), remarks.firings());
        });
    return all.complete(plan.table(times.length));
  }

  private Structure structure(int scenario) {
    return plan.grids().get(scenario).model().structure();
  }

  Simulation simulation(int scenario) {
    Model model = plan.grids().get(scenario).model();
    return Simulation.of(model, times, columns.outputs(model.structure())).with(plan.tolerance());
  }

  /** Takes a scenario's trajectories for the columns with one suffix, from any thread. */
  Simulation.Sink sink(int scenario, int suffix) {
    int[] places = columns.presentIn(structure(scenario));
    return (member, result) -> {
      int first = scenario * rowsPerScenario + member * times.length;
      for (int i = 0; i < places.length; i++) {
        System.arraycopy(
            result[i], 0, data[places[i] * suffixes.length + suffix], first, times.length);
      }
    };
  }

  /** Adds the times and the trajectories to the columns that tell the runs apart. */
  Table complete(ResultTable.Builder table) {
    plan.addTimes(table, Times.repeated(times, data[0].length));
    List<String> names = suffixes.length > 1 ? settledNames() : List.of();
    for (int i = 0; i < columns.meanings().size(); i++) {
      Meaning meaning = columns.meanings().get(i);
      double[] main = data[i * suffixes.length];
      table.add(ResultTable.wrap(meaning.symbol(), main), meaning);
      for (int k = 1; k < suffixes.length; k++) {
        double[] bound = data[i * suffixes.length + k];
        if (meaning.role() == Role.IN_FORCE) {
          table.add(Role.IN_FORCE, meaning.symbol() + suffixes[k], bound);
        } else {
          table.add(Role.RESULT, names.get(i) + suffixes[k], bound);
        }
      }
      if (meaning.role() == Role.LET) {
        noteGap(meaning.symbol(), main);
      }
    }
    return table.build();
  }

  /** What the quantities' columns are called once clashes are settled: {@code n (let)}, perhaps. */
  private List<String> settledNames() {
    ResultTable.Builder empty = plan.addTimes(plan.table(0), new double[0]);
    int before = empty.build().columnCount();
    columns.meanings().forEach(m -> empty.add(ResultTable.wrap(m.symbol(), new double[0]), m));
    List<String> names = empty.build().columnNames();
    return names.subList(before, names.size());
  }

  private void noteGap(String let, double[] column) {
    for (int row = 0; row < column.length; row++) {
      if (Double.isNaN(column[row])) {
        if (structure(row / rowsPerScenario).kind(let).isPresent()) {
          Feedback.notice(
              "`%s` has no finite value at time %s, as after a division by zero. Such cells are left empty."
                  .formatted(let, Numbers.brief(times[row % times.length])));
          return;
        }
        row += rowsPerScenario - 1;
      }
    }
  }
}
