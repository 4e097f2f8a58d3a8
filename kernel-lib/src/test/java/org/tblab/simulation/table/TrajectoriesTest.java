package org.tblab.simulation.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tblab.simulation.Models.DECAY;
import static org.tblab.simulation.Models.SIR;
import static org.tblab.simulation.Models.assertClose;
import static org.tblab.simulation.Models.at;
import static org.tblab.simulation.Models.column;
import static org.tblab.simulation.Models.last;
import static org.tblab.simulation.Models.model;
import static org.tblab.simulation.Models.notices;
import static org.tblab.simulation.schedule.Times.linspace;
import static org.tblab.simulation.table.Trajectories.simulate;

import org.junit.jupiter.api.Test;
import org.tblab.model.Model;
import org.tblab.simulation.Axis;
import org.tblab.simulation.Scenario;
import org.tblab.simulation.Tolerance;
import org.tblab.simulation.schedule.Times;
import tech.tablesaw.api.Table;

class TrajectoriesTest {
  @Test
  void columnsAreTimeCompartmentsChangingLetsAndFlows() {
    Model model = SIR.plus("let ratio = beta/gamma\nlet period = 1/gamma\nat 5 set beta = 0.1");
    assertThat(simulate(model, at(0, 10)).columnNames())
        .containsExactly("time", "S", "I", "R", "N", "ratio", "cases");
  }

  @Test
  void aChangingParameterIsCarriedBesideTheColumns() {
    Table run = simulate(SIR.plus("at 5 set beta = 0.125\nat 8 set beta = 2"), at(0, 6, 10));
    assertThat(run.doubleColumn("beta").asDoubleArray())
        .containsExactly(SIR.value("beta"), 0.125, 2);
    Table part = run.sortDescendingOn("time").first(2).selectColumns("time", "I");
    assertThat(part.doubleColumn("beta").asDoubleArray()).containsExactly(2, 0.125);
    run.append(simulate(SIR, at(0, 6, 10)));
    assertThatThrownBy(() -> run.column("beta")).hasMessageContaining("no longer tell");
  }

  @Test
  void aFlowIsTheAmountSinceThePreviousRow() {
    double[] expected = {0, 100 * (1 - Math.exp(-0.1)), 100 * (Math.exp(-0.1) - Math.exp(-1))};
    assertClose(column(simulate(DECAY, at(2000, 2001, 2010)), "moved"), expected, 1e-8);
  }

  @Test
  void axesMakeAGridWithTheLastOneFastest() {
    Table runs = simulate(DECAY, at(0, 10), Axis.of("k", 0.1, 0.2), Axis.of("X", 1, 2));
    assertThat(runs.columnNames()).containsExactly("k", "X (initial)", "time", "X", "Y", "moved");
    assertThat(column(runs, "X (initial)")).containsExactly(1, 1, 2, 2, 1, 1, 2, 2);
    double a = Math.exp(-1);
    assertClose(column(runs, "X"), at(1, a, 2, 2 * a, 1, a * a, 2, 2 * a * a), 1e-7);
  }

  @Test
  void namesThatDifferInCaseShareATable() {
    Model clashing = SIR.plus("parameter s = 1\nlet n = s*I\nS -> R : s as Time");
    assertThat(simulate(clashing, at(0, 1), Axis.of("s", 1)).columnNames())
        .containsExactly(
            "s (parameter)", "time", "S", "I", "R", "N", "n (let)", "cases", "Time (flow)");
  }

  @Test
  void scenariosMayDifferInStructureAndCombineWithAxes() {
    Model leaking = DECAY.plus("compartment Z = 0\nX -> Z : k*X");
    Table runs =
        simulate(
            DECAY,
            at(0, 10),
            Scenario.of("plain", DECAY),
            Axis.of("k", 0.1, 0.2),
            Scenario.of("leaking", leaking));
    assertThat(runs.columnNames()).containsExactly("scenario", "k", "time", "X", "Y", "Z", "moved");
    assertThat(runs.stringColumn("scenario").countOccurrences("leaking")).isEqualTo(4);
    assertThat(runs.column("Z").countMissing()).isEqualTo(4);
    assertClose(last(column(runs, "Z")), 50 * (1 - Math.exp(-4)), 1e-7);
  }

  @Test
  void aFailingMemberIsNamed() {
    Model exploding = DECAY.plus("-> X : k*X^2");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> simulate(DECAY, at(0, 1), Scenario.of("bad", exploding), Axis.of("k", 0, 2)))
        .withMessageStartingWith("In the scenario \"bad\": With k = 2: The run blows up");
  }

  @Test
  void aLetWithNoValueIsLeftEmptyWithANotice() {
    Model model = DECAY.plus("let ratio = X/Y");
    assertThat(notices(() -> assertThat(column(simulate(model, at(0, 1)), "ratio")[0]).isNaN()))
        .singleElement()
        .asString()
        .contains("`ratio` has no finite value at time 0");
  }

  @Test
  void badRequestsAreRefused() {
    refused("times[2] = 1 follows 1", () -> simulate(SIR, at(0, 1, 1)));
    refused("times[1] is NaN", () -> simulate(SIR, at(0, Double.NaN)));
    refused("There are no times", () -> simulate(SIR, at()));
    refused("above 0, not -5", () -> Times.upTo(-5));
    refused("at least 2 points", () -> linspace(0, 1, 1));
    refused("did you mean `beta`", () -> simulate(SIR, at(0, 1), Axis.of("betta", 1)));
    refused("varied twice", () -> simulate(SIR, at(0, 1), Axis.of("beta", 1), Axis.of("β", 2)));
    refused("would start at -1", () -> simulate(SIR, at(0, 1), Axis.of("I", 1, -1)));
    refused("at least one value", () -> Axis.of("beta"));
    refused("from 1e-14 to 0.01", () -> Tolerance.of(0));
    Scenario twice = Scenario.of("a", SIR);
    refused("Two scenarios have this name", () -> simulate(SIR, at(0, 1), twice, twice));
    double[] many = linspace(0, 1, 10_000);
    refused("of memory", () -> simulate(SIR, many, Axis.of("beta", many), Axis.of("gamma", many)));
  }

  private static void refused(String message, Runnable call) {
    assertThatIllegalArgumentException().isThrownBy(call::run).withMessageContaining(message);
  }

  @Test
  void evenlySpacedNumbersAreTheDecimalsThatOneWouldType() {
    assertThat(linspace(0.1, 0.7, 7)).containsExactly(0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7);
    assertThat(linspace(1, -1, 3)).containsExactly(1, 0, -1);
    assertThat(Times.upTo(50)).hasSize(501).contains(0.3, 50);
    assertThat(Times.upTo(365)).hasSize(366);
    assertThat(Times.upTo(Math.PI)).hasSize(501).endsWith(Math.PI);
  }

  @Test
  void aSweepEvaluatesAnyExpression() {
    Table swept =
        Sweeps.sweep(
            SIR, "Re = beta/gamma*S/N", Axis.of("gamma", 0.1, 0.2), Axis.of("N", 990, 1980));
    assertThat(swept.columnNames()).containsExactly("gamma", "N", "Re");
    assertClose(column(swept, "Re"), at(3, 1.5, 1.5, 0.75), 1e-14);
    refused(
        "With gamma = 0: `1/gamma`", () -> Sweeps.sweep(SIR, "1/gamma", Axis.of("gamma", 1, 0)));
  }
}
