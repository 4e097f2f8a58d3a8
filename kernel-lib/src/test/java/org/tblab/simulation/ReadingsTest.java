package org.tblab.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.Lab.compare;
import static org.tblab.Lab.linspace;
import static org.tblab.Lab.scenario;
import static org.tblab.Lab.sweep;
import static org.tblab.Lab.uncertainty;
import static org.tblab.Lab.vary;
import static org.tblab.simulation.Models.CAMPAIGN;
import static org.tblab.simulation.Models.DECAY;
import static org.tblab.simulation.Models.OUTBREAK;
import static org.tblab.simulation.Models.SIR;
import static org.tblab.simulation.Models.assertClose;
import static org.tblab.simulation.Models.at;
import static org.tblab.simulation.Models.column;
import static org.tblab.simulation.Models.model;
import static org.tblab.simulation.Models.notices;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tblab.Lab;
import org.tblab.analysis.uncertainty.Uncertainty;
import org.tblab.model.Model;
import org.tblab.support.Feedback;
import tech.tablesaw.api.Table;

/**
 * Peaks, crossings and totals, in one run and in lanes. Expected values are closed forms, or else
 * from SciPy's solve_ivp, to the digits given.
 */
class ReadingsTest {
  private static final double SIR_PEAK = 1000 - 1000 / 3.0 * (1 + Math.log(990 * 3 / 1000.0));

  /** So many runs of the same model. */
  private static Comparison copies(Model model, double end, int runs) {
    return compare(
        model.plus("parameter copy = 0"), at(0, end), vary("copy", linspace(1, runs, runs)));
  }

  private static Uncertainty study(Model model, int runs) {
    return uncertainty(model.plus("parameter copy = 0")).uniform("copy", 0, 1).samples(runs);
  }

  private static double outcome(Model model, int runs, String text) {
    return column(study(model, runs).values("x = " + text), "x")[0];
  }

  private static void assertPeak(
      Model model, String quantity, double end, double value, double time) {
    for (int runs : new int[] {1, 32}) {
      Table table = copies(model, end, runs).peak("x = " + quantity).table();
      assertClose(column(table, "peak x")[0], value, 1e-7);
      assertClose(column(table, "time of peak x")[0], time, 1e-6);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 32})
  void aShortEpidemicInALongRunIsFound(int runs) {
    Model flu = model("S = 999990, I = 10", "S => I : 547.5*S*I/1e6; I -> : 182.5*I");
    Table table = copies(flu, 50, runs).peak("I").risesTo("I", 2.5e5).fallsTo("I", 2.5e5).table();
    assertClose(column(table, "peak I")[0], 1e6 - 1e6 / 3 * (1 + Math.log(2.99997)), 1e-8);
    assertClose(column(table, "time I rises to 250000")[0], 0.0304043, 2e-6);
    assertClose(column(table, "time I falls to 250000")[0], 0.0375747, 2e-6);
  }

  @Test
  void theFirstWaveIsThePeakHoweverLongTheRun() {
    Model waning = OUTBREAK.plus("R -> S : R/365");
    Table prcc =
        uncertainty(waning)
            .uniform("beta", 0.6, 1.2)
            .uniform("gamma", 0.2, 0.33)
            .samples(512)
            .prcc("peak I by 7300");
    assertThat(column(prcc, "prcc")[prcc.stringColumn("parameter").indexOf("beta")])
        .isCloseTo(0.978, within(1e-3));
    Model one = waning.with("beta", 1).with("gamma", 0.25);
    for (int runs : new int[] {2, 32}) {
      assertClose(outcome(one, runs, "peak I by 7300"), 4045.09, 2e-6);
      assertClose(outcome(one, runs, "total beta*S*I/N by 3650"), 81540, 1e-5);
    }
  }

  @Test
  void peaksAtJumpsAndEnds() {
    assertPeak(DECAY.at(3).set("Y", 0), "Y", 4, 100 * -Math.expm1(-0.3), 3);
    assertPeak(DECAY.at(3).set("X", 500), "X", 4, 500, 3);
    assertPeak(DECAY.at(4).set("X", 500), "X", 4, 500, 4);
    assertPeak(DECAY.at(0).set("X", 50), "X", 4, 50, 0);
    assertPeak(DECAY, "Y", 4, 100 * -Math.expm1(-0.4), 4);
    assertPeak(DECAY.at(1).over(2).lasting(1).set("k", 0.5), "k", 9, 0.5, 3);
  }

  @Test
  void cornersAndPlateaus() {
    double half = Math.log(2) / 0.1;
    assertPeak(DECAY, "min(X, Y)", 50, 50, half);
    assertPeak(DECAY, "min(Y, 50)", 50, 50, half);
    assertPeak(DECAY, "max(0, 1 - 1000*abs(X - 50))", 50, 1, half);
    assertPeak(DECAY.at(5).set("k", 0), "Y", 50, 100 * -Math.expm1(-0.5), 5);
    assertPeak(SIR, "N", 500, 1000, 0);
    assertPeak(DECAY, "Y", 1000, 100, 1000);
  }

  @Test
  void ofNearlyEqualWavesTheHighestWinsAndOfEqualOnesTheFirst() {
    Model waves = model("X = 2", "-> X : cos(t) + 1e-6");
    double top = Math.acos(-1e-6) + 14 * Math.PI;
    assertPeak(waves, "X", 50, 2 + Math.sin(top) + 1e-6 * top, top);
    assertPeak(model("X = 2", "-> X : cos(t)"), "X", 50, 3, Math.PI / 2);
  }

  @Test
  void aQuantityMayVaryFasterThanTheState() {
    double time = (Math.PI / 2 - Math.atan(0.1 / 50)) / 50;
    assertPeak(DECAY, "X*sin(50*t)", 20, 100 * Math.exp(-0.1 * time) * Math.sin(50 * time), time);
    assertPeak(DECAY, "(X + Y)*exp(-(1000*(t - 7))^2)", 20, 100, 7);
    assertPeak(DECAY, "sin(5*Y)", 20, 1, -10 * Math.log(1 - Math.PI / 1000));
    double integral =
        100 * (0.1 + Math.exp(-2) * (50 * Math.sin(1000) - 0.1 * Math.cos(1000))) / 2500.01;
    assertClose(outcome(DECAY, 32, "total X*cos(50*t) by 20"), integral, 1e-6);
  }

  /** X passes 50 at a speed of 5, so a spike's total is its area in X over 5. */
  @ParameterizedTest
  @ValueSource(ints = {2, 32})
  void aNarrowSpikeInTheStateIsFound(int runs) {
    double half = Math.log(2) / 0.1;
    double area = Math.sqrt(Math.PI) / 1000;
    assertClose(outcome(DECAY, runs, "total exp(-1e6*(X - 50)^2) by 50"), area / 5, 1e-6);
    assertClose(outcome(DECAY, runs, "total exp(-1e12*(X - 50)^2)*moved by 50"), area / 1e3, 1e-6);
    assertClose(outcome(DECAY, runs, "total exp(2e6*(cos(X/50 - 1) - 1)) by 50"), 10 * area, 1e-6);
    assertClose(
        outcome(DECAY, runs, "total 2^(-1e6*log(X/50)^2) by 50"),
        10 * area / Math.sqrt(Math.log(2)),
        1e-6);
    String window = "1/(1 + exp(1e5*(50 - X)))/(1 + exp(1e5*(X - 50.01)))";
    assertClose(outcome(DECAY, runs, "total " + window + " by 50"), 10 * Math.log(1.0002), 1e-6);
    assertPeak(DECAY, "X/1000 + 1/(1 + 1e10*(X - 50)^2)", 50, 1.05, half);
    Table table = copies(DECAY, 50, runs).risesTo("x = exp(-1e6*(X - 50)^2)", 0.5).table();
    double reached = -10 * Math.log(0.5 + Math.sqrt(Math.log(2)) / 1e5);
    assertClose(column(table, "time x rises to 0.5")[0], reached, 1e-8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1/(X - 50)^2", "1/abs(Y - 50)", "(X - 50)^-2", "1/(X*X - 100*X + 2500)"})
  void aPoleWithNoChangeOfSignIsRefused(String pole) {
    for (int runs : new int[] {2, 32}) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> outcome(DECAY, runs, "total " + pole + " by 10"))
          .withMessageContaining("6.9314");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 32})
  void jumpsAndRoundingErrorsAreNoPoles(int runs) {
    assertThat(outcome(SIR, runs, "peak abs(N - 1000) by 500")).isLessThan(1e-8);
    assertThat(outcome(SIR, runs, "total max(0, N - 1000)^2 by 500")).isLessThan(1e-14);
    assertClose(
        outcome(DECAY, runs, "total (X - 50)/abs(X - 50) by 10"), 20 * Math.log(2) - 10, 1e-7);
    Model two = DECAY.plus("compartment Z = 0\nX -> Z : 3*k*X");
    assertClose(outcome(two, runs, "total Y^2/(Y + Z)^2 by 10"), 10 / 16.0, 1e-7);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 32})
  void aNarrowSpikeInARateIsFound(int runs) {
    Model explicit = DECAY.plus("compartment Z = 0");
    Model stiff = explicit.plus("compartment F = 0\n-> F : 1e6*X\nF -> : 1e6*F");
    Map<String, Double> areas =
        Map.of(
            "exp(-1e6*(X - 50)^2)",
            Math.sqrt(Math.PI) / 1000,
            "max(0, 1 - 1000*abs(X - 50))",
            1e-3,
            "1/(1 + exp(1e3*(50 - X)))*(1 - 1/(1 + exp(1e3*(50 - X))))",
            1e-3,
            "1 - tanh(1e3*(X - 50))^2",
            2e-3,
            "tanh(1e4*(X - 49.99)) - tanh(1e4*(X - 50.01))",
            0.04,
            "max(0, min(X - 49.999, 50.001 - X))",
            1e-6,
            "1/(1 + exp(1e4*(49.99 - X))) - 1/(1 + exp(1e4*(50.01 - X)))",
            0.02,
            "1/(1 + exp(1e4*(49.99 - X)))/(1 + exp(1e4*(X - 50.01)))",
            0.02);
    // X is known to 1e-9 of 50, which is 5e-5 of a spike's half-width.
    for (Model base : List.of(explicit, stiff)) {
      areas.forEach(
          (rate, area) ->
              assertClose(outcome(base.plus("-> Z : " + rate), runs, "Z at 50"), area / 5, 5e-5));
    }
  }

  @Test
  void aRunMayRestAtTheCentreOfASpike() {
    Model rest = model("X = 0, Z = 0", "-> X : 50; X -> : X; -> Z : exp(-(X - 50)^2)");
    assertClose(outcome(rest, 2, "Z at 2e5") - outcome(rest, 2, "Z at 1e5"), 1e5, 1e-8);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 32})
  void aLogarithmOrAMeanRateMayHaveNoValueAtTheStart(int runs) {
    double moved = 100 * -Math.expm1(-1);
    assertClose(outcome(DECAY, runs, "peak log(Y) by 10"), Math.log(moved), 1e-8);
    assertClose(outcome(DECAY, runs, "total -log(Y) by 1e-3"), 1e-3 * (1 - Math.log(0.01)), 1e-5);
    assertClose(
        column(copies(DECAY, 10, runs).averted("x = moved/t").table(), "x")[0], moved / 10, 1e-8);
    for (String pole : List.of("peak X/Y by 10", "total X/Y by 10", "total moved/t by 10")) {
      assertThatIllegalArgumentException().isThrownBy(() -> outcome(DECAY, runs, pole));
    }
  }

  @Test
  void stiffRuns() {
    Model stiff = model("A = 100, X = 0, Y = 0", "A -> X : 1e5*A; X -> Y : 0.1*X; Y -> : 0.2*Y");
    assertPeak(stiff, "Y", 300, 25, Math.log(2) / 0.1 + 1e-5);
    double time = Math.log(1e6) / (1e5 - 0.1);
    assertClose(outcome(stiff, 32, "peak X by 300"), 100 * Math.exp(-0.1 * time), 1e-7);
    assertClose(outcome(stiff, 32, "total Y by 300"), 500, 1e-7);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 32})
  void aLevelJustBelowThePeakIsCrossedBothWays(int runs) {
    double level = SIR_PEAK - 1e-3;
    Table table = copies(SIR, 300, runs).risesTo("I", level).fallsTo("I", level).table();
    double width = table.doubleColumn(2).get(0) - table.doubleColumn(1).get(0);
    // At the peak I'' = -beta*gamma*I²/N.
    double expected = 2 * Math.sqrt(2e-3 / (0.03 * SIR_PEAK * SIR_PEAK / 1000));
    assertClose(width, expected, 1e-3);
    assertClose(
        outcome(SIR, runs, "total max(0, I - " + level + ") by 300"), 2e-3 * expected / 3, 2e-3);
  }

  @Test
  void aShareMayStartAsNothingOverNothingButAPoleIsRefused() {
    Model two = DECAY.plus("compartment Z = 0\nX -> Z : 3*k*X");
    assertClose(outcome(two, 32, "total Y/(Y + Z) by 10"), 2.5, 1e-7);
    assertThat(outcome(SIR, 32, "total N - 1000 by 100")).isCloseTo(0, within(1e-8));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> outcome(DECAY, 32, "peak 1/(X - 50) by 10"))
        .withMessageContaining("6.93147");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> outcome(DECAY, 32, "peak X/(t - 5) by 10"))
        .withMessageContaining("Infinity at time 5");
    assertClose(outcome(DECAY, 32, "peak X*(t - 5)/abs(t - 5) by 10"), 100 * Math.exp(-0.5), 1e-8);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 32})
  void weightedFlowsAreIntegrals(int runs) {
    assertClose(outcome(CAMPAIGN, runs, "total 100*found by 20"), 602_686, 1e-6);
    assertClose(outcome(CAMPAIGN, runs, "total cost*acf*I by 20"), 602_686, 1e-6);
    Model priced = DECAY.plus("parameter c = 1\nlet w = 2*c\nat 5 set c = 3");
    double expected = 200 * (1 - Math.exp(-0.5)) + 600 * (Math.exp(-0.5) - Math.exp(-1));
    assertClose(outcome(priced, runs, "total w*moved by 10"), expected, 1e-8);
    assertClose(
        column(copies(priced, 10, runs).averted("x = w*moved").table(), "x")[0], expected, 1e-8);
    assertClose(
        column(study(DECAY, runs).bands(at(0, 1, 1.001, 4), "x = moved/X"), "x"),
        at(0, 0.1, 1e-4, 0.2999),
        1e-8);
  }

  @Test
  void longerCampaignsCostMoreAndDiscountedCasesAreAverted() {
    Table prcc =
        uncertainty(CAMPAIGN)
            .uniform("len", 2 / 52., 6 / 52.)
            .uniform("cost", 95, 105)
            .samples(128)
            .prcc("total cost*found by 50");
    assertThat(column(prcc, "prcc")[prcc.stringColumn("parameter").indexOf("len")])
        .isGreaterThan(0.99);
    Table table =
        compare(
                CAMPAIGN,
                linspace(0, 50, 51),
                scenario("none", CAMPAIGN.with("len", 1e-9)),
                scenario("campaign", CAMPAIGN))
            .averted("x = exp(-0.03*t)*cases")
            .table();
    assertClose(column(table, "x"), at(41_309, 29_279), 2e-5);
  }

  @Test
  void aRatioOfFlowsIsARatioOfTotals() {
    Model fatal = DECAY.plus("Y -> : 0.2*Y as deaths");
    double ratio = 1 - Math.exp(-1); // Deaths are 100(1 - exp(-1))².
    Runnable calls =
        () -> {
          assertClose(outcome(fatal, 2, "total deaths/moved by 10"), ratio, 1e-8);
          assertClose(
              column(copies(fatal, 10, 1).averted("x = deaths/moved").table(), "x")[0],
              ratio,
              1e-8);
          assertClose(
              column(study(fatal, 2).bands(at(0, 10), "x = deaths/moved"), "x")[1], ratio, 1e-8);
        };
    assertThat(notices(calls)).isEmpty();
  }

  @Test
  void anExpressionWithTwoReadingsSaysWhichItGot() {
    assertThat(
            notices(
                () ->
                    assertClose(
                        outcome(DECAY, 2, "total moved^2 by 10"), 500 * -Math.expm1(-2), 1e-8)))
        .singleElement()
        .asString()
        .contains("standing for its rate");
    assertThat(notices(() -> copies(DECAY, 10, 1).averted("moved + 5*X").table()))
        .singleElement()
        .asString()
        .contains("at the run's end");
    for (Runnable rows :
        List.<Runnable>of(
            () -> copies(DECAY, 10, 1).peak("moved + 5*X").table(),
            () -> study(DECAY, 2).bands(at(0, 10), "moved + 5*X"))) {
      assertThat(notices(rows)).singleElement().asString().contains("at that row's time alone");
    }
    assertThat(notices(() -> outcome(DECAY, 2, "total 1000 + 5*moved by 10")))
        .singleElement()
        .asString()
        .contains("once for each unit of time");
    assertThat(notices(() -> study(DECAY, 2).bands(at(0, 10), "log(1 + moved)"))).isEmpty();
  }

  @Test
  void anObserverMayEndAStepEarly() {
    List<Double> starts = new ArrayList<>();
    StepObserver stopsAtThree =
        new StepObserver() {
          @Override
          public int[] reads() {
            return new int[0];
          }

          @Override
          public void start() {}

          @Override
          public double observe(Step step) {
            starts.add(step.time(0));
            return step.time(0) < 2.999 && step.time(1) > 3
                ? (3 - step.time(0)) / step.length()
                : 1;
          }
        };
    double[] moved =
        Simulation.of(DECAY, at(0, 3.01, 10), "moved")
            .observedBy(() -> stopsAtThree)
            .solver()
            .solve(DECAY.values())[0];
    assertThat(starts).anyMatch(time -> Math.abs(time - 3) < 1e-12);
    assertClose(
        moved, at(0, 100 * -Math.expm1(-0.301), 100 * (Math.exp(-0.301) - Math.exp(-1))), 1e-8);
  }

  private static final Model DEATHS =
      model("X = 1, D = 0", "parameter k = 1; let dying = k*X; X -> D : dying as deaths");

  @ParameterizedTest
  @ValueSource(ints = {1, 32})
  void aConditionOnAFlowIsAWeight(int runs) {
    Comparison late = copies(DEATHS, 10, runs).averted("x = if(t > 1, deaths, 0)");
    assertThat(notices(late::table)).isEmpty();
    assertClose(column(late.table(), "x")[0], Math.exp(-1) - Math.exp(-10), 1e-8);
  }

  @Test
  void whatIsNotAddedUpAsItMaySeemGetsANotice() {
    Comparison run = copies(DEATHS, 10, 1);
    for (String atEnd : List.of("exp(-0.03*t)*D", "D/1.03^t", "dying")) {
      assertThat(notices(() -> run.averted(atEnd).table()))
          .singleElement()
          .asString()
          .contains("run's end");
    }
    assertThat(notices(() -> run.averted("D", "100*D/(X + D)", "deaths").table())).isEmpty();
    assertThat(notices(() -> outcome(DEATHS, 4, "total D by 10")))
        .singleElement()
        .asString()
        .contains("running total");
    assertThat(notices(() -> outcome(DEATHS, 4, "total X by 10"))).isEmpty();
    Model culled = DEATHS.plus("at 1 move X/2 from X to D");
    assertThat(notices(() -> copies(culled, 10, 1).averted("deaths").table()))
        .singleElement()
        .asString()
        .contains("`move`");
    Model rising = DEATHS.with("k", "1 + t");
    assertThat(notices(() -> sweep(rising, "k", vary("X", 1, 2))))
        .singleElement()
        .asString()
        .contains("t = 0");
    Uncertainty later = study(DEATHS.plus("at 1 set k = 2"), 4).startingAt(5);
    assertThat(notices(() -> later.summary("1/k")))
        .singleElement()
        .asString()
        .contains("without `at 1 set k = 2`");
  }

  @Test
  void twoTurnsCloseTogetherAreBothFound() {
    // The cubics have the roots 4.4, 5.4 and 6.4, and 2021, 2022 and 2023.
    String text = "compartment y = %s\ncompartment X = 0\n-> y : 1\n-> X : if(%s, 1, 0)";
    Model early = Model.parse(text.formatted(0, "y^3 - 16.2*y^2 + 86.48*y > 152.064"));
    Model late = Model.parse(text.formatted(2000, "y^3 - 6066*y^2 + 12265451*y > 8266912626"));
    double[] ends = {0, 100};
    assertThat(Lab.simulate(early, ends).doubleColumn("X").get(1)).isCloseTo(94.6, within(1e-6));
    assertThat(Lab.simulate(late, ends).doubleColumn("X").get(1)).isCloseTo(78, within(1e-4));
  }

  @Test
  void aPartOfARateAndATotalOfStrataGetTheirNotices() {
    Model model =
        Model.parse(
            """
            strata g = young, old
            compartment I = 100
            compartment D = 0
            parameter f[g] = 0.01, 0.02
            parameter mu = 0.1
            parameter d = 0.1
            parameter N = 100
            parameter cost = 5
            let dying = d*I
            I -> D : f*I
            I -> : (mu + d)*I*I/N
            """);
    for (String text :
        List.of("d*I", "sum(f*I)", "1e5*dying/N", "D", "1e5*I/N", "cost*D", "N - I")) {
      try (Feedback.Diversion said = Feedback.divert()) {
        Lab.compare(model, 1, Lab.scenario("As now", model)).averted(text).table();
        assertThat(said.notices().stream().anyMatch(notice -> notice.contains("names no flow")))
            .as(text)
            .isEqualTo(text.matches(".*[df].*"));
      }
    }
    try (Feedback.Diversion said = Feedback.divert()) {
      Lab.uncertainty(model).around(0.1, "d").samples(4).values("total D by 1");
      assertThat(said.notices()).singleElement().asString().contains("running total");
    }
  }
}
