package org.tblab.simulation.ensemble;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tblab.simulation.StepObserver;
import org.tblab.support.NoResultException;

/**
 * The results of one block. They are written one time at once for all lanes, and read one member at
 * once.
 */
final class LaneResults {
  /** So many members are interleaved: eight doubles fill a cache line. */
  private static final int GROUP = 8;

  private final boolean gapsAllowed;
  private final int rows;

  /** By output, and then as {@link #index} says. */
  private final double[][] cells;

  private final int[] selected;
  private final boolean[] complete;
  private final double[][] member;
  private final @Nullable StepObserver[] observers;

  LaneResults(LaneProblem problem, int members) {
    gapsAllowed = problem.gapsAllowed();
    rows = problem.times().length;
    int outputs = problem.outputs().outputs().size();
    cells = new double[outputs][index((members + GROUP - 1) / GROUP * GROUP, 0)];
    selected = new int[members];
    complete = new boolean[members];
    member = new double[outputs][rows];
    observers = new StepObserver[members];
    Arrays.setAll(observers, place -> problem.observers().get());
  }

  @Nullable StepObserver observer(int place) {
    return observers[place];
  }

  private int index(int place, int row) {
    return (place / GROUP * rows + row) * GROUP + place % GROUP;
  }

  void clear() {
    Arrays.fill(complete, false);
  }

  boolean isComplete(int place) {
    return complete[place];
  }

  boolean areComplete(int count) {
    int place = 0;
    while (place < count && complete[place]) {
      place++;
    }
    return place == count;
  }

  void setComplete(int place, boolean value) {
    complete[place] = value;
  }

  /** Says where the value from the lane at this position in {@link #write}'s list belongs. */
  void select(int position, int place, int row) {
    selected[position] = index(place, row);
  }

  void write(int output, double[] values, int[] lanes, int count) {
    double[] column = cells[output];
    for (int k = 0; k < count; k++) {
      column[selected[k]] = values[lanes[k]];
    }
  }

  /** A member's outputs by time, until the next call; null if it has none that can be used. */
  double @Nullable [][] of(int place) {
    if (!complete[place]) {
      return null;
    }
    int first = index(place, 0);
    for (int output = 0; output < cells.length; output++) {
      double[] from = cells[output];
      double[] to = member[output];
      for (int row = 0; row < to.length; row++) {
        double value = from[first + row * GROUP];
        if (!Double.isFinite(value)) {
          if (!gapsAllowed) {
            return null;
          }
          value = Double.NaN;
        }
        to[row] = value;
      }
    }
    StepObserver observer = observers[place];
    try {
      return observer == null ? member : observer.result(member);
    } catch (NoResultException e) {
      return null; // Its single run fails in the same way, and says why.
    }
  }
}
