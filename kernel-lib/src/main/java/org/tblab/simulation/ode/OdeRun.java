package org.tblab.simulation.ode;

import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.CompiledTape;
import org.tblab.simulation.ErrorFloors;
import org.tblab.simulation.RunDriver;
import org.tblab.simulation.Simulation;
import org.tblab.simulation.Step;
import org.tblab.simulation.StepObserver;
import org.tblab.simulation.SwitchSearch;
import org.tblab.simulation.schedule.InterventionTimeline;
import org.tblab.system.CompiledModel;
import org.tblab.system.Switches;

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

    /** True only if it is plain, without interpolating, that a compartment stays above zero. */
    default boolean staysPositive(int compartment) {
      return false;
    }
  }

  final double[] state;
  final InterventionTimeline timeline;
  final ErrorScale scale;
  final RunDriver driver;
  final NegativeWatch negatives;
  final SpikeWatch spikes;
  final @Nullable StepObserver observer;

  /** Makes code for the flows' rates, with each switch held on its side. */
  final Supplier<CompiledTape.Evaluator> rates;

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
  private final CompiledTape.Evaluator derivatives;

  /** The derivatives with each switch held on its side. */
  private final CompiledTape.Evaluator held;

  private final SwitchSearch search;
  private final TakenStep taken = new TakenStep();
  private final double[] amounts;
  private final double[] between;
  private final double[] clipped;
  private final double[] slopes;

  /**
   * Where a switch at zero, such as {@code S <= 0}, left a compartment just below it. Rows show 0.
   */
  private final double[] overshoot;

  private double start;
  private double end;

  OdeRun(Simulation simulation) {
    CompiledModel compiled = simulation.compiled();
    int size = compiled.extendedSize();
    compartments = compiled.size();
    derivatives = compiled.derivatives();
    Switches switches = simulation.switches();
    held = switches == null ? derivatives : switches.derivatives();
    rates = switches == null ? compiled::rates : switches::rates;
    search = simulation.newSwitchSearch(false);
    scale = new ErrorScale(simulation.tolerance(), compiled.lineages(), size);
    driver = new RunDriver(simulation, null);
    timeline = driver.timeline;
    observer = simulation.newObserver();
    state = new double[size];
    amounts = new double[size];
    between = new double[size];
    clipped = new double[size];
    slopes = new double[size];
    overshoot = new double[size];
    negatives = new NegativeWatch(this, simulation);
    spikes = new SpikeWatch(this, compiled.spikeCentres());
  }

  /** Begins a run from the compartments now in {@link #state}. */
  void restart() {
    Arrays.fill(state, compartments, state.length, 0);
    Arrays.fill(amounts, 0);
    Arrays.fill(overshoot, 0);
    scale.start(state);
    sawUndefinedRate = false;
    steps = 0;
    beginStretch(driver.start, driver.start);
    timeline.confine(driver.start, driver.start);
    negatives.start();
    spikes.start();
    if (observer != null) {
      observer.start();
    }
  }

  void beginStretch(double from, double to) {
    start = from;
    end = to;
    elapsed = 0;
    length = to - from;
  }

  /** Where the stretch ends, which an observer may bring forward. */
  double end() {
    return end;
  }

  double time() {
    return start + elapsed;
  }

  /** The model's time, with the parameters brought to it. */
  double enter(double since) {
    return timeline.enter(start + since);
  }

  void derivatives(double since, double[] at, double[] out) {
    evaluate(held, since, at, out);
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

  /**
   * Takes a step to {@code next}, which may be corrected, and reports the times within it. A switch
   * or an observer may end the step, and the stretch, early.
   */
  void accept(double reached, double[] next, Interpolant interpolant) {
    taken.until = reached;
    taken.next = next;
    taken.interpolant = interpolant;
    if (search.any()) {
      taken.raw = true;
      double share = search.first(taken);
      taken.raw = false;
      if (share <= 1) {
        endAt(share);
        if (clip(next, next)) {
          for (int i = 0; i < compartments; i++) {
            overshoot[i] = clipped[i] > next[i] ? next[i] : overshoot[i];
          }
        }
      }
    }
    double kept = observer == null ? 1 : observer.observe(taken);
    if (kept < 1) {
      endAt(kept);
    }
    double until = taken.until;
    negatives.check(taken, next, interpolant);
    while (reportsBy(until)) {
      double since = driver.nextRowBefore(end) - start;
      interpolant.at(since, between);
      report(since, between, next);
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

  /** Ends the step being accepted, and the stretch, at this share of the step. */
  private void endAt(double share) {
    end = taken.time(share);
    taken.until = taken.since(share);
    if (share < 1) {
      taken.interpolant.at(taken.until, taken.next);
    }
    length = taken.until;
  }

  /** Whether anything will be read from the inside of a step this far. */
  boolean interpolatesBy(double until) {
    return observer != null || search.any() || reportsBy(until);
  }

  /** Whether a step this far has a time to report; those at the stretch's end come later. */
  private boolean reportsBy(double until) {
    double time = driver.nextRowBefore(end);
    return time < end && (ends(until) || time - start <= until);
  }

  /** The state within the step being accepted, with any false negatives. */
  double[] unclipped(double share) {
    if (share == 0 || share == 1) {
      System.arraycopy(share == 0 ? state : taken.next, 0, between, 0, between.length);
    } else {
      taken.interpolant.at(taken.since(share), between);
    }
    return between;
  }

  /** The step being accepted. */
  private final class TakenStep implements Step {
    private double until;

    /** Whether false negatives are left in, so that a gap is one smooth curve. */
    private boolean raw;

    private double[] next = {};
    private Interpolant interpolant = (since, out) -> {};

    private double since(double share) {
      return share == 1 ? until : elapsed + share * length();
    }

    @Override
    public double length() {
      return until - elapsed;
    }

    @Override
    public double time(double share) {
      return share == 1 && ends(until) ? end : start + since(share);
    }

    @Override
    public double[] state(double share) {
      unclipped(share);
      if (!raw) {
        dropFalseNegatives(since(share), between, next);
      }
      return between;
    }

    @Override
    public double[] values(double share) {
      timeline.moveTo(time(share));
      return timeline.values;
    }
  }

  private boolean ends(double until) {
    return until >= length - 4 * Math.ulp(length);
  }

  /** Reports the state at the stretch's end, once the interventions there have been made. */
  void reportEnd() {
    System.arraycopy(state, 0, between, 0, state.length);
    report(length, between, state);
  }

  private void report(double since, double[] at, double[] next) {
    for (int i = compartments; i < at.length; i++) {
      double inStep = at[i];
      at[i] += amounts[i];
      amounts[i] = -inStep;
    }
    dropFalseNegatives(since, at, next);
    for (int i = 0; search.any() && i < compartments; i++) {
      at[i] = at[i] == overshoot[i] ? 0 : at[i];
    }
    driver.write(at);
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
