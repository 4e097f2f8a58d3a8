package org.tblab.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.tblab.analysis.network.NoInfectionException;
import org.tblab.figure.FigureTooLargeException;
import org.tblab.model.MissingValuesException;
import org.tblab.model.UnsupportedFeatureException;
import org.tblab.support.Feedback;
import org.tblab.support.Html;
import org.tblab.support.LatexText;
import org.tblab.support.NoResultException;

/**
 * A titled part of a report. It holds the notices that its calls gave, and why any of them failed.
 */
final class ReportSection {
  private final String title;
  private final List<ReportBlock> blocks = new ArrayList<>();

  ReportSection(String title) {
    this.title = title;
  }

  void add(ReportBlock block) {
    blocks.add(block);
  }

  boolean isEmpty() {
    return blocks.isEmpty();
  }

  void say(String text) {
    add(ReportBlock.say(text));
  }

  /**
   * Runs a step. If the model has no such result, or is too large to draw, the message takes its
   * place. A mistake in the call is not caught.
   */
  void attempt(Runnable step) {
    try (var quiet = Feedback.divert()) {
      try {
        step.run();
      } catch (NoResultException
          | NoInfectionException
          | MissingValuesException
          | UnsupportedFeatureException
          | FigureTooLargeException e) {
        Feedback.notice(String.valueOf(e.getMessage()));
      }
      quiet.notices().stream()
          .map(ReportBlock::say)
          .filter(block -> blocks.stream().map(ReportBlock::html).noneMatch(block.html()::equals))
          .forEach(this::add);
    }
  }

  String html() {
    return blocks.stream()
        .map(ReportBlock::html)
        .collect(
            Collectors.joining(
                "\n", "<section><h3>" + Html.text(title) + "</h3>\n", "</section>\n"));
  }

  String latex(Manuscript manuscript) {
    return blocks.stream()
        .map(block -> block.latex().apply(manuscript))
        .collect(Collectors.joining("\n", "\\section{" + LatexText.prose(title) + "}\n", ""))
        // A blank line would put an empty line of text above the equations.
        .replaceAll("\n+(?=\\\\begin\\{(align|equation)})", "\n");
  }

  @Override
  public String toString() {
    return blocks.stream()
        .map(block -> block.text().stripTrailing())
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining("\n", title + "\n" + "-".repeat(title.length()) + "\n", "\n"));
  }
}
