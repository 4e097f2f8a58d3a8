package org.tblab.analysis.equilibrium;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.tblab.analysis.network.ConservedTotal;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.analysis.network.RateSampler;
import org.tblab.expr.CompiledTape;
import org.tblab.model.InitialValueException;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;
import org.tblab.system.Jacobian;

/**
 * The conditions for an equilibrium on one of the {@link OccupiedSets}, as log(gains / losses) = 0
 * for each compartment.
 *
 * <p>The unknowns are the logarithms of the occupied compartments, followed by the continuation
 * parameter's coordinate. In this form the equations are nearly linear and free of units, no
 * solution is negative, and the disease-free state is not a solution, so it cannot hide an endemic
 * one that is close to it.
 */
@Internal
public final class SteadyEquations {
  /** The largest |log(gains / losses)| in a compartment whose equation a total has replaced. */
  private static final double BALANCED = 1e-7;

  /** A conserved total below this share of the largest initial value is zero. */
  private static final double ZERO_TOTAL = 1e-12;

  public final int[] members;

  /** The logarithm of each member's scale. */
  final double[] typical;

  /** Set by {@link #evaluate}, as is the matrix, which has a column more for the parameter. */
  final double[] residual;

  final double[][] slopes;

  private final FlowNetwork network;
  private final double time;
  private final double[] values;
  private final ContinuationParameter parameter;
  private final List<ConservedTotal> totals;
  private final CompiledTape.Evaluator code;
  private final Jacobian jacobian;
  private final double[] rates;
  private final double[] initial;
  private final Side gains;
  private final Side losses;
  private final double[] padding;
  private final double[] gradient;
  private double[] state;

  /** Each compartment's gains or its losses, with their derivatives. */
  private final class Side {
    final double[] sum = new double[network.size];
    final double[] boosted = new double[network.size];
    final double[][] rows = new double[network.size][jacobian.width()];

    void clear() {
      Arrays.fill(sum, 0);
      Arrays.fill(boosted, 0);
      for (int i : members) {
        Arrays.fill(rows[i], 0);
      }
    }

    void add(int compartment, int flow, double factor, boolean isBoosted) {
      if (compartment >= 0) {
        sum[compartment] += factor * rates[flow];
        boosted[compartment] += isBoosted ? factor * rates[flow] : 0;
        jacobian.addRate(flow, factor, rows[compartment]);
      }
    }

    /** Adds the logarithm of this side, times the sign, to an equation. */
    void enter(int row, double sign, double q) {
      int i = members[row];
      double weight = sign / (sum[i] + padding[i]);
      for (int j = 0; j < members.length; j++) {
        slopes[row][j] += weight * rows[i][members[j]] * state[members[j]];
      }
      slopes[row][row] += weight * padding[i];
      slopes[row][members.length] += weight * boosted[i];
      if (parameter instanceof ContinuationParameter.ModelValue setting
          && network.isParameter(setting.slot())) {
        slopes[row][members.length] +=
            weight * rows[i][network.column(setting.slot())] * setting.slope(q);
      }
    }
  }

  SteadyEquations(
      RateSampler sampler,
      List<ConservedTotal> conserved,
      BitSet support,
      ContinuationParameter parameter) {
    network = sampler.balance.network;
    time = sampler.balance.time;
    values = sampler.values.clone();
    this.parameter = parameter;
    members = support.stream().toArray();
    typical = Arrays.stream(members).mapToDouble(i -> Math.log(sampler.scale[i])).toArray();
    // An infected compartment keeps its own equation, which is lost in a total when it is small.
    double[] priority = new double[network.size];
    support.stream().forEach(i -> priority[i] = network.isInfected[i] ? 1 : 2);
    totals = ConservedTotal.placed(conserved, priority);
    code = network.compiled.rates();
    jacobian =
        parameter instanceof ContinuationParameter.ModelValue
            ? network.compiled.jacobianWithParameters()
            : network.compiled.jacobian();
    rates = new double[network.flows];
    initial = network.initialState(values, time);
    state = new double[network.size];
    gains = new Side();
    losses = new Side();
    padding = new double[network.size];
    gradient = new double[jacobian.width()];
    residual = new double[members.length];
    slopes = new double[members.length][members.length + 1];
  }

  /** All compartments at a point; those outside the set are zero. */
  public double[] state(double[] point) {
    double[] all = new double[network.size];
    for (int j = 0; j < members.length; j++) {
      all[members[j]] = Math.exp(point[j]);
    }
    return all;
  }

  public double[] point(double[] all, double q) {
    double[] point = new double[members.length + 1];
    Arrays.setAll(point, j -> j < members.length ? Math.log(all[members[j]]) : q);
    return point;
  }

  /** Sets the residual and slopes, and says whether they are finite. */
  boolean evaluate(double[] point) {
    double q = point[members.length];
    state = state(point);
    if (parameter instanceof ContinuationParameter.ModelValue setting) {
      values[setting.slot()] = setting.value(q);
    }
    sortFlows(q);
    for (int row = 0; row < members.length; row++) {
      residual[row] = imbalance(members[row]);
      Arrays.fill(slopes[row], 0);
      gains.enter(row, 1, q);
      losses.enter(row, -1, q);
    }
    if (!totals.isEmpty() && !enterTotals(q)) {
      return false;
    }
    double all = Vectors.sum(residual) + Vectors.sum(rates);
    for (double[] row : slopes) {
      all += Vectors.sum(row);
    }
    return Double.isFinite(all);
  }

  /** Whether what the equations leave out also holds at the point last evaluated. */
  boolean holdsElsewhere() {
    for (int i = 0; i < network.size; i++) {
      if (network.isLive(i) && Math.abs(imbalance(i)) > BALANCED) {
        return false;
      }
    }
    double size = Vectors.largest(initial);
    return totals.stream()
        .allMatch(total -> total.place() >= 0 || Math.abs(total.of(initial)) <= ZERO_TOTAL * size);
  }

  private double imbalance(int i) {
    return Math.log((gains.sum[i] + padding[i]) / (losses.sum[i] + padding[i]));
  }

  private void sortFlows(double q) {
    code.evaluate(time, state, values, rates);
    jacobian.at(time, state, values);
    gains.clear();
    losses.clear();
    Arrays.fill(padding, 0);
    double boost = Math.exp(q);
    for (int flow = 0; flow < rates.length; flow++) {
      boolean isBoosted =
          parameter instanceof ContinuationParameter.ScaledFlows some && some.flows().get(flow);
      double factor = isBoosted ? boost : 1;
      boolean reversed = rates[flow] < 0;
      double signed = reversed ? -factor : factor;
      (reversed ? losses : gains).add(network.target[flow], flow, signed, isBoosted);
      (reversed ? gains : losses).add(network.source[flow], flow, signed, isBoosted);
      if (network.changesSign(flow)) {
        pad(flow, factor);
      }
    }
  }

  /** A rate such as r*S*(1 - S/K) hides a gain and a loss, so their size is added to both sides. */
  private void pad(int flow, double factor) {
    Arrays.fill(gradient, 0);
    jacobian.addRate(flow, factor, gradient);
    double hidden = 0;
    for (int i : members) {
      hidden += Math.abs(gradient[i] * state[i]);
    }
    for (int end : new int[] {network.source[flow], network.target[flow]}) {
      if (end >= 0) {
        padding[end] += hidden;
      }
    }
  }

  private boolean enterTotals(double q) {
    double[] moving = new double[network.size];
    if (parameter instanceof ContinuationParameter.ModelValue setting) {
      try {
        System.arraycopy(network.initialState(values, time), 0, initial, 0, initial.length);
      } catch (InitialValueException e) {
        return false; // A step has gone beyond the values for which the model can start.
      }
      Vectors.add(moving, setting.slope(q), network.initialSlopes(values, time, setting.slot()));
    }
    for (ConservedTotal total : totals) {
      if (total.place() >= 0) {
        enter(total, total.of(initial), total.of(moving));
      }
    }
    return true;
  }

  /** As log(wanted / held), with negative terms moved to the other side. */
  private void enter(ConservedTotal total, double wanted, double moving) {
    int row = Arrays.binarySearch(members, total.place());
    double above = Math.max(wanted, 0);
    double below = Math.max(-wanted, 0);
    for (int i : members) {
      above += Math.max(-total.weights()[i] * state[i], 0);
      below += Math.max(total.weights()[i] * state[i], 0);
    }
    residual[row] = Math.log(above / below);
    for (int j = 0; j < members.length; j++) {
      double term = total.weights()[members[j]] * state[members[j]];
      slopes[row][j] = -term / (term > 0 ? below : above);
    }
    slopes[row][members.length] = moving / (wanted > 0 ? above : below);
  }
}
