package org.tblab.simulation.stochastic;

import java.util.Arrays;
import org.tblab.expr.CompiledTape;
import org.tblab.model.Structure;
import org.tblab.simulation.RunDriver;
import org.tblab.simulation.Simulation;
import org.tblab.simulation.Step;
import org.tblab.simulation.SwitchSearch;
import org.tblab.simulation.schedule.InterventionTimeline;
import org.tblab.system.CompiledModel;
import org.tblab.system.RunFailedException;
import org.tblab.system.Switches;

/**
 * A stochastic run in progress: whole people, whom each flow moves one at a time. A flow with a
 * negative rate runs backwards, and none takes from an empty compartment.
 */
final class StochasticRun {
  /** Above this a double cannot count by ones. */
  private static final double MOST = 0x1p53;

  /** The compartments, and then each named flow's count since the last row. */
  final double[] state;

  final InterventionTimeline timeline;
  final RunDriver driver;
  final CompiledModel compiled;
  final int flows;
  RandomStream draws = new RandomStream(0, 0);
  double now;

  /** The end of the stretch, within which there is no intervention or breakpoint. */
  double stop;

  /** Whether rates change between events in this stretch. */
  boolean timed;

  private final Structure structure;
  private final CompiledTape.Evaluator code;
  private final SwitchSearch search;

  StochasticRun(Simulation simulation) {
    structure = simulation.model().structure();
    compiled = simulation.compiled();
    flows = structure.flows().size();
    Switches switches = simulation.switches();
    code = switches == null ? compiled.rates() : switches.rates();
    state = new double[compiled.extendedSize()];
    driver = new RunDriver(simulation, people -> draws.whole(people));
    timeline = driver.timeline;
    search = simulation.newSwitchSearch(true);
  }

  void restart(double[] values, RandomStream fresh) {
    draws = fresh;
    now = driver.start;
    stop = now;
    Arrays.fill(state, 0);
    structure.initialState(values, now, state);
    structure.round(state);
    driver.begin(values, state);
  }

  double people() {
    double total = 0;
    for (int i = 0; i < compiled.size(); i++) {
      total += state[i];
    }
    return total;
  }

  /** Fills in each flow's rate, and returns the rate of events of any kind. */
  double rates(double time, double[] at, double[] rates) {
    code.evaluate(timeline.enter(time), at, timeline.values, rates);
    double total = 0;
    for (int flow = 0; flow < flows; flow++) {
      int giver = giver(flow, rates[flow]);
      if (giver >= 0 && at[giver] <= 0) {
        rates[flow] = 0;
      } else if (!Double.isFinite(rates[flow])) {
        // S*I/N is 0/0 when everyone has died.
        if (people() > 0 || !Double.isNaN(rates[flow])) {
          throw RunFailedException.undefinedRate(
              structure, structure.flows().get(flow), rates[flow], time, at, timeline.values);
        }
        rates[flow] = 0;
      }
      total += Math.abs(rates[flow]);
    }
    return total;
  }

  /** The compartment that the flow takes from when its rate has this sign, or -1. */
  int giver(int flow, double sign) {
    return sign < 0 ? compiled.target(flow) : compiled.source(flow);
  }

  /** Moves one person, along a flow that is drawn in proportion to the rates. */
  void moveOne(double[] rates, double total) {
    double left = draws.uniform() * total;
    int chosen = 0;
    for (int flow = 0; flow < flows && left >= 0; flow++) {
      if (rates[flow] != 0) {
        chosen = flow;
        left -= Math.abs(rates[flow]);
      }
    }
    move(chosen, rates[chosen], 1);
  }

  /** Ends the stretch now if the people who have just moved took a switch across. */
  void stopIfSwitched() {
    if (driver.hasSwitched(now, state)) {
      stop = now;
    }
  }

  /** Moves so many along a flow, forwards or backwards by the sign, or all that there are. */
  void move(int flow, double sign, double wanted) {
    int giver = giver(flow, sign);
    int taker = giver(flow, -sign);
    double people = giver < 0 ? wanted : Math.min(wanted, state[giver]);
    if (giver >= 0) {
      state[giver] -= people;
    }
    if (taker >= 0) {
      state[taker] += people;
      if (!(state[taker] < MOST)) {
        throw RunFailedException.blowUp(structure.compartments().get(taker), state[taker], now);
      }
    }
    if (compiled.counter(flow) >= 0) {
      state[compiled.counter(flow)] += sign < 0 ? -people : people;
    }
  }

  /** Lets time pass with no event, as far as the stretch's end. False if that is reached. */
  boolean passTo(double time) {
    stop = firstSwitchBy(Math.min(time, stop));
    return leapTo(time);
  }

  /** The same after a leap, whose people have moved already. */
  boolean leapTo(double time) {
    now = Math.min(time, stop);
    while (driver.nextRowBefore(stop) <= now) {
      report();
    }
    return now < stop;
  }

  /**
   * When a condition such as {@code I > 10*t} changes while nobody moves, if it does by then; else
   * the stop.
   */
  private double firstSwitchBy(double time) {
    if (!search.any() || !(time > now)) {
      return stop;
    }
    Step wait =
        new Step() {
          @Override
          public double length() {
            return time - now;
          }

          @Override
          public double time(double share) {
            return share == 1 ? time : now + share * length();
          }

          @Override
          public double[] state(double share) {
            return state;
          }

          @Override
          public double[] values(double share) {
            timeline.moveTo(time(share));
            return timeline.values;
          }
        };
    double share = search.first(wait);
    return share <= 1 ? wait.time(share) : stop;
  }

  /** The next time at which the state must be known. */
  double horizon() {
    return Math.min(driver.nextRowBefore(stop), stop);
  }

  void report() {
    driver.write(state);
    Arrays.fill(state, compiled.size(), state.length, 0);
  }
}
