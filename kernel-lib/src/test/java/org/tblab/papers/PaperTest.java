package org.tblab.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tblab.model.Model;
import org.tblab.support.Feedback;
import tech.tablesaw.api.DoubleColumn;

/** The builder, on an SIR model with births whose closed forms are in any textbook. */
class PaperTest {
  private static final Model SIR =
      Model.parse(
          """
          compartment S = 99
          compartment I = 1
          compartment R = 0
          parameter beta = 3
          parameter gamma = 0.9
          parameter mu = 0.1
          parameter v = 0
          -> S : 100*mu
          S => I : beta*S*I/100
          I -> R : gamma*I
          S -> R : v*S
          S -> : mu*S
          I -> : mu*I
          R -> : mu*R
          """);

  private static Paper.Builder paper() {
    return Paper.builder("A paper", SIR);
  }

  private static ClaimRow only(Paper.Builder paper) {
    List<ClaimRow> rows = ClaimRow.all(paper.build().claims());
    assertThat(rows).hasSize(1);
    return rows.get(0);
  }

  @Test
  void hasTheFixedColumns() {
    assertThat(paper().build().claims().columnNames())
        .containsExactly("where", "claim", "printed", "computed", "verdict", "note");
  }

  @Test
  void aRemarkIsComputedApartFromTheClaims() {
    Paper paper =
        paper()
            .number("p. 1", "R0", "3.00", ModelProperties::r0)
            .number("p. 2", "R0 without deaths", "3.33", ModelProperties::r0)
            .asRemark()
            .note("Our reading.")
            .notCheckable("p. 3", "Units", "None are given.")
            .asRemark()
            .build();
    assertThat(ClaimRow.all(paper.claims())).extracting(ClaimRow::where).containsExactly("p. 1");
    assertThat(paper.remarks().columnNames())
        .containsExactly("where", "remark", "tested", "computed", "outcome", "note");
    assertThat(ClaimRow.all(paper.remarks()))
        .containsExactly(
            new ClaimRow("p. 2", "R0 without deaths", "3.33", "3", "does not hold", "Our reading."),
            new ClaimRow("p. 3", "Units", "", "", "not computed", "None are given."));
    assertThat(paper.remarks(SIR.with("beta", 3.33)).getString(0, "outcome")).isEqualTo("holds");
    assertThat(paper.toString()).endsWith("1 claim and 2 remarks.");
    assertThat(paper().build().remarks().rowCount()).isZero();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> paper().asRemark())
        .withMessageContaining("must follow");
  }

  @Test
  void aNumberFollowsTheModelThatItIsJudgedOn() {
    Paper paper = paper().number("p. 1", "R0", "3.00", ModelProperties::r0).build();
    assertThat(ClaimRow.all(paper.claims()))
        .containsExactly(new ClaimRow("p. 1", "R0", "3.00", "3", "reproduced", ""));
    assertThat(ClaimRow.all(paper.claims(SIR.with("beta", 3.5))))
        .containsExactly(new ClaimRow("p. 1", "R0", "3.00", "3.5", "differs", ""));
  }

  @Test
  void aTupleIsAsGoodAsItsWorstEntry() {
    assertThat(only(paper().number("", "", "(33.3, 6.66, 60)", Quantities::endemic)))
        .returns("reproduced", ClaimRow::verdict)
        .returns("Truncated, not rounded.", ClaimRow::note);
    assertThat(only(paper().number("", "", "(33.3, 6.5, 60)", Quantities::endemic)).verdict())
        .isEqualTo("differs");
    assertThat(only(paper().number("", "", "(33.3, 6.7)", Quantities::endemic)).note())
        .isEqualTo("The paper lists 2 and the model gives 3.");
  }

  @Test
  void anEquilibriumThatIsNotThereDiffers() {
    Paper paper = paper().number("", "", "(33.3, 6.67, 60)", Quantities::endemic).build();
    assertThat(ClaimRow.all(paper.claims(SIR.with("beta", 0.5))).get(0))
        .returns("differs", ClaimRow::verdict)
        .returns("none", ClaimRow::computed);
  }

  @Test
  void takesListsAndColumns() {
    Paper paper =
        paper()
            .number("", "", "1, 2", m -> List.of(1, 2.0))
            .number("", "", "1, 2", m -> DoubleColumn.create("x", 1.0, 2.0))
            .number("", "", "1, 2", m -> new int[][] {{1}, {2}})
            .build();
    assertThat(ClaimRow.all(paper.claims()))
        .extracting(ClaimRow::verdict)
        .containsOnly("reproduced");
  }

  @Test
  void aRightFormulaAgreesEverywhere() {
    Paper.Builder paper =
        paper().let("k", "γ + μ").formula("", "", "β·μ/(k·(μ + v))", ModelProperties::r0);
    assertThat(only(paper))
        .returns("reproduced", ClaimRow::verdict)
        .returns("agrees at 40 sets of values", ClaimRow::computed);
  }

  @Test
  void aFormulaThatIsRightByAccidentGetsASmallCounterExample() {
    // At the model's values gamma + mu = 1 and v = 0, which hide both omissions.
    ClaimRow noVaccine = only(paper().formula("", "", "beta/(gamma + mu)", ModelProperties::r0));
    assertThat(noVaccine.verdict()).isEqualTo("differs");
    assertThat(noVaccine.note()).matches("Computed with v = [0-9.]+\\.");
    ClaimRow noDuration = only(paper().formula("", "", "beta*mu/(mu + v)", ModelProperties::r0));
    assertThat(noDuration.note()).matches("Computed with [γμ] = [0-9.]+\\.");
    assertThat(only(paper().formula("", "", "beta*mu/(mu + v)", ModelProperties::r0)))
        .isEqualTo(noDuration);
  }

  @Test
  void aMatrixNamesItsWrongEntry() {
    ClaimRow row =
        only(
            paper()
                .formula(
                    "",
                    "",
                    "[-beta*I/100 - mu - v, -beta*S/100, 0; beta*I/100, beta*S/100 - gamma - mu, 0; v, -gamma, -mu]",
                    Quantities::jacobian)
                .corrected("-gamma", "gamma"));
    assertThat(row.computed())
        .isEqualTo("row 3, column 2: 0.9, where the paper's formula gives -0.9");
    assertThat(row.note()).endsWith("It agrees with γ in place of −γ.");
  }

  @Test
  void plusOrMinusStandsForTwoEntries() {
    Paper.Builder paper =
        paper()
            .formula(
                "",
                "",
                "(beta ± mu)/2",
                m -> List.of(m.value("(beta + mu)/2"), m.value("(beta - mu)/2")));
    assertThat(only(paper).verdict()).isEqualTo("reproduced");
  }

  @Test
  void aWrongCorrectionIsNotNoted() {
    Paper.Builder paper =
        paper().formula("", "", "beta/gamma", ModelProperties::r0).corrected("gamma", "mu");
    assertThat(only(paper).note()).doesNotContain("agrees");
  }

  @Test
  void aCauseIsNotedOnlyWhileItExplainsTheDifference() {
    Paper paper =
        paper()
            .number("", "", "3.33", ModelProperties::r0)
            .cause("No deaths.", m -> m.value("beta/gamma"))
            .build();
    assertThat(ClaimRow.all(paper.claims()).get(0).note()).isEqualTo("No deaths.");
    assertThat(ClaimRow.all(paper.claims(SIR.with("beta", 4))).get(0).note()).isEmpty();
    assertThat(ClaimRow.all(paper.claims(SIR.with("mu", 1e-6))).get(0))
        .returns("reproduced", ClaimRow::verdict)
        .returns("", ClaimRow::note);
  }

  @Test
  void aTheoremIsTriedBeyondTheModelsValuesAndAStatementIsNot() {
    assertThat(
            only(paper()
                    .statement("", "", "endemic", m -> ModelProperties.r0(m) > 1)
                    .showing("R0", ModelProperties::r0))
                .computed())
        .isEqualTo("holds; R0: 3");
    assertThat(only(paper().theorem("", "", "endemic", m -> ModelProperties.r0(m) > 1)).verdict())
        .isEqualTo("differs");
    Paper.Builder limited =
        paper()
            .theorem("", "", "endemic", ModelProperties::isEndemicStable)
            .provided(m -> ModelProperties.r0(m) > 1);
    assertThat(only(limited).verdict()).isEqualTo("reproduced");
  }

  @Test
  void aTheoremThatIsNeverTriedIsNotReproduced() {
    assertThat(only(paper().theorem("", "", "", m -> true).provided(m -> false)).verdict())
        .isEqualTo("not checkable");
  }

  @Test
  void proportionsStayProportions() {
    List<Double> tried = new ArrayList<>();
    only(paper().theorem("", "", "", m -> tried.add(m.value("gamma"))));
    assertThat(tried).hasSize(40).allMatch(gamma -> gamma > 0 && gamma < 1);
  }

  @ParameterizedTest
  @CsvSource({"990, 10, 1000", "0.99, 0.01, 1"})
  void aClosedPopulationKeepsItsStatedSize(double susceptible, double infected, double size) {
    Model closed =
        Model.builder("SIR")
            .compartment("S", susceptible)
            .compartment("I", infected)
            .compartment("R", 0)
            .parameter("beta", 3)
            .parameter("gamma", 1)
            .parameter("N", size)
            .infection("S", "I", "beta*S*I/N")
            .flow("I", "R", "gamma*I")
            .build();
    Paper paper =
        Paper.builder("", closed)
            .formula("", "", "beta/gamma", ModelProperties::r0)
            .formula("", "", "beta", ModelProperties::r0)
            .build();
    assertThat(ClaimRow.all(paper.claims()))
        .extracting(ClaimRow::verdict)
        .containsExactly("reproduced", "differs");
  }

  @Test
  void aNoticeIsGivenOnceAndNotForEverySample() {
    List<String> notices = new ArrayList<>();
    Paper paper =
        paper().formula("", "", "beta*mu/((gamma + mu)*(mu + v))", ModelProperties::r0).build();
    Feedback.Listener before = Feedback.listen(notices::add);
    try {
      paper.claims(SIR.at(10).set("v", 0.5));
    } finally {
      Feedback.listen(before);
    }
    assertThat(notices).hasSize(1);
  }

  @Test
  void aScenarioOverridesOnlyItsOwnValues() {
    Paper paper =
        paper()
            .scenario("Figure 1", m -> m.with("v", 0.1))
            .number("", "", "1.50", ModelProperties::r0)
            .in("Figure 1")
            .build();
    assertThat(paper.scenarios()).containsOnlyKeys("Figure 1").containsValue(SIR.with("v", 0.1));
    assertThat(ClaimRow.all(paper.claims(SIR.with("v", 9))).get(0).verdict())
        .isEqualTo("reproduced");
    assertThat(ClaimRow.all(paper.claims(SIR.with("beta", 9))).get(0).verdict())
        .isEqualTo("differs");
  }

  @Test
  void aFailingClaimLeavesTheOthers() {
    Paper paper =
        paper()
            .number("", "", "1", m -> m.value("betta"))
            .number("", "", "1", m -> Double.NaN)
            .number("", "", "1", m -> "one")
            .number("", "", "1", m -> null)
            .formula("", "", "beta", m -> List.of().get(1))
            .notCheckable("", "", "No data.")
            .number("", "", "3", ModelProperties::r0)
            .showing("more", m -> m.value("betta"))
            .build();
    List<ClaimRow> rows = ClaimRow.all(paper.claims());
    assertThat(rows.subList(0, 6)).extracting(ClaimRow::verdict).containsOnly("not checkable");
    assertThat(rows.get(0).note()).contains("did you mean `beta`?");
    assertThat(rows.get(5).note()).isEqualTo("No data.");
    assertThat(rows.get(6))
        .returns("reproduced", ClaimRow::verdict)
        .returns("3; more: not available", ClaimRow::computed);
  }

  @Test
  void anInterruptIsNotAVerdict() {
    Paper paper =
        paper()
            .theorem(
                "",
                "",
                "",
                m -> {
                  Thread.currentThread().interrupt();
                  return true;
                })
            .build();
    try {
      assertThatThrownBy(paper::claims).isInstanceOf(CancellationException.class);
    } finally {
      Thread.interrupted();
    }
  }

  @Test
  void aBuiltPaperDoesNotChangeWithItsBuilder() {
    Paper.Builder builder = paper().number("", "", "3", ModelProperties::r0);
    Paper first = builder.build();
    builder.note("Later.").notCheckable("", "", "");
    assertThat(ClaimRow.all(first.claims())).extracting(ClaimRow::note).containsExactly("");
  }

  @Test
  void mistakesInTheClaimsAreRefusedAtOnce() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> paper().formula("", "", "betta/gamma", ModelProperties::r0))
        .withMessageContaining("did you mean `beta`?");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> paper().let("beta", "2*mu"))
        .withMessageContaining("beta");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> paper().note("First."))
        .withMessageContaining("must follow");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> paper().number("", "", "3", ModelProperties::r0).corrected("3", "4"))
        .withMessageContaining("must follow `formula`");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> paper().scenario("Figure 1", m -> m).build().scenario("figure 1"))
        .withMessageContaining("did you mean `Figure 1`?");
  }

  @Test
  void theCitationStaysText() {
    assertThat(Paper.builder("<b>x</b>", SIR).build().html())
        .contains("&lt;b&gt;")
        .doesNotContain("<b>");
  }
}
