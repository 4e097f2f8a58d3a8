package org.tblab.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A weighted sum of compartments that never changes.
 *
 * @param place a compartment with weight 1 here and 0 in the other totals. The total fixes it, so
 *     its own equation is not needed.
 */
@SuppressWarnings("ArrayRecordComponent")
record Total(int place, double[] weights) {
  private static final double ROUNDING = 1e-12;

  /**
   * The sums of whole populations whose gains and losses cancel in every state: a closed one, or
   * one whose births are written to match its deaths. Tallies count as the world outside.
   */
  static List<Total> conserved(Probe probe) {
    Network network = probe.balance.network;
    BitSet running = probe.running(probe.everyone());
    int[] label = network.populations(running::get);
    int[] heads = Vectors.where(network.size, i -> label[i] == i && !network.isTally[i]);
    int samples = heads.length + 3;
    double[][] net = new double[heads.length][samples + heads.length];
    double[][] gross = new double[heads.length][samples + heads.length];
    for (int sample = 0; sample < samples; sample++) {
      double[] rates = probe.rates(probe.everyone(), sample);
      for (int flow = 0; flow < rates.length; flow++) {
        boolean leaves = network.isLive(network.source[flow]);
        if (leaves != network.isLive(network.target[flow]) && Double.isFinite(rates[flow])) {
          int end = leaves ? network.source[flow] : network.target[flow];
          int row = Arrays.binarySearch(heads, label[end]);
          net[row][sample] += leaves ? -rates[flow] : rates[flow];
          gross[row][sample] += Math.abs(rates[flow]);
        }
      }
    }
    List<Total> totals = new ArrayList<>();
    for (int row = 0; row < heads.length; row++) {
      net[row][samples + row] = 1;
      if (!clearColumn(net, gross, row, samples)) {
        double[] weights = new double[network.size];
        for (int i = 0; i < weights.length; i++) {
          int head = Arrays.binarySearch(heads, label[i]);
          weights[i] = head < 0 ? 0 : net[row][samples + head];
        }
        totals.add(new Total(heads[row], weights));
      }
    }
    return totals;
  }

  /** Eliminates with the row's clearest entry; false if nothing but rounding is left of the row. */
  private static boolean clearColumn(double[][] net, double[][] gross, int row, int samples) {
    int best = -1;
    double clearest = ROUNDING;
    for (int j = 0; j < samples; j++) {
      if (Math.abs(net[row][j]) > clearest * gross[row][j]) {
        best = j;
        clearest = Math.abs(net[row][j]) / gross[row][j];
      }
    }
    for (int i = row + 1; best >= 0 && i < net.length; i++) {
      if (Math.abs(net[i][best]) > ROUNDING * gross[i][best]) {
        double factor = net[i][best] / net[row][best];
        Vectors.add(net[i], -factor, net[row]);
        Vectors.add(gross[i], Math.abs(factor), gross[row]);
      }
    }
    return best >= 0;
  }

  /**
   * The same totals, each placed at the compartment with the most merit. One that has no
   * compartment with merit above zero gets the place -1.
   */
  static List<Total> placed(List<Total> totals, double[] merit) {
    List<Total> placed = new ArrayList<>();
    List<double[]> rows = totals.stream().map(total -> total.weights.clone()).toList();
    for (double[] row : rows) {
      int place = -1;
      for (int i = 0; i < row.length; i++) {
        if (Math.abs(row[i]) > ROUNDING && merit[i] > (place < 0 ? 0 : merit[place])) {
          place = i;
        }
      }
      if (place >= 0) {
        System.arraycopy(Vectors.scaled(1 / row[place], row), 0, row, 0, row.length);
        for (double[] other : rows) {
          if (other != row && other[place] != 0) {
            Vectors.add(other, -other[place], row);
          }
        }
      }
      placed.add(new Total(place, row));
    }
    return placed;
  }

  double of(double[] state) {
    return Vectors.dot(weights, state);
  }
}
