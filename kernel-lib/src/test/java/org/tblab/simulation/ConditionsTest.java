package org.tblab.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.Lab.*;

import java.time.LocalDate;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tblab.model.Model;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Conditions and interpolations in rates. Values are closed forms, unless a test names SciPy. */
class ConditionsTest {
  static final Model SIR =
      Model.parse(
          """
          compartment S = 9990
          compartment I = 10
          compartment R = 0
          parameter beta = 0.4
          parameter gamma = 0.1
          let N = S + I + R
          S => I : beta*S*I/N as cases
          I -> R : gamma*I
          """);

  /** Adds up the rate in x, beside y = t and z = exp(-t). */
  private static Model adding(String rate) {
    return Model.parse(
        "compartment x = 0\ncompartment y = 0\ncompartment z = 1\n-> y : 1\nz -> : z\n-> x : "
            + rate);
  }

  static double last(Table run, String column) {
    return run.doubleColumn(column).getDouble(run.rowCount() - 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          if(t < 3, 2, 1)                              | 13
          if(t > 0, 1, 1000)                           | 10
          if(t == 3, 1000, 1)                          | 10
          if(t != 3 and not t >= 4, 1, 0)              | 4
          if(t < 1 or t > 2 and t < 4, 1, 0)           | 3
          if((t < 1 or t > 2) and (t + 1)*2 < 10, 1, 0) | 3
          if(5 <= t <= 5.000001, 1e6, 0)               | 1
          if(5 <= y <= 5.000001, 1e6, 0)               | 1
          if((y - 5)^2 < 1e-8, 5000, 0)                | 1
          if(y > 2*t - 4, 1, 0)                        | 4
          if(y > if(t < 5, 4, 8), 1, 0)                | 3
          if(z > exp(-2), 1, 0)                        | 2
          if(y < 4, sqrt(4 - y), 0)                    | 5.333333333
          if(sin(t) > 0.9999, 1, 0)                    | 0.056569014
          if(t^3 - 9*t^2 + 26.99*t > 26.97, 1, 0)      | 7
          if(t^3 - 21*t^2 + 146.99*t > 342.93, 1, 0)   | 3
          if(t^4 - 12*t^3 + 53.95*t^2 - 107.7*t < -80.5504, 1, 0) | 0.2
          if(x < 3, 1, 0)                              | 3
          if(x/y > 0.5, 1, 1)                          | 10
          linear(t, 2, 1, 4, 3, 5, 0)                  | 7.5
          linear(y, 2, 1, 4, 3, 5, 0)                  | 7.5
          steps(t, 2, 1, 4, 3, 5, 0)                   | 7
          steps(y, 2, 1, 4, 3, 5, 0)                   | 7
          tanh(t)                                      | 9.306852822
          """)
  void integrates(String rate, double integral) {
    Model m = adding(rate);
    assertThat(last(simulate(m, 10), "x")).isCloseTo(integral, within(2e-8));
    assertThat(Model.parse(m.text())).isEqualTo(m);
    Model typeset = Model.parse(m.latex()).with("x", 0).with("y", 0).with("z", 1);
    assertThat(last(simulate(typeset, 10), "x")).isCloseTo(integral, within(2e-8));
    assertThat(last(simulate(Model.parse(m.text()), new double[] {0, 10}), "x"))
        .isCloseTo(integral, within(2e-8));
  }

  @Test
  void smoothIsPchip() {
    Model m = SIR.plus("let c = smooth(t, 0, 0, 1, 2, 3, 2.1, 4, 5, 7, 1, 8, 1.2)");
    // SciPy's PchipInterpolator, and the end values beyond the ends.
    assertThat(
            simulate(m, new double[] {-1, 0.5, 2, 3.3, 5, 7.5, 9})
                .doubleColumn("c")
                .asDoubleArray())
        .containsExactly(
            new double[] {
              0,
              1.3176136363636364,
              2.0497410817031074,
              2.7425886075949366,
              3.9629629629629632,
              1.0270833333333333,
              1.2
            },
            within(1e-12));
  }

  @Test
  void readsCasesAsPapersPrintThem() {
    for (String rate :
        new String[] {
          "\\begin{cases} 2, & 0 \\leq t < 3, \\\\ 1, & t \\geq 3. \\end{cases}",
          "\\begin{cases} 2 & \\text{for } t < 3 \\\\ 1 & \\text{otherwise} \\end{cases}",
          "if(t >= 3 or t < 0, 1, 2)"
        }) {
      assertThat(
              last(simulate(Model.parse("dx/dt = b(t)\nb(t) = " + rate + "\nx(0) = 0"), 10), "x"))
          .isCloseTo(13, within(1e-9));
    }
  }

  @Test
  void aLongSeriesIsFollowedPointByPoint() {
    double[] days = linspace(0, 400, 401);
    Table zigzag =
        Table.create(
            DoubleColumn.create("day", days),
            DoubleColumn.create("value", Arrays.stream(days).map(day -> day % 2).toArray()));
    Model m =
        adding("y")
            .plus("parameter v = 0\ncompartment total = 0\n-> total : v")
            .with("v", zigzag, "day", "value");
    assertThat(last(simulate(m, 400), "total")).isCloseTo(200, within(1e-9));
    assertThat(firings(m.when("v >= 1").set("x", 0), 400).rowCount()).isEqualTo(200);
    assertThat(firings(m.when("v > 0.5").set("x", 0), 400).doubleColumn("time").get(199))
        .isEqualTo(398.5);
  }

  @Test
  void aStiffRunSwitchesToo() {
    Model m =
        adding("if(z > exp(-8), 1, 0)").plus("compartment fast = 0\n-> fast : 1e6*(z - fast)");
    assertThat(last(simulate(m, 10), "x")).isCloseTo(8, within(1e-6));
  }

  @Test
  void settlingOnASwitchIsNoChatter() {
    Model m =
        Model.parse(
            "compartment f = 1\ncompartment x = 0\ncompartment y = 0\nf -> x : 1000*(f - x)\n-> y : if(f > x, f - x, x - f)");
    assertThat(last(simulate(m, 1000), "y")).isCloseTo(1.0 / 2000, within(1e-7));
  }

  @Test
  void slidingIsAnError() {
    assertThatThrownBy(() -> simulate(adding("if(x < 3, 1, -1)"), 10))
        .hasMessageContaining("`x < 3` chatters at time 3");
  }

  @Test
  void followsDataByYearsOrDates() {
    Table years =
        Table.create(
            DoubleColumn.create("year", 2010, 2000, 2005),
            DoubleColumn.create("value", 0.6, 0.2, Double.NaN));
    assertThat(SIR.with("beta", years, "year", "value").text())
        .contains("let beta = linear(t, 2000, 0.2, 2010, 0.6)");
    Table dates =
        Table.create(
            DateColumn.create("date", LocalDate.of(2021, 3, 1), LocalDate.of(2021, 4, 1)),
            DoubleColumn.create("value", 0.6, 0.2));
    assertThat(SIR.plus("time days\norigin 2021-02-27").with("beta", dates, "date", "value").text())
        .contains("linear(t, 2, 0.6, 33, 0.2)");
    assertThatThrownBy(() -> SIR.with("beta", dates, "date", "value"))
        .hasMessageContaining("no calendar");
    assertThatThrownBy(() -> SIR.with("beta", years.copy().append(years), "year", "value"))
        .hasMessageContaining("twice");
  }

  @Test
  void newWordsStayNames() {
    Model m =
        Model.parse(
            """
            compartment when = 1
            compartment once = 2
            parameter if = 3
            parameter and = 4
            parameter not = 5
            let linear = 6
            let tanh = 7
            when -> once : if(t)*when + linear(t) + tanh(t)
            let all = if(t) + linear(t) + tanh(t) + if(not > and and not when > once, 100, 0)
            """);
    assertThat(m.value("all")).isEqualTo(116);
    assertThat(Model.parse(m.text()).value("all")).isEqualTo(116);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          if(t, 1, 0)             | A comparison is missing
          if(t = 3, 1, 0)         | A comparison is missing
          if(t < 3, 1)            | a condition and two values
          2*(t > 3)               | stands only in `if`
          if(t > 1 && t < 2, 1, 0) | Join conditions with `and`
          linear(t, 1, 2, 3)      | place and value
          steps(t, 2, 1, 1, 3)    | rising order
          """)
  void refuses(String rate, String message) {
    assertThatThrownBy(() -> adding(rate)).hasMessageContaining(message);
  }

  @Test
  void r0TakesTheStartAndTheBranchWithoutInfection() {
    assertThat(r0(SIR.with("beta", "linear(t, -10, 0.2, 10, 0.4)"))).isCloseTo(3, within(1e-12));
    assertThat(r0(SIR.with("beta", "if(I > 500, 0.1, 0.4)"))).isCloseTo(4, within(1e-12));
    assertThatThrownBy(() -> r0(SIR.with("beta", "if(I > 0, 0.4, 0)")))
        .hasMessageContaining("switches at the disease-free state");
    assertThatThrownBy(() -> equilibria(SIR.with("beta", "if(I > 500, 0.1, 0.4)")))
        .hasMessageContaining("rates that jump");
    // For SIR the periodic R0 is that of the mean rate.
    assertThat(r0(SIR.with("beta", "if(cos(t) > 0.5, 0.6, 0.3)"))).isCloseTo(4, within(1e-7));
  }
}
