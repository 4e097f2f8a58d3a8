package org.tblab.expr;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.tblab.support.Internal;

/**
 * An expression, in the order in which it was written. Sums and products are flat lists, so a tree
 * is only as deep as its brackets. {@link Algebra} builds simplified ones.
 */
@Internal
public sealed interface Expr {
  /** The one reserved name. */
  String TIME = "t";

  /** A finite number that is not negative. */
  record Num(double value) implements Expr {}

  record Sym(String name) implements Expr {}

  /** A subtracted term. */
  record Neg(Expr operand) implements Expr {}

  /** A divisor. */
  record Inv(Expr operand) implements Expr {}

  record Sum(List<Expr> terms) implements Expr {}

  record Product(List<Expr> factors) implements Expr {}

  /** A function of one or two arguments, or a power. */
  record Call(Op op, List<Expr> arguments) implements Expr {}

  default List<Expr> children() {
    if (this instanceof Sum sum) {
      return sum.terms();
    } else if (this instanceof Product product) {
      return product.factors();
    } else if (this instanceof Call call) {
      return call.arguments();
    } else if (this instanceof Neg neg) {
      return List.of(neg.operand());
    }
    return this instanceof Inv inv ? List.of(inv.operand()) : List.of();
  }

  /** The names used, in order of appearance. */
  default Set<String> names() {
    Set<String> names = new LinkedHashSet<>();
    collect(this, names);
    return names;
  }

  /** The same tree with each name replaced; nothing is simplified. */
  default Expr replace(Function<Sym, Expr> replacement) {
    if (this instanceof Sym sym) {
      return replacement.apply(sym);
    }
    List<Expr> parts = children().stream().map(child -> child.replace(replacement)).toList();
    if (this instanceof Sum) {
      return new Sum(parts);
    } else if (this instanceof Product) {
      return new Product(parts);
    } else if (this instanceof Call call) {
      return new Call(call.op(), parts);
    } else if (this instanceof Neg) {
      return new Neg(parts.get(0));
    }
    return this instanceof Inv ? new Inv(parts.get(0)) : this;
  }

  /** Evaluates by walking the tree. For many evaluations, compile a {@link Tape}. */
  default double evaluate(ToDoubleFunction<String> values) {
    if (this instanceof Num num) {
      return num.value();
    } else if (this instanceof Sym sym) {
      return values.applyAsDouble(sym.name());
    } else if (this instanceof Neg neg) {
      return -neg.operand().evaluate(values);
    } else if (this instanceof Inv inv) {
      return 1 / inv.operand().evaluate(values);
    } else if (this instanceof Call call) {
      double first = call.arguments().get(0).evaluate(values);
      return call.op().apply(first, call.op().arity() > 1 ? children().get(1).evaluate(values) : 0);
    }
    boolean sum = this instanceof Sum;
    double result = sum ? 0 : 1;
    for (Expr child : children()) {
      if (sum) {
        result += child.evaluate(values);
      } else if (child instanceof Inv inv) {
        result /= inv.operand().evaluate(values);
      } else {
        result *= child.evaluate(values);
      }
    }
    return result;
  }

  /** As model text, which parses back to the same value. */
  default String text() {
    return TextPrinter.print(this);
  }

  default String latex() {
    return LatexPrinter.print(this);
  }

  private static void collect(Expr expr, Set<String> names) {
    if (expr instanceof Sym sym) {
      names.add(sym.name());
    }
    for (Expr child : expr.children()) {
      collect(child, names);
    }
  }
}
