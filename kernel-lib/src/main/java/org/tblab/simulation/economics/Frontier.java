package org.tblab.simulation.economics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Sorts options into the efficient and the dominated, and gives the efficient their ICERs. */
final class Frontier {
  /** For each option, the one that it is set against, or that rules it out; or -1. */
  final int[] against;

  final String[] status;

  /** NaN for the cheapest, and for those that are not efficient. */
  final double[] icers;

  /** Effects and costs that differ by no more than their tolerances are equal. */
  Frontier(double[] effects, double[] costs, double effectTolerance, double costTolerance) {
    int count = effects.length;
    against = new int[count];
    status = new String[count];
    icers = new double[count];
    Arrays.fill(against, -1);
    Arrays.fill(icers, Double.NaN);

    // In the order given, so that of two equals the first stands.
    List<Integer> kept = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int option = i;
      kept.stream()
          .filter(
              j ->
                  Math.abs(effects[j] - effects[option]) <= effectTolerance
                      && Math.abs(costs[j] - costs[option]) <= costTolerance)
          .findFirst()
          .ifPresentOrElse(j -> mark(option, "same", j), () -> kept.add(option));
    }
    kept.sort(
        Comparator.<Integer>comparingDouble(i -> costs[i]).thenComparingDouble(i -> -effects[i]));

    List<Integer> undominated = new ArrayList<>();
    for (int i : kept) {
      if (!undominated.isEmpty() && effects[i] <= effects[last(undominated, 1)] + effectTolerance) {
        mark(i, "strongly dominated", last(undominated, 1));
        continue;
      }
      while (!undominated.isEmpty() && costs[i] <= costs[last(undominated, 1)] + costTolerance) {
        mark(undominated.remove(undominated.size() - 1), "strongly dominated", i);
      }
      undominated.add(i);
    }

    List<Integer> efficient = new ArrayList<>();
    for (int i : undominated) {
      while (efficient.size() > 1) {
        int before = last(efficient, 2);
        int middle = last(efficient, 1);
        double mixture =
            costs[before] + ratio(effects, costs, before, i) * (effects[middle] - effects[before]);
        if (costs[middle] <= mixture + costTolerance) {
          break;
        }
        mark(efficient.remove(efficient.size() - 1), "extendedly dominated", -1);
      }
      efficient.add(i);
    }
    for (int k = 0; k < efficient.size(); k++) {
      int i = efficient.get(k);
      mark(i, CostEffectiveness.EFFICIENT, k == 0 ? -1 : efficient.get(k - 1));
      icers[i] = k == 0 ? Double.NaN : ratio(effects, costs, against[i], i);
    }
  }

  private void mark(int option, String word, int other) {
    status[option] = word;
    against[option] = other;
  }

  private static int last(List<Integer> list, int back) {
    return list.get(list.size() - back);
  }

  private static double ratio(double[] effects, double[] costs, int from, int to) {
    return (costs[to] - costs[from]) / (effects[to] - effects[from]);
  }
}
