package org.tblab.analysis.periodic;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.tblab.analysis.network.FlowBalance;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.NoResultException;
import org.tblab.system.RateBreakpoints;

/**
 * One period of the rates, from the start of a run, cut into pieces on which every rate is smooth.
 * Corners, as of {@code max(0, cos(t))}, and the peaks of pulses are edges of pieces.
 */
@Internal
public final class Forcing {
  private static final int MOST_PIECES = 100_000;

  /** A method that needs more steps than this to a piece is chasing rounding errors. */
  private static final int MOST_STEPS = 400;

  private static final GaussIntegrator GAUSS = new GaussIntegratorFactory().legendre(8, 0, 1);

  /** The relative error of each rate's mean. */
  private static final double TOLERANCE = 1e-11;

  /** A root of a wave, such as sqrt(abs(sin(t))), is smooth at no scale. */
  private static final int MOST_HALVINGS = 20;

  /** A period below this share of the start would be lost in its rounding. */
  private static final double RESOLVED = 1e-6;

  public final Period period;

  /** From the start to one period later. */
  final List<Double> edges = new ArrayList<>();

  /** The nodes and weights for a mean over the period. */
  final double[] times;

  final double[] weights;

  final FlowNetwork network;
  final double[] values;

  private final FlowBalance instant;
  private final double[] generic;

  /** Empty if the rates are not periodic at these values. */
  public static Optional<Period> period(FlowNetwork network, double[] values) {
    if (!network.seasons.hasWaves() || !network.seasons.changes(values)) {
      return Optional.empty();
    }
    double[] state = new double[network.size];
    return Period.of(
        network.seasons.frequencies().stream()
            .mapToDouble(frequency -> network.structure.evaluate(frequency, 0, state, values))
            .toArray());
  }

  public Forcing(FlowNetwork network, double start, Period period, double[] values) {
    this.network = network;
    this.period = period;
    this.values = values;
    instant = new FlowBalance(network, start);
    generic = network.genericOccupied(network.initialState(values, start));
    double first = period.length() > RESOLVED * Math.abs(start) ? start : 0;
    double end = first + period.length();
    if (!(end > first && Double.isFinite(end))) {
      throw new NoResultException("The rates have no finite period. Look for a division by zero.");
    }
    RateBreakpoints breakpoints = new RateBreakpoints(network.compiled.tape());
    double[] scale = integral(first, end);
    edges.add(first);
    for (double from = first; from < end; ) {
      double to = breakpoints.next(from, end, values);
      cut(from, to, integral(from, to), scale, 0);
      from = to;
    }
    int points = GAUSS.getNumberOfPoints();
    times = new double[(edges.size() - 1) * points];
    weights = new double[times.length];
    for (int k = 0; k < times.length; k++) {
      double from = edges.get(k / points);
      double length = edges.get(k / points + 1) - from;
      times[k] = from + length * GAUSS.getPoint(k % points);
      weights[k] = length / (end - first) * GAUSS.getWeight(k % points);
    }
  }

  private void cut(double from, double to, double[] whole, double[] scale, int halvings) {
    requireRoom(edges.size());
    double middle = (from + to) / 2;
    double[] left = integral(from, middle);
    double[] right = integral(middle, to);
    boolean rough = false;
    for (int flow = 0; flow < whole.length; flow++) {
      double halves = left[flow] + right[flow];
      scale[flow] = Math.max(Math.abs(scale[flow]), Math.abs(halves));
      rough |= Math.abs(whole[flow] - halves) > TOLERANCE * scale[flow];
    }
    if (rough && halvings < MOST_HALVINGS) {
      cut(from, middle, left, scale, halvings + 1);
      cut(middle, to, right, scale, halvings + 1);
    } else {
      edges.add(to);
    }
  }

  /** Of each rate, at an arbitrary state. */
  private double[] integral(double from, double to) {
    double[] sum = new double[network.flows];
    for (int k = 0; k < GAUSS.getNumberOfPoints(); k++) {
      at(from + (to - from) * GAUSS.getPoint(k)).evaluate(generic, values);
      Vectors.add(sum, (to - from) * GAUSS.getWeight(k), instant.rates);
    }
    return sum;
  }

  /** Bounds the steps that a method takes in one period. */
  void requireFew(int steps) {
    requireRoom(steps);
    if (steps > MOST_STEPS * edges.size()) {
      throw new NotConvergedException(
          "The periodic R0 did not converge. Look for rates of wildly different sizes.");
    }
  }

  private static void requireRoom(int pieces) {
    Interrupts.check();
    if (pieces > MOST_PIECES) {
      throw new NotConvergedException(
          "The periodic R0 was not found: one period of the rates needs over 100,000 steps."
              + " Replace the fastest wave by its mean.");
    }
  }

  /** The one shared balance, moved to a time. */
  FlowBalance at(double time) {
    instant.moveTo(time);
    return instant;
  }

  /** A new balance, whose rates are their means over the period. */
  public FlowBalance mean() {
    FlowBalance mean = new FlowBalance(network, instant.time);
    mean.averageOver(times, weights);
    return mean;
  }
}
