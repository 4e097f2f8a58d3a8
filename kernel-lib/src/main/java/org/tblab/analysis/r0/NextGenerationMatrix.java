package org.tblab.analysis.r0;

import java.util.Arrays;
import org.tblab.analysis.network.FlowBalance;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.numerics.DiagonalElimination;
import org.tblab.numerics.PerronRoot;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;

/**
 * Van den Driessche and Watmough's FV⁻¹, on the rows that receive new infections. The other rows
 * are zero and add nothing to its spectral radius.
 */
@Internal
public final class NextGenerationMatrix {
  /** An entry of F may be negative by this share of its row's largest. */
  private static final double ROUNDING = 1e-12;

  /**
   * The infected compartments on a path from a new infection to an infectious compartment. F and V
   * span these.
   */
  final int[] chain;

  /** The places in the chain that receive new infections. */
  final int[] entries;

  final double[][] f;
  final DiagonalElimination v;

  /** New infections in each entry from one in each entry. */
  final double[][] k;

  /** Reads F and V from the derivatives that the balance holds. */
  public NextGenerationMatrix(FlowBalance balance) {
    FlowNetwork network = balance.network;
    chain = chain(balance);
    int size = chain.length;
    f = Vectors.pick(balance.infections, chain);
    double[][] transitions = Vectors.pick(balance.departures, chain);
    double[] gross = new double[size];
    int[] receiving = new int[size];
    int count = 0;
    for (int i = 0; i < size; i++) {
      gross[i] = Math.abs(transitions[i][i]);
      Vectors.add(transitions[i], -1, Vectors.pick(balance.arrivals[chain[i]], chain));
      check(network, chain[i], f[i], transitions[i]);
      if (Vectors.largest(f[i]) > 0) {
        receiving[count++] = i;
      }
    }
    entries = Arrays.copyOf(receiving, count);
    v = new DiagonalElimination(transitions, gross);
    if (v.remaining().length > 0) {
      throw endless(network.names(chain[v.remaining()[0]]), v.grows());
    }
    k = new double[count][];
    for (int i = 0; i < count; i++) {
      k[i] = Vectors.pick(v.solveTransposed(f[entries[i]]), entries);
    }
  }

  public double radius() {
    double radius = PerronRoot.radius(k);
    if (!Double.isFinite(radius)) {
      throw new InfiniteR0Exception("R0 is too large to compute. Check the parameters' values.");
    }
    return radius;
  }

  private static int[] chain(FlowBalance balance) {
    int[] infected = balance.network.infected;
    boolean[] reached = reach(balance, true);
    boolean[] infecting = reach(balance, false);
    int[] chain = new int[infected.length];
    int count = 0;
    for (int i : infected) {
      if (reached[i] && infecting[i]) {
        chain[count++] = i;
      }
    }
    return Arrays.copyOf(chain, count);
  }

  /**
   * Those whom new infections lead to or, backwards, those who lead to new infections. It runs for
   * every R0 of a sweep, so it searches plain arrays and not through {@code Graphs}.
   */
  private static boolean[] reach(FlowBalance balance, boolean forward) {
    int[] infected = balance.network.infected;
    boolean[] found = new boolean[balance.network.size];
    int[] queue = new int[infected.length];
    int count = 0;
    for (int i : infected) {
      for (int j : infected) {
        int end = forward ? i : j;
        if (balance.infections[i][j] != 0 && !found[end]) {
          found[end] = true;
          queue[count++] = end;
        }
      }
    }
    for (int next = 0; next < count; next++) {
      for (int other : infected) {
        int to = forward ? other : queue[next];
        int from = forward ? queue[next] : other;
        if (!found[other] && balance.arrivals[to][from] != balance.departures[to][from]) {
          found[other] = true;
          queue[count++] = other;
        }
      }
    }
    return found;
  }

  private static void check(FlowNetwork network, int compartment, double[] f, double[] v) {
    double largest = Vectors.largest(f);
    if (!Double.isFinite(largest + Vectors.largest(v))) {
      throw new NoResultException(
          ("R0 is not defined: the flows of %s have no finite slope when nobody is infected. Look"
                  + " for a division by zero, or a root or a power below 1 of the infected.")
              .formatted(network.names(compartment)));
    }
    for (double entry : f) {
      if (entry < -ROUNDING * largest) {
        throw new NoResultException(
            ("R0 is not defined: new infections into %s are negative. Look for a negative"
                    + " parameter, or a share above 1.")
                .formatted(network.names(compartment)));
      }
    }
  }

  private static InfiniteR0Exception endless(String name, boolean grows) {
    return new InfiniteR0Exception(
        grows
            ? ("R0 is infinite: %s grows even without new infections. Mark every flow of new"
                    + " infection with `=>`, and look for a negative rate.")
                .formatted(name)
            : ("R0 is infinite: those in %s never stop being infected, so the matrix V is"
                    + " singular. Give them a way out, such as recovery or death at a rate above 0,"
                    + " or name the infected yourself with a line such as `infected E, I`.")
                .formatted(name));
  }
}
