package org.tblab.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.Lab.fit;
import static org.tblab.fitting.FitExamples.DECAY;
import static org.tblab.fitting.FitExamples.estimate;
import static org.tblab.fitting.FitExamples.range;
import static org.tblab.fitting.FitExamples.table;

import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Log-normal and binomial noise, and spreads that are expressions or left open. */
class NoiseTest {
  private static final Table SIZES =
      table(range(1, 6), new double[] {820, 540, 430, 260, 215, 135});
  private static final Table SURVEYS =
      table(range(1, 6), new double[] {38, 41, 17, 33, 11, 30})
          .addColumns(DoubleColumn.create("tested", 50.0, 80, 40, 100, 60, 200));

  private static Fit decay(Table data, String expression, Noise noise) {
    return fit(DECAY.plus("parameter s = 0.1"), data)
        .time("when")
        .startAt(0)
        .observe("y", expression, noise)
        .estimate("k", 0.01, 2);
  }

  /** Expected: the maximum of SciPy's lognorm.logpdf. */
  @Test
  void fitsLogNormalNoise() {
    FitResult result = decay(SIZES, "X", Noise.logNormal()).run();
    assertThat(estimate(result, 0).estimate()).isCloseTo(0.31924722, within(1e-6));
    assertThat(result.logLikelihood()).isCloseTo(-28.66950885, within(1e-6));
    assertThat(decay(SIZES, "X", Noise.logNormal("0.8564345*s")).run().logLikelihood())
        .isCloseTo(-28.66950885, within(1e-6));
  }

  /** Expected: the maximum of SciPy's binom.logpmf. */
  @Test
  void fitsBinomialNoise() {
    FitResult result = decay(SURVEYS, "X/1000", Noise.binomial("tested")).run();
    assertThat(estimate(result, 0).estimate()).isCloseTo(0.30808668, within(1e-6));
    assertThat(result.logLikelihood()).isCloseTo(-14.39048550, within(1e-6));
    assertThat(result.predictions().doubleColumn("y observed").get(0)).isEqualTo(0.76);
    assertThat(result.warnings()).isEmpty();
  }

  /** Half of those tested at t = 2 gives k = log(2)/2. */
  @Test
  void fitsASingleSurvey() {
    FitResult result =
        decay(table(range(2, 2), new double[] {50}), "X/1000", Noise.binomial(100)).run();
    assertThat(estimate(result, 0).estimate()).isCloseTo(Math.log(2) / 2, within(1e-6));
  }

  /** A uniform prior and 170 of 530 give Beta(171, 361). */
  @Test
  void aProportionHasItsBetaPosterior() {
    Posterior posterior =
        decay(SURVEYS, "k", Noise.binomial("tested")).estimate("k", 0, 1).sample();
    assertThat(posterior.summary().doubleColumn("mean").get(0)).isCloseTo(0.321429, within(0.002));
    assertThat(posterior.summary().doubleColumn("sd").get(0)).isCloseTo(0.020229, within(0.0015));
    // The beta-binomial of 200 has a standard deviation of 0.0387, as a share.
    assertThat(posterior.newObservations().doubleColumn("y upper").get(5))
        .isCloseTo(0.3214 + 1.96 * 0.0387, within(0.011));
  }

  /**
   * With Jeffreys's prior on the scatter, the bands are Student's for a mean and for a new value.
   */
  @Test
  void anOpenSpreadGivesStudentsIntervals() {
    Posterior posterior =
        decay(table(range(1, 6), new double[] {1, 2, 3, 4, 5, 6}), "k", Noise.normal())
            .estimate("k", -100, 100)
            .effectiveDraws(4000)
            .sample();
    double reach = 2.5706 * Math.sqrt(3.5);
    assertThat(posterior.predictions().doubleColumn("y upper").get(0))
        .isCloseTo(3.5 + reach / Math.sqrt(6), within(0.25));
    assertThat(posterior.newObservations(9).doubleColumn("y lower").get(0))
        .isCloseTo(3.5 - reach * Math.sqrt(7 / 6.0), within(0.6));
    assertThat(posterior.summary().rowCount()).isEqualTo(1);
    assertThat(posterior.toString()).contains("`sd of y` is", "default prior");
  }

  @Test
  void refusesDataAndSpreadsThatCannotBe() {
    assertThatThrownBy(decay(table(range(1, 2), new double[] {1, 0}), "X", Noise.logNormal())::run)
        .hasMessageContaining("values above 0");
    assertThatThrownBy(decay(SURVEYS, "X/1000", Noise.binomial(40))::run)
        .hasMessageContaining("more than the 40 tested");
    assertThatThrownBy(decay(SURVEYS, "X + 2", Noise.binomial("tested"))::run)
        .hasMessageContaining("must be a probability");
    assertThatThrownBy(decay(SIZES, "X", Noise.normal("X/10"))::sample)
        .hasMessageContaining("changes during a run");
    assertThatThrownBy(decay(SIZES, "X", Noise.normal("sigma"))::sample)
        .hasMessageContaining("expression of the model's parameters");
    assertThatThrownBy(decay(SIZES, "X", Noise.normal("s")).estimate("s", 1, 99)::run)
        .hasMessageContaining("is for .sample()");
  }
}
