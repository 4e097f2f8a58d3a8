package org.tblab.fitting.mcmc;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.StatUtils;
import org.tblab.simulation.outcome.Quantiles;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;

/**
 * Effective sample sizes and rank-normalised split R-hat, as Vehtari, Gelman, Simpson, Carpenter
 * and Bürkner (2021) define them. A constant has as many effective draws as draws, and no R-hat.
 *
 * @param tail the lesser of the effective sizes of the 5% and 95% points
 */
@Internal
public record Diagnostics(double bulk, double tail, double rhat) {
  /** The limit that those authors advise. */
  public static final double GOOD_RHAT = 1.01;

  /** The chains have the same length, of at least 4. */
  public static Diagnostics of(double[][] chains) {
    double[][] halves = halves(chains);
    double[] sorted = sorted(chains);
    double tail = Double.POSITIVE_INFINITY;
    for (double share : new double[] {0.05, 0.95}) {
      double point = Quantiles.of(sorted, share);
      tail = Math.min(tail, effectiveSize(map(halves, x -> x <= point ? 1 : 0)));
    }
    double[][] scores = normalScores(halves);
    return new Diagnostics(effectiveSize(scores), tail, rhat(halves, scores));
  }

  static double rhat(double[][] chains) {
    double[][] halves = halves(chains);
    return rhat(halves, normalScores(halves));
  }

  /** The lesser of the two effective sizes. */
  public double least() {
    return Math.min(bulk, tail);
  }

  /** Distances from the median show chains that agree in place but not in spread. */
  private static double rhat(double[][] halves, double[][] scores) {
    double median = Quantiles.of(sorted(halves), 0.5);
    double folded = scaleReduction(normalScores(map(halves, x -> Math.abs(x - median))));
    double plain = scaleReduction(scores);
    return folded > plain ? folded : plain;
  }

  private static double scaleReduction(double[][] chains) {
    int n = chains[0].length;
    double within = Arrays.stream(chains).mapToDouble(StatUtils::variance).sum() / chains.length;
    return Math.sqrt((n - 1.0) / n + StatUtils.variance(means(chains)) / within);
  }

  /** By Geyer's initial monotone sequence of the autocorrelations, taken in pairs. */
  private static double effectiveSize(double[][] chains) {
    int n = chains[0].length;
    double size = (double) n * chains.length;
    double[] means = means(chains);
    double[][] centred = new double[chains.length][n];
    for (int c = 0; c < chains.length; c++) {
      for (int i = 0; i < n; i++) {
        centred[c][i] = chains[c][i] - means[c];
      }
    }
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

  /** Blom's scores of the ranks among all chains. Ties share their mean rank. */
  private static double[][] normalScores(double[][] chains) {
    double[] sorted = sorted(chains);
    double[] scores = new double[sorted.length];
    for (int first = 0, end = 0; first < sorted.length; first = end) {
      do {
        end++;
      } while (end < sorted.length && sorted[end] == sorted[first]);
      double share = ((first + 1 + end) / 2.0 - 0.375) / (sorted.length + 0.25);
      Arrays.fill(scores, first, end, Math.sqrt(2) * Erf.erfInv(2 * share - 1));
    }
    return map(chains, x -> scores[Arrays.binarySearch(sorted, x)]);
  }

  private static double[][] halves(double[][] chains) {
    int n = chains[0].length;
    double[][] halves = new double[2 * chains.length][];
    for (int c = 0; c < chains.length; c++) {
      halves[2 * c] = Arrays.copyOf(chains[c], n / 2);
      halves[2 * c + 1] = Arrays.copyOfRange(chains[c], n - n / 2, n);
    }
    return halves;
  }

  private static double[] sorted(double[][] chains) {
    int n = chains[0].length;
    double[] all = new double[chains.length * n];
    for (int c = 0; c < chains.length; c++) {
      System.arraycopy(chains[c], 0, all, c * n, n);
    }
    Arrays.sort(all);
    return all;
  }

  private static double[] means(double[][] chains) {
    return Arrays.stream(chains).mapToDouble(StatUtils::mean).toArray();
  }

  private static double[][] map(double[][] chains, DoubleUnaryOperator function) {
    double[][] mapped = new double[chains.length][chains[0].length];
    for (int c = 0; c < chains.length; c++) {
      for (int i = 0; i < mapped[c].length; i++) {
        mapped[c][i] = function.applyAsDouble(chains[c][i]);
      }
    }
    return mapped;
  }
}
