package org.tblab.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.tblab.Lab;
import org.tblab.fitting.Fit;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** With births, R0 = βΛ/(μ(γ + μ)), whatever the start. */
class MissingValuesTest {
  private static final Model BARE =
      Model.parse("S' = Λ − βSI − μS\nI' = βSI − (γ + μ)I\nR' = γI − μR");
  private static final Model RATES = BARE.plus("Λ = 10, β = 0.002, μ = 0.02, γ = 0.18");

  @Test
  void theTextReadsBack() {
    assertThat(BARE.text()).contains("compartment S = ?\n", "parameter beta = ?\n");
    assertThat(Model.parse(BARE.text()).missing())
        .containsExactly("S", "I", "R", "Lambda", "beta", "mu", "gamma");
    assertThat(BARE.with("beta", 2).text()).contains("parameter beta = 2\n");
    assertThat(BARE.infected()).containsExactly("I");
  }

  @Test
  void everyNumericCallListsWhatItLacks() {
    Model m = BARE.plus("Λ = 10, γ = 0.1, S(0) = 1, I(0) = 1, R(0) = 0");
    List<ThrowingCallable> calls =
        List.of(
            () -> Lab.simulate(m, 10),
            () -> Lab.simulate(m, 10, Lab.vary("gamma", 1, 2)),
            () -> Lab.stochastic(m, 10).toString(),
            () -> Lab.r0(m),
            () -> Lab.r0(m, Lab.vary("gamma", 1, 2)),
            () -> Lab.effectiveR(m, 10),
            () -> Lab.equilibria(m),
            () -> Lab.eigenvalues(m),
            () -> Lab.atEndemic(m),
            () -> Lab.sensitivity(m),
            () -> Lab.threshold(m, "gamma"),
            () -> Lab.bifurcation(m, Lab.vary("gamma", 1, 2)),
            () -> Lab.bifurcationCoefficients(m, "gamma"),
            () -> m.value("beta/mu"));
    for (ThrowingCallable call : calls) {
      assertThatExceptionOfType(MissingValuesException.class)
          .as("call %d", calls.indexOf(call))
          .isThrownBy(call)
          .withMessageContaining("Parameters: `beta`, `mu`.");
    }
    assertThat(m.value("Lambda/gamma")).isEqualTo(100);
  }

  @Test
  void checkFindsSlipsInTheFormAndShowsNoStandIn() {
    assertThat(Lab.check(BARE).getString(0, "message")).startsWith("No faults").contains("missing");
    Model slipped = Model.parse("S' = Λ − βSI − μI, I' = βSI − γI, R' = δI − μR, E' = −E");
    assertThat(Lab.check(slipped).stringColumn("message").asList())
        .anyMatch(message -> message.startsWith("S can go below zero for some values"))
        .noneMatch(message -> message.matches(".*\\d.*"));
  }

  @Test
  void aReportGivesWhatItCan() {
    assertThat(Lab.report(BARE).toString())
        .contains("No faults were found", "Parameters: `Lambda`, `beta`, `mu`, `gamma`.")
        .doesNotContain("There is no");
    assertThat(Lab.report(RATES).toString())
        .contains("R0 = 5,", "endemic equilibrium is locally stable", "lacks. Initial values");
  }

  /** The data are x = 8 exp(-t/2). */
  @Test
  void aFitSuppliesWhatItEstimates() {
    Table data =
        Table.create(
            DoubleColumn.create("t", 0, 1, 2, 3),
            DoubleColumn.create("y", 8, 4.852245, 2.943036, 1.785041));
    Fit half =
        Lab.fit(Model.parse("x' = -kx"), data).time("t").observe("y", "x").estimate("k", 0, 9);
    assertThatExceptionOfType(MissingValuesException.class)
        .isThrownBy(half::run)
        .withMessageContaining("lacks. Initial values: `x`.");
    Model best = half.estimate("x", 1, 100).run().model();
    assertThat(best.value("k")).isCloseTo(0.5, within(1e-5));
    assertThat(best.value("x")).isCloseTo(8, within(1e-5));
  }

  @Test
  void aSweepSuppliesWhatItVaries() {
    Model m = Model.parse("x' = -kx, x(0) = 1");
    double[] x =
        Lab.simulate(m, new double[] {0, 1}, Lab.vary("k", 2)).doubleColumn("x").asDoubleArray();
    assertThat(x[1]).isCloseTo(Math.exp(-2), within(1e-6));
  }

  @Test
  void r0NeedsNoInitialValuesWhereBirthsFixThePopulation() {
    assertThat(Lab.r0(RATES)).isCloseTo(5, within(1e-9));
    assertThat(Lab.threshold(RATES, "beta")).isCloseTo(0.0004, within(1e-12));
    assertThat(Lab.r0(RATES, Lab.vary("beta", 0.004)).doubleColumn("R0").get(0))
        .isCloseTo(10, within(1e-9));
    assertThat(Lab.equilibria(RATES).doubleColumn("S").asDoubleArray())
        .containsExactly(new double[] {500, 100}, within(1e-6));
    assertThatExceptionOfType(MissingValuesException.class)
        .isThrownBy(() -> Lab.r0(BARE))
        .withMessageNotContaining("Initial");
    assertThatExceptionOfType(MissingValuesException.class)
        .isThrownBy(() -> Lab.simulate(RATES, 1))
        .withMessageContaining("Initial values: `S`, `I`, `R`.");
  }

  @Test
  void r0OfAClosedPopulationNeedsThem() {
    Model closed = Model.parse("S' = −βSI/N, I' = βSI/N − γI, R' = γI, N = S + I + R, β = 2");
    assertThatExceptionOfType(MissingValuesException.class)
        .isThrownBy(() -> Lab.r0(closed))
        .withMessageContainingAll("`gamma`", "`S`, `I`, `R`");
    assertThatExceptionOfType(MissingValuesException.class)
        .isThrownBy(() -> Lab.r0(closed.with("gamma", 1)))
        .withMessageContaining("`S`, `I`, `R`");
  }

  @Test
  void standInsServeWorkInSymbols() {
    String formula = Lab.r0Formula(BARE.withStandIns(0)).text();
    assertThat(RATES.value(formula)).isCloseTo(5, within(1e-12));
    assertThat(Lab.diagram(BARE).getHeight())
        .isEqualTo(Lab.diagram(BARE.withStandIns(1)).getHeight());
  }

  /** S settles at K(1 - μ/r), and R0 is β S/γ. */
  @Test
  void standInsKeepALogisticPopulationAlive() {
    Model m = Model.parse("S' = rS(1 − S/K) − μS − βSI, I' = βSI − γI");
    String formula = Lab.r0Formula(m.withStandIns(0)).text();
    assertThat(m.plus("r = 2, μ = 1, K = 100, β = 0.1, γ = 1").value(formula))
        .isCloseTo(5, within(1e-12));
  }

  /** With p = 3, the gain of I is no share of the loss of E. */
  @Test
  void flowsAreWorkedOutAgainWhenValuesArrive() {
    String text = "E' = -kE, I' = pkE - I";
    assertThat(Model.parse(text).with("p", 3).structure().flows())
        .isEqualTo(Model.parse(text + ", p = 3").structure().flows());
  }
}
