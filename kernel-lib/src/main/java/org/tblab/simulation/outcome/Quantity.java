package org.tblab.simulation.outcome;

import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.model.Model;
import org.tblab.model.inference.FullModel;
import org.tblab.support.Internal;

/** An expression that a user asks for, with the name of its column: {@code "R0 = beta/gamma"}. */
@Internal
public record Quantity(String name, String formula) {
  /** Everyone who is infected, which is another sum in each model. */
  public static final Quantity INFECTED = new Quantity("infected", "");

  public static Quantity of(String text) {
    if (text == null || text.isBlank()) {
      throw new IllegalArgumentException("Give a name or an expression, such as \"beta/gamma\".");
    }
    // The sign in a comparison gives no name.
    int equals = text.replaceAll("[<>!=]=", "..").indexOf('=');
    String formula = text.substring(equals + 1).strip();
    if (formula.isEmpty()) {
      throw new IllegalArgumentException(
          "`" + text + "` needs an expression after the equals sign.");
    }
    String name = text.substring(0, Math.max(0, equals)).strip();
    return new Quantity(name.isEmpty() ? formula : name, formula);
  }

  public Expr in(Model model, boolean flowsAllowed) {
    return equals(INFECTED)
        ? Algebra.sum(FullModel.of(model).infected())
        : model.structure().expression(formula, flowsAllowed);
  }
}
