package org.tblab.analysis.symbolic;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.tblab.expr.Expr;
import org.tblab.model.Definitions;
import org.tblab.support.Internal;

/**
 * A derived formula, written out.
 *
 * @param symbol its left side as plain text
 * @param left its left side in LaTeX
 * @param full its right side in the model's own names
 * @param brief the same with the {@code definitions}' names
 * @param conditions what must be true of a model's values for it to hold
 * @param caveat a sentence on why it may hold only at the present values, or empty
 */
@Internal
public record DerivedEquation(
    String symbol,
    String left,
    Expr full,
    Expr brief,
    Map<String, Expr> definitions,
    List<Assumptions.Condition> conditions,
    String caveat) {

  /** Writes a fraction, and keeps those of the writer's names that it needs. */
  public static DerivedEquation of(
      String symbol,
      String left,
      Function<FractionWriter, Expr> right,
      FractionWriter naming,
      SymbolicRates rates) {
    Expr full = right.apply(FractionWriter.PLAIN);
    Expr brief = right.apply(naming);
    Map<String, Expr> definitions = naming.definitions();
    definitions.keySet().retainAll(Definitions.reach(brief.names(), definitions));
    return new DerivedEquation(
        symbol,
        left,
        full,
        brief,
        definitions,
        rates.calculus.assumptions.conditions(FractionWriter.PLAIN),
        rates.caveat);
  }
}
