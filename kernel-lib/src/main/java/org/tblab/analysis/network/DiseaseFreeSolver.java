package org.tblab.analysis.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tblab.numerics.DiagonalElimination;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;

/**
 * Finds where a population goes without infection, from its initial state with the infected moved
 * back. Linear demography takes one solve. Any other is followed by pseudo-transient continuation:
 * implicit Euler steps that grow, which keep conserved totals and pass by unstable states, such as
 * a logistic model's zero.
 */
@Internal
public final class DiseaseFreeSolver {
  /** A net change below this share of a compartment's gross flows is rounding error. */
  private static final double STEADY = 1e-13;

  private static final int MAX_STEPS = 5000;
  private static final int NEWTON_STEPS = 12;

  /** A population that has grown or shrunk by this factor will not stop. */
  private static final double RUNAWAY = 1e60;

  /** A population that has shrunk to this share of its start is set to zero. */
  private static final double EXTINCT = 1e-30;

  /** Stands for a group that may be tiny but not empty. Its square does not underflow. */
  private static final double TRACE = 1e-140;

  /** A step is rejected if it changes a compartment by more than this share of its population. */
  private static final double LONGEST_STRIDE = 0.5;

  /** After a step that changes none by this share, Newton's method is tried. */
  private static final double NEARLY_STEADY = 1e-3;

  /**
   * What a Newton step leaves of a compartment, below this share of its population, is cancellation
   * error.
   */
  private static final double EMPTIED = 1e-11;

  /**
   * The end of the search.
   *
   * @param earlier null if the state is steady; else an earlier state of the same path, which shows
   *     its trend
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Limit(double[] state, double @Nullable [] earlier) {
    public boolean steady() {
      return earlier == null;
    }

    /** The compartments that grow without bound. */
    public int[] growing(FlowNetwork network) {
      return network.live(i -> earlier != null && state[i] > 2 * earlier[i]);
    }

    /** What a population that never settles does, as the end of a sentence. */
    public String drift(FlowNetwork network) {
      int[] growing = growing(network);
      return growing.length == 0
          ? "the population dies out"
          : network.names(growing) + (growing.length == 1 ? " grows" : " grow") + " without bound";
    }
  }

  private final FlowNetwork network;
  private final FlowBalance balance;
  private final int[] free;

  public DiseaseFreeSolver(FlowBalance balance) {
    this(balance, balance.network.uninfected);
  }

  private DiseaseFreeSolver(FlowBalance balance, int[] free) {
    this.balance = balance;
    network = balance.network;
    this.free = free;
  }

  /** The initial state with the infected moved back. */
  public double[] start(double[] values) {
    return network.withoutInfection(network.initialState(values, balance.time));
  }

  /** Whether the Jacobian without infection is the same at this state as at an arbitrary one. */
  public boolean isLinear(double[] state, double[] values) {
    balance.differentiate(network.genericUninfected(state), values);
    double[][] elsewhere = balance.slopes(free);
    balance.differentiate(state, values);
    return hasSlopes(elsewhere);
  }

  /** Leaves the balance evaluated and differentiated at the state that it returns. */
  public Limit find(double[] values) {
    network.requireTotals(values);
    double[] start = start(values);
    if (!move(start, values)) {
      start = populated(start, values);
    }
    double[] arriving = Vectors.pick(balance.change, network.infected);
    double[] state = isSteady(start) ? start : linear(start, values);
    Limit limit = state != null ? new Limit(state, null) : follow(start, values);
    for (int k = 0; k < arriving.length; k++) {
      int i = network.infected[k];
      // A closed population would drain into the infected, and leave nobody to show the fault.
      boolean drained = arriving[k] != 0 && network.populationSizes(limit.state())[i] == 0;
      if ((drained || balance.change[i] != 0) && !network.isTally[i]) {
        throw new NoDiseaseFreeStateException(
            ("This model has no disease-free state: %s changes even when nobody is infected, as with"
                    + " imported cases. Set that flow to zero, or correct the `infected` line.")
                .formatted(network.names(i)));
      }
    }
    return limit;
  }

  /** An empty population makes S/N undefined, though births may be about to fill it. */
  private double[] populated(double[] start, double[] values) {
    double[] sizes = network.populationSizes(start);
    double[] state = start.clone();
    for (int i : free) {
      state[i] = sizes[i] == 0 && network.population[i] == i ? 1 : state[i];
    }
    if (!move(state, values)) {
      throw new NoDiseaseFreeStateException(
          "The rates are not defined when nobody is infected. "
              + balance.fault()
              + " Look for a division by zero.");
    }
    return state;
  }

  private boolean move(double[] state, double[] values) {
    balance.differentiate(state, values);
    return balance.evaluate(state, values);
  }

  private boolean isSteady(double[] state) {
    for (int i : free) {
      boolean filling = network.isTally[i];
      if (!filling && !balance.isSteady(i, state, STEADY)) {
        return false;
      }
    }
    return true;
  }

  /** The steady state, if the Jacobian there is the same as at the start, and attracts. */
  private double @Nullable [] linear(double[] start, double[] values) {
    double[][] before = balance.slopes(free);
    DiagonalElimination factors = balance.eliminate(free, 0);
    double[] state = start;
    for (int step = 0; step < 4 && !factors.grows(); step++) {
      state = newtonStep(factors, state, start, step == 0);
      for (int i : free) {
        state[i] = Math.abs(state[i]) <= TRACE ? 0 : state[i];
      }
      if (step == 0 && !move(state, values)) {
        // A group may only be tiny, and not empty. From a trace, the next step finds all its
        // digits.
        for (int i : free) {
          state[i] = state[i] == 0 ? TRACE : state[i];
        }
      }
      boolean defined = move(state, values);
      if (!defined && step > 0 && !hasDiedOut(state)) {
        throw unsettled(state, values);
      } else if (!defined || !hasSlopes(before)) {
        return null;
      } else if (isSteady(state) && (step > 0 || !factors.lostDigits())) {
        return finished(state, start);
      }
    }
    return null;
  }

  /** Whether a whole population is empty. Then R0 may still have a limit on the way there. */
  private boolean hasDiedOut(double[] state) {
    double[] sizes = network.populationSizes(state);
    return network.live(i -> !network.isInfected[i] && sizes[i] == 0).length > 0;
  }

  private boolean hasSlopes(double[][] slopes) {
    for (int i = 0; i < free.length; i++) {
      for (int j = 0; j < free.length; j++) {
        double difference = Math.abs(slopes[i][j] - balance.slope(free[i], free[j]));
        if (!(difference <= STEADY * balance.grossSlope(free[i], free[j]))) {
          return false;
        }
      }
    }
    return true;
  }

  /** With {@code clean}, what is left of a compartment that empties becomes an exact zero. */
  private double[] newtonStep(
      DiagonalElimination factors, double[] state, double[] start, boolean clean) {
    double[] back = Vectors.pick(Vectors.add(start.clone(), -1, state), free);
    double[] next = stepped(state, factors.solve(Vectors.pick(balance.change, free), back));
    if (clean) {
      double[] sizes = network.populationSizes(state);
      for (int i : free) {
        next[i] = Math.abs(next[i]) <= EMPTIED * sizes[i] ? 0 : next[i];
      }
    }
    return next;
  }

  private double[] stepped(double[] state, double[] step) {
    return Vectors.add(Vectors.spread(step, free, network.size), 1, state);
  }

  /** A tally that keeps counting is left where it started. */
  private double[] finished(double[] state, double[] start) {
    for (int i : free) {
      if (network.isTally[i]) {
        state[i] = balance.isSteady(i, state, STEADY) ? Math.max(0, state[i]) : start[i];
      } else if (state[i] < 0) {
        throw negative(i);
      }
    }
    return state;
  }

  private NoDiseaseFreeStateException negative(int compartment) {
    return new NoDiseaseFreeStateException(
        ("This model has no disease-free state: without infection, %s goes below zero. Look for a"
                + " negative rate, a share above 1, or an outflow that goes on when it is empty.")
            .formatted(network.names(compartment)));
  }

  private Limit follow(double[] start, double[] values) {
    List<double[]> path = new ArrayList<>(List.of(start));
    double[] state = start;
    move(state, values);
    double span = firstSpan();
    for (int step = 0; step < MAX_STEPS; step++) {
      DiagonalElimination factors = balance.eliminate(free, 1 / span);
      if (hasRunAway(start, state) || (!factors.grows() && factors.remaining().length > 0)) {
        return new Limit(state, path.get(path.size() * 3 / 4));
      }
      double[] next = stepped(state, factors.solve(Vectors.pick(balance.change, free)));
      double stride = factors.grows() ? Double.NaN : stride(state, next);
      if (stride <= LONGEST_STRIDE && move(next, values)) {
        state = withoutExtinct(next, start, values);
        path.add(state);
        span *= stride < 0.1 ? 3 : stride < 0.25 ? 1.7 : 1;
        double[] steady = stride < NEARLY_STEADY ? polished(state, values) : null;
        if (steady != null) {
          return new Limit(finished(steady, start), null);
        }
      } else {
        span /= 3;
      }
      move(state, values);
    }
    // A group that is empty stays so, however fast it would grow, and must not hold the steps back.
    double[] last = state;
    int[] moving =
        Arrays.stream(free).filter(i -> last[i] != 0 || balance.change[i] != 0).toArray();
    if (moving.length < free.length) {
      return new DiseaseFreeSolver(balance, moving).follow(start, values);
    }
    throw unsettled(state, values);
  }

  /** Ends the populations that have all but gone, if the rates can do without them. */
  private double[] withoutExtinct(double[] state, double[] start, double[] values) {
    double[] rest = without(state, network.populationSizes(state), start, EXTINCT);
    if (Arrays.equals(rest, state) || move(rest, values)) {
      return rest;
    }
    move(state, values);
    return state;
  }

  /** The state with zeros where an amount is at most a share of the population in another. */
  private double[] without(double[] state, double[] amounts, double[] other, double share) {
    double[] sizes = network.populationSizes(other);
    double[] rest = state.clone();
    for (int i : network.live(c -> amounts[c] <= share * sizes[c])) {
      rest[i] = 0;
    }
    return rest;
  }

  private double firstSpan() {
    double fastest = 0;
    for (int i : free) {
      fastest = Math.max(fastest, balance.grossSlope(i, i));
    }
    return fastest > 0 && Double.isFinite(fastest) ? 0.1 / fastest : 1;
  }

  /** The largest change as a share of its population; infinite if anything turns negative. */
  private double stride(double[] from, double[] next) {
    double[] sizes = network.populationSizes(from);
    double stride = 0;
    for (int i : free) {
      if (!network.isTally[i] && sizes[i] > 0) {
        if (next[i] < -STEADY * sizes[i]) {
          return Double.POSITIVE_INFINITY;
        }
        next[i] = Math.max(0, next[i]);
        stride = Math.max(stride, Math.abs(next[i] - from[i]) / sizes[i]);
      }
    }
    return stride;
  }

  private boolean hasRunAway(double[] start, double[] state) {
    double[] before = network.populationSizes(start);
    double[] now = network.populationSizes(state);
    for (int i : free) {
      double ratio = now[i] / (before[i] > 0 ? before[i] : 1);
      if (!network.isTally[i] && now[i] > 0 && (ratio > RUNAWAY || ratio < 1 / RUNAWAY)) {
        return true;
      }
    }
    return false;
  }

  /** The attracting steady state close by, if there is one. A population may have died out. */
  private double @Nullable [] polished(double[] near, double[] values) {
    double[] state = near;
    for (int step = 0; step < NEWTON_STEPS; step++) {
      DiagonalElimination factors = balance.eliminate(free, 0);
      if (factors.grows()) {
        return null;
      }
      state = newtonStep(factors, state, near, step < NEWTON_STEPS / 2);
      if (!(stride(near, state) < 0.1) || !move(state, values)) {
        return null;
      } else if (isSteady(state)) {
        return state;
      }
    }
    return null;
  }

  private NoDiseaseFreeStateException unsettled(double[] state, double[] values) {
    double[] emptied = without(state, state, state, 1e-9);
    if (!move(emptied, values)) {
      return new NoDiseaseFreeStateException(
          "Without infection a group empties, and its rates are then not defined. "
              + balance.fault()
              + " Give the group births or arrivals.");
    }
    for (int i : free) {
      if (emptied[i] == 0 && balance.change[i] < -1e-3 * balance.turnover[i]) {
        return negative(i);
      }
    }
    return new NoDiseaseFreeStateException(
        "No disease-free state was found: without infection the population does not settle."
            + " Simulate it with nobody infected to see why.");
  }
}
