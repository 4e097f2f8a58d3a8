package org.tblab.fitting.profile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tblab.fitting.Interval;
import org.tblab.fitting.problem.Likelihood;
import org.tblab.fitting.problem.Trial;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;

/**
 * The best fit, and trials that mark out the values which fit nearly as well. A quantity's
 * confidence interval is its range over this region.
 */
@Internal
public final class ConfidenceRegion {
  static final double LEVEL = 0.95;

  /** A fall in cost that makes a trial the new best fit, rather than rounding. */
  private static final double BETTER = 0.01;

  /** How often profiling may start again from a better fit. */
  private static final int PASSES = 5;

  public final Trial best;
  private final boolean descended;
  final LocalCovariance covariance;
  private final Likelihood likelihood;
  private final double rise;
  private final List<Trial> trials = new ArrayList<>();

  private ConfidenceRegion(Likelihood likelihood, Trial start, List<Trial> known) {
    this.likelihood = likelihood;
    LocalOptimiser.End end = LocalOptimiser.free(likelihood, true).from(start);
    best = end.trial();
    descended = end.converged() || start.cost() - best.cost() < BETTER;
    covariance = new LocalCovariance(likelihood, best);
    rise = likelihood.allowedRise(LEVEL);
    trials.add(best);
    known.stream().filter(this::contains).forEach(trials::add);
  }

  /**
   * Profiles every unknown. A profile may come upon a better fit; then it all starts again there.
   */
  public static ConfidenceRegion around(Likelihood likelihood, List<Trial> ends) {
    ConfidenceRegion region = new ConfidenceRegion(likelihood, ends.get(0), ends);
    for (int pass = 1; ; pass++) {
      region.profileUnknowns();
      if (region.isSettled() || pass == PASSES) {
        return region;
      }
      region = new ConfidenceRegion(likelihood, region.lowest(), region.trials);
    }
  }

  public boolean converged() {
    return descended && isSettled();
  }

  /** Whether no trial fits better than the best fit. */
  private boolean isSettled() {
    return lowest().cost() > best.cost() - BETTER;
  }

  boolean contains(Trial trial) {
    return trial.cost() - best.cost() <= Math.pow(Math.sqrt(rise) + LikelihoodProfile.TOLERANCE, 2);
  }

  List<Trial> trials() {
    return List.copyOf(trials);
  }

  /** The least (-1) or greatest (1) position of an unknown. */
  public double limit(int unknown, int direction) {
    return furthest(position -> position[unknown], direction).position()[unknown];
  }

  public Interval interval(ToDoubleFunction<double[]> quantity) {
    double estimate = quantity.applyAsDouble(best.position());
    var range =
        Stream.concat(trials.stream(), profile(List.of(quantity)).stream())
            .mapToDouble(trial -> orNaN(quantity).applyAsDouble(trial.position()))
            .filter(value -> !Double.isNaN(value))
            .summaryStatistics();
    return new Interval(estimate, range.getMin(), range.getMax());
  }

  /** Further trials of the region, which take each quantity to both of its limits. */
  List<Trial> profile(List<ToDoubleFunction<double[]>> quantities) {
    return bothWays(quantities, this::profile);
  }

  /** The same as if the model were linear: far cheaper, and still within the region. */
  List<Trial> linearised(List<ToDoubleFunction<double[]>> quantities) {
    return bothWays(
        quantities,
        (quantity, direction) -> {
          double[] gradient = gradient(quantity);
          return covariance.standardError(gradient) > 0
              ? new LikelihoodProfile(likelihood, best, rise, direction)
                  .along(covariance.steepest(gradient))
              : List.of();
        });
  }

  private static List<Trial> bothWays(
      List<ToDoubleFunction<double[]>> quantities,
      BiFunction<ToDoubleFunction<double[]>, Integer, List<Trial>> walk) {
    return MultiStart.inParallel(
            "Finding intervals",
            2 * quantities.size(),
            job -> walk.apply(orNaN(quantities.get(job / 2)), direction(job)))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private double[] gradient(ToDoubleFunction<double[]> quantity) {
    double[] here = {quantity.applyAsDouble(best.position())};
    FiniteDifferences.Values values =
        position -> {
          double value = quantity.applyAsDouble(position);
          return Double.isFinite(value) ? new double[] {value} : null;
        };
    return IntStream.range(0, likelihood.unknowns)
        .mapToDouble(j -> FiniteDifferences.slope(values, best.position(), here, j, true)[0])
        .toArray();
  }

  private List<Trial> profile(ToDoubleFunction<double[]> quantity, int direction) {
    double estimate = quantity.applyAsDouble(best.position());
    Trial from = furthest(quantity, direction);
    double reached = Math.abs(quantity.applyAsDouble(from.position()) - estimate);
    double error = Math.max(covariance.standardError(gradient(quantity)), reached / 2);
    if (!Double.isFinite(error) || error <= 1e-9 * Math.abs(estimate)) {
      return List.of();
    }
    return new LikelihoodProfile(likelihood, best, rise, direction)
        .ofQuantity(quantity, from, error);
  }

  /**
   * One unknown's profile may take another beyond the end of its own, which then goes on from
   * there.
   */
  private void profileUnknowns() {
    Trial[] ends = new Trial[2 * likelihood.unknowns];
    for (int pass = 0; pass < 2 && isSettled(); pass++) {
      List<List<Trial>> found =
          MultiStart.inParallel("Finding intervals", ends.length, job -> profileUnknown(job, ends));
      found.forEach(trials::addAll);
    }
  }

  private List<Trial> profileUnknown(int job, Trial[] ends) {
    int unknown = job / 2;
    Trial from = furthest(position -> position[unknown], direction(job));
    if (ends[job] != null && ends[job].position()[unknown] == from.position()[unknown]) {
      return List.of();
    }
    double[] gradient = new double[likelihood.unknowns];
    gradient[unknown] = 1;
    List<Trial> found =
        new LikelihoodProfile(likelihood, best, rise, direction(job))
            .ofUnknown(unknown, from, covariance.standardError(gradient));
    ends[job] = found.isEmpty() ? from : found.get(found.size() - 1);
    return found;
  }

  /** Where a quantity has no value, a profile steps back as it does from a failed run. */
  private static ToDoubleFunction<double[]> orNaN(ToDoubleFunction<double[]> quantity) {
    return position -> {
      try {
        return quantity.applyAsDouble(position);
      } catch (NoResultException e) {
        return Double.NaN;
      }
    };
  }

  private static int direction(int job) {
    return job % 2 == 0 ? -1 : 1;
  }

  private Trial lowest() {
    return trials.stream().min(Comparator.comparingDouble(Trial::cost)).orElseThrow();
  }

  private Trial furthest(ToDoubleFunction<double[]> quantity, int direction) {
    Trial furthest = best;
    double reach = direction * quantity.applyAsDouble(best.position());
    for (Trial trial : trials) {
      double value = direction * quantity.applyAsDouble(trial.position());
      if (value > reach) {
        furthest = trial;
        reach = value;
      }
    }
    return furthest;
  }
}
