package org.tblab.fitting.problem;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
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

  /** One reading alone. */
  public ObservationGrid only(int reading) {
    return new ObservationGrid(
        outputTimes[0],
        new double[] {times[reading]},
        new double[] {from[reading]},
        new double[] {to[reading]});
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

  /** The place of one of the times in the grid. */
  int row(double time) {
    int at = Arrays.binarySearch(outputTimes, time + rounding);
    return Math.max(0, at >= 0 ? at : -at - 2);
  }

  private boolean isKnown(int reading) {
    return !Double.isNaN(from[reading] + to[reading]);
  }
}
