package org.tblab.analysis.r0;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.Lab.atEndemic;
import static org.tblab.Lab.bifurcation;
import static org.tblab.Lab.eigenvalues;
import static org.tblab.Lab.equilibria;
import static org.tblab.Lab.linspace;
import static org.tblab.Lab.r0;
import static org.tblab.Lab.r0Formula;
import static org.tblab.Lab.report;
import static org.tblab.Lab.sensitivity;
import static org.tblab.Lab.threshold;
import static org.tblab.Lab.vary;
import static org.tblab.analysis.Examples.assertClose;
import static org.tblab.analysis.Examples.model;
import static org.tblab.analysis.Examples.notices;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tblab.analysis.Analysis;
import org.tblab.model.Model;
import tech.tablesaw.api.Table;

/**
 * Numbers with many digits are from SciPy: the monodromy matrix by DOP853 (LSODA where stiff) at a
 * relative tolerance of 1e-12, and Brent's method on its spectral radius.
 */
class PeriodicR0Test {
  private static final String SEASON = "beta*(1 + a*cos(w*t))";
  private static final double SEIR = 1.1290893225139094;

  /** The R0 of {@link #seir} with a constant transmission of 6. */
  private static final double MEAN = 6 * 3 / (3.02 * 5.02);

  /** With one infected class, R0 is the mean of transmission over the mean of recovery. */
  private static final Model SIS =
      model(
          "S=990 I=10",
          "beta=0.8 gamma=1",
          "let b = beta*(1 + 0.5*cos(6.283185307*t)); S' = -b*S*I/(S + I) + gamma*I;"
              + "I' = b*S*I/(S + I) - gamma*I");

  private static Model seir(String transmission, String demography) {
    return model(
        "S=0.99 E=0 I=0.01",
        "beta=6 a=0.8 k=3 gamma=5 T=1",
        "let w = 6.283185307179586/T; let b = %s; S=>E:b*S*I; E->I:k*E; E->:0.02*E; I->:(gamma + 0.02)*I; %s"
            .formatted(transmission, demography));
  }

  private static Model seir(String transmission) {
    return seir(transmission, "->S:0.02; S->:0.02*S");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          beta*(1 + a*cos(w*t)) | 1.1290893225139094
          beta*(1 + a*sin((t - 2000.3)*w + 2)) | 1.1290893225139094
          beta*(1 - a + 2*a*cos(w*t/2)^2) | 1.1290893225139094
          beta*abs(sin(w*t + 1)) | 0.7439687289384977
          12*max(0, cos(w*t)) | 0.5945606478745681
          beta*(1 + 0.5*cos(w*t) + 0.3*sin(1.5*w*t + 1)) | 1.1596532657156944
          30*exp(-130*sin(w*t/2)^2) | 0.13834033027050271
          beta*(1 + a*cos(w*t/30)) | 1.0836158798147266
          """)
  void followsAnyWave(String transmission, double expected) {
    assertClose(r0(seir(transmission)), expected, 1e-8);
    assertClose(Analysis.r0From(seir(transmission), 1987.4), expected, 1e-8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ->S:2*(1 + 0.9*sin(w*t)); S->:2*S | 1.0329270154235615
          ->S:4*S*(1 - S/(1 + 0.6*sin(w*t))) | 0.8642832629690985
          compartment V = 0; ->S:2; S->:2*S; S->V:3*(1 + sin(w*t))*S; V->:2*V | 0.5242216798294861
          compartment V = 0; V->S:2*V; S->V:3*(1 + sin(w*t))*S | 0.5242216798294861
          ->S:2*(1 + 0.9*sin(w*t))*S; S->:2*S | 1.3918206911984503
          """)
  void followsAPeriodicDiseaseFreeState(String demography, double expected) {
    assertClose(r0(seir(SEASON, demography)), expected, 1e-8);
  }

  @Test
  void aGrowingPopulationKeepsPeriodicShares() {
    Model growing =
        seir(
            SEASON + "/(S + V)",
            "compartment V = 0; ->S:2*(S + V); S->V:3*(1 + sin(w*t))*S; S->:S; V->:V");
    assertClose(r0(growing), 0.5242216798294861, 1e-8);
  }

  @Test
  void takesStiffRatesAndAnyLengthOfPeriod() {
    Model seir = seir(SEASON);
    assertClose(r0(seir.with("k", 1e4)), 1.1950248956959968, 1e-8);
    assertClose(r0(seir.with("k", 1e12)), 6 / 5.02, 1e-8);
    assertClose(r0(seir.with("T", 1e-4)), MEAN, 1e-8);
    assertClose(r0(seir.with("T", 1e-12)), MEAN, 1e-8);
    // In a very long period, the mean of the leading eigenvalue of F/R0 - V is zero.
    double r0 = r0(seir.with("T", 1e6));
    double mean = 0;
    for (int i = 0; i < 200; i++) {
      mean += (Math.sqrt(1 + 18 * (1 + 0.8 * Math.cos(Math.PI * i / 100)) / r0) - 4.02) / 200;
    }
    assertThat(mean).isCloseTo(0, within(1e-8));
  }

  @Test
  void aCompartmentMayHaveUnitsOfItsOwn() {
    for (double unit : new double[] {1e-12, 1e12}) {
      Model reservoir =
          model(
              "S=1 E=0 W=0",
              "u=" + unit,
              "->S:1; S->:S; S=>E:6*(1 + 0.8*cos(6.283185307179586*t))*S*W/u; E->:3.02*E;"
                  + "->W:3*u*E; W->:5.02*W");
      assertClose(r0(reservoir), SEIR, 1e-8);
    }
  }

  /** The mean of S is that of its births, 1/π, over its death rate. */
  @Test
  void aPopulationMayAllButVanishOutOfSeason() {
    for (double death = 1; death < 40; death *= 1.4) {
      Model vectors =
          model("S=1 I=0", "m=" + death, "->S:max(0, sin(t)); S->:m*S; S=>I:S*I; I->:I");
      assertClose(r0(vectors), 1 / (Math.PI * death), 1e-8);
    }
  }

  @Test
  void everyCallAgrees() {
    Model seir = seir(SEASON);
    assertClose(threshold(seir, "beta"), 6 / SEIR, 1e-8);
    Table grid = r0(seir.with("a", 0), vary("a", 0, 0.8), vary("beta", linspace(6, 12, 200)));
    assertClose(grid.doubleColumn("R0").max(), 2 * MEAN, 1e-8);
    assertClose(grid.doubleColumn("R0").min(), SEIR, 1e-8);
    for (double amplitude : new double[] {0.8, 1}) {
      Table indices = sensitivity(seir.with("a", amplitude)).sortOn("parameter");
      assertThat(indices.doubleColumn("index").get(2)).isEqualTo(1); // beta
      assertThat(indices.doubleColumn("index").get(1)).isNegative(); // a
    }
    assertThatThrownBy(() -> r0Formula(seir)).hasMessageContaining("the rates are periodic");
    assertThatThrownBy(() -> r0Formula(seir.with("a", 0)).at(seir))
        .hasMessageContaining("periodic");
    assertThatThrownBy(() -> r0(seir.with("a", 1.2))).hasMessageContaining("negative");
  }

  @Test
  void oneInfectedClassHasTheR0OfTheMeanRates() {
    assertClose(r0(SIS), 0.8, 1e-9);
    assertThat(r0Formula(SIS).text()).isEqualTo("beta/gamma");
    Model days =
        model(
            "S=9990 I=10 R=0",
            "gamma=0.2",
            "S=>I:0.18*(1 + 0.3*cos(6.283185307*t/365))*S*I/10000; I->R:gamma*I; R->S:R/180");
    assertClose(r0(days), 0.9, 1e-9);
  }

  @Test
  void saysWhatItDoesWithWhatDoesNotRepeat() {
    Model unrelated = SIS.with("b", "beta*(1 + 0.3*cos(t) + 0.3*cos(sqrt(2)*t))");
    assertThat(notices(() -> assertClose(r0(unrelated), 0.8, 1e-4)).get(0)).contains("approximate");
    Model fading = seir("exp(-0.02*(t - 2000))*" + SEASON);
    assertThat(notices(() -> assertClose(Analysis.r0From(fading, 2000), SEIR, 1e-8)).get(0))
        .contains("(period 1)", "held as it is at t = 2000");
    assertThat(notices(() -> r0(SIS.plus("at 1 move 0.5*I from I to S every 1"))).get(1))
        .contains("`every` are left out");
    assertThat(notices(() -> r0(seir(SEASON).with("a", 0)))).isEmpty();
  }

  @Test
  void takesATrendAtTheStartOfTheRun() {
    Model trend = model("S=990 I=10", "b=3", "S=>I:b*exp(-0.02*(t - 2000))*S*I/1000; I->:I");
    assertClose(ReproductionNumber.of(trend, 2000).at(trend.values()), 3, 1e-12);
    Table grid = Analysis.r0From(trend, 2000, vary("b", linspace(1, 3, 500)));
    assertClose(grid.doubleColumn("R0").max(), 3, 1e-12);
    assertThat(report(trend, linspace(2000, 2020, 21)).toString())
        .contains("R0 = 3,", "at t = 2000", "no equilibrium is given")
        .doesNotContain("t = 0", "stable");
  }

  @Test
  void noCallPassesOffFrozenEquilibriaAsTheModels() {
    assertThat(report(SIS, 5).toString())
        .contains("R0 = 0.8,", "Floquet exponent at the disease-free state is −0.2.")
        .doesNotContain("endemic");
    for (Runnable call :
        List.<Runnable>of(
            () -> equilibria(SIS),
            () -> eigenvalues(SIS),
            () -> atEndemic(SIS),
            () -> bifurcation(SIS, vary("beta", 0.5, 2)))) {
      assertThat(notices(call).get(0)).contains("t = 0", "hold only for rates frozen there");
    }
  }
}
