package org.tblab.fitting.profile;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.tblab.fitting.problem.FitProblem;
import org.tblab.fitting.problem.Likelihood;
import org.tblab.fitting.problem.ObservedSeries;
import org.tblab.fitting.problem.Trial;
import org.tblab.fitting.problem.Unknown;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;

/** Finds a running total that is fitted as new cases, and new cases fitted as a running total. */
@Internal
public final class CumulativeCheck {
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

  /** A new case definition takes off more, so where the name or a fit speaks too, this much. */
  private static final double REVISIONS = 0.15;

  /** Residuals under this share of the data mean that the model explains their shape. */
  private static final double CLOSE_FIT = 0.02;

  /** Values within the bounds at which the model is tried, to see whether a series can fall. */
  private static final int PROBES = 8;

  /** The fall in −2 log-likelihood that makes a total the better reading: odds of 1,000 to 1. */
  private static final double DECISIVE = 2 * Math.log(1000);

  /**
   * A wrong model may suit either reading badly, so a total must also cut the misses to this share.
   */
  private static final double MISSES_LEFT = 1 / 3.0;

  private CumulativeCheck() {}

  public static List<String> warnings(FitProblem problem, Trial best) {
    return IntStream.range(0, problem.series.size())
        .mapToObj(index -> warning(problem, index, best))
        .flatMap(Optional::stream)
        .toList();
  }

  private static Optional<String> warning(FitProblem problem, int index, Trial best) {
    ObservedSeries series = problem.series.get(index);
    double[] data = series.comparable();
    double[] fitted = problem.means(best.position())[index];
    double miss = MathArrays.distance(data, fitted);
    boolean enough = data.length >= FEWEST_ROWS;
    boolean misfit = enough && miss >= CLOSE_FIT * MathArrays.safeNorm(data);
    if (series.flows) {
      boolean total =
          (NAMED.matcher(series.name).find() && mostlyRises(data, REVISIONS))
              || (misfit && hasLevelledOff(data))
              || (enough
                  && couldBeTotal(data, REVISIONS)
                  && fitsBetterAsTotal(problem, index, best, miss));
      return total ? Optional.of(asNewCases(series, falls(data))) : Optional.empty();
    }
    double peak = StatUtils.max(data);
    boolean fallen =
        misfit && peak > 0 && Math.max(data[data.length - 1], data[data.length - 2]) < peak / 2;
    if (fallen && rises(fitted) && alwaysRises(problem, index)) {
      return Optional.of(
          "`%s` falls, but `%s` only rises, as a cumulative count does. If the column counts new cases in each row, observe a named flow (`… as cases`)."
              .formatted(series.name, series.expression.text()));
    }
    return Optional.empty();
  }

  private static String asNewCases(ObservedSeries series, boolean falls) {
    return "`%s` %s falls, and looks like a cumulative count, but `%s` is the amount in each row alone. If it is cumulative, fit the differences between its rows, or observe a compartment that adds up the flow."
        .formatted(series.name, falls ? "hardly" : "never", series.expression.text());
  }

  private static boolean couldBeTotal(double[] data, double fall) {
    double last = data[data.length - 1];
    boolean few = last < FEWEST_COUNTED && Arrays.stream(data).allMatch(y -> y == Math.rint(y));
    return !few && mostlyRises(data, fall);
  }

  /** Whether it ends higher, and its falls add up to no more than this share of its last value. */
  private static boolean mostlyRises(double[] data, double fall) {
    double last = data[data.length - 1];
    double fallen = -Arrays.stream(steps(data)).filter(step -> step < 0).sum();
    return last > data[0] && fallen <= fall * Math.abs(last);
  }

  private static boolean hasLevelledOff(double[] data) {
    double[] steps = steps(data);
    double largest = StatUtils.max(steps);
    return couldBeTotal(data, CORRECTIONS)
        && Arrays.stream(steps).skip(steps.length - LEVEL_STEPS).allMatch(y -> y < largest / 2);
  }

  private static double[] steps(double[] data) {
    return IntStream.range(1, data.length).mapToDouble(i -> data[i] - data[i - 1]).toArray();
  }

  /** Fits again, with the series as the running total of the model's amounts. */
  private static boolean fitsBetterAsTotal(FitProblem problem, int index, Trial best, double miss) {
    ObservedSeries series = problem.series.get(index);
    Likelihood asTotal =
        problem.likelihood.with(
            position -> {
              double[][] means = problem.means(position);
              means[index] = runningTotal(problem, index, position);
              return means;
            });
    return MultiStart.search(asTotal, problem.unknowns, 2, problem.spec.seed).stream()
        .limit(1)
        .filter(other -> other.cost() < best.cost() - DECISIVE)
        .map(other -> runningTotal(problem, index, other.position()))
        .anyMatch(
            total -> MathArrays.distance(series.usedOf(series.values), total) < MISSES_LEFT * miss);
  }

  /** A row from before the model's start gives the count so far. Empty rows add to it too. */
  private static double[] runningTotal(FitProblem problem, int index, double[] position) {
    ObservedSeries series = problem.series.get(index);
    double[] totals = problem.predictor.predict(position)[index];
    double sum = 0;
    for (int i = 0; i < totals.length; i++) {
      if (problem.grid.hasInterval(i)) {
        sum += totals[i];
      } else if (!Double.isNaN(series.values[i])) {
        sum = series.values[i];
      }
      totals[i] = sum;
    }
    return series.usedOf(totals);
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
