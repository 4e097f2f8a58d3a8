package org.tblab.analysis.r0;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.tblab.analysis.Examples.CLOSED_SIRS;
import static org.tblab.analysis.Examples.FAST_AND_SLOW;
import static org.tblab.analysis.Examples.HOST_AND_VECTOR;
import static org.tblab.analysis.Examples.LEAKY_VACCINE;
import static org.tblab.analysis.Examples.LIMITED_TREATMENT;
import static org.tblab.analysis.Examples.LOGISTIC;
import static org.tblab.analysis.Examples.SIR;
import static org.tblab.analysis.Examples.TWO_STRAINS;
import static org.tblab.analysis.Examples.assertClose;
import static org.tblab.analysis.Examples.model;
import static org.tblab.analysis.Examples.notices;

import org.junit.jupiter.api.Test;
import org.tblab.Reference;
import org.tblab.analysis.Analysis;
import org.tblab.analysis.Examples;
import org.tblab.model.Model;
import org.tblab.simulation.Axis;

/** Expected values are the reference files' or closed forms, written out beside each model. */
class R0Test {
  private static void assertR0(Model model, String closedForm) {
    notices(() -> assertClose(Analysis.r0(model), model.value(closedForm), 1e-10));
  }

  private static void assertRefused(Model model, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Analysis.r0(model))
        .withMessageContaining(cause);
  }

  private static Model sir(String lines) {
    return model("S=990 I=10 R=0", "beta=0.3 gamma=0.1", "let N = S+I+R; I->R:gamma*I;" + lines);
  }

  @Test
  void matchesTheReferenceValues() {
    assertThat(Reference.rows("R0"))
        .isNotEmpty()
        .allSatisfy(row -> assertClose(Analysis.r0(row.model()), row.value(), 1e-8));
  }

  @Test
  void matchesPublishedStructures() {
    assertR0(FAST_AND_SLOW, "beta*Pi/mu*(p + (1-p)*v/(v+mu))/(mu+muT)");
    assertR0(HOST_AND_VECTOR, "sqrt(20*a^2*b*c/(r*g))");
    assertR0(TWO_STRAINS, "b1/g1");
    assertR0(TWO_STRAINS.with("b2", 6), "b2/g2");
    assertR0(LEAKY_VACCINE, "beta/(mu+c)*(mu+theta+sigma*phi)/(mu+theta+phi)");
    assertR0(LIMITED_TREATMENT, "beta*A/d/(d+g+r)");
  }

  @Test
  void countsRelapseStagesAndAReservoir() {
    assertR0(
        model(
            "S=99 I=1 R=0",
            "b=0.2 g=0.5 a=0.1 mu=0.02",
            "->S:2; S=>I:b*S*I/(S+I+R); I->R:g*I; R->I:a*R; S->:mu*S; I->:mu*I; R->:mu*R"),
        "b*(a+mu)/(mu*(mu+a+g))");
    assertR0(
        model(
            "S=99 A=1 B=0 C=0",
            "",
            "S=>A:S*(0.3*A+0.1*B+0.7*C)/100; A->B:2*A; B->C:0.1*B; B->:0.1*B; C->:0.5*C"),
        "0.3/2 + 0.1/0.2 + 0.5*0.7/0.5");
    assertR0(
        model("S=99 I=1 W=5", "", "S=>I:S*(0.001*I + 0.02*W/(10+W)); I->S:0.5*I; ->W:3*I; W->:2*W"),
        "100*(0.001 + 0.002*3/2)/0.5");
  }

  @Test
  void movesEachGroupsInfectedBackToItsOwnSusceptible() {
    Model groups =
        model(
            "S1=60 E1=30 I1=10 S2=150 I2=50 R=70",
            "",
            "S1=>E1:S1*(0.02*I1+0.01*I2); E1->I1:E1; S2=>I2:S2*(0.005*I1+0.015*I2); I1->R:I1; I2->R:I2");
    assertR0(groups, "2.5 + sqrt(0.25 + 1)"); // K = [[2, 1], [1, 3]]
  }

  @Test
  void letsAClosedPopulationSettle() {
    assertR0(CLOSED_SIRS, "beta*1000/gamma");
    assertR0(CLOSED_SIRS.with("omega", 0), "beta*910/gamma");
    assertR0(CLOSED_SIRS.with("rho", 0.2), "beta*1000/gamma*omega/(omega+rho)");
    Model lifelong = CLOSED_SIRS.with("rho", 0.2).with("omega", 0);
    assertThat(notices(() -> assertThat(Analysis.r0(lifelong)).isZero()))
        .singleElement()
        .asString()
        .contains("nobody is left in `S`");
  }

  @Test
  void keepsTheTotalWhenBirthsMatchDeaths() {
    for (double p : new double[] {0, 1e-6, 0.3, 0.999}) {
      Model model =
          sir(
              "parameter p=0; parameter mu=1/70; ->S:(1-p)*mu*N; ->R:p*mu*N; S=>I:beta*S*I; S->:mu*S; I->:mu*I; R->:mu*R");
      assertR0(model.with("p", p), "beta*1000*(1-p)/(gamma+mu)");
    }
  }

  @Test
  void findsTheCarryingCapacityFromAnyStart() {
    for (double start : new double[] {1e-6, 10, 999, 1e7}) {
      assertR0(LOGISTIC.with("S", start), "beta*K/alpha");
      assertR0(LOGISTIC.with("S", start).with("K", 1e9), "beta*K/alpha");
    }
    assertR0(
        sir(
            "->S:0.5*N; S=>I:beta*S*I; S->R:0.25*S; S->:(0.1+N/1e4)*S; I->:(0.1+N/1e4)*I; R->:(0.1+N/1e4)*R"),
        "beta*4000*(0.5/0.75)/(gamma+0.5)");
  }

  @Test
  void takesTheLimitInAPopulationThatNeverSettles() {
    assertR0(sir("->S:2; S=>I:beta*S*I/N"), "beta/gamma");
    assertR0(sir("S->:0.01*S; S=>I:beta*S*I/N"), "beta/gamma");
    assertR0(
        sir("->S:0.03*N; S->R:0.06*S; S=>I:beta*S*I/N; S->:0.01*S; I->:0.01*I; R->:0.01*R"),
        "beta/3/(gamma+0.01)");
    assertRefused(sir("->S:2; S=>I:beta*S*I"), "`S` grows without bound");
  }

  @Test
  void ignoresRunningTotals() {
    Model counted =
        SIR.plus("compartment D = 0\ncompartment C = 0\nS -> D : 0.02*S\n-> C : beta*S*I/N");
    assertR0(counted, "beta/(gamma+mu)");
    assertR0(sir("S=>I:beta*S*I/N; infected I, R"), "beta/gamma");
  }

  @Test
  void isAsAccurateAtAnyScaleAndWithStiffRates() {
    Model stiff =
        model(
            "S=0 V=0 E=1 I=0",
            "Lambda=1 mu=0.01 k=1e6 beta=0.3",
            "->S:Lambda; S->V:k*S; V->S:k*V; S=>E:beta*S*I/(S+V+E+I); E->I:k*E; S->:mu*S; V->:mu*V; I->:mu*I");
    for (double births : new double[] {1e-9, 1, 1e9}) {
      assertR0(stiff.with("Lambda", births), "beta/mu*(k+mu)/(2*k+mu)");
    }
    assertClose(
        ReproductionNumber.of(stiff).diseaseFreeState(stiff.values())[0],
        stiff.value("(k+mu)/(2*k+mu)/mu"),
        1e-13);
    assertR0(SIR.with("S", 0).with("I", 0), "beta/(gamma+mu)");
  }

  @Test
  void handlesLargeModels() {
    assertR0(Examples.ring(70), "0.4/0.12");
  }

  @Test
  void namesWhyThereIsNoR0() {
    assertRefused(SIR.plus("-> I : 0.1"), "imported");
    assertRefused(model("A=1 B=0", "", "A->B:A"), "Mark each with `=>`");
    assertRefused(sir("S=>I:beta*S*I").with("gamma", 0), "`I` never stop");
    assertRefused(sir("S=>I:beta*S*sqrt(I)"), "no finite slope");
    assertRefused(SIR.plus("R -> I : 0.1*R\ninfected I"), "Add `R` to the `infected` line");
    assertRefused(SIR.with("beta", -1), "negative");
    assertRefused(SIR.plus("S -> : 30"), "`S` goes below zero");
  }

  @Test
  void saysOnceWhichValuesItUsed() {
    Model changing = SIR.with("beta", "0.3*(1 + 0.5*exp(-t))").plus("at 10 set gamma = 0.4");
    assertThat(notices(() -> assertClose(Analysis.r0(changing), 0.45 / 0.12, 1e-12)))
        .containsExactly(
            "r0 needs constant rates, so it takes them at t = 0 (beta = 0.45) and uses the values before any intervention (gamma = 0.1).");
    assertThat(notices(() -> Analysis.equilibria(changing))).hasSize(1);
    assertThat(notices(() -> Analysis.sensitivity(changing))).hasSize(1);
    assertThat(notices(() -> Analysis.threshold(changing, "mu"))).hasSize(1);
    assertThat(notices(() -> Analysis.r0(changing, Axis.of("mu", 1, 2)))).hasSize(1);
    assertThat(notices(() -> Analysis.bifurcation(changing, Axis.of("mu", 0.1, 1)))).hasSize(1);
    assertThat(notices(() -> Analysis.r0(SIR))).isEmpty();
  }
}
