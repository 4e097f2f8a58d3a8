package org.tblab.fitting.profile;

import com.google.common.base.Suppliers;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tblab.calendar.TimeScale;
import org.tblab.fitting.problem.FitProblem;
import org.tblab.fitting.problem.ObservationGrid;
import org.tblab.fitting.problem.ObservedSeries;
import org.tblab.fitting.problem.Predictor;
import org.tblab.fitting.problem.Trial;
import org.tblab.numerics.Vectors;
import org.tblab.simulation.RunRemarks;
import org.tblab.support.Feedback;
import org.tblab.support.Heap;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.InstantColumn;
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

  private final Map<Integer, List<Trial>> stretches = new ConcurrentHashMap<>();
  private final Supplier<List<Trial>> withinData;

  public Predictions(FitProblem problem, ConfidenceRegion region) {
    this.problem = problem;
    this.region = region;
    withinData =
        Suppliers.memoize(
            () ->
                Stream.concat(
                        region.trials().stream(),
                        extremes(problem.grid, PROFILED_TIMES, LINEARISED_TIMES).stream())
                    .toList());
  }

  public Table atData() {
    ObservationGrid grid = problem.grid;
    ResultTable.Builder table = start("Fitted values", grid);
    if (hasDateColumn()) {
      table.add(Role.RESULT, problem.timeColumn.copy());
    }
    addBands(table, band(grid, withinData.get()), IntStream.range(0, grid.size()).toArray());
    return hasDateColumn() ? table.build() : withDates(table, grid);
  }

  public Table curve() {
    double[] data = problem.grid.times;
    boolean flows = problem.series.stream().anyMatch(series -> series.flows);
    double first = flows ? data[0] : problem.dataTimes.start;
    double step = (data[data.length - 1] - first) / CURVE_POINTS;
    // Amounts over unequal intervals have no values between the rows.
    boolean rowsOnly = flows && !problem.spans.isEven();
    DoubleStream between =
        IntStream.range(0, rowsOnly ? 0 : CURVE_POINTS)
            .mapToDouble(i -> first + i * step)
            .filter(time -> Arrays.binarySearch(data, time) < 0);
    double[] times = DoubleStream.concat(Arrays.stream(data), between).sorted().toArray();
    int[] readings = new int[times.length];
    for (int row = 0, next = 0; row < times.length; row++) {
      readings[row] = next < data.length && data[next] == times[row] ? next++ : -1;
    }
    ObservationGrid grid = problem.spans.grid(times);
    ResultTable.Builder table = start("Fit", grid);
    addBands(table, band(grid, withinData.get()), readings);
    return withDates(table, grid);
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
    ObservationGrid grid = problem.spans.grid(times.clone());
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
    notices(grid);
    ResultTable.Builder table = start("Predictions", grid);
    addBands(table, whole, new int[0]);
    return withDates(table, grid);
  }

  private void notices(ObservationGrid grid) {
    // That an intervention comes after the times asked for is no fault in a prediction.
    var remarks = problem.predictor.on(grid).remarks(region.best.position());
    new RunRemarks(remarks.negatives(), remarks.loosened(), Map.of()).notice();
    if (problem.series.stream().noneMatch(series -> series.flows)) {
      return;
    }
    double[] data = problem.grid.times;
    if (!problem.spans.isRegular()
        && Arrays.stream(grid.times).anyMatch(time -> Arrays.binarySearch(data, time) < 0)) {
      Feedback.notice(
          "The data's rows cover unequal intervals. At other times than theirs, a flow is counted over their usual length, about %s. To choose it, use .coversNext(length) or .coversLast(length)."
              .formatted(Numbers.rounded(problem.spans.usualLength(), 3)));
    }
    if (!grid.hasInterval(0)) {
      Feedback.notice(
          "A flow has no prediction at %s, since its interval would begin before the model starts."
              .formatted(problem.dataTimes.describe(grid.times[0])));
    }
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
    return withDates(table, problem.grid);
  }

  private boolean hasDateColumn() {
    return problem.timeColumn instanceof DateColumn
        || problem.timeColumn instanceof DateTimeColumn
        || problem.timeColumn instanceof InstantColumn;
  }

  /** Ends the table with its times as dates, if the data are dated. */
  private Table withDates(ResultTable.Builder table, ObservationGrid grid) {
    TimeScale scale = problem.dataTimes.scale().orElse(null);
    if (scale != null
        && scale.reaches(grid.times[0])
        && scale.reaches(grid.times[grid.size() - 1])) {
      String name = hasDateColumn() ? problem.timeColumn.name() : "date";
      List<LocalDateTime> moments = Arrays.stream(grid.times).mapToObj(scale::moment).toList();
      table.add(
          Role.RESULT,
          moments.stream().allMatch(moment -> moment.toLocalTime().equals(LocalTime.MIDNIGHT))
              ? DateColumn.create(name, moments.stream().map(LocalDateTime::toLocalDate))
              : DateTimeColumn.create(name, moments));
    }
    return table.build();
  }

  private ResultTable.Builder start(String title, ObservationGrid grid) {
    return ResultTable.builder(title, problem.spec.model.timeUnit())
        .add(Role.TIME, "time", grid.times.clone());
  }

  /** By series and then by reading. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Band(double[][] best, double[][] lower, double[][] upper) {}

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
          band.lower[s][rows[i]] = Math.min(band.lower[s][rows[i]], run[s][i]);
          band.upper[s][rows[i]] = Math.max(band.upper[s][rows[i]], run[s][i]);
        }
      }
    }
  }

  /**
   * @param readings for each row, the data's reading there or -1; empty for a table without data
   */
  private void addBands(ResultTable.Builder table, Band band, int[] readings) {
    for (int s = 0; s < band.best.length; s++) {
      ObservedSeries series = problem.series.get(s);
      table.add(Role.RESULT, series.name, band.best[s]);
      table.add(Role.RESULT, series.name + " lower", band.lower[s]);
      table.add(Role.RESULT, series.name + " upper", band.upper[s]);
      if (readings.length > 0) {
        table.add(
            Role.RESULT,
            series.name + " observed",
            IntStream.of(readings)
                .mapToDouble(i -> i < 0 ? Double.NaN : series.values[i])
                .toArray());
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
