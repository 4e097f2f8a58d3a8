package org.tblab.control;

import java.util.List;
import java.util.stream.Collectors;
import org.tblab.control.problem.ControlProblem;
import org.tblab.control.symbols.Pontryagin;
import org.tblab.support.Displayable;
import org.tblab.support.Html;
import org.tblab.support.Internal;

/**
 * Pontryagin's necessary conditions: the Hamiltonian, the adjoint equations and their end values,
 * and what each control must be. In plain text, its equations are written as in model text.
 */
public final class Conditions implements Displayable {
  private final List<Pontryagin.Section> sections;

  Conditions(ControlProblem problem) {
    sections = new Pontryagin(problem).sections();
  }

  /** As LaTeX source for a manuscript, which needs amsmath. */
  public String latex() {
    return sections.stream()
        .map(section -> section.words() + "\n\\[\n" + section.latex() + "\n\\]\n")
        .collect(Collectors.joining());
  }

  @Override
  @Internal
  public String html() {
    return sections.stream()
        .map(section -> "<p>" + Html.text(section.words()) + "</p>" + Html.math(section.latex()))
        .collect(Collectors.joining("", "<div>", "</div>"));
  }

  @Override
  public String toString() {
    return sections.stream()
        .map(section -> section.words() + "\n" + section.text())
        .collect(Collectors.joining("\n"));
  }
}
