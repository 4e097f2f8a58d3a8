package org.tblab.analysis.r0;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.Lab.atEndemic;
import static org.tblab.Lab.eigenvalues;
import static org.tblab.Lab.equilibria;
import static org.tblab.Lab.r0;
import static org.tblab.Lab.r0Formula;
import static org.tblab.Lab.simulate;
import static org.tblab.Lab.threshold;
import static org.tblab.analysis.Examples.assertClose;
import static org.tblab.analysis.Examples.model;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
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
        "omega*N*(1 - S/N - I/N)",
        "omega*N*(1 - (S + I)/N)",
        "omega*(N - S) - omega*I",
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
}
