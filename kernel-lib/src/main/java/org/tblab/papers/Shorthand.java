package org.tblab.papers;

import java.util.HashMap;
import java.util.Map;
import org.tblab.expr.Expr;
import org.tblab.expr.Parser;
import org.tblab.model.Model;
import org.tblab.support.Names;

/** The abbreviations in a paper's formulas, such as c₁. They stay out of its model. */
final class Shorthand {
  static final Shorthand NONE = new Shorthand(Map.of(), "");

  private final Map<String, Expr> expansions;
  private final String lets;

  private Shorthand(Map<String, Expr> expansions, String lets) {
    this.expansions = expansions;
    this.lets = lets;
  }

  Shorthand plus(Model model, String name, String expression) {
    String declared = Parser.name(name).text();
    Expr meaning = expand(model, expression);
    String more =
        lets + "let " + declared + " = " + Parser.expression(expression).expr().text() + "\n";
    model.plus(more); // Refuses a name that is taken.
    Map<String, Expr> all = new HashMap<>(expansions);
    all.put(Names.key(declared), meaning);
    return new Shorthand(all, more);
  }

  /** The expression in the model's own names. A mistake in it is marked in the user's text. */
  Expr expand(Model model, String expression) {
    return model
        .plus(lets)
        .structure()
        .expression(expression, false)
        .replace(sym -> expansions.getOrDefault(Names.key(sym.name()), sym));
  }
}
