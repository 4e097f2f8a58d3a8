package org.tblab.expr;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.tblab.expr.Expr.Call;
import org.tblab.expr.Expr.Inv;
import org.tblab.expr.Expr.Neg;
import org.tblab.expr.Expr.Num;
import org.tblab.expr.Expr.Product;
import org.tblab.expr.Expr.Sum;
import org.tblab.expr.Expr.Sym;
import org.tblab.support.Names;
import org.tblab.support.Numbers;

/** Typesets an expression, in the order in which it was written. */
final class LatexPrinter {
  private LatexPrinter() {}

  static String print(Expr expr) {
    if (expr instanceof Num num) {
      return Numbers.exact(num.value())
          .replaceFirst("^1e(.*)", "10^{$1}")
          .replaceFirst("e(.*)", " \\\\times 10^{$1}");
    } else if (expr instanceof Sym sym) {
      return Names.latex(sym.name());
    } else if (expr instanceof Neg neg) {
      return "-" + term(neg.operand());
    } else if (expr instanceof Inv) {
      return product(List.of(expr));
    } else if (expr instanceof Product product) {
      return product(product.factors());
    } else if (expr instanceof Call call) {
      return call(call);
    }
    StringBuilder latex = new StringBuilder();
    for (Expr part : expr.children()) {
      if (part instanceof Neg neg) {
        latex.append(latex.isEmpty() ? "-" : " - ").append(term(neg.operand()));
      } else {
        latex.append(latex.isEmpty() ? "" : " + ").append(term(part));
      }
    }
    return latex.toString();
  }

  /** Each run of factors goes over the divisors that follow it. */
  private static String product(List<Expr> factors) {
    List<String> pieces = new ArrayList<>();
    for (int i = 0; i < factors.size(); ) {
      List<Expr> above = new ArrayList<>();
      List<Expr> below = new ArrayList<>();
      for (; i < factors.size() && !(factors.get(i) instanceof Inv); i++) {
        above.add(factors.get(i));
      }
      for (; i < factors.size() && factors.get(i) instanceof Inv inv; i++) {
        below.add(inv.operand());
      }
      pieces.add(below.isEmpty() ? row(above) : "\\frac{" + side(above) + "}{" + side(below) + "}");
    }
    return juxtapose(pieces);
  }

  private static String side(List<Expr> factors) {
    return factors.isEmpty() ? "1" : factors.size() == 1 ? print(factors.get(0)) : row(factors);
  }

  private static String row(List<Expr> factors) {
    return juxtapose(factors.stream().map(LatexPrinter::term).toList());
  }

  private static String juxtapose(List<String> pieces) {
    StringBuilder latex = new StringBuilder(pieces.get(0));
    for (int i = 1; i < pieces.size(); i++) {
      String piece = pieces.get(i);
      boolean word = piece.startsWith("\\mathrm") || pieces.get(i - 1).startsWith("\\mathrm");
      latex.append(Character.isDigit(piece.charAt(0)) ? " \\cdot " : word ? " \\, " : " ");
      latex.append(piece);
    }
    return latex.toString();
  }

  private static String call(Call call) {
    Expr first = call.arguments().get(0);
    if (call.op() == Op.POW) {
      String base = print(first);
      boolean bare = TextPrinter.isAtom(first) && !base.contains("^");
      return (bare ? base : brackets(base)) + "^{" + print(call.arguments().get(1)) + "}";
    }
    String arguments =
        call.arguments().stream().map(LatexPrinter::print).collect(Collectors.joining(", "));
    return switch (call.op()) {
      case SQRT -> "\\sqrt{" + arguments + "}";
      case ABS -> "\\left|" + arguments + "\\right|";
      case EXP, LOG, SIN, COS, MIN, MAX -> "\\" + call.op().label() + brackets(arguments);
      default -> Names.latex(call.op().label()) + brackets(arguments);
    };
  }

  private static String term(Expr expr) {
    return expr instanceof Sum || expr instanceof Neg ? brackets(print(expr)) : print(expr);
  }

  private static String brackets(String latex) {
    return latex.contains("\\frac") ? "\\left(" + latex + "\\right)" : "(" + latex + ")";
  }
}
