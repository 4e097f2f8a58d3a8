package org.tblab.simulation;

import java.util.Arrays;

/**
 * The error allowed in each component: the relative tolerance of its size, plus an absolute part
 * that has no unit of its own. That part is a small share of the most that the component has held,
 * or, within a {@link Lineages lineage}, of what the lineage holds now.
 */
final class ErrorScale {
  private static final double SHARE_OF_PEAK = 1e-6;
  private static final double SHARE_OF_LINEAGE = 1e-9;

  /** Well clear of the numbers that lose digits and speed to underflow. */
  private static final double LEAST = 1e-280;

  /** The same for a product of two compartments, such as S*I in a population that dies out. */
  private static final double LEAST_FACTOR = 1e-140;

  final double relative;

  /** Set by {@link #fit}. */
  final double[] absolute;

  private final double fixed;
  private final int[][] lineages;
  private final double[] peaks;
  private boolean followsLineages;
  private double least;

  ErrorScale(Tolerance tolerance, int[][] lineages, int size) {
    this.lineages = lineages;
    relative = tolerance.relative();
    fixed = tolerance.absolute();
    absolute = new double[size];
    peaks = new double[size];
    Arrays.fill(absolute, fixed);
  }

  /** An empty compartment is judged by the smallest one that is not. */
  void start(double[] state) {
    double smallest = Double.POSITIVE_INFINITY;
    for (double value : state) {
      smallest = value > 0 ? Math.min(smallest, value) : smallest;
    }
    Arrays.fill(peaks, Double.isFinite(smallest) ? smallest : SHARE_OF_PEAK);
    followsLineages = true;
    least = LEAST;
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

  /** For a run that chases rounding errors: judges every component by the largest. */
  void levelUp() {
    least = LEAST_FACTOR;
    Arrays.fill(peaks, Arrays.stream(peaks).max().orElseThrow());
  }

  /** The last resort, which lets a lineage reach zero in a finite time. False if already taken. */
  boolean relax() {
    boolean changed = followsLineages;
    followsLineages = false;
    levelUp();
    return changed;
  }

  /** Sets the absolute parts for a step between these states. */
  void fit(double[] from, double[] to) {
    if (fixed > 0) {
      return;
    }
    for (int i = 0; i < peaks.length; i++) {
      absolute[i] = relative * SHARE_OF_PEAK * peaks[i] + least;
    }
    for (int k = 0; followsLineages && k < lineages.length; k++) {
      int[] lineage = lineages[k];
      double before = 0;
      double after = 0;
      for (int i : lineage) {
        before += Math.abs(from[i]);
        after += Math.abs(to[i]);
      }
      double allowed = relative * SHARE_OF_LINEAGE * Math.max(before, after) + least;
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
