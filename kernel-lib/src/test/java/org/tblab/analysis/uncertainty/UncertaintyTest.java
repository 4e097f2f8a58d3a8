package org.tblab.analysis.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tblab.Reference;
import org.tblab.analysis.Analysis;
import org.tblab.analysis.symbolic.Brief;
import org.tblab.analysis.symbolic.Published;
import org.tblab.model.Model;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.Table;

class UncertaintyTest {
  /** I is exp(-g t), and R what has left it. */
  private static final Model DECAY = Brief.model("I=1 R=0 | g=0.5", "I -> R : g*I as cures");

  private static final Uncertainty TB =
      Uncertainty.of(Reference.model("suddin-bano"))
          .around(0.5, "beta", "mu", "epsilon", "k", "alpha")
          .samples(60)
          .seed(7);

  private static double cell(Table table, String parameter, String column) {
    return table.doubleColumn(column).get(table.stringColumn("parameter").indexOf(parameter));
  }

  /**
   * From SciPy 1.17 on the same 60 points: R0 by the paper's formula and I by Radau; then rankdata,
   * residuals by lstsq, their corrcoef, Fisher's interval and Student's t.
   */
  @ParameterizedTest
  @CsvSource({
    "R0, beta, 0.9755329773, 0.9584423781, 0.9856465684, 3.305702113e-37",
    "R0, mu, -0.9596343366, -0.976240689, -0.9318215523, 2.00454505e-31",
    "R0, epsilon, 0.5569498706, 0.3444904657, 0.7151381463, 8.273979609e-06",
    "R0, alpha, -0.0528701835, -0.3114417988, 0.2129908353, 0.6987624464",
    "I at 10, beta, -0.4383570511, -0.6287927959, -0.1983106974, 0.0007271161834",
    "I at 10, k, -0.9543908705, -0.9731247902, -0.9231069915, 5.06940809e-30",
  })
  void prccMatchesScipy(
      String outcome, String name, double prcc, double lower, double upper, double p) {
    Table table = TB.prcc(outcome);
    assertThat(cell(table, name, "prcc")).isCloseTo(prcc, within(1e-9));
    assertThat(cell(table, name, "lower")).isCloseTo(lower, within(1e-9));
    assertThat(cell(table, name, "upper")).isCloseTo(upper, within(1e-9));
    assertThat(cell(table, name, "p value")).isCloseTo(p, withinPercentage(1e-5));
  }

  @Test
  void prccCopesWithAnOutcomeOfOneInput() {
    Table table = TB.prcc("1/beta");
    assertThat(table.doubleColumn("prcc").asDoubleArray()).containsExactly(-1, 0, 0, 0, 0);
    assertThat(table.doubleColumn("p value").asDoubleArray()).containsExactly(0, 1, 1, 1, 1);
  }

  private static Uncertainty ishigami() {
    Model model =
        Brief.model(
            "X=1 | x1=0 x2=0 x3=0", "let y = sin(x1) + 7*sin(x2)^2 + 0.1*x3^4*sin(x1); X -> : X");
    return Uncertainty.of(model)
        .uniform("x1", -Math.PI, Math.PI)
        .uniform("x2", -Math.PI, Math.PI)
        .uniform("x3", -Math.PI, Math.PI);
  }

  /** The closed forms for a = 7 and b = 0.1. */
  private static Map<String, double[]> ishigamiIndices() {
    double first = Math.pow(1 + 0.1 * Math.pow(Math.PI, 4) / 5, 2) / 2;
    double second = 49.0 / 8;
    double joint = 8 * 0.01 * Math.pow(Math.PI, 8) / 225;
    double all = first + second + joint;
    return Map.of(
        "first", new double[] {first / all, second / all, 0},
        "total", new double[] {(first + joint) / all, second / all, joint / all});
  }

  @Test
  void sobolIndicesMatchTheIshigamiFunction() {
    Table table = ishigami().samples(1 << 15).sobol("y");
    ishigamiIndices()
        .forEach(
            (kind, exact) -> {
              for (int i = 0; i < 3; i++) {
                assertThat(cell(table, "x" + (i + 1), kind)).isCloseTo(exact[i], within(0.002));
              }
            });
  }

  @Test
  void sobolIntervalsCoverTheTruth() {
    int covered = 0;
    for (int seed = 0; seed < 50; seed++) {
      Table table = ishigami().latinHypercube().samples(500).seed(seed).sobol("y");
      for (var exact : ishigamiIndices().entrySet()) {
        for (int i = 0; i < 3; i++) {
          double truth = exact.getValue()[i];
          String name = "x" + (i + 1);
          boolean inside =
              cell(table, name, exact.getKey() + " lower") <= truth
                  && truth <= cell(table, name, exact.getKey() + " upper");
          covered += inside ? 1 : 0;
        }
      }
    }
    assertThat(covered / 300.0).isBetween(0.92, 0.995);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 64, 100, 1000})
  void aLatinHypercubeHasOnePointInEachStratum(int points) {
    SamplingDesign design = SamplingDesign.latinHypercube(points, 3, 5);
    for (int dimension : new int[] {0, 1, 2}) {
      assertThat(
              IntStream.range(0, points)
                  .map(i -> (int) (design.at(i, dimension) * points))
                  .sorted())
          .containsExactlyElementsOf(IntStream.range(0, points).boxed().toList());
    }
  }

  @Test
  void sobolPointsFillEveryCellOfAGrid() {
    SamplingDesign design = SamplingDesign.sobol(2, 5);
    assertThat(
            IntStream.range(0, 256)
                .map(i -> 16 * (int) (design.at(i, 0) * 16) + (int) (design.at(i, 1) * 16)))
        .doesNotHaveDuplicates();
  }

  /** The means are the distributions' closed forms; the normal one is cut off at zero. */
  @Test
  void drawsFromEachDistribution() {
    Uncertainty base = Uncertainty.of(DECAY).samples(4000);
    Map<Uncertainty, Double> means =
        Map.of(
            base.uniform("g", 1, 3), 2.0,
            base.logUniform("g", 1, 100), 99 / Math.log(100),
            base.triangular("g", 0, 1, 5), 2.0,
            base.normal("g", 1, 1), 1.2876000,
            base.logNormal("g", 2, 0.5), 2 * Math.exp(0.125),
            base.distribution("g", new BetaDistribution(2, 6)), 0.25);
    means.forEach(
        (study, mean) ->
            assertThat(study.summary("g").doubleColumn("mean").get(0))
                .isCloseTo(mean, withinPercentage(0.1)));
  }

  @Test
  void aProportionStaysAtMostOne() {
    Model model = Published.FAST_AND_SLOW.flows().with("p", 0.9);
    assertThat(Uncertainty.of(model).around(0.5).values().doubleColumn("p").max())
        .isBetween(0.99, 1.0);
  }

  @Test
  void outcomesOfARunMatchTheirClosedForms() {
    Table table =
        Uncertainty.of(DECAY)
            .uniform("g", 0.2, 1)
            .samples(8)
            .values(
                "a = I at 2",
                "b = cures at 2",
                "c = total cures by 5",
                "d = total I by 5",
                "e = peak I*R by 10",
                "f = time of peak I*R by 10");
    for (Row row : table) {
      double g = row.getDouble("g");
      assertThat(row.getDouble("a")).isCloseTo(Math.exp(-2 * g), within(1e-7));
      assertThat(row.getDouble("b")).isCloseTo(g * Math.exp(-2 * g), within(1e-7));
      assertThat(row.getDouble("c")).isCloseTo(1 - Math.exp(-5 * g), within(1e-7));
      assertThat(row.getDouble("d")).isCloseTo((1 - Math.exp(-5 * g)) / g, within(1e-7));
      assertThat(row.getDouble("e")).isCloseTo(0.25, within(1e-5));
      assertThat(row.getDouble("f")).isCloseTo(Math.log(2) / g, within(1e-3));
    }
  }

  @Test
  void variesLetsAndInitialValues() {
    Model model = Reference.model("suddin-bano-yanni");
    Table table =
        Uncertainty.of(model).uniform("beta", 0.1, 1).uniform("V", 1, 9).samples(4).values("R0");
    for (Row row : table) {
      assertThat(row.getDouble("R0"))
          .isCloseTo(Analysis.r0(model.with("β", row.getDouble("β"))), withinPercentage(1e-8));
    }
  }

  /** I falls with g, so its quantiles are those of g, reversed. */
  @ParameterizedTest
  @ValueSource(ints = {1000, 9000})
  void bandsAreTheQuantilesOfTheRuns(int samples) {
    Table bands =
        Uncertainty.of(DECAY)
            .uniform("g", 0, 1)
            .samples(samples)
            .level(0.9)
            .bands(new double[] {0, 1, 2});
    assertThat(bands.columnNames())
        .containsExactly("time", "I", "I lower", "I upper", "R", "R lower", "R upper");
    assertThat(bands.doubleColumn("I").get(2)).isCloseTo(Math.exp(-1), withinPercentage(0.3));
    assertThat(bands.doubleColumn("I lower").get(2))
        .isCloseTo(Math.exp(-1.9), withinPercentage(0.3));
    assertThat(bands.doubleColumn("I upper").get(2))
        .isCloseTo(Math.exp(-0.1), withinPercentage(0.3));
  }

  @Test
  void isTheSameOnAnyNumberOfThreads() {
    Uncertainty study = TB.samples(600);
    Supplier<String> results =
        () ->
            study.prcc("R0").printAll()
                + study.prcc("peak I by 5").printAll()
                + study.bands(new double[] {0, 1}).printAll();
    try {
      System.setProperty("tblab.threads", "1");
      String alone = results.get();
      System.setProperty("tblab.threads", "3");
      assertThat(results.get()).isEqualTo(alone);
    } finally {
      System.clearProperty("tblab.threads");
    }
    assertThat(study.seed(8).prcc("R0").printAll()).isNotEqualTo(study.prcc("R0").printAll());
  }

  @Test
  void explainsBadInput() {
    Map<String, Runnable> mistakes =
        Map.of(
            "did you mean `beta`", () -> TB.uniform("betta", 0, 1),
            "lower end first", () -> TB.uniform("beta", 1, 0),
            "must not go below 0", () -> TB.uniform("S", -1, 1),
            "0.25 for ±25%", () -> TB.around(25),
            "Nothing is uncertain", () -> Uncertainty.of(DECAY).prcc("g"),
            "at least 9 samples", () -> TB.samples(5).prcc("R0"),
            "\"peak I by 50\"", () -> TB.prcc("peak I"),
            "\"I at 20\"", () -> TB.prcc("I"),
            "total onset by 50", () -> TB.prcc("onset"),
            "With beta = ", () -> TB.prcc("log(beta - 0.3)"));
    mistakes.forEach(
        (advice, mistake) ->
            assertThatThrownBy(mistake::run)
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(advice));
  }

  @Test
  void aroundGivesEachStratumItsOwnRange() {
    Model model =
        Model.parse(
            "strata hiv = neg, pos\ncompartment L = 10\nparameter k[hiv] = 0.05, 0.3\nL -> : k*L");
    var values = Uncertainty.of(model).around(0.1, "k").samples(100).values();
    assertThat(values.doubleColumn("k[neg]").min()).isBetween(0.045, 0.0451);
    assertThat(values.doubleColumn("k[pos]").max()).isBetween(0.3294, 0.33);
    assertThat(Uncertainty.of(model).around(0.1, "L").samples(100).values().doubleColumn("L").max())
        .isBetween(10.98, 11.0);
  }
}
