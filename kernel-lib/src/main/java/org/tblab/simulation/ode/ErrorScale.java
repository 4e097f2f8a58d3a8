package org.tblab.simulation.ode;

import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import org.tblab.simulation.ErrorFloors;
import org.tblab.simulation.Tolerance;

/**
 * The error allowed in each component: the relative tolerance of its size, plus an absolute part
 * that has no unit of its own. That part is a small share of the most that the component has held,
 * or, within a lineage (see {@code Lineages}), of what the lineage holds now.
 */
final class ErrorScale {

  /**
   * The square root of the least error, for a product of two compartments, such as S*I in a
   * population that dies out.
   */
  private static final double LEAST_FACTOR = 1e-140;

  /** The factor by which each call of {@link #loosen} loosens the absolute tolerance. */
  private static final double LEVEL_STEP = 100;

  final double relative;

  /** Set by {@link #fit}. */
  final double[] absolute;

  private final double fixed;
  private final int[][] lineages;
  private final double[] peaks;

  /** The lineages that may reach zero, since they have the ordinary absolute tolerance. */
  private final BitSet released = new BitSet();

  /** What {@link #loosen} has raised every peak to. */
  private double level;

  private double least;

  ErrorScale(Tolerance tolerance, int[][] lineages, int size) {
    this.lineages = lineages;
    relative = tolerance.relative();
    fixed = tolerance.absolute();
    absolute = new double[size];
    peaks = new double[size];
    Arrays.fill(absolute, fixed);
  }

  /** An empty compartment takes its absolute tolerance from the smallest one that is not empty. */
  void start(double[] state) {
    double smallest = Double.POSITIVE_INFINITY;
    for (double value : state) {
      smallest = value > 0 ? Math.min(smallest, value) : smallest;
    }
    Arrays.fill(peaks, Double.isFinite(smallest) ? smallest : ErrorFloors.SHARE_OF_SIZE);
    released.clear();
    level = 0;
    least = ErrorFloors.LEAST_ERROR;
    remember(state);
    fit(state, state);
  }

  void remember(double[] state) {
    for (int i = 0; i < peaks.length; i++) {
      if (Math.abs(state[i]) > peaks[i]) {
        peaks[i] = Math.abs(state[i]);
      }
    }
  }

  /**
   * Loosens the absolute tolerance of the smallest components, a little more at each call, for a
   * run whose step size is limited by rounding errors. False once all have the tolerance of the
   * largest.
   */
  boolean loosen() {
    DoubleSummaryStatistics range = Arrays.stream(peaks).summaryStatistics();
    boolean changes = least < LEAST_FACTOR || level < range.getMax();
    if (least == LEAST_FACTOR) {
      level = Math.min(range.getMax(), LEVEL_STEP * Math.max(level, range.getMin()));
    }
    least = LEAST_FACTOR;
    return changes;
  }

  /** Lets the lineages that would be gone within the given time reach zero. False if none would. */
  boolean release(double[] state, double[] slopes, double within) {
    int before = released.cardinality();
    for (int k = 0; k < lineages.length; k++) {
      double held = Arrays.stream(lineages[k]).mapToDouble(i -> Math.abs(state[i])).sum();
      double change = Arrays.stream(lineages[k]).mapToDouble(i -> slopes[i]).sum();
      if (held < -change * within) {
        released.set(k);
      }
    }
    return released.cardinality() > before;
  }

  /** Whether {@link #loosen} has left a component with less than the relative tolerance asks. */
  boolean isLoosened(int i) {
    return fixed == 0 && ErrorFloors.SHARE_OF_SIZE * level > peaks[i];
  }

  /** Sets the absolute parts for a step between these states. */
  void fit(double[] from, double[] to) {
    if (fixed > 0) {
      return;
    }
    for (int i = 0; i < peaks.length; i++) {
      absolute[i] = relative * ErrorFloors.SHARE_OF_SIZE * Math.max(level, peaks[i]) + least;
    }
    for (int k = released.nextClearBit(0); k < lineages.length; k = released.nextClearBit(k + 1)) {
      int[] lineage = lineages[k];
      double before = 0;
      double after = 0;
      for (int i : lineage) {
        before += Math.abs(from[i]);
        after += Math.abs(to[i]);
      }
      double allowed = relative * ErrorFloors.SHARE_OF_LINEAGE * Math.max(before, after) + least;
      for (int i : lineage) {
        if (before > 0 && allowed < absolute[i]) {
          absolute[i] = allowed;
        }
      }
    }
  }

  /** The error allowed in a component that goes from one value to another. */
  double allowed(int i, double from, double to) {
    return absolute[i] + relative * Math.max(Math.abs(from), Math.abs(to));
  }
}
