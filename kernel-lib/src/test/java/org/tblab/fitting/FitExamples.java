package org.tblab.fitting;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.tblab.model.Model;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Models and data for the tests of fitting. */
final class FitExamples {
  static final Model SIR =
      Model.parse(
          """
          time days
          compartment S = 762
          compartment I = 1
          compartment R = 0
          parameter beta = 1
          parameter gamma = 0.3
          let N = S + I + R
          S => I : beta*S*I/N as cases
          I -> R : gamma*I
          """);

  /** X is X₀ exp(−k t), so every expected value has a closed form. */
  static final Model DECAY =
      Model.parse(
          """
          compartment X = 1000
          compartment Y = 0
          parameter k = 0.1
          X -> Y : k*X as moved
          """);

  /** British Medical Journal, 1978: boys in bed on days 1 to 14. */
  static final Table SCHOOL =
      table(range(1, 14), new double[] {3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4});

  private FitExamples() {}

  static double[] range(int first, int last) {
    return IntStream.rangeClosed(first, last).asDoubleStream().toArray();
  }

  static Table table(double[] times, double[] values) {
    return Table.create(DoubleColumn.create("when", times), DoubleColumn.create("y", values));
  }

  static Table table(double[] times, DoubleUnaryOperator value) {
    return table(times, Arrays.stream(times).map(value).toArray());
  }

  static Fit school() {
    return Fit.of(SIR, SCHOOL)
        .time("when")
        .startAt(0)
        .observe("y", "I")
        .estimate("beta", 0.1, 10)
        .estimate("gamma", 0, 5);
  }

  /** A row of the estimates, without the warnings that showing them gives. */
  static Interval estimate(FitResult result, int row) {
    Table table = result.table();
    return new Interval(
        table.doubleColumn("estimate").get(row),
        table.doubleColumn("lower").get(row),
        table.doubleColumn("upper").get(row));
  }
}
