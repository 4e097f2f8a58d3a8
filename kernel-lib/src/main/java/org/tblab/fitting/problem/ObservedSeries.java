package org.tblab.fitting.problem;

import java.util.stream.IntStream;
import org.tblab.expr.Expr;
import org.tblab.fitting.Noise;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/** A column of observations, in order of time, and what it measures. */
@Internal
public final class ObservedSeries {
  public final String name;
  public final Expr expression;
  public final Noise noise;

  /** Whether the expression names a flow, and so needs an interval. */
  public final boolean flows;

  /** One for each reading of the {@link ObservationGrid}, NaN where the cell is empty. */
  public final double[] values;

  /** The readings that take part in the fit. */
  public final int[] used;

  ObservedSeries(
      String name,
      Expr expression,
      Noise noise,
      boolean flows,
      double[] values,
      ObservationGrid grid) {
    this.name = name;
    this.expression = expression;
    this.noise = noise;
    this.flows = flows;
    this.values = values;
    used =
        IntStream.range(0, values.length)
            .filter(i -> !Double.isNaN(values[i]) && (!flows || grid.hasInterval(i)))
            .toArray();
    if (used.length == 0) {
      throw new IllegalArgumentException(
          "The column `"
              + name
              + "` has no observations to fit. "
              + (flows
                  ? "A flow needs an interval of time: see startAt and coversNext."
                  : "Check the table, and any filter that made it."));
    }
    for (int i : used) {
      if (noise.counts() && values[i] < 0) {
        throw new IllegalArgumentException(
            "`%s` is %s at t = %s, and a count cannot be negative. Empty that cell, or use least squares."
                .formatted(name, Numbers.brief(values[i]), Numbers.brief(grid.times[i])));
      }
    }
  }

  /** Of one number for each reading, those that take part in the fit. */
  public double[] usedOf(double[] all) {
    double[] some = new double[used.length];
    for (int i = 0; i < some.length; i++) {
      some[i] = all[used[i]];
    }
    return some;
  }
}
