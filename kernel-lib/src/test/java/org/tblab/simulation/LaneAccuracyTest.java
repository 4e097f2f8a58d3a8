package org.tblab.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tblab.Reference;
import org.tblab.model.Model;
import org.tblab.model.RandomModels;
import org.tblab.simulation.schedule.Times;

/** The lanes against closed forms, and against single runs by Commons Math. */
class LaneAccuracyTest {
  /** One part in a million. */
  private static final double PERCENT = 1e-4;

  private static final Model SIR = Reference.model("closed-sir");

  static List<String> references() {
    return Reference.NAMES;
  }

  @ParameterizedTest
  @MethodSource("references")
  void referenceModelsMatchSingleRuns(String name) {
    Model model = Reference.model(name);
    for (String varied : List.of(model.parameters().get(1), model.compartments().get(0))) {
      double value = model.value(varied);
      Axis axis = Axis.of(varied, value / 2, value, 2 * value);
      assertMatchUnlessNegative(new Lanes(model, Times.linspace(0, 50, 26), axis));
    }
  }

  @Test
  void randomModelsMatchSingleRuns() {
    int compared = 0;
    for (long seed = 0; seed < 30; seed++) {
      Axis beta = Axis.of("beta", 0.6, 1.4);
      compared +=
          assertMatchUnlessNegative(
              new Lanes(RandomModels.closed(seed), Times.linspace(0.5, 0.6, 5), beta));
    }
    assertThat(compared).as("members that stayed positive").isGreaterThan(30);
  }

  /** Returns how many were compared. */
  private static int assertMatchUnlessNegative(Lanes lanes) {
    double[][][] all = lanes.solve();
    int compared = 0;
    for (int member = 0; member < all.length; member++) {
      if (all[member] != null || staysPositive(lanes, member)) {
        lanes.assertMatchesSingleRun(member, all[member]);
        compared++;
      }
    }
    return compared;
  }

  private static boolean staysPositive(Lanes lanes, int member) {
    try {
      return !isEverNegative(lanes.singly(member));
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  /** The expected values are the closed forms of X' = rate at time 2, from X = 1 with k = 0.5. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          k*X;                          exp(1)
          k*X*(1 - X/4);                4/(1 + 3*exp(-1))
          k/X;                          sqrt(3)
          k*sqrt(X);                    2.25
          k*X^1.5;                      4
          X^k;                          4
          exp(-k*X);                    2*log(exp(0.5) + 1)
          k^t;                          1 + 0.75/log(2)
          log(1 + k*t);                 4*log(2) - 1
          X*cos(k*t);                   exp(2*sin(1))
          sin(k*t)^2;                   2 - sin(2)/2
          t^8*t^8*t^4;                  1 + 2^21/21
          t^7/(k + t^8);                1 + log(513)/8
          exp(-((t - 1.3)/0.001)^2);    1 + 0.001*sqrt(3.141592653589793)
          exp(-((t - 1.3)/0.06)^2);     1 + 0.06*sqrt(3.141592653589793)
          1e-10/(1e-12 + (t - 1.3)^2);  1 + 3.14159e-4
          1/(1 + exp(-200*(t - 1.3)));  1.7
          abs(t - k);                   2.25
          max(0, 0.01 - abs(t - k));    1.0001
          min(X, 2);                    2 + 2*(2 - log(2))
          max(k*X, 0.75);               1.5*exp(2/3)
          """)
  void everyOperationMatchesItsClosedForm(String rate, String solution) {
    Model model = Model.parse("compartment X = 1\nparameter k = 0.5\n-> X : " + rate);
    double expected = model.value(solution);
    // Once with k in the lanes, and once with it folded into the program.
    for (Axis axis : List.of(Axis.of("k", 0.5), Axis.of("X", 1))) {
      double[][] result = new Lanes(model, new double[] {0, 2}, axis).solve()[0];
      assertThat(result[0][1]).isCloseTo(expected, withinPercentage(PERCENT));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "at 3 set beta = 0.5",
        "at 0 set beta = 1",
        "at 14 move 0.5*S from S to R",
        "at 4 set beta = 20 for 0.001",
        "at 2 set beta = 0.4 over 5 for 2",
        "at 1 move 0.1*S from S to R every 1.5 until 9",
        "at 10*gamma set gamma = 2*gamma over 1\nat 6 set I = 50",
        "R -> S : 0.1*(1 + cos(2*t))*R",
        "S -> R : 2*S/(1 + exp(-2*(I - 100)))",
        "S -> R : 2*S/(1 + exp(-7*(I - 100)))",
        "S -> R : 2*S*R^8/(200^8 + R^8)",
        "S -> R : 2*S*I^40/(100^40 + I^40)",
        "I -> R : min(gamma*I, 30) as treated",
        "I -> R : 1e5*gamma*I*R/N\nat 2 set beta = 1 over 3\nat 7 move 5 from S to I"
      })
  void interventionsAndChangingRatesMatchSingleRuns(String lines) {
    new Lanes(SIR.plus(lines), Times.linspace(0, 14, 15), Axis.of("gamma", 0.2, 0.45, 0.7))
        .assertAllMatchSingleRuns();
  }

  @Test
  void aRunMayStartInACalendarYear() {
    new Lanes(
            SIR.plus("at 2030.3 set beta = 1 over 2"),
            Times.linspace(2025, 2040, 151),
            Axis.of("I", 1, 9))
        .assertAllMatchSingleRuns();
  }

  @Test
  void stiffAndOtherMembersShareABlock() {
    Axis speeds = Axis.of("gamma2", 0.5, 1e6, 30, 1e3);
    new Lanes(Reference.model("eguda"), Times.linspace(0, 50, 6), speeds, Axis.of("alpha", 0.1, 1))
        .assertAllMatchSingleRuns();
  }

  /** The values at time 40 are from SciPy's Radau at a relative tolerance of 1e-12. */
  @Test
  void robertsonsProblem() {
    Model model =
        Model.parse(
            """
            compartment A = 1
            compartment B = 0
            compartment C = 0
            parameter k = 0.04
            A -> B : k*A
            B -> A : 1e4*B*C
            B -> C : 3e7*B^2
            """);
    double[][] result = new Lanes(model, new double[] {0, 40}, Axis.of("k", 0.04)).solve()[0];
    assertThat(result[0][1]).isCloseTo(0.7158270687, withinPercentage(PERCENT));
    assertThat(result[1][1]).isCloseTo(9.185534765e-6, withinPercentage(PERCENT));
    assertThat(result[2][1]).isCloseTo(0.2841637457, withinPercentage(PERCENT));
  }

  /** I is exp(-60 t + 6 t^2) times its start: it falls to 1e-65 of that, and comes back. */
  @Test
  void infectionComesBackFromAnyTrace() {
    Model model =
        Model.parse("compartment S = 1e9\ncompartment I = 1\n=> I : 12*t*I\nI -> : 60*I\n");
    double[][][] all = new Lanes(model, new double[] {0, 10}, Axis.of("I", 1e-9, 1)).solve();
    assertThat(all[0][1][1]).isCloseTo(1e-9, withinPercentage(PERCENT));
    assertThat(all[1][1][1]).isCloseTo(1, withinPercentage(PERCENT));
  }

  @Test
  void whatDecaysToNothingIsNeverNegative() {
    Model model = SIR.plus("compartment V = 100\nV -> R : 3*V");
    double[][][] all = new Lanes(model, Times.linspace(0, 200, 401), Axis.of("beta", 1, 3)).solve();
    assertThat(Arrays.asList(all)).doesNotContainNull().noneMatch(LaneAccuracyTest::isEverNegative);
  }

  /** Logistic growth, whose steps hold dozens of rows each. Each tolerance has its own order. */
  @Test
  void rowsWithinAStepMatchTheClosedForm() {
    Model model =
        Model.parse(
            """
            compartment S = 99
            compartment I = 1
            parameter beta = 1
            S => I : beta*S*I/100 as cases
            let exposure = beta*t*I
            """);
    double[] times = Times.linspace(0, 10, 401);
    double[] betas = {0.1, 0.5, 1, 2};
    for (double tolerance : new double[] {1e-6, 1e-9, 1e-11}) {
      double[][][] all =
          new Lanes(model, times, Axis.of("beta", betas)).solve(3, Tolerance.of(tolerance));
      for (int member = 0; member < betas.length; member++) {
        double before = 1;
        for (int row = 0; row < times.length; row++) {
          double growth = betas[member] * times[row];
          double ill = 100 / (1 + 99 * Math.exp(-growth));
          double error = 20 * tolerance * ill;
          assertThat(all[member][1][row]).isCloseTo(ill, within(error));
          assertThat(all[member][2][row]).isCloseTo(ill - before, within(error));
          assertThat(all[member][3][row]).isCloseTo(growth * ill, within(growth * error));
          before = ill;
        }
      }
    }
  }

  @Test
  void theErrorFollowsTheTolerance() {
    Lanes lanes = new Lanes(SIR, new double[] {0, 14}, Axis.of("beta", 1.66));
    double exact = lanes.singly(0)[1][1];
    for (double tolerance : new double[] {1e-4, 1e-7, 1e-10}) {
      double error = Math.abs(lanes.solve(1, Tolerance.of(tolerance))[0][1][1] / exact - 1);
      assertThat(error).isBetween(tolerance / 1e4, 30 * tolerance);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e5})
  void manyGroupsThatMixThroughOneTotal(double exit) {
    StringBuilder text = new StringBuilder("parameter beta = 2\nparameter k = " + exit + "\n");
    StringBuilder all = new StringBuilder("let N = 0");
    StringBuilder ill = new StringBuilder("\nlet ill = 0");
    for (int group = 0; group < 30; group++) {
      String lines =
          """
          compartment S# = 100 + #
          compartment E# = 0
          compartment I# = 1
          S# => E# : beta*S#*ill/N
          E# -> I# : k*E#
          I# -> : (0.3 + #/50)*I#
          """;
      text.append(lines.replace("#", "" + group));
      all.append(" + S# + E# + I#".replace("#", "" + group));
      ill.append(" + I").append(group);
    }
    Model model = Model.parse(text.append(all).append(ill).toString());
    new Lanes(model, new double[] {0, 5, 20}, Axis.of("beta", 1, 2)).assertAllMatchSingleRuns();
  }

  private static boolean isEverNegative(double[][] result) {
    return Arrays.stream(result).flatMapToDouble(Arrays::stream).anyMatch(value -> value < 0);
  }
}
