package org.tblab.fitting.profile;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tblab.fitting.problem.FitProblem;
import org.tblab.fitting.problem.ObservationGrid;
import org.tblab.fitting.problem.ObservedSeries;
import org.tblab.fitting.problem.Predictor;
import org.tblab.fitting.problem.RowInterval;
import org.tblab.fitting.problem.Trial;
import org.tblab.support.Heap;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import tech.tablesaw.api.Table;

/** The fitted series as tables, with their confidence bands and the data. */
@Internal
public final class Predictions {
  private static final int CURVE_POINTS = 200;

  /**
   * The band is profiled at a few times, and linearised at more. Those runs serve for all times.
   */
  private static final int PROFILED_TIMES = 5;

  private static final int LINEARISED_TIMES = 25;

  private final FitProblem problem;
  private final ConfidenceRegion region;

  /** How flows are counted at times that are not the data's. */
  private final RowInterval rowInterval;

  private final Supplier<List<Trial>> withinData;

  public Predictions(FitProblem problem, ConfidenceRegion region) {
    this.problem = problem;
    this.region = region;
    rowInterval = problem.spec.rowInterval.settled(problem.grid.times);
    withinData = Suppliers.memoize(() -> extremes(problem.grid));
  }

  public Table atData() {
    ObservationGrid grid = problem.grid;
    ResultTable.Builder table = start("Fitted values", grid);
    if (!problem.dataTimes.meaning.isEmpty()) {
      table.add(Role.RESULT, problem.timeColumn.copy());
    }
    return withBands(table, grid, withinData.get(), IntStream.range(0, grid.size()).toArray());
  }

  public Table curve() {
    double[] data = problem.grid.times;
    boolean flows = problem.series.stream().anyMatch(series -> series.flows);
    double first = flows ? data[0] : problem.dataTimes.start;
    double step = (data[data.length - 1] - first) / CURVE_POINTS;
    // Amounts over unequal intervals have no values between the rows.
    boolean rowsOnly = flows && IntStream.range(0, data.length).anyMatch(this::coversOtherwise);
    DoubleStream between =
        IntStream.range(0, rowsOnly ? 0 : CURVE_POINTS)
            .mapToDouble(i -> first + i * step)
            .filter(time -> Arrays.binarySearch(data, time) < 0);
    double[] times = DoubleStream.concat(Arrays.stream(data), between).sorted().toArray();
    int[] readings = new int[times.length];
    for (int row = 0, next = 0; row < times.length; row++) {
      readings[row] = next < data.length && data[next] == times[row] ? next++ : -1;
    }
    ObservationGrid grid =
        rowsOnly ? problem.grid : ObservationGrid.of(problem.dataTimes.start, times, rowInterval);
    return withBands(start("Fit", grid), grid, withinData.get(), readings);
  }

  public Table at(double[] times) {
    for (int i = 0; i < times.length; i++) {
      if (!Double.isFinite(times[i])
          || times[i] < problem.dataTimes.start
          || (i > 0 && times[i] <= times[i - 1])) {
        throw new IllegalArgumentException(
            "Times must rise, from the start (t = %s) on; %s does not."
                .formatted(Numbers.brief(problem.dataTimes.start), Numbers.brief(times[i])));
      }
    }
    Heap.require(
        200.0 * times.length * (problem.series.size() + problem.spec.model.values().length),
        "This prediction",
        "Ask for fewer times.");
    ObservationGrid grid = ObservationGrid.of(problem.dataTimes.start, times.clone(), rowInterval);
    return withBands(start("Predictions", grid), grid, extremes(grid), new int[0]);
  }

  public Table residuals() {
    ResultTable.Builder table = start("Residuals", problem.grid);
    double[][] means = problem.means(region.best.position());
    for (int s = 0; s < means.length; s++) {
      ObservedSeries series = problem.series.get(s);
      double[] residuals = new double[problem.grid.size()];
      Arrays.fill(residuals, Double.NaN);
      for (int i = 0; i < series.used.length; i++) {
        residuals[series.used[i]] =
            series.noise.residual(
                series.values[series.used[i]], means[s][i], region.best.spreads()[s]);
      }
      table.add(Role.RESULT, series.name + " residual", residuals);
    }
    return table.build();
  }

  private boolean coversOtherwise(int reading) {
    ObservationGrid grid = problem.grid;
    return rowInterval.length() == null
        || (grid.hasInterval(reading)
            && Math.abs((grid.to(reading) - grid.from(reading)) / rowInterval.length() - 1) > 1e-5);
  }

  private ResultTable.Builder start(String title, ObservationGrid grid) {
    return ResultTable.builder(title, problem.spec.model.timeUnit())
        .add(Role.TIME, "time", grid.times.clone());
  }

  /**
   * @param readings for each row, the data's reading there or -1; empty for a table without data
   */
  private Table withBands(
      ResultTable.Builder table, ObservationGrid grid, List<Trial> extremes, int[] readings) {
    Predictor predictor = problem.predictor.on(grid);
    double[][] best = predictor.predict(region.best.position());
    double[][] lower = Stream.of(best).map(double[]::clone).toArray(double[][]::new);
    double[][] upper = Stream.of(best).map(double[]::clone).toArray(double[][]::new);
    for (Trial trial : extremes) {
      double[][] run = predictor.predict(trial.position());
      for (int s = 0; s < run.length; s++) {
        for (int i = 0; i < run[s].length; i++) {
          lower[s][i] = Math.min(lower[s][i], run[s][i]);
          upper[s][i] = Math.max(upper[s][i], run[s][i]);
        }
      }
    }
    for (int s = 0; s < best.length; s++) {
      ObservedSeries series = problem.series.get(s);
      table.add(Role.RESULT, series.name, best[s]);
      table.add(Role.RESULT, series.name + " lower", lower[s]);
      table.add(Role.RESULT, series.name + " upper", upper[s]);
      if (readings.length > 0) {
        table.add(
            Role.RESULT,
            series.name + " observed",
            IntStream.of(readings)
                .mapToDouble(i -> i < 0 ? Double.NaN : series.values[i])
                .toArray());
      }
    }
    return table.build();
  }

  /** Trials of the confidence region that take each series as high and as low as it goes. */
  private List<Trial> extremes(ObservationGrid grid) {
    return Stream.of(
            region.trials(),
            region.profile(probes(grid, PROFILED_TIMES)),
            region.linearised(probes(grid, LINEARISED_TIMES)))
        .flatMap(List::stream)
        .toList();
  }

  /** Each series' value at so many times, evenly spread. */
  private List<ToDoubleFunction<double[]>> probes(ObservationGrid grid, int most) {
    List<ToDoubleFunction<double[]>> quantities = new ArrayList<>();
    for (int s = 0; s < problem.series.size(); s++) {
      int index = s;
      int[] readings =
          IntStream.range(0, grid.size())
              .filter(i -> !problem.series.get(index).flows || grid.hasInterval(i))
              .toArray();
      int count = Math.min(most, readings.length);
      for (int k = 0; k < count; k++) {
        int reading = readings[(int) ((readings.length - 1L) * k / Math.max(1, count - 1))];
        Predictor one = problem.predictor.on(grid.only(reading));
        quantities.add(position -> one.predict(position)[index][0]);
      }
    }
    return quantities;
  }
}
