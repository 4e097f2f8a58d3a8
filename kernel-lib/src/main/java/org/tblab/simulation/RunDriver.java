package org.tblab.simulation;

import org.tblab.simulation.schedule.InterventionTimeline;
import org.tblab.simulation.schedule.Times;
import org.tblab.support.Internal;
import org.tblab.system.Outputs;
import org.tblab.system.RateBreakpoints;

/**
 * Takes a single run, deterministic or stochastic, through its stretches and interventions, and
 * keeps its rows. A run is cut at each intervention and at the {@link RateBreakpoints} of its
 * rates.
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

  private final RateBreakpoints breakpoints;
  private final double[] times;
  private final Outputs.Writer writer;
  private final double[][] result;
  private int row;

  public RunDriver(Simulation simulation, InterventionTimeline timeline) {
    this.timeline = timeline;
    times = simulation.times();
    start = times[0];
    end = times[times.length - 1];
    breakpoints = new RateBreakpoints(simulation.compiled().tape());
    writer = simulation.outputs().writer();
    result = new double[simulation.outputs().count()][times.length];
  }

  /**
   * Runs from a state for which the timeline has been started. The next call overwrites the rows.
   */
  public double[][] run(double[] state, Stretches stretches) {
    row = 0;
    double now = start;
    reportAt(now, stretches);
    while (!Times.reached(end, now)) {
      double stop = breakpoints.next(now, Math.min(end, timeline.next()), timeline.values);
      timeline.confine(now, stop);
      now = stretches.solve(now, stop);
      timeline.apply(now, state);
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
