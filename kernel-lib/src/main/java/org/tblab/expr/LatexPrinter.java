package org.tblab.expr;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.tblab.expr.Expr.Call;
import org.tblab.expr.Expr.Inv;
import org.tblab.expr.Expr.Neg;
import org.tblab.expr.Expr.Sum;
import org.tblab.expr.Expr.Sym;
import org.tblab.support.Internal;
import org.tblab.support.Names;
import org.tblab.support.Numbers;

/** Typesets an expression, in the order in which it was written. */
@Internal
public final class LatexPrinter implements Expr.Visitor<String> {
  private final UnaryOperator<String> names;

  LatexPrinter(UnaryOperator<String> names) {
    this.names = names;
  }

  /** Equations one below another, lined up at the ampersand in each. */
  public static String aligned(List<String> rows) {
    return "\\begin{aligned}\n" + String.join(" \\\\[0.4em]\n", rows) + "\n\\end{aligned}";
  }

  String print(Expr expr) {
    return expr.accept(this);
  }

  @Override
  public String visit(Expr.Num num) {
    return number(num.value());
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
    return product(List.of(inv));
  }

  @Override
  public String visit(Expr.Product product) {
    return product(product.factors());
  }

  private static String number(double value) {
    return Numbers.exact(value)
        .replaceFirst("^1e(.*)", "10^{$1}")
        .replaceFirst("e(.*)", " \\\\times 10^{$1}");
  }

  @Override
  public String visit(Sum sum) {
    if (sum.terms().size() == 1 && isCases(sum.terms().get(0))) {
      return print(sum.terms().get(0));
    }
    StringBuilder latex = new StringBuilder();
    for (Expr part : sum.terms()) {
      if (part instanceof Neg neg) {
        latex.append(latex.isEmpty() ? "-" : " - ").append(term(neg.operand()));
      } else {
        latex.append(latex.isEmpty() ? "" : " + ").append(term(part));
      }
    }
    return latex.toString();
  }

  /** Each run of factors goes over the divisors that follow it. */
  private String product(List<Expr> factors) {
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

  private String side(List<Expr> factors) {
    return factors.isEmpty() ? "1" : factors.size() == 1 ? print(factors.get(0)) : row(factors);
  }

  private String row(List<Expr> factors) {
    return juxtapose(factors.stream().map(this::term).toList());
  }

  private static String juxtapose(List<String> pieces) {
    StringBuilder latex = new StringBuilder(pieces.get(0));
    for (int i = 1; i < pieces.size(); i++) {
      String piece = pieces.get(i);
      boolean word = piece.startsWith("\\mathrm") || pieces.get(i - 1).startsWith("\\mathrm");
      // Without a dot, S (t - 1) would be S at an earlier time.
      boolean dot =
          Character.isDigit(piece.charAt(0))
              || piece.startsWith("(t ")
              || piece.startsWith("\\left(t ");
      latex.append(
          dot && !pieces.get(i - 1).startsWith("\\sum") ? " \\cdot " : word ? " \\, " : " ");
      latex.append(piece);
    }
    return latex.toString();
  }

  @Override
  public String visit(Call call) {
    List<String> printed = call.arguments().stream().map(this::print).toList();
    String arguments = String.join(", ", printed);
    return switch (call.op()) {
      case POW -> base(call.arguments().get(0), printed.get(0)) + "^{" + printed.get(1) + "}";
      case SQRT -> "\\sqrt{" + arguments + "}";
      case ABS -> "\\left|" + arguments + "\\right|";
      case EXP, LOG, SIN, COS, TANH, MIN, MAX -> "\\" + call.op().label() + brackets(arguments);
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, NEGATE, SIGN, TIMES, IF_POSITIVE, IF_ZERO ->
          Names.latex(call.op().label()) + brackets(arguments);
    };
  }

  @Override
  public String visit(Expr.Piecewise piecewise) {
    Form form = piecewise.form();
    if (form == Form.IF) {
      return cases(piecewise);
    }
    List<String> parts =
        piecewise.arguments().stream()
            .map(
                part -> TextPrinter.needsBrackets(form, part) ? brackets(print(part)) : print(part))
            .toList();
    return switch (form) {
      case LESS, GREATER -> String.join(" " + form.label() + " ", parts);
      case AT_MOST -> String.join(" \\le ", parts);
      case AT_LEAST -> String.join(" \\ge ", parts);
      case EQUAL -> String.join(" = ", parts);
      case UNEQUAL -> String.join(" \\ne ", parts);
      case AND, OR -> String.join(" \\text{ " + form.label() + " } ", parts);
      case NOT -> "\\text{not } " + parts.get(0);
      case IF, LINEAR, STEPS, SMOOTH ->
          "\\operatorname{" + form.label() + "}" + brackets(String.join(", ", parts));
    };
  }

  /** An {@code if} in the last branch adds a row. */
  private String cases(Expr choice) {
    StringBuilder latex = new StringBuilder("\\begin{cases} ");
    Expr rest = choice;
    for (;
        rest instanceof Expr.Piecewise next && next.form() == Form.IF;
        rest = next.arguments().get(2)) {
      latex
          .append(print(next.arguments().get(1)))
          .append(" & \\text{if } ")
          .append(print(next.arguments().get(0)))
          .append(" \\\\ ");
    }
    return latex + print(rest) + " & \\text{otherwise} \\end{cases}";
  }

  /** A name e gets brackets, so that its power is not taken for the exponential. */
  private static String base(Expr base, String latex) {
    boolean bare =
        base instanceof Sym || (TextPrinter.isAtom(base) && !latex.contains("^") && !isCases(base));
    return bare && !latex.equals("e") ? latex : brackets(latex);
  }

  private String term(Expr expr) {
    return expr instanceof Sum || expr instanceof Neg || isCases(expr)
        ? brackets(print(expr))
        : print(expr);
  }

  private static boolean isCases(Expr expr) {
    return expr instanceof Expr.Piecewise piecewise && piecewise.form() == Form.IF;
  }

  private static String brackets(String latex) {
    return latex.contains("\\frac") || latex.contains("\\begin")
        ? "\\left(" + latex + "\\right)"
        : "(" + latex + ")";
  }
}
