package org.tblab.analysis.r0;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tblab.analysis.network.DiseaseFreeSolver.Limit;
import org.tblab.analysis.network.FlowBalance;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.analysis.network.RateSampler;
import org.tblab.numerics.Vectors;

/**
 * R0 for the cells of a grid, in which the population is settled once for each combination of the
 * axes that matter without infection. A transmission rate, for one, does not. For one thread.
 */
final class DiseaseFreeCache {
  /** The most numbers that are remembered. */
  private static final int MEMORY = 1_000_000;

  private final ReproductionNumber number;
  private final int[] slots;
  private final Map<List<Double>, Limit> settled = new HashMap<>();

  /** The slots are those of the axes that matter. */
  DiseaseFreeCache(ReproductionNumber number, int[] slots) {
    this.number = number;
    this.slots = slots;
  }

  /** Whether the start, or any rate without infection, differs between two sets of values. */
  static boolean differ(FlowNetwork network, double time, double[] a, double[] b) {
    double[] start = network.initialState(a, time);
    RateSampler first = new RateSampler(new FlowBalance(network, time), a, start);
    RateSampler second = new RateSampler(new FlowBalance(network, time), b, start);
    BitSet uninfected = network.occupied(network.genericUninfected(start));
    boolean same = Arrays.equals(start, network.initialState(b, time));
    for (int sample = 0; sample < 6 && same; sample++) {
      same = Vectors.isClose(first.rates(uninfected, sample), second.rates(uninfected, sample), 0);
    }
    return !same;
  }

  /** R0, or infinity where it has no bound. */
  double r0(double[] values) {
    if (number.network.seasons.hasWaves()) {
      return number.orInfinite(values);
    }
    if (settled.size() > MEMORY / (number.network.size + 20)) {
      settled.clear();
    }
    Limit limit =
        settled.computeIfAbsent(
            Arrays.stream(Vectors.pick(values, slots)).boxed().toList(),
            key -> number.diseaseFree.find(values));
    number.balance.differentiate(limit.state(), values);
    return number.orInfinite(limit, values);
  }
}
