package org.tblab.figure.phase;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tblab.figure.axes.Extent;
import org.tblab.model.Model;
import org.tblab.numerics.Vectors;
import org.tblab.simulation.Simulation;
import org.tblab.simulation.Solver;
import org.tblab.simulation.schedule.Times;
import org.tblab.system.RunFailedException;

/** One run as a curve in the plane, read at times that are close wherever it moves fast. */
@SuppressWarnings("ArrayRecordComponent")
record Orbit(double[] times, double[] x, double[] y, List<String> remarks) {
  /** The longest step between two points, as a share of the curve's width and height. */
  private static final double STEP = 0.01;

  /** A curve without a set end stops at this length in those shares: some turns of a cycle. */
  private static final double LONGEST = 20;

  private static final int FIRST_POINTS = 400;
  private static final int MOST_POINTS = 50_000;
  private static final int ROUNDS = 6;

  /** A run without a set end that needs more steps is tried over a shorter time. */
  private static final int STEP_LIMIT = 50_000;

  /** The run over just these times. */
  static Orbit between(Model model, List<String> axes, double from, double to) {
    return refined(model, axes, Times.linspace(from, to, FIRST_POINTS), orbit -> orbit, false);
  }

  /**
   * The run until {@code end}, or until it has gone round often enough or has passed {@code limit}.
   *
   * @param brief a time in which little happens
   */
  static Orbit open(Model model, List<String> axes, double brief, double end, double limit) {
    double[] times = new double[FIRST_POINTS];
    Arrays.setAll(times, i -> i == 0 ? 0 : brief * Math.pow(end / brief, i / (FIRST_POINTS - 1.0)));
    try {
      return refined(model, axes, times, orbit -> orbit.shortened(limit), true);
    } catch (RunFailedException endless) {
      if (end < 100 * brief) {
        throw endless;
      }
      return open(model, axes, brief, end / 4, limit);
    }
  }

  private static Orbit refined(
      Model model, List<String> axes, double[] first, UnaryOperator<Orbit> trim, boolean limited) {
    double[] times = first;
    for (int round = 1; ; round++) {
      Simulation run = Simulation.of(model, times, axes.toArray(String[]::new));
      Solver solver = (limited ? run.withStepLimit(STEP_LIMIT) : run).solver();
      double[][] path = solver.solve(model.values());
      Orbit orbit = trim.apply(new Orbit(times, path[0], path[1], solver.remarks().texts()));
      times = orbit.finerTimes();
      if (round == ROUNDS || times.length == orbit.times.length || times.length > MOST_POINTS) {
        return orbit;
      }
    }
  }

  private double[] steps() {
    double width = size(x);
    double height = size(y);
    return IntStream.range(1, x.length)
        .mapToDouble(i -> Math.hypot((x[i] - x[i - 1]) / width, (y[i] - y[i - 1]) / height))
        .toArray();
  }

  /** The values' range, but not so small that the solver's own error would look like movement. */
  private static double size(double[] values) {
    Extent extent = new Extent(false).add(values);
    return Math.max(extent.max() - extent.min(), 1e-3 * Math.abs(extent.max())) + Double.MIN_NORMAL;
  }

  private double[] finerTimes() {
    double[] steps = steps();
    DoubleStream.Builder finer = DoubleStream.builder().add(times[0]);
    for (int i = 0; i < steps.length; i++) {
      int parts = (int) Math.min(10, Math.ceil(steps[i] / STEP));
      for (int part = 1; part < parts; part++) {
        finer.add(times[i] + (times[i + 1] - times[i]) * part / parts);
      }
      finer.add(times[i + 1]);
    }
    return finer.build().distinct().toArray();
  }

  private Orbit shortened(double limit) {
    int within =
        IntStream.range(2, x.length)
            .filter(i -> Math.max(x[i], y[i]) > limit)
            .findFirst()
            .orElse(x.length);
    double[] lengths = first(within).steps();
    Arrays.parallelPrefix(lengths, Double::sum);
    return first(
        IntStream.range(1, lengths.length)
                .filter(i -> lengths[i] > LONGEST)
                .findFirst()
                .orElse(within - 1)
            + 1);
  }

  private Orbit first(int count) {
    return new Orbit(
        Arrays.copyOf(times, count), Arrays.copyOf(x, count), Arrays.copyOf(y, count), remarks);
  }

  int last() {
    return times.length - 1;
  }

  /** Whether it moved, and then hardly at all in the second half of its time. */
  boolean comesToRest() {
    double[] steps = steps();
    return Vectors.sum(steps) > STEP
        && IntStream.range(0, steps.length)
                .filter(i -> times[i + 1] > (times[0] + times[last()]) / 2)
                .mapToDouble(i -> steps[i])
                .sum()
            < STEP / 100;
  }
}
