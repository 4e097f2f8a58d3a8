package org.tblab.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.Stream;
import org.tblab.model.Model;
import org.tblab.simulation.ensemble.LaneSolver;
import org.tblab.simulation.table.AxisGrid;

/** A sweep solved by the lanes alone, so that a test cannot pass by way of the fallback. */
final class Lanes {
  private final AxisGrid grid;
  private final Simulation simulation;
  private final String[] outputs;

  /** The outputs are the compartments, the named flows and the lets. */
  Lanes(Model model, double[] times, Axis... axes) {
    grid = AxisGrid.of(model, axes);
    var structure = grid.model().structure();
    outputs =
        Stream.of(structure.compartments(), structure.flowNames(), structure.lets().keySet())
            .flatMap(names -> names.stream())
            .toArray(String[]::new);
    simulation = Simulation.of(grid.model(), times, outputs);
  }

  /** By member, output and time; null for a member that the lanes gave up. */
  double[][][] solve() {
    return solve(grid.count(), Tolerance.DEFAULT);
  }

  double[][][] solve(int width, Tolerance tolerance) {
    LaneSolver solver = new LaneSolver(Ensemble.problem(simulation.with(tolerance), grid));
    LaneSolver.Worker worker = Ensemble.worker(solver, width, simulation, grid);
    double[][][] all = new double[grid.count()][][];
    for (int member = 0; member < all.length; member++) {
      if (member % width == 0) {
        worker.solve(member, Math.min(width, all.length - member));
      }
      double[][] result = worker.result(member % width);
      if (result != null) {
        all[member] = Arrays.stream(result).map(double[]::clone).toArray(double[][]::new);
      }
    }
    return all;
  }

  /** One member by the solver of single runs, at a tolerance of 1e-12. */
  double[][] singly(int member) {
    double[] values = grid.model().values();
    grid.write(member, values);
    return simulation.with(Tolerance.of(1e-12)).solver().solve(values);
  }

  void assertAllMatchSingleRuns() {
    double[][][] all = solve();
    for (int member = 0; member < all.length; member++) {
      assertMatchesSingleRun(member, all[member]);
    }
  }

  /** To the reference files' tolerance: 1e-6 relative, plus 1e-9 of the population. */
  void assertMatchesSingleRun(int member, double[][] actual) {
    assertThat(actual).as("the lanes' result for %s", grid.describe(member)).isNotNull();
    double[][] expected = singly(member);
    double population = Arrays.stream(grid.model().initialState()).sum();
    for (int output = 0; output < outputs.length; output++) {
      for (int row = 0; row < expected[output].length; row++) {
        double value = expected[output][row];
        assertThat(actual[output][row])
            .as("%s in row %d with %s", outputs[output], row, grid.describe(member))
            .isCloseTo(value, within(1e-6 * Math.abs(value) + 1e-9 * population));
      }
    }
  }
}
