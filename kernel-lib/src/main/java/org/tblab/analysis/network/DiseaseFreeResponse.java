package org.tblab.analysis.network;

import java.util.Arrays;
import org.tblab.numerics.DiagonalElimination;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;
import org.tblab.system.Jacobian;
import org.tblab.system.RateHessian;

/** How a steady disease-free state moves when a value does, and second derivatives there. */
@Internal
public final class DiseaseFreeResponse {
  /** A change in a total below this share of its terms is rounding error. */
  private static final double KEPT = 1e-11;

  private final FlowNetwork network;
  private final double time;
  private final double[] state;
  private final double[] values;
  private final DiagonalElimination factors;
  private final double[][] slopes;

  /** The same at another state without infection, to see what a parameter does to the totals. */
  private final double[][] elsewhere;

  private final RateHessian hessian;
  private final double[][] totals;

  /** The balance must be differentiated at the state. */
  public DiseaseFreeResponse(FlowBalance balance, double[] state, double[] values) {
    network = balance.network;
    time = balance.time;
    this.state = state;
    this.values = values;
    factors = balance.eliminate(network.uninfected, 0);
    totals =
        Arrays.stream(factors.remaining())
            .filter(k -> network.isLive(network.uninfected[k]))
            .mapToObj(factors::total)
            .toArray(double[][]::new);
    Jacobian jacobian = network.compiled.jacobianWithParameters();
    slopes = new double[network.size][jacobian.width()];
    jacobian.at(time, state, values).ofChanges(slopes, network.paused);
    elsewhere = new double[totals.length == 0 ? 0 : network.size][jacobian.width()];
    jacobian
        .at(time, network.genericUninfected(state), values)
        .ofChanges(elsewhere, network.paused);
    hessian = network.compiled.hessian();
  }

  /**
   * False if the value changes what is conserved, as a birth rate that equals a death rate does.
   */
  public boolean keepsTotals(int slot) {
    for (int t = 0; t < totals.length && network.isParameter(slot); t++) {
      double net = 0;
      double gross = 0;
      for (int k = 0; k < totals[t].length; k++) {
        double term = totals[t][k] * elsewhere[network.uninfected[k]][network.column(slot)];
        net += term;
        gross += Math.abs(term);
      }
      if (Math.abs(net) > KEPT * (gross + Vectors.largest(state))) {
        return false;
      }
    }
    return true;
  }

  /** The change of state and parameters for a unit change of one value, laid out as a row. */
  public double[] direction(int slot) {
    int[] free = network.uninfected;
    double[] push = new double[free.length];
    if (network.isParameter(slot)) {
      Arrays.setAll(push, k -> slopes[free[k]][network.column(slot)]);
    }
    double[] start =
        factors.remaining().length == 0
            ? new double[network.size]
            : network.withoutInfection(network.initialSlopes(values, time, slot));
    double[] direction =
        row(Vectors.spread(factors.solve(push, Vectors.pick(start, free)), free, network.size));
    if (network.isParameter(slot)) {
      direction[network.column(slot)] = 1;
    }
    return direction;
  }

  /** A change of state alone, laid out as a row. */
  public double[] row(double[] change) {
    return Arrays.copyOf(change, slopes[0].length);
  }

  /** The sum over flows of a weight times the rate's second derivative along two rows. */
  public double second(double[] weights, double[] u, double[] v) {
    double[] rates = new double[network.flows];
    hessian.ofRates(time, state, values, u, v, rates);
    double sum = 0;
    for (int flow = 0; flow < rates.length; flow++) {
      sum += weights[flow] == 0 ? 0 : weights[flow] * rates[flow];
    }
    return sum;
  }
}
