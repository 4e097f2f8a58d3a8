package org.tblab.fitting.problem;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;

/** The times at which the model is read, and the one grid of output times that serves them all. */
@Internal
public final class ObservationGrid {
  /** One for each reading, in order. */
  public final double[] times;

  /** The solver's output times, from the start. */
  final double[] outputTimes;

  private final double[] from;
  private final double[] to;

  /** Times nearer than this differ only by rounding, as 0.1 + 0.2 and 0.3 do. */
  private final double rounding;

  ObservationGrid(double start, double[] times, double[] from, double[] to) {
    this.times = times;
    this.from = from;
    this.to = to;
    rounding = 64 * Math.ulp(Math.max(Math.abs(start), Math.abs(times[times.length - 1])));
    DoubleStream ends =
        IntStream.range(0, times.length)
            .filter(this::isKnown)
            .filter(i -> from[i] >= start - rounding)
            .boxed()
            .flatMapToDouble(i -> DoubleStream.of(from[i], to[i]));
    double[] all =
        DoubleStream.concat(Arrays.stream(times), ends)
            .filter(time -> time > start)
            .sorted()
            .toArray();
    DoubleStream later =
        IntStream.range(0, all.length)
            .filter(i -> all[i] - (i == 0 ? start : all[i - 1]) > rounding)
            .mapToDouble(i -> all[i]);
    outputTimes = DoubleStream.concat(DoubleStream.of(start), later).toArray();
  }

  /** Some of the readings, in order. */
  public ObservationGrid only(int... readings) {
    return new ObservationGrid(
        outputTimes[0],
        Vectors.pick(times, readings),
        Vectors.pick(from, readings),
        Vectors.pick(to, readings));
  }

  public int size() {
    return times.length;
  }

  /** Whether the reading has an interval within the run, without which a flow has no amount. */
  public boolean hasInterval(int reading) {
    return isKnown(reading) && from[reading] >= outputTimes[0] - rounding;
  }

  public double from(int reading) {
    return from[reading];
  }

  public double to(int reading) {
    return to[reading];
  }

  /** Whether a reading's interval begins no sooner than another's ends. */
  boolean follows(int reading, int other) {
    return row(from[reading]) >= row(to[other]);
  }

  /**
   * The sum over a reading's interval of the amounts up to each output time; NaN if it has none.
   */
  double amount(double[] sincePrevious, int reading) {
    if (!hasInterval(reading)) {
      return Double.NaN;
    }
    double sum = 0;
    int last = row(to[reading]);
    for (int row = row(from[reading]) + 1; row <= last; row++) {
      sum += sincePrevious[row];
    }
    return sum;
  }

  /** The place of one of the times in the grid. */
  int row(double time) {
    int at = Arrays.binarySearch(outputTimes, time + rounding);
    return Math.max(0, at >= 0 ? at : -at - 2);
  }

  private boolean isKnown(int reading) {
    return !Double.isNaN(from[reading] + to[reading]);
  }
}
