package org.tblab.analysis.r0;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.Lab.atEndemic;
import static org.tblab.Lab.check;
import static org.tblab.Lab.compare;
import static org.tblab.Lab.effectiveR;
import static org.tblab.Lab.eigenvalues;
import static org.tblab.Lab.equilibria;
import static org.tblab.Lab.r0;
import static org.tblab.Lab.r0Formula;
import static org.tblab.Lab.scenario;
import static org.tblab.Lab.sensitivity;
import static org.tblab.Lab.simulate;
import static org.tblab.Lab.stochastic;
import static org.tblab.Lab.threshold;
import static org.tblab.analysis.Examples.assertClose;
import static org.tblab.analysis.Examples.model;
import static org.tblab.analysis.Examples.notices;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tblab.model.Model;

/** Expected values are the closed forms of the models written in full. */
class EliminatedClassTest {
  private static final double RELAPSE = 0.5 * 0.07 / (0.02 * 1.07);

  private static Model relapse(String births, String relapses) {
    return model(
        "S=990 I=10",
        "N=1000 beta=0.5 gamma=1 omega=0.05 mu=0.02 Lambda=20",
        "let R = N - S - I; S' = %s - beta*S*I/N - mu*S; I' = beta*S*I/N + %s - (gamma + mu)*I"
            .formatted(births, relapses));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "omega*R",
        "omega*(N - (S + I))",
        "omega*max(0, N - S - I)",
        "omega*N*(1 - S/N - I/N)",
        "omega*N*(1 - (S + I)/N)",
        "omega*(N - S) - omega*I",
        "0 - omega*(S + I - N)",
        "omega*N - omega*S - omega*I",
        "omega*R; infected I; let unused = 0"
      })
  void theRecoveredRelapse(String relapses) {
    Model model = relapse("mu*N", relapses.replace("R;", "R - (gamma + mu)*I;"));
    assertClose(r0(model), RELAPSE, 1e-12);
    assertClose(r0(model.with("N", 500)), RELAPSE, 1e-12);
    assertClose(model.value(r0Formula(model).text()), RELAPSE, 1e-12);
    assertClose(threshold(model, "beta"), 0.5 / RELAPSE, 1e-10);
    assertThat(equilibria(model).booleanColumn("stable").asList()).containsExactly(false, true);
    assertThat(eigenvalues(model).first(2).doubleColumn("real").asDoubleArray())
        .containsExactly(new double[] {0.022214, -0.612214}, within(1e-6));
    assertClose(simulate(atEndemic(model), 50).doubleColumn("S").min(), 1000 / RELAPSE, 1e-7);
  }

  @Test
  void birthsMayMatchDeathsOnlyInValue() {
    Model model = relapse("Lambda", "omega*R");
    assertClose(r0(model), RELAPSE, 1e-12);
    assertClose(model.value(r0Formula(model).text()), RELAPSE, 1e-12);
    assertThatThrownBy(() -> r0(model.with("mu", 0.03))).hasMessageContaining("no disease-free");
  }

  @ParameterizedTest
  @ValueSource(strings = {"S e", "E s", "E e", "I i"})
  void hostAndVectorEachLoseAClass(String without) {
    String text =
        """
        compartment S = 0.99; S' = r*I - a*S*i; compartment s = 0.9; s' = g - b*s*I - g*s
        compartment E = 0; E' = a*S*i - k*E; compartment e = 0; e' = b*s*I - (n + g)*e
        compartment I = 0.01; I' = k*E - r*I; compartment i = 0.1; i' = n*e - g*i
        """;
    for (String name : without.split(" ", -1)) {
      String others = ("SEI".contains(name) ? "1 - S - E - I" : "1 - s - e - i");
      text =
          text.replaceAll(
              "compartment %s = [^;]*;[^;\n]*".formatted(name),
              "let " + name + " = " + others.replace(" - " + name, ""));
    }
    Model model = model("", "a=0.4 b=0.3 k=0.2 r=0.05 n=0.1 g=0.12", text);
    double expected = Math.sqrt(0.4 * 0.3 * 0.1 / (0.05 * 0.12 * 0.22));
    assertClose(r0(model), expected, 1e-12);
    assertClose(model.value(r0Formula(model).text()), expected, 1e-12);
    assertThat(equilibria(model).booleanColumn("stable").asList()).containsExactly(false, true);
  }

  @Test
  void sharesOfAChangingPopulation() {
    Model shares =
        model(
            "s=0.99 i=0.01",
            "beta=0.5 gamma=1 omega=0.05 b=0.02 d=0.1",
            "s' = b - b*s - beta*s*i + d*i*s;"
                + "i' = beta*s*i + omega*(1 - s - i) - (gamma + b + d)*i + d*i^2");
    assertClose(r0(shares), 0.5 * 0.07 / (1.12 * 0.07 - 0.05), 1e-12);
  }

  /** With nobody recovered yet, Rt is near R0 times the share that is susceptible. */
  @Test
  void effectiveRCountsTheRelapsesOfShares() {
    Model shares =
        model(
            "s=0.999999 i=0.000001",
            "beta=0.5 gamma=1 omega=0.05 b=0.03 d=0.1",
            "s' = b - b*s - beta*s*i + d*i*s;"
                + "i' = beta*s*i + omega*(1 - s - i) - (gamma + b + d)*i + d*i^2");
    assertClose(effectiveR(shares, 1).doubleColumn("Rt").get(0), 0.5 / (1.13 - 0.625), 1e-5);
  }

  @Test
  void effectiveRRefusesAClassThatIsNotRecognised() {
    Model hidden =
        model(
            "S=990 I=10",
            "beta=0.0005",
            "S' = 20 - beta*S*I - 0.02*S; I' = beta*S*I + 50 - 0.05*S - 1.07*I");
    assertThatThrownBy(() -> r0(hidden)).hasMessageContaining("one bracket");
    assertThatThrownBy(() -> effectiveR(hidden, 1)).hasMessageContaining("one bracket");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "let N = L/mu; S' = L - beta*S*I/N - mu*S; I' = beta*S*I*mu/L + w*(N - S - I) - (g + mu)*I",
        "compartment N = 1000; let B = 2*mu*N*(1 - N/2000); N' = 2*mu*N*(1 - N/2000) - mu*N;"
            + "S' = B - beta*S*I/N - mu*S; I' = beta*S*I/N + w*(N - S - I) - (g + mu)*I",
        "let R = 1000 - S - I; S' = L - beta*S*I/1000 - mu*S;"
            + "I' = beta*S*I/1000 + 0.3*beta*R*I/1000 + w*R - (g + mu)*I",
        "compartment R = 0; S' = L - beta*S*I/1000 - mu*S; R' = g*I - 0.3*beta*R*I/1000 - (w + mu)*R;"
            + "I' = beta*S*I/1000 + 0.3*beta*R*I/1000 + w*R - (g + mu)*I"
      })
  void relapseBesideOtherBirthsOrReinfection(String lines) {
    assertClose(r0(model("S=990 I=10", "L=20 beta=0.5 g=1 w=0.05 mu=0.02", lines)), RELAPSE, 1e-10);
  }

  @Test
  void infectedBirthsEnterAnEliminatedLatentClass() {
    Model model =
        model(
            "S=0.99 I=0.01 R=0",
            "beta=0.5 k=0.2 g=0.1 b=0.02 q=0.5",
            "S' = b - beta*S*I - q*b*I - b*S; I' = k*(1 - S - I - R) - (g + b)*I; R' = g*I - b*R");
    assertClose(r0(model), (0.5 + 0.01) * 0.2 / (0.22 * 0.12), 1e-12);
  }

  @Test
  void checkKnowsALatentClassThatIsMultipliedOut() {
    Model model =
        model(
            "S=990 I=10 R=0",
            "N=1000 beta=0.5 k=0.2 g=0.1 mu=0.02",
            "S' = mu*N - beta*S*I/N - mu*S; I' = k*N - k*S - k*R - (k + g + mu)*I; R' = g*I - mu*R");
    assertThat(check(model).stringColumn("severity").asList()).containsOnly("info");
  }

  @Test
  void theTotalHasAnEquation() {
    String values = "beta=1 gamma=0.5 delta=0.3 d=0.02";
    String numbers = "N' = 20 - d*N - delta*I; I' = beta*(N - I)*I/N - (gamma + delta + d)*I";
    String shares =
        "N' = 20 - d*N - delta*i*N; i' = beta*(1 - i)*i - (gamma + delta + 20/N)*i + delta*i^2";
    for (Model model :
        List.of(model("N=1000 I=10", values, numbers), model("N=1000 i=0.01", values, shares))) {
      assertClose(r0(model), 1 / 0.82, 1e-12);
      assertThat(check(model).stringColumn("severity").asList()).containsOnly("info");
    }
  }

  @Test
  void theInfectedGoBackToEliminatedSusceptible() {
    String lines = "I' = beta*(1 - I - R)*I + s*beta*R*I - I; R' = I - s*beta*R*I";
    assertClose(r0(model("I=0.1 R=0.2", "beta=3 s=0.5", lines)), 3 * (0.8 + 0.5 * 0.2), 1e-12);
    // Lifelong vaccination without births: R0 is taken at the start.
    lines = "I' = beta*(1 - I - R)*I - I; R' = I + v*(1 - I - R)";
    assertClose(r0(model("I=0.1 R=0.2", "beta=3 v=0.1", lines)), 3 * 0.8, 1e-12);
  }

  @Test
  void aClosedOutbreakWithoutItsLatentClass() {
    Model seir =
        model(
            "S=990 I=10 R=0",
            "beta=2 k=1 g=0.5",
            "S' = -beta*S*I/1000; I' = k*(1000 - S - I - R) - g*I; R' = g*I");
    assertClose(r0(seir), 4, 1e-12);
    assertThat(r0Formula(seir).text()).isEqualTo("beta/g");
  }

  /** Kribs-Zaleta and Velasco-Hernández (2000). */
  @ParameterizedTest
  @ValueSource(strings = {"N - I - (1 - sigma)*V", "N - I - V + sigma*V", "N - (I + V) + sigma*V"})
  void theVaccinatedArePartlySusceptible(String susceptible) {
    Model model =
        model(
            "I=10 V=0",
            "N=1000 beta=0.5 sigma=0.2 mu=0.02 c=0.2 phi=0.3 theta=0.1",
            "I' = beta*(%s)*I/N - (mu + c)*I;".formatted(susceptible)
                + "V' = phi*(N - I - V) - sigma*beta*V*I/N - (mu + theta)*V");
    assertClose(r0(model), 0.5 / 0.22 * (0.12 + 0.2 * 0.3) / 0.42, 1e-12);
  }

  /** Biting is a new infection for both, so R0 is the root of Macdonald's number, 9. */
  @Test
  void theVectorsTotalIsAProduct() {
    Model model =
        model(
            "X=10 Y=0 Z=0",
            "a=0.3 b=0.5 c=0.4 m=5 r=0.05 u=0.1 k=0.1 H=1000",
            "X' = a*b*Z*(H - X)/H - r*X; Y' = a*c*X/H*(m*H - Y - Z) - (k + u)*Y; Z' = k*Y - u*Z");
    assertClose(r0(model), 3, 1e-12);
  }

  @Test
  void dilutionOfSharesIsNoInfection() {
    String values = "b=0.03 beta=0.6 g=0.2 d=0.1 k=0.3";
    String others = "s' = b - b*s - beta*s*i + d*i*s; r' = g*i - b*r + d*i*r;";
    assertClose(r0(model("s=0.99 r=0", values, others + "let i = 1 - s - r")), 0.6 / 0.33, 1e-12);
    Model latent =
        model(
            "s=0.99 i=0.01 r=0", values, others + "i' = k*(1 - s - i - r) - (g + d + b)*i + d*i^2");
    assertClose(r0(latent), 0.6 / 0.33 * 0.3 / 0.33, 1e-12);
    assertThat(latent.infected()).doesNotContain("s", "r");
  }

  /** The value is NumPy's spectral radius for the model in full. */
  @ParameterizedTest
  @CsvSource({
    "'', N1=1000 N2=3000, ''",
    "'', N1=1000, let N2 = a*N1/mu",
    "N1=1000 N2=3000, '', N1' = 80 - (mu + a)*N1; N2' = a*N1 - mu*N2"
  })
  void eachAgeGroupLosesItsRecovered(String totals, String sizes, String lines) {
    Model model =
        model(
            "S1=990 I1=10 S2=3000 I2=0 " + totals,
            "mu=0.02 g=0.2 w=0.05 a=0.06 " + sizes,
            """
            let l1 = 0.5*I1/N1 + 0.1*I2/N2; let l2 = 0.2*I1/N1 + 0.3*I2/N2
            S1' = 80 - (l1 + mu + a)*S1; I1' = l1*S1 + w*(N1 - S1 - I1) - (g + mu + a)*I1
            S2' = a*S1 - (l2 + mu)*S2; I2' = a*I1 + l2*S2 + w*(N2 - S2 - I2) - (g + mu)*I2
            """
                + lines);
    assertClose(r0(model), 4.9387234727992935, 1e-12);
    assertThat(equilibria(model).booleanColumn("stable").asList()).containsExactly(false, true);
    // The eigenvalues add up to the trace of the written model's Jacobian, without infection.
    double[] real = eigenvalues(model).doubleColumn("real").asDoubleArray();
    assertThat(real).hasSize(2 * model.compartments().size());
    assertThat(Arrays.stream(real, 0, real.length / 2).sum())
        .isCloseTo(totals.isEmpty() ? 0.1 : 0, within(1e-12));
    // With constant totals, ageing cannot change alone.
    assertThat(notices(() -> sensitivity(model))).hasSize(totals.isEmpty() ? 1 : 0);
    assertThat(check(model).stringColumn("severity").asList()).containsOnly("info");
  }

  @Test
  void everyCallCountsAnEliminatedClassAsInfected() {
    Model sir =
        model("S=990 R=0", "beta=0.6 g=0.2", "let I = 1000 - S - R; S->:beta*S*I/1000; ->R:g*I");
    assertThat(check(sir).stringColumn("message").asList())
        .singleElement()
        .asString()
        .startsWith("No faults");
    // Kermack and McKendrick's peak.
    assertClose(
        compare(sir, 100, scenario("none", sir)).table().doubleColumn("peak infected").get(0),
        1000 - 1000 / 3.0 * (1 + Math.log(2.97)),
        1e-6);
    // The last case recovers at once, and may still relapse.
    Model latent =
        model("S=9 I=1", "g=1000 w=1e-9", "let R = 10 - S - I; S=>I:1e-9*S*I; I->:g*I; ->I:w*R");
    assertThat(stochastic(latent, 1).runs(5).extinction().doubleColumn("extinction").max())
        .isZero();
  }
}
