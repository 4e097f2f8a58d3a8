package org.tblab.figure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tblab.figure.SampleFigures.run;

import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tblab.figure.axes.DateTicks;
import org.tblab.figure.axes.Extent.Span;
import org.tblab.figure.axes.Ticks;
import org.tblab.figure.export.Pictures;
import org.tblab.figure.style.Fonts;
import org.tblab.figure.style.Label;
import org.tblab.figure.style.Paragraph;
import org.tblab.figure.table.Captions;
import org.tblab.support.Feedback;

class TextTest {
  /** Italics as *x*, subscripts as _{x} and superscripts as ^{x}. */
  private static String marked(String text) {
    StringBuilder marked = new StringBuilder();
    for (Label.Run run : Label.of(text).runs()) {
      String body = run.italic() ? "*" + run.text() + "*" : run.text();
      marked.append(run.rise() == 0 ? body : (run.rise() < 0 ? "_{" : "^{") + body + "}");
    }
    return marked.toString();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      R_md and R0        | *R*_{md} and *R*_{0}
      beta_i             | *β*_{*i*}
      beta = 0.3         | *β* = 0.3
      A Delta variant    | A Delta variant
      Figure 2b, e.g. H1N1 | Figure 2b, e.g. H1N1
      contact_rate       | contact_rate
      Q1 results         | Q1 results
      H1 2020, W52, B12  | H1 2020, W52, B12
      Figure S1: Plan B  | Figure S1: Plan B
      X-ray of T cells   | X-ray of T cells
      B.1.1.7            | B.1.1.7
      Q1 = 3 and Q_2     | *Q*_{1} = 3 and *Q*_{2}
      I1 by model R0     | *I*_{1} by model *R*_{0}
      10⁻³               | 10^{−3}
      """)
  void typesetsSymbolsAndLeavesProse(String text, String expected) {
    assertThat(marked(text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      beta*S*I^2/N   | βSI²/N
      (1 - f1)*Lambda | (1 − f₁)Λ
      a/b*c          | a/b·c
      2*3*force*S    | 2×3·force·S
      1.5e-7*I       | 1.5×10⁻⁷I
      """)
  void writesFormulasAsPrinted(String text, String expected) {
    assertThat(Captions.name(text).replace(Label.TIMES, "")).isEqualTo(expected);
  }

  @Test
  void theBundledFontsHaveEveryGreekLetter() {
    String greek = "αβγδεζηθϑικλμνξοπρστυφχψω";
    assertThat(Fonts.italic(Fonts.regular(12)).canDisplayUpTo(greek)).isEqualTo(-1);
    assertThat(Fonts.regular(12).canDisplayUpTo(greek + "ΓΔΘΛΞΠΣΦΨΩ−×·≤…" + Label.TIMES))
        .isEqualTo(-1);
  }

  @Test
  void wrapsWithinTheWidth() {
    Paragraph text =
        Paragraph.of(
            "multidrug-resistant tuberculosis " + "x".repeat(60), Fonts.regular(12), 70, 20);
    assertThat(text.width()).isLessThanOrEqualTo(70.01);
    assertThat(text.lines().get(0).html()).isEqualTo("multidrug-");
  }

  private static List<String> labels(Ticks ticks) {
    return ticks.labelled().stream().map(Ticks.Tick::label).toList();
  }

  @Test
  void ticksAreRoundInAnyLocale() {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.GERMANY);
    try {
      assertThat(labels(Ticks.of(new Span(-0.13, 0.31, false), 5)))
          .containsExactly("−0.1", "0", "0.1", "0.2", "0.3");
      Ticks large = Ticks.of(new Span(0, 1.2e9, false), 3);
      assertThat(labels(large)).containsExactly("0", "500", "1000");
      assertThat(large.title("Population")).isEqualTo("Population (millions)");
      assertThat(labels(Ticks.of(new Span(5e-7, 2e-4, true), 4)))
          .containsExactly("10⁻⁶", "10⁻⁵", "10⁻⁴");
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void datesGetCalendarTicks() {
    Span year =
        new Span(
            (double) LocalDate.of(2020, 2, 10).toEpochDay(),
            (double) LocalDate.of(2020, 12, 1).toEpochDay(),
            false);
    assertThat(labels(DateTicks.of(year, 4, Figures.plot(SampleFigures.run()).getStyler())))
        .containsExactly("Apr 2020", "Jul 2020", "Oct 2020");
  }

  @Test
  void aHeadingOfTwoWordsHasNoSubscript() {
    assertThat(Label.of("estimate_lo, age_gp").html()).isEqualTo("estimate_lo, age_gp");
    for (String symbol : List.of("beta_hv", "I_tb", "death_h", "rate_12")) {
      assertThat(Label.of(symbol).html()).contains("<sub>");
    }
  }

  @Test
  void aCharacterThatNoFontHasGetsANotice() {
    String unassigned = Character.toString(0x50000);
    Plot plot = Figures.plot(SampleFigures.run());
    try (Feedback.Diversion said = Feedback.divert()) {
      Pictures.of(plot.title("β ≤ 10⁻³, café"));
      assertThat(said.notices()).isEmpty();
      Pictures.of(plot.title(unassigned).vertical(1, unassigned));
      assertThat(said.notices()).singleElement().asString().contains(unassigned, "empty boxes");
    }
  }
}
