package org.tblab.expr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParserTest {
  private static Expr parse(String text) {
    return Parser.expression(text).expr();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 + 2*3            | 7
          8/4/2              | 1
          8/4*2              | 4
          5 - 3 - 1          | 1
          -2^2               | -4
          2^3^2              | 512
          2^-1               | 0.5
          2**3               | 8
          3*-2               | -6
          1 - -1             | 2
          6 − 2·2 × 1        | 2
          2×10⁻²             | 0.02
          1e−2 + .5          | 0.51
          [1 + 2]*{3 ÷ 2}    | 4.5
          max(1, 4, 2)       | 4
          min(3, abs(-2))    | 2
          ln(exp(2))         | 2
          """)
  void followsArithmetic(String text, double expected) {
    assertThat(parse(text).evaluate(name -> Double.NaN)).isCloseTo(expected, within(1e-15));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          beta S I           | `beta*S*I`
          1 + beta S I/N - x | `beta*S*I/N`
          2E                 | `2*E`
          (mu + d)I          | `(mu + d)*I`
          mu(1 - n)          | `mu*(1 - n)`
          cosh(x)            | `cosh` is not a function
          (a + b             | never closed
          a + b)             | closes nothing
          a +                | is missing
          0,5                | decimal point
          12 000             | no spaces
          5%                 | percentage
          1e999              | too large
          exp(1, 2)          | one argument
          min(1)             | two or more
          \\beta             | LaTeX
          """)
  void saysWhatToDo(String text, String advice) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> parse(text))
        .withMessageContaining(advice);
  }

  @Test
  void bracketsNestToTheLimit() {
    assertThat(parse("(1 + ".repeat(200) + "1" + ")".repeat(200)).evaluate(n -> 0)).isEqualTo(201);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> parse("(".repeat(201) + "1" + ")".repeat(201)))
        .withMessageContaining("200 deep");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> parse("1^".repeat(100_000) + "1"))
        .withMessageContaining("200 deep");
    assertThat(parse("-".repeat(100_001) + "1").evaluate(n -> 0)).isEqualTo(-1);
  }

  @Property(seed = "1", tries = 200)
  void textReadsBackAsTheSameTree(@ForAll long seed) {
    Expr expr = parse(RandomExpressions.positive(new Random(seed), List.of("a", "b", "c"), 4));
    assertThat(parse(expr.text())).isEqualTo(expr);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          beta*S*I/N        | \\frac{\\beta S I}{N}
          a/b*c             | \\frac{a}{b} c
          (mu + d1)*R_md    | (\\mu + d_{1}) R_{\\mathrm{md}}
          ξ₁*2 - ϑ          | \\xi_{1} \\cdot 2 - \\vartheta
          (a*b)^2           | (a b)^{2}
          2e-9*contact_rate | 2 \\times 10^{-9} \\, \\mathrm{contact\\_rate}
          """)
  void typesetsInTheOrderWritten(String text, String latex) {
    assertThat(parse(text).latex()).isEqualTo(latex);
  }
}
