package org.tblab.fitting.profile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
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

  private ResidualChecks() {}

  /** For a trial that has used up so many degrees of freedom. */
  public static List<String> warnings(FitProblem problem, Trial best, int fitted) {
    List<String> warnings = new ArrayList<>();
    double[][] means = problem.means(best.position());
    for (int s = 0; s < means.length; s++) {
      check(problem.series.get(s), means[s], best.spreads()[s], fitted, warnings);
    }
    return warnings;
  }

  private static void check(
      ObservedSeries series, double[] means, double spread, int fitted, List<String> warnings) {
    double[] observed = Arrays.stream(series.used).mapToDouble(series::comparable).toArray();
    int n = observed.length;
    double[] residuals = new double[n];
    Arrays.setAll(residuals, i -> series.sample.residual(i, means[i], spread));
    if (series.noise.family().counts()
        && IntStream.range(0, n)
            .anyMatch(i -> observed[i] > 0 && means[i] <= NoiseFamily.LEAST_MEAN)) {
      warnings.add(
          "`%s` has counts where the model expects none, which no such noise can explain. Check the initial values and the start."
              .formatted(series.name));
    }
    double squares = StatUtils.sumSq(residuals);
    int free = n - fitted;
    if (!series.noise.estimatesSpread()
        && free > 0
        && new ChiSquaredDistribution(null, free).cumulativeProbability(squares) > OVERDISPERSED) {
      warnings.add(
          "`%s` scatters more than its noise allows (%s times the variance), so the intervals are too narrow. %s"
              .formatted(
                  series.name, Numbers.rounded(squares / free, 2), remedy(series.noise.family())));
    }
    double correlation =
        IntStream.range(1, n).mapToDouble(i -> residuals[i] * residuals[i - 1]).sum() / squares;
    boolean exact = MathArrays.distance(observed, means) < 1e-4 * MathArrays.safeNorm(observed);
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
