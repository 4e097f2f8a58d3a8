package org.tblab.fitting.mcmc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tblab.support.Internal;

/**
 * The draws that are kept. An ensemble's chain is the path of its first walker, then that of its
 * second, and so on. Walkers do not interact, so that chain has their autocorrelation.
 */
@Internal
public final class Chains {
  public static final int COUNT = Walkers.ENSEMBLES;

  /** Two halves of a settled walk differ by this much in their least log density once in 20,000. */
  private static final double LATE = 10;

  private final int mostRows;

  /** The walkers at every {@link #stride}th step. */
  private final List<State[]> rows = new ArrayList<>();

  private int stride = 1;
  private long steps;

  /** With more than so many steps, an even number, it keeps every second, and so on. */
  Chains(int mostRows) {
    this.mostRows = mostRows;
  }

  void add(State[] walkers) {
    if (steps++ % stride != 0) {
      return;
    }
    if (rows.size() == mostRows) {
      for (int row = 0; row < mostRows / 2; row++) {
        rows.set(row, rows.get(2 * row));
      }
      rows.subList(mostRows / 2, mostRows).clear();
      stride *= 2;
    }
    rows.add(walkers.clone());
  }

  long steps() {
    return steps;
  }

  /**
   * Whether some walker began far less probable than any has been since. Ranks hardly feel a few
   * such draws, but a mean or a standard deviation does.
   */
  boolean hasLatecomers() {
    int half = rows.size() / 2;
    return leastLogDensity(0, half) < leastLogDensity(half, rows.size()) - LATE;
  }

  private double leastLogDensity(int from, int to) {
    return rows.subList(from, to).stream()
        .flatMap(Arrays::stream)
        .mapToDouble(state -> state.logDensity(1))
        .min()
        .orElseThrow();
  }

  /** One chain after another. */
  public List<State> states() {
    State[] all = new State[rows.size() * Walkers.COUNT];
    Arrays.setAll(all, i -> rows.get(i % rows.size())[i / rows.size()]);
    return Arrays.asList(all);
  }

  /** An unknown's draws, in the order of {@link #states}. */
  public double[] column(int unknown) {
    double[] column = new double[rows.size() * Walkers.COUNT];
    Arrays.setAll(column, i -> rows.get(i % rows.size())[i / rows.size()].values()[unknown]);
    return column;
  }

  /** The diagnostics of any quantity, given in the order of {@link #states}. */
  public static Diagnostics diagnose(double[] column) {
    int length = column.length / COUNT;
    return Diagnostics.of(
        IntStream.range(0, COUNT)
            .mapToObj(chain -> Arrays.copyOfRange(column, chain * length, (chain + 1) * length))
            .toArray(double[][]::new),
        Walkers.IN_ENSEMBLE);
  }
}
