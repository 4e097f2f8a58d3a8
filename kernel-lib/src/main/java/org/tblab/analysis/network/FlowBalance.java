package org.tblab.analysis.network;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.tblab.expr.CompiledTape;
import org.tblab.numerics.CompensatedSum;
import org.tblab.numerics.DiagonalElimination;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;
import org.tblab.system.Jacobian;

/**
 * What enters and leaves each compartment at one state, and the derivatives of that. Gains and
 * losses are kept apart, so that a difference can be told from rounding. For one thread.
 */
@Internal
public final class FlowBalance {
  /** A mean is a quadrature, whose error may be this many times that of rounding. */
  private static final double ERROR_OF_MEAN = 1e3;

  public final FlowNetwork network;

  /** The start of the run. The rates are taken there, unless they are moved or averaged. */
  public final double time;

  public final double[] rates;
  final double[] change;

  /** The sum of the magnitudes of each compartment's flows. */
  final double[] turnover;

  /**
   * After {@link #differentiate}: by state, the derivatives of new infections entering each row.
   */
  public final double[][] infections;

  /** Likewise for all other arrivals. */
  public final double[][] arrivals;

  public final double[][] departures;

  private final double[] roundedOff;
  private final CompiledTape.Evaluator code;
  private final Jacobian jacobian;
  private final double[] momentary;
  private double[] times;
  private double[] weights = {1};
  private double slack = 1;

  public FlowBalance(FlowNetwork network, double time) {
    this.network = network;
    this.time = time;
    times = new double[] {time};
    momentary = new double[network.flows];
    code = network.compiled.rates();
    jacobian = network.compiled.jacobian();
    rates = new double[network.flows];
    change = new double[network.size];
    turnover = new double[network.size];
    roundedOff = new double[network.size];
    infections = new double[network.size][jacobian.width()];
    arrivals = new double[network.size][jacobian.width()];
    departures = new double[network.size][jacobian.width()];
  }

  /** Takes the rates at another time from here on. It is not for a balance that averages. */
  public void moveTo(double other) {
    times[0] = other;
  }

  /** Takes each rate as its weighted mean over these times from here on. */
  public void averageOver(double[] nodes, double[] shares) {
    times = nodes;
    weights = shares;
    slack = ERROR_OF_MEAN;
  }

  /** A compartment's rate of change, after {@link #evaluate}. */
  public double change(int compartment) {
    return change[compartment];
  }

  /** Sets the rates, changes and turnovers, and says whether all are finite. */
  public boolean evaluate(double[] state, double[] values) {
    Arrays.fill(rates, 0);
    for (int k = 0; k < times.length; k++) {
      code.evaluate(times[k], state, values, momentary);
      Vectors.add(rates, weights[k], momentary);
    }
    Arrays.fill(change, 0);
    Arrays.fill(turnover, 0);
    Arrays.fill(roundedOff, 0);
    for (int flow = 0; flow < rates.length; flow++) {
      book(network.source[flow], -rates[flow]);
      book(network.target[flow], rates[flow]);
    }
    Vectors.add(change, 1, roundedOff);
    return Double.isFinite(Vectors.sum(turnover));
  }

  /** A compensated sum, so that fast flows back and forth do not round slow ones away. */
  private void book(int compartment, double rate) {
    if (compartment >= 0) {
      CompensatedSum.add(change, roundedOff, compartment, rate);
      turnover[compartment] += Math.abs(rate);
    }
  }

  public void differentiate(double[] state, double[] values) {
    differentiateAlong(any -> state, values);
  }

  /** With a state for each time that is averaged over. */
  public void differentiateAlong(DoubleFunction<double[]> path, double[] values) {
    clearSlopes();
    for (int k = 0; k < times.length; k++) {
      jacobian.at(times[k], path.apply(times[k]), values);
      addSlopes(weights[k]);
    }
  }

  private void addSlopes(double weight) {
    for (int flow = 0; flow < rates.length; flow++) {
      if (network.source[flow] >= 0) {
        jacobian.addRate(flow, weight, departures[network.source[flow]]);
      }
      if (network.target[flow] >= 0) {
        double[][] gains = network.isInfection[flow] ? infections : arrivals;
        jacobian.addRate(flow, weight, gains[network.target[flow]]);
      }
    }
  }

  public void clearSlopes() {
    for (int i = 0; i < network.size; i++) {
      Arrays.fill(infections[i], 0);
      Arrays.fill(arrivals[i], 0);
      Arrays.fill(departures[i], 0);
    }
  }

  /** An entry of the Jacobian. */
  public double slope(int i, int j) {
    return infections[i][j] + (arrivals[i][j] - departures[i][j]);
  }

  /** The sum of the magnitudes of that entry's parts. */
  public double grossSlope(int i, int j) {
    return Math.abs(infections[i][j]) + Math.abs(arrivals[i][j]) + Math.abs(departures[i][j]);
  }

  /** The Jacobian among some compartments. */
  public double[][] slopes(int[] among) {
    double[][] block = new double[among.length][among.length];
    for (int i = 0; i < among.length; i++) {
      for (int j = 0; j < among.length; j++) {
        block[i][j] = slope(among[i], among[j]);
      }
    }
    return block;
  }

  /** Eliminates {@code shift} times the identity less the Jacobian, among some compartments. */
  public DiagonalElimination eliminate(int[] among, double shift) {
    double[][] block = new double[among.length][among.length];
    double[] gross = new double[among.length];
    for (int i = 0; i < among.length; i++) {
      for (int j = 0; j < among.length; j++) {
        block[i][j] = -slope(among[i], among[j]);
      }
      block[i][i] += shift;
      gross[i] = slack * grossSlope(among[i], among[i]);
    }
    return new DiagonalElimination(block, gross);
  }

  /** Whether a compartment's change is lost in rounding. It needs the derivatives too. */
  public boolean isSteady(int i, double[] state, double tolerance) {
    double own = state[i] == 0 ? 0 : grossSlope(i, i) * Math.abs(state[i]);
    return Math.abs(change[i]) <= slack * tolerance * (turnover[i] + own);
  }

  /**
   * An uninfected compartment that by itself feeds the infected, as by relapse, or with a sign of
   * -1 drains them; else -1.
   */
  public int feeder(int sign) {
    for (int i : network.infected) {
      for (int j : network.uninfected) {
        if (!network.isTally[i] && sign * slope(i, j) > 0) {
          return j;
        }
      }
    }
    return -1;
  }

  /** The first flow whose rate is not finite, as a sentence. */
  String fault() {
    int flow = Vectors.where(rates.length, f -> !Double.isFinite(rates[f]))[0];
    return "The flow `%s` comes to %s."
        .formatted(network.structure.flows().get(flow).text(), rates[flow]);
  }
}
