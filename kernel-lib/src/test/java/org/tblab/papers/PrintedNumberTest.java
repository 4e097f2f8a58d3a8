package org.tblab.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.math.BigDecimal;
import java.math.RoundingMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tblab.papers.PrintedNumber.Match;

class PrintedNumberTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1.6            | 1.572         | ROUNDED
          1.5            | 1.572         | TRUNCATED
          1.4            | 1.572         | NONE
          1.7            | 1.572         | NONE
          1.50           | 1.572         | NONE
          1.5            | 1.6           | NONE
          0.12           | 0.125         | ROUNDED
          0.13           | 0.125         | ROUNDED
          0.30           | 0.30999999999999994 | NONE
          .5             | 0.52          | ROUNDED
          −1.5           | -1.572        | TRUNCATED
          –1.6           | -1.572        | ROUNDED
          -1.5           | -1.42         | NONE
          1.5            | -1.5          | NONE
          0              | 0.2           | NONE
          0              | 1e-14         | ROUNDED
          0.00           | -0.007        | TRUNCATED
          0.00           | 0.011         | NONE
          3,348,245      | 3348245.4     | ROUNDED
          3 348 245      | 3348245.4     | ROUNDED
          1,200          | 1230          | NONE
          1.2e3          | 1230          | ROUNDED
          6.21E-05       | 0.00006214    | ROUNDED
          6.21 × 10⁻⁵    | 0.00006214    | ROUNDED
          6.21x10^{-5}   | 0.00006222    | NONE
          2·10³          | 2400          | ROUNDED
          7.6%           | 0.07627       | ROUNDED
          7.6 %          | 7.627         | NONE
          -0.5000000002  | -0.5          | TO_NINE_DIGITS
          -0.5000000012  | -0.5          | NONE
          -0.500000002   | -0.5          | NONE
          0.333333333333 | 0.3333333331  | TO_NINE_DIGITS
          """)
  void isJudgedAtItsPrintedPrecision(String printed, double computed, Match expected) {
    assertThat(PrintedNumber.parseAll(printed))
        .singleElement()
        .returns(expected, number -> number.match(computed));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          (1.50, −2, 0)    | 1.50 -2 0
          [1,200, 3,400]   | 1200 3400
          (100,200)        | 100 200
          (0.1,0.2)        | 0.1 0.2
          1,200; 5%        | 1200 0.05
          """)
  void readsTuples(String printed, String expected) {
    assertThat(PrintedNumber.parseAll(printed))
        .extracting(number -> number.value().toPlainString())
        .containsExactly(expected.split(" "));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "0,125", "1,5", "1.2.3", "3 years", "(1, )", "NaN", "1e99999", "3-5"})
  void refusesWhatItWouldHaveToGuess(String printed) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PrintedNumber.parseAll(printed))
        .withMessageContaining("cannot be read as a printed number");
  }

  @Property(seed = "1", tries = 200)
  void acceptsRoundingAndTruncationButNotTheNextNumberOut(
      @ForAll @IntRange(min = -9_999_999, max = 9_999_999) int digits,
      @ForAll @IntRange(min = 1, max = 4) int places) {
    BigDecimal value = BigDecimal.valueOf(digits, 5);
    BigDecimal rounded = value.setScale(places, RoundingMode.HALF_UP);
    BigDecimal truncated = value.setScale(places, RoundingMode.DOWN);
    BigDecimal beyond = digits < 0 ? rounded.subtract(rounded.ulp()) : rounded.add(rounded.ulp());
    assertThat(match(rounded, value)).isEqualTo(Match.ROUNDED);
    assertThat(match(truncated, value)).isIn(Match.ROUNDED, Match.TRUNCATED);
    assertThat(match(beyond, value)).isEqualTo(Match.NONE);
  }

  private static Match match(BigDecimal printed, BigDecimal value) {
    return PrintedNumber.parseAll(printed.toPlainString()).get(0).match(value.doubleValue());
  }
}
