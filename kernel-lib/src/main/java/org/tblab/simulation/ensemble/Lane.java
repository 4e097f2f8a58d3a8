package org.tblab.simulation.ensemble;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tblab.simulation.StepObserver;

/**
 * One member's progress. Time is counted from the start of a smooth stretch, so that a fast change
 * in the year 2030 has all the digits that one at time 0 has.
 */
final class Lane {
  static final double NEVER = Double.POSITIVE_INFINITY;

  /** As a share of the time elapsed: a few units in its last place. */
  private static final double SHORTEST_STEP = 1e-15;

  final LaneSchedule schedule;
  private final double[] times;

  /** The member's place in the block's results. */
  int place;

  @Nullable StepObserver observer;

  /** By lineage: the most that it has held, and the least since then. */
  final double[] crests;

  final double[] troughs;

  boolean failed;

  private double change;
  double start;
  double stop;
  double length;
  double elapsed;

  /** The step being taken, and where it ends. */
  double step;

  double until;

  /** The next row, and when in this stretch it is due. */
  int row;

  double rowAt;

  /** The first row after the stretch's start, and the first that belongs to a later stretch. */
  private int firstWithin;

  private int firstBeyond;

  /** Steps since the last intervention or row. */
  int steps;

  /**
   * Signs that the method does not suit the member: steps limited by stability, or rejected in a
   * row.
   */
  int setbacks;

  /** The method's own choice of the next step, or zero at the start and after a change. */
  double proposal;

  Lane(LaneSchedule schedule, double[] times, int lineages) {
    this.times = times;
    crests = new double[lineages];
    troughs = new double[lineages];
    this.schedule = schedule;
  }

  void begin(int place, @Nullable StepObserver observer) {
    this.observer = observer;
    if (observer != null) {
      observer.start();
    }
    Arrays.fill(crests, 0);
    this.place = place;
    failed = false;
    row = 0;
    setbacks = 0;
  }

  void beginStretch(double now, boolean breakpoints) {
    if (now == change || now == times[0]) {
      proposal = 0;
      steps = 0;
    }
    change = schedule.nextChange();
    start = now;
    stop = breakpoints ? schedule.nextBreakpoint(now, change) : change;
    length = stop - start;
    elapsed = 0;
    until = 0;
    firstWithin = row;
    while (firstWithin < times.length && schedule.reached(times[firstWithin], start)) {
      firstWithin++;
    }
    firstBeyond = firstAtStop();
    rowAt = due(row);
  }

  /** A row at a stop waits for the interventions there, and so belongs to the next stretch. */
  private int firstAtStop() {
    int low = firstWithin;
    int high = times.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (schedule.reached(stop, times[middle])) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  void passRows(int count) {
    row += count;
    steps = 0;
    rowAt = due(row);
  }

  /** When in this stretch a row is due. */
  double due(int which) {
    return which < firstWithin ? 0 : which < firstBeyond ? times[which] - start : NEVER;
  }

  /** Counts a step, and tells whether it is within the limit and still moves the time on. */
  boolean canTake(double size, int limit) {
    return ++steps <= limit && size > SHORTEST_STEP * elapsed;
  }

  /** Sets the step, which ends exactly at the target if it would get there. */
  void aim(double size, double target) {
    boolean arrives = elapsed + size >= target;
    step = arrives ? target - elapsed : size;
    until = arrives ? target : elapsed + size;
  }

  void giveUp() {
    failed = true;
    rowAt = NEVER;
  }
}
