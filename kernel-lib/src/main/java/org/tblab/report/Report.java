package org.tblab.report;

import com.google.common.io.Resources;
import java.io.IOException;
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

  /** Saves it as one HTML file, which holds its pictures and mathematics and needs no network. */
  public Path save(String path) {
    return save(Path.of(path));
  }

  /** Saves it as one HTML file, which holds its pictures and mathematics and needs no network. */
  public Path save(Path file) {
    if (!String.valueOf(file.getFileName()).matches("(?i).+\\.html?")) {
      throw new IllegalArgumentException(
          "A report is saved as HTML, so end the name `" + file + "` with .html.");
    }
    OutputFiles.write(file, out -> out.write(page().getBytes(StandardCharsets.UTF_8)));
    return file;
  }

  private String page() throws IOException {
    String template =
        Resources.toString(
            Resources.getResource(Report.class, "page.html"), StandardCharsets.UTF_8);
    return template.formatted(Html.escape(title), MathMl.typeset(html()));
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
