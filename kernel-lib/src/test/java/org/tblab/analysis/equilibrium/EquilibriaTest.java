package org.tblab.analysis.equilibrium;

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

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.tblab.Reference;
import org.tblab.analysis.Analysis;
import org.tblab.model.Model;
import org.tblab.simulation.table.Trajectories;
import tech.tablesaw.api.Table;

/** Expected values are the reference files' or closed forms. */
class EquilibriaTest {
  private static void assertColumn(Table table, String column, double... expected) {
    assertThat(table.rowCount()).as("%s", table).isEqualTo(expected.length);
    for (int row = 0; row < expected.length; row++) {
      assertClose(table.doubleColumn(column).getDouble(row), expected[row], 1e-6);
    }
  }

  private static List<Boolean> stable(Table table) {
    return table.booleanColumn("stable").asList();
  }

  /** Zero, and then the positive roots of ax² + bx + c. */
  private static double[] withRoots(double a, double b, double c) {
    double root = Math.sqrt(b * b - 4 * a * c);
    DoubleStream roots = DoubleStream.of((-b - root) / (2 * a), (-b + root) / (2 * a));
    return DoubleStream.concat(DoubleStream.of(0), roots.filter(x -> x > 0)).sorted().toArray();
  }

  @Test
  void matchesTheReferenceValuesWithNoOtherRows() {
    List<Reference.Row> all = Reference.rows("stable");
    for (Reference.Row row : all) {
      Table table = Analysis.equilibria(row.model());
      int index = (int) row.at();
      assertThat(all)
          .filteredOn(r -> r.name().equals(row.name()) && r.with().equals(row.with()))
          .hasSize(table.rowCount());
      assertThat(stable(table).get(index)).isEqualTo(row.value() == 1);
      assertThat(table.getString(index, "kind")).isEqualTo(index == 0 ? "disease-free" : "endemic");
      for (Reference.Row cell : Reference.rows(row.name(), "equilibrium")) {
        if (cell.with().equals(row.with()) && cell.at() == index) {
          assertClose(table.doubleColumn(cell.column()).getDouble(index), cell.value(), 1e-6);
        }
      }
    }
  }

  @Test
  void findsAnEndemicStateJustAboveTheThresholdAndNoneAtOrBelowIt() {
    for (double size : new double[] {1, 1e9}) {
      Model sir = SIR.with("Lambda", 0.02 * size);
      for (double excess : new double[] {1e-8, 1e-3, 1e4}) {
        Table table = Analysis.equilibria(sir.with("beta", 0.12 * (1 + excess)));
        assertColumn(table, "I", 0, size * excess / (1 + excess) / 6);
        assertThat(stable(table)).containsExactly(false, true);
      }
      notices(() -> assertColumn(Analysis.equilibria(sir.with("beta", 0.12)), "I", 0));
      assertColumn(Analysis.equilibria(sir.with("beta", 0.12 * (1 - 1e-9))), "I", 0);
      assertColumn(Analysis.equilibria(sir.with("beta", 0)), "I", 0);
    }
  }

  @Test
  void separatesTwoStatesBesideAFold() {
    Model model = Reference.model("reinfection");
    assertThat(Analysis.equilibria(model.with("beta", 4.97299)).rowCount()).isEqualTo(1);
    assertThat(Analysis.equilibria(model.with("beta", 4.973001)).rowCount()).isEqualTo(3);
  }

  @Test
  void findsTheRootsOfTheLeakyVaccinesQuadratic() {
    SplittableRandom random = new SplittableRandom(1);
    int bistable = 0;
    for (int trial = 0; trial < 150; trial++) {
      Model m =
          LEAKY_VACCINE
              .with("beta", random.nextDouble(1, 12))
              .with("phi", random.nextDouble(0.05, 1))
              .with("sigma", random.nextDouble(0.01, 0.2));
      double[] expected =
          withRoots(
              m.value("sigma*beta"),
              m.value("mu + theta + sigma*(phi + mu + c - beta)"),
              m.value("(mu+c)*(mu+theta+phi)/beta - (mu+theta+sigma*phi)"));
      assertColumn(Analysis.equilibria(m), "I", expected);
      bistable += expected.length / 3;
    }
    assertThat(bistable).isGreaterThan(10);
  }

  @Test
  void findsStatesOnBothSidesOfACorner() {
    // Above capacity, (0.2 I + 2)(0.1 + 0.01 I) = 0.1 I.
    Model model = LIMITED_TREATMENT.with("beta", 0.01);
    assertColumn(Analysis.equilibria(model), "I", withRoots(0.002, 0.04 - 0.1, 0.2));
  }

  @Test
  void findsStatesThatNoThresholdLeadsTo() {
    // Liu, Levin and Iwasa's incidence. R0 is 0, and 5 I (1 - I) = 1.
    Table table = Analysis.equilibria(model("S=0.9 I=0.1", "", "S=>I:5*S*I^2; I->S:I"));
    assertColumn(table, "I", withRoots(5, -5, 1));
    assertThat(stable(table)).containsExactly(true, false, true);
  }

  @Test
  void findsEachStrainAloneAndTheirCoexistence() {
    Table table = Analysis.equilibria(TWO_STRAINS);
    // Together, S + I = g2/b2 and b1 S = g1 + b2 J.
    assertColumn(table, "I", 0, 0, 0.15, 0.75);
    assertColumn(table, "J", 0, 0.4, 0.4, 0);
    assertThat(stable(table)).containsExactly(false, false, true, false);
  }

  @Test
  void keepsConservedTotalsWithoutCallingThemUnstable() {
    Table sirs = Analysis.equilibria(CLOSED_SIRS);
    assertColumn(sirs, "S", 1000, 200);
    assertColumn(sirs, "I", 0, 800 / 3.0);
    assertThat(stable(sirs)).containsExactly(false, true);
    Table malaria = Analysis.equilibria(HOST_AND_VECTOR);
    assertColumn(malaria, "X", 0, 1000 * 89 / (90 + 1.5));
    assertThat(stable(malaria)).containsExactly(false, true);
  }

  @Test
  void listsOneStateForADiseaseFreeContinuum() {
    Model closed = Reference.model("closed-sir").with("R", 100);
    assertColumn(Analysis.equilibria(closed), "S", 763);
    assertThat(stable(Analysis.equilibria(closed))).containsExactly(false);
    assertThat(stable(Analysis.equilibria(closed.with("beta", 0.2)))).containsExactly(true);
    assertColumn(Analysis.equilibria(CLOSED_SIRS.with("omega", 0)), "R", 90);
  }

  @Test
  void includesExtinctionUnderLogisticGrowth() {
    Table table = Analysis.equilibria(LOGISTIC);
    assertColumn(table, "S", 1000, 0, 200);
    assertColumn(table, "I", 0, 0, 160);
    assertThat(stable(table)).containsExactly(false, false, true);
  }

  @Test
  void findsEndemicStatesWhereThereIsNoDiseaseFreeOne() {
    Model imported = model("S=1 I=0", "", "S=>I:2*S*I + 0.5*S; I->S:I; infected I");
    assertThat(
            notices(
                () ->
                    assertColumn(Analysis.equilibria(imported), "I", (0.5 + Math.sqrt(4.25)) / 4)))
        .hasSize(1);
    Model regulated = model("S=10 I=1", "", "->S:0.5*(S+I); S=>I:0.01*S*I; I->:2*I");
    assertThat(notices(() -> assertColumn(Analysis.equilibria(regulated), "I", 0, 200 / 3.0)))
        .hasSize(1);
  }

  @Test
  void listsNoEmptyStateWhereRatesDivideByThePopulation() {
    Model model =
        model(
            "S=99 I=1",
            "",
            "let N = S+I; ->S:0.1*N*(1-N/1000); S=>I:0.8*S*I/N; I->S:0.35*I; I->:0.05*I");
    assertColumn(Analysis.equilibria(model), "S", 1000, 375);
  }

  @Test
  void judgesAStateWithAnInfiniteSlopeUnstable() {
    Table table = Analysis.equilibria(model("S=5 I=1", "", "S=>I:S*sqrt(I); I->S:I"));
    assertColumn(table, "I", 0, 4);
    assertThat(table.doubleColumn("leading eigenvalue").asDoubleArray())
        .startsWith(Double.POSITIVE_INFINITY);
  }

  @Test
  void leavesOutRunningTotals() {
    Model counted = SIR.plus("compartment D = 0\nI -> D : 0.05*I");
    List<String> notices =
        notices(
            () ->
                assertThat(Analysis.equilibria(counted).columnNames())
                    .containsExactly("kind", "stable", "S", "I", "R", "leading eigenvalue"));
    assertThat(notices).singleElement().asString().contains("`D`");
  }

  @Test
  void givesAllEigenvaluesAndMarksTheConservedZeros() {
    // The endemic Jacobian in (I, R) has trace -(11/60) and determinant 1/50.
    double imaginary = Math.sqrt(0.02 - Math.pow(11 / 120.0, 2));
    Table table = Analysis.eigenvalues(CLOSED_SIRS);
    assertColumn(table, "real", 0.4, 0, -0.05, 0, -11 / 120.0, -11 / 120.0);
    assertColumn(table, "imaginary", 0, 0, 0, 0, imaginary, -imaginary);
    assertThat(table.booleanColumn("conserved").asList())
        .containsExactly(false, true, false, true, false, false);
  }

  @Test
  void startsARunAtTheStableEndemicState() {
    Model start = Analysis.atEndemic(Reference.model("reinfection").with("S", "20*I"));
    Table run = Trajectories.simulate(start, new double[] {0, 100});
    assertColumn(run, "I", 2920.038954, 2920.038954);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Analysis.atEndemic(SIR.with("beta", 0.06)))
        .withMessageContaining("R0 is 0.5");
  }

  @Test
  void followsTheEndemicStateFromAGuess() {
    EndemicState endemic = EndemicState.of(CLOSED_SIRS, 0);
    double[] first = endemic.stable(CLOSED_SIRS.values()).orElseThrow();
    assertThat(endemic.near(CLOSED_SIRS.with("S", 1100).values(), first).orElseThrow())
        .containsExactly(new double[] {200, 1000 / 3.0, 2000 / 3.0}, within(1e-8));
    assertThat(endemic.near(CLOSED_SIRS.with("beta", 1e-5).values(), first)).isEmpty();
  }

  /** Identical groups that mix freely behave as one SIR model, whose endemic S is N/R0. */
  @Test
  void manyOpenGroupsHaveNoConservedTotal() {
    int groups = 60;
    Model.Builder builder = Model.builder("Groups").let("N", String.valueOf(100 * groups));
    List<String> infectious = new ArrayList<>();
    for (int i = 0; i < groups; i++) {
      infectious.add("I" + i);
      builder
          .compartment("S" + i, 99)
          .compartment("I" + i, 1)
          .flow("", "S" + i, "1")
          .infection("S" + i, "I" + i, "force*S" + i)
          .flow("S" + i, "", "0.01*S" + i)
          .flow("I" + i, "", "0.1*I" + i);
    }
    Model m = builder.let("force", "0.5*(" + String.join(" + ", infectious) + ")/N").build();
    assertColumn(Analysis.equilibria(m), "S7", 100, 20);
  }
}
