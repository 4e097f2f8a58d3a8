package org.tblab.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tblab.Reference;
import org.tblab.analysis.symbolic.Brief;
import org.tblab.analysis.symbolic.Published;
import org.tblab.model.Model;
import org.tblab.support.Feedback;

class ReportTest {
  @Test
  void holdsEveryPartAndSavesThemWithoutScripts(@TempDir Path folder) throws IOException {
    Report report = Report.of(Reference.model("reinfection"));
    // R0 is the reference value; the model has two endemic states below 1.
    assertThat(report.toString())
        .containsSubsequence(
            "Equations\n",
            "Diagram\n",
            "Checks\n",
            "R0 = 0.843",
            "Equilibria\n",
            "The endemic states\n",
            "fold",
            "Stability\n",
            "row 2 is unstable",
            "depends on where it starts",
            "Theorems\n",
            "It does not hold",
            "Sensitivity of R0\n",
            "Trajectories\n");
    String page = Files.readString(report.save(folder.resolve("new folder/report.html")));
    assertThat(page)
        .contains("<mfrac>", "data:image/png")
        .doesNotContain("<script", "http", "$$", "\\");
  }

  @Test
  void aPartThatDoesNotApplySaysWhy() {
    Model model = Brief.model("A=1 B=0 | k=0.5", "model <b>$$x$$ 5%</b>; A -> B : k*A");
    Report report = Report.of(model);
    assertThat(report.toString())
        .contains("No flow of this model is a new infection", "There is no R0", "All compartments");
    assertThat(MathMl.typeset(report.html()))
        .contains("&lt;b&gt;<span>$</span>")
        .doesNotContain("<b>");
    assertThatThrownBy(() -> report.save("report.pdf")).hasMessageContaining(".html");
  }

  @Test
  void onlyAModelWithStrainsHasInvasionNumbers() {
    assertThat(Report.of(Published.TWO_STRAINS.flows()).toString())
        .contains("Invasion\n", "invader");
    assertThat(Report.of(Reference.model("closed-sir")).toString()).doesNotContain("Invasion");
  }

  /** At t = 0 nobody dies without infection, but the run starts in 2000. */
  @Test
  void checksAreForTheStartOfTheRun() {
    Model model =
        Brief.model(
            "S=99 I=1 | A=2 mu=0.02 beta=0.02",
            "-> S : A; S => I : beta*S*I; S -> : mu*t/2000*S; I -> : I");
    assertThat(Report.of(model, new double[] {2000, 2010}).toString())
        .contains("R0 = 2")
        .doesNotContain("do not balance", "warning");
  }

  @Test
  void noticesStayInTheirPart() {
    try (var quiet = Feedback.divert()) {
      Model model = Reference.model("closed-sir").plus("at 5 set beta = 0");
      assertThat(Report.of(model).toString()).contains("before any intervention");
      assertThat(quiet.notices()).isEmpty();
    }
  }

  /** The school's epidemic is over in about two weeks. */
  @Test
  void theHorizonFollowsTheModelsPace() {
    Model model = Reference.model("closed-sir");
    assertThat(horizon(model)).isBetween(12.0, 30.0);
    assertThat(horizon(model.with("beta", 1660).with("gamma", 454.5))).isBetween(0.012, 0.03);
    assertThat(horizon(model.plus("at 100 move R from R to S"))).isBetween(101.0, 200.0);
  }

  private static double horizon(Model model) {
    return new PlotHorizon(model).of(model.compartments());
  }

  @Test
  void convertsEveryConstructOfTheModelsLatex() {
    String rate = "sqrt(k)*abs(A)^2*exp(-1e-9*t)*min(vartheta, 2)/(Lambda_max + phi)*my_rate*2";
    Model model =
        Brief.model("A=1 | k=1 vartheta=1 Lambda_max=1 phi=1 my_rate=1", "A -> : " + rate);
    assertThat(MathMl.typeset(model.html()))
        .contains("<msqrt>", "<mo>|</mo>", "<mi>exp</mi>", "<mi>ϑ</mi>", "<mi>φ</mi>", ">my_rate<")
        .doesNotContain("\\");
  }
}
