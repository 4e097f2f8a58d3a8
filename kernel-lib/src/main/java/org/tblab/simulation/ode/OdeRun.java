package org.tblab.simulation.ode;

import java.util.Arrays;
import org.tblab.expr.CompiledTape;
import org.tblab.simulation.ErrorFloors;
import org.tblab.simulation.Simulation;
import org.tblab.simulation.schedule.InterventionTimeline;
import org.tblab.simulation.schedule.Times;
import org.tblab.system.CompiledModel;
import org.tblab.system.Outputs;

/**
 * A run in progress, as a stepper sees it: one smooth stretch at a time. The state is the
 * compartments and then each named flow's amount in the current step, so that a small amount is
 * never the difference of two large totals. Steppers count time from the stretch's start, so that a
 * fast change in the year 2030 has all the digits that one at time 0 has.
 */
final class OdeRun {
  /** The shortest step, in units in the last place of the time elapsed. */
  private static final int LEAST_STEP_ULPS = 16;

  /** The shortest step at the start of a stretch, where no time has elapsed. */
  private static final double LEAST_FIRST_STEP = 1e-200;

  /** The solution within the step just taken. */
  interface Interpolant {
    void at(double elapsed, double[] out);
  }

  final double[] state;
  final InterventionTimeline timeline;
  final ErrorScale scale;

  /** How far the stretch has been solved. */
  double elapsed;

  double length;

  /** The size to try next. */
  double step;

  /** The steps taken in this run. */
  long steps;

  /** Whether a rate has been undefined, as the square root of a value just below zero is. */
  boolean sawUndefinedRate;

  private final int compartments;
  private final double[] times;
  private final CompiledTape.Evaluator derivatives;
  private final Outputs.Writer writer;
  private final double[][] result;
  private final double[] amounts;
  private final double[] between;
  private final double[] clipped;
  private final double[] slopes;
  private double start;
  private double end;
  private int row;

  OdeRun(Simulation simulation) {
    CompiledModel compiled = simulation.compiled();
    int size = compiled.extendedSize();
    compartments = compiled.size();
    derivatives = compiled.derivatives();
    times = simulation.times();
    timeline = new InterventionTimeline(simulation.model().structure());
    scale = new ErrorScale(simulation.tolerance(), compiled.lineages(), size);
    writer = simulation.outputs().writer();
    result = new double[simulation.outputs().count()][times.length];
    state = new double[size];
    amounts = new double[size];
    between = new double[size];
    clipped = new double[size];
    slopes = new double[size];
  }

  /** Begins a run from the compartments now in {@link #state}. */
  void restart() {
    Arrays.fill(state, compartments, state.length, 0);
    Arrays.fill(amounts, 0);
    scale.start(state);
    sawUndefinedRate = false;
    steps = 0;
    row = 0;
    beginStretch(times[0], times[0]);
  }

  void beginStretch(double from, double to) {
    start = from;
    end = to;
    elapsed = 0;
    length = to - from;
    timeline.confine(from, to);
  }

  double[][] result() {
    return result;
  }

  double time() {
    return start + elapsed;
  }

  /** The model's time, with the parameters brought to it. */
  double enter(double since) {
    return timeline.enter(start + since);
  }

  void derivatives(double since, double[] at, double[] out) {
    evaluate(derivatives, since, at, out);
  }

  /** The derivatives by the given code. */
  void evaluate(CompiledTape.Evaluator code, double since, double[] at, double[] out) {
    double time = enter(since);
    code.evaluate(time, at, timeline.values, out);
    if (sawUndefinedRate && Arrays.stream(out).anyMatch(Double::isNaN) && clip(at, state)) {
      code.evaluate(time, clipped, timeline.values, out);
    }
  }

  /** The shortest step that still moves the time on. */
  double shortestStep() {
    return Math.max(LEAST_STEP_ULPS * Math.ulp(elapsed), LEAST_FIRST_STEP);
  }

  /** Takes a step to {@code next}, which may be corrected, and reports the times within it. */
  void accept(double until, double[] next, Interpolant interpolant) {
    while (reportsBy(until)) {
      interpolant.at(times[row] - start, between);
      report(times[row] - start, between, next);
    }
    dropFalseNegatives(until, next, next);
    scale.remember(next);
    for (int i = compartments; i < state.length; i++) {
      amounts[i] += next[i];
      next[i] = 0;
    }
    System.arraycopy(next, 0, state, 0, state.length);
    steps++;
    elapsed = ends(until) ? length : until;
  }

  /** Whether a step this far has a time to report; those at the stretch's end come later. */
  boolean reportsBy(double until) {
    return row < times.length
        && (ends(until) || times[row] - start <= until)
        && !Times.reached(end, times[row]);
  }

  private boolean ends(double until) {
    return until >= length - 4 * Math.ulp(length);
  }

  /** Reports the times at the stretch's end, once the interventions there have been made. */
  void reportEnd() {
    while (row < times.length && Times.reached(times[row], end)) {
      System.arraycopy(state, 0, between, 0, state.length);
      report(length, between, state);
    }
  }

  private void report(double since, double[] at, double[] next) {
    for (int i = compartments; i < at.length; i++) {
      double inStep = at[i];
      at[i] += amounts[i];
      amounts[i] = -inStep;
    }
    dropFalseNegatives(since, at, next);
    timeline.moveTo(times[row]);
    writer.write(times[row], at, timeline.values, result, row);
    row++;
  }

  /** Zeroes what is barely negative, unless the model itself would take it below zero. */
  private void dropFalseNegatives(double since, double[] at, double[] next) {
    if (clip(at, next)) {
      derivatives.evaluate(enter(since), clipped, timeline.values, slopes);
      for (int i = 0; i < at.length; i++) {
        at[i] = slopes[i] < 0 ? at[i] : clipped[i];
      }
    }
  }

  /**
   * Whether anything is barely negative, in a step to {@code next}; if so, sets {@code clipped}.
   */
  private boolean clip(double[] at, double[] next) {
    boolean any = false;
    for (int i = 0; i < at.length; i++) {
      if (at[i] < 0
          && state[i] >= 0
          && -at[i] <= ErrorFloors.NEAR_ZERO * scale.allowed(i, state[i], next[i])) {
        if (!any) {
          System.arraycopy(at, 0, clipped, 0, at.length);
        }
        clipped[i] = 0;
        any = true;
      }
    }
    return any;
  }
}
