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
final class TextPrinter implements Expr.Visitor<String> {
  private final UnaryOperator<String> names;

  TextPrinter(UnaryOperator<String> names) {
    this.names = names;
  }

  String print(Expr expr) {
    return expr.accept(this);
  }

  @Override
  public String visit(Num num) {
    return Numbers.exact(num.value());
  }

  @Override
  public String visit(Sym sym) {
    return names.apply(sym.name());
  }

  @Override
  public String visit(Neg neg) {
    return "-" + term(neg.operand());
  }

  @Override
  public String visit(Inv inv) {
    return "1/" + factor(inv.operand());
  }

  @Override
  public String visit(Sum sum) {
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

  @Override
  public String visit(Product product) {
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

  @Override
  public String visit(Expr.OverStrata sum) {
    return sum.children().stream()
        .map(this::print)
        .collect(Collectors.joining(", ", sum.label() + "(", ")"));
  }

  /** Whether the expression needs no brackets as the base of a power. */
  static boolean isAtom(Expr expr) {
    return expr instanceof Num
        || expr instanceof Sym
        || (expr instanceof Call c && c.op() != Op.POW)
        || expr instanceof Expr.Piecewise;
  }

  @Override
  public String visit(Call call) {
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

  @Override
  public String visit(Expr.Piecewise piecewise) {
    Form form = piecewise.form();
    List<String> parts =
        piecewise.arguments().stream()
            .map(part -> bracketed(part, needsBrackets(form, part)))
            .toList();
    if (form == Form.NOT) {
      return "not " + parts.get(0);
    }
    return form.isCondition()
        ? String.join(" " + form.label() + " ", parts)
        : form.label() + "(" + String.join(", ", parts) + ")";
  }

  /** Whether a part of a condition is set in brackets. */
  static boolean needsBrackets(Form outer, Expr part) {
    return outer == Form.NOT
        || (outer.isCondition()
            && part instanceof Expr.Piecewise inner
            && (inner.form() == Form.AND || inner.form() == Form.OR));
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
