package org.tblab.analysis.strain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tblab.Lab;
import org.tblab.analysis.BifurcationCoefficients;
import org.tblab.analysis.symbolic.Brief;
import org.tblab.model.Model;
import org.tblab.support.Feedback;
import org.tblab.support.NoResultException;
import tech.tablesaw.api.Table;

class InvasionTest {
  private static final Model SUPERINFECTION =
      Brief.model(
          "S=900 A=50 B=50 | a=3 b=2 s=0.6",
          "-> S : 100; S => A : a*S*A/1000; S => B : b*S*B/1000; A => B : s*b*A*B/1000;"
              + "S -> : 0.1*S; A -> : 0.5*A; B -> : 0.8*B");

  private static double number(Table table, String resident, String invader) {
    return table
        .where(
            table
                .stringColumn("resident")
                .isEqualTo(resident)
                .and(table.stringColumn("invader").isEqualTo(invader)))
        .doubleColumn("number")
        .getDouble(0);
  }

  private static String notices(Model model) {
    try (Feedback.Diversion diversion = Feedback.divert()) {
      Lab.invasion(model);
      return String.join("\n", diversion.notices());
    }
  }

  /** By hand: A alone has S = A = 500/3, and B alone has S = 400 and B = 75. */
  @Test
  void superinfectionHasItsClosedForms() {
    Table table = Lab.invasion(SUPERINFECTION);
    assertThat(table.columnNames()).containsExactly("resident", "invader", "number");
    assertThat(table.stringColumn("resident").asList()).containsExactly("none", "none", "A", "B");
    assertThat(table.doubleColumn("number").asDoubleArray())
        .containsExactly(new double[] {6, 2.5, 2.0 / 3, 1.2 / 0.59}, within(1e-9));
  }

  /** From SymPy's FV⁻¹ at the state that SciPy reaches without the invader; Trauer's in shares. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "jung2002 | L_2, I_2 | L_1, I_1 | 2.241377765",
        "roeger2009 | L, I | J1 | 0.778429693",
        "roeger2009 | J1 | L, I | 2.475416887",
        "trauer2014 | L_Am, L_Bm, I_m, T_m | L_A, L_B, I, T | 0.846241358"
      })
  void publishedModelsAgreeWithSciPy(String name, String resident, String invader, double number) {
    assertThat(number(Lab.invasion(Brief.published(name)), resident, invader))
        .isCloseTo(number, within(1e-8));
  }

  /** Without superinfection, each number is the ratio of the two strains' R0. */
  @Test
  void threeStrainsCompete() {
    Model m =
        Model.parse(
            "S' = 1 - 2*S*A - 3*S*B - 5*S*C - S, A' = 2*S*A - A, B' = 3*S*B - B, C' = 5*S*C - C");
    Table table = Lab.invasion(m);
    assertThat(table.rowCount()).isEqualTo(9);
    assertThat(number(table, "B", "C")).isCloseTo(5.0 / 3, within(1e-9));
  }

  @Test
  void aResidentThatCannotBeAloneHasNoNumber() {
    Model m = Brief.published("kuddus2022");
    assertThat(number(Lab.invasion(m), "L_s, I_s", "L_r, I_r")).isNaN();
    assertThat(notices(m)).contains("give rise to `L_r, I_r`", "its own R0 is 0.69663");
  }

  /** A alone is the Rosenzweig–MacArthur model, which cycles for a capacity above 3. */
  @Test
  void aResidentThatCyclesHasNoNumber() {
    Model m =
        Model.parse(
            "S' = S*(1 - S/10) - S*A/(1 + S) - 0.1*S*B, A' = S*A/(1 + S) - 0.5*A,"
                + " B' = 0.1*S*B - 0.4*B");
    assertThat(number(Lab.invasion(m), "A", "B")).isNaN();
    assertThat(notices(m)).contains("may cycle", "0.25 for `B`");
  }

  /** A alone has (0.5 + 6A)(1 − A) = 1, whose larger root is the stable one. */
  @Test
  void aBistableResidentIsTakenAtItsStableState() {
    Model m =
        Brief.model(
            "S=0.8 A=0.1 B=0.1 | b=2",
            "S => A : (0.5 + 6*A)*S*A; A -> S : A; S => B : b*S*B; B -> S : B");
    assertThat(number(Lab.invasion(m), "A", "B"))
        .isCloseTo(2 * (1 - (5.5 + Math.sqrt(18.25)) / 12), within(1e-9));
    assertThat(notices(m)).contains("`A` is bistable");
  }

  /** Nobody dies of infection, so growth is 0.1 and the number is (2/0.7)/(3/1.2) by hand. */
  @Test
  void aGrowingPopulationWithAgesIsTakenInShares() {
    Model m =
        Brief.model(
            "S=900 A=50 B=50 | a=3",
            "ages 0, 15; let N = S + A + B; -> S : 0.2*N; S => A : a*S*A/N; S => B : 2*S*B/N;"
                + "S -> : 0.1*S; A -> : 0.1*A; B -> : 0.1*B; A -> S : A; B -> S : 0.5*B");
    assertThat(Lab.invasion(m).doubleColumn("number").getDouble(2))
        .isCloseTo((2 / 0.7) / (3 / 1.2), within(1e-9));
    assertThat(Lab.bifurcationCoefficients(m, "a").threshold()).isCloseTo(1.2, within(1e-9));
  }

  /** By hand: R0 is 2 and 3, and a resident leaves 1/R0 of the people susceptible. */
  @Test
  void strainsInStrataAreNamedByTheLabelsThatTheirCellsShare() {
    Model m =
        Model.parse(
            """
            strata risk = low, high
            strata drug = ds, dr for I
            compartment S = 90
            compartment I = 10
            S => I[ds] : 0.02*S*I[ds]
            S => I[dr] : 0.03*S*I[dr]
            I -> S : I""");
    Table table = Lab.invasion(m);
    assertThat(table.stringColumn("invader").asList())
        .containsExactly("I[ds]", "I[dr]", "I[dr]", "I[ds]");
    assertThat(table.doubleColumn("number").asDoubleArray())
        .containsExactly(new double[] {2, 3, 1.5, 2.0 / 3}, within(1e-9));
  }

  @Test
  void oneStrainIsRefused() {
    for (String name : List.of("ccfeng1997", "chitnis2008")) {
      assertThatExceptionOfType(NoResultException.class)
          .isThrownBy(() -> Lab.invasion(Brief.published(name)))
          .withMessageContaining("two strains");
    }
  }

  /** By hand: w = (−5, 1, 0) and v = (0, 1, 0), so a = 2·(−5)·0.5/1000 and b = S/1000. */
  @Test
  void oneStrainBifurcatesWhileTheOtherIsAboveItsThreshold() {
    BifurcationCoefficients found = Lab.bifurcationCoefficients(SUPERINFECTION, "a");
    assertThat(new double[] {found.threshold(), found.a(), found.b()})
        .containsExactly(new double[] {0.5, -0.005, 1}, within(1e-9));
    assertThat(found.toString()).contains("the R0 of `A` alone", "unstable to that strain");
  }

  @Test
  void aBranchOutsideThePopulationIsNamed() {
    assertThat(Lab.bifurcationCoefficients(Brief.published("jung2002"), "beta_1").toString())
        .contains("negative in `L_2`, `I_2`");
  }
}
