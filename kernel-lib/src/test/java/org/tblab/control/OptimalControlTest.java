package org.tblab.control;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tblab.Lab.compare;
import static org.tblab.Lab.linspace;
import static org.tblab.Lab.optimalControl;
import static org.tblab.Lab.plot;
import static org.tblab.Lab.simulate;

import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tblab.Reference;
import org.tblab.model.Model;
import org.tblab.support.Feedback;
import tech.tablesaw.api.Table;

/** Expected costs are closed forms, or are from CasADi with IPOPT in reference/control. */
class OptimalControlTest {
  static final Model OUTBREAK = Reference.model("control/outbreak");
  static final Model TWO_STRAIN = Reference.model("control/two-strain");
  private static final Model STEERED = Model.parse("compartment x = 1\nparameter u = 0\n-> x : u");

  static Stream<String> problems() throws IOException {
    return Resources.readLines(Resources.getResource("reference/control/problems.csv"), UTF_8)
        .stream()
        .skip(1);
  }

  /** An integral over a run, which the solver finds as one more compartment. */
  static double integral(Model model, double end, String rate) {
    String line = model.text().contains("' = ") ? "added' = " : "-> added : ";
    return atEnd(model.plus("compartment added = 0\n" + line + rate), end, "added");
  }

  static double atEnd(Model model, double end, String expression) {
    return simulate(model.plus("let last = " + expression), new double[] {0, end})
        .doubleColumn("last")
        .get(1);
  }

  private static double peak(Model model, double end, String name) {
    return compare(model, end).peak(name).table().doubleColumn("peak " + name).get(0);
  }

  private static String notices(OptimalControl problem, boolean converges) {
    try (Feedback.Diversion diversion = Feedback.divert()) {
      ControlResult result = problem.run();
      assertThat(result.converged()).isEqualTo(converges);
      assertThat(result.toString()).startsWith(converges ? "The least cost" : "Not converged");
      return String.join("\n", diversion.notices());
    }
  }

  private static void assertCost(OptimalControl problem, double expected) {
    ControlResult result = problem.run();
    assertThat(result.converged()).isTrue();
    assertThat(result.cost()).isCloseTo(expected, withinPercentage(1e-3));
  }

  @ParameterizedTest
  @MethodSource("problems")
  void theReferenceCostsAreReachedWithinTheLimits(String line) {
    List<String> row = Splitter.on(',').splitToList(line);
    double end = Double.parseDouble(row.get(2));
    OptimalControl problem =
        optimalControl(Reference.model("control/" + row.get(0).replace(".model", "")), end)
            .minimise(row.get(4));
    for (String control : Splitter.on("; ").split(row.get(3))) {
      List<String> parts = Splitter.on(' ').splitToList(control);
      problem =
          problem.control(
              parts.get(0), Double.parseDouble(parts.get(1)), Double.parseDouble(parts.get(2)));
    }
    problem = row.get(5).isEmpty() ? problem : problem.finalCost(row.get(5));
    problem = row.get(6).isEmpty() ? problem : problem.always(row.get(6));
    problem = row.get(7).isEmpty() ? problem : problem.total(row.get(7));
    ControlResult result = problem.run();
    assertThat(result.converged()).isTrue();
    assertThat(result.cost()).isCloseTo(Double.parseDouble(row.get(8)), withinPercentage(1e-3));

    Model model = result.model();
    double last = row.get(5).isEmpty() ? 0 : atEnd(model, end, row.get(5));
    assertThat(integral(model, end, row.get(4)) + last)
        .isCloseTo(result.cost(), withinPercentage(1e-5));
    for (int column : new int[] {6, 7}) {
      List<String> sides = Splitter.on(" <= ").splitToList(row.get(column));
      if (sides.size() == 2) {
        assertThat(
                column == 6 ? peak(model, end, sides.get(0)) : integral(model, end, sides.get(0)))
            .isLessThanOrEqualTo(Double.parseDouble(sides.get(1)) * (1 + 1e-6));
      }
    }
  }

  /** Riccati's equation gives the cost tanh(1), and u = -sinh(1 - t)/cosh(1). */
  @Test
  void aLinearQuadraticProblemHasItsClosedForm() {
    ControlResult result =
        optimalControl(STEERED, linspace(0, 1, 11))
            .control("u", -1000, 1000)
            .minimise("x^2 + u^2")
            .run();
    assertThat(result.cost()).isCloseTo(Math.tanh(1), within(1e-7));
    Table table = result.table();
    assertThat(table.columnNames()).containsExactly("time", "u", "x");
    for (int row = 0; row <= 10; row++) {
      double left = 1 - row / 10.0;
      assertThat(table.doubleColumn("u").get(row))
          .isCloseTo(-Math.sinh(left) / Math.cosh(1), within(1e-3));
      assertThat(table.doubleColumn("x").get(row))
          .isCloseTo(Math.cosh(left) / Math.cosh(1), within(1e-5));
    }
  }

  /** At full speed to x = 1/2, and then u = 0 holds it there. */
  @Test
  void aSingularControlDoesNotRing() {
    ControlResult result =
        optimalControl(STEERED, linspace(0, 2, 201))
            .control("u", -1, 1)
            .minimise("(x - 0.5)^2")
            .run();
    assertThat(result.cost()).isCloseTo(1 / 24.0, withinPercentage(1e-3));
    double[] u = result.table().doubleColumn("u").asDoubleArray();
    for (int row = 0; row < u.length; row++) {
      if (Math.abs(row - 50) > 10) {
        assertThat(u[row]).isCloseTo(row < 50 ? -1 : 0, within(0.02));
      }
    }
  }

  /** Bryson and Denham's problem, whose cost is 4/(9 l) for a limit l of at most 1/6. */
  @Test
  void aLimitOfSecondOrderAndExactTotalsHaveTheirClosedForm() {
    Model model =
        Model.parse(
            "compartment x = 1\ncompartment w = 3\nparameter u = 0\n-> x : w - 2\n-> w : u");
    assertCost(
        optimalControl(model, 1)
            .control("u", -20, 20)
            .minimise("u^2/2")
            .always("x <= 1 + 1/9")
            .total("u = -2")
            .total("w = 2"),
        4);
  }

  /** The reference problem with a limit on I, scaled. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 1e8})
  void theSizeOfThePopulationDoesNotMatter(double people) {
    Model model =
        OUTBREAK.with("S", 0.995 * people).with("I", 0.005 * people).with("beta", 4000 / people);
    assertCost(
        optimalControl(model, 120)
            .control("u", 0, 0.8)
            .minimise("u^2")
            .always("I <= " + people / 10),
        8.428413);
  }

  /** The same closed form, where a bound stands for none or the control's unit is tiny. */
  @Test
  void boundsThatAreFarTooWideDoNotMatter() {
    assertCost(
        optimalControl(STEERED, 1).control("u", -1e9, 1e9).minimise("x^2 + u^2"), Math.tanh(1));
    Model drained = Model.parse("compartment x = 1\nparameter u = 0\nx -> : 1e9*u");
    assertCost(
        optimalControl(drained, 1).control("u", 0, 1).minimise("x^2 + (1e9*u)^2"), Math.tanh(1));
  }

  /** A steady u = 1/2 is best within a total of 1, and u = 1 within that of y, which is 2. */
  @Test
  void aBudgetIsNotAddedUpOverTimeInSilence() {
    Model model = STEERED.plus("compartment y = 1\ny -> : 0*y");
    OptimalControl problem = optimalControl(model, 2).control("u", 0, 5).minimise("u^2 - 4*u");
    assertCost(problem.total("u <= 1"), -3.5);
    refuses(() -> problem.total("u <= y").run(), "`y` changes during the run");
    assertCost(problem.total("u - y <= 0"), -6);
    assertThat(notices(problem.total("u - 1 <= 0"), true)).contains("once for each unit of time");
  }

  /** With a weight w, u = 1/w. The weight is 1 for a year, and then rises from 2 to 4. */
  @Test
  void interventionsAndCalendarTimesAreFollowed() {
    Model model = STEERED.plus("parameter w = 1\nat 2026 set w = 2\nat 2026 set w = 4 over 1");
    assertCost(
        optimalControl(model, new double[] {2025, 2027})
            .control("u", 0, 2)
            .minimise("w*u^2/2")
            .finalCost("1 - x"),
        -(1 + Math.log(2) / 2) / 2);
  }

  /** The cost 2|u - t| + u^2 is least along its corner u = t, until t = 1. */
  @Test
  void anOptimumMayLieAlongACorner() {
    assertCost(
        optimalControl(STEERED, 2).control("u", 0, 3).minimise("2*abs(u - t) + u^2"), 1 / 3.0 + 2);
  }

  /** With a weight w, u = 1/w, unless the limit holds it to 1/4. */
  @Test
  void costsAndLimitsMayChangeAtSetTimes() {
    OptimalControl problem =
        optimalControl(STEERED.plus("let w = steps(t, 0, 1, 0.7, 2)"), 2)
            .control("u", 0, 2)
            .minimise("w*u^2/2 - u");
    assertCost(problem, -0.7 / 2 - 1.3 / 4);
    assertCost(problem.always("u <= if(t <= 1.1, 2, 0.25)"), -0.7 / 2 - 0.4 / 4 - 0.9 * 3 / 16);
  }

  /** The price rises from 1 to 5 at u = 1, and a unit is worth 3. */
  @Test
  void aCostMayComeInTiers() {
    assertCost(
        optimalControl(STEERED, 2).control("u", 0, 2).minimise("linear(u, 0, 0, 1, 1, 2, 6) - 3*u"),
        -4);
  }

  @Test
  void aFlowIsItsRateInARunningCostAndItsAmountInAFinalCost() {
    Model model = Model.parse("compartment x = 1\nlet u = 0.1*t\n-> x : u as made");
    OptimalControl problem = optimalControl(model, 2).control("u", 0, 5).minimise("u^2");
    assertCost(problem.minimise("-2*made"), -2);
    assertCost(problem.finalCost("(made - 3)^2"), 3);
  }

  /** Ages that change nothing leave a reference problem's cost as it was. */
  @Test
  void strataAreFollowed() {
    OptimalControl problem =
        optimalControl(OUTBREAK.plus("ages 0, 15\nparameter w[age] = 0, 0"), 80);
    ControlResult result = problem.control("v", 0, 0.05).minimise("I + 5000*v").run();
    assertThat(result.cost()).isCloseTo(21437.24, withinPercentage(1e-3));
    assertThat(plot(result).toString()).contains("(d)").doesNotContain("(e)");
    assertCost(problem.control("w[15+]", 0, 1).minimise("w[15+]^2 - w[15+]"), -20);
    refuses(() -> problem.control("I", 0, 1), "is a compartment");
  }

  @Test
  void noSmallChangeToTheControlsLowersTheCost() {
    String cost = "L2 + I2 + 25*u1^2 + 250*u2^2";
    ControlResult best =
        optimalControl(TWO_STRAIN, 5)
            .control("u1", 0.05, 0.95)
            .control("u2", 0.05, 0.95)
            .minimise(cost)
            .run();
    Table controls = best.controls();
    Random random = new Random(1);
    for (int trial = 0; trial < 12; trial++) {
      Model model = TWO_STRAIN;
      for (String name : List.of("u1", "u2")) {
        double size = 0.02 * random.nextGaussian();
        double centre = 5 * random.nextDouble();
        StringBuilder ramps = new StringBuilder();
        double before = 0;
        for (int row = 0; row < controls.rowCount(); row++) {
          double time = controls.doubleColumn("time").get(row);
          double moved =
              controls.doubleColumn(name).get(row) + size * Math.exp(-Math.pow(time - centre, 2));
          double value = Math.max(0.05, Math.min(0.95, moved));
          if (row == 0) {
            model = model.with(name, value);
          } else {
            ramps.append(
                "at %s set %s = %s over %s\n".formatted(before, name, value, time - before));
          }
          before = time;
        }
        model = model.plus(ramps.toString());
      }
      assertThat(integral(model, 5, cost)).isBetween(best.cost() * (1 - 1e-8), best.cost() * 1.01);
    }
  }

  @Test
  void limitsThatCannotBeMetAreNamed() {
    OptimalControl problem = optimalControl(STEERED, 2).control("u", 1, 2).minimise("u^2");
    assertThat(notices(problem.always("x <= 2"), false))
        .contains("cannot be met", "`x <= 2` is broken by 1 at time 2");
    assertThat(notices(problem.always("x >= 1.5"), false))
        .contains("cannot be met", "by 0.5 at time 0");
    assertThat(notices(problem.total("u <= 1"), false))
        .contains("cannot be met", "`u <= 1` is missed by 1");
  }

  /** The final cost has a well on each side of the start, and the lower side is cheaper. */
  @Test
  void severalOptimaAreReportedAndTheBestIsKept() {
    OptimalControl problem =
        optimalControl(STEERED.with("x", 5), 1)
            .control("u", -2, 2)
            .minimise("0.1*u^2")
            .finalCost("((x - 5)^2 - 1)^2 + 0.1*x");
    assertThat(notices(problem, true)).contains("different optima");
    assertThat(problem.run().table().doubleColumn("u").max()).isNegative();
  }

  /** Bolza's problem: ever faster switching brings the cost to 0, which no control reaches. */
  @Test
  void aProblemWithNoBestControlDoesNotConverge() {
    assertThat(
            notices(
                optimalControl(STEERED, 1).control("u", -1, 1).minimise("(x - 1)^2 + 1 - u^2"),
                false))
        .contains("did not converge", "no best control");
  }

  @Test
  void theFigureHasEachControlAndCompartment() {
    ControlResult result =
        optimalControl(OUTBREAK, 80).control("v", 0, 0.05).minimise("I + 5000*v").run();
    assertThat(plot(result).toString())
        .contains("v goes from 0.05 to 0", "(d)", "No control", "Optimal control")
        .doesNotContain("(e)");
    assertThat(plot(result, "I").toString()).doesNotContain("(c)");
  }

  @Test
  void mistakesAreNamed() {
    OptimalControl none = optimalControl(OUTBREAK, 10);
    OptimalControl one = none.control("u", 0, 1).minimise("I");
    refuses(none::run, "Name a control");
    refuses(() -> none.control("u", 0, 1).run(), "what is to be least");
    refuses(() -> none.control("S", 0, 1), "is a compartment");
    refuses(() -> none.control("u", 1, 0), "lower first");
    refuses(() -> none.control("u", 0, Double.POSITIVE_INFINITY), "finite bounds");
    refuses(() -> one.control("u", 0, 1), "already");
    refuses(() -> one.finalCost("u*I").run(), "at the last instant");
    refuses(() -> one.always("I").run(), "not a limit");
    refuses(() -> one.always("I = 5").run(), "at every time");
    refuses(() -> one.always("beta <= 5").run(), "Nothing in");
    refuses(
        () ->
            optimalControl(OUTBREAK.plus("parameter w = 0"), 10)
                .control("w", 0, 1)
                .minimise("I")
                .run(),
        "No rate, cost or limit uses");
    refuses(
        () -> optimalControl(OUTBREAK.at(5).set("u", 0.5), 10).control("u", 0, 1),
        "sets a control");
    refuses(() -> optimalControl(OUTBREAK.at(5).set("I", 1), 10), "makes a compartment jump");
    refuses(() -> one.minimise("if(u > 0, 100, 0)").run(), "`u > 0` makes a jump");
    refuses(() -> optimalControl(OUTBREAK.when("I > 100").set("beta", 0.1), 10), "triggers");
  }

  private static void refuses(Runnable call, String words) {
    assertThatIllegalArgumentException().isThrownBy(call::run).withMessageContaining(words);
  }
}
