package org.tblab.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tblab.data.DataFiles;
import org.tblab.model.Model;
import org.tblab.support.Feedback;
import org.tblab.support.Html;

class ManuscriptTest {
  private static final String SUM =
      IntStream.rangeClosed(1, 30).mapToObj(i -> "k" + i).collect(Collectors.joining(" + "));
  private static final String VALUES =
      IntStream.rangeClosed(1, 30)
          .mapToObj(i -> "parameter k" + i + " = " + i + "\n")
          .collect(Collectors.joining());

  @Test
  void awkwardTextAndLongEquationsCompileAndStayOnThePage(@TempDir Path folder) throws Exception {
    Model model =
        Model.parse(
            """
            model 50% of $x & {y} \\input{z} ~^_ "São" 结 Việt 😀 <b>$$
            compartment Suscépt = 990  # ą & \\end{document}; WHO [2020] #3
            compartment I_ä = 10       # [x] *y* ≥ 5 km⁻¹
            parameter β₁ = 0.3         # $$x$$ \\(y\\) (assumed)
            parameter ж = 0.1
            Suscépt => I_ä : β₁*Suscépt*I_ä/1000
            at 5 set β₁ = 0.2
            """
                + VALUES
                + "I_ä -> Suscépt : ж*I_ä*sqrt(1 + %s)/(%1$s)".formatted(SUM));
    try (var quiet = Feedback.divert()) {
      Path paper = Report.of(model).save(folder.resolve("my paper.tex"));
      assertThat(quiet.notices()).anyMatch(notice -> notice.startsWith("pdflatex has no 结"));
      assertThat(Files.readString(paper))
          .containsSubsequence("\\section{Equations}", "\\section{Diagram}", "-figure-1.pdf")
          .doesNotContain("\\input{z}", "report(m, end)", "\\fitted[");
      assertThat(compile(paper)).doesNotContain("Overfull", "Missing character");
    }
  }

  @Test
  void aTableNeedsNoPackage(@TempDir Path folder) throws Exception {
    Model model =
        Model.parse(
            """
            compartment A = 1
            parameter mu_h = 0.1106456  # deaths & 5% of all that follows in a long description; Été, 2016
            parameter k = 1/7           # cure (per day; rough) (assumed)
            parameter b = 2             # births; Table 1
            A -> : (mu_h + k - b)*A
            """);
    DataFiles.write(model.with("b", 3).parameterTable(), folder.resolve("table.tex"));
    assertThat(Files.readString(folder.resolve("table.tex")).replace("\\raggedright ", ""))
        .contains(
            "$\\mu_{h}$ & deaths \\& 5\\% of",
            "$0.1106456$ & Été, 2016",
            "$k$ & cure (per day; rough) & $0.142857$ & assumed",
            "$3$ & changed from 2 (Table 1)");
    Path paper = folder.resolve("paper.tex");
    Files.writeString(
        paper, "\\documentclass{article}\\begin{document}\\noindent\\input{table}\\end{document}");
    assertThat(compile(paper)).doesNotContain("Overfull");
  }

  /** The sum of 1 to 30 is 465. The reader of pasted LaTeX shares no code with the layout. */
  @Test
  void aBrokenEquationKeepsItsValue() {
    String rate = "k2*sqrt(%s)/(1 + %1$s)*(k3/k4 + %1$s)^2".formatted(SUM);
    String latex =
        EquationLayout.display(Model.parse(VALUES + "compartment A = 1\nA' = " + rate).latex());
    assertThat(latex).contains("\\notag", "]^{-1}", "]^{1/2}");
    String values = VALUES.replace("parameter k", "k_").replaceAll("_(\\d+)", "_{$1}");
    Model pasted = Model.parse(latex + values + "A(0) = 1");
    assertThat(pasted.value(pasted.structure().equations().values().iterator().next().text()))
        .isCloseTo(2 * Math.sqrt(465) / 466 * 465.75 * 465.75, withinPercentage(1e-10));
  }

  @Test
  void onlyFactorsAreJoinedByAMultiplicationSign() {
    assertThat(EquationLayout.display("x = " + "\\mathrm{rate} \\, \\beta_{1} ".repeat(30)))
        .contains("\\times")
        .doesNotContain("\\fitted");
    assertThat(EquationLayout.display("a_{1},\\, ".repeat(60) + "\\sum b > 0"))
        .contains("\\notag")
        .doesNotContain("\\times");
  }

  @Test
  void aWideMatrixNamesItsLongEntriesOrListsThemAll() {
    String form = "J = \\left(\\begin{array}{cc}%s\\end{array}\\right)";
    assertThat(EquationLayout.display(form.formatted("a & " + SUM + " \\\\ 0 & b")))
        .containsSubsequence("a & J_{1,2}", "0 & b", "where", "J_{1,2} &= k1");
    assertThat(EquationLayout.display(form.formatted("0 & ".repeat(40) + "x")))
        .contains("not 0", "J_{1,41} &= x");
  }

  @Test
  void whateverShowsItselfAsHtmlHasALatexForm() {
    String html =
        "<div><h4>R0 &lt; 1</h4><ul><li><b>a</b> %s %s</li></ul><pre>$$x$$</pre></div>"
            .formatted(Html.inlineMath("x < y"), Html.text("$$5$$"));
    assertThat(HtmlToLatex.convert(html))
        .containsSubsequence(
            "\\subsection*{$\\mathcal{R}_0$ $<$ 1}",
            "\\item \\textbf{a} $x < y$ \\$\\$5\\$\\$",
            "\\$\\$x\\$\\$");
  }

  /** Returns pdflatex's log. */
  private static String compile(Path file) throws IOException, InterruptedException {
    List<String> command =
        List.of("pdflatex", "-interaction=nonstopmode", String.valueOf(file.getFileName()));
    Process run;
    try {
      run = new ProcessBuilder(command).directory(file.resolveSibling(".").toFile()).start();
    } catch (IOException e) {
      return abort("pdflatex is not installed.");
    }
    String log = new String(run.getInputStream().readAllBytes(), StandardCharsets.ISO_8859_1);
    assertThat(run.waitFor()).as(log).isZero();
    return log;
  }
}
