package org.tblab.papers;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.support.Html;
import org.tblab.support.Names;
import org.tblab.support.Numbers;

/**
 * Typesets a formula in plain HTML, which needs no script and wraps in a table's cell. Hidden
 * brackets and strokes keep it right where styles are stripped.
 */
final class FormulaHtml implements Expr.Visitor<String> {
  private static final FormulaHtml PRINTER = new FormulaHtml();

  private FormulaHtml() {}

  static String of(Expr expr) {
    return expr.accept(PRINTER);
  }

  /** One formula with ± where the two differ only in signs; otherwise both. */
  static String plusOrMinus(String plus, String minus) {
    if (!plus.replace('−', '+').equals(minus.replace('−', '+'))) {
      return minus.equals("−" + plus) ? "±" + plus : plus + " and " + minus;
    }
    StringBuilder both = new StringBuilder(plus);
    for (int i = 0; i < plus.length(); i++) {
      both.setCharAt(i, plus.charAt(i) == minus.charAt(i) ? plus.charAt(i) : '±');
    }
    return both.toString();
  }

  /** One formula, a tuple or a matrix, from its typeset entries. */
  static String arranged(List<List<String>> rows) {
    String whole = rows.size() > 1 ? matrix(rows) : TupleText.join(rows.get(0));
    return span("font-family:serif;font-size:115%", whole);
  }

  private static String matrix(List<List<String>> rows) {
    String cell = "display:table-cell;padding:0.1em 0.4em;text-align:center;white-space:nowrap";
    String body =
        rows.stream()
            .map(
                row ->
                    row.stream().map(e -> span(cell, e)).collect(Collectors.joining(hidden(", "))))
            .map(row -> span("display:table-row", row))
            .collect(Collectors.joining(hidden("; ")));
    String bracket =
        "display:table-cell;padding-left:0.3em;border-top:1px solid;border-bottom:1px solid;";
    return span(
        "display:inline-table",
        span(bracket + "border-left:1px solid", hidden("["))
            + span("display:table", body)
            + span(bracket + "border-right:1px solid", hidden("]")));
  }

  static String name(String name) {
    Names.Parts parts = Names.parts(name);
    String base = Html.text(parts.base());
    return (parts.base().length() == 1 ? "<i>" + base + "</i>" : base)
        + (parts.subscript().isEmpty() ? "" : "<sub>" + Html.text(parts.subscript()) + "</sub>");
  }

  @Override
  public String visit(Expr.Num num) {
    return Numbers.exact(num.value()).replace('-', '−').replaceFirst("e(.*)", "×10<sup>$1</sup>");
  }

  @Override
  public String visit(Expr.Sym sym) {
    return name(sym.name());
  }

  @Override
  public String visit(Expr.Neg neg) {
    return "−" + factor(neg.operand());
  }

  @Override
  public String visit(Expr.Inv inv) {
    return fraction("1", of(inv.operand()));
  }

  @Override
  public String visit(Expr.Sum sum) {
    StringBuilder html = new StringBuilder(of(sum.terms().get(0)));
    for (Expr term : sum.terms().subList(1, sum.terms().size())) {
      html.append(term instanceof Expr.Neg neg ? " − " + factor(neg.operand()) : " + " + of(term));
    }
    return html.toString();
  }

  @Override
  public String visit(Expr.Product product) {
    List<String> pieces = new ArrayList<>();
    List<Expr> factors = product.factors();
    // Each run of factors goes over the divisors that follow it, as the paper has them.
    for (int i = 0; i < factors.size(); ) {
      List<Expr> above = new ArrayList<>();
      List<Expr> below = new ArrayList<>();
      for (; i < factors.size() && !(factors.get(i) instanceof Expr.Inv); i++) {
        above.add(factors.get(i));
      }
      for (; i < factors.size() && factors.get(i) instanceof Expr.Inv inv; i++) {
        below.add(inv.operand());
      }
      pieces.add(below.isEmpty() ? row(above) : fraction(side(above), side(below)));
    }
    return String.join("·", pieces);
  }

  @Override
  public String visit(Expr.Call call) {
    Expr first = call.arguments().get(0);
    if (call.op() == Op.POW) {
      String base = first instanceof Expr.Sym ? of(first) : "(" + of(first) + ")";
      return base + "<sup>" + of(call.arguments().get(1)) + "</sup>";
    } else if (call.op() == Op.SQRT) {
      // One box: on a line below its sign, the bar would look like a fraction's.
      String under = span("display:table-cell;border-top:1px solid", enclosed(of(first)));
      return span("display:inline-table", span("display:table-cell", "√") + under);
    }
    return Html.text(PrintedFormula.typeset(call.text()));
  }

  private static String side(List<Expr> factors) {
    return factors.isEmpty() ? "1" : factors.size() == 1 ? of(factors.get(0)) : row(factors);
  }

  /** Only single letters and brackets can stand side by side without a dot. */
  private static String row(List<Expr> factors) {
    StringBuilder html = new StringBuilder();
    boolean afterWord = false;
    for (Expr factor : factors) {
      String next = factor(factor);
      boolean word = Character.isLetter(next.charAt(0));
      boolean dot = afterWord || !(next.startsWith("<i>") || next.startsWith("("));
      html.append(html.isEmpty() ? "" : dot ? "·" : "").append(next);
      afterWord = word;
    }
    return html.toString();
  }

  private static String factor(Expr expr) {
    return expr instanceof Expr.Sum || expr instanceof Expr.Neg ? "(" + of(expr) + ")" : of(expr);
  }

  private static String fraction(String above, String below) {
    return span(
        "display:inline-block;vertical-align:middle;text-align:center;margin:0 0.15em",
        enclosed(
            span("display:block", enclosed(above))
                + hidden("/")
                + span("display:block;border-top:1px solid", enclosed(below))));
  }

  private static String enclosed(String html) {
    return hidden("(") + html + hidden(")");
  }

  private static String hidden(String text) {
    return span("display:none", text);
  }

  private static String span(String style, String html) {
    return "<span style=\"" + style + "\">" + html + "</span>";
  }

  @Override
  public String visit(Expr.Piecewise piecewise) {
    return Html.text(piecewise.textWith(Names::unicode));
  }
}
