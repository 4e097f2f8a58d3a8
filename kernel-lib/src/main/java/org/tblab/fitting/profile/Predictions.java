package org.tblab.fitting.profile;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tblab.fitting.problem.FitProblem;
import org.tblab.fitting.problem.ObservationGrid;
import org.tblab.fitting.problem.ObservedSeries;
import org.tblab.fitting.problem.PredictionTables;
import org.tblab.fitting.problem.PredictionTables.Band;
import org.tblab.fitting.problem.Predictor;
import org.tblab.fitting.problem.Trial;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import tech.tablesaw.api.Table;

/** The confidence bands of the fitted series, and their residuals. */
@Internal
public final class Predictions {
  /**
   * The band is profiled at a few times, and linearised at more. Those runs serve for all times.
   */
  private static final int PROFILED_TIMES = 5;

  private static final int LINEARISED_TIMES = 25;

  /**
   * At times of the user's choice, the band is found by stretches: so many up to the data's end.
   */
  private static final int STRETCHES = 8;

  /** Beyond the data, each stretch is this much longer than the one before. */
  private static final double GROWTH = 1.5;

  private static final int PROFILED_IN_A_STRETCH = 3;
  private static final int LINEARISED_IN_A_STRETCH = 9;

  private final FitProblem problem;
  private final ConfidenceRegion region;
  private final PredictionTables tables;

  private final Map<Integer, List<Trial>> stretches = new ConcurrentHashMap<>();
  private final Supplier<List<Trial>> withinData;

  public Predictions(FitProblem problem, ConfidenceRegion region) {
    this.problem = problem;
    this.region = region;
    tables = new PredictionTables(problem);
    withinData =
        Suppliers.memoize(
            () ->
                Stream.concat(
                        region.trials().stream(),
                        extremes(problem.grid, PROFILED_TIMES, LINEARISED_TIMES).stream())
                    .toList());
  }

  public Table atData() {
    return tables.atData(grid -> band(grid, withinData.get()));
  }

  public Table curve() {
    return tables.curve(grid -> band(grid, withinData.get()));
  }

  public Table at(double[] times) {
    return tables.at(times, region.best.position(), this::bandByStretches);
  }

  private Band bandByStretches(ObservationGrid grid) {
    double[] times = grid.times;
    Band whole = band(grid, withinData.get());
    IntStream.range(0, times.length)
        .filter(row -> Arrays.binarySearch(problem.grid.times, times[row]) < 0)
        .boxed()
        .collect(
            Collectors.groupingBy(row -> stretch(times[row]), TreeMap::new, Collectors.toList()))
        .forEach(
            (stretch, list) -> {
              int[] rows = list.stream().mapToInt(Integer::intValue).toArray();
              widen(whole, rows, problem.spans.grid(Vectors.pick(times, rows)), extremes(stretch));
            });
    return whole;
  }

  /** Stretches are numbered from 1, which begins at the start. */
  private int stretch(double time) {
    int stretch = 1;
    while (time > end(stretch)) {
      stretch++;
    }
    return stretch;
  }

  private double end(int stretch) {
    double start = problem.dataTimes.start;
    double last = problem.grid.times[problem.grid.size() - 1];
    double length = (last > start ? last - start : 1) / STRETCHES;
    int beyond = Math.max(0, stretch - STRETCHES);
    return start + length * (stretch - beyond + (Math.pow(GROWTH, beyond) - 1) / (GROWTH - 1));
  }

  /** The same trials serve a time whatever others are asked for, and so give it the same band. */
  private List<Trial> extremes(int stretch) {
    List<Trial> known = stretches.get(stretch);
    if (known == null) {
      double from = end(stretch - 1);
      double step = (end(stretch) - from) / (LINEARISED_IN_A_STRETCH - 1);
      double[] times =
          IntStream.range(0, LINEARISED_IN_A_STRETCH).mapToDouble(i -> from + i * step).toArray();
      known = extremes(problem.spans.grid(times), PROFILED_IN_A_STRETCH, LINEARISED_IN_A_STRETCH);
      stretches.put(stretch, known);
    }
    return known;
  }

  public Table residuals() {
    ResultTable.Builder table = tables.start("Residuals", problem.grid);
    double[][] means = problem.means(region.best.position());
    for (int s = 0; s < means.length; s++) {
      ObservedSeries series = problem.series.get(s);
      double[] residuals = new double[problem.grid.size()];
      Arrays.fill(residuals, Double.NaN);
      for (int i = 0; i < series.used.length; i++) {
        residuals[series.used[i]] =
            series.sample.residual(i, means[s][i], region.best.spreads()[s]);
      }
      table.add(Role.RESULT, series.name + " residual", residuals);
    }
    return tables.withDates(table, problem.grid);
  }

  private Band band(ObservationGrid grid, List<Trial> extremes) {
    double[][] best = problem.predictor.on(grid).predict(region.best.position());
    Band band =
        new Band(
            best,
            Stream.of(best).map(double[]::clone).toArray(double[][]::new),
            Stream.of(best).map(double[]::clone).toArray(double[][]::new));
    widen(band, IntStream.range(0, grid.size()).toArray(), grid, extremes);
    return band;
  }

  /** Makes the band hold these trials, at those of its rows that make up {@code part}. */
  private void widen(Band band, int[] rows, ObservationGrid part, List<Trial> trials) {
    Predictor predictor = problem.predictor.on(part);
    for (Trial trial : trials) {
      double[][] run = predictor.predict(trial.position());
      for (int s = 0; s < run.length; s++) {
        for (int i = 0; i < run[s].length; i++) {
          band.lower()[s][rows[i]] = Math.min(band.lower()[s][rows[i]], run[s][i]);
          band.upper()[s][rows[i]] = Math.max(band.upper()[s][rows[i]], run[s][i]);
        }
      }
    }
  }

  /** Trials of the confidence region that take each series as high and as low as it goes. */
  private List<Trial> extremes(ObservationGrid grid, int profiled, int linearised) {
    return Stream.concat(
            region.profile(probes(grid, profiled)).stream(),
            region.linearised(probes(grid, linearised)).stream())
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
