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
public record ParsedExpr(Expr expr, List<Token> names, Token start) {}
