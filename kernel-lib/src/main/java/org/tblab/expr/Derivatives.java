package org.tblab.expr;

import static org.tblab.expr.Algebra.ONE;
import static org.tblab.expr.Algebra.ZERO;
import static org.tblab.expr.Algebra.call;
import static org.tblab.expr.Algebra.divide;
import static org.tblab.expr.Algebra.negate;
import static org.tblab.expr.Algebra.number;
import static org.tblab.expr.Algebra.power;
import static org.tblab.expr.Algebra.product;
import static org.tblab.expr.Algebra.subtract;
import static org.tblab.expr.Algebra.sum;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.tblab.expr.Expr.Call;
import org.tblab.expr.Expr.Product;
import org.tblab.support.Internal;

/**
 * Exact derivatives. At a corner of {@code abs}, {@code min} or {@code max} they are taken from the
 * right, because a compartment at zero can only grow. Those of an {@code if} are those of the
 * branch that applies.
 */
@Internal
public final class Derivatives {
  private Derivatives() {}

  public static Expr partial(Expr expr, String name) {
    return gradient(expr, name::equals).getOrDefault(name, ZERO);
  }

  /** The partial derivatives by the wanted names that occur, all in one pass. */
  public static Map<String, Expr> gradient(Expr expr, Predicate<String> wanted) {
    return expr.accept(
        new Expr.Visitor<Map<String, Expr>>() {
          @Override
          public Map<String, Expr> visit(Expr.Num num) {
            return Map.of();
          }

          @Override
          public Map<String, Expr> visit(Expr.Sym sym) {
            return wanted.test(sym.name()) ? Map.of(sym.name(), ONE) : Map.of();
          }

          @Override
          public Map<String, Expr> visit(Expr.Neg neg) {
            return chain(neg.children(), wanted, (i, inner) -> negate(inner));
          }

          @Override
          public Map<String, Expr> visit(Expr.Inv inv) {
            return chain(
                inv.children(),
                wanted,
                (i, inner) -> negate(divide(inner, power(inv.operand(), number(2)))));
          }

          @Override
          public Map<String, Expr> visit(Expr.Sum sum) {
            return chain(sum.terms(), wanted, (i, inner) -> inner);
          }

          @Override
          public Map<String, Expr> visit(Product product) {
            return ofProduct(halved(product), wanted);
          }

          @Override
          public Map<String, Expr> visit(Call call) {
            return ofCall(call, wanted);
          }

          @Override
          public Map<String, Expr> visit(Expr.Piecewise piecewise) {
            return piecewise.form().isCondition() || piecewise.isLookup()
                ? Map.of()
                : gradient(piecewise.expanded(), wanted);
          }
        });
  }

  /**
   * The chain rule. The function turns the derivative of the numbered part into a term of the
   * whole's.
   */
  private static Map<String, Expr> chain(
      List<Expr> parts, Predicate<String> wanted, BiFunction<Integer, Expr, Expr> outer) {
    Map<String, List<Expr>> terms = new LinkedHashMap<>();
    for (int i = 0; i < parts.size(); i++) {
      for (Map.Entry<String, Expr> inner : gradient(parts.get(i), wanted).entrySet()) {
        terms
            .computeIfAbsent(inner.getKey(), name -> new ArrayList<>())
            .add(outer.apply(i, inner.getValue()));
      }
    }
    Map<String, Expr> gradient = new LinkedHashMap<>();
    terms.forEach((name, list) -> gradient.put(name, sum(list)));
    return gradient;
  }

  /** A long product as two halves, or its derivative would be quadratic in size. */
  private static List<Expr> halved(Product product) {
    List<Expr> factors = product.factors();
    int size = factors.size();
    return size <= Algebra.SHORT_PRODUCT
        ? factors
        : List.of(
            new Product(factors.subList(0, size / 2)),
            new Product(factors.subList(size / 2, size)));
  }

  private static Map<String, Expr> ofProduct(List<Expr> parts, Predicate<String> wanted) {
    return chain(
        parts,
        wanted,
        (index, inner) -> {
          List<Expr> factors = new ArrayList<>(parts);
          factors.set(index, inner);
          return product(factors);
        });
  }

  private static Map<String, Expr> ofCall(Call call, Predicate<String> wanted) {
    Expr a = call.arguments().get(0);
    Expr b = call.op().arity() > 1 ? call.arguments().get(1) : ZERO;
    Map<String, Expr> byA = gradient(a, wanted);
    Map<String, Expr> byB = gradient(b, wanted);
    Set<String> names = new LinkedHashSet<>(byA.keySet());
    names.addAll(byB.keySet());
    Map<String, Expr> gradient = new LinkedHashMap<>();
    for (String name : names) {
      gradient.put(
          name, rule(call, a, b, byA.getOrDefault(name, ZERO), byB.getOrDefault(name, ZERO)));
    }
    return gradient;
  }

  private static Expr rule(Call call, Expr a, Expr b, Expr da, Expr db) {
    return switch (call.op()) {
      case EXP -> product(da, call);
      case LOG -> divide(da, a);
      case SQRT -> divide(da, product(number(2), call));
      case SIN -> product(da, call(Op.COS, a));
      case COS -> negate(product(da, call(Op.SIN, a)));
      case TANH -> product(da, subtract(ONE, power(call, number(2))));
      case SIGN -> ZERO;
      case POW ->
          sum(
              product(da, b, power(a, subtract(b, ONE))),
              product(db, gated(Op.TIMES, call, call(Op.LOG, a))));
      case ABS -> corner(a, da, negate(da), Op.MAX);
      case MAX -> corner(subtract(a, b), da, db, Op.MAX);
      case MIN -> corner(subtract(b, a), da, db, Op.MIN);
      case TIMES -> sum(gated(Op.TIMES, b, da), gated(Op.TIMES, a, db));
      case IF_POSITIVE, IF_ZERO -> gated(call.op(), a, db);
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, NEGATE ->
          throw new IllegalStateException(call.op() + " belongs on a tape, not in a call");
    };
  }

  private static Expr corner(Expr side, Expr above, Expr below, Op atTie) {
    return sum(
        gated(Op.IF_POSITIVE, side, above),
        gated(Op.IF_POSITIVE, negate(side), below),
        gated(Op.IF_ZERO, side, call(atTie, above, below)));
  }

  private static Expr gated(Op gate, Expr condition, Expr value) {
    return value.equals(ZERO) ? ZERO : call(gate, condition, value);
  }
}
