package org.tblab.analysis.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.tblab.numerics.DiagonalElimination;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;

/**
 * A weighted sum of compartments that never changes.
 *
 * @param place a compartment with weight 1 here and 0 in the other totals. The total fixes it, so
 *     its own equation is not needed.
 */
@SuppressWarnings("ArrayRecordComponent")
@Internal
public record ConservedTotal(int place, double[] weights) {
  /** A net change below this share of the gross flows is rounding error. */
  private static final double ROUNDING = 1e-12;

  /**
   * The sums of whole populations whose gains and losses cancel in every state: a closed one, or
   * one whose births are written to match its deaths. Tallies count as the world outside.
   */
  public static List<ConservedTotal> conserved(RateSampler sampler) {
    FlowNetwork network = sampler.balance.network;
    BitSet running = sampler.running(sampler.everyone());
    int[] label = network.populations(running::get);
    int[] heads = Vectors.where(network.size, i -> label[i] == i && !network.isTally[i]);
    int samples = 2 * heads.length + 6;
    double[][] net = new double[heads.length][samples];
    double[][] gross = new double[heads.length][samples];
    for (int sample = 0; sample < samples; sample++) {
      double[] rates = sampler.rates(sampler.everyone(), sample);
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
    double[] sizes = normalise(net, gross);
    List<ConservedTotal> totals = new ArrayList<>();
    List<Combination> basis = new ArrayList<>();
    for (int row = 0; row < heads.length; row++) {
      Combination combination = new Combination(net[row], new double[heads.length]);
      combination.shares[row] = 1;
      if (combination.isNewTo(basis)) {
        basis.add(combination);
        continue;
      }
      double[] weights = new double[network.size];
      for (int i = 0; i < weights.length; i++) {
        int head = Arrays.binarySearch(heads, label[i]);
        boolean counts = head >= 0 && Math.abs(combination.shares[head]) > Math.sqrt(ROUNDING);
        weights[i] = counts ? combination.shares[head] * sizes[row] / sizes[head] : 0;
      }
      totals.add(new ConservedTotal(heads[row], weights));
    }
    return totals;
  }

  /** The totals that are conserved without infection, where the balance was differentiated. */
  public static List<ConservedTotal> withoutInfection(FlowBalance balance) {
    FlowNetwork network = balance.network;
    int[] among = network.live(i -> !network.isInfected[i]);
    DiagonalElimination factors = balance.eliminate(among, 0);
    return Arrays.stream(factors.grows() ? new int[0] : factors.remaining())
        .mapToObj(
            k ->
                new ConservedTotal(among[k], Vectors.spread(factors.total(k), among, network.size)))
        .toList();
  }

  /**
   * These totals among some compartments, and those that the written model holds constant. Between
   * groups that age into each other, the flows alone do not keep them.
   */
  public static List<ConservedTotal> withFixed(
      List<ConservedTotal> totals, FlowNetwork network, int[] among) {
    List<ConservedTotal> all = new ArrayList<>();
    for (List<String> population : network.full.fixedPopulations()) {
      int[] members = population.stream().mapToInt(network.structure::index).toArray();
      if (Arrays.stream(members).allMatch(network::isLive)) {
        all.add(new ConservedTotal(-1, indicator(members, network)));
      }
    }
    if (all.isEmpty()) {
      return totals;
    }
    all.addAll(totals);
    return placed(all, indicator(among, network)).stream().filter(t -> t.place >= 0).toList();
  }

  private static double[] indicator(int[] members, FlowNetwork network) {
    double[] weights = new double[network.size];
    Arrays.stream(members).forEach(i -> weights[i] = 1);
    return weights;
  }

  /**
   * Scales samples and populations so that rounding is alike in all; returns each row's divisor.
   */
  private static double[] normalise(double[][] net, double[][] gross) {
    double[] sizes = new double[net.length];
    for (int sample = 0; net.length > 0 && sample < net[0].length; sample++) {
      double all = Double.MIN_NORMAL;
      for (double[] row : gross) {
        all += row[sample];
      }
      for (int row = 0; row < net.length; row++) {
        net[row][sample] /= all;
        sizes[row] = Math.hypot(sizes[row], gross[row][sample] / all);
      }
    }
    Arrays.setAll(sizes, row -> sizes[row] > 0 ? sizes[row] : 1);
    Arrays.setAll(net, row -> Vectors.scaled(1 / sizes[row], net[row]));
    return sizes;
  }

  /** Shares of the populations, and how their sum changes in each sample. */
  private record Combination(double[] change, double[] shares) {
    /**
     * Gram–Schmidt: takes out what the orthogonal basis explains, and says whether more than
     * rounding is left. Elimination would let rounding grow with each population, and invent totals
     * among many.
     */
    boolean isNewTo(List<Combination> basis) {
      Interrupts.check();
      for (Combination known : basis) {
        double part = Vectors.dot(change, known.change) / Vectors.dot(known.change, known.change);
        Vectors.add(change, -part, known.change);
        Vectors.add(shares, -part, known.shares);
      }
      return Vectors.dot(change, change) > ROUNDING * ROUNDING * Vectors.dot(shares, shares);
    }
  }

  /**
   * The same totals, each pivoted on its compartment of highest priority. One that has no
   * compartment with a priority above zero gets the place -1.
   */
  public static List<ConservedTotal> placed(List<ConservedTotal> totals, double[] priority) {
    List<ConservedTotal> placed = new ArrayList<>();
    List<double[]> rows = totals.stream().map(total -> total.weights.clone()).toList();
    for (double[] row : rows) {
      int place = -1;
      for (int i = 0; i < row.length; i++) {
        if (Math.abs(row[i]) > ROUNDING && priority[i] > (place < 0 ? 0 : priority[place])) {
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
      placed.add(new ConservedTotal(place, row));
    }
    return placed;
  }

  public double of(double[] state) {
    return Vectors.dot(weights, state);
  }
}
