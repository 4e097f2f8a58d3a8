package org.tblab.analysis.symbolic;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.tblab.expr.Expr;
import org.tblab.expr.LatexPrinter;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.support.Displayable;
import org.tblab.support.Html;
import org.tblab.support.Internal;

/**
 * A quantity in a model's symbols. It typesets itself in a notebook. Where it depends on initial
 * values, as in a closed population, a compartment's name stands for its initial value.
 */
public sealed class Formula implements Displayable permits R0Formula {
  /** With more characters than this, a notebook shows it with its sums named. */
  static final int LONG = 110;

  final Model model;
  final DerivedEquation derived;

  private final Function<Model, DerivedEquation> derivation;
  private final boolean named;

  Formula(
      Model model,
      DerivedEquation derived,
      Function<Model, DerivedEquation> derivation,
      boolean named) {
    this.model = model;
    this.derived = derived;
    this.derivation = derivation;
    this.named = named;
  }

  /** The right side as an expression of the model, for {@code m.value}, {@code sweep} or a let. */
  public String text() {
    return (named ? derived.brief() : derived.full()).text();
  }

  /** The right side as LaTeX source; once {@link #named}, the equation and its definitions. */
  public String latex() {
    return named ? equations(true) : typesetter().latex(derived.full());
  }

  /** The same formula with its long and repeated sums named c₁, c₂ and so on. */
  public Formula named() {
    return new Formula(model, derived, derivation, true);
  }

  /** The {@code let} lines that {@link #text} needs, for {@code m.plus}. Empty unless named. */
  public String definitions() {
    Map<String, Expr> definitions = named ? derived.definitions() : Map.of();
    return definitions.entrySet().stream()
        .map(entry -> "let " + entry.getKey() + " = " + entry.getValue().text() + "\n")
        .collect(Collectors.joining());
  }

  /**
   * Its value with another model's numbers. If that is this model with a let pinned, or with values
   * for which the formula does not hold, the formula is first derived afresh.
   */
  public double at(Model other) {
    Structure ours = model.structure();
    Structure theirs = other.structure();
    boolean sameFlows = ours.flows().equals(theirs.flows());
    if (!sameFlows && !ours.equations().equals(theirs.equations())) {
      return other.value(derived.full().text());
    }
    double[] state = other.initialState();
    double[] numbers = other.values();
    ToDoubleFunction<Expr> values = expr -> theirs.evaluate(expr, 0, state, numbers);
    boolean holds =
        sameFlows
            && derived.caveat().isEmpty()
            && ours.lets().equals(theirs.lets())
            && ours.initialFormulas().equals(theirs.initialFormulas())
            && ours.infected().equals(theirs.infected())
            && derived.conditions().stream().allMatch(condition -> condition.holds(values));
    double value = holds ? values.applyAsDouble(derived.full()) : Double.NaN;
    return Double.isFinite(value) ? value : other.value(derivation.apply(other).full().text());
  }

  @Override
  @Internal
  public String html() {
    boolean brief = named || derived.full().text().length() > LONG;
    return "<div>" + Html.math(equations(brief)) + remarks() + "</div>";
  }

  @Override
  public String toString() {
    String where = definitions().replaceAll("(?m)^let ", "  ").stripTrailing();
    return derived.symbol()
        + " = "
        + text()
        + (where.isEmpty() ? "" : ", where\n" + where)
        + conditions(Expr::text).map(all -> "\nThis holds while " + all + ".").orElse("")
        + (derived.caveat().isEmpty() ? "" : "\n" + derived.caveat());
  }

  /** What a reader must know to use it, as HTML. */
  String remarks() {
    Typesetter typesetter = typesetter();
    return conditions(quantity -> Html.inlineMath(typesetter.latex(quantity)))
            .map(all -> "<p>This holds while " + all.replace(" < ", " &lt; ") + ".</p>")
            .orElse("")
        + (derived.caveat().isEmpty() ? "" : "<p>" + Html.text(derived.caveat()) + "</p>");
  }

  private Optional<String> conditions(Function<Expr, String> printer) {
    return derived.conditions().stream()
        .filter(Assumptions.Condition::worthSaying)
        .map(condition -> describe(condition, printer))
        .reduce((a, b) -> a + " and " + b);
  }

  private String describe(Assumptions.Condition condition, Function<Expr, String> printer) {
    boolean empty =
        condition.quantity() instanceof Expr.Sym sym && typesetter().isCompartment(sym.name());
    return empty && condition.sign() == 0
        ? "nobody starts in " + condition.quantity().text()
        : printer.apply(condition.quantity()) + condition.relation();
  }

  private String equations(boolean brief) {
    Typesetter typesetter = typesetter();
    List<String> rows = new ArrayList<>();
    rows.add(typesetter.equation(derived.left(), brief ? derived.brief() : derived.full()));
    rows.addAll(typesetter.definitions(brief ? derived.definitions() : Map.of()));
    return LatexPrinter.aligned(rows);
  }

  Typesetter typesetter() {
    return new Typesetter(model.structure());
  }
}
