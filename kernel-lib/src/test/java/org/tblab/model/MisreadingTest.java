package org.tblab.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tblab.support.Feedback;

/** Text is read as it was meant or is refused, and no hint offers text with another meaning. */
class MisreadingTest {
  private static final Model BASE =
      Model.parse(
          """
          compartment S = 990
          compartment I = 10
          parameter beta = 0.5
          parameter tau = 1
          parameter K = 2
          let N = S + I
          """);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1.1 × 10-4      | `1.1e-4`
          1.1 x 10−4      | `1.1e-4`
          1.1x10-4        | `1.1e-4`
          1.1 × 10 − 4    | `1.1e-4`
          1.1 x 10^-4     | `1.1e-4`
          1.1 e-4         | `1.1e-4`
          1.1E - 4        | `1.1e-4`
          1.1 x 10⁻⁴      | letter x
          10-4            | `1e-4`
          10 − 4          | `1e-4`
          beta × 10−4     | `1e-4`
          10−4/365        | `1e-4`
          1.1×(10-4)      | `1.1e-4`
          5 × 10+3        | `5e3`
          2·10-3          | `2e-3`
          1/(5 × 103)     | `5e3`
          2.5×1011        | `2.5e11`
          5 × 10 3        | `5e3`
          0·5             | `0.5`
          1/5·2           | `5.2`
          0.2–0.5         | range
          1/14-1/7        | range
          0.3 (0.2–0.4)   | interval
          1,5             | decimal point
          1,000           | no commas
          min(S, 1,500)   | no commas
          max(1,000)      | no commas
          1 000           | no spaces
          1.000.000       | no spaces
          1_000           | no spaces
          50%             | `0.5` for 50%
          1e-2%           | `0.0001` for 1e-2%
          10^-2%          | as a fraction. Comments
          1/2%            | as a fraction. Comments
          1.2E 3          | `1.2e3`
          1.2 E3          | `1.2e3`
          1.2E+ 3         | `1.2e3`
          exp(1000)       | overflow
          0.1 per day     | unit
          0.1/day         | unit
          2 million       | unit
          """)
  void aPrintedNumberWithTwoReadingsIsRefused(String value, String advice) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> BASE.plus("parameter mu = " + value))
        .withMessageContaining(advice);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> BASE.with("K", value))
        .withMessageContaining(advice);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          parameter   | 2*10 - 4      | 16
          parameter   | 10 - 4        | 6
          parameter   | 1/(10-6)      | 0.25
          parameter   | 10-0.5        | 9.5
          parameter   | 1-0.25        | 0.75
          parameter   | 5*103         | 515
          parameter   | 5 × 100       | 500
          parameter   | 5 × 1000      | 5000
          parameter   | 1.1e−4        | 0.00011
          parameter   | 10⁻⁴          | 0.0001
          parameter   | 2·10⁻³        | 0.002
          parameter   | 1.1 × 10^-4   | 0.00011
          parameter   | max(0,5)      | 5
          parameter   | 2000-10       | 1990
          parameter   | 2020-2000     | 20
          parameter   | 1/2/2000      | 0.00025
          parameter   | 12/4/10       | 0.3
          parameter   | 2021 - 3 - 22 | 1996
          compartment | 10-1          | 9
          compartment | 2000-10-10    | 1980
          """)
  void arithmeticKeepsItsMeaning(String kind, String value, double expected) {
    Model m = BASE.plus(kind + " x = " + value);
    assertThat(m.value("x")).isCloseTo(expected, within(1e-15));
    assertThat(Model.parse(m.text())).isEqualTo(m);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          S' = -beta*S*I(t - tau)       | delays are not supported      | I*(
          S' = -beta S I(t-tau)         | delays are not supported      | I*(
          S' = -beta S I/K N            | `-beta*S*I/(K*N)` or `-beta*S*I/K*N` | To multiply
          S' = 2 (S + I/K N)            | `2*(S + I/(K*N))` or          | To multiply
          S' = K^-beta t                | `K^(-beta*t)` or `K^-beta*t`  | To multiply
          S' = beta I^2 S               | `beta*I^2*S`                  | two readings
          S' = beta S(t) I(t)           | `beta*S*I`                    | *(t)
          S' = beta cos(t) S            | `beta*cos(t)*S`               | two readings
          S' = beta*S*I/KN              | `(K*N)`                       | `K*N`
          S' = cosh(t - 30)             | `cosh` is not a function      | cosh*
          S' = cosh(t)                  | `cosh` is not a function      | parameter
          S' = f(I)                     | `f` is not a function         | f*
          S' = I(0)                     | initial value                 | I*
          S' = sqrt S                   | in brackets                   | sqrt*
          S' = sin^2(t)                 | in brackets                   | 2*
          S' = e^t                      | `exp(x)`                      | did you mean
          S' = cos(2*pi*t/365)          | parameter pi = 3.14159265     | did you mean
          S' = -dI/dt                   | left of an equation           | did you mean
          S' = heaviside(t - 30)        | `if(t < 30                    | heaviside*
          let b = 0.4*(t < 30)          | `if(t < 30                    | Flows
          if I > 500 set beta = 0.1     | `when I > 500                       | Flows
          D^alpha S = -beta*S           | Fractional derivatives are not supported | did you mean
          d^α S/dt^α = -beta*S          | Fractional derivatives are not supported | did you mean
          ^C D_t^0.9 S(t) = -beta*S     | Fractional derivatives are not supported | did you mean
          d²S/dt² = -S                  | Higher derivatives            | Fractional
          S(t+1) = S(t) - I(t)          | Difference equations          | did you mean
          """)
  void aHintKeepsTheMeaning(String line, String advice, String misleading) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> BASE.plus(line))
        .withMessageContaining(advice)
        .withMessageNotContaining(misleading);
  }

  @ParameterizedTest
  @CsvSource({"2*10-4, `2e-4`", "K*10-4, `*1e-4`", "(1 + tau)*10−4, `*1e-4`"})
  void typedArithmeticThatLooksLikeAPowerGetsANotice(String value, String advice) {
    try (Feedback.Diversion notices = Feedback.divert()) {
      assertThat(BASE.plus("parameter x = " + value).value("x")).isEqualTo(16);
      assertThat(notices.notices()).singleElement().asString().contains(advice);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "2021-13, 1",
    "2020-21, 1",
    "2020/21, 1",
    "2020-2021, 1",
    "20210322, 1",
    "202152, 1",
    "2020 - 21, 0",
    "2021.5, 0",
    "20000000, 0"
  })
  void aTimeThatLooksLikeAPeriodGetsANotice(String time, int count) {
    try (Feedback.Diversion notices = Feedback.divert()) {
      BASE.plus("at " + time + " set beta = 0.1");
      assertThat(notices.notices()).hasSize(count).allMatch(n -> n.contains("`" + time + "`"));
    }
  }

  @Test
  void allMistakesAreReportedAtOnce() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> BASE.plus("S -> I : betta*S\nlet x = KK\nI -> X : I"))
        .withMessageContainingAll("3 mistakes", "Line 1: `betta`", "Line 2: `KK`", "Line 3: `X`");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> BASE.plus("S -> I : (S\nlet x = 5%\n + 1\nlet y = 2 S"))
        .withMessageContainingAll("3 mistakes", "never closed", "percentage", "`2*S`");
  }

  /** Each is put back where the call stood, and compared with the JDK's function. */
  @Test
  void aRewrittenFunctionHasTheSameValue() {
    Map<String, DoubleUnaryOperator> functions =
        Map.of(
            "sinh",
            Math::sinh,
            "cosh",
            Math::cosh,
            "sech",
            x -> 1 / Math.cosh(x),
            "tan",
            Math::tan,
            "log10",
            Math::log10,
            "log2",
            x -> Math.log10(x) / Math.log10(2),
            "logit",
            x -> Math.log(x) - Math.log1p(-x),
            "expit",
            x -> (1 + Math.tanh(x / 2)) / 2);
    functions.forEach(
        (name, function) -> {
          String message = catchThrowable(() -> BASE.value(name + "(beta - 0.2)")).getMessage();
          String rewriting = message.replaceFirst("(?s).*write `([^`]*)`.*", "$1");
          assertThat(BASE.value("1/" + rewriting + "^2"))
              .as(name)
              .isCloseTo(Math.pow(function.applyAsDouble(0.3), -2), within(1e-12));
        });
  }
}
