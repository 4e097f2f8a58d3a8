package org.tblab.model.inference;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.model.Variables;
import org.tblab.support.Interrupts;

/**
 * Multiplies expressions out, through lets. A part that is not a polynomial, such as exp(x),
 * becomes an atom: a variable of its own.
 */
final class PolynomialExpander {
  /** Larger products are left unexpanded: they still equal themselves. */
  private static final int MAX_TERMS = 2000;

  /** The same for coefficients with more digits than this, and monomials of higher degree. */
  private static final int MAX_DIGITS = 400;

  private final Variables variables;
  private final Map<Object, Integer> atoms = new HashMap<>();
  private final Set<Integer> stateful = new HashSet<>();
  private final Map<Expr, Polynomial> known = new HashMap<>();

  PolynomialExpander(Variables variables) {
    this.variables = variables;
    variables.lets.forEach((name, expr) -> known.put(new Expr.Sym(name), expand(expr)));
  }

  Polynomial expand(Expr expr) {
    Polynomial expanded = known.get(expr);
    if (expanded == null) {
      Interrupts.check();
      expanded = expandNew(expr);
      known.put(expr, expanded);
    }
    return expanded;
  }

  /** How the term depends on the state: {@code p*beta*S*I} has the shape of {@code S*I}. */
  Set<Map<Integer, Integer>> shape(Polynomial term) {
    return term.shapes(stateful::contains);
  }

  boolean proportionalTo(Polynomial term, String compartment) {
    return term.divisibleBy(atoms.getOrDefault(compartment, -1));
  }

  private Polynomial expandNew(Expr expr) {
    List<Polynomial> parts = expr.children().stream().map(this::expand).toList();
    return expr.accept(
        new Expr.Visitor<Polynomial>() {
          @Override
          public Polynomial visit(Expr.Num num) {
            return Polynomial.constant(BigDecimal.valueOf(num.value()));
          }

          @Override
          public Polynomial visit(Expr.Sym sym) {
            return atom(sym.name(), sym, 1);
          }

          @Override
          public Polynomial visit(Expr.Neg neg) {
            return parts.get(0).negated();
          }

          @Override
          public Polynomial visit(Expr.Inv inv) {
            return reciprocal(inv, parts.get(0));
          }

          @Override
          public Polynomial visit(Expr.Sum sum) {
            return Polynomial.sum(parts);
          }

          @Override
          public Polynomial visit(Expr.Product product) {
            return product(parts, product);
          }

          @Override
          public Polynomial visit(Expr.Call call) {
            return call.op() == Op.POW && call.arguments().get(1).equals(new Expr.Num(2))
                ? product(List.of(parts.get(0), parts.get(0)), call)
                : atom(List.of(call.op(), parts), call, 1);
          }

          @Override
          public Polynomial visit(Expr.Piecewise piecewise) {
            return atom(List.of(piecewise.form(), parts), piecewise, 1);
          }
        });
  }

  private Polynomial reciprocal(Expr.Inv inv, Polynomial divisor) {
    if (inv.operand() instanceof Expr.Product divisors) {
      return expand(
          new Expr.Product(divisors.factors().stream().<Expr>map(Expr.Inv::new).toList()));
    }
    if (divisor.terms().size() != 1) {
      return atom(divisor, inv, -1);
    }
    // So x/(Lambda/mu) is x*mu/Lambda, and x/1000 is 0.001*x.
    var term = divisor.terms().entrySet().iterator().next();
    Map<Integer, Integer> powers = new HashMap<>(term.getKey());
    powers.replaceAll((atom, power) -> -power);
    return new Polynomial(Map.of(powers, BigDecimal.ONE)).times(reciprocal(term.getValue()));
  }

  /** A number whose reciprocal has no end, as that of 3, becomes an atom. */
  private Polynomial reciprocal(BigDecimal number) {
    BigDecimal inverse = BigDecimal.ONE.divide(number, MathContext.DECIMAL128);
    return inverse.multiply(number).compareTo(BigDecimal.ONE) == 0
        ? Polynomial.constant(inverse)
        : atom(number, Algebra.ONE, -1);
  }

  private Polynomial product(List<Polynomial> factors, Expr whole) {
    Polynomial product = Polynomial.constant(BigDecimal.ONE);
    for (Polynomial factor : factors) {
      if ((long) product.terms().size() * factor.terms().size() > MAX_TERMS || unwieldy(product)) {
        return atom(whole, whole, 1);
      }
      product = product.times(factor);
    }
    return product;
  }

  private static boolean unwieldy(Polynomial polynomial) {
    return polynomial.terms().entrySet().stream()
        .anyMatch(
            term ->
                term.getValue().precision() + Math.abs(term.getValue().scale()) > MAX_DIGITS
                    || term.getKey().values().stream().mapToInt(Math::abs).sum() > MAX_DIGITS);
  }

  private Polynomial atom(Object identity, Expr source, int power) {
    int atom = atoms.computeIfAbsent(identity, fresh -> atoms.size());
    if (source.names().stream().anyMatch(variables.stateful::contains)) {
      stateful.add(atom);
    }
    return Polynomial.atom(atom, power);
  }
}
