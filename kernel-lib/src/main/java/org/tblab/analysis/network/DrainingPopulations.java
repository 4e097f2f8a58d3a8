package org.tblab.analysis.network;

import java.util.Arrays;
import java.util.BitSet;
import org.tblab.numerics.GenericPoints;
import org.tblab.numerics.StrongComponents;
import org.tblab.numerics.Vectors;

/**
 * Finds the populations without births whose susceptible leave for good even without infection, as
 * by lifelong vaccination. Nobody would be left to infect, so R0 takes them as they start. It goes
 * by the flows and not by their values, so that R0 does not jump where a rate passes zero.
 */
final class DrainingPopulations {
  /** Not a round number, at which a rate in t might vanish. */
  private static final double ANY_TIME = 0.7;

  /** A seasonal flow may be off at any one time, so this many are tried, ever further apart. */
  private static final int SEASONS = 12;

  private DrainingPopulations() {}

  /** The flows that would move those populations on from their start. */
  static BitSet flows(FlowNetwork network, double start) {
    int outside = network.size;
    BitSet running = runningWithoutInfection(network, start);
    double[][] adjacency = network.adjacency(running);
    BitSet populations = new BitSet();
    int[] block = new int[outside + 1];
    StrongComponents.of(adjacency)
        .forEach(members -> Arrays.stream(members).forEach(i -> block[i] = members[0]));
    BitSet leaking = new BitSet();
    BitSet born = new BitSet();
    for (int i = 0; i < outside; i++) {
      for (int j = 0; j <= outside; j++) {
        if (adjacency[i][j] != 0 && block[i] != block[j]) {
          leaking.set(block[i]);
        }
      }
      if (adjacency[outside][i] != 0) {
        born.set(network.population[i]);
      }
    }
    Arrays.stream(network.origin)
        .filter(i -> i >= 0 && leaking.get(block[i]))
        .forEach(i -> populations.set(network.population[i]));
    for (int flow = 0; flow < network.flows; flow++) {
      // Infection from outside draws on susceptible who were eliminated, and may be replaced.
      if (network.isInfection[flow] && network.source[flow] < 0) {
        born.set(network.population[network.target[flow]]);
      }
    }
    populations.andNot(born);
    BitSet flows = new BitSet();
    for (int flow : running.stream().toArray()) {
      int from = network.source[flow];
      int to = network.target[flow];
      // Imported infection is left running, so that it is refused.
      boolean imports = to >= 0 && network.isInfected[to];
      flows.set(flow, from >= 0 && populations.get(network.population[from]) && !imports);
    }
    return flows;
  }

  private static BitSet runningWithoutInfection(FlowNetwork network, double start) {
    double[] values = new double[network.structure.parameters().size() + network.size];
    Arrays.setAll(values, slot -> GenericPoints.between(0.2, 0.8, 1 + slot));
    double[] rates = new double[network.flows];
    BitSet running = new BitSet();
    int scales = RateSampler.SCALES.length;
    for (int k = 0; k < scales * (network.seasons.hasWaves() ? SEASONS : 1); k++) {
      double scale = RateSampler.SCALES[k % scales];
      int season = k / scales;
      double time = start + ANY_TIME * Math.pow(2.3, season);
      double[] state = Vectors.scaled(scale, network.genericUninfected(new double[network.size]));
      network.compiled.rates().evaluate(time, state, values, rates);
      for (int flow = 0; flow < rates.length; flow++) {
        int from = network.source[flow];
        if (rates[flow] != 0 && (from < 0 || !network.isInfected[from])) {
          running.set(flow);
        }
      }
    }
    return running;
  }
}
