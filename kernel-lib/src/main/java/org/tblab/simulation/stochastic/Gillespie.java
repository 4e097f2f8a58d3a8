package org.tblab.simulation.stochastic;

import org.tblab.system.RateBreakpoints;

/** Simulates every event: Gillespie's direct method, with thinning where rates change in time. */
final class Gillespie {
  /** How far above the rates seen in a window its ceiling is put. */
  private static final double HEADROOM = 1.5;

  /** A window is halved until its ceiling would propose no more events than this. */
  private static final double MOST_CANDIDATES = 10;

  private final StochasticRun run;
  private final double[] rates;

  Gillespie(StochasticRun run) {
    this.run = run;
    rates = new double[run.flows];
  }

  /** Tries for so many events, or ends the stretch. */
  void advance(int events) {
    for (int i = 0; i < events && run.now < run.stop; i++) {
      double total = totalAt(run.now);
      if (run.timed) {
        thin(total);
      } else if (run.passTo(run.now + run.draws.waiting(total))) {
        run.moveOne(rates, total);
        run.stopIfSwitched();
      }
    }
  }

  /**
   * Draws a time as if the rate stood at a ceiling, and keeps it with the chance that the true rate
   * gives (Lewis and Shedler, 1979). A stretch has no {@link RateBreakpoints} inside, so a few
   * samples find the ceiling; if one proves too low after all, the draw is made again under a
   * higher one.
   */
  private void thin(double total) {
    double now = run.now;
    double window = Math.min(run.stop - now, 2 / total);
    double ceiling = ceiling(total, window);
    while (ceiling * window > MOST_CANDIDATES && now + window / 2 > now) {
      window /= 2;
      ceiling = ceiling(total, window);
    }
    for (double wait; (wait = run.draws.waiting(ceiling)) < window; ) {
      double actual = totalAt(now + wait);
      if (actual <= ceiling) {
        if (run.passTo(now + wait) && run.draws.uniform() * ceiling < actual) {
          run.moveOne(rates, actual);
          run.stopIfSwitched();
        }
        return;
      }
      ceiling = HEADROOM * actual;
    }
    run.passTo(Math.max(now + window, Math.nextUp(now)));
  }

  private double ceiling(double total, double window) {
    double later = Math.max(totalAt(run.now + window / 2), totalAt(run.now + window));
    return HEADROOM * Math.max(total, later);
  }

  private double totalAt(double time) {
    return run.rates(time, run.state, rates);
  }
}
