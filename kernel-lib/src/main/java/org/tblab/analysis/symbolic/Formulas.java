package org.tblab.analysis.symbolic;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.tblab.expr.Expr;
import org.tblab.expr.LatexPrinter;
import org.tblab.model.Model;
import org.tblab.support.Displayable;
import org.tblab.support.Html;
import org.tblab.support.Internal;
import org.tblab.support.Names;
import org.tblab.support.Spelling;

/** Formulas that belong together: one for each compartment, or for each parameter. */
public final class Formulas implements Displayable {
  private final Model model;
  private final Map<String, Formula> formulas = new LinkedHashMap<>();

  @Internal
  public Formulas(Model model, Function<Model, Map<String, DerivedEquation>> derivation) {
    this.model = model;
    derivation
        .apply(model)
        .forEach(
            (name, derived) ->
                formulas.put(
                    name,
                    new Formula(
                        model, derived, other -> find(derivation.apply(other), name), false)));
  }

  /** The compartments or parameters that there is a formula for. */
  public List<String> names() {
    return List.copyOf(formulas.keySet());
  }

  /** The formula for a compartment or parameter, in any spelling. */
  public Formula get(String name) {
    return find(formulas, name);
  }

  private static <T> T find(Map<String, T> all, String name) {
    return all.entrySet().stream()
        .filter(entry -> Names.key(entry.getKey()).equals(Names.key(name)))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "There is no formula for `"
                        + name
                        + "`"
                        + Spelling.advice(name, all.keySet())));
  }

  /** All the equations as LaTeX source. If any is long, its sums are named and defined below. */
  public String latex() {
    Typesetter typesetter = new Typesetter(model.structure());
    List<DerivedEquation> all = formulas.values().stream().map(formula -> formula.derived).toList();
    boolean brief = all.stream().anyMatch(one -> one.full().text().length() > Formula.LONG);
    List<String> rows = new ArrayList<>();
    Map<String, Expr> definitions =
        new TreeMap<>(Comparator.comparingInt(String::length).thenComparing(name -> name));
    for (DerivedEquation one : all) {
      rows.add(typesetter.equation(one.left(), brief ? one.brief() : one.full()));
      definitions.putAll(brief ? one.definitions() : Map.of());
    }
    rows.addAll(typesetter.definitions(definitions));
    return LatexPrinter.aligned(rows);
  }

  @Override
  @Internal
  public String html() {
    String remarks = formulas.values().stream().findFirst().map(Formula::remarks).orElse("");
    return "<div>" + Html.math(latex()) + remarks + "</div>";
  }

  @Override
  public String toString() {
    return formulas.values().stream()
        .map(formula -> formula.derived.symbol() + " = " + formula.text())
        .collect(Collectors.joining("\n"));
  }
}
