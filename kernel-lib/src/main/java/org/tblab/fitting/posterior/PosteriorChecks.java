package org.tblab.fitting.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.tblab.fitting.Prior;
import org.tblab.fitting.mcmc.Diagnostics;
import org.tblab.fitting.mcmc.RunCount;
import org.tblab.fitting.mcmc.Sampler;
import org.tblab.fitting.problem.DataChecks;
import org.tblab.fitting.problem.FitProblem;
import org.tblab.fitting.problem.PriorDensity;
import org.tblab.fitting.problem.Trial;
import org.tblab.fitting.profile.CumulativeCheck;
import org.tblab.fitting.profile.ResidualChecks;
import org.tblab.simulation.outcome.Quantiles;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/** Finds reasons not to take a posterior at face value. */
@Internal
public final class PosteriorChecks {
  /** The share of the draws over which a density is measured. A smaller mode is not seen. */
  private static final double WINDOW = 0.02;

  /** A valley parts two modes if it is so many times lower than both. */
  private static final double VALLEY = 4;

  /** The share of the warm-up's last states that shows a mode: a little less than one walker's. */
  private static final double LOST = 0.005;

  /** Kolmogorov's distance from the prior that 1,000 draws of the prior exceed once in 10,000. */
  private static final double SAME_AS_PRIOR = 0.07;

  /** A posterior this far into its prior's tail is at odds with it. */
  private static final double TAIL = 0.001;

  /** A half-normal's mean is 1.32 standard deviations from its edge, and a uniform's 1.73. */
  private static final double PRESSED = 1.3;

  /** A posterior can pile up at a limit only if its median is within this share of the prior. */
  private static final double NEAR_LIMIT = 0.25;

  /** Fewer negative draws than this share hardly move an interval. */
  private static final double NEGATIVE_DRAWS = 0.005;

  /** The shares of failed runs that get a warning: around the posterior, and in the prior. */
  private static final double FAILED_PROPOSALS = 0.01;

  private static final double FAILED_FROM_PRIOR = 0.05;

  private final PosteriorDensity density;
  private final Sampler.Result result;
  private final List<double[]> sorted = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  private PosteriorChecks(PosteriorDensity density, Sampler.Result result) {
    this.density = density;
    this.result = result;
    for (int j = 0; j < density.dimensions(); j++) {
      sorted.add(result.chains().column(j));
      Arrays.sort(sorted.get(j));
    }
  }

  /** The warnings on the sampler and the priors. */
  public static List<String> warnings(PosteriorDensity density, Sampler.Result result) {
    PosteriorChecks checks = new PosteriorChecks(density, result);
    checks.mixing();
    checks.failures();
    IntStream.range(0, density.spec.unknowns.size()).forEach(checks::sign);
    if (density.usesData) {
      checks.shapes();
    } else if (density.problem == null && density.spec.data.columnCount() > 0) {
      checks.warnings.add(
          "Nothing is observed, so the draws follow the priors. For a posterior, add .observe(column, expression) with a column that holds numbers.");
    }
    return checks.warnings;
  }

  /** The warnings that a best fit gets, on the data and the residuals, at this position. */
  public static List<String> onData(FitProblem problem, double[] position, boolean fitted) {
    List<String> warnings = new ArrayList<>(DataChecks.warnings(problem, position));
    if (fitted) {
      Trial best = problem.likelihood.at(position);
      warnings.addAll(ResidualChecks.scatter(problem, best, 0));
      warnings.addAll(CumulativeCheck.warnings(problem, best));
    }
    return warnings;
  }

  private void mixing() {
    if (!result.converged()) {
      List<Diagnostics> found = result.diagnostics();
      int worst =
          IntStream.range(0, found.size())
              .boxed()
              .min(Comparator.comparingDouble(j -> found.get(j).least()))
              .orElseThrow();
      warnings.add(
          String.format(
              Locale.ROOT,
              "The chains have not mixed well enough, so the summaries are unreliable. Sampling stopped at its limit of %,d runs, with %,.0f effective draws of `%s` of the %,d wanted, and R-hat up to %.3f. Raise .maxRuns(…), give narrower priors, or estimate fewer values.",
              density.spec.mostRuns(),
              found.get(worst).least(),
              density.names.get(worst),
              density.spec.effectiveDraws,
              found.stream()
                  .mapToDouble(one -> Math.max(one.rhat(), one.drift()))
                  .max()
                  .orElseThrow()));
    }
    if (!result.tempered()) {
      warnings.add(
          "The limit on runs cut short the way from the priors to the posterior, so a part of the posterior may have been missed. Raise .maxRuns(…), or give narrower priors.");
    }
  }

  private void failures() {
    boolean near = isFrequent(result.whileSampling(), FAILED_PROPOSALS);
    RunCount count = near ? result.whileSampling() : result.fromPrior();
    double[] example = count.example();
    if (example != null && (near || isFrequent(count, FAILED_FROM_PRIOR))) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "%,d of %,d runs %s failed. Such values are ruled out, as if the priors left them out. %s",
              count.failed(),
              count.runs(),
              near ? "around the posterior" : "at values drawn from the priors",
              density.failure(example)));
    }
  }

  private static boolean isFrequent(RunCount count, double share) {
    return count.failed() > share * count.runs();
  }

  /** A normal prior is cut at 0 only if its mean is above 0. Either choice may be the wrong one. */
  private void sign(int unknown) {
    Prior prior = density.priors.get(unknown);
    String name = density.names.get(unknown);
    double[] draws = sorted.get(unknown);
    if (!prior.isSignAssumed()) {
      return;
    }
    if (prior.quantile(0) < 0) {
      if (Quantiles.of(draws, NEGATIVE_DRAWS) < 0) {
        warnings.add(
            "Some draws of `%s` are negative, since a normal prior with a mean of 0 is not cut off. For a rate, add .between(0, Double.POSITIVE_INFINITY) to the prior; if negative values are meant, give .between a negative limit."
                .formatted(name));
      }
    } else if (density.usesData
        && !density.spec.model.compartments().contains(name)
        && StatUtils.mean(draws) < PRESSED * Math.sqrt(StatUtils.variance(draws))
        && prior.density().share(Quantiles.of(draws, 0.5)) < NEAR_LIMIT) {
      warnings.add(
          "The posterior of `%s` piles up at 0, where its normal prior is cut off. If it can be negative, give the prior its limits with .between(low, high)."
              .formatted(name));
    }
  }

  private void shapes() {
    String modal = names(this::hasModes);
    if (!modal.isEmpty()) {
      warnings.add(
          "The posterior has several modes in %s: values far apart fit the data, and those between them do not. A mean or an interval hides that, so look at priorPlot(posterior). The modes' shares of the draws can be far out: see whether another .seed(…) gives the same."
              .formatted(modal));
    } else {
      lostMode();
    }
    String unmoved = names(this::isPrior);
    if (!unmoved.isEmpty()) {
      warnings.add(
          "The data say almost nothing about %s: there the posterior is only the prior, so what is reported is what was assumed."
              .formatted(unmoved));
    }
    for (int j = 0; j < density.spec.unknowns.size(); j++) {
      conflict(j);
    }
  }

  private String names(IntPredicate test) {
    return IntStream.range(0, density.dimensions())
        .filter(test)
        .mapToObj(j -> "`" + density.names.get(j) + "`")
        .collect(Collectors.joining(", "));
  }

  /** Looks for a wide stretch of the sorted draws between two narrow ones. */
  private boolean hasModes(int unknown) {
    PriorDensity prior = density.priors.get(unknown).density();
    double[] draws = Arrays.stream(sorted.get(unknown)).map(prior::coordinate).toArray();
    // A walker that is stuck repeats one value, which must not pass for a mode.
    double effective = result.diagnostics().get(unknown).bulk();
    int window = (int) (draws.length * Math.min(0.1, WINDOW * Math.max(1, 1000 / effective)));
    double[] widths = new double[draws.length - window];
    Arrays.setAll(widths, i -> draws[i + window] - draws[i]);
    double[] leastAfter = widths.clone();
    for (int i = widths.length - 2; i >= 0; i--) {
      leastAfter[i] = Math.min(widths[i], leastAfter[i + 1]);
    }
    double leastBefore = Double.POSITIVE_INFINITY;
    for (int i = 0; i < widths.length; i++) {
      leastBefore = Math.min(leastBefore, widths[i]);
      if (widths[i] > VALLEY * Math.max(leastBefore, leastAfter[i])) {
        return true;
      }
    }
    return false;
  }

  /** Looks for states of the warm-up that are as probable as the draws, and far from them. */
  private void lostMode() {
    double[] heights =
        result.chains().states().stream().mapToDouble(one -> one.logDensity(1)).sorted().toArray();
    double usual = Quantiles.of(heights, 0.05);
    for (int j = 0; j < density.dimensions(); j++) {
      int unknown = j;
      PriorDensity prior = density.priors.get(j).density();
      double low = prior.coordinate(Quantiles.of(sorted.get(j), 0.025));
      double high = prior.coordinate(Quantiles.of(sorted.get(j), 0.975));
      double[] far =
          result.arrivals().stream()
              .filter(one -> one.logDensity(1) >= usual)
              .filter(one -> Math.abs(one.point()[unknown] - (low + high) / 2) > 1.5 * (high - low))
              .mapToDouble(one -> one.values()[unknown])
              .sorted()
              .toArray();
      if (far.length > LOST * result.arrivals().size()) {
        warnings.add(
            "The posterior may have another mode, near `%s` = %s. The warm-up found values there that fit as well, and the draws leave them out. Sample each region by itself, with a prior that covers only it."
                .formatted(density.names.get(j), Numbers.rounded(far[far.length / 2], 3)));
        return;
      }
    }
  }

  private boolean isPrior(int unknown) {
    PriorDensity prior = density.priors.get(unknown).density();
    return IntStream.range(1, 100)
        .mapToDouble(percent -> percent / 100.0)
        .allMatch(
            p -> Math.abs(prior.share(Quantiles.of(sorted.get(unknown), p)) - p) < SAME_AS_PRIOR);
  }

  private void conflict(int unknown) {
    PriorDensity prior = density.priors.get(unknown).density();
    String name = density.names.get(unknown);
    double[] draws = sorted.get(unknown);
    double median = Quantiles.of(draws, 0.5);
    double sd = Math.sqrt(StatUtils.variance(draws));
    double share = prior.share(median);
    double limit = prior.quantile(share < 0.5 ? 0 : 1);
    // A rate cannot pass 0, nor a proportion 1, so those limits are no one's choice.
    if (limit != 0
        && limit != 1
        && Math.min(share, 1 - share) < NEAR_LIMIT
        && Math.abs(StatUtils.mean(draws) - limit) < PRESSED * sd
        && Math.abs(median - limit) < Math.abs(limit)) {
      warnings.add(
          "The posterior of `%s` piles up at its %s limit, %s. Widen the prior if values beyond are possible, or else doubt the model."
              .formatted(name, share < 0.5 ? "lower" : "upper", Numbers.brief(limit)));
    } else if (Math.min(share, 1 - share) < TAIL && prior.relativeHeight(median) < 0.5) {
      warnings.add(
          "The data are at odds with the prior of `%s`: they put it near %s, and the prior's 95%% range is %s to %s. Check the prior's units, and the model."
              .formatted(
                  name,
                  Numbers.rounded(median, 3),
                  Numbers.rounded(prior.quantile(0.025), 3),
                  Numbers.rounded(prior.quantile(0.975), 3)));
    }
  }
}
