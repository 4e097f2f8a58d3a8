package org.tblab.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.tblab.Lab.compare;
import static org.tblab.Lab.effectiveR;
import static org.tblab.Lab.linspace;
import static org.tblab.Lab.scenario;
import static org.tblab.Lab.simulate;
import static org.tblab.Lab.stochastic;
import static org.tblab.Lab.tolerance;
import static org.tblab.Lab.uncertainty;
import static org.tblab.Lab.vary;
import static org.tblab.simulation.Models.DECAY;
import static org.tblab.simulation.Models.OUTBREAK;
import static org.tblab.simulation.Models.SIR;
import static org.tblab.simulation.Models.assertClose;
import static org.tblab.simulation.Models.at;
import static org.tblab.simulation.Models.column;
import static org.tblab.simulation.Models.model;
import static org.tblab.simulation.Models.notices;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tblab.Lab;
import org.tblab.analysis.uncertainty.Uncertainty;
import org.tblab.model.Model;

/** What a run tells its user. Times of crossings are closed forms. */
class RunRemarksTest {
  private static final Model DRAINED =
      model("X = 100, Y = 0", "parameter d = 8; X -> Y : d as moved");

  private static void assertOne(Runnable call, String... words) {
    assertThat(notices(call)).singleElement().asString().contains(words);
  }

  @Test
  void everyCallNamesANegativeCompartmentAndItsTimeOnce() {
    String said = "`X` goes below zero at time 12.5.";
    Uncertainty study = uncertainty(DRAINED).uniform("Y", 0, 1).samples(40);
    assertOne(() -> simulate(DRAINED, at(0, 50)), said);
    assertOne(
        () ->
            compare(DRAINED, at(0, 50), scenario("doses", DRAINED))
                .averted("moved")
                .peak("Y")
                .table(),
        said,
        "\"doses\"");
    assertOne(() -> study.summary("peak Y by 20", "X at 5", "total moved by 30"), said, "40 of 40");
    assertOne(() -> study.samples(2100).bands(at(0, 20), "X"), said, "2,100 of 2,100");
    assertOne(
        () -> simulate(DRAINED, at(0, 10), vary("d", linspace(1, 40, 40))),
        "30 of 40",
        "d = 11",
        "9.0909");
    assertOne(() -> simulate(DRAINED.at(1).set("X", 4), at(0, 5)), "time 1.5.");
    assertOne(() -> simulate(DRAINED.at(1).set("X", 0), at(0, 5)), "time 1.");
    assertOne(() -> effectiveR(OUTBREAK.plus("S -> : 200"), at(0, 100)), "`S` goes below zero");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 32})
  void aDipWithinOneStepIsFound(int runs) {
    // X = (t - 5)² - 0.01, and the clock is a compartment, so no step ends at 5.
    Model dip = model("X = 24.99, C = 0", "parameter copy = 0; -> C : 1; -> X : 2*C; X -> : 10");
    assertOne(() -> simulate(dip, at(0, 20), vary("copy", linspace(1, runs, runs))), "time 4.9.");
  }

  @Test
  void aNegativeCompartmentTakesTheBlameForABlowUp() {
    Model doses = SIR.plus("compartment V = 0\nS -> V : 20");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> simulate(doses, 100))
        .withMessageStartingWith("`S` goes below zero at time")
        .withMessageNotContaining("wrong sign");
  }

  @Test
  void theSolversOwnErrorIsNoAlarm() {
    List<Model> sound =
        List.of(
            model("X = 1, Y = 0", "X -> Y : sqrt(X)"),
            model("X = 1, Y = 0", "X -> Y : 1e4*X"),
            model("X = 1, Y = 0", "X -> Y : min(3, 1e3*X)"),
            model("X = 1, Y = 0", "X -> Y : X/(1e-6 + X)"),
            SIR.with("beta", 50));
    for (Model model : sound) {
      assertThat(notices(() -> simulate(model, 100))).isEmpty();
      assertThat(notices(() -> simulate(model, 100, tolerance(1e-3)))).isEmpty();
      assertThat(notices(() -> simulate(model, 100, tolerance(1e-4, 1e-2)))).isEmpty();
    }
  }

  @Test
  void aComparisonReportsALoosenedTolerance() {
    Model twins =
        model(
            "A = 1e9, B = 1e9, X = 0, Z = 1e-9", "A -> : 0.1*A; B -> : 0.1*B; -> X : A - 3*(B/3)");
    assertOne(() -> compare(twins, at(0, 10)).averted("A").table(), "loosened");
  }

  @Test
  void anInterventionOutsideTheRunIsNamed() {
    Model late = SIR.at(30).set("beta", 0.1);
    assertOne(() -> simulate(late, 20), "`at 30 set beta = 0.1`", "comes after", "0 to 20");
    assertOne(() -> stochastic(late, at(0, 20)).runs(3).bands(), "comes after");
    assertOne(() -> compare(late, at(0, 20)).table(), "comes after");
    Model triggered = late.plus("when I > 20 set gamma = 0.2");
    assertOne(() -> Lab.firings(triggered, 20, Lab.vary("beta", 0.3, 0.4)), "comes after");
    assertOne(() -> uncertainty(late).around(0.1).samples(40).prcc("I at 20"), "comes after");
    assertOne(() -> simulate(SIR.at(5).set("I", 50), at(10, 20)), "comes before");
    assertOne(() -> simulate(SIR.at(5).lasting(2).set("beta", 0), at(10, 20)), "is over before");
    assertOne(
        () -> simulate(SIR.at(5).every(20).set("I", 50), at(10, 20)), "only before and after");
    Model timed = SIR.plus("parameter day = 1\nat day set beta = 0.1");
    assertOne(() -> simulate(timed, 30, vary("day", linspace(1, 40, 40))), "10 of 40", "day = 31");
  }

  @Test
  void anInterventionThatActsIsNoAlarm() {
    for (String line :
        List.of(
            "at 5 set beta = 0.1",
            "at 5 set beta = 0 for 6",
            "at 20 set I = 1",
            "at 10 set I = 1",
            "at 1 move 1 from S to R every 7")) {
      assertThat(notices(() -> simulate(SIR.plus(line), at(10, 20)))).as(line).isEmpty();
    }
  }

  @Test
  void stochasticRunsNameWhatIsNoCount() {
    Model clock = model("X = 0, tau = 0", "X' = 50*(1-cos(tau)); tau' = 1");
    assertOne(() -> stochastic(clock, at(0, 4)), "`tau`", "clock");
    Model water = SIR.plus("compartment W = 0\n-> W : I\nW -> : W\nS => I : 0.001*S*W");
    assertOne(() -> stochastic(water, at(0, 4)), "`W`");
    Model prey = model("X = 50, Y = 9", "-> X : X; X -> : 0.1*X*Y; -> Y : 0.02*X*Y; Y -> : Y");
    assertThat(notices(() -> stochastic(prey, at(0, 4)))).isEmpty();
    assertThat(notices(() -> stochastic(SIR.plus("compartment C = 0\n-> C : I"), at(0, 4))))
        .isEmpty();
  }

  @Test
  void aLargePopulationIsACountButATotalOrALateClockIsNot() {
    Model bitten = SIR.plus("compartment M = 500\n-> M : 50\nM -> : 0.1*M\nS => I : 1e-6*S*I*M");
    assertThat(notices(() -> stochastic(bitten, at(0, 4)))).isEmpty();
    Model total =
        model("S = 200, I = 1, N = 201", "S' = 5 - S*I/N - S/40; I' = S*I/N - I/40; N' = 5 - N/40");
    assertOne(() -> stochastic(total, at(0, 4)), "`N`", "a total");
    Model year = SIR.plus("compartment year = 2000\n-> year : 1");
    assertOne(() -> stochastic(year.plus("I -> R : I*(year - 2000)"), at(0, 4)), "`year`");
    assertOne(() -> stochastic(year.at(1).set("beta", "1/year"), at(0, 4)), "`year`");
  }

  @Test
  void scenariosMustShareTheirOrigin() {
    Model march = DECAY.plus("time years\norigin 2021-03-01");
    for (String other : List.of("time years\norigin 2021-04-01", "time years")) {
      assertThatIllegalArgumentException()
          .isThrownBy(
              () -> simulate(march, 9, scenario("A", march), scenario("B", DECAY.plus(other))))
          .withMessageContainingAll("\"B\"", "counted from 2021-03-01", "`origin`");
    }
    assertThat(simulate(march, at(0, 9), scenario("A", march), scenario("B", DECAY)).rowCount())
        .isEqualTo(4);
  }

  /** S(365) is from SciPy, with the switch written as expit. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.3*exp(5*(t-30))/(1+exp(5*(t-30)))",
        "0.3*e/(e + 1)",
        "0.15 + 0.15*(exp(x/2) - exp(-x/2))/(exp(x/2) + exp(-x/2))",
        "0.3/(1 + exp(-x))"
      })
  void aLogisticSwitchDoesNotOverflow(String fall) {
    Model switched =
        OUTBREAK.plus("let x = 5*(t - 30)\nlet e = exp(x)").with("beta", "0.4 - (" + fall + ")");
    Lanes lanes = new Lanes(switched, at(0, 100), vary("gamma", 0.2));
    lanes.assertAllMatchSingleRuns();
    for (int runs : new int[] {1, 32}) {
      assertClose(
          column(simulate(switched, at(0, 365), vary("R", linspace(1, runs, runs))), "S")[1],
          5675.95,
          1e-6);
    }
  }

  @Test
  void anOverflowIsNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> simulate(DECAY.with("k", "1e-4*log(1 + exp(5*t))"), 365))
        .withMessageContaining("overflow: `exp(5*t)`");
  }
}
