package org.tblab.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.fitting.FitExamples.range;
import static org.tblab.fitting.FitExamples.table;

import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.tblab.model.Model;
import tech.tablesaw.api.Table;

/** Cases arise at the rate 10, so X is 100 + 10 t. Expected values are integrals done by hand. */
class WeightedFlowsTest {
  private static final Model STEADY =
      Model.parse("compartment X = 100\nparameter k = 3\nparameter p = 0.2\n-> X : k as cases");

  /** The fit finds the rate, and predicts at overlapping intervals that are not the data's. */
  private static void check(
      Model model, String expression, UnaryOperator<Fit> covers, DoubleUnaryOperator exact) {
    Fit fit = Fit.of(model, table(range(2, 8), exact)).time("when").startAt(0);
    FitResult result = covers.apply(fit.observe("y", expression)).estimate("k", 1, 50).run();
    assertThat(result.model().value("k")).isCloseTo(10, within(1e-5));
    Table predicted = result.predictions(3.1, 3.4, 4, 4.25, 12);
    for (var row : predicted) {
      assertThat(row.getDouble("y"))
          .isCloseTo(exact.applyAsDouble(row.getDouble("time")), within(1e-5));
    }
  }

  @Test
  void reportingChangesWithinARowOrAtItsTime() {
    for (double change : new double[] {3.5, 4}) {
      Model model = STEADY.at(change).set("p", 0.6);
      DoubleUnaryOperator sum = t -> 2 * t + 4 * Math.max(0, t - change);
      DoubleUnaryOperator next = t -> sum.applyAsDouble(t + 1) - sum.applyAsDouble(t);
      check(model, "p*cases", fit -> fit, t -> next.applyAsDouble(t - 1));
      check(model, "p*cases", Fit::coversNext, next);
      check(
          model,
          "p*cases",
          fit -> fit.coversLast(2),
          t -> sum.applyAsDouble(t) - sum.applyAsDouble(t - 2));
    }
  }

  @Test
  void aRatePerHeadOfAGrowingPopulation() {
    check(STEADY, "100*cases/X", Fit::coversNext, t -> 100 * Math.log((11 + t) / (10 + t)));
  }

  /** The mean of X over the cases of two units of time is X at their middle. */
  @Test
  void aRatioOverIntervalsThatOverlap() {
    check(STEADY, "X*cases/cases", fit -> fit.coversLast(2), t -> 100 + 10 * (t - 1));
  }
}
