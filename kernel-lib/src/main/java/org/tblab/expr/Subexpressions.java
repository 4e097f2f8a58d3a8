package org.tblab.expr;

import java.util.List;
import java.util.function.UnaryOperator;
import org.tblab.support.Internal;

/** Rewrites one level of an expression. */
@Internal
public final class Subexpressions {
  private Subexpressions() {}

  /** The same node with each of its children replaced; nothing is simplified. */
  public static Expr map(Expr expr, UnaryOperator<Expr> change) {
    List<Expr> parts = expr.children().stream().map(change).toList();
    return expr.withChildren(parts);
  }
}
