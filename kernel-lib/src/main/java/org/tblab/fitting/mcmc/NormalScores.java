package org.tblab.fitting.mcmc;

import java.util.Arrays;
import org.apache.commons.math3.special.Erf;
import org.tblab.numerics.Vectors;
import org.tblab.simulation.outcome.Quantiles;

/** Blom's scores of the draws' ranks among all chains. Ties share their mean rank. */
final class NormalScores {
  /** All the draws. */
  final double[] sorted;

  /** By chain and then by draw: the scores of the draws, and of their distances from the median. */
  final double[][] plain;

  final double[][] folded;

  /** The chains have the same length. */
  NormalScores(double[][] chains) {
    int n = chains[0].length;
    sorted = sorted(chains);
    double[] ofDraws = scores(sorted);
    double[] ofDistances = foldedScores(sorted);
    plain = new double[chains.length][n];
    folded = new double[chains.length][n];
    for (int c = 0; c < chains.length; c++) {
      for (int i = 0, place = 0; i < n; i++) {
        if (i == 0 || chains[c][i] != chains[c][i - 1]) {
          place = Arrays.binarySearch(sorted, chains[c][i]);
        }
        plain[c][i] = ofDraws[place];
        folded[c][i] = ofDistances[place];
      }
    }
  }

  static double[] sorted(double[][] chains) {
    int n = chains[0].length;
    double[] all = new double[chains.length * n];
    for (int c = 0; c < chains.length; c++) {
      System.arraycopy(chains[c], 0, all, c * n, n);
    }
    Arrays.sort(all);
    return all;
  }

  private static double[] scores(double[] rising) {
    double[] scores = new double[rising.length];
    int first = 0;
    while (first < rising.length) {
      int end = first + 1;
      while (end < rising.length && rising[end] == rising[first]) {
        end++;
      }
      double share = ((first + 1 + end) / 2.0 - 0.375) / (rising.length + 0.25);
      Arrays.fill(scores, first, end, Math.sqrt(2) * Erf.erfInv(2 * share - 1));
      first = end;
    }
    return scores;
  }

  /** The farthest draw left is at one end or the other, which spares a second sort. */
  private static double[] foldedScores(double[] sorted) {
    double median = Quantiles.of(sorted, 0.5);
    double[] distances = new double[sorted.length];
    int[] places = new int[sorted.length];
    int low = 0;
    int high = sorted.length - 1;
    for (int rank = high; rank >= 0; rank--) {
      places[rank] = median - sorted[low] > sorted[high] - median ? low++ : high--;
      distances[rank] = Math.abs(sorted[places[rank]] - median);
    }
    return Vectors.spread(scores(distances), places, sorted.length);
  }
}
