package org.tblab.figure.diagram;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Terms;
import org.tblab.model.Structure;

/**
 * Writes a rate in one form however it was typed, so that flows and equations give one diagram:
 * constants before compartments, each in the order declared, and like terms together.
 */
final class RateLabels {
  private final Structure structure;
  private final Map<String, Integer> ranks = new HashMap<>();
  private final Comparator<Expr> order;

  RateLabels(Structure structure) {
    this.structure = structure;
    Stream.of(
            structure.parameters(),
            List.copyOf(structure.lets().keySet()),
            structure.compartments())
        .flatMap(List::stream)
        .forEach(name -> ranks.put(name, ranks.size()));
    order =
        Comparator.<Expr, Boolean>comparing(e -> e instanceof Expr.Inv || e instanceof Expr.Neg)
            .thenComparing(this::varies)
            .thenComparing(e -> e instanceof Expr.Sum)
            .thenComparing(this::rank)
            .thenComparing(Expr::text);
  }

  /** The terms of the rates' sum. */
  List<Expr> terms(List<Expr> rates) {
    Map<Expr, List<Expr>> coefficients = new TreeMap<>(order);
    for (Expr term : rates.stream().flatMap(RateLabels::summands).toList()) {
      boolean negative = term instanceof Expr.Neg;
      List<Expr> factors = Terms.factors(negative ? Algebra.negate(term) : term);
      Expr constant = Algebra.product(factors.stream().filter(f -> !varies(f)).toList());
      coefficients
          .computeIfAbsent(
              sorted(Algebra.product(factors.stream().filter(this::varies).toList())),
              k -> new ArrayList<>())
          .addAll(summands(negative ? Algebra.negate(constant) : constant).toList());
    }
    List<Expr> terms = new ArrayList<>();
    coefficients.forEach(
        (varying, constants) ->
            terms.add(sorted(Algebra.product(Algebra.sum(constants), varying))));
    terms.sort(order);
    return terms;
  }

  private Expr sorted(Expr expr) {
    if (expr instanceof Expr.Sum) {
      return new Expr.Sum(summands(expr).map(this::sorted).sorted(order).toList());
    } else if (expr instanceof Expr.Product) {
      return new Expr.Product(
          Terms.factors(expr).stream().map(this::sorted).sorted(order).toList());
    } else if (expr instanceof Expr.Inv inverse) {
      return new Expr.Inv(sorted(inverse.operand()));
    }
    return expr instanceof Expr.Neg negated ? new Expr.Neg(sorted(negated.operand())) : expr;
  }

  static Stream<Expr> summands(Expr expr) {
    return expr instanceof Expr.Sum sum
        ? sum.terms().stream().flatMap(RateLabels::summands)
        : Stream.of(expr);
  }

  private boolean varies(Expr expr) {
    return expr.names().stream().anyMatch(structure::varies);
  }

  /** Numbers first, then by the earliest name. */
  private int rank(Expr expr) {
    return expr.names().stream().mapToInt(name -> ranks.getOrDefault(name, 0)).min().orElse(-1);
  }
}
