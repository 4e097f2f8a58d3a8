package org.tblab.simulation.outcome;

import java.util.ArrayDeque;
import org.tblab.simulation.Tolerance;

/**
 * A curve's highest value, and when it is reached. The solver's error must not choose the time, so
 * heights that agree to the run's accuracy count as equal. Of equal waves the first is the peak. A
 * plateau peaks where it begins, and a curve that only creeps up to a limit peaks where it ends.
 */
final class PeakSearch implements Search {
  /** A run's error, as a multiple of its tolerance for one step. */
  private static final double RUN_ERROR = 100;

  /** Heights that differ by more than this share are never equal, however loose the tolerance. */
  private static final double WIDEST_TIE = 1e-4;

  /** A few units in the last place: rounding sets no record. */
  private static final double ROUNDING = 1e-14;

  /** A curve creeps if it sets records, all equal, for this share of the time that it has run. */
  private static final double CREEP = 1e-3;

  /** A smooth top has its own record, and by chance one or two steps' ends beside it. */
  private static final int RECORDS_OF_A_TOP = 3;

  private record Point(double time, double value) {}

  private final double tie;

  /** The points of the highest wave that were records when they came, and equal its top. */
  private final ArrayDeque<Point> records = new ArrayDeque<>();

  private double start;
  private double highest;

  /** The height of the last record, and how far from it is equal to it. */
  private double top;

  private double margin;

  /** Whether the curve has come down from the last record, and when it had not yet. */
  private boolean fallen;

  private double lastLevel;

  PeakSearch(Tolerance tolerance) {
    tie = Math.min(WIDEST_TIE, RUN_ERROR * tolerance.relative());
  }

  @Override
  public void start() {
    records.clear();
    highest = Double.NEGATIVE_INFINITY;
  }

  @Override
  public boolean needsTurns(double low, double high) {
    return high >= highest;
  }

  @Override
  public double level() {
    return Double.NaN;
  }

  @Override
  public void point(double time, double value) {
    start = records.isEmpty() ? time : start;
    highest = value > highest ? value : highest;
    if (records.isEmpty() || value > top + (fallen ? margin : ROUNDING * Math.abs(top))) {
      top = value;
      margin = tie * Math.abs(value);
      fallen = false;
      while (!records.isEmpty() && records.getFirst().value < top - margin) {
        records.removeFirst();
      }
      records.add(new Point(time, value));
    }
    fallen |= value < top - margin;
    lastLevel = fallen ? lastLevel : time;
  }

  @Override
  public double[] found() {
    double first = records.getFirst().time;
    double last = records.getLast().time;
    boolean flat = !fallen || records.size() > RECORDS_OF_A_TOP;
    if (flat && first == start) {
      return new double[] {highest, start};
    }
    return new double[] {highest, flat && last - first > CREEP * (last - start) ? lastLevel : last};
  }
}
