package org.tblab.expr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DerivativesTest {
  private static double at(Expr expr, double x, double y) {
    return expr.evaluate(name -> name.equals("x") ? x : y);
  }

  @Property(seed = "2", tries = 300)
  void agreeWithFiniteDifferences(@ForAll long seed) {
    Random random = new Random(seed);
    Expr f = Parser.expression(RandomExpressions.positive(random, List.of("x", "y"), 3)).expr();
    double x = 0.5 + random.nextDouble();
    double y = 0.5 + random.nextDouble();
    double difference = (at(f, x + 1e-6, y) - at(f, x - 1e-6, y)) / 2e-6;
    assertThat(at(Derivatives.partial(f, "x"), x, y))
        .isCloseTo(difference, within(1e-6 * (1 + Math.abs(difference) + at(f, x, y))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          max(x, 0)                       | 0 | 1
          min(3*x, 2*x)                   | 0 | 2
          min(3*x, 1)                     | 0 | 3
          min(3*x, 1)                     | 1 | 0
          max(1, x^2)                     | 2 | 4
          abs(x)                          | 0 | 1
          abs(x)                          | -1 | -1
          y^x                             | 2 | 0
          x*x*x*x*x*x*x*x*x*x*x*x*x*x/x   | 1 | 13
          """)
  void cornersAreTakenFromTheRight(String text, double x, double slope) {
    assertThat(at(Derivatives.partial(Parser.expression(text).expr(), "x"), x, 0)).isEqualTo(slope);
  }
}
