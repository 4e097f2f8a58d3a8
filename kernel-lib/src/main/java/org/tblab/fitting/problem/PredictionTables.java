package org.tblab.fitting.problem;

import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tblab.calendar.TimeScale;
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

/** The fitted series as tables, with their dates, the data, and bands of any kind. */
@Internal
public final class PredictionTables {
  private static final int CURVE_POINTS = 200;

  private final FitProblem problem;

  public PredictionTables(FitProblem problem) {
    this.problem = problem;
  }

  /** At the data's rows. */
  public Table atData(Function<ObservationGrid, Band> band) {
    ObservationGrid grid = problem.grid;
    ResultTable.Builder table = start("Fitted values", grid);
    if (hasDateColumn()) {
      table.add(Role.RESULT, problem.timeColumn.copy());
    }
    addBands(table, band.apply(grid), IntStream.range(0, grid.size()).toArray());
    return hasDateColumn() ? table.build() : withDates(table, grid);
  }

  /** At the data's rows and between them. */
  public Table curve(Function<ObservationGrid, Band> band) {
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
    addBands(table, band.apply(grid), readings);
    return withDates(table, grid);
  }

  /** At other times, with the notices of the run at the best position. */
  public Table at(double[] times, double[] best, Function<ObservationGrid, Band> band) {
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
        200.0 * times.length * (problem.series.size() + problem.models.template.values().length),
        "This prediction",
        "Ask for fewer times.");
    ObservationGrid grid = problem.spans.grid(times.clone());
    Band whole = band.apply(grid);
    notices(grid, best);
    ResultTable.Builder table = start("Predictions", grid);
    addBands(table, whole, new int[0]);
    return withDates(table, grid);
  }

  private void notices(ObservationGrid grid, double[] best) {
    // That an intervention comes after the times asked for is no fault in a prediction.
    var remarks = problem.predictor.on(grid).remarks(best);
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
              .formatted(problem.dataTimes.describeRow(grid.times[0])));
    }
  }

  private boolean hasDateColumn() {
    return problem.timeColumn instanceof DateColumn
        || problem.timeColumn instanceof DateTimeColumn
        || problem.timeColumn instanceof InstantColumn;
  }

  /** Ends the table with its times as dates, if the data are dated. */
  public Table withDates(ResultTable.Builder table, ObservationGrid grid) {
    DataTimes.Dated dated = problem.dataTimes.dated;
    if (dated != null
        && dated.scale().reaches(grid.times[0])
        && dated.scale().reaches(grid.times[grid.size() - 1])) {
      String name = hasDateColumn() ? problem.timeColumn.name() : "date";
      List<LocalDateTime> moments = Arrays.stream(grid.times).mapToObj(dated::rowDate).toList();
      table.add(
          Role.RESULT,
          moments.stream().allMatch(moment -> moment.toLocalTime().equals(LocalTime.MIDNIGHT))
              ? DateColumn.create(name, moments.stream().map(LocalDateTime::toLocalDate))
              : DateTimeColumn.create(name, moments));
    }
    return table.build();
  }

  public ResultTable.Builder start(String title, ObservationGrid grid) {
    return ResultTable.builder(title, problem.spec.model.timeUnit())
        .add(
            Role.TIME,
            ResultTable.wrap("time", grid.times.clone()),
            TimeScale.describe(problem.dataTimes.scale()));
  }

  /** By series and then by reading. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  @Internal
  public record Band(double[][] best, double[][] lower, double[][] upper) {}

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
                .mapToDouble(i -> i < 0 ? Double.NaN : series.comparable(i))
                .toArray());
      }
    }
  }
}
