package org.tblab.expr;

import java.util.List;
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
  private TextPrinter() {}

  static String print(Expr expr) {
    if (expr instanceof Num num) {
      return Numbers.exact(num.value());
    } else if (expr instanceof Sym sym) {
      return sym.name();
    } else if (expr instanceof Neg neg) {
      return "-" + term(neg.operand());
    } else if (expr instanceof Inv inv) {
      return "1/" + factor(inv.operand());
    } else if (expr instanceof Call call) {
      return call(call);
    }
    StringBuilder text = new StringBuilder();
    for (Expr part : expr.children()) {
      boolean first = text.isEmpty();
      if (expr instanceof Sum && part instanceof Neg neg) {
        text.append(first ? "-" : " - ").append(term(neg.operand()));
      } else if (expr instanceof Sum) {
        text.append(first ? "" : " + ").append(term(part));
      } else if (part instanceof Inv inv) {
        text.append(first ? "1/" : "/").append(factor(inv.operand()));
      } else {
        text.append(first ? "" : "*").append(factor(part));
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

  private static String call(Call call) {
    List<Expr> arguments = call.arguments();
    if (call.op() == Op.POW) {
      return bracketed(arguments.get(0), !isAtom(arguments.get(0)))
          + "^"
          + factor(arguments.get(1));
    }
    return arguments.stream()
        .map(TextPrinter::print)
        .collect(Collectors.joining(", ", call.op().label() + "(", ")"));
  }

  private static String term(Expr expr) {
    return bracketed(expr, expr instanceof Sum || expr instanceof Neg);
  }

  private static String factor(Expr expr) {
    return expr instanceof Product || expr instanceof Inv ? bracketed(expr, true) : term(expr);
  }

  private static String bracketed(Expr expr, boolean needed) {
    return needed ? "(" + print(expr) + ")" : print(expr);
  }
}
