package org.tblab.papers;

import java.util.HashMap;
import java.util.Map;
import org.tblab.expr.Expr;
import org.tblab.expr.Parser;
import org.tblab.model.Model;
import org.tblab.support.Names;

/**
 * The abbreviations in a paper's formulas, such as c₁. They stay out of its model.
 *
 * @param scope the model with the abbreviations as lets, which only serves to check names
 */
record Abbreviations(Model scope, Map<String, Expr> expansions) {
  Abbreviations plus(String name, String expression) {
    String declared = Parser.name(name).text();
    Expr meaning = expand(expression);
    Map<String, Expr> all = new HashMap<>(expansions);
    all.put(Names.key(declared), meaning);
    return new Abbreviations(scope.plus("let " + declared + " = " + meaning.text()), all);
  }

  /** The expression in the model's own names. A mistake in it is marked in the user's text. */
  Expr expand(String expression) {
    return read(expression).replace(sym -> expansions.getOrDefault(Names.key(sym.name()), sym));
  }

  /** The expression as it is written. */
  Expr read(String expression) {
    return scope.structure().expression(expression, false);
  }
}
