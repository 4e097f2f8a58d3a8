package org.tblab.fitting.problem;

import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.tblab.calendar.NameHint;
import org.tblab.calendar.NumberedTimes;
import org.tblab.calendar.Periods;
import org.tblab.calendar.TimeScale;
import org.tblab.expr.Terms;
import org.tblab.model.Intervention;
import org.tblab.model.Kind;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.simulation.outcome.RunQuery;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/** Says how the data were understood, and warns where that may not be what the user meant. */
@Internal
public final class DataChecks {
  /**
   * The ratio of row lengths that gets a warning. Months differ by a ninth; a missing row doubles a
   * gap.
   */
  private static final double UNEVEN = 1.4;

  /** A gap this many times as long as any other is a hole, and not a sparser stretch of rows. */
  private static final double HOLE = 8;

  /** In months. Four weeks can be a whole month, and three cannot. */
  private static final double PART_OF_A_MONTH = 0.8;

  private final FitProblem problem;
  private final ObservationGrid grid;
  private final List<String> warnings;

  private DataChecks(FitProblem problem) {
    this.problem = problem;
    grid = problem.grid;
    warnings = new ArrayList<>(problem.warnings);
  }

  /** The warnings on the data, and on the run at the best position. */
  public static List<String> warnings(FitProblem problem, double[] best) {
    DataChecks checks = new DataChecks(problem);
    checks.times();
    checks.holes();
    checks.interventions(problem.models.model(best));
    checks.warnings.addAll(problem.predictor.remarks(best).texts());
    problem.series.forEach(checks::series);
    return checks.warnings;
  }

  /** The start, the meaning of t, and the interval that a row stands for. */
  public static String reading(FitProblem problem, double[] best) {
    DataTimes times = problem.dataTimes;
    ObservationGrid grid = problem.grid;
    List<String> parts = new ArrayList<>();
    parts.add(
        "The model starts at t = %s, from %s."
            .formatted(
                Numbers.brief(times.start),
                problem.spec.fromEquilibrium ? "its endemic equilibrium" : "its initial values"));
    try (var notices = Feedback.divert()) {
      problem.models.noticeEquilibrium(best);
      parts.addAll(notices.notices());
    }
    if (times.dated != null) {
      parts.add(times.dated.scale().meaning());
      times
          .dated
          .periods()
          .assumption()
          .filter(text -> !problem.warnings.contains(text))
          .ifPresent(parts::add);
    }
    problem.series.stream()
        .filter(series -> series.flows)
        .findFirst()
        .map(series -> series.used[0])
        .map(
            first ->
                "Flows are amounts per row: the first that is fitted, at %s, covers %s to %s.%s"
                    .formatted(
                        times.describeRow(grid.times[first]),
                        times.label(grid.from(first)),
                        times.label(grid.to(first)),
                        ownDay(problem)))
        .ifPresent(parts::add);
    return String.join(" ", parts);
  }

  /** Whether a row that ends at a date counts that day. */
  private static String ownDay(FitProblem problem) {
    DataTimes.Dated dated = problem.dataTimes.dated;
    if (dated == null
        || problem.spec.rowInterval.forward()
        || dated.periods().isUnitStated()
        || dated.periods().unit() == Periods.Unit.MOMENT
        || (!dated.lastDays() && NameHint.END.isIn(problem.timeColumn.name()))) {
      return "";
    }
    return dated.lastDays()
        ? " Each row includes its own date, and ends as the next day begins."
        : " A row ends as its date begins. If the date is its last day, put `end` in the column's name; if its first, add .coversNext().";
  }

  private void holes() {
    DataTimes data = problem.dataTimes;
    if (problem.series.stream().anyMatch(series -> series.flows) && data.dated != null) {
      Periods periods = data.dated.periods();
      String unit = periods.unit().name().toLowerCase(Locale.ROOT);
      rowLength(data.dated, unit);
      firstDays(periods, unit);
      partsOfMonths(data.dated.scale());
      var missing = problem.spans.firstMissingPeriod();
      if (missing.isPresent()) {
        warnings.add(
            "Some rows are missing, first at %s. Each row is taken to cover one %s, and the missing ones to be unknown, not zero."
                .formatted(data.describeRow(missing.get()), unit));
        return;
      }
    }
    double[] times = Arrays.stream(grid.times).distinct().toArray();
    double[] gaps = NumberedTimes.rises(times);
    double[] sorted = Arrays.stream(gaps).sorted().toArray();
    // A lone row before or after the rest, such as a late survey, is no hole.
    for (int i = 1; i < gaps.length - 1; i++) {
      if (gaps[i] >= HOLE * sorted[sorted.length - 2]) {
        warnings.add(
            "The times have a hole, from %s to %s, far longer than any other gap. If no rows are missing, they are not read as meant: check the column `%s`."
                .formatted(
                    data.describeRow(times[i]),
                    data.describeRow(times[i + 1]).replace("t = ", ""),
                    problem.timeColumn.name()));
      }
    }
  }

  /** A length is in the model's unit, so coversNext(1) is one day of a weekly row in days. */
  private void rowLength(DataTimes.Dated dated, String unit) {
    Double length = problem.spec.rowInterval.length();
    if (length == null || dated.periods().unit() == Periods.Unit.MOMENT) {
      return;
    }
    TimeScale scale = dated.scale();
    double first = grid.times[0];
    double period = scale.time(scale.moment(first).plus(dated.periods().unit().length())) - first;
    boolean differs = Math.max(period / length, length / period) > UNEVEN;
    // Other lengths may be meant for dates, as for a rolling total.
    if (differs && (dated.periods().isUnitStated() || length == 1)) {
      warnings.add(
          "The rows go by the %s, but the length that each covers is %s, in the model's %s. For a whole %1$s, use .coversNext() with no length."
              .formatted(unit, Numbers.brief(length), scale.unitName()));
    }
  }

  /** readTable gives 2021-03 as the month's first day, and a date by default ends its row. */
  private void firstDays(Periods periods, String unit) {
    RowInterval asked = problem.spec.rowInterval;
    String name = problem.timeColumn.name();
    if (periods.isUnitStated()
        || asked.forward()
        || asked.length() != null
        || NameHint.END.isIn(name)) {
      return;
    }
    Predicate<LocalDateTime> begins =
        switch (periods.unit()) {
          case MONTH, QUARTER, YEAR -> day -> day.getDayOfMonth() == 1;
          case WEEK ->
              day ->
                  day.getDayOfWeek() == DayOfWeek.MONDAY
                      || (day.getDayOfWeek() == DayOfWeek.SUNDAY && NameHint.WEEK.isIn(name));
          case MOMENT, DAY -> day -> false;
        };
    if (IntStream.range(0, problem.dataTimes.times.length)
        .mapToObj(periods::start)
        .filter(Objects::nonNull)
        .allMatch(begins)) {
      warnings.add(
          "Each date in `%s` is the first day of a %s, but its row is taken to count the %2$s before. If it counts the %2$s that begins then, add .coversNext(). If not, put `end` in the column's name."
              .formatted(name, unit));
    }
  }

  private void partsOfMonths(TimeScale scale) {
    var lengths =
        IntStream.range(0, grid.size())
            .filter(grid::hasInterval)
            .mapToDouble(i -> grid.to(i) - grid.from(i))
            .summaryStatistics();
    if (scale.unit() == ChronoUnit.MONTHS
        && lengths.getMax() < PART_OF_A_MONTH
        && !problem.spans.isEven()) {
      warnings.add(
          "The rows are shorter than a month, the model's unit. Months have 28 to 31 days, so a steady rate gives amounts per row that differ by up to a tenth. Write the model in days or weeks.");
    }
  }

  private void times() {
    int untimed = problem.dataTimes.times.length - grid.size();
    if (untimed > 0) {
      warnings.add(
          "Rows with no time are left out: "
              + untimed
              + " of "
              + problem.dataTimes.times.length
              + ".");
    }
    for (ObservedSeries series : problem.series) {
      double[] times = series.usedOf(grid.times);
      for (int i = 1; i < times.length; i++) {
        if (times[i] == times[i - 1]) {
          warnings.add(
              "Several rows have the same time, first at %s. They count as repeated measurements of one population; if they are different places or groups, filter or add up the rows first, and if they are different years, give dates."
                  .formatted(problem.dataTimes.describeRow(times[i])));
          return;
        }
      }
    }
  }

  private void series(ObservedSeries series) {
    if (series.noise.family().counts()
        && Arrays.stream(series.usedOf(series.values)).anyMatch(y -> y != Math.rint(y))) {
      warnings.add(
          "`%s` has fractions, but is fitted as counts. If it is a rate, its intervals mean little: use least squares."
              .formatted(series.name));
    }
    if (!series.flows) {
      rateForAmount(series);
      return;
    }
    // A simulated table has 0 in its first row for this very reason, which needs no warning.
    IntStream.range(0, grid.size())
        .filter(i -> !grid.hasInterval(i) && Math.abs(series.values[i]) > 0)
        .max()
        .ifPresent(
            last ->
                warnings.add(
                    "`%s` is left out up to %s: it counts a flow over an interval that begins before the model starts. Add .startAt(an earlier time), or .coversNext() if each row counts the time that follows it."
                        .formatted(series.name, problem.dataTimes.describeRow(grid.times[last]))));
    var lengths =
        IntStream.of(series.used).mapToDouble(i -> grid.to(i) - grid.from(i)).summaryStatistics();
    if (lengths.getMax() > UNEVEN * lengths.getMin()) {
      warnings.add(
          "The rows of `%s` cover unequal intervals, from %s to %s long. If rows are missing, give the length with .coversLast(length) or .coversNext(length)."
              .formatted(
                  series.name, Numbers.brief(lengths.getMin()), Numbers.brief(lengths.getMax())));
    }
  }

  /**
   * A rate per day is a seventh of a week's count. A number among its factors may allow for that.
   */
  private void rateForAmount(ObservedSeries series) {
    Structure structure = problem.spec.model.structure();
    double length = problem.spans.usualLength();
    if (Math.max(length, 1 / length) > UNEVEN
        && Terms.factors(series.expression).stream().noneMatch(factor -> factor.names().isEmpty())
        && RunQuery.isRate(structure, series.expression)) {
      warnings.add(
          "`%s` is taken at each row's time, so as a rate it is per unit of time, but the rows are %s apart. If `%s` counts all of a row, observe a named flow (`… as cases`).%s"
              .formatted(
                  series.expression.text(),
                  Numbers.rounded(length, 3),
                  series.name,
                  structure.fromEquations()
                      ? " To name one, copy the flows that the model shows in place of its equations."
                      : ""));
    }
  }

  /**
   * A model written from t = 0 meets data in calendar years, or the reverse. The run itself remarks
   * on the interventions that have no effect.
   */
  private void interventions(Model model) {
    double start = problem.dataTimes.start;
    for (Intervention intervention : model.structure().interventions()) {
      double time =
          model
              .structure()
              .evaluate(intervention.time(), start, model.initialState(), model.values());
      if (time < start
          && !intervention.move()
          && model.structure().kind(Objects.requireNonNull(intervention.to())).orElseThrow()
              == Kind.PARAMETER
          && !intervention.timings().containsKey(Intervention.Timing.FOR)
          && !intervention.timings().containsKey(Intervention.Timing.EVERY)) {
        warnings.add(
            "`%s` comes before the start, %s, so it is in force throughout. If that is not meant, give interventions their times as the data do."
                .formatted(intervention.text(), problem.dataTimes.describe(start)));
        return;
      }
    }
  }
}
