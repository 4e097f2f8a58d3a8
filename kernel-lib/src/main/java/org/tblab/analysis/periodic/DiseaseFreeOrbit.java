package org.tblab.analysis.periodic;

import static org.tblab.numerics.RadauCollocation.STAGES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.tblab.analysis.network.DiseaseFreeSolver.Limit;
import org.tblab.analysis.network.FlowBalance;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.analysis.network.NoDiseaseFreeStateException;
import org.tblab.numerics.DiagonalElimination;
import org.tblab.numerics.RadauCollocation;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;

/**
 * The periodic state without infection, as under seasonal births. It is found by shooting: Newton's
 * method on the map of one period, from the steady state of the mean rates. A population that grows
 * or shrinks for ever is scaled back after each period, so that its shares repeat.
 */
@Internal
public final class DiseaseFreeOrbit {
  /** The relative error of a step's polynomial, and of the state at the start. */
  private static final double TOLERANCE = 1e-10;

  /** A change below this share of a compartment is rounding error. */
  private static final double ROUNDING = 1e-14;

  /** A compartment's error is judged against at least this share of its population. */
  private static final double FLOOR = 1e-6;

  /** Makes a multiplier within 1e-10 of 1 a conserved total, for {@link DiagonalElimination}. */
  private static final double NEUTRAL = 5e3;

  private static final int MOST_PERIODS = 300;
  private static final int NEWTON_STEPS = 10;
  private static final int MOST_HALVINGS = 40;

  @SuppressWarnings("ArrayRecordComponent")
  private record Step(double length, double[] start, double[][] stages, RadauCollocation slopes) {}

  private final Forcing forcing;
  private final FlowNetwork network;
  private final int[] free;
  private final double[] base;
  private final double[] sizes;

  /** By starting time; empty if the state is steady. */
  private final TreeMap<Double, Step> steps = new TreeMap<>();

  /**
   * Finds the orbit near a state of the mean rates.
   *
   * @param limit where the mean rates lead, and {@code state} one of its states
   * @param start the run's start, with the infected moved back
   */
  public DiseaseFreeOrbit(Forcing forcing, Limit limit, double[] state, double[] start) {
    this.forcing = forcing;
    network = forcing.network;
    free = network.live(i -> !network.isInfected[i]);
    // A population that dies out at the mean rates may yet last through the seasons.
    double[] left = network.populationSizes(state);
    base = state.clone();
    for (int i : free) {
      base[i] = left[i] == 0 ? start[i] : state[i];
    }
    sizes = network.populationSizes(base);
    if (!Arrays.equals(base, state) || !staysPut()) {
      double[] now = network.populationSizes(limit.state());
      double[] before = limit.earlier() == null ? now : network.populationSizes(limit.earlier());
      shoot(i -> now[i] > 2 * before[i] || now[i] < before[i] / 2);
    }
  }

  public boolean isSteady() {
    return steps.isEmpty();
  }

  /** All compartments at a time within the period. */
  public double[] at(double time) {
    Map.Entry<Double, Step> entry = steps.floorEntry(time);
    if (entry == null) {
      return base;
    }
    Step step = entry.getValue();
    return whole(
        RadauCollocation.between(step.start, step.stages, (time - entry.getKey()) / step.length));
  }

  private double[] whole(double[] amounts) {
    double[] state = base.clone();
    for (int k = 0; k < free.length; k++) {
      state[free[k]] = amounts[k];
    }
    return state;
  }

  private boolean staysPut() {
    for (double time : forcing.times) {
      FlowBalance balance = forcing.at(time);
      balance.evaluate(base, forcing.values);
      balance.differentiate(base, forcing.values);
      for (int i : free) {
        if (!balance.isSteady(i, base, TOLERANCE / 100)) {
          return false;
        }
      }
    }
    return true;
  }

  private void shoot(IntPredicate drifts) {
    double[] start = Vectors.pick(base, free);
    List<Double> edges = forcing.edges;
    for (int round = 0; round < MOST_PERIODS; round++) {
      steps.clear();
      double[] end = start;
      for (int k = 1; k < edges.size(); k++) {
        end = advance(edges.get(k - 1), edges.get(k), end, 0);
      }
      // The steps are kept, so that the map stays the same from round to round.
      double last = edges.get(edges.size() - 1);
      edges = new ArrayList<>(steps.keySet());
      edges.add(last);
      double[][] monodromy = monodromy();
      end = scaledBack(start, end, monodromy, drifts);
      double[] gap = Vectors.add(end.clone(), -1, start);
      double[] move = newtonMove(monodromy, gap);
      if (isSmall(move, start, TOLERANCE) || isSmall(gap, start, ROUNDING)) {
        requireNotNegative();
        return;
      }
      start = moved(start, move, end);
    }
    throw unsettled();
  }

  private double[][] monodromy() {
    double[][] columns = new double[free.length][free.length];
    for (int j = 0; j < free.length; j++) {
      columns[j][j] = 1;
      for (Step step : steps.values()) {
        columns[j] = step.slopes.carry(columns[j]);
      }
    }
    return Vectors.transpose(columns);
  }

  /** Gives each drifting population its first size again, and the matrix that step's derivative. */
  private double[] scaledBack(
      double[] start, double[] end, double[][] matrix, IntPredicate drifts) {
    double[] before = network.populationSizes(whole(start));
    double[] after = network.populationSizes(whole(end));
    double[][] plain = Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
    double[] scaled = end.clone();
    for (int i : Vectors.where(free.length, k -> drifts.test(free[k]) && after[free[k]] > 0)) {
      double factor = before[free[i]] / after[free[i]];
      double share = end[i] / after[free[i]];
      scaled[i] *= factor;
      matrix[i] = Vectors.scaled(factor, plain[i]);
      for (int k = 0; k < free.length; k++) {
        if (network.isSamePopulation(free[i], free[k])) {
          Vectors.add(matrix[i], -factor * share, plain[k]);
          matrix[i][k] += share;
        }
      }
    }
    return scaled;
  }

  /** Near an orbit that repels, it is the run's own move, which leads away. */
  private double[] newtonMove(double[][] monodromy, double[] gap) {
    double[] gross = new double[free.length];
    for (int i = 0; i < free.length; i++) {
      monodromy[i] = Vectors.scaled(-1, monodromy[i]);
      monodromy[i][i] += 1;
      gross[i] = NEUTRAL;
    }
    DiagonalElimination factors = new DiagonalElimination(monodromy, gross);
    return factors.grows() ? gap : factors.solve(gap);
  }

  private double[] moved(double[] start, double[] move, double[] end) {
    double[] next = Vectors.add(start.clone(), 1, move);
    for (int k = 0; k < free.length; k++) {
      if (Math.abs(next[k]) < ROUNDING * FLOOR * sizes[free[k]]) {
        next[k] = 0;
      } else if (next[k] < 0 && end[k] >= 0) {
        next[k] = end[k] / 2;
      }
    }
    return next;
  }

  private boolean isSmall(double[] change, double[] amounts, double tolerance) {
    for (int k = 0; k < change.length; k++) {
      int i = k % free.length;
      if (!(Math.abs(change[k]) <= tolerance * (Math.abs(amounts[i]) + FLOOR * sizes[free[i]]))) {
        return false;
      }
    }
    return true;
  }

  /** Takes as many steps as the tolerance needs, and returns where they end. */
  private double[] advance(double from, double to, double[] start, int halvings) {
    forcing.requireFew(steps.size());
    double middle = (from + to) / 2;
    Step step = step(from, to - from, start);
    Step half = step == null ? null : step(from, middle - from, start);
    if (step != null && half != null) {
      double[] exact = half.stages[STAGES - 1];
      double[] error = Vectors.add(RadauCollocation.between(start, step.stages, 0.5), -1, exact);
      if (isSmall(error, exact, TOLERANCE) || halvings == MOST_HALVINGS) {
        steps.put(from, step);
        return step.stages[STAGES - 1];
      }
    } else if (halvings == MOST_HALVINGS) {
      throw unsettled();
    }
    return advance(middle, to, advance(from, middle, start, halvings + 1), halvings + 1);
  }

  /** Null if Newton's method does not converge. */
  private @Nullable Step step(double from, double length, double[] start) {
    int size = free.length;
    double[][] stages = new double[STAGES][];
    Arrays.setAll(stages, stage -> start.clone());
    for (int round = 0; round < NEWTON_STEPS; round++) {
      double[][][] jacobians = new double[STAGES][][];
      double[] residuals = new double[STAGES * size];
      for (int stage = 0; stage < STAGES; stage++) {
        FlowBalance balance = forcing.at(from + length * RadauCollocation.node(stage));
        double[] state = whole(stages[stage]);
        balance.evaluate(state, forcing.values);
        balance.differentiate(state, forcing.values);
        jacobians[stage] = balance.slopes(free);
        for (int k = 0; k < size; k++) {
          residuals[stage * size + k] += start[k] - stages[stage][k];
          for (int to = 0; to < STAGES; to++) {
            residuals[to * size + k] +=
                length * RadauCollocation.weight(to, stage) * balance.change(free[k]);
          }
        }
      }
      RadauCollocation slopes = new RadauCollocation(length, jacobians);
      double[] move = slopes.solve(residuals);
      for (int k = 0; k < move.length; k++) {
        stages[k / size][k % size] += move[k];
      }
      if (isSmall(move, stages[STAGES - 1], TOLERANCE)) {
        return new Step(length, start, stages, slopes);
      }
    }
    return null;
  }

  private void requireNotNegative() {
    for (Step step : steps.values()) {
      for (int k = 0; k < free.length; k++) {
        if (step.start[k] < -TOLERANCE * sizes[free[k]]) {
          throw new NoDiseaseFreeStateException(
              ("This model has no disease-free state: without infection, %s goes below zero in part"
                      + " of each period. Look for an amplitude above 1.")
                  .formatted(network.names(free[k])));
        }
      }
    }
  }

  private static NotConvergedException unsettled() {
    return new NotConvergedException(
        "No disease-free state was found: without infection the population does not come to repeat"
            + " with the rates. Simulate it with nobody infected to see why.");
  }
}
