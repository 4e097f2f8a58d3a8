package org.tblab.expr;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.tblab.expr.Expr.Call;
import org.tblab.expr.Expr.Inv;
import org.tblab.expr.Expr.Neg;
import org.tblab.expr.Expr.Num;
import org.tblab.expr.Expr.Product;
import org.tblab.expr.Expr.Sum;
import org.tblab.expr.Expr.Sym;
import org.tblab.support.Numbers;

/** Writes an expression as model text. */
final class TextPrinter {
  private final UnaryOperator<String> names;

  TextPrinter(UnaryOperator<String> names) {
    this.names = names;
  }

  String print(Expr expr) {
    return expr.match(
        num -> Numbers.exact(num.value()),
        sym -> names.apply(sym.name()),
        neg -> "-" + term(neg.operand()),
        inv -> "1/" + factor(inv.operand()),
        this::sum,
        this::product,
        this::call);
  }

  private String sum(Sum sum) {
    StringBuilder text = new StringBuilder();
    for (Expr part : sum.terms()) {
      if (part instanceof Neg neg) {
        text.append(text.isEmpty() ? "-" : " - ").append(term(neg.operand()));
      } else {
        text.append(text.isEmpty() ? "" : " + ").append(term(part));
      }
    }
    return text.toString();
  }

  private String product(Product product) {
    StringBuilder text = new StringBuilder();
    for (Expr part : product.factors()) {
      if (part instanceof Inv inv) {
        text.append(text.isEmpty() ? "1/" : "/").append(factor(inv.operand()));
      } else {
        text.append(text.isEmpty() ? "" : "*").append(factor(part));
      }
    }
    return text.toString();
  }

  /** Whether the expression needs no brackets as the base of a power. */
  static boolean isAtom(Expr expr) {
    return expr instanceof Num
        || expr instanceof Sym
        || (expr instanceof Call c && c.op() != Op.POW);
  }

  private String call(Call call) {
    List<Expr> arguments = call.arguments();
    if (call.op() == Op.POW) {
      return bracketed(arguments.get(0), !isAtom(arguments.get(0)))
          + "^"
          + factor(arguments.get(1));
    }
    return arguments.stream()
        .map(this::print)
        .collect(Collectors.joining(", ", call.op().label() + "(", ")"));
  }

  private String term(Expr expr) {
    return bracketed(expr, expr instanceof Sum || expr instanceof Neg);
  }

  private String factor(Expr expr) {
    return expr instanceof Product || expr instanceof Inv ? bracketed(expr, true) : term(expr);
  }

  private String bracketed(Expr expr, boolean needed) {
    return needed ? "(" + print(expr) + ")" : print(expr);
  }
}
