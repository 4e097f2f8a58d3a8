package org.tblab.model.sbml;

import static org.tblab.expr.Algebra.ONE;
import static org.tblab.expr.Algebra.ZERO;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Form;

/** Writes an expression, whose names are SBML ids, as MathML. */
final class MathMlWriter implements Expr.Visitor<Xml> {
  private static final String TIME = "http://www.sbml.org/sbml/symbols/time";

  private MathMlWriter() {}

  static Xml math(Expr expr) {
    return Xml.of("math")
        .in("http://www.w3.org/1998/Math/MathML")
        .with(expr.accept(new MathMlWriter()));
  }

  /** MathML's real numbers have no exponent. */
  @Override
  public Xml visit(Expr.Num num) {
    return Xml.of("cn")
        .withText(BigDecimal.valueOf(num.value()).stripTrailingZeros().toPlainString());
  }

  @Override
  public Xml visit(Expr.Sym sym) {
    return sym.name().equals(Expr.TIME)
        ? Xml.of("csymbol", "encoding", "text", "definitionURL", TIME).withText("time")
        : Xml.of("ci").withText(sym.name());
  }

  @Override
  public Xml visit(Expr.Neg neg) {
    return apply("minus", neg.children());
  }

  @Override
  public Xml visit(Expr.Inv inv) {
    return apply("divide", List.of(ONE, inv.operand()));
  }

  @Override
  public Xml visit(Expr.Sum sum) {
    return withInverses(sum.terms(), Expr.Neg.class, "plus", "minus");
  }

  @Override
  public Xml visit(Expr.Product product) {
    return withInverses(product.factors(), Expr.Inv.class, "times", "divide");
  }

  /** Writes {@code a*b/c} as a quotient, and {@code a + b - c} as a difference. */
  private Xml withInverses(
      List<Expr> parts, Class<? extends Expr> inverse, String operator, String opposite) {
    if (parts.size() == 1) {
      return parts.get(0).accept(this);
    }
    List<Expr> before = parts.subList(0, parts.size() - 1);
    Expr last = parts.get(before.size());
    if (!inverse.isInstance(last)) {
      return apply(operator, parts);
    }
    Xml first = before.size() == 1 ? before.get(0).accept(this) : apply(operator, before);
    return Xml.of("apply").with(Xml.of(opposite), first, last.children().get(0).accept(this));
  }

  @Override
  public Xml visit(Expr.Call call) {
    List<Expr> x = call.arguments();
    return switch (call.op()) {
      case EXP, SIN, COS, TANH, ABS, MIN, MAX -> apply(call.op().label(), x);
      case LOG -> apply("ln", x);
      case SQRT -> apply("root", x);
      case POW -> apply("power", x);
      case IF_POSITIVE -> Form.IF.of(Form.GREATER.of(x.get(0), ZERO), x.get(1), ZERO).accept(this);
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, NEGATE, SIGN, TIMES, IF_ZERO ->
          throw new IllegalStateException(call.op() + " is not model text");
    };
  }

  @Override
  public Xml visit(Expr.Piecewise piecewise) {
    List<Expr> x = piecewise.arguments();
    return switch (piecewise.form()) {
      case LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, UNEQUAL ->
          apply(comparison(piecewise.form()), x);
      case AND, OR, NOT -> apply(piecewise.form().label(), x);
      case IF ->
          Xml.of("piecewise")
              .with(
                  Xml.of("piece").with(x.get(1).accept(this), x.get(0).accept(this)),
                  Xml.of("otherwise").with(x.get(2).accept(this)));
      case LINEAR, STEPS, SMOOTH -> folded(piecewise.expanded()).accept(this);
    };
  }

  private static String comparison(Form form) {
    return MathMlReader.COMPARISONS.entrySet().stream()
        .filter(entry -> entry.getValue() == form)
        .map(Map.Entry::getKey)
        .findFirst()
        .orElseThrow();
  }

  /** With the widths and slopes of an interpolation worked out, where its points are numbers. */
  private static Expr folded(Expr expr) {
    boolean condition = expr instanceof Expr.Piecewise part && part.form().isCondition();
    double value = !condition && expr.names().isEmpty() ? expr.evaluate(unused -> 0) : Double.NaN;
    return Double.isFinite(value)
        ? Algebra.number(value)
        : expr.withChildren(expr.children().stream().map(MathMlWriter::folded).toList());
  }

  private Xml apply(String operator, List<Expr> arguments) {
    List<Xml> parts = new ArrayList<>(List.of(Xml.of(operator)));
    for (Expr argument : arguments) {
      parts.add(argument.accept(this));
    }
    return Xml.of("apply").with(parts);
  }
}
