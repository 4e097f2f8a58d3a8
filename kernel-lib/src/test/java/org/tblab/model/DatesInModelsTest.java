package org.tblab.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.Lab.simulate;

import java.time.LocalDate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** X grows at the rate k, so it measures how long k was on. Days are counted on a calendar. */
class DatesInModelsTest {
  private static final Model CLOCK = Model.parse("compartment X = 0\nparameter k = 0\n-> X : k");
  private static final Model DAYS = CLOCK.plus("time days\norigin 2021-03-01");

  private static double last(Model model, double... times) {
    return simulate(model, times).doubleColumn("X").get(times.length - 1);
  }

  @Test
  void inYearsADateIsTheYearWithItsFraction() {
    Model m = CLOCK.plus("time years\nat 2020-03-23 set k = 1");
    assertThat(last(m, 2015, 2020)).isZero();
    assertThat(last(m, 2015, 2025)).isCloseTo(5 - 82 / 366.0, within(1e-9));
    assertThat(m.text()).contains("at 2020-03-23 set");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          at 2021-03-22 set k = 1                               | 79
          at 2021−03−22 + 9 set k = 1                           | 70
          at 2021-02-01 set k = 1                               | 100
          at 2021-03-22 set k = 1 for 2021-04-01 - 2021-03-22   | 10
          at 2021-03-02 move 1 to X every 7 until 2021-03-23    | 4
          parameter day = 2021-03-22;at day set k = 1           | 79
          -> X : 2*max(0, t - 2021-05-30)                       | 100
          at 50 set k = 2021-03-03                              | 100
          at 30-10 set k = 1                                    | 80
          """)
  void anOriginPlacesDates(String lines, double expected) {
    Model m = DAYS.plus(lines.replace(';', '\n'));
    assertThat(last(m, 0, 100)).isCloseTo(expected, within(1e-5));
    assertThat(Model.parse(m.text())).isEqualTo(m);
  }

  @Test
  void everyUnitCountsFromTheOrigin() {
    assertThat(CLOCK.plus("time weeks\norigin 2021-03-01").value("2021-03-22")).isEqualTo(3);
    assertThat(CLOCK.plus("time days since 2021-03-01").value("2021-10-22")).isEqualTo(235);
    assertThat(CLOCK.plus("time months\norigin 2021-03-01").value("2021-02-15")).isEqualTo(-0.5);
    assertThat(CLOCK.plus("time hours\norigin 2021-03-01T06:00").value("2021-03-02")).isEqualTo(18);
  }

  @Test
  void javaSaysTheSameAsText() {
    LocalDate first = LocalDate.of(2021, 3, 2);
    assertThat(DAYS.at(first).every(7).until(first.plusWeeks(3)).move("1", "", "X"))
        .isEqualTo(DAYS.plus("at 2021-03-02 move 1 to X every 7 until 2021-03-23"));
  }

  @Test
  void aRunWithNoCalendarSaysWhatToWrite() {
    Model m = CLOCK.plus("time days\nat 2021-03-22 set k = 1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> simulate(m, 100))
        .withMessageContaining("`origin 2021-03-01`");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> CLOCK.plus("let since = t - 2021-10-22"))
        .withMessageContaining("`time years`");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          at 2021/03/22 set k = 1         | `2021-03-22`
          at 2021-3-22 set k = 1          | `2021-03-22`
          at 2021 - 03 - 22 set k = 1     | `2021-03-22`
          at 22.03.2021 set k = 1         | `2021-03-22`
          at 22-3-2021 set k = 1          | `2021-03-22`
          at 3/22/21 set k = 1            | `2021-03-22`
          at 22 March 2021 set k = 1      | `2021-03-22`
          at March 22, 2021 set k = 1     | `2021-03-22`
          at 1/2/2021 set k = 1           | `2021-02-01` or `2021-01-02`
          at 2021-03 set k = 1            | `2021-03-01`
          at 2021-11 set k = 1            | `2021-11-01`
          at 2021-03-22T10:00 set k = 1   | stands alone
          at day 30 set k = 1             | time alone
          at 2021-W12 set k = 1           | year-month-day
          at 2021-02-30 set k = 1         | no `2021-02-30`
          at 2021-22-11 set k = 1         | no `2021-22-11`
          at 1 set k = 1 for 2021-04-01   | not a date
          parameter day = 22/11/2021      | `2021-11-22`
          parameter day = 2021-11         | `2021-11-01`
          parameter n = 2000-10-10        | date or a subtraction
          compartment Y = 2021-03-22      | number of people
          origin 2021-04-01               | twice
          """)
  void otherSpellingsAreRefused(String line, String advice) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DAYS.plus(line))
        .withMessageContaining(advice);
  }
}
