package org.tblab.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.tblab.simulation.Models.DECAY;
import static org.tblab.simulation.Models.SIR;
import static org.tblab.simulation.Models.assertClose;
import static org.tblab.simulation.Models.at;
import static org.tblab.simulation.Models.column;
import static org.tblab.simulation.schedule.Times.linspace;

import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

/** Expected values are closed forms for exponential decay and for the SIR peak. */
class ComparisonTest {
  private static final Comparison DECAYS =
      Comparison.of(
          DECAY,
          linspace(0, 20, 21),
          Scenario.of("as now", DECAY),
          Scenario.of("stopped", DECAY.at(5).set("k", 0)));

  @Test
  void avertedIsAgainstTheFirstScenario() {
    Table table = DECAYS.averted("moved", "gone = Y").table();
    double averted = 100 * (Math.exp(-0.5) - Math.exp(-2));
    assertClose(column(table, "moved averted"), at(0, averted), 1e-7);
    assertClose(column(table, "gone averted"), at(0, averted), 1e-7);
    assertClose(column(table, "moved averted (%)"), at(0, averted / (1 - Math.exp(-2))), 1e-7);
  }

  @Test
  void withAxesEachCellHasItsOwnBaseline() {
    Scenario none = Scenario.of("none", DECAY.with("X", 0));
    Table table =
        Comparison.of(DECAY, at(0, 10), Scenario.of("all", DECAY), none, Axis.of("k", 0.1, 0.2))
            .table();
    assertClose(
        column(table, "moved averted"),
        at(0, 0, 100 * (1 - Math.exp(-1)), 100 * (1 - Math.exp(-2))),
        1e-7);
  }

  @Test
  void aPeakIsFoundBetweenTheTimes() {
    Table sir = Comparison.of(SIR, at(0, 300)).table();
    double height = 1000 - 1000 / 3.0 * (1 + Math.log(990 * 3 / 1000.0));
    assertClose(column(sir, "peak infected")[0], height, 1e-8);
    Table chain = Comparison.of(DECAY.plus("Y -> : 0.2*Y"), at(0, 300)).peak("Y", "X").table();
    assertClose(column(chain, "time of peak Y")[0], Math.log(2) / 0.1, 1e-6);
    assertThat(column(chain, "time of peak X")).containsExactly(0);
  }

  @Test
  void aPeakMayBeCutOffByAnIntervention() {
    Table table = Comparison.of(DECAY.at(Math.PI).set("Y", 0), at(0, 4)).peak("Y").table();
    assertClose(column(table, "peak Y")[0], 100 * -Math.expm1(-0.1 * Math.PI), 1e-7);
  }

  @Test
  void aTargetIsTimedExactlyOrLeftEmpty() {
    Table table = DECAYS.fallsTo("X", 50).risesTo("Y", 10).fallsTo("X", 200).table();
    assertClose(column(table, "time X falls to 50")[0], Math.log(2) / 0.1, 1e-7);
    assertThat(table.column("time X falls to 50").isMissing(1)).isTrue();
    assertClose(column(table, "time Y rises to 10")[1], -Math.log(0.9) / 0.1, 1e-7);
    assertThat(column(table, "time X falls to 200")).containsExactly(0, 0);
  }

  @Test
  void aFallMustLast() {
    Table table = Comparison.of(DECAY.at(10).set("X", 100), at(0, 30)).fallsTo("X", 50).table();
    assertClose(column(table, "time X falls to 50")[0], 10 + Math.log(2) / 0.1, 1e-7);
  }

  @Test
  void aFlowIsJudgedIntervalByInterval() {
    Table table = DECAYS.peak("moved").fallsTo("moved", 5).table();
    assertClose(column(table, "peak moved")[0], 100 * -Math.expm1(-0.1), 1e-8);
    // 9.516 exp(-0.1 (n - 1)) first falls below 5 at n = 8.
    assertThat(column(table, "time moved falls to 5")).containsExactly(8, 6);
  }

  @Test
  void aWrongNameIsReportedAtOnce() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DECAYS.averted("movd"))
        .withMessageContaining("did you mean `moved`");
  }
}
