package org.tblab.expr;

import java.util.List;
import org.tblab.support.Internal;

/**
 * An expression with the places that errors can point at.
 *
 * @param names every use of a name
 * @param start its first token
 */
@Internal
public record ParsedExpr(Expr expr, List<Token> names, Token start) {
  /** An expression that was built in code. Its errors point at its own text. */
  public static ParsedExpr of(Expr expr) {
    return new ParsedExpr(
        expr, expr.names().stream().map(Token::of).toList(), Token.of(expr.text()));
  }
}
