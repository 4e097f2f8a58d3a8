package org.tblab.analysis.r0;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tblab.Lab.equilibria;
import static org.tblab.Lab.linspace;
import static org.tblab.Lab.r0;
import static org.tblab.Lab.r0Formula;
import static org.tblab.Lab.sensitivity;
import static org.tblab.Lab.threshold;
import static org.tblab.Lab.vary;
import static org.tblab.analysis.Examples.assertClose;
import static org.tblab.analysis.Examples.model;
import static org.tblab.analysis.Examples.notices;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tblab.model.Model;

class StabilityCheckTest {
  /** Strain A has R0 = a and strain B has R0 = b, but only A is marked. */
  @ParameterizedTest
  @ValueSource(strings = {"", "infected A", "infected A, B"})
  void anUncountedStrainIsRefusedOnEveryPath(String line) {
    Model model =
        model(
            "S=1 A=0.01 B=0",
            "a=0.5 b=2",
            "->S:0.1; S->:0.1*S; S=>A:a*S*A; S->B:b*S*B; A->:A; B->:B;" + line);
    for (Runnable call :
        List.<Runnable>of(
            () -> r0(model),
            () -> r0(model, vary("a", 0.5, 2)),
            () -> r0(model, vary("b", linspace(0, 1.01, 1000))),
            () -> r0Formula(model),
            () -> sensitivity(model),
            () -> threshold(model, "a"))) {
      assertThatThrownBy(call::run).hasMessageContainingAll("is unstable", "`B`", "`=>`");
    }
    assertClose(r0(model.with("b", 0.4)), 0.5, 1e-12);
  }

  /** K is -2, whose spectral radius is 2, but both eigenvalues have a negative real part. */
  @Test
  void aNegativeTransitionIsRefusedWhereItMisleads() {
    Model model =
        model(
            "S=1 E=0 I=0", "beta=2 k=-1", "->S:1; S->:S; S=>E:beta*S*I; E->I:k*E; E->:2*E; I->:I");
    assertThatThrownBy(() -> r0(model))
        .hasMessageContaining("yet the disease-free state is stable");
    assertThatThrownBy(() -> r0(model, vary("k", linspace(-1, 30, 500))))
        .hasMessageContaining("V is not a matrix of transitions");
  }

  @Test
  void stabilityComesFromTheWholeJacobian() {
    Model model =
        model(
            "S=1 I=0",
            "beta=0.5",
            "S' = 0.02 - beta*S*I - 0.02*S; I' = beta*S*I - 1.07*I - 0.05*log(S); infected I");
    assertThatThrownBy(() -> r0(model)).hasMessageContaining("would not decide stability");
    assertClose(equilibria(model).doubleColumn("leading eigenvalue").get(0), 0.022214, 1e-4);
  }

  @Test
  void anUnstableDemographyRaisesNoAlarm() {
    Model model =
        model("S=1 I=0 M=0", "beta=0.5", "S=>I:beta*S*I; I->S:I; ->M:M*(1 - M); M->:0.1*M");
    assertClose(r0(model), 0.5, 1e-12);
    assertThat(new R0Grid(model, vary("beta", linspace(0.1, 2, 500))).formula()).isNotNull();
  }

  @Test
  void anUnmarkedInfectionGetsANoticeWhereR0IsOnTheRightSide() {
    String strains = "S=>A:2*S*A; S->B:3*S*B; A->S:A; B->S:B;";
    for (String start : List.of("B=0", "B=0.01")) {
      Model model = model("S=1 A=0.01 " + start, "", strains);
      assertThat(notices(() -> r0(model))).singleElement().asString().contains("`S -> B : 3*S*B`");
    }
    Model fast = model("S=1 E=0 I=0.01", "", "S=>E:2*S*I; S->I:0.1*S*I; E->I:E; I->:I");
    assertThat(notices(() -> r0(fast))).singleElement().asString().contains("`S -> I : 0.1*S*I`");
    Model chosen = model("S=1 A=0.01 B=0", "", strains + "infected A");
    assertThat(notices(() -> r0(chosen))).isEmpty();
    Model reinfection = model("S=1 I=0.01 R=0", "", "S=>I:2*S*I; R->I:R*I; I->R:I");
    assertThat(notices(() -> r0(reinfection))).isEmpty();
  }
}
