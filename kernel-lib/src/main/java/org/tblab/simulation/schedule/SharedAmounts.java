package org.tblab.simulation.schedule;

import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/** The numbers of people that one line moves or sets, in each of its strata. */
final class SharedAmounts {
  private SharedAmounts() {}

  /**
   * Scales down, in proportion, the amounts that together ask a compartment for more than it has.
   *
   * @param sources the place in the state that each amount is taken from, or -1
   */
  static void limit(double[] amounts, int[] sources, double[] state) {
    Map<Integer, Double> asked = new HashMap<>();
    for (int i = 0; i < amounts.length; i++) {
      asked.merge(sources[i], amounts[i], Double::sum);
    }
    for (int i = 0; i < amounts.length; i++) {
      double total = asked.getOrDefault(sources[i], 0.0);
      if (sources[i] >= 0 && amounts[i] > 0 && total > Math.max(0, state[sources[i]])) {
        amounts[i] = amounts[i] / total * Math.max(0, state[sources[i]]);
      }
    }
  }

  /**
   * Rounds all but one of the amounts by chance, and keeps their total and each one's mean, so that
   * one first case stays one. Each two fractions become a whole and a remainder: the pivotal method
   * (Deville and Tillé, Biometrika 85, 1998).
   *
   * @param rounding takes a chance to 0 or 1, or in a deterministic run leaves it as it is
   */
  static void round(double[] amounts, DoubleUnaryOperator rounding) {
    int open = 0;
    for (int i = 1; i < amounts.length; i++) {
      double first = amounts[open] % 1;
      double second = amounts[i] % 1;
      if (first > 0 && second > 0) {
        double high = Math.min(1, first + second);
        double low = first + second - high;
        double chance = (first - low) / (high - low);
        double drawn = rounding.applyAsDouble(chance);
        if (drawn != chance) {
          amounts[open] = Math.floor(amounts[open]) + (drawn > 0 ? high : low);
          amounts[i] = Math.floor(amounts[i]) + (drawn > 0 ? low : high);
        }
      }
      open = amounts[open] % 1 > 0 ? open : i;
    }
  }
}
