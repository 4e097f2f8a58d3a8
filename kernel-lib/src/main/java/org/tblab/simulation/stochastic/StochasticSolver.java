package org.tblab.simulation.stochastic;

import java.util.List;
import java.util.Locale;
import org.tblab.model.Feature;
import org.tblab.model.FeatureSupport;
import org.tblab.simulation.RunDriver;
import org.tblab.simulation.RunRemarks;
import org.tblab.simulation.Simulation;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.Numbers;
import org.tblab.system.RunFailedException;

/** Makes one stochastic run of a {@link Simulation} after another, on one thread. */
@Internal
public final class StochasticSolver implements RunDriver.Stretches {
  /** Up to this many people, every event is simulated. */
  private static final int SMALL_POPULATION = 10_000;

  /** The single events between two attempts to leap. */
  private static final int EVENTS_PER_ROUND = 50;

  /** A run is judged after this many steps, and refused if it is heading for the greater number. */
  private static final long STEPS_TO_JUDGE = 10_000_000;

  private static final double MOST_STEPS = 2e9;

  private static final FeatureSupport FEATURES =
      new FeatureSupport(
          "A stochastic run",
          Feature.RATES_IN_TIME,
          Feature.INTERVENTIONS,
          Feature.PIECEWISE_RATES,
          Feature.STATE_SWITCHES,
          Feature.TRIGGERS);

  private final boolean exact;
  private final double start;
  private final double end;
  private final StochasticRun run;
  private final Gillespie events;
  private final TauLeaping leaps;
  private long steps;

  public StochasticSolver(Simulation simulation, boolean exact) {
    FEATURES.require(simulation.model().structure());
    this.exact = exact;
    start = simulation.times()[0];
    end = simulation.times()[simulation.times().length - 1];
    run = new StochasticRun(simulation);
    events = new Gillespie(run);
    leaps = new TauLeaping(run);
  }

  /** The outputs, by output and then by time. The next call overwrites them. */
  public double[][] solve(double[] values, RandomStream draws) {
    steps = 0;
    run.restart(values, draws);
    return run.driver.run(run.state, this);
  }

  @Override
  public double solve(double from, double to) {
    run.stop = to;
    run.timed = run.driver.ratesChange();
    while (run.now < run.stop) {
      advance();
    }
    return run.now;
  }

  @Override
  public void report() {
    run.report();
  }

  /** What had no effect on the last run, and the triggers that fired in it. */
  public RunRemarks remarks() {
    return new RunRemarks(List.of(), List.of(), run.driver.missed()).with(run.driver.firings());
  }

  private void advance() {
    Interrupts.check();
    if (!exact && run.people() > SMALL_POPULATION && leaps.leap()) {
      steps++;
    } else {
      events.advance(EVENTS_PER_ROUND);
      steps += EVENTS_PER_ROUND;
    }
    if (steps > STEPS_TO_JUDGE && steps > MOST_STEPS * (run.now - start) / (end - start)) {
      throw new RunFailedException(
          String.format(
              Locale.ROOT,
              "A stochastic run has reached only time %s after %,d steps. %s",
              Numbers.brief(run.now),
              steps,
              exact
                  ? "Leave out exact(), so that it can leap, or shorten the run."
                  : "Some rates are very fast beside its length: shorten it, or use simulate."));
    }
  }
}
