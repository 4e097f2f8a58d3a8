package org.tblab.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.tblab.analysis.Examples.assertClose;
import static org.tblab.analysis.Examples.model;
import static org.tblab.analysis.Examples.notices;

import org.junit.jupiter.api.Test;
import org.tblab.analysis.r0.ReproductionNumber;
import org.tblab.analysis.symbolic.R0Formula;
import org.tblab.model.Model;
import org.tblab.simulation.Axis;
import org.tblab.simulation.schedule.Times;
import tech.tablesaw.api.Table;

/** Populations that drain, grow or die out, and net flows. Expected values are closed forms. */
class UnusualDemographyTest {
  private static final String SIR = "let N = S+I+R; S=>I:beta*S*I/N; I->R:gamma*I; ";
  private static final Model VACCINATED = sir("S->R:rho*S");

  /** Codeço (2001), whose net growth rate of bacteria is negative. */
  private static final Model CHOLERA =
      model(
          "S=10000 I=1 B=0",
          "H=10000 n=0.0001 a=1 K=1e6 r=0.2 nb=-0.33 e=10",
          "S' = n*(H-S) - a*B/(K+B)*S; I' = a*B/(K+B)*S - r*I; B' = nb*B + e*I");

  private static final Model PATCHES =
      model(
          "S1=1000 I1=1 S2=1000 I2=0",
          "m12=0.01 m21=0.05",
          """
          S1=>I1:0.2*S1*I1/(S1+I1); S2=>I2:0.5*S2*I2/(S2+I2); I1->S1:0.25*I1; I2->S2:0.2*I2
          S1->S2:m12*S1-m21*S2; I1->I2:m12*I1-m21*I2""");

  private static Model sir(String more) {
    return model("S=890 I=10 R=100", "beta=0.3 gamma=0.1 rho=0.02 mu=0.01", SIR + more);
  }

  private static void assertR0(Model model, double expected) {
    assertClose(Analysis.r0(model), expected, 1e-9);
    assertClose(R0Formula.of(model).at(model), expected, 1e-12);
  }

  @Test
  void aPopulationThatOnlyDrainsIsTakenAsItStarts() {
    assertR0(VACCINATED, 2.7);
    assertR0(sir("S->R:rho*S; S->:mu*S; I->:mu*I; R->:mu*R"), 0.27 / 0.11);
    assertClose(Analysis.threshold(VACCINATED, "beta"), 1 / 9.0, 1e-12);
    assertThat(Analysis.sensitivity(VACCINATED).doubleColumn("index"))
        .containsExactly(1., -1., 0., 0.);
    assertThat(notices(() -> Analysis.r0(VACCINATED)))
        .singleElement()
        .asString()
        .contains("initial state", "`S -> R : rho*S`");
    for (int cells : new int[] {3, 500}) {
      Analysis.r0(VACCINATED, Axis.of("rho", Times.linspace(0, 1, cells)))
          .doubleColumn("R0")
          .forEach(r0 -> assertClose(r0, 2.7, 1e-12));
    }
  }

  @Test
  void itsEquilibriumIsStillWhereItEnds() {
    assertClose(Analysis.equilibria(VACCINATED).doubleColumn("R").get(0), 1000, 1e-12);
  }

  @Test
  void waningOrBirthsMakeABalance() {
    assertR0(sir("S->R:rho*S; R->S:mu*R"), 1);
    assertR0(sir("S->R:rho*S; ->S:mu*N; S->:mu*S; I->:mu*I; R->:mu*R"), 0.1 / 0.11);
    Model capped = sir("->S:max(0, 20-mu*N); S->:mu*S; I->:mu*I; R->:mu*R");
    assertClose(Analysis.r0(capped), 0.3 / 0.11, 1e-9);
  }

  @Test
  void newcomersDecideR0WhereNobodyLeaves() {
    assertR0(sir("->S:2"), 3);
    assertR0(sir("->S:2; S->R:rho*S; R->S:mu*R"), 1);
  }

  @Test
  void aPopulationWithTooFewBirthsHasALimit() {
    assertR0(sir("->S:0.5*mu*N; S->:mu*S; I->:mu*I; R->:mu*R"), 0.3 / 0.11);
  }

  /** Bauch (2005): without infection the share x who vaccinate falls to zero. */
  @Test
  void aPartThatDiesOutLeavesTheRestToSettle() {
    Model imitation =
        model(
            "S=0.1 I=0.001 x=0.5",
            "mu=0.02 b=400 g=36",
            "->S:mu*(1-x); S=>I:b*S*I; S->:mu*S; I->:(g+mu)*I; ->x:x*(1-x)*(5000*I-1)");
    assertClose(Analysis.r0(imitation), 400 / 36.02, 1e-12);
  }

  @Test
  void aGroupThatEmptiesIsNamedAsTheCause() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Analysis.r0(PATCHES.with("m12", 0)))
        .withMessageContainingAll("a group empties", "S2 => I2");
  }

  @Test
  void aTinyGroupIsNotTakenForAnEmptyOne() {
    Model ages =
        model(
            "S1=1e9 I1=1 S2=1e9 I2=0",
            "a=1e-20",
            """
            ->S1:1; S1->S2:a*S1; S1->:S1; S2->:S2; I1->:I1; I2->:I2
            S1=>I1:2*S1*I1/(S1+I1); S2=>I2:3*S2*I2/(S2+I2)""");
    assertClose(Analysis.r0(ages), 3, 1e-12);
    assertClose(ReproductionNumber.of(ages).diseaseFreeState(ages.values())[2], 1e-20, 1e-12);
  }

  @Test
  void aNegativeParameterSubtracts() {
    Table equilibria = Analysis.equilibria(CHOLERA);
    assertThat(equilibria.stringColumn("kind")).containsExactly("disease-free", "endemic");
    // S = H - r*I/n, and a*S = r*(K*|nb|/e + I).
    assertClose(equilibria.doubleColumn("I").get(1), (10000 - 6600) / 2000.2, 1e-10);
  }

  @Test
  void netFlowsGiveRtFromR0ToOne() {
    for (Model model : new Model[] {CHOLERA, PATCHES}) {
      Table rt = Analysis.effectiveR(model, new double[] {0, 1e6});
      assertClose(rt.doubleColumn("Rt").get(0), Analysis.r0(model), 1e-3);
      assertClose(rt.doubleColumn("Rt").get(1), 1, 1e-6);
    }
  }

  @Test
  void aMissingEndemicStateIsRemarkedOnUnlessTheOutbreakJustBurnsOut() {
    Model dwindling = sir("->S:mu*N; S->:mu*S; I->:(mu+0.01)*I; R->:mu*R");
    assertThat(notices(() -> Analysis.equilibria(dwindling)))
        .singleElement()
        .asString()
        .contains("no endemic equilibrium was found");
    assertThat(notices(() -> Analysis.equilibria(dwindling.with("beta", 0.1)))).isEmpty();
    assertThat(notices(() -> Analysis.equilibria(sir("")))).isEmpty();
  }
}
