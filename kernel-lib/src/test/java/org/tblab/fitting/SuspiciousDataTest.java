package org.tblab.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tblab.Lab.simulate;
import static org.tblab.fitting.FitExamples.DECAY;
import static org.tblab.fitting.FitExamples.SIR;
import static org.tblab.fitting.FitExamples.range;
import static org.tblab.fitting.FitExamples.school;
import static org.tblab.fitting.FitExamples.table;

import java.util.Arrays;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.junit.jupiter.api.Test;
import org.tblab.model.Model;
import org.tblab.support.Feedback;
import tech.tablesaw.api.Table;

/** What a fit says of data, or of a fitted run, that may not be what the user meant. */
class SuspiciousDataTest {
  private static final double[] DAILY =
      simulate(SIR, range(0, 25)).doubleColumn("cases").asDoubleArray();

  private static String warnings(double[] values, String expression) {
    return warnings(SIR, values, expression);
  }

  private static String warnings(Model model, double[] values, String expression) {
    Fit fit =
        Fit.of(model, table(range(0, values.length - 1), values))
            .time("when")
            .observe("y", expression);
    return String.join(" ", fit.estimate("beta", 0.1, 10).starts(2).run().warnings());
  }

  @Test
  void aTotalFittedAsNewCasesAndTheReverse() {
    double[] total = DAILY.clone();
    Arrays.parallelPrefix(total, Double::sum);
    assertThat(warnings(total, "cases")).contains("cumulative");
    double[] revised = total.clone();
    Arrays.setAll(revised, day -> total[day] - (day >= 15 ? 40 : 0));
    assertThat(warnings(revised, "cases")).contains("hardly falls", "cumulative");
    assertThat(warnings(DAILY, "762 - S")).contains("only rises");
    assertThat(warnings(total, "762 - S") + warnings(DAILY, "cases") + warnings(DAILY, "I"))
        .doesNotContain("cumulative");
  }

  @Test
  void aTotalThatIsStillSpeedingUp() {
    RandomDataGenerator random = new RandomDataGenerator();
    random.reSeed(1);
    Model slow = SIR.with("beta", 0.7).with("gamma", 0.45).with("S", 1e6).with("I", 100);
    double[] means = simulate(slow, range(0, 14)).doubleColumn("cases").asDoubleArray();
    for (int run = 0; run < 5; run++) {
      double[] daily = Arrays.stream(means).map(y -> y > 0 ? random.nextPoisson(y) : 0).toArray();
      double[] total = daily.clone();
      Arrays.parallelPrefix(total, Double::sum);
      assertThat(warnings(slow, total, "cases")).contains("cumulative");
      assertThat(warnings(slow, daily, "cases")).doesNotContain("cumulative");
    }
  }

  @Test
  void aRisingEpidemicIsNotATotal() {
    RandomDataGenerator random = new RandomDataGenerator();
    random.reSeed(1);
    for (int run = 0; run < 40; run++) {
      double[] rising =
          Arrays.stream(DAILY, 0, 7 + run % 5)
              .map(mean -> mean > 0 ? random.nextPoisson(mean) : 0)
              .toArray();
      assertThat(warnings(rising, "cases")).doesNotContain("cumulative");
    }
  }

  private static Fit decay(Model model, double... times) {
    return Fit.of(model, table(times, t -> 1000 * Math.exp(-0.03 * t)))
        .time("when")
        .observe("y", "X")
        .estimate("k", 0.001, 1);
  }

  @Test
  void aHoleButNotSparserRows() {
    assertThat(decay(DECAY, 0, 1, 2, 3, 50, 51, 52).run().warnings())
        .singleElement()
        .asString()
        .contains("hole, from t = 3 to 50");
    assertThat(decay(DECAY, 0, 1, 2, 3, 7, 14, 28, 56).run().warnings()).isEmpty();
    assertThat(decay(DECAY, 0, 1, 2, 3, 90).run().warnings()).isEmpty();
  }

  /** Z is 10 − t. */
  @Test
  void aCompartmentBelowZero() {
    Model drained = DECAY.plus("compartment Z = 10\nZ -> : 1");
    assertThat(decay(drained, range(0, 12)).run().warnings())
        .singleElement()
        .asString()
        .contains("`Z` goes below zero at time 10");
    FitResult early = decay(drained, range(0, 8)).run();
    assertThat(early.warnings()).isEmpty();
    try (var notices = Feedback.divert()) {
      early.predictions(12);
      assertThat(notices.notices()).singleElement().asString().contains("`Z` goes below zero");
    }
  }

  /** The band at one time is that value's own profile interval. */
  @Test
  void aBandBeyondTheDataIsAsWideAsTheInterval() {
    FitResult result = school().run();
    Table together = result.predictions(0.5, 6.5, 16, 23, 40);
    for (int row = 0; row < together.rowCount(); row++) {
      double time = together.doubleColumn("time").get(row);
      Interval exact =
          result.interval(m -> simulate(m, new double[] {0, time}).doubleColumn("I").get(1));
      double lower = together.doubleColumn("y lower").get(row);
      assertThat(together.doubleColumn("y upper").get(row) - lower)
          .isCloseTo(exact.upper() - exact.lower(), withinPercentage(1));
      assertThat(result.predictions(time).doubleColumn("y lower").get(0))
          .isCloseTo(lower, withinPercentage(1e-3));
    }
  }

  /** In 2000, beta/gamma is 3. */
  @Test
  void r0IsTakenAtTheStart() {
    Model falling =
        Model.parse(
            "compartment S = 990\ncompartment I = 10\nparameter b = 3\nS => I : b*exp(-0.02*(t - 2000))*S*I/(S + I)\nI -> S : I");
    Fit fit = Fit.of(falling, simulate(falling, range(2000, 2010))).time("time").observe("I", "I");
    FitResult result = fit.estimate("b", 1, 10).run();
    assertThat(result.r0().estimate()).isCloseTo(3, withinPercentage(1e-3));
    assertThat(result.toString()).contains("R0 needs constant rates", "t = 2000");
  }
}
