package org.tblab.simulation.outcome;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import org.tblab.expr.Expr;
import org.tblab.model.Model;
import org.tblab.simulation.Simulation;
import org.tblab.simulation.Tolerance;
import org.tblab.simulation.schedule.Times;
import org.tblab.support.Internal;
import org.tblab.system.Outputs;
import org.tblab.system.RunFailedException;

/**
 * One quantity in one run. If it names a flow, it has a value only for each interval between the
 * user's times. Any other has one at every moment, and is searched on finer and finer grids.
 */
@Internal
public final class QuantityCurve {
  private static final int FIRST_INTERVALS = 2000;
  private static final int ZOOM = 200;
  private static final int ZOOMS = 3;

  public record Point(double time, double value) {}

  /** What the runs of one model share. */
  public static final class Source {
    private final Model model;
    private final Expr expr;
    private final Outputs outputs;
    private final Tolerance tolerance;
    private final boolean continuous;
    private final double[] times;

    public Source(Model model, Quantity quantity, double[] given, Tolerance tolerance) {
      this.model = model;
      this.tolerance = tolerance;
      expr = quantity.in(model, true);
      outputs = new Outputs(model.structure(), List.of(expr), true);
      continuous = expr.names().stream().noneMatch(model.structure().flowNames()::contains);
      double[] fine = Times.linspace(given[0], given[given.length - 1], FIRST_INTERVALS + 1);
      times = continuous ? merged(given, fine) : given;
    }

    public QuantityCurve with(double[] values) {
      return new QuantityCurve(this, values);
    }
  }

  private final Source source;
  private final double[] values;
  private double[] times;
  private double[] heights = {};

  /** The first row to read: before it there is only the run's start. */
  private int first;

  private QuantityCurve(Source source, double[] values) {
    this.source = source;
    this.values = values;
    times = source.times;
  }

  /** The value at the end, with flows counted from the start. */
  Point total() {
    solve(new double[] {times[0], times[times.length - 1]}, 1);
    return new Point(times[1], heights[1]);
  }

  Point peak() {
    int row = search(QuantityCurve::highest, 1);
    return new Point(times[row], heights[row]);
  }

  /** NaN if it ends above the level. */
  double fallsTo(double level) {
    return timeOf(
        search(
            curve -> {
              int row = curve.times.length;
              while (row > curve.first && !(curve.heights[row - 1] > level)) {
                row--;
              }
              return row;
            },
            0));
  }

  /** NaN if it never gets there. */
  double risesTo(double level) {
    return timeOf(
        search(
            curve -> {
              int row = curve.first;
              while (row < curve.times.length && !(curve.heights[row] >= level)) {
                row++;
              }
              return row;
            },
            0));
  }

  private double timeOf(int row) {
    return row < times.length ? times[row] : Double.NaN;
  }

  /** The first of the highest rows; rounding does not make a level curve peak at random. */
  private int highest() {
    double top =
        Arrays.stream(heights).skip(first).filter(h -> !Double.isNaN(h)).max().orElseThrow();
    int row = first;
    while (!(heights[row] >= top - 1e-14 * Math.abs(top))) {
      row++;
    }
    return row;
  }

  /**
   * The row that the rule picks, after closing in on it; one past the last if it picks none.
   *
   * @param after how many rows after the picked one the answer may lie
   */
  private int search(ToIntFunction<QuantityCurve> rule, int after) {
    solve(times, source.continuous ? 0 : 1);
    int row = rule.applyAsInt(this);
    for (int zoom = 0; source.continuous && zoom < ZOOMS && row < times.length; zoom++) {
      double from = times[Math.max(first, row - 1)];
      double to = times[Math.min(times.length - 1, row + after)];
      double[] closer = Times.linspace(from, to, ZOOM + 1);
      solve(merged(new double[] {times[0], times[row]}, closer), from > times[0] ? 1 : 0);
      row = Math.min(rule.applyAsInt(this), times.length - 1);
    }
    return row;
  }

  private void solve(double[] at, int firstRow) {
    times = at;
    first = firstRow;
    Simulation simulation = Simulation.of(source.model, at, source.outputs).with(source.tolerance);
    heights = simulation.solver().solve(values)[0];
    // A share such as D/(D + R) is 0/0 at the start of a run, and that is no fault.
    for (int row = 1; row < at.length; row++) {
      if (Double.isNaN(heights[row])) {
        throw RunFailedException.notFinite(source.expr.text(), heights[row], at[row]);
      }
    }
  }

  private static double[] merged(double[] some, double[] others) {
    return DoubleStream.concat(Arrays.stream(some), Arrays.stream(others))
        .sorted()
        .distinct()
        .toArray();
  }
}
