package org.tblab.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tblab.Lab.compare;
import static org.tblab.Lab.fit;
import static org.tblab.Lab.linspace;
import static org.tblab.Lab.scenario;
import static org.tblab.Lab.uncertainty;
import static org.tblab.Lab.vary;
import static org.tblab.fitting.FitExamples.DECAY;
import static org.tblab.fitting.FitExamples.range;
import static org.tblab.fitting.FitExamples.table;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.junit.jupiter.api.Test;
import org.tblab.Lab;
import org.tblab.model.Model;
import org.tblab.support.Feedback;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** A posterior's draws in comparisons and outcomes, against closed forms applied to each draw. */
class CarriedPosteriorTest {
  /** One late value, so that k and the initial X are strongly correlated. */
  private static final Posterior POSTERIOR =
      fit(DECAY, table(range(2005, 2005), new double[] {400}))
          .time("when")
          .startAt(2000)
          .observe("y", "X", Noise.logNormal(0.02))
          .prior("k", Prior.range95(0.1, 0.3))
          .prior("X", Prior.range95(500, 2000))
          .sample();

  private static double quantile(DoubleBinaryOperator ofRateAndStart, double percent) {
    Table draws = POSTERIOR.draws();
    double[] values = new double[draws.rowCount()];
    Arrays.setAll(
        values,
        i ->
            ofRateAndStart.applyAsDouble(
                draws.doubleColumn("k").get(i), draws.doubleColumn("X").get(i)));
    return new Percentile()
        .withEstimationType(Percentile.EstimationType.R_7)
        .evaluate(values, percent);
  }

  @Test
  void whatIsAvertedIsTakenDrawByDraw() {
    Model m = POSTERIOR.model();
    Table table =
        compare(
                POSTERIOR,
                2010,
                scenario("Same", DECAY),
                scenario("Half", m.at(2005).set("k", "k/2")))
            .averted("moved")
            .fallsTo("X", 200)
            .table();
    DoubleBinaryOperator averted = (k, x) -> x * (Math.exp(-7.5 * k) - Math.exp(-10 * k));
    Map.of("", 50.0, " lower", 2.5, " upper", 97.5)
        .forEach(
            (end, percent) -> {
              assertThat(table.doubleColumn("moved averted" + end).get(0)).isZero();
              assertThat(table.doubleColumn("moved averted" + end).get(1))
                  .isCloseTo(quantile(averted, percent), withinPercentage(1e-4));
            });
    double chance = table.doubleColumn("chance X falls to 200 (%)").get(0);
    assertThat(quantile((k, x) -> x * Math.exp(-10 * k), chance)).isCloseTo(200, within(0.5));
    assertThat(table.doubleColumn("time X falls to 200 upper").isMissing(0)).isTrue();
  }

  @Test
  void outcomesAndBandsKeepTheCorrelation() {
    double upper = quantile((k, x) -> x * Math.exp(-5 * k), 97.5);
    assertThat(upper).isLessThan(420);
    assertThat(uncertainty(POSTERIOR).summary("X at 2005").doubleColumn("upper").get(0))
        .isCloseTo(upper, withinPercentage(1e-4));
    assertThat(
            uncertainty(POSTERIOR)
                .bands(linspace(2000, 2005, 2), "X")
                .doubleColumn("X upper")
                .get(1))
        .isCloseTo(upper, withinPercentage(0.05));
    Model more = DECAY.plus("parameter share = 1");
    assertThat(
            uncertainty(POSTERIOR, more)
                .uniform("share", 0, 1)
                .summary("share*X at 2005")
                .doubleColumn("mean")
                .get(0))
        .isCloseTo(200, within(2.0));
  }

  @Test
  void aScenariosOwnValueIsKeptWithANotice() {
    try (var notices = Feedback.divert()) {
      Table table =
          compare(POSTERIOR, 2010, scenario("Still", DECAY.with("k", 0))).averted("moved").table();
      assertThat(table.doubleColumn("moved upper").get(0)).isZero();
      assertThat(notices.notices())
          .singleElement()
          .asString()
          .contains("Still", "draws of k are not used");
    }
    Table swept = compare(POSTERIOR, 2010, vary("k", 0, 0.5)).averted("X").table();
    assertThat(swept.doubleColumn("X").get(1))
        .isCloseTo(quantile((k, x) -> x * Math.exp(-5), 50), withinPercentage(1e-4));
  }

  @Test
  void aValueThatIsPutBackAsItWasWrittenIsHeldThere() {
    double written = DECAY.value("k");
    try (var notices = Feedback.divert()) {
      Table held = uncertainty(POSTERIOR, POSTERIOR.model().with("k", written)).summary("k");
      assertThat(held.doubleColumn("upper").get(0)).isEqualTo(written);
      assertThat(notices.notices()).singleElement().asString().contains("draws of k are not used");
    }
    Posterior alone = fit(DECAY.with("k", 0)).estimate("k", 0, 1).sample();
    try (var notices = Feedback.divert()) {
      uncertainty(alone, alone.model().with("k", 0));
      assertThat(notices.notices()).singleElement().asString().contains("To hold it at 0");
    }
  }

  @Test
  void refusesWhatWouldMisuseTheDraws() {
    assertThatThrownBy(() -> compare(POSTERIOR, linspace(2005, 2010, 6)))
        .hasMessageContaining("t = 2000");
    assertThatThrownBy(() -> uncertainty(POSTERIOR).bands(linspace(0, 5, 6)))
        .hasMessageContaining("t = 2000");
    assertThatThrownBy(() -> uncertainty(POSTERIOR).sobol("k"))
        .hasMessageContaining("independently");
    assertThatThrownBy(() -> uncertainty(POSTERIOR).uniform("k", 0, 1))
        .hasMessageContaining("its prior");
    assertThatThrownBy(() -> uncertainty(POSTERIOR, PosteriorTest.IDLE.with("X", 3)).summary("X"))
        .hasMessageContaining("Nothing is uncertain");
  }

  /** At its equilibrium an SIS model has I/N = 1 − 1/beta, which is also its incidence. */
  @Test
  void datedWeightedFlowsStartFromEachDrawsEquilibrium() {
    Model sis =
        Model.parse(
            """
            time years
            compartment S = 990
            compartment I = 10
            parameter beta = 3
            S => I : beta*S*I/(S + I) as cases
            I -> S : I
            """);
    Table data =
        Table.create(
            DateColumn.create("date", LocalDate.of(2020, 1, 1), LocalDate.of(2021, 1, 1)),
            DoubleColumn.create("y", 0.49, 0.51));
    Posterior posterior =
        fit(sis, data)
            .time("date")
            .coversNext()
            .fromEquilibrium()
            .observe("y", "cases/(S + I)", Noise.normal(0.01))
            .estimate("beta", 1.2, 4)
            .sample();
    Table summary = posterior.summary("I/1000 at 2022", "1 - 1/beta", "R0", "beta");
    double[] sd = summary.doubleColumn("sd").asDoubleArray();
    assertThat(sd[0])
        .isCloseTo(0.01 / Math.sqrt(2), withinPercentage(8))
        .isCloseTo(sd[1], within(1e-8));
    assertThat(sd[2]).isCloseTo(sd[3], within(1e-8));
    assertThat(posterior.predictions().dateColumn("date").get(1))
        .isEqualTo(LocalDate.of(2021, 1, 1));
  }

  /** X decays at the rate 0.1 until it is 500, at t = 10 log 2, and then at the rate 0.2. */
  @Test
  void aTriggersLevelCanBeSampled() {
    Model model =
        Model.parse(
            """
            compartment X = 1000
            parameter k = 0.1
            parameter level = 700
            X -> : k*X
            when X < level set k = 0.2
            """);
    // At t = 10, X is (1000/e)²/level, so the level is as closely known as X.
    Table summary =
        fit(model, table(range(10, 10), new double[] {2000 / Math.exp(2)}))
            .time("when")
            .startAt(0)
            .observe("y", "X", Noise.logNormal(0.02))
            .prior("level", Prior.logUniform(400, 900))
            .sample()
            .summary();
    assertThat(summary.doubleColumn("mean").get(0)).isCloseTo(500, within(1.0));
    assertThat(summary.doubleColumn("sd").get(0)).isCloseTo(10, withinPercentage(10));
  }

  @Test
  void figuresSayWhatTheyShow() {
    assertThat(Lab.priorPlot(POSTERIOR).toString())
        .contains("Posterior of k", "95% from 0.1 to 0.3");
    assertThat(Lab.pairsPlot(POSTERIOR).toString()).containsPattern("X against k.* (0.99|1.00)");
    assertThat(Lab.tracePlot(POSTERIOR, "1/k").toString()).contains("Chains of 1/k");
    assertThat(Lab.plot(POSTERIOR).plots()).hasSize(2);
  }
}
