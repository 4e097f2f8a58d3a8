package org.tblab.analysis.check;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.expr.Terms;
import org.tblab.model.Structure;
import org.tblab.support.Interrupts;

/** Multiplies expressions out, through lets. What is not a polynomial stays as one factor. */
final class MonomialExpander {
  /** A product with more terms than this stays as one factor, which bounds the work. */
  private static final int MAX_TERMS = 256;

  private final Predicate<Expr> staysWhole;
  private final Map<Expr, List<Monomial>> known = new HashMap<>();

  /** The predicate picks brackets that are not to be opened. A let that is one keeps its name. */
  MonomialExpander(Structure structure, Predicate<Expr> staysWhole) {
    this.staysWhole = staysWhole;
    structure
        .lets()
        .forEach(
            (name, let) ->
                known.put(
                    new Expr.Sym(name),
                    staysWhole.test(let) ? List.of(Monomial.of(name)) : factor(let)));
  }

  List<Monomial> expand(Expr sum) {
    return Monomial.collect(
        Terms.signed(sum).stream().flatMap(term -> factor(term).stream()).toList());
  }

  private List<Monomial> factor(Expr expr) {
    List<Monomial> terms = known.get(expr);
    if (terms == null) {
      Interrupts.check();
      terms = staysWhole.test(expr) ? List.of(Monomial.of(expr)) : open(expr);
      known.put(expr, terms);
    }
    return terms;
  }

  private List<Monomial> open(Expr expr) {
    return expr.accept(
        new Expr.Visitor<List<Monomial>>() {
          @Override
          public List<Monomial> visit(Expr.Num num) {
            return Monomial.collect(List.of(new Monomial(num.value(), Map.of())));
          }

          @Override
          public List<Monomial> visit(Expr.Sym sym) {
            return List.of(Monomial.of(sym));
          }

          @Override
          public List<Monomial> visit(Expr.Neg neg) {
            return factor(neg.operand()).stream().map(Monomial::negated).toList();
          }

          @Override
          public List<Monomial> visit(Expr.Inv inv) {
            List<Monomial> divisor = factor(inv.operand());
            return List.of(
                Monomial.ONE.over(
                    divisor.size() == 1 ? divisor.get(0) : Monomial.of(inv.operand())));
          }

          @Override
          public List<Monomial> visit(Expr.Sum sum) {
            return expand(sum);
          }

          @Override
          public List<Monomial> visit(Expr.Product product) {
            return multiplied(product.factors(), product);
          }

          @Override
          public List<Monomial> visit(Expr.Call call) {
            Expr base = call.arguments().get(0);
            return call.op() == Op.POW && call.arguments().get(1).equals(new Expr.Num(2))
                ? multiplied(List.of(base, base), call)
                : List.of(Monomial.of(call));
          }

          @Override
          public List<Monomial> visit(Expr.Piecewise piecewise) {
            return List.of(Monomial.of(piecewise));
          }
        });
  }

  private List<Monomial> multiplied(List<Expr> factors, Expr whole) {
    List<Monomial> product = List.of(Monomial.ONE);
    for (Expr factor : factors) {
      List<Monomial> terms = factor(factor);
      if ((long) product.size() * terms.size() > MAX_TERMS) {
        return List.of(Monomial.of(whole));
      }
      product =
          Monomial.collect(product.stream().flatMap(a -> terms.stream().map(a::times)).toList());
    }
    return product;
  }
}
