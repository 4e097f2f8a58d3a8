package org.tblab.model.inference;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.model.Variables;
import org.tblab.support.Interrupts;

/** Multiplies expressions out, through lets. What is not a polynomial becomes an atom of one. */
final class Expander {
  /** Larger products are left unexpanded: they still equal themselves. */
  private static final int MAX_TERMS = 2000;

  private static final int MAX_DIGITS = 400;

  private final Variables variables;
  private final Map<Object, Integer> atoms = new HashMap<>();
  private final Set<Integer> stateful = new HashSet<>();
  private final Map<Expr, Polynomial> known = new HashMap<>();

  Expander(Variables variables) {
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
    if (expr instanceof Expr.Num num) {
      return Polynomial.constant(BigDecimal.valueOf(num.value()));
    } else if (expr instanceof Expr.Sym sym) {
      return atom(sym.name(), expr, 1);
    }
    List<Polynomial> parts = expr.children().stream().map(this::expand).toList();
    Polynomial first = parts.get(0);
    if (expr instanceof Expr.Sum) {
      return Polynomial.sum(parts);
    } else if (expr instanceof Expr.Neg) {
      return first.negated();
    } else if (expr instanceof Expr.Inv inv) {
      return inv.operand() instanceof Expr.Product divisors
          ? expand(new Expr.Product(divisors.factors().stream().<Expr>map(Expr.Inv::new).toList()))
          : atom(
              inv.operand() instanceof Expr.Sym s && atoms.containsKey(s.name()) ? s.name() : first,
              expr,
              -1);
    } else if (expr instanceof Expr.Call call) {
      boolean square = call.op() == Op.POW && call.arguments().get(1).equals(new Expr.Num(2));
      return square
          ? product(List.of(first, first), expr)
          : atom(List.of(call.op(), parts), expr, 1);
    }
    return product(parts, expr);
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
