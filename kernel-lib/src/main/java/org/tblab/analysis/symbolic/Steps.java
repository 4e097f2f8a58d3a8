package org.tblab.analysis.symbolic;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.tblab.expr.Expr;
import org.tblab.expr.LatexPrinter;
import org.tblab.model.Model;
import org.tblab.support.Displayable;
import org.tblab.support.Html;
import org.tblab.support.Internal;
import org.tblab.support.Names;

/** The steps to R0, as a paper gives them: the disease-free state, the Jacobian there, F and V. */
public final class Steps implements Displayable {
  private static final int MAX_COMPARTMENTS = 30;

  private record Step(String caption, String latex, String text) {}

  private final List<Step> steps = new ArrayList<>();
  private final Typesetter typesetter;
  private final FractionWriter writer;
  private final String remarks;

  Steps(R0Derivation derivation, R0Formula formula) {
    Model model = derivation.rates.model;
    List<String> all = model.compartments();
    if (all.size() > MAX_COMPARTMENTS) {
      throw new NoFormulaException(
          "matrices for over " + MAX_COMPARTMENTS + " compartments cannot be read");
    }
    UnaryOperator<Fraction> tidy = derivation.withoutEmpty();
    FractionMatrix f = derivation.f(model.infected()).map(tidy);
    FractionMatrix v = derivation.v(model.infected()).map(tidy);
    FractionMatrix jacobian = derivation.jacobian(all).map(tidy);
    typesetter = formula.typesetter();
    writer = derivation.naming();
    remarks = formula.remarks();
    derivation.rates.full.restored().forEach(this::addRestored);
    addState(derivation);
    addDefinitions();
    addMatrix("The Jacobian there, in the order " + names(all), "J", jacobian);
    addMatrix("New infections, in the order " + names(model.infected()), "F", f);
    addMatrix("All other flows of the infected", "V", v);
    Expr r0 = writer.write(derivation.r0());
    steps.add(
        new Step(
            "The spectral radius of the next-generation matrix",
            Typesetter.R0 + " = \\rho(FV^{-1}) = " + typesetter.latex(r0),
            "R0 = " + r0.text()));
  }

  private void addRestored(String name, Expr definition) {
    steps.add(
        new Step(
            "An eliminated class is given its own equation",
            Names.latex(name) + " = " + definition.latex(),
            name + " = " + definition.text()));
  }

  private void addState(R0Derivation derivation) {
    List<String> latex = new ArrayList<>();
    List<String> text = new ArrayList<>();
    derivation.diseaseFree.forEach(
        (name, value) -> {
          latex.add(typesetter.equation(Typesetter.starred(name), writer.write(value)));
          text.add(name + FractionWriter.STAR + " = " + writer.write(value).text());
        });
    for (String name : derivation.rates.model.infected()) {
      text.add(name + FractionWriter.STAR + " = 0");
    }
    latex.add(
        derivation.rates.model.infected().stream()
            .map(Typesetter::starred)
            .collect(Collectors.joining(" = ", "", " = 0"))
            .replaceFirst(" = ", " &= "));
    String caption =
        derivation.steady
            ? "The disease-free state"
            : "Without infection the population changes in size, and keeps to these proportions";
    steps.add(new Step(caption, LatexPrinter.aligned(latex), String.join("\n", text)));
  }

  private void addDefinitions() {
    Map<String, Expr> definitions = writer.definitions();
    if (!definitions.isEmpty()) {
      String text =
          definitions.entrySet().stream()
              .map(entry -> entry.getKey() + " = " + entry.getValue().text())
              .collect(Collectors.joining("\n"));
      steps.add(
          new Step("For short", LatexPrinter.aligned(typesetter.definitions(definitions)), text));
    }
  }

  private void addMatrix(String caption, String symbol, FractionMatrix matrix) {
    String latex = cells(matrix, typesetter::latex, " & ", " \\\\\n");
    String text = cells(matrix, Expr::text, ", ", "],\n     [");
    steps.add(
        new Step(
            caption,
            "%s = \\left(\\begin{array}{%s}\n%s\n\\end{array}\\right)"
                .formatted(symbol, "c".repeat(matrix.size()), latex),
            symbol + " = [[" + text + "]]"));
  }

  private String cells(
      FractionMatrix matrix, Function<Expr, String> printer, String gap, String newRow) {
    return matrix.rows().stream()
        .map(row -> row.stream().map(this::cell).map(printer).collect(Collectors.joining(gap)))
        .collect(Collectors.joining(newRow));
  }

  private Expr cell(Fraction entry) {
    return entry.soleFactor().isPresent() ? writer.writePositive(entry) : writer.write(entry);
  }

  private static String names(List<String> compartments) {
    return compartments.stream().map(Names::unicode).collect(Collectors.joining(", "));
  }

  /** The steps as LaTeX source for a manuscript: displayed equations, which need amsmath. */
  public String latex() {
    return steps.stream()
        .map(step -> "% " + step.caption() + "\n\\[\n" + step.latex() + "\n\\]\n")
        .collect(Collectors.joining());
  }

  @Override
  @Internal
  public String html() {
    return steps.stream()
        .map(step -> "<p>" + Html.text(step.caption()) + ":</p>" + Html.math(step.latex()))
        .collect(Collectors.joining("", "<div>", remarks + "</div>"));
  }

  @Override
  public String toString() {
    return steps.stream()
        .map(step -> step.caption() + ":\n" + step.text())
        .collect(Collectors.joining("\n\n"));
  }
}
