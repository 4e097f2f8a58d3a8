package org.tblab.fitting.mcmc;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.tblab.numerics.Vectors;
import org.tblab.simulation.outcome.Quantiles;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;

/**
 * Effective sample sizes and rank-normalised split R-hat, as Vehtari, Gelman, Simpson, Carpenter
 * and Bürkner (2021) define them. A constant has as many effective draws as draws, and no R-hat.
 *
 * @param tail the lesser of the effective sizes of the 5% and 95% points
 * @param drift R-hat with every walker's path halved, which shows a trend that they all share
 */
@Internal
public record Diagnostics(double bulk, double tail, double rhat, double drift) {
  /** The limit that those authors advise. */
  public static final double GOOD_RHAT = 1.01;

  /** The chains have the same length, and each is the paths of 1 or an even number of walkers. */
  public static Diagnostics of(double[][] chains, int walkers) {
    double[][] halves = halves(chains, 1);
    NormalScores scores = new NormalScores(halves);
    double[] sorted = chains[0].length % 2 == 0 ? scores.sorted : NormalScores.sorted(chains);
    double tail = Double.POSITIVE_INFINITY;
    for (double share : new double[] {0.05, 0.95}) {
      tail = Math.min(tail, effectiveSize(isBelow(halves, Quantiles.of(sorted, share))));
    }
    double rhat = rhat(scores.plain, scores.folded);
    return new Diagnostics(
        effectiveSize(scores.plain),
        tail,
        rhat,
        walkers == 1
            ? rhat
            : rhat(halves(scores.plain, walkers / 2), halves(scores.folded, walkers / 2)));
  }

  /** The lesser of the two effective sizes. */
  public double least() {
    return Math.min(bulk, tail);
  }

  /** Distances from the median show chains that agree in place but not in spread. */
  private static double rhat(double[][] scores, double[][] foldedScores) {
    double folded = scaleReduction(foldedScores);
    double plain = scaleReduction(scores);
    return folded > plain ? folded : plain;
  }

  private static double scaleReduction(double[][] chains) {
    int n = chains[0].length;
    double[] means = means(chains);
    double within = autocovariance(centred(chains, means), 0) * n / (n - 1);
    return Math.sqrt((n - 1.0) / n + StatUtils.variance(means) / within);
  }

  private static double[][] centred(double[][] chains, double[] means) {
    double[][] centred = new double[chains.length][chains[0].length];
    for (int c = 0; c < chains.length; c++) {
      for (int i = 0; i < centred[c].length; i++) {
        centred[c][i] = chains[c][i] - means[c];
      }
    }
    return centred;
  }

  /** By Geyer's initial monotone sequence of the autocorrelations, taken in pairs. */
  private static double effectiveSize(double[][] chains) {
    int n = chains[0].length;
    double size = (double) n * chains.length;
    double[] means = means(chains);
    double[][] centred = centred(chains, means);
    double variance = autocovariance(centred, 0);
    double within = variance * n / (n - 1);
    double total = variance + StatUtils.variance(means);
    if (total == 0) {
      return size;
    }
    double even = 1;
    double pair = even + 1 - (within - autocovariance(centred, 1)) / total;
    double least = pair;
    double sum = 0;
    for (int lag = 2; lag < n - 2 && pair > 0; lag += 2) {
      least = Math.min(least, pair);
      sum += least;
      even = 1 - (within - autocovariance(centred, lag)) / total;
      pair = even + 1 - (within - autocovariance(centred, lag + 1)) / total;
    }
    double time = 2 * sum - 1 + (even > 0 || pair >= 0 ? even : 0);
    return size / Math.max(time, 1 / Math.log10(size));
  }

  private static double autocovariance(double[][] centred, int lag) {
    Interrupts.check();
    double sum = 0;
    for (double[] chain : centred) {
      for (int i = lag; i < chain.length; i++) {
        sum += chain[i] * chain[i - lag];
      }
    }
    return sum / centred.length / centred[0].length;
  }

  /**
   * Makes two chains of each: one of the first half of each of its paths, and one of the second.
   */
  private static double[][] halves(double[][] chains, int paths) {
    int length = chains[0].length / paths;
    int half = length / 2;
    double[][] halves = new double[2 * chains.length][half * paths];
    for (int c = 0; c < chains.length; c++) {
      for (int p = 0; p < paths; p++) {
        System.arraycopy(chains[c], p * length, halves[2 * c], p * half, half);
        System.arraycopy(chains[c], (p + 1) * length - half, halves[2 * c + 1], p * half, half);
      }
    }
    return halves;
  }

  private static double[] means(double[][] chains) {
    return Arrays.stream(chains).mapToDouble(chain -> Vectors.sum(chain) / chain.length).toArray();
  }

  private static double[][] isBelow(double[][] chains, double point) {
    double[][] mapped = new double[chains.length][chains[0].length];
    for (int c = 0; c < chains.length; c++) {
      for (int i = 0; i < mapped[c].length; i++) {
        mapped[c][i] = chains[c][i] <= point ? 1 : 0;
      }
    }
    return mapped;
  }
}
