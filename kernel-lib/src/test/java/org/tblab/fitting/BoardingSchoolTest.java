package org.tblab.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tblab.fitting.FitExamples.estimate;
import static org.tblab.fitting.FitExamples.school;

import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

/**
 * Expected values are SciPy's: odeint at 1e-11, Nelder–Mead, and brentq on each profile, with the F
 * threshold for least squares and chi-squared for Poisson.
 */
class BoardingSchoolTest {
  private static final FitResult SQUARES = school().run();

  private static void matches(Interval found, double estimate, double lower, double upper) {
    assertThat(found.estimate()).isCloseTo(estimate, within(1e-5));
    assertThat(found.lower()).isCloseTo(lower, within(1e-3 * (upper - lower)));
    assertThat(found.upper()).isCloseTo(upper, within(1e-3 * (upper - lower)));
  }

  @Test
  void leastSquares() {
    assertThat(SQUARES.estimates().columnNames())
        .containsExactly("parameter", "estimate", "lower", "upper");
    matches(estimate(SQUARES, 0), 1.669226, 1.615766, 1.724938);
    matches(estimate(SQUARES, 1), 0.443450, 0.411757, 0.478913);
    matches(SQUARES.r0(), 3.764180, 3.508070, 4.036711);
    matches(SQUARES.interval("1/gamma"), 1 / 0.443450, 1 / 0.478913, 1 / 0.411757);
    assertThat(SQUARES.aic()).isCloseTo(125.32059, within(1e-4));
    assertThat(SQUARES.model().value("beta")).isCloseTo(1.669226, within(1e-5));
    assertThat(SQUARES.converged()).isTrue();
    assertThat(SQUARES.warnings()).isEmpty();
  }

  @Test
  void poisson() {
    FitResult result = school().noise(Noise.poisson()).run();
    matches(estimate(result, 0), 1.689435, 1.659748, 1.719654);
    matches(estimate(result, 1), 0.476116, 0.455106, 0.498071);
    matches(result.r0(), 3.548364, 3.398205, 3.708266);
    assertThat(result.logLikelihood()).isCloseTo(-152.578154 / 2, within(1e-4));
    assertThat(result.warnings()).singleElement().asString().contains("negativeBinomial");
  }

  @Test
  void negativeBinomial() {
    FitResult result = school().noise(Noise.negativeBinomial()).run();
    assertThat(estimate(result, 0).estimate()).isCloseTo(1.726641, within(1e-4));
    assertThat(estimate(result, 1).estimate()).isCloseTo(0.541046, within(1e-4));
    assertThat(result.aic()).isCloseTo(127.67003, within(1e-4));
    assertThat(result.toString()).contains("k = 12");
  }

  /** SciPy's band is the envelope of 240 runs from around the edge of the confidence region. */
  @Test
  void band() {
    double[] lower = {
      3.22, 10.24, 31.33, 85.91, 182.97, 263.65, 259.45, 203.37, 145.93, 100.62, 67.95, 45.36,
      30.07, 19.85
    };
    double[] upper = {
      3.57, 12.57, 41.93, 119.3, 239.13, 307.74, 294.06, 241.26, 181.97, 131.37, 92.71, 64.62,
      44.72, 30.82
    };
    Table predictions = SQUARES.predictions();
    assertThat(predictions.doubleColumn("y lower").asDoubleArray())
        .containsExactly(lower, within(0.1));
    assertThat(predictions.doubleColumn("y upper").asDoubleArray())
        .containsExactly(upper, within(0.1));
    assertThat(SQUARES.predictions(6).doubleColumn("y upper").get(0))
        .isCloseTo(307.74, within(0.1));
    double squares =
        predictions
            .doubleColumn("y")
            .subtract(predictions.doubleColumn("y observed"))
            .sumOfSquares();
    assertThat(squares).isCloseTo(4121.94, withinPercentage(1e-3));
    Table curve = SQUARES.curve();
    assertThat(curve.rowCount()).isGreaterThan(100);
    assertThat(curve.doubleColumn("y observed").removeMissing().asList())
        .isEqualTo(FitExamples.SCHOOL.column("y").asList());
  }

  @Test
  void findsTheFitFromAPoorGuessAndBoundsOfNineDecades() {
    FitResult result =
        Fit.of(FitExamples.SIR.with("beta", 1e-5).with("gamma", 500), FitExamples.SCHOOL)
            .time("WHEN")
            .startAt(0)
            .observe("y", "I")
            .estimate("β", 1e-6, 1e3)
            .estimate("gamma", 1e-6, 1e3)
            .run();
    matches(estimate(result, 0), 1.669226, 1.615766, 1.724938);
  }

  @Test
  void isTheSameOnAnyNumberOfThreads() {
    try {
      System.setProperty("tblab.threads", "3");
      assertThat(estimate(school().run(), 0)).isEqualTo(estimate(SQUARES, 0));
    } finally {
      System.clearProperty("tblab.threads");
    }
  }
}
