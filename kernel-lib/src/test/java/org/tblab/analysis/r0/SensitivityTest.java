package org.tblab.analysis.r0;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.analysis.Examples.CLOSED_SIRS;
import static org.tblab.analysis.Examples.HOST_AND_VECTOR;
import static org.tblab.analysis.Examples.LEAKY_VACCINE;
import static org.tblab.analysis.Examples.LOGISTIC;
import static org.tblab.analysis.Examples.SIR;
import static org.tblab.analysis.Examples.TWO_STRAINS;
import static org.tblab.analysis.Examples.assertClose;
import static org.tblab.analysis.Examples.model;
import static org.tblab.analysis.Examples.notices;

import org.junit.jupiter.api.Test;
import org.tblab.Reference;
import org.tblab.analysis.Analysis;
import org.tblab.model.Model;
import tech.tablesaw.api.Table;

/** Expected values are the reference files', or derivatives of the closed forms in R0Test. */
class SensitivityTest {
  private static double index(Model model, String name) {
    Table table = Analysis.sensitivity(model);
    return table.doubleColumn("index").getDouble(table.stringColumn("parameter").indexOf(name));
  }

  @Test
  void matchesTheReferenceValuesWithExactZeros() {
    for (Reference.Row row : Reference.rows("sensitivity")) {
      assertThat(index(row.model(), row.where()))
          .as("%s", row)
          .isCloseTo(row.value(), within(row.value() == 0 ? 0 : 1e-7));
    }
  }

  @Test
  void putsTheLargestFirstAndEqualOnesAsDeclared() {
    assertThat(Analysis.sensitivity(HOST_AND_VECTOR).stringColumn("parameter").asList())
        .containsExactly("a", "b", "c", "r", "g");
    assertThat(Analysis.sensitivity(HOST_AND_VECTOR).doubleColumn("index").asList())
        .containsExactly(1.0, 0.5, 0.5, -0.5, -0.5);
  }

  @Test
  void followsTheDiseaseFreeState() {
    assertThat(index(LOGISTIC, "K")).isEqualTo(1);
    assertThat(index(LOGISTIC, "r")).isZero();
    assertClose(index(CLOSED_SIRS.with("rho", 0.2), "rho"), -0.8, 1e-12);
    assertClose(index(LEAKY_VACCINE, "mu"), 0.01 * (1 / 0.07 - 1 / 1.01 - 1 / 0.52), 1e-11);
  }

  @Test
  void followsInitialFormulas() {
    Model model = model("S=(1-v)*N-I I=1 R=v*N", "N=500 v=0.2 beta=1", "S=>I:beta*S*I; I->R:I");
    assertThat(index(model, "N")).isEqualTo(1);
    assertClose(index(model, "v"), -0.25, 1e-12);
  }

  @Test
  void followsWhereAClosedPopulationEndsUp() {
    Model split = model("U=100 S=0 V=0 I=0", "a=1 b=3", "U->S:a*U; U->V:b*U; S=>I:S*I; I->V:I");
    assertClose(index(split, "a"), 0.75, 1e-8);
  }

  @Test
  void coversPopulationsThatGrowOrOnlyJustBalance() {
    Model model =
        model(
            "S=99 I=1",
            "b=0.03 mu=0.01 beta=1 g=0.09",
            "->S:b*(S+I); S=>I:beta*S*I/(S+I); I->S:g*I; S->:mu*S; I->:mu*I");
    assertClose(index(model, "mu"), -0.1, 1e-7);
    assertClose(index(model.with("b", 0.01), "mu"), -0.1, 1e-7);
    assertThat(index(model.with("b", 0.01), "b")).isZero();
  }

  @Test
  void takesTheLeadingStrainAndARiseAtATie() {
    assertThat(index(TWO_STRAINS, "b1")).isEqualTo(1);
    assertThat(index(TWO_STRAINS, "b2")).isZero();
    Model tied = TWO_STRAINS.with("b2", 4.8);
    assertThat(notices(() -> assertThat(index(tied, "b2")).isEqualTo(1))).hasSize(1);
    assertThat(notices(() -> assertThat(index(tied, "g1")).isZero())).hasSize(1);
  }

  @Test
  void refusesAnR0OfZero() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Analysis.sensitivity(SIR.with("beta", 0)))
        .withMessageContaining("R0 is 0");
  }
}
