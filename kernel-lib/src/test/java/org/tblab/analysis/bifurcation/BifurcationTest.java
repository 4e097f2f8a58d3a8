package org.tblab.analysis.bifurcation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.analysis.Examples.CLOSED_SIRS;
import static org.tblab.analysis.Examples.HOST_AND_VECTOR;
import static org.tblab.analysis.Examples.LEAKY_VACCINE;
import static org.tblab.analysis.Examples.LIMITED_TREATMENT;
import static org.tblab.analysis.Examples.LOGISTIC;
import static org.tblab.analysis.Examples.SIR;
import static org.tblab.analysis.Examples.TWO_STRAINS;
import static org.tblab.analysis.Examples.assertClose;
import static org.tblab.analysis.Examples.model;
import static org.tblab.analysis.Examples.notices;
import static org.tblab.simulation.schedule.Times.linspace;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.tblab.Reference;
import org.tblab.analysis.Analysis;
import org.tblab.analysis.BifurcationCoefficients;
import org.tblab.model.Model;
import org.tblab.simulation.Axis;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.Table;

/** Expected values are the reference files' or closed forms. */
class BifurcationTest {
  private static final Model REINFECTION = Reference.model("reinfection");

  private static Table where(Table table, String column, String value) {
    return table.where(table.stringColumn(column).isEqualTo(value));
  }

  private static void assertPoints(
      Table table, String point, double tolerance, double... expected) {
    double[] values = where(table, "point", point).doubleColumn(0).asDoubleArray();
    Arrays.sort(values);
    assertThat(values).containsExactly(expected, within(tolerance));
  }

  /** At each value of the axis, the rows are those of a fresh search. */
  private static Table checked(Model model, String name, double... values) {
    Table table = Analysis.bifurcation(model, Axis.of(name, values));
    for (double value : values) {
      Table rows = table.where(table.doubleColumn(0).isEqualTo(value));
      Table expected = Analysis.equilibria(model.with(name, value));
      assertThat(rows.rowCount()).as("%s", rows).isEqualTo(expected.rowCount());
      for (Row row : expected) {
        assertThat(rows)
            .anyMatch(
                own ->
                    own.getBoolean("stable").equals(row.getBoolean("stable"))
                        && model.compartments().stream()
                            .allMatch(
                                c ->
                                    Math.abs(own.getDouble(c) - row.getDouble(c))
                                        <= 1e-7 * row.getDouble(c)));
      }
    }
    return table;
  }

  @Test
  void followsTheBackwardBranchThroughItsFold() {
    Table table = checked(REINFECTION, "beta", linspace(0, 12, 25));
    assertThat(table.columnNames())
        .containsExactly("beta", "R0", "branch", "stable", "S", "E", "I", "T", "point");
    assertPoints(table, "fold", 1e-6, 4.973000);
    assertClose(where(table, "point", "fold").doubleColumn("R0").getDouble(0), 0.559569, 1e-6);
    assertPoints(table, "branch point", 1e-7, 7.5 / 0.843910343, 7.5 / 0.843910343);
    assertThat(where(table, "branch", "endemic").doubleColumn("I").asDoubleArray())
        .startsWith(0)
        .isSorted();
  }

  @Test
  void findsBranchesThatMeetOutsideTheRange() {
    assertPoints(checked(REINFECTION, "beta", 2, 7), "fold", 1e-6, 4.973000);
    Table apart = checked(REINFECTION, "beta", 6, 7, 8);
    assertThat(apart.stringColumn("branch").unique().asList())
        .containsExactlyInAnyOrder("disease-free", "endemic", "endemic 2");
    assertPoints(checked(REINFECTION, "beta", 12, 6), "fold", 0);
  }

  @Test
  void showsEgudasModelToBeForward() {
    Model eguda = Reference.model("eguda");
    Table table = checked(eguda, "alpha", linspace(0.01, 0.5, 8));
    assertPoints(table, "fold", 0);
    assertThat(where(table, "branch", "endemic").doubleColumn("R0").min())
        .isCloseTo(1, within(1e-9));
    assertThat(Analysis.bifurcationCoefficients(eguda, "alpha").direction()).isEqualTo("forward");
    assertThat(Analysis.bifurcationCoefficients(REINFECTION, "beta").direction())
        .isEqualTo("backward");
  }

  @Test
  void startsFromARateOfZeroAndTakesAThresholdOnTheAxis() {
    checked(Reference.model("suddin-bano").with("psi", 0), "rho", linspace(0, 0.1, 6));
    notices(
        () ->
            assertPoints(checked(CLOSED_SIRS, "rho", 0, 0.1, 0.3), "branch point", 1e-9, 0.2, 0.2));
    assertPoints(
        Analysis.bifurcation(SIR, Axis.of("beta", 0, 0.06, 0.12, 0.5)),
        "branch point",
        0,
        0.12,
        0.12);
  }

  @Test
  void variesTheSizeOfAClosedPopulation() {
    assertPoints(checked(CLOSED_SIRS, "S", 0, 50, 500), "branch point", 1e-6, 100, 100);
  }

  @Test
  void findsCoexistenceBetweenTwoValuesOfTheAxis() {
    // J invades I at b2 = g2, and I can invade J while b1 g2/b2 > g1 + b2 - g2.
    double excluded = 0.1 + Math.sqrt(4.81);
    assertPoints(
        checked(TWO_STRAINS, "b2", 0.5, 50),
        "branch point",
        1e-7,
        1.2,
        1.2,
        1.2,
        1.2,
        excluded,
        excluded);
  }

  @Test
  void turnsAtACorner() {
    // Capacity is reached at beta = 0.12/7.6. Above it, the root is double where (8 beta - 0.02)² =
    // 0.16 beta.
    Table table = checked(LIMITED_TREATMENT, "beta", linspace(0.005, 0.02, 5));
    double smooth = 0.02 * (12 + Math.sqrt(80)) / 64;
    assertPoints(table, "fold", 1e-9, smooth, 0.12 / 7.6);
  }

  @Test
  void reachesTheBranchPointThoughTheRateIsNoisyThere() {
    Model model = model("S=99 I=1", "beta=0.03", "S=>I:S*(1 - exp(-beta*I)); I->S:I");
    for (double end : linspace(0.02, 0.2, 12)) {
      Table table = checked(model, "beta", 0, end);
      assertPoints(table, "branch point", 1e-9, 0.01, 0.01);
      assertPoints(table, "fold", 0);
    }
  }

  @Test
  void closesALoop() {
    Model isola = model("S=0.9 I=0.1", "x=0", "S=>I:5/(1 + x^2)*S*I^2; I->S:I");
    Table table = Analysis.bifurcation(isola, Axis.of("x", linspace(-1, 1, 8)));
    assertPoints(table, "fold", 1e-9, -0.5, 0.5);
    assertThat(table.stringColumn("branch").countUnique()).isEqualTo(2);
  }

  @Test
  void locatesAHopfBifurcation() {
    // Rosenzweig and MacArthur's equations lose stability at K = h + 2 S*, with S* = 1.
    Model cycling = model("S=1 I=1", "K=2", "->S:S*(1-S/K); S=>I:2*S*I/(1+S); I->:I");
    assertPoints(checked(cycling, "K", 0.4, 2.2, 5), "Hopf", 1e-9, 3);
  }

  @Test
  void givesCoefficientsThatPredictTheBranch() {
    BifurcationCoefficients sir = Analysis.bifurcationCoefficients(SIR, "beta");
    assertClose(sir.a(), -2 * 0.12 * 6 / 1000, 1e-10);
    assertClose(sir.b(), 1, 1e-10);
    assertThat(sir.toString()).contains("beta = 0.12 is forward", "beta above");
    record Case(Model model, String name) {}
    for (Case c :
        List.of(
            new Case(REINFECTION, "r"),
            new Case(CLOSED_SIRS, "rho"),
            new Case(CLOSED_SIRS, "S"),
            new Case(LEAKY_VACCINE, "beta"),
            new Case(HOST_AND_VECTOR, "g"),
            new Case(LOGISTIC, "K"),
            new Case(model("I=0.1", "b=3", "I' = b*I*(1 - I) - I"), "b"))) {
      BifurcationCoefficients at = Analysis.bifurcationCoefficients(c.model, c.name);
      double step = -1e-7 * at.threshold() * Math.signum(at.a() * at.b());
      Model beside = c.model.with(c.name, at.threshold() + step);
      Table endemic = where(Analysis.equilibria(beside), "kind", "endemic");
      double infected =
          beside.infected().stream().mapToDouble(i -> endemic.doubleColumn(i).getDouble(0)).sum();
      assertClose(infected, -2 * at.b() * step / at.a(), 1e-4);
    }
  }

  @Test
  void saysWhereTheTheoryDoesNotApply() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Analysis.bifurcationCoefficients(Reference.model("closed-sir"), "beta"))
        .withMessageContaining("continuum");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Analysis.bifurcation(SIR, Axis.of("beta", 1, 1)))
        .withMessageContaining("needs a range");
  }
}
