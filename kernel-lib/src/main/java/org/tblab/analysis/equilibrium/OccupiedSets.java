package org.tblab.analysis.equilibrium;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.analysis.network.RateSampler;
import org.tblab.numerics.StrongComponents;
import org.tblab.support.Interrupts;

/**
 * The sets of compartments that could be the occupied ones at an equilibrium, such as those of one
 * strain without the other. Each is an invariant face of the non-negative orthant: no flow leads
 * from it to an empty compartment, and no part of it empties for good. Tallies are in none.
 */
final class OccupiedSets {
  private final RateSampler sampler;
  private final FlowNetwork network;
  private final Map<BitSet, BitSet> sustained = new HashMap<>();
  private final Set<BitSet> found = new LinkedHashSet<>();
  private boolean complete = true;

  /** Builds up from nobody, and from the occupied compartments of the disease-free state. */
  OccupiedSets(RateSampler sampler, BitSet diseaseFree, int limit) {
    this.sampler = sampler;
    network = sampler.balance.network;
    BitSet live = new BitSet();
    BitSet founders = new BitSet();
    for (int i = 0; i < network.size; i++) {
      live.set(i, network.isLive(i));
    }
    for (int flow = 0; flow < network.flows; flow++) {
      int from = network.source[flow];
      int to = network.target[flow];
      if (network.isLive(to) && (network.isInfection[flow] || !network.isLive(from))) {
        founders.set(to);
      }
      if (network.isLive(from) && network.changesSign(flow)) {
        founders.set(from);
      }
    }
    found.addAll(List.of(closure(diseaseFree), closure(new BitSet()), closure(live)));
    List<BitSet> queue = new ArrayList<>(found);
    for (int next = 0; next < queue.size() && complete; next++) {
      BitSet support = queue.get(next);
      for (int i : founders.stream().filter(founder -> !support.get(founder)).toArray()) {
        BitSet larger = (BitSet) support.clone();
        larger.set(i);
        larger = closure(larger);
        if (found.size() >= limit && !found.contains(larger)) {
          complete = false;
          break;
        } else if (found.add(larger)) {
          queue.add(larger);
        }
      }
    }
  }

  static boolean contains(BitSet support, BitSet part) {
    return part.stream().allMatch(support::get);
  }

  /** Smallest first. */
  List<BitSet> all() {
    return found.stream().sorted(Comparator.comparingInt(BitSet::cardinality)).toList();
  }

  /** False if there were more sets than the limit. */
  boolean complete() {
    return complete;
  }

  /** The seed and all that its flows fill, less what then empties. */
  private BitSet closure(BitSet seed) {
    BitSet support = (BitSet) seed.clone();
    for (int before = -1; before < support.cardinality(); ) {
      Interrupts.check();
      before = support.cardinality();
      for (int flow : sampler.running(support).stream().toArray()) {
        for (int end : new int[] {network.source[flow], network.target[flow]}) {
          if (network.isLive(end)) {
            support.set(end);
          }
        }
      }
    }
    return sustained.computeIfAbsent(support, this::withoutDraining);
  }

  private BitSet withoutDraining(BitSet filled) {
    BitSet support = (BitSet) filled.clone();
    for (int before = -1; before != support.cardinality(); ) {
      Interrupts.check();
      before = support.cardinality();
      support.andNot(draining(sampler.running(support)));
    }
    return support;
  }

  /**
   * The transient compartments: those that people leave for good, and that no inflow from outside
   * reaches.
   */
  private BitSet draining(BitSet running) {
    int outside = network.size;
    double[][] adjacency = network.adjacency(running);
    BitSet draining = new BitSet();
    BitSet supplied = new BitSet();
    supplied.set(outside);
    List<int[]> blocks = StrongComponents.of(adjacency);
    for (int b = blocks.size() - 1; b >= 0; b--) { // Upstream first.
      BitSet block = new BitSet();
      BitSet onward = new BitSet();
      for (int i : blocks.get(b)) {
        block.set(i);
        for (int j = 0; j <= outside; j++) {
          if (adjacency[i][j] != 0) {
            onward.set(j);
          }
        }
      }
      if (block.intersects(supplied)) {
        supplied.or(onward);
      } else if (!contains(block, onward)) {
        draining.or(block);
      }
    }
    return draining;
  }
}
