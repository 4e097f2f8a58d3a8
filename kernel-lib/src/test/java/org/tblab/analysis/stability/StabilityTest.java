package org.tblab.analysis.stability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tblab.Reference;
import org.tblab.analysis.symbolic.Brief;
import org.tblab.analysis.symbolic.Published;
import org.tblab.model.Model;

/** The verdicts and formulas that textbooks and papers give. */
class StabilityTest {
  private static final String SIR =
      "S' = A - beta*S*I - mu*S; I' = beta*S*I - (g + mu)*I; R' = g*I - mu*R";

  private static final String CTL =
      "x' = A - d*x - beta*x*v; y' = beta*x*v - a*y - p*y*z; v' = k*y - u*v; z' = c*y*z - b*z";

  private static Stability of(String equations) {
    return Stability.of(Model.parse(equations.replace(';', '\n')));
  }

  /** None has values. The theorems are in Hethcote (2000), and Brauer and others (2019). */
  @ParameterizedTest
  @ValueSource(
      strings = {
        SIR,
        "S' = -beta*S*I + g*I; I' = beta*S*I - g*I",
        "I' = beta*(1 - I)*I - g*I",
        "S' = A - beta*S*I - mu*S + w*R; I' = beta*S*I - (g + mu + d)*I; R' = g*I - (mu + w)*R",
        "N = S + E + I + R; S' = mu*N - beta*S*I/N - mu*S + w*R; E' = beta*S*I/N - (k + mu)*E;"
            + "I' = k*E - (g + mu)*I; R' = g*I - (mu + w)*R",
        "S' = A - beta*S*I - m_1*S; E' = beta*S*I - k*E; I' = k*E - m_2*I",
        "S' = mu*N - beta*S*I/N - mu*S + w*(N - S - I); I' = beta*S*I/N - (g + mu)*I",
        "N' = A - mu*N - d*I; I' = beta*(N - I)*I/N - (g + d + mu)*I",
        "S' = A - beta*exp(-m*I)*S*I - mu*S; I' = beta*exp(-m*I)*S*I - (g + mu)*I",
        "S' = A - beta*S*I - (mu + p)*S + w*R; I' = beta*S*I - (g + mu)*I; R' = g*I + p*S - (mu + w)*R",
        "N = S + V + I; S' = (1 - p)*mu*N - beta*S*I - mu*S; V' = p*mu*N + g*I - mu*V; I' = beta*S*I - (g + mu)*I",
        "N = S + V + I; S' = (1 - p)*mu*N - beta*S*I - mu*S + g*I; V' = p*mu*N - mu*V; I' = beta*S*I - (g + mu)*I",
        // Standard incidence with vaccination, and with a loss that saturates but only helps.
        "N = S + I + R; S' = (1 - p)*A - beta*S*I/N - mu*S; I' = beta*S*I/N - (g + mu)*I;"
            + "R' = p*A + g*I - mu*R",
        "S' = A - beta*S*I - mu*S; I' = beta*S*I - mu*I - r*I^2/(1 + a*I)",
        // Target cells that divide: De Leenheer and Smith (2003). Immunity: Nowak and Bangham
        // (1996).
        "T' = s + r*T*(1 - T/K) - d*T - k*V*T; I' = k*V*T - a*I; V' = p*I - c*V",
        CTL,
        // Ross and Macdonald; Codeço (2001); proportions, as in Li and others (1999).
        "x' = m*a*b*y*(1 - x) - r*x; y' = a*c*x*(1 - y) - mu*y",
        "S' = n*(H - S) - a*B/(K + B)*S; I' = a*B/(K + B)*S - r*I; B' = e*I - m*B",
        "s' = b - b*s - beta*s*i + d*s*i; e' = beta*s*i - (k + b)*e + d*i*e;"
            + "i' = k*e - (g + d + b)*i + d*i^2; r' = g*i - b*r + d*i*r",
      })
  void textbookModelsAreGlobal(String equations) {
    assertThat(of(equations).isGlobal()).isTrue();
  }

  @ParameterizedTest
  @EnumSource(
      names = {"FAST_AND_SLOW", "TWO_STRAINS", "HOST_AND_VECTOR", "TWO_GROUPS", "WATERBORNE"})
  void publishedModelsAreGlobal(Published published) {
    assertThat(Stability.of(published.flows()).isGlobal()).isTrue();
  }

  /** Each has a backward bifurcation for some values, and none are given. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        // Saturated treatment: Zhang and Liu (2008).
        "S' = A - beta*S*I - mu*S; I' = beta*S*I - mu*I - r*I/(1 + a*I)",
        // Treatment with a capacity: Wang (2006).
        "S' = A - beta*S*I - mu*S; I' = beta*S*I - mu*I - min(r*I, K)",
        // A leaky vaccine: Kribs-Zaleta and Velasco-Hernández (2000).
        "S' = A - beta*S*I - (mu + p)*S + c*I + w*V; V' = p*S - q*beta*V*I - (mu + w)*V;"
            + "I' = beta*(S + q*V)*I - (mu + c)*I",
        // Hosts who die of the disease: Garba, Gumel and Abu Bakar (2008).
        "N = S + I; S' = A - b*S*Y/N - mu*S; I' = b*S*Y/N - (mu + d)*I; X' = B - c*X*I/N - m*X;"
            + "Y' = c*X*I/N - m*Y",
        // The recovered may be the more susceptible: Safan, Heesterbeek and Dietz (2006).
        "S' = A - beta*S*I - mu*S; I' = beta*(S + q*R)*I - (g + mu)*I; R' = g*I - q*beta*R*I - mu*R",
      })
  void modelsThatCanBeBistableAreNot(String equations) {
    assertThat(of(equations).isGlobal()).isFalse();
  }

  /** The reference values have R0 = 0.8439, and I = 2920.04 at the upper endemic state. */
  @Test
  void reinfectionHasACounterExample() {
    Stability stability = Stability.of(Reference.model("reinfection"));
    assertThat(stability.isGlobal()).isFalse();
    assertThat(stability.toString())
        .contains("It does not hold: at these values, R0 = 0.8439", "I = 2920.04", "p*beta*E*I/N");
    assertThat(Stability.of(Reference.model("reinfection").with("beta", 20)).toString())
        .contains("It does not hold: with beta = 8.87", "R0 = 0.999");
  }

  /**
   * R0 = 2/3, and by hand (100 − 3I)(1 − I)² = 150 at two values of I above 1. So 1 − aI is no
   * class that solutions must start within.
   */
  @ParameterizedTest
  @ValueSource(strings = {"(1 - a*I)^2", "(1 - a*I)*(1 - b*I)"})
  void aBracketThatTurnsPositiveAgainBoundsNothing(String shape) {
    Stability stability =
        of(
            ("S' = 10 - beta*S*I*%1$s - 0.1*S; I' = beta*S*I*%1$s - 0.3*I;"
                    + "beta = 0.002, a = 1, b = 1, S(0) = 100, I(0) = 0.1")
                .formatted(shape));
    assertThat(stability.isGlobal()).isFalse();
    assertThat(stability.toString()).contains("It does not hold");
  }

  /** R0 < 1 needs β < b, where the incidence is convex. */
  @ParameterizedTest
  @ValueSource(strings = {"(1 + 1000*max(0, b - beta)*I)", "1/(1 + (beta - b)*I)"})
  void aSignThatTurnsAsR0FallsIsAFurtherCondition(String shape) {
    Stability stability =
        of(
            ("S' = 1 - beta*S*I*%1$s - 0.1*S; I' = beta*S*I*%1$s - 0.3*I;"
                    + "beta = 0.05, b = 0.03, S(0) = 10, I(0) = 1")
                .formatted(shape));
    assertThat(stability.isGlobal()).isFalse();
    assertThat(stability.toString()).contains("only under a further condition", "beta - b ≥ 0");
  }

  /** Competitive exclusion: Bremermann and Thieme (1989). */
  @Test
  void aStrainAloneIsStableIfItsNumberIsTheLarger() {
    assertThat(of("S' = A - a*S*I - b*S*J - mu*S; I' = a*S*I - g*I; J' = b*S*J - h*J").toString())
        .contains("h*(R1 - R2)/R1 > 0", "g*(R2 - R1)/R2 > 0");
  }

  /** Restif and Grenfell (2006). Without strain 2, nobody is immune to it, so S = A/(μ R1). */
  @Test
  void crossImmunityIsGlobalAndHasAStateForEachStrain() {
    Stability stability =
        of(
            "S' = A - a*S*(I1 + J1) - b*S*(I2 + J2) - mu*S;"
                + "I1' = a*S*(I1 + J1) - (g + mu)*I1; I2' = b*S*(I2 + J2) - (h + mu)*I2;"
                + "P1' = g*I1 - (1 - q)*b*P1*(I2 + J2) - mu*P1;"
                + "P2' = h*I2 - (1 - q)*a*P2*(I1 + J1) - mu*P2;"
                + "J1' = (1 - q)*a*P2*(I1 + J1) - (g + mu)*J1;"
                + "J2' = (1 - q)*b*P1*(I2 + J2) - (h + mu)*J2");
    assertThat(stability.isGlobal()).isTrue();
    assertThat(stability.toString())
        .contains("S* = A/(mu*R1)", "S* = A/(mu*R2)", "I2* = P2* = J1* = J2* = 0");
  }

  /** By hand, the terms in yz cancel in x + y + pz/c, and x = A/(d R0) wherever z = 0. */
  @Test
  void anImmuneResponseIsBoundedAndMayBeAbsent() {
    assertThat(of(CTL).toString()).contains("x + y + p*z/c ≤", "x* = A/(d*R0)");
  }

  @Test
  void arinosVaccineIsNotGlobal() {
    Model model =
        Brief.model(
            "S=0.2 I=0.2 R=0.3 | alpha=0.9 d=0.0000365 beta=1.2 phi=0.05 theta=0.0005 nu=0.032"
                + " sigma=0.02 gamma=0.0476",
            "S' = (1 - alpha)*d - d*S - beta*S*I - phi*S + theta*(1 - S - I - R) + nu*R;"
                + "I' = beta*S*I + sigma*beta*(1 - S - I - R)*I - (d + gamma)*I;"
                + "R' = gamma*I - (d + nu)*R");
    Stability stability = Stability.of(model);
    assertThat(stability.isGlobal()).isFalse();
    assertThat(stability.toString()).contains("It does not hold");
  }

  /** The polynomial is that of the paper's Theorem 1. */
  @Test
  void suddinAndBanosTheorems() {
    Stability stability = Stability.of(Reference.model("suddin-bano"));
    assertThat(stability.isGlobal()).isTrue();
    assertThat(stability.toString())
        .contains(
            "S + E + I + R_md + R + V ≤ delta/mu",
            "(lambda + rho + mu)",
            "(lambda + mu)^2",
            "a_1 = c1 + c2",
            "a_2 = c1*c2*(1 - R0)",
            "S ≤ delta/(rho + mu)",
            "If R0 > 1, this endemic state exists and is locally asymptotically stable")
        .doesNotContain("Not proved", "in part");
    assertThat(stability.latex()).contains("\\subsection*{The invariant region}", "\\mathcal{R}_0");
  }

  /** The size of the recovered class at the end depends on the start. */
  @Test
  void aClosedEpidemicDiesOutButHasNoOneEnd() {
    Stability stability = Stability.of(Reference.model("closed-sir"));
    assertThat(stability.isGlobal()).isFalse();
    assertThat(stability.toString()).contains("infection dies out", "A root is 0");
  }

  @Test
  void aConditionCountsOnlyIfTheValuesMeetItWhateverR0Is() {
    String equations =
        "S' = A - beta*S*I - mu*S; I' = beta*S*I + %1$s*R*I - (g + mu)*I; R' = g*I - %1$s*R*I - mu*R";
    String values = "S=90 I=1 R=0 | A=2 mu=0.02 g=1 beta=0.02 q=";
    Model relative = Brief.model(values + 0.5, equations.formatted("q*beta"));
    assertThat(Stability.of(relative).isGlobal()).isTrue();
    assertThat(Stability.of(relative.with("q", 3)).toString()).contains("It does not hold");
    // Lowering beta to bring R0 below 1 would break the condition.
    Stability absolute = Stability.of(Brief.model(values + 0.015, equations.formatted("q")));
    assertThat(absolute.isGlobal()).isFalse();
    assertThat(absolute.toString()).contains("only under a further condition", "beta - q ≥ 0");
  }

  @Test
  void birthsThatBalanceDeathsByTheirValuesAreAnAssumption() {
    Model model =
        Brief.model(
            "S=99 I=1 | b=0.02 mu=0.02 beta=1 g=0.3",
            "let N = S + I; S' = b*N - beta*S*I/N - mu*S + g*I; I' = beta*S*I/N - (g + mu)*I");
    assertThat(Stability.of(model).toString()).contains("b = mu").doesNotContain("Not proved");
  }

  /**
   * With waning immunity the susceptible can overshoot, since the vaccinated return more slowly.
   */
  @Test
  void namesTheTermsInTheWay() {
    Stability stability = Stability.of(Reference.model("mishra-srivastava"));
    assertThat(stability.isGlobal()).isFalse();
    assertThat(stability.toString())
        .contains("the rate beta*S*I from S to E", "return to it: theta*R");
  }

  /** By hand: each stage's weight is what it transmits and passes on, over its rate of leaving. */
  @Test
  void longWeightsAreWrittenByThoseOfLaterStages() {
    Stability stability = Stability.of(Reference.model("eguda"));
    assertThat(stability.isGlobal()).isTrue();
    assertThat(stability.toString()).contains("q_1 = sigma*q_2/c1");
  }

  @Test
  void saysWhichCompartmentCanGoNegative() {
    Stability stability = Stability.of(Reference.model("ibrahim-egbetade"));
    assertThat(stability.isGlobal()).isFalse();
    assertThat(stability.toString()).contains("V_p may become negative");
  }

  @Test
  void saysWhyALargeModelHasNoTheorems() {
    Stability stability =
        of(
            "ages 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15; compartment S = 9;"
                + "compartment I = 1; S => I : S*I; I -> S : I");
    assertThat(stability.isGlobal()).isFalse();
    assertThat(stability.toString()).contains("left out above 30 compartments");
  }

  @Test
  void refusesFeaturesByName() {
    assertThatThrownBy(() -> of(SIR.replace("beta", "beta*(1 + sin(t))")))
        .hasMessage("`stability` cannot take a model with rates that depend on `t`.");
    Model paused = Reference.model("closed-sir").plus("at 5 set beta = 0");
    assertThatThrownBy(() -> Stability.of(paused)).hasMessageContaining("interventions");
  }
}
