package org.tblab.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.tblab.model.Model;
import org.tblab.support.Feedback;
import org.tblab.support.ResultTable;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;

/** Short ways to write and run models in tests. */
public final class Models {
  public static final Model SIR =
      model(
          "S = 990, I = 10, R = 0",
          "parameter beta = 0.3; parameter gamma = 0.1; let N = S + I + R",
          "S => I : beta*S*I/N as cases; I -> R : gamma*I");

  public static final Model DECAY =
      model("X = 100, Y = 0", "parameter k = 0.1; X -> Y : k*X as moved");

  public static final Model OUTBREAK =
      model(
          "S = N - I, I = 10, R = 0",
          "parameter N = 10000; parameter beta = 0.4; parameter gamma = 0.2",
          "S => I : beta*S*I/N as cases; I -> R : gamma*I");

  /** Tuberculosis, with a short campaign of case finding each year. */
  public static final Model CAMPAIGN =
      model(
          "S = 7e5, L = 297000, I = 3000",
          "parameter beta = 6; parameter acf = 0; parameter cost = 100; parameter len = 0.08",
          "let N = S + L + I; -> S : 0.02*N; S -> : 0.02*S; L -> : 0.02*L; I -> : 0.1*I",
          "S => L : 0.9*beta*S*I/N; S => I : 0.1*beta*S*I/N as cases; L -> I : 0.002*L as cases",
          "I -> L : 0.6*I; I -> L : acf*I as found; at 1 set acf = 3 for len every 1");

  private Models() {}

  /** Compartments with commas between, and other lines with semicolons. */
  public static Model model(String compartments, String... lines) {
    String declared = "compartment " + compartments.replace(", ", ";compartment ");
    return Model.parse((declared + ";" + String.join(";", lines)).replace(';', '\n'));
  }

  public static double[] at(double... times) {
    return times;
  }

  public static double[] column(Table table, String name) {
    return ((NumericColumn<?>) ResultTable.find(table, name)).asDoubleArray();
  }

  /** An expression's values at these times. */
  public static double[] solve(Model model, String output, double... times) {
    return Simulation.of(model, times, output).solver().solve(model.values())[0];
  }

  public static double last(double[] values) {
    return values[values.length - 1];
  }

  public static void assertClose(double actual, double expected, double relative) {
    assertThat(actual).isCloseTo(expected, within(relative * Math.abs(expected)));
  }

  public static void assertClose(double[] actual, double[] expected, double relative) {
    assertThat(actual).hasSameSizeAs(expected);
    for (int i = 0; i < actual.length; i++) {
      assertClose(actual[i], expected[i], relative);
    }
  }

  public static List<String> notices(Runnable call) {
    try (var quiet = Feedback.divert()) {
      call.run();
      return quiet.notices();
    }
  }
}
