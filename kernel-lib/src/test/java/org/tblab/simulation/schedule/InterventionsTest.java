package org.tblab.simulation.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.simulation.Models.DECAY;
import static org.tblab.simulation.Models.assertClose;
import static org.tblab.simulation.Models.at;
import static org.tblab.simulation.Models.column;
import static org.tblab.simulation.Models.last;
import static org.tblab.simulation.Models.model;
import static org.tblab.simulation.Models.solve;
import static org.tblab.simulation.schedule.Times.linspace;
import static org.tblab.simulation.table.Trajectories.simulate;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tblab.model.Model;
import org.tblab.simulation.Axis;
import tech.tablesaw.api.Table;

/** Expected values are closed forms, or follow from the rules in docs/simulation.md. */
class InterventionsTest {
  private static final Model STILL =
      model("X = 100, Y = 0", "parameter k = 1; parameter start = 1");

  private static Model still(String lines) {
    return STILL.plus(lines.replace(';', '\n'));
  }

  @Test
  void halfADaysPulseInACenturyAtEquilibrium() {
    Model pulsed =
        model("X = 100", "parameter b = 1; -> X : b; X -> : 0.01*X")
            .at(61.3)
            .lasting(0.5 / 365)
            .set("b", 1001);
    double gain = 1e5 * -Math.expm1(-0.01 * 0.5 / 365) * Math.exp(-0.01 * (38.7 - 0.5 / 365));
    assertClose(last(solve(pulsed, "X - 100", 0, 100)), gain, 1e-6);
  }

  @Test
  void repeatedMovesDecayGeometrically() {
    Model pulsed = DECAY.at(1).every(2).until(7).move("0.2*X", "X", "Y");
    assertClose(last(solve(pulsed, "X", 0, 20)), 100 * Math.pow(0.8, 4) * Math.exp(-2), 1e-8);
  }

  @Test
  void aScaleUpIsAStraightLine() {
    Model scaled = DECAY.at(2).over(4).set("k", 0.5);
    assertClose(solve(scaled, "k", 0, 2, 3, 6, 9), at(0.1, 0.1, 0.2, 0.5, 0.5), 1e-14);
    assertClose(last(solve(scaled, "X", 0, 8)), 100 * Math.exp(-(0.2 + 1.2 + 1)), 1e-8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "at 1 set k = 5 for 2                               | 1 5 5 1 1 1 1",
        "at 1 set k = 2*k for 3; at 2 set k = 2*k for 3     | 1 2 4 4 4 1 1",
        "at 1 set k = 5 for 4; at 2 set k = 7 for 1         | 1 5 7 5 5 1 1",
        "at 1 set k = 5 for 3; at 2 set k = 7               | 1 5 7 7 7 7 7",
        "at 0 set k = 7 over 6; at 2 set k = 0 for 2        | 1 2 0 0 5 6 7",
        "at 0 set k = 7 over 6; at 2 set k = 1 over 2       | 1 2 3 2 1 1 1",
        "at 1 set k = 3 over 2 for 2                        | 1 1 2 3 3 1 1",
        "at 0 set k = 2*k for 1 every 2 until 4             | 2 1 2 1 2 1 1",
        "at 1 set k = 2*k for 1 every 1                     | 1 2 2 2 2 2 2",
        "at 3 set k = 2; at 3 set k = k + 1                 | 1 1 1 3 3 3 3",
        "at -2 set k = 5 over 4                             | 3 4 5 5 5 5 5",
        "at -3 set k = 2*k every 3                          | 4 4 4 8 8 8 16",
        "at 1 set start = 5; at 2*start set k = 0           | 1 1 0 0 0 0 0",
      })
  void theValueInForce(String interventions, String expected) {
    double[] values = Arrays.stream(expected.split(" ")).mapToDouble(Double::parseDouble).toArray();
    assertThat(solve(still(interventions), "k", linspace(0, 6, 7)))
        .containsExactly(values, within(1e-12));
  }

  @Test
  void aRowShowsTheStateAfterTheChangesDueAtItsTime() {
    Model ticking = still("at 0 move 1 from X to Y every 0.1");
    assertThat(solve(ticking, "Y", 0, 0.3, 0.7)).containsExactly(1, 4, 8);
  }

  @Test
  void peopleMovedBeforeTheStartAreInTheInitialValuesAlready() {
    Model earlier = still("at 1990 move 1 from X to Y every 4; at 1995 set X = 0");
    assertThat(solve(earlier, "X", 2000, 2002, 2005)).containsExactly(100, 99, 99);
  }

  @Test
  void aMoveTakesNoMoreThanThereIs() {
    Table run = simulate(still("at 1 move 500 from X to Y; at 2 move 7 to X"), at(0, 1, 2));
    assertThat(column(run, "X")).containsExactly(100, 0, 7);
    assertThat(column(run, "Y")).containsExactly(0, 100, 100);
  }

  @Test
  void aMoveIsNotPartOfANamedFlow() {
    Model moved = DECAY.at(1).move("X", "X", "Y");
    assertClose(last(solve(moved, "moved", 0, 5)), 100 * -Math.expm1(-0.1), 1e-8);
  }

  @Test
  void theTimeOfAnInterventionCanBeSwept() {
    Model stopped = DECAY.plus("parameter start = 1\nat start set k = 0");
    double[] left = column(simulate(stopped, at(0, 10), Axis.of("start", 2, 5)), "X");
    assertClose(left, at(100, 100 * Math.exp(-0.2), 100, 100 * Math.exp(-0.5)), 1e-8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "at 1 move Y - 5 from X to Y      | -5 people at time 1",
        "at 1 set X = k - 2               | -1 people at time 1",
        "at 1 set k = 1/Y                 | comes to Infinity at time 1",
        "at 1 set k = 2 every 1e-9        | ten million times",
        "at 1 set k = 2 every k - 1       | ten million times",
        "at 1 set k = 2 over k - 2        | negative length",
        "at 1/(k - 1) set k = 2           | needs finite times",
      })
  void anImpossibleInterventionIsNamed(String line, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> simulate(still(line), at(0, 5)))
        .withMessageContaining("`at 1")
        .withMessageContaining(message);
  }
}
