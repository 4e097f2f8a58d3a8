package org.tblab.system;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.model.Flow;
import org.tblab.model.Structure;

/**
 * Finds the compartments whose flows, as written, may take from them when they are empty: an
 * outflow is not in proportion to its source, or a flow can change direction. Only these are
 * searched for a dip below zero within a step; all are checked at its end.
 */
final class Drains {
  private final Structure structure;
  private final Set<String> signedLets = new HashSet<>();
  private final Map<String, Set<String>> letFactors = new HashMap<>();

  private Drains(Structure structure) {
    this.structure = structure;
    structure
        .lets()
        .forEach(
            (name, expr) -> {
              letFactors.put(name, factors(expr));
              if (maySwitchSign(expr)) {
                signedLets.add(name);
              }
            });
  }

  static int[] of(Structure structure) {
    Drains drains = new Drains(structure);
    BitSet found = new BitSet();
    for (Flow flow : structure.flows()) {
      Set<String> factors = drains.factors(flow.rate());
      if (flow.from() != null && !factors.contains(flow.from())) {
        found.set(structure.index(flow.from()));
      }
      if (flow.to() != null && !factors.contains(flow.to()) && drains.maySwitchSign(flow.rate())) {
        found.set(structure.index(flow.to()));
      }
    }
    return found.stream().toArray();
  }

  /** Names with which the expression is sure to vanish. */
  private Set<String> factors(Expr expr) {
    if (expr instanceof Expr.Sym sym) {
      return letFactors.getOrDefault(sym.name(), Set.of(sym.name()));
    }
    Set<String> found = new HashSet<>();
    if (expr instanceof Expr.Product || expr instanceof Expr.Neg) {
      expr.children().forEach(part -> found.addAll(factors(part)));
    } else if (expr instanceof Expr.Sum sum) {
      found.addAll(factors(sum.terms().get(0)));
      sum.terms().stream().skip(1).forEach(term -> found.retainAll(factors(term)));
    }
    return found;
  }

  /** A part that never changes, such as {@code 1 - p}, keeps its sign. */
  private boolean maySwitchSign(Expr expr) {
    if (expr instanceof Expr.Sym sym) {
      return signedLets.contains(sym.name()) || sym.name().equals(Expr.TIME);
    }
    if (expr.names().stream().noneMatch(structure::varies)) {
      return false;
    }
    if (expr instanceof Expr.Piecewise piecewise) {
      return !piecewise.form().isCondition()
          && piecewise.arguments().stream()
              .skip(1)
              .anyMatch(part -> part instanceof Expr.Neg || maySwitchSign(part));
    }
    if (expr instanceof Expr.Call call) {
      return call.op() != Op.EXP;
    }
    return expr.children().stream()
        .anyMatch(part -> part instanceof Expr.Neg || maySwitchSign(part));
  }
}
