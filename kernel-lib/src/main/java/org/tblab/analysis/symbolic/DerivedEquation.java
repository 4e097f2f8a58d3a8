package org.tblab.analysis.symbolic;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.tblab.expr.Expr;

/**
 * A derived formula, written out.
 *
 * @param symbol its left side as plain text
 * @param left its left side in LaTeX
 * @param full its right side in the model's own names
 * @param brief the same with the {@code definitions}' names
 * @param conditions what must be true of a model's values for it to hold
 */
record DerivedEquation(
    String symbol,
    String left,
    Expr full,
    Expr brief,
    Map<String, Expr> definitions,
    List<Assumptions.Condition> conditions) {

  /** Writes a fraction, and keeps those of the writer's names that it needs. */
  static DerivedEquation of(
      String symbol,
      String left,
      Function<FractionWriter, Expr> right,
      FractionWriter naming,
      SymbolicRates rates) {
    Expr full = right.apply(FractionWriter.PLAIN);
    Expr brief = right.apply(naming);
    Map<String, Expr> definitions = naming.definitions();
    Set<String> needed = new HashSet<>(brief.names());
    for (int before = 0; before < needed.size(); ) {
      before = needed.size();
      definitions.forEach(
          (name, value) -> needed.addAll(needed.contains(name) ? value.names() : Set.of()));
    }
    definitions.keySet().retainAll(needed);
    return new DerivedEquation(
        symbol,
        left,
        full,
        brief,
        definitions,
        rates.calculus.assumptions.conditions(FractionWriter.PLAIN));
  }
}
