package org.tblab.simulation;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tblab.model.Structure;
import org.tblab.simulation.schedule.InterventionTimeline;
import org.tblab.simulation.schedule.SwitchTimeline;
import org.tblab.simulation.schedule.Times;
import org.tblab.support.Internal;
import org.tblab.system.Outputs;
import org.tblab.system.RateBreakpoints;
import org.tblab.system.Switches;

/**
 * Takes a single run, deterministic or stochastic, through its stretches and interventions, and
 * keeps its rows. A run is cut at each intervention and at the {@link RateBreakpoints} of its
 * rates, and wherever one of its {@link Switches} changes side.
 */
@Internal
public final class RunDriver {
  /** What a solver does between the stops. */
  public interface Stretches {
    /**
     * Solves a stretch and reports the rows inside it. Returns the time reached, which is {@code
     * to} unless the stretch was ended early.
     */
    double solve(double from, double to);

    /** Writes the present state as the next row. */
    void report();
  }

  public final InterventionTimeline timeline;
  public final double start;
  public final double end;

  private final @Nullable SwitchTimeline switches;
  private final RateBreakpoints breakpoints;
  private final double[] times;
  private final Outputs.Writer writer;
  private final double[][] result;
  private int row;

  /** A stochastic run gives its rounding to whole people; a deterministic one gives null. */
  public RunDriver(Simulation simulation, @Nullable DoubleUnaryOperator rounding) {
    Structure structure = simulation.model().structure();
    Switches found = simulation.switches();
    timeline =
        new InterventionTimeline(
            structure,
            rounding == null ? people -> people : rounding,
            found == null ? 0 : found.size());
    switches =
        found == null ? null : new SwitchTimeline(structure, found, timeline, rounding == null);
    times = simulation.times();
    start = times[0];
    end = times[times.length - 1];
    breakpoints = new RateBreakpoints(found == null ? simulation.compiled().tape() : found.tape);
    writer = simulation.outputs().writer();
    result = new double[simulation.outputs().count()][times.length];
  }

  /** Makes the changes that come before the run and at its start. */
  public void begin(double[] values, double[] state) {
    timeline.approach(values, start, end, state);
    if (switches != null) {
      switches.start(start, end, state);
    }
    change(start, state);
  }

  private void change(double now, double[] state) {
    timeline.apply(now, state);
    if (switches != null) {
      switches.fire(state, false);
    }
  }

  /** Whether a jump in the state has taken some switch across, so that the stretch must end. */
  public boolean hasSwitched(double now, double[] state) {
    return switches != null && switches.hasCrossed(timeline.enter(now), state);
  }

  /** The triggers that fired in the last run. */
  public List<SwitchTimeline.Firing> firings() {
    return switches == null ? List.of() : switches.firings();
  }

  /** A sentence for each intervention or trigger that had no effect on the last run. */
  public Map<Integer, String> missed() {
    Map<Integer, String> missed = timeline.outside();
    if (switches != null) {
      missed.putAll(switches.missed(start, end));
    }
    return missed;
  }

  /**
   * Runs from a state for which {@link #begin} has been called. The next call overwrites the rows.
   */
  public double[][] run(double[] state, Stretches stretches) {
    row = 0;
    double now = start;
    reportAt(now, stretches);
    while (!Times.reached(end, now)) {

      if (switches != null) {
        switches.fire(state, true);
      }
      double stop = breakpoints.next(now, Math.min(end, timeline.next()), timeline.values);
      timeline.confine(now, stop);
      now = stretches.solve(now, stop);
      if (switches != null) {
        switches.reach(now, state);
      }
      change(now, state);
      reportAt(now, stretches);
    }
    return result;
  }

  private void reportAt(double now, Stretches stretches) {
    while (row < times.length && Times.reached(times[row], now)) {
      stretches.report();
    }
  }

  /** Whether rates change in this stretch while the state stays the same. */
  public boolean ratesChange() {
    return breakpoints.any() || timeline.gradual();
  }

  /**
   * The time of the next row, if it is before a stretch's end, and else infinity. A row at the end
   * waits for the interventions there.
   */
  public double nextRowBefore(double stop) {
    return row < times.length && !Times.reached(stop, times[row])
        ? times[row]
        : Double.POSITIVE_INFINITY;
  }

  /** Writes the next row from the compartments and the flows' amounts since the previous one. */
  public void write(double[] state) {
    timeline.moveTo(times[row]);
    writer.write(times[row], state, timeline.values, result, row);
    row++;
  }
}
