package org.tblab.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tblab.Lab.fit;
import static org.tblab.Lab.pairsPlot;
import static org.tblab.Lab.readTable;
import static org.tblab.fitting.FitExamples.SCHOOL;
import static org.tblab.fitting.FitExamples.SIR;
import static org.tblab.fitting.FitExamples.range;
import static org.tblab.fitting.FitExamples.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tblab.model.Model;
import org.tblab.support.Feedback;
import org.tblab.support.Progress;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Whether the draws are those of the posterior. */
class PosteriorTest {
  private static final String FOLDER = "src/test/resources/org/tblab/fitting/";

  /** Its parameters do nothing, so that any function of them can be observed. */
  static final Model IDLE =
      Model.parse(
          "compartment X = 1\nparameter a = 1\nparameter b = 1\nparameter c = 1\nX -> : 0*X");

  /** The model and priors of Grinsztajn and others (2021). */
  private static Fit school() {
    return fit(SIR.plus("parameter phi = 1"), SCHOOL)
        .time("when")
        .startAt(0)
        .observe("y", "I", Noise.negativeBinomial("1/phi"))
        .prior("beta", Prior.normal(2, 1))
        .prior("gamma", Prior.normal(0.4, 0.5))
        .prior("phi", Prior.exponential(0.2));
  }

  /** Expected: by quadrature, in SciPy. */
  @Test
  void matchesTheBoardingSchool() {
    Posterior posterior = school().sample();
    assertMatches(posterior.summary("beta", "gamma", "phi", "1/gamma", "R0"), "boarding_school");
    assertThat(posterior.warnings()).isEmpty();
    assertThat(posterior.converged()).isTrue();
    assertThat(posterior.diagnostics().doubleColumn("ess tail").min()).isGreaterThan(1000);
    assertThat(posterior.summary().columnNames())
        .containsExactly("parameter", "mean", "sd", "median", "lower", "upper", "ess", "rhat");
  }

  /** Expected: the 10,000 draws of stan-dev/posteriordb, whose licence is beside the summary. */
  @Test
  void matchesLotkaVolterra() {
    Model model =
        Model.parse(
            """
            compartment u = 10
            compartment v = 10
            parameter a = 1
            parameter b = 0.05
            parameter c = 1
            parameter d = 0.05
            parameter s1 = 1
            parameter s2 = 1
            u' = (a - b*v)*u
            v' = (d*u - c)*v
            """);
    Posterior posterior =
        fit(model, readTable(FOLDER + "lotka_volterra-data.csv"))
            .time("time")
            .observe("hare", "u", Noise.logNormal("s1"))
            .observe("lynx", "v", Noise.logNormal("s2"))
            .prior("a", Prior.normal(1, 0.5))
            .prior("b", Prior.normal(0.05, 0.05))
            .prior("c", Prior.normal(1, 0.5))
            .prior("d", Prior.normal(0.05, 0.05))
            .prior("u", Prior.logNormal(10, 1))
            .prior("v", Prior.logNormal(10, 1))
            .prior("s1", Prior.logNormal(1 / Math.E, 1))
            .prior("s2", Prior.logNormal(1 / Math.E, 1))
            .sample();
    assertMatches(posterior.summary(), "lotka_volterra");
    assertThat(posterior.warnings()).isEmpty();
  }

  private static void assertMatches(Table summary, String name) {
    Table reference = readTable(FOLDER + name + "-reference.csv");
    assertThat(summary.rowCount()).isEqualTo(reference.rowCount());
    for (int row = 0; row < reference.rowCount(); row++) {
      double sd = reference.numberColumn("sd").getDouble(row);
      assertThat(summary.doubleColumn("mean").get(row))
          .isCloseTo(reference.numberColumn("mean").getDouble(row), within(sd / 10));
      assertThat(summary.doubleColumn("sd").get(row)).isCloseTo(sd, withinPercentage(10));
    }
  }

  /** Each with its 2.5%, 50% and 97.5% points: closed forms, and SciPy's truncnorm. */
  static Stream<Arguments> priors() {
    return Stream.of(
        Arguments.of(Prior.uniform(-2, 6), -1.8, 2, 5.8),
        Arguments.of(Prior.logUniform(1e-20, 1e20), 1e-19, 1, 1e19),
        Arguments.of(Prior.triangular(0, 1, 1), Math.sqrt(0.025), Math.sqrt(0.5), Math.sqrt(0.975)),
        Arguments.of(Prior.normal(0.4, 0.5), 0.03313887, 0.53436036, 1.42995456),
        Arguments.of(Prior.normal(-1, 2), -4.919928, -1, 2.919928),
        Arguments.of(
            Prior.normal(0, 1).between(Double.NEGATIVE_INFINITY, 0),
            -2.241403,
            -0.6744898,
            -0.03133798),
        Arguments.of(Prior.logNormal(3, 1), 3 * Math.exp(-1.959964), 3, 3 * Math.exp(1.959964)),
        Arguments.of(
            Prior.exponential(2), -2 * Math.log(0.975), 2 * Math.log(2), -2 * Math.log(0.025)),
        Arguments.of(Prior.range95(2, 8), 2, 4, 8),
        // Jeffreys's prior, whose quantiles are sin(pi p/2)^2.
        Arguments.of(
            Prior.distribution(new BetaDistribution(null, 0.5, 0.5)), 0.00154133, 0.5, 0.99845867),
        Arguments.of(Prior.proportion95(0.1, 0.5), 0.1, 0.25, 0.5),
        Arguments.of(
            Prior.distribution(new BetaDistribution(null, 0.5, 1)), 0.000625, 0.25, 0.950625));
  }

  @ParameterizedTest
  @MethodSource("priors")
  void withNoDataTheDrawsFollowThePrior(Prior prior, double lower, double median, double upper) {
    Posterior posterior = fit(IDLE).prior("a", prior).effectiveDraws(4000).sample();
    double[] draws = posterior.draws().doubleColumn("a").asDoubleArray();
    Map.of(0.025, lower, 0.5, median, 0.975, upper)
        .forEach(
            (share, point) -> {
              assertThat(prior.quantile(share)).isCloseTo(point, withinPercentage(1e-3));
              assertThat(
                      Arrays.stream(draws).filter(x -> x < point).count() / (double) draws.length)
                  .isCloseTo(share, within(4 * Math.sqrt(share * (1 - share) / 4000)));
            });
    assertThat(posterior.warnings()).isEmpty();
  }

  @Test
  void dataCanBeLeftOutOrIgnored() {
    Posterior empty =
        fit(SIR, SCHOOL.emptyCopy()).time("when").observe("y", "I").estimate("beta", 1, 3).sample();
    assertThat(empty.summary().doubleColumn("mean").get(0)).isCloseTo(2, within(0.06));
    assertThat(empty.warnings()).singleElement().asString().contains("follow the priors");
    assertThat(school().samplePrior().summary("phi").doubleColumn("mean").get(0))
        .isCloseTo(0.2, within(0.02));
  }

  /** With log a + log b + log c known closely, the logarithms are normal in closed form. */
  @Test
  void followsAThinCurvedRidge() {
    Prior wide = Prior.logNormal(1, 0.5);
    Posterior posterior =
        fit(IDLE, table(range(1, 1), new double[] {Math.E}))
            .time("when")
            .startAt(0)
            .observe("y", "a*b*(c - 1)", Noise.logNormal(0.01))
            .prior("a", wide)
            .prior("b", wide)
            .prior("c", Prior.logNormal(1, 0.5).between(1, 100))
            .sample();
    assertThat(posterior.converged()).isTrue();
    // Given c, log a − log b keeps its prior.
    Table summary = posterior.summary("log(a/b)", "log(a*b*(c - 1))");
    assertThat(summary.doubleColumn("sd").get(0)).isCloseTo(Math.sqrt(0.5), withinPercentage(8));
    assertThat(summary.doubleColumn("sd").get(1)).isCloseTo(0.01, withinPercentage(8));
  }

  /** The modes at ±2 have weights in the ratio of the prior's densities there, which is e. */
  @Test
  void coversTwoModesAndSaysSo() {
    Posterior posterior =
        fit(IDLE, table(range(1, 1), new double[] {4}))
            .time("when")
            .startAt(0)
            .observe("y", "a^2", Noise.normal(0.05))
            .prior("a", Prior.normal(-1, 2))
            .prior("b", Prior.range95(1, 2))
            .sample();
    DoubleColumn draws = posterior.draws().doubleColumn("a");
    assertThat(draws.isLessThan(0).size() / (double) draws.size())
        .isCloseTo(Math.E / (1 + Math.E), within(0.05));
    assertThat(posterior.warnings())
        .satisfiesExactly(
            modes -> assertThat(modes).contains("several modes in `a`:"),
            prior -> assertThat(prior).contains("nothing about `b`:"));
  }

  /** The mode at a = -1/9 is a ninth as wide as that at 1, and so holds a tenth of the mass. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void aSmallModeKeepsItsShare(int seed) {
    Posterior posterior = withSmallMode(1).seed(seed).sample();
    DoubleColumn a = posterior.draws().doubleColumn("a");
    assertThat(a.isNegative().size() / (double) a.size()).isCloseTo(0.1, within(0.03));
  }

  @Test
  void aSmallModeAmongManyUnknownsIsWarnedOf() {
    assertThat(withSmallMode(9).maxRuns(30_000).sample().warnings())
        .anyMatch(text -> text.matches(".*(modes in `a`|mode, near `a` = -0.1).*"));
  }

  private static Fit withSmallMode(int others) {
    Model model = IDLE;
    for (int i = 0; i < others; i++) {
      model = model.plus("parameter z" + i + " = 0");
    }
    Fit fit =
        fit(model, table(range(1, 1), new double[] {1}))
            .time("when")
            .startAt(0)
            .observe("y", "max(a, -9*a)", Noise.normal(0.05))
            .estimate("a", -2, 2);
    for (int i = 0; i < others; i++) {
      fit = fit.estimate("z" + i, 0, 1);
    }
    return fit;
  }

  @Test
  void saysWhyItStoppedEarly() {
    Posterior posterior = school().effectiveDraws(50_000).maxRuns(20_000).sample();
    assertThat(posterior.converged()).isFalse();
    assertThat(posterior.warnings().get(0)).contains("not mixed", "limit of 20,000 runs");
    for (Runnable use :
        List.<Runnable>of(posterior::draws, posterior::predictions, () -> pairsPlot(posterior))) {
      try (var notices = Feedback.divert()) {
        use.run();
        assertThat(notices.notices()).contains(posterior.warnings().get(0));
      }
    }
  }

  /** Expected: by quadrature, in SciPy. That is 34 of the prior's standard deviations away. */
  @Test
  void followsTheDataFarIntoThePriorsTail() {
    Table summary =
        fit(IDLE, table(range(0, 7), new double[] {112, 70, 71, 40, 39, 17, 20, 9}))
            .time("when")
            .observe("y", "100*exp(-a*t)", Noise.normal(1))
            .prior("a", Prior.normal(2, 0.05))
            .sample()
            .summary();
    assertThat(summary.doubleColumn("mean").get(0)).isCloseTo(0.284456, within(0.000337));
    assertThat(summary.doubleColumn("sd").get(0)).isCloseTo(0.003372, withinPercentage(10));
  }

  @Test
  void warnsOfPriorsThatTheDataOppose() {
    assertThat(school().estimate("beta", 1, 1.3).sample().warnings())
        .anyMatch(text -> text.contains("`beta` piles up at its upper limit, 1.3"));
    Fit tight =
        fit(IDLE, table(range(1, 1), new double[] {4}))
            .time("when")
            .startAt(0)
            .observe("y", "a", Noise.normal(0.05));
    assertThat(tight.prior("a", Prior.range95(0.5, 1)).sample().warnings())
        .anyMatch(text -> text.contains("at odds with the prior of `a`"));
  }

  @Test
  void saysWhereANormalPriorsCutAtZeroDecidesTheAnswer() {
    Fit negative =
        fit(IDLE, table(range(1, 1), new double[] {-1}))
            .time("when")
            .startAt(0)
            .observe("y", "a", Noise.normal(0.5));
    assertThat(negative.prior("a", Prior.normal(0.1, 1)).sample().warnings())
        .singleElement()
        .asString()
        .contains("`a` piles up at 0");
    assertThat(negative.prior("a", Prior.normal(0, 1)).sample().warnings())
        .singleElement()
        .asString()
        .contains("draws of `a` are negative");
    Posterior meant = negative.prior("a", Prior.normal(0.1, 1).between(-9, 9)).sample();
    assertThat(meant.warnings()).isEmpty();
    // The conjugate normal's mean is (0.1 − 4)/5.
    assertThat(meant.summary().doubleColumn("mean").get(0)).isCloseTo(-0.78, within(0.045));
    assertThat(meant.toString()).contains("`a` normal, mean 0.1, sd 1, above -9, below 9");
  }

  /** The rate has no value for a below 0, which is a quarter of the prior. */
  private static Fit failing() {
    return fit(IDLE.plus("X -> : sqrt(a)*X"), table(range(1, 2), new double[] {0.6, 0.3}))
        .time("when")
        .startAt(0)
        .observe("y", "X", Noise.normal(0.3))
        .estimate("a", -1, 3);
  }

  @Test
  void failedRunsAreRuledOutAndCounted() {
    Posterior posterior = failing().samplePrior();
    assertThat(posterior.summary().doubleColumn("mean").get(0)).isCloseTo(1.5, within(0.09));
    assertThat(posterior.warnings()).singleElement().asString().contains("failed", "With a = -");
    assertThatThrownBy(() -> failing().estimate("a", -2, -1).sample())
        .hasMessageContaining("could not be run");
  }

  @Test
  void theDrawsDependOnTheSeedAndNotOnThreads() {
    List<double[]> draws = new ArrayList<>();
    try {
      for (String threads : List.of("1", "3")) {
        System.setProperty("tblab.threads", threads);
        draws.add(failing().sample().draws().doubleColumn("a").asDoubleArray());
      }
    } finally {
      System.clearProperty("tblab.threads");
    }
    assertThat(draws.get(0)).isEqualTo(draws.get(1));
    assertThat(failing().seed(2).sample().draws().doubleColumn("a").asDoubleArray())
        .isNotEqualTo(draws.get(0));
  }

  @Test
  void showsProgressAndCanBeInterrupted() {
    Feedback.Listener previous =
        Feedback.listen(
            new Feedback.Listener() {
              @Override
              public void notice(String text) {}

              @Override
              public void progress(Progress task) {
                if (task.label().equals("Effective draws")) {
                  Thread.currentThread().interrupt();
                }
              }
            });
    try {
      assertThatThrownBy(school()::sample).isInstanceOf(CancellationException.class);
    } finally {
      Feedback.listen(previous);
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @Test
  void refusesWhatItCannotHonour() {
    assertThatThrownBy(school()::run).hasMessageContaining("would ignore the prior of beta");
    assertThatThrownBy(() -> fit(SIR).prior("I", Prior.normal(0, 1)))
        .hasMessageContaining("below 0");
    assertThatThrownBy(() -> fit(SIR).sample()).hasMessageContaining("Say what to estimate");
    assertThatThrownBy(() -> Prior.distribution(new BetaDistribution(null, 1, 0.1)))
        .hasMessageContaining("too close to its limit");
    assertThatThrownBy(() -> Prior.range95(0, 1)).hasMessageContaining("above 0");
    assertThatThrownBy(() -> Prior.normal(1, 1).between(50, 60))
        .hasMessageContaining("next to nothing");
  }
}
