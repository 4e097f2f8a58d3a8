package org.tblab.expr;

import java.util.List;
import org.tblab.support.Internal;

/** Takes an expression apart into terms and factors. */
@Internal
public final class Terms {
  private Terms() {}

  /** The terms of a sum with their signs, through any brackets that nothing multiplies. */
  public static List<Expr> signed(Expr expr) {
    if (expr instanceof Expr.Neg neg) {
      return signed(neg.operand()).stream().map(Algebra::negate).toList();
    }
    return expr instanceof Expr.Sum sum
        ? sum.terms().stream().flatMap(term -> signed(term).stream()).toList()
        : expr.equals(Algebra.ZERO) ? List.of() : List.of(Algebra.product(expr));
  }

  /** The factors of a product, through brackets. Anything else is its own one factor. */
  public static List<Expr> factors(Expr term) {
    return term instanceof Expr.Product product
        ? product.factors().stream().flatMap(factor -> factors(factor).stream()).toList()
        : List.of(term);
  }
}
