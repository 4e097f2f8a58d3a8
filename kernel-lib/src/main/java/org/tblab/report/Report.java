package org.tblab.report;

import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tblab.model.Model;
import org.tblab.support.Displayable;
import org.tblab.support.Html;
import org.tblab.support.Internal;
import org.tblab.support.OutputFiles;

/**
 * A model's whole analysis: equations, diagram, checks, R0, equilibria, stability, sensitivity and
 * trajectories. A part that does not apply says why.
 */
public final class Report implements Displayable {
  private final String title;
  private final List<ReportSection> parts;

  private Report(Model model, double @Nullable [] times) {
    title = model.title().isEmpty() ? "Model report" : model.title();
    parts = new ReportSections(model, times).all();
  }

  @Internal
  public static Report of(Model model) {
    return new Report(model, null);
  }

  @Internal
  public static Report of(Model model, double[] times) {
    return new Report(model, times);
  }

  /**
   * Saves it as one HTML file that needs no network, or, if the name ends in .tex, as a LaTeX
   * manuscript with its figures as PDF files beside it.
   *
   * <pre>{@code report(m).save("paper.tex")}</pre>
   */
  public Path save(String path) {
    return save(Path.of(path));
  }

  /** Saves it as HTML or as LaTeX, by the file's extension. */
  public Path save(Path file) {
    String name = String.valueOf(file.getFileName());
    if (name.matches("(?i).+\\.tex")) {
      new Manuscript(file).write(template("manuscript.tex"), title, parts);
      return file;
    }
    if (!name.matches("(?i).+\\.html?")) {
      throw new IllegalArgumentException(
          "A report is saved as a web page or as LaTeX, so end the name `%s` with .html or .tex."
              .formatted(file));
    }
    String page = template("page.html").formatted(Html.escape(title), MathMl.typeset(html()));
    return OutputFiles.write(file, out -> out.write(page.getBytes(StandardCharsets.UTF_8)));
  }

  private static String template(String name) {
    try {
      return Resources.toString(Resources.getResource(Report.class, name), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  @Internal
  public String html() {
    return parts.stream()
        .map(ReportSection::html)
        .collect(Collectors.joining("", "<div>", "</div>"));
  }

  @Override
  public String toString() {
    return parts.stream().map(ReportSection::toString).collect(Collectors.joining("\n"));
  }
}
