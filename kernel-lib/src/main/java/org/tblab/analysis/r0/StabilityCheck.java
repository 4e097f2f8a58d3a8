package org.tblab.analysis.r0;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import org.tblab.analysis.network.FlowBalance;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.numerics.Eigenvalues;
import org.tblab.numerics.StrongComponents;
import org.tblab.numerics.Vectors;
import org.tblab.support.NoResultException;
import org.tblab.support.Numbers;

/**
 * Holds R0 against the Jacobian at the disease-free state.
 *
 * <p>R0 − 1 has the sign of the infection's leading eigenvalue if the uninfected do not feed the
 * infected, F is not negative, V is an M-matrix, and nothing outside them spreads (van den
 * Driessche and Watmough, 2002, theorem 2). Those are quick to test, so eigenvalues are computed
 * only where one fails. Growth of the uninfected by births is demography, and is not looked at.
 */
final class StabilityCheck {
  /** R0 within this of 1, or an eigenvalue below this share of the rates, has no clear sign. */
  private static final double LEVEL = 1e-9;

  private final FlowBalance balance;
  private final FlowNetwork network;
  private final int[] chain;

  /** The empty compartments outside the chain. */
  private final boolean[] isOutside;

  /** The balance must be differentiated at the state. */
  StabilityCheck(FlowBalance balance, double[] state, int[] chain) {
    this.balance = balance;
    this.chain = chain;
    network = balance.network;
    isOutside = new boolean[network.size];
    for (int i = 0; i < network.size; i++) {
      isOutside[i] = !network.isTally[i] && state[i] == 0;
    }
    for (int i : chain) {
      isOutside[i] = false;
    }
  }

  /** Refuses a model in which the infected change with the uninfected alone. */
  static void requireClosed(FlowBalance balance) {
    int feeder = balance.feeder(1);
    if (feeder >= 0) {
      throw new NoResultException(
          ("R0 would miss the cases that come from %s with nobody else infected, as by relapse."
                  + " Add %<s to the `infected` line.")
              .formatted(balance.network.names(feeder)));
    }
    requireNoDrain(balance);
  }

  /** Refuses one in which they fall with the uninfected, as in an eliminated class's bracket. */
  static void requireNoDrain(FlowBalance balance) {
    int feeder = balance.feeder(-1);
    if (feeder >= 0) {
      throw new ContradictedR0Exception(
          ("R0 would not decide stability: the infected change with %s when nobody is infected, as"
                  + " if an infected class were eliminated. Write that class in one bracket, as"
                  + " `(N - S - I)`, give it its own equation, or correct the `infected` line.")
              .formatted(balance.network.names(feeder)));
    }
  }

  void require(double r0) {
    require(r0, () -> leading(chain));
  }

  /** With the chain's own rate of growth, which is asked for only if it is needed. */
  void require(double r0, DoubleSupplier growth) {
    if (r0 < 1 + LEVEL && mayGrowOutside()) {
      requireNoGrowthOutside(r0);
    }
    if (Math.abs(r0 - 1) > LEVEL && hasNegativeTransition()) {
      double rate = growth.getAsDouble();
      if (rate * (r0 - 1) < 0 && Math.abs(rate) > LEVEL * fastest(chain)) {
        throw contradiction(
            r0,
            rate,
            chain,
            "Some flow between them is negative, so V is not a matrix of transitions. Look for a"
                + " negative rate, a share above 1, or a loss in the wrong equation.");
      }
    }
  }

  /** Whether some values could make something spread that R0 does not count. */
  boolean mayGrowOutside() {
    for (int flow = 0; flow < network.flows; flow++) {
      if (catches(flow)) {
        return true;
      }
    }
    return false;
  }

  /** Whether the flow may be an infection by those outside the chain. */
  private boolean catches(int flow) {
    int from = network.source[flow];
    int to = network.target[flow];
    if (to < 0 || !isOutside[to] || (from < 0 ? !network.isInfected[to] : isOutside[from])) {
      return false;
    }
    for (int j = 0; j < network.size; j++) {
      if (isOutside[j]
          && balance.arrivals[to][j] + balance.infections[to][j] > 0
          && (from < 0 || balance.departures[from][j] > 0)) {
        return true;
      }
    }
    return false;
  }

  private void requireNoGrowthOutside(double r0) {
    int[] outside = Vectors.where(network.size, i -> isOutside[i]);
    boolean[] caught = new boolean[network.size];
    Arrays.stream(Vectors.where(network.flows, this::catches))
        .forEach(flow -> caught[network.target[flow]] = true);
    for (int[] places : StrongComponents.of(magnitudes(balance, outside))) {
      int[] block = Arrays.stream(places).map(k -> outside[k]).sorted().toArray();
      double rate = Arrays.stream(block).anyMatch(i -> caught[i]) ? leading(block) : 0;
      if (rate > LEVEL * fastest(block)) {
        throw contradiction(
            r0,
            rate,
            block,
            "R0 does not count that. Mark every flow of new infection with `=>`, and put every"
                + " infected compartment on the `infected` line.");
      }
    }
  }

  /** How strongly each of some compartments acts on each other. */
  static double[][] magnitudes(FlowBalance balance, int[] among) {
    double[][] sizes = new double[among.length][among.length];
    for (int i = 0; i < among.length; i++) {
      for (int j = 0; j < among.length; j++) {
        sizes[i][j] = balance.grossSlope(among[i], among[j]);
      }
    }
    return sizes;
  }

  private boolean hasNegativeTransition() {
    for (int i : chain) {
      for (int j : chain) {
        if (i != j && balance.arrivals[i][j] < balance.departures[i][j]) {
          return true;
        }
      }
    }
    return false;
  }

  private double leading(int[] among) {
    return Eigenvalues.of(balance.slopes(among)).get(0).getReal();
  }

  private double fastest(int[] among) {
    return Arrays.stream(among)
        .mapToDouble(i -> Math.abs(balance.departures[i][i]))
        .max()
        .orElse(0);
  }

  private ContradictedR0Exception contradiction(double r0, double rate, int[] who, String advice) {
    return new ContradictedR0Exception(
        "R0 comes to %s, yet the disease-free state is %s: the Jacobian of %s has the leading eigenvalue %s. %s"
            .formatted(
                Numbers.brief(r0),
                rate > 0 ? "unstable" : "stable",
                network.names(who),
                Numbers.brief(rate),
                advice));
  }
}
