package org.tblab.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.Lab.*;
import static org.tblab.simulation.ConditionsTest.SIR;
import static org.tblab.simulation.ConditionsTest.last;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tblab.figure.table.ColumnRoles;
import org.tblab.figure.table.Expressions;
import org.tblab.model.Model;
import tech.tablesaw.api.Table;

/** Triggers. Values are closed forms, unless a test names SciPy. */
class TriggersTest {
  /** y is the time. */
  private static final Model CLOCK =
      Model.parse(
          "compartment y = 0\ncompartment x = 0\nparameter a = 1\nparameter b = 2\n-> y : 1");

  private static double[] times(Table firings) {
    return firings.doubleColumn("time").asDoubleArray();
  }

  @Test
  void lockdownsMatchSciPy() {
    Model m = SIR.when("I > 500").set("beta", 0.05).when("I < 100").set("beta", 0.4);
    // solve_ivp with DOP853 at rtol 1e-13, started again at each terminal event.
    assertThat(times(firings(m, 200)))
        .containsExactly(
            new double[] {
              13.34028761,
              42.91315212,
              49.32057616,
              76.71789938,
              84.13435762,
              109.70184667,
              118.47280407,
              142.45244368,
              153.18813154,
              175.74340474,
              189.72299578
            },
            within(1e-6));
    Table run = simulate(m, 200);
    assertThat(last(run, "S")).isCloseTo(4822.777889455985, within(1e-4));
    assertThat(run.doubleColumn("beta").unique().asDoubleArray())
        .containsExactlyInAnyOrder(0.4, 0.05);
    assertThat(compare(m, 200).peak("I").table().doubleColumn("peak I").get(0))
        .isCloseTo(500, within(1e-7));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          when t >= 3 set a = 5                               | 3 | 5
          when t > 3 set a = 5                                | 3 | 1
          when t > 3 set a = t                                | 4 | 3
          when t == 3 set a = t                               | 3 | 3
          when 3*t >= 0.9 set a = 5                           | 0.3 | 5
          when t >= 10 set a = 5                              | 10 | 5
          when t > 10 set a = 5                               | 10 | 1
          when t >= 0 set a = 5                               | 10 | 1
          when t >= 0 set a = 5 initially                     | 0 | 5
          when t > 0 set a = 5                                | 0 | 1
          when t > 0 set a = 5                                | 0.3 | 5
          when y > 0 set a = 5                                | 0.3 | 5
          when y == 3.5 set a = 5                             | 4 | 5
          when t >= 1 set b = a, a = b                        | 3 | 2
          when t >= 1 then set b = a and a = b                | 3 | 2
          when t >= 1 set a = a + 1;when t >= 1 set a = 10*a  | 3 | 20
          when b > 2 set a = a + 1;when t >= 1 set b = 3;when t >= 1 set a = 10*a | 3 | 20
          when t >= b set b = b + 2, a = a + 1                | 10 | 6
          when y > 1.9 set y = 0, a = a + 1                   | 10 | 6
          when y > 1.9 set y = 0, a = a + 1 once              | 10 | 2
          once sin(t) > 0.5 set a = a + 1                     | 10 | 2
          when sin(y) > 0.99999999 set a = a + 1              | 10 | 3
          when y > 1 set a = 5 for 2.5                        | 3 | 5
          when y > 1 set a = 5 for 2.5                        | 4 | 1
          when t >= 2 set a = 5 over 4                        | 3 | 2
          at 0 set b = 4 over 4;when b > 3.25 set a = 5       | 3 | 5
          at 0 set x = 9;when x > 5 set a = 5                 | 0 | 5
          when t >= 3 move 2 from y to x;when x == 2 set a = 5 | 3 | 5
          """)
  void fires(String lines, double time, double a) {
    Model m = CLOCK.plus(lines.replace(';', '\n'));
    Table run = simulate(Model.parse(m.text()), new double[] {0, 0.3, 3, 4, 10});
    assertThat(run.where(run.doubleColumn("time").isEqualTo(time)).doubleColumn("a").get(0))
        .isEqualTo(a);
  }

  @Test
  void chatterIsAnError() {
    Model thermostat = CLOCK.plus("-> x : a\nwhen x > 3 set a = -1\nwhen x < 3 set a = 1");
    assertThatThrownBy(() -> simulate(thermostat, 10)).hasMessageContaining("chatters at time 3");
    Model circle = CLOCK.plus("when t > 1 and a > 0 set a = -1\nwhen a < 0 set a = 1");
    assertThatThrownBy(() -> simulate(circle, 10)).hasMessageContaining("chatters at time 1");
  }

  @Test
  void aTriggerThatRoundingFiresOverAndOverIsAnError() {
    Model m = CLOCK.plus("when smooth(t, 0, 0, 10, 3, 20, 1, 30, 5) >= 3 move 1 to x");
    assertThatThrownBy(() -> simulate(m, 100)).hasMessageContaining("within rounding");
  }

  @Test
  void aBouncingBallStopsWhereItsBouncesPileUp() {
    // v is the speed plus 100. The first fall takes 1, and each flight 0.8 of the last: 9 in all.
    Model ball =
        Model.parse(
            "compartment h = 2\ncompartment v = 100\nh' = v - 100\nv' = -2\nwhen h < 1 set v = 100 + 0.8*(100 - v)");
    assertThat(times(firings(ball, 4))).containsExactly(new double[] {1, 2.6, 3.88}, within(1e-9));
    assertThatThrownBy(() -> simulate(ball, 10)).hasMessageContaining("chatters at time 8.9999");
  }

  @Test
  void aCompartmentThatIsEmptiedShowsZero() {
    Model m = Model.parse("compartment S = 10\nparameter v = 3\nS -> : v\nwhen S <= 0 set v = 0");
    assertThat(last(simulate(m, 10), "S")).isZero();
  }

  @Test
  void aSweptParameterIsPlottedAsItChanges() {
    Table runs = simulate(CLOCK.when("t >= 1").set("a", "10*a"), 2, vary("a", 1, 2));
    ColumnRoles roles = ColumnRoles.of(Expressions.resolve(runs, "a").table(), List.of("a"), null);
    assertThat(roles.groups()).containsExactly("a");
    assertThat(runs.doubleColumn(roles.outputs().get(0)).max()).isEqualTo(20);
  }

  @Test
  void anOutcomeMayCompare() {
    Table peaks = compare(CLOCK, 10).peak("if(y <= 3, y, 0)").table();
    assertThat(peaks.doubleColumn(0).get(0)).isCloseTo(3, within(1e-9));
  }

  @Test
  void sweepsFireAtEachLevel() {
    double[] levels = linspace(1, 9, 40);
    Model m = CLOCK.when("y > b").once().set("x", "t");
    assertThat(times(firings(m, 10, vary("b", levels)))).containsExactly(levels, within(1e-12));
    Table runs = simulate(m, new double[] {0, 10}, vary("b", levels));
    assertThat(
            runs.where(runs.doubleColumn("time").isEqualTo(10)).doubleColumn("x").asDoubleArray())
        .containsExactly(levels, within(1e-12));
  }

  @Test
  void stochasticRunsFireAtTheEvent() {
    // The fifth arrival of a Poisson process has mean 5 and standard deviation 2.24.
    StochasticRuns runs =
        stochastic(CLOCK.plus("when y >= 5 set x = y"), new double[] {0, 40}).runs(1000);
    assertThat(runs.firings().doubleColumn("time").mean()).isCloseTo(5, within(0.25));
    assertThat(last(runs.bands(), "x")).isEqualTo(5);
    // Between events too.
    assertThat(times(stochastic(CLOCK.plus("when t > 2.5 + x set a = 0"), 5).runs(3).firings()))
        .containsExactly(new double[] {2.5, 2.5, 2.5}, within(1e-12));
  }

  @Test
  void leapsShortenAsATriggerNears() {
    Model m =
        SIR.with("S", 1e7)
            .with("I", 1000)
            .plus("parameter seen = 0\nwhen I >= 50000 set seen = I once");
    assertThat(last(stochastic(m, new double[] {0, 20}).runs(20).bands(), "seen"))
        .isCloseTo(50000, within(2.0));
  }

  @Test
  void aFitFindsTheLevel() {
    Model m = SIR.plus("parameter level = 500\nwhen I > level set beta = 0.05");
    Table data = simulate(m, linspace(0, 40, 21)).selectColumns("time", "I");
    var found =
        fit(m.with("level", 300), data)
            .time("time")
            .observe("I", "I")
            .estimate("level", 100, 2000)
            .run();
    assertThat(found.model().value("level")).isCloseTo(500, within(0.01));
  }
}
