package org.tblab.simulation;

import java.util.Arrays;
import java.util.List;
import org.tblab.model.Model;
import org.tblab.model.Structure;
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
  private final Runs runs;
  private final double[] times;
  private final Columns columns;
  private final int rowsPerScenario;
  private final double[][] data;

  /** Room for so many trajectories in each of the runs' cells. */
  Trajectories(Runs runs, double[] times, int repeats) {
    this.runs = runs;
    this.times = times;
    columns = new Columns(runs);
    int count = columns.meanings().size();
    double solvers = Math.min(Parallel.threads(), (double) runs.cells() * repeats);
    int rows =
        runs.rows((double) times.length * repeats, count + 2, solvers * count * times.length);
    rowsPerScenario = rows / runs.grids().size();
    data = new double[count][rows];
    for (double[] column : data) {
      Arrays.fill(column, Double.NaN);
    }
  }

  public static Table simulate(Model model, double[] times, RunOption... options) {
    Runs runs = new Runs(model, options);
    Trajectories all = new Trajectories(runs, Times.checked(times), 1);
    runs.forEachScenario(
        scenario -> {
          Simulation.Sink sink = all.sink(scenario);
          all.simulation(scenario).solveAll(runs.grids().get(scenario), () -> sink);
        });
    return all.complete(runs.table(times.length));
  }

  private Structure structure(int scenario) {
    return runs.grids().get(scenario).model().structure();
  }

  Simulation simulation(int scenario) {
    Model model = runs.grids().get(scenario).model();
    return Simulation.of(model, times, columns.outputs(model.structure())).with(runs.tolerance);
  }

  /** Takes a scenario's trajectories, from any thread. */
  Simulation.Sink sink(int scenario) {
    int[] places = columns.presentIn(structure(scenario));
    return (member, result) -> {
      int first = scenario * rowsPerScenario + member * times.length;
      for (int i = 0; i < places.length; i++) {
        System.arraycopy(result[i], 0, data[places[i]], first, times.length);
      }
    };
  }

  /** Adds the times and the trajectories to the columns that tell the runs apart. */
  Table complete(ResultTable.Builder table) {
    double[] time = new double[data[0].length];
    Arrays.setAll(time, row -> times[row % times.length]);
    table.add(Role.TIME, "time", time);
    List<Meaning> meanings = columns.meanings();
    for (int i = 0; i < data.length; i++) {
      table.add(ResultTable.wrap(meanings.get(i).symbol(), data[i]), meanings.get(i));
      if (meanings.get(i).role() == Role.LET) {
        noteGap(meanings.get(i).symbol(), data[i]);
      }
    }
    return table.build();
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
