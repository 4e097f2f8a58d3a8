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
    return expr.accept(
        new Expr.Visitor<Expr>() {
          @Override
          public Expr visit(Expr.Num num) {
            return num;
          }

          @Override
          public Expr visit(Expr.Sym sym) {
            return sym;
          }

          @Override
          public Expr visit(Expr.Neg neg) {
            return new Expr.Neg(parts.get(0));
          }

          @Override
          public Expr visit(Expr.Inv inv) {
            return new Expr.Inv(parts.get(0));
          }

          @Override
          public Expr visit(Expr.Sum sum) {
            return new Expr.Sum(parts);
          }

          @Override
          public Expr visit(Expr.Product product) {
            return new Expr.Product(parts);
          }

          @Override
          public Expr visit(Expr.Call call) {
            return new Expr.Call(call.op(), parts);
          }
        });
  }
}
