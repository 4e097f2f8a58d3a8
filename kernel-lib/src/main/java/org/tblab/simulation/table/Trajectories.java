package org.tblab.simulation.table;

import java.util.Arrays;
import java.util.List;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.simulation.RunOption;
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
  private final RunPlan runs;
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
  Trajectories(RunPlan runs, double[] times, int repeats, String... suffixes) {
    this.runs = runs;
    this.times = times;
    this.suffixes = suffixes;
    columns = new TrajectoryColumns(runs);
    int count = columns.meanings().size() * suffixes.length;
    double solvers = Math.min(Parallel.threads(), (double) runs.cells() * repeats);
    int rows =
        runs.rows(
            (double) times.length * repeats,
            count + (repeats > 1 ? 2 : 1),
            solvers * count * times.length);
    rowsPerScenario = rows / runs.grids().size();
    data = new double[count][rows];
    if (runs.grids().size() > 1) { // A scenario leaves empty the columns that only others have.
      Arrays.stream(data).forEach(column -> Arrays.fill(column, Double.NaN));
    }
  }

  public static Table simulate(Model model, double[] times, RunOption... options) {
    RunPlan runs = new RunPlan(model, options);
    Trajectories all = new Trajectories(runs, Times.checked(times), 1, "");
    runs.forEachScenario(
        scenario -> {
          Simulation.Sink sink = all.sink(scenario, 0);
          all.simulation(scenario).solveAll(runs.grids().get(scenario), () -> sink);
        });
    return all.complete(runs.table(times.length));
  }

  private Structure structure(int scenario) {
    return runs.grids().get(scenario).model().structure();
  }

  Simulation simulation(int scenario) {
    Model model = runs.grids().get(scenario).model();
    return Simulation.of(model, times, columns.outputs(model.structure())).with(runs.tolerance());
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
    table.add(Role.TIME, "time", Times.repeated(times, data[0].length));
    List<String> names = suffixes.length > 1 ? settledNames() : List.of();
    for (int i = 0; i < columns.meanings().size(); i++) {
      Meaning meaning = columns.meanings().get(i);
      double[] main = data[i * suffixes.length];
      table.add(ResultTable.wrap(meaning.symbol(), main), meaning);
      for (int k = 1; k < suffixes.length; k++) {
        table.add(Role.RESULT, names.get(i) + suffixes[k], data[i * suffixes.length + k]);
      }
      if (meaning.role() == Role.LET) {
        noteGap(meaning.symbol(), main);
      }
    }
    return table.build();
  }

  /** What the quantities' columns are called once clashes are settled: {@code n (let)}, perhaps. */
  private List<String> settledNames() {
    ResultTable.Builder empty = runs.table(0).add(Role.TIME, "time", new double[0]);
    columns.meanings().forEach(m -> empty.add(ResultTable.wrap(m.symbol(), new double[0]), m));
    List<String> names = empty.build().columnNames();
    return names.subList(names.size() - columns.meanings().size(), names.size());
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
