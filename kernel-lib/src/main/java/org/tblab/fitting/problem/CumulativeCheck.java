package org.tblab.fitting.problem;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.tblab.support.NoResultException;

/** Finds a running total that is fitted as new cases, and new cases fitted as a running total. */
final class CumulativeCheck {
  private static final Pattern NAMED =
      Pattern.compile("(?i)(^|[^a-z])(cum([^a-z]|cases|deaths|$)|a?[ck]umul)|to.?date");

  /** Fewer rows rise throughout too often by chance. */
  private static final int FEWEST_ROWS = 6;

  /** Smaller counts often stay level by chance. */
  private static final double FEWEST_COUNTED = 30;

  /** A series has levelled off if its last steps, so many, are each under half of its largest. */
  private static final int LEVEL_STEPS = 3;

  /** Reports correct a total downwards now and then, by up to this share of it in all. */
  private static final double CORRECTIONS = 0.002;

  /** Residuals under this share of the data mean that the model explains their shape. */
  private static final double CLOSE_FIT = 0.02;

  /** Values within the bounds at which the model is tried, to see whether a series can fall. */
  private static final int PROBES = 8;

  private CumulativeCheck() {}

  static Optional<String> warning(FitProblem problem, int index, double[] best) {
    ObservedSeries series = problem.series.get(index);
    double[] data = series.usedOf(series.values);
    double[] fitted = problem.means(best)[index];
    if (data.length < FEWEST_ROWS
        || MathArrays.distance(data, fitted) < CLOSE_FIT * MathArrays.safeNorm(data)) {
      return series.flows && isNamedTotal(series.name, data)
          ? Optional.of(asNewCases(series))
          : Optional.empty();
    }
    if (series.flows) {
      return isNamedTotal(series.name, data) || hasLevelledOff(data)
          ? Optional.of(asNewCases(series))
          : Optional.empty();
    }
    double peak = StatUtils.max(data);
    boolean fallen = peak > 0 && Math.max(data[data.length - 1], data[data.length - 2]) < peak / 2;
    if (fallen && rises(fitted) && alwaysRises(problem, index)) {
      return Optional.of(
          "`%s` falls, but `%s` only rises, as a cumulative count does. If the column counts new cases in each row, observe a named flow (`… as cases`)."
              .formatted(series.name, series.expression.text()));
    }
    return Optional.empty();
  }

  private static String asNewCases(ObservedSeries series) {
    return "`%s` never falls, and looks like a cumulative count, but `%s` is the amount in each row alone. If it is cumulative, fit the differences between its rows, or observe a compartment that adds up the flow."
        .formatted(series.name, series.expression.text());
  }

  private static boolean isNamedTotal(String name, double[] data) {
    return NAMED.matcher(name).find() && rises(data);
  }

  /**
   * While an epidemic grows, its new cases and their total look alike. Only the total levels off.
   */
  private static boolean hasLevelledOff(double[] data) {
    int last = data.length - 1;
    boolean few =
        data[last] < FEWEST_COUNTED && Arrays.stream(data).allMatch(y -> y == Math.rint(y));
    double[] steps = IntStream.range(0, last).mapToDouble(i -> data[i + 1] - data[i]).toArray();
    double largest = StatUtils.max(steps);
    double fallen = -Arrays.stream(steps).filter(step -> step < 0).sum();
    return !few
        && largest > 0
        && fallen <= CORRECTIONS * data[last]
        && Arrays.stream(steps, last - LEVEL_STEPS, last).allMatch(step -> step < largest / 2);
  }

  private static boolean alwaysRises(FitProblem problem, int index) {
    List<double[]> positions = Unknown.spread(problem.unknowns, PROBES, problem.spec.seed);
    for (double[] position : positions) {
      try {
        if (falls(problem.means(position)[index])) {
          return false;
        }
      } catch (NoResultException e) {
        // A run that fails says nothing either way.
      }
    }
    return true;
  }

  private static boolean rises(double[] values) {
    return values[values.length - 1] > values[0] && !falls(values);
  }

  /** By more than the solver's error. */
  private static boolean falls(double[] values) {
    return IntStream.range(1, values.length)
        .anyMatch(i -> values[i] < values[i - 1] - 1e-6 * Math.abs(values[i - 1]));
  }
}
