package org.tblab.expr;

import java.util.ArrayList;
import java.util.List;
import org.tblab.expr.Expr.Call;
import org.tblab.expr.Expr.Inv;
import org.tblab.expr.Expr.Neg;
import org.tblab.expr.Expr.Num;
import org.tblab.expr.Expr.Product;
import org.tblab.expr.Expr.Sum;
import org.tblab.support.Internal;

/** Builds expressions without needless zeros, ones, signs and brackets. Order is kept. */
@Internal
public final class Algebra {
  public static final Expr ZERO = new Num(0);
  public static final Expr ONE = new Num(1);

  /** Longer products stay shared between the expressions that use them, and are not copied. */
  static final int SHORT_PRODUCT = 12;

  private Algebra() {}

  public static Expr number(double value) {
    return value < 0 ? new Neg(new Num(-value)) : new Num(Math.abs(value));
  }

  public static Expr negate(Expr expr) {
    if (expr instanceof Neg neg) {
      return neg.operand();
    }
    return expr.equals(ZERO) ? ZERO : new Neg(expr);
  }

  public static Expr sum(Expr... terms) {
    return sum(List.of(terms));
  }

  public static Expr sum(List<Expr> terms) {
    List<Expr> kept = new ArrayList<>();
    for (Expr term : terms) {
      if (term instanceof Sum inner) {
        kept.addAll(inner.terms());
      } else if (!term.equals(ZERO)) {
        kept.add(term);
      }
    }
    return kept.isEmpty() ? ZERO : kept.size() == 1 ? kept.get(0) : new Sum(List.copyOf(kept));
  }

  public static Expr subtract(Expr a, Expr b) {
    return a instanceof Num x && b instanceof Num y
        ? number(x.value() - y.value())
        : sum(a, negate(b));
  }

  public static Expr product(Expr... factors) {
    return product(List.of(factors));
  }

  public static Expr product(List<Expr> factors) {
    List<Expr> kept = new ArrayList<>();
    boolean negative = false;
    for (Expr signed : factors) {
      Expr factor = signed;
      while (factor instanceof Neg neg) {
        negative = !negative;
        factor = neg.operand();
      }
      if (factor.equals(ZERO)) {
        return ZERO;
      }
      boolean flatten = factor instanceof Product p && p.factors().size() <= SHORT_PRODUCT;
      kept.addAll(flatten ? factor.children() : List.of(factor));
    }
    kept.removeIf(ONE::equals);
    Expr product =
        kept.isEmpty() ? ONE : kept.size() == 1 ? kept.get(0) : new Product(List.copyOf(kept));
    return negative ? negate(product) : product;
  }

  public static Expr divide(Expr a, Expr b) {
    return b.equals(ONE) ? a : product(a, new Inv(b));
  }

  public static Expr power(Expr base, Expr exponent) {
    if (exponent.equals(ZERO)) {
      return ONE;
    }
    return exponent.equals(ONE) ? base : call(Op.POW, base, exponent);
  }

  public static Expr call(Op op, Expr... arguments) {
    return new Call(op, List.of(arguments));
  }

  /** Rebuilds a tree with these rules, as after replacing names by zero. */
  public static Expr simplify(Expr expr) {
    List<Expr> parts = expr.children().stream().map(Algebra::simplify).toList();
    return expr.accept(
        new Expr.Visitor<Expr>() {
          @Override
          public Expr visit(Num num) {
            return num;
          }

          @Override
          public Expr visit(Expr.Sym sym) {
            return sym;
          }

          @Override
          public Expr visit(Neg neg) {
            return negate(parts.get(0));
          }

          @Override
          public Expr visit(Inv inv) {
            return divide(ONE, parts.get(0));
          }

          @Override
          public Expr visit(Sum sum) {
            return sum(parts);
          }

          @Override
          public Expr visit(Product product) {
            return product(parts);
          }

          @Override
          public Expr visit(Call call) {
            return folded(call.op(), parts);
          }

          @Override
          public Expr visit(Expr.Piecewise piecewise) {
            if (piecewise.form() == Form.IF && parts.get(0).names().isEmpty()) {
              return parts.get(parts.get(0).evaluate(n -> 0) > 0 ? 1 : 2);
            }
            return new Expr.Piecewise(piecewise.form(), parts);
          }
        });
  }

  /** Only whole results are folded, so that sqrt(2) stays exact. */
  private static Expr folded(Op op, List<Expr> arguments) {
    Expr rebuilt =
        op == Op.POW ? power(arguments.get(0), arguments.get(1)) : new Call(op, arguments);
    double value =
        arguments.stream().allMatch(Num.class::isInstance) ? rebuilt.evaluate(n -> 0) : Double.NaN;
    return Double.isFinite(value) && value == Math.rint(value) ? number(value) : rebuilt;
  }
}
