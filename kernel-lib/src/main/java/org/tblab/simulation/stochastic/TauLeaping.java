package org.tblab.simulation.stochastic;

import java.util.Arrays;
import org.tblab.system.CompiledModel;

/**
 * Moves many people at once. A leap is chosen as by Cao, Gillespie and Petzold (J. Chem. Phys. 124,
 * 2006), and made in two halves by the weak trapezoidal rule, which is of second order (Anderson
 * and Koyama, Multiscale Model. Simul. 10, 2012). Flows that touch a small compartment still move
 * one person at a time, so an infection dies out as it should beside a million susceptibles.
 */
final class TauLeaping {
  /**
   * A flow that touches a compartment with fewer people is critical: it fires one event at a time.
   */
  private static final double SMALL_COMPARTMENT = 100;

  /** The shares by which a compartment and a rate may change in one leap. */
  private static final double STATE_CHANGE = 0.03;

  private static final double RATE_CHANGE = 0.1;

  /** The share by which a rate's second difference over a leap may differ from zero. */
  private static final double RATE_BEND = 5e-4;

  /** The share of a compartment that may leave it in one leap, even if others take their place. */
  private static final double TURNOVER = 0.1;

  /** A change of rate that is worth fewer events than this does not shorten a leap. */
  private static final double FEW_EVENTS = 0.02;

  /** A leap pays only if it holds this many events, and one more for each flow. */
  private static final double LEAST_EVENTS = 10;

  private final StochasticRun run;
  private final CompiledModel compiled;
  private final boolean[] critical;
  private final double[] rates;
  private final double[] midway;
  private final double[] later;
  private final double[] criticalRates;
  private final double[] gains;
  private final double[] losses;
  private final double[] expected;

  TauLeaping(StochasticRun run) {
    this.run = run;
    compiled = run.compiled;
    critical = new boolean[run.flows];
    rates = new double[run.flows];
    midway = new double[run.flows];
    later = new double[run.flows];
    criticalRates = new double[run.flows];
    gains = new double[compiled.size()];
    losses = new double[compiled.size()];
    expected = new double[compiled.size()];
  }

  /** Makes one leap. False, with nothing done, if single events would be as quick. */
  boolean leap() {
    double total = run.rates(run.now, run.state, rates);
    double criticalRate = classify();
    double enough = (LEAST_EVENTS + run.flows) / (total - criticalRate);
    double horizon = run.horizon();
    double leap = Math.min(longestLeap(), horizon - run.now);
    while (leap > enough && !steadyFor(leap)) {
      leap /= 2;
    }
    while (leap > enough && switchesWithin(leap)) {
      leap /= 2;
    }
    if (!(Math.min(leap, 1 / criticalRate) > enough && enough > 0)) {
      return false;
    }
    double end = leap == horizon - run.now ? horizon : run.now + leap;
    if (half(rates, run.now + leap / 2) && !run.driver.hasSwitched(run.now, run.state)) {
      run.rates(run.now, run.state, later);
      for (int flow = 0; flow < later.length; flow++) {
        double beyond = 2 * later[flow] - rates[flow];
        later[flow] = beyond * later[flow] > 0 ? beyond : 0;
      }
      half(later, end);
    }
    run.stopIfSwitched();
    return true;
  }

  /**
   * Whether the state that is expected after twice this long is across a switch. Leaps shorten as
   * one nears, and single events cross it.
   */
  private boolean switchesWithin(double leap) {
    for (int i = 0; i < expected.length; i++) {
      expected[i] = run.state[i] + 2 * leap * (gains[i] - losses[i]);
    }
    return run.driver.hasSwitched(run.now + 2 * leap, expected);
  }

  /**
   * Marks the critical flows, adds up the others by compartment, and returns the critical ones'
   * total rate.
   */
  private double classify() {
    Arrays.fill(gains, 0);
    Arrays.fill(losses, 0);
    double criticalRate = 0;
    for (int flow = 0; flow < rates.length; flow++) {
      critical[flow] = isSmall(compiled.source(flow)) || isSmall(compiled.target(flow));
      double rate = rates[flow];
      if (critical[flow]) {
        criticalRate += Math.abs(rate);
      } else {
        add(losses, run.giver(flow, rate), Math.abs(rate));
        add(gains, run.giver(flow, -rate), Math.abs(rate));
      }
    }
    return criticalRate;
  }

  private boolean isSmall(int compartment) {
    return compartment >= 0 && run.state[compartment] < SMALL_COMPARTMENT;
  }

  private static void add(double[] sums, int compartment, double rate) {
    if (compartment >= 0) {
      sums[compartment] += rate;
    }
  }

  private double longestLeap() {
    double leap = Double.POSITIVE_INFINITY;
    for (int i = 0; i < gains.length; i++) {
      if (!isSmall(i)) {
        double change = STATE_CHANGE * run.state[i];
        leap = Math.min(leap, change / Math.abs(gains[i] - losses[i]));
        leap = Math.min(leap, change * change / (gains[i] + losses[i]));
        leap = Math.min(leap, TURNOVER * run.state[i] / losses[i]);
      }
    }
    return leap;
  }

  /** Whether the rates would change little in so long, and along a nearly straight line in time. */
  private boolean steadyFor(double leap) {
    predictRates(leap, later);
    if (run.timed) {
      predictRates(leap / 2, midway);
    }
    for (int flow = 0; flow < rates.length; flow++) {
      double rate = rates[flow];
      double change = Math.abs(later[flow] - rate) - RATE_CHANGE * Math.abs(rate);
      double bend = Math.abs(later[flow] - 2 * midway[flow] + rate) - RATE_BEND * Math.abs(rate);
      if (change * leap > FEW_EVENTS || (run.timed && bend * leap > FEW_EVENTS)) {
        return false;
      }
    }
    return true;
  }

  /** The rates after so long, in the state that is expected then. */
  private void predictRates(double wait, double[] out) {
    for (int i = 0; i < expected.length; i++) {
      expected[i] = run.state[i] + wait * (gains[i] - losses[i]);
    }
    run.rates(run.now + wait, expected, out);
  }

  /** Runs at these rates until the given time. False if a single event comes first, and ends it. */
  private boolean half(double[] held, double until) {
    double criticalRate = 0;
    for (int flow = 0; flow < held.length; flow++) {
      criticalRates[flow] = critical[flow] ? held[flow] : 0;
      criticalRate += Math.abs(criticalRates[flow]);
    }
    double event = run.now + run.draws.waiting(criticalRate);
    double end = Math.min(event, until);
    for (int flow = 0; flow < held.length; flow++) {
      if (!critical[flow] && held[flow] != 0) {
        double mean = Math.abs(held[flow]) * (end - run.now);
        run.move(flow, held[flow], run.draws.poisson(mean));
      }
    }
    if (event < until) {
      run.moveOne(criticalRates, criticalRate);
    }
    run.leapTo(end);
    return event >= until;
  }
}
