package org.tblab.report;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.stream.Collectors;
import org.knowm.xchart.internal.chartpart.IChart;
import org.tblab.data.LatexWriter;
import org.tblab.figure.Figures;
import org.tblab.figure.Plot;
import org.tblab.support.Feedback;
import org.tblab.support.LatexText;
import org.tblab.support.OutputFiles;
import org.tblab.support.Spelling;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** A report as a LaTeX article, with its figures as PDF files beside it. */
final class Manuscript {
  /** The line of {@code manuscript.tex}, in centimetres. */
  private static final double LINE = 16;

  /** Two plots of this width share a page. */
  private static final double WIDEST_PLOT = 13;

  private static final double POINTS_A_CENTIMETRE = 72.27 / 2.54;
  private static final double PIXELS_A_CENTIMETRE = 96 / 2.54;
  private static final double NARROWEST_FIGURE = 4;

  /** What the T1 encoding has beyond LaTeX's default one. */
  private static final String IN_T1 = "«»ÐðÞþĄąĐđĘęĮįŊŋŲų‚„‹›";

  private final Path file;
  private int figures;

  Manuscript(Path file) {
    this.file = file;
  }

  /** The template has places for the stand-ins of characters, the title and the sections. */
  void write(String template, String title, List<ReportSection> sections) {
    String heading = LatexText.escape(title);
    String body = sections.stream().map(part -> part.latex(this)).collect(Collectors.joining("\n"));
    List<String> lacking =
        LatexText.unsupported(heading + body).stream().filter(c -> !IN_T1.contains(c)).toList();
    String standIns = lacking.stream().map(Manuscript::standIn).collect(Collectors.joining());
    String latex = template.formatted(standIns, heading, body);
    OutputFiles.write(file, out -> out.write(latex.getBytes(StandardCharsets.UTF_8)));
    if (!lacking.isEmpty()) {
      Feedback.notice(
          "pdflatex has no %s, and prints a plain letter or the code of each. To keep them, use lualatex, and name a font that has them in the preamble."
              .formatted(Spelling.list(lacking)));
    }
  }

  private static String standIn(String character) {
    String code = "%04X".formatted(character.codePointAt(0));
    String plain = Normalizer.normalize(character, Normalizer.Form.NFKD).replaceAll("\\p{M}", "");
    return "  \\DeclareUnicodeCharacter{%s}{%s}\n"
        .formatted(
            code, plain.matches("[A-Za-z0-9]+") ? plain : "{\\tiny[" + code + "]}\\allowbreak{}");
  }

  /** Without its empty columns. */
  String table(Table table, String caption) {
    String[] filled =
        table.columns().stream()
            .filter(column -> column.countMissing() < column.size())
            .map(Column::name)
            .toArray(String[]::new);
    return filled.length == 0
        ? ""
        : new LatexWriter(table.selectColumns(filled))
            .inDocument(LatexText.prose(caption), LINE * POINTS_A_CENTIMETRE);
  }

  /** Writes the figure's file, and returns the LaTeX that shows it. */
  String figure(IChart chart, String caption) {
    String name = stem() + "-figure-" + ++figures + ".pdf";
    double width = Math.max(NARROWEST_FIGURE, chart.getWidth() / PIXELS_A_CENTIMETRE);
    List<String> notices;
    try (var quiet = Feedback.divert()) {
      double widest = chart instanceof Plot ? WIDEST_PLOT : LINE;
      Figures.save(chart, file.resolveSibling(name), Math.min(widest, width), 600);
      notices = quiet.notices();
    }
    notices.forEach(notice -> Feedback.notice(name + ": " + notice));
    return "\\begin{figure}[H]\n\\centering\n\\figurefile{%s}\n\\caption{%s}\n\\end{figure}\n"
        .formatted(name, LatexText.prose(caption));
  }

  /** The file's name in letters that any TeX takes. Two names never share one. */
  private String stem() {
    String name = String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
    String plain = name.replaceAll("[^A-Za-z0-9_-]+", "-");
    return plain.equals(name) ? name : plain + "-" + Integer.toHexString(name.hashCode());
  }
}
