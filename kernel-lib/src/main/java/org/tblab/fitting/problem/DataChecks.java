package org.tblab.fitting.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tblab.model.Intervention;
import org.tblab.model.Model;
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

  private final FitProblem problem;
  private final ObservationGrid grid;
  private final List<String> warnings;

  private DataChecks(FitProblem problem) {
    this.problem = problem;
    grid = problem.grid;
    warnings = new ArrayList<>(problem.warnings);
  }

  public static List<String> warnings(FitProblem problem) {
    DataChecks checks = new DataChecks(problem);
    checks.times();
    checks.interventions();
    problem.series.forEach(checks::series);
    return checks.warnings;
  }

  /** The start, the meaning of t, and the interval that a row stands for. */
  public static String reading(FitProblem problem) {
    ObservationGrid grid = problem.grid;
    String start =
        "The model starts at t = %s, from %s. %s"
            .formatted(
                Numbers.brief(problem.dataTimes.start),
                problem.spec.fromEquilibrium ? "its endemic equilibrium" : "its initial values",
                problem.dataTimes.meaning)
            .strip();
    return start
        + problem.series.stream()
            .filter(series -> series.flows)
            .findFirst()
            .map(series -> series.used[0])
            .map(
                first ->
                    " Flows are amounts per row: the first that is fitted, at t = %s, covers %s to %s."
                        .formatted(
                            Numbers.brief(grid.times[first]),
                            Numbers.brief(grid.from(first)),
                            Numbers.brief(grid.to(first))))
            .orElse("");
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
              "Several rows have the same time, first at t = %s. They count as repeated measurements of one population; if they are different places or groups, filter or add up the rows first."
                  .formatted(Numbers.brief(times[i])));
          return;
        }
      }
    }
  }

  private void series(ObservedSeries series) {
    if (series.noise.counts()
        && Arrays.stream(series.usedOf(series.values)).anyMatch(y -> y != Math.rint(y))) {
      warnings.add(
          "`%s` has fractions, but is fitted as counts. If it is a rate, its intervals mean little: use least squares."
              .formatted(series.name));
    }
    if (!series.flows) {
      return;
    }
    // A simulated table has 0 in its first row for this very reason, which needs no warning.
    IntStream.range(0, grid.size())
        .filter(i -> !grid.hasInterval(i) && Math.abs(series.values[i]) > 0)
        .max()
        .ifPresent(
            last ->
                warnings.add(
                    "`%s` is left out up to t = %s: it counts a flow over an interval that begins before the model starts. Add .startAt(an earlier time), or .coversNext() if each row counts the time that follows it."
                        .formatted(series.name, Numbers.brief(grid.times[last]))));
    var lengths =
        IntStream.of(series.used).mapToDouble(i -> grid.to(i) - grid.from(i)).summaryStatistics();
    if (lengths.getMax() > UNEVEN * lengths.getMin()) {
      warnings.add(
          "The rows of `%s` cover unequal intervals, from %s to %s long. If rows are missing, give the length with .coversLast(length) or .coversNext(length)."
              .formatted(
                  series.name, Numbers.brief(lengths.getMin()), Numbers.brief(lengths.getMax())));
    }
  }

  /** A model written from t = 0 meets data in calendar years, or the reverse. */
  private void interventions() {
    Model model = problem.spec.model;
    double start = problem.dataTimes.start;
    for (Intervention intervention : model.structure().interventions()) {
      double time =
          model
              .structure()
              .evaluate(intervention.time(), start, model.initialState(), model.values());
      if (time < start && !intervention.timings().containsKey(Intervention.Timing.EVERY)) {
        warnings.add(
            "`%s` comes before the start, t = %s: a parameter that it sets is in force throughout, and people that it moves stay put. If that is not meant, give interventions their times as the data do."
                .formatted(intervention.text(), Numbers.brief(start)));
        return;
      }
    }
  }
}
