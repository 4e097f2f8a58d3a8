package org.tblab.control.problem;

import java.util.ArrayList;
import java.util.List;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.support.Internal;

/**
 * Writes a {@code linear} with a {@code max} for each point, whose slopes are easy to read and
 * round.
 */
@Internal
public final class Corners {
  private Corners() {}

  public static Expr ofLinear(Expr.Piecewise linear) {
    List<Expr> parts = linear.arguments();
    List<Expr> terms = new ArrayList<>(List.of(parts.get(2)));
    Expr before = Algebra.ZERO;
    for (int i = 1; i < parts.size(); i += 2) {
      Expr slope =
          i + 2 == parts.size()
              ? Algebra.ZERO
              : Algebra.divide(
                  Algebra.subtract(parts.get(i + 3), parts.get(i + 1)),
                  Algebra.subtract(parts.get(i + 2), parts.get(i)));
      Expr beyond =
          Algebra.call(Op.MAX, Algebra.subtract(parts.get(0), parts.get(i)), Algebra.ZERO);
      terms.add(Algebra.product(Algebra.subtract(slope, before), beyond));
      before = slope;
    }
    return Algebra.sum(terms);
  }
}
