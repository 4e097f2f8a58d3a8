package org.tblab.fitting.profile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.tblab.fitting.problem.FitProblem;
import org.tblab.fitting.problem.NoiseFamily;
import org.tblab.fitting.problem.ObservedSeries;
import org.tblab.fitting.problem.Trial;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/** Warns where the residuals are not what the noise would give. */
@Internal
public final class ResidualChecks {
  /** The chi-squared quantile beyond which the scatter is too large for the noise. */
  private static final double OVERDISPERSED = 0.999;

  /** A lower lag-one autocorrelation of the residuals gets no warning, however significant. */
  private static final double LEAST_AUTOCORRELATION = 0.3;

  /** In standard errors of that autocorrelation: the normal law's one-sided 1% point. */
  private static final double SIGNIFICANT = 2.3;

  /** Residuals within this share of a given noise cannot make its intervals too narrow. */
  private static final double NEGLIGIBLE = 0.1;

  private ResidualChecks() {}

  /** All of them, for a best fit. */
  static List<String> warnings(FitProblem problem, Trial best) {
    return Stream.concat(
            scatter(problem, best, problem.unknowns.size()).stream(), runs(problem, best).stream())
        .toList();
  }

  /** On the size of the residuals, at a trial that has used up so many degrees of freedom. */
  public static List<String> scatter(FitProblem problem, Trial best, int fitted) {
    List<String> warnings = new ArrayList<>();
    double[][] means = problem.means(best.position());
    for (int s = 0; s < means.length; s++) {
      scatter(problem.series.get(s), means[s], best.spreads()[s], fitted, warnings);
    }
    return warnings;
  }

  /** On residuals that are like their neighbours. */
  public static List<String> runs(FitProblem problem, Trial best) {
    List<String> warnings = new ArrayList<>();
    double[][] means = problem.means(best.position());
    for (int s = 0; s < means.length; s++) {
      runs(problem.series.get(s), means[s], best.spreads()[s], warnings);
    }
    return warnings;
  }

  private static double[] residuals(ObservedSeries series, double[] means, double spread) {
    double[] residuals = new double[means.length];
    Arrays.setAll(residuals, i -> series.sample.residual(i, means[i], spread));
    return residuals;
  }

  private static void scatter(
      ObservedSeries series, double[] means, double spread, int fitted, List<String> warnings) {
    double[] observed = series.comparable();
    int n = observed.length;
    if (series.noise.family().counts()
        && IntStream.range(0, n)
            .anyMatch(i -> observed[i] > 0 && means[i] <= NoiseFamily.LEAST_MEAN)) {
      warnings.add(
          "`%s` has counts where the model expects none, which no such noise can explain. Check the initial values and the start."
              .formatted(series.name));
    }
    double squares = StatUtils.sumSq(residuals(series, means, spread));
    int free = n - fitted;
    if (!series.noise.estimatesSpread()
        && free > 0
        && new ChiSquaredDistribution(null, free).cumulativeProbability(squares) > OVERDISPERSED) {
      warnings.add(
          "`%s` scatters more than its noise allows (%s times the variance), so the intervals are too narrow. %s"
              .formatted(
                  series.name, Numbers.rounded(squares / free, 2), remedy(series.noise.family())));
    }
  }

  private static void runs(
      ObservedSeries series, double[] means, double spread, List<String> warnings) {
    double[] observed = series.comparable();
    int n = observed.length;
    double[] residuals = residuals(series, means, spread);
    double squares = StatUtils.sumSq(residuals);
    double correlation =
        IntStream.range(1, n).mapToDouble(i -> residuals[i] * residuals[i - 1]).sum() / squares;
    boolean exact =
        MathArrays.distance(observed, means) < 1e-4 * MathArrays.safeNorm(observed)
            || (!series.noise.estimatesSpread() && squares < NEGLIGIBLE * NEGLIGIBLE * n);
    if (!exact && correlation > Math.max(LEAST_AUTOCORRELATION, SIGNIFICANT / Math.sqrt(n))) {
      warnings.add(
          "The residuals of `%s` come in runs (neighbours have a correlation of %s). The model misses a pattern, or the observations are not independent; either way the intervals are too narrow."
              .formatted(series.name, Numbers.rounded(correlation, 2)));
    }
  }

  private static String remedy(NoiseFamily family) {
    return switch (family) {
      case NORMAL -> "Try Noise.normal().";
      case LOG_NORMAL -> "Try Noise.logNormal().";
      case POISSON, NEGATIVE_BINOMIAL -> "Try Noise.negativeBinomial().";
      case BINOMIAL -> "For a survey of clusters, divide both counts by its design effect.";
    };
  }
}
