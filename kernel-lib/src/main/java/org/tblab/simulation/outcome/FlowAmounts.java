package org.tblab.simulation.outcome;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Form;
import org.tblab.expr.Subexpressions;
import org.tblab.model.Flow;
import org.tblab.model.Structure;

/**
 * What an expression of flows means over an interval. A part that is linear in the flows, such as
 * {@code exp(-r*t)*cases} or {@code cases/N}, is the integral of its weights times their rates. The
 * rest is worked out from those amounts at the interval's end, so {@code deaths/cases} is a ratio
 * of two amounts.
 */
final class FlowAmounts {
  /** The parts that must be integrated, as written, by the names that stand for them. */
  final Map<String, Expr> integrals = new LinkedHashMap<>();

  /** Whether a changing value stands beside the amounts, and so is taken at the end alone. */
  boolean takesEndValues;

  /** Whether some function that is not linear, other than a ratio, is taken of the amounts. */
  boolean nonlinearInAmounts;

  /** Whether some integral is not linear in the flows' rates. */
  boolean nonlinearInRates;

  /** Whether a constant is integrated beside flows, though it may be meant to count once. */
  boolean integratesConstant;

  private final Structure structure;

  FlowAmounts(Structure structure) {
    this.structure = structure;
  }

  /** The expression at an interval's end, with names in place of its integrals. */
  Expr atEnd(Expr expr) {
    return hasFlow(expr) ? split(expr, false) : expr;
  }

  /** The same for its total, in which all is integrated but a division by flows. */
  Expr total(Expr expr) {
    return hasFlow(expr) ? split(expr, true) : integral(expr);
  }

  private Expr split(Expr expr, boolean total) {
    if (!hasFlow(expr)) {
      takesEndValues |= changes(expr);
      return expr;
    } else if (isLinear(expr, false)) {
      // With constant weights the solver's own count of each flow is the integral.
      return changes(expr) ? integral(expr) : expr;
    } else if (total && !dividesByFlow(expr)) {
      nonlinearInRates |= !isLinear(expr, true);
      integratesConstant |=
          expr instanceof Expr.Sum
              && expr.children().stream().anyMatch(term -> !hasFlow(term) && !changes(term));
      return integral(expr);
    } else if (expr instanceof Expr.Product product) {
      return Subexpressions.map(withWeightsInNumerator(product), part -> split(part, total));
    }
    nonlinearInAmounts |= expr instanceof Expr.Call || expr instanceof Expr.Piecewise;
    return Subexpressions.map(expr, part -> split(part, total));
  }

  /** Reads {@code cost*found/cases} as {@code (cost*found)/cases}. */
  private Expr withWeightsInNumerator(Expr.Product product) {
    List<Expr> above = new ArrayList<>();
    List<Expr> below = new ArrayList<>();
    product.factors().forEach(f -> (f instanceof Expr.Inv && hasFlow(f) ? below : above).add(f));
    nonlinearInAmounts |= above.stream().filter(this::hasFlow).count() > 1;
    if (below.isEmpty() || above.isEmpty()) {
      return product;
    }
    below.add(0, new Expr.Product(above));
    return new Expr.Product(below);
  }

  private Expr integral(Expr expr) {
    String name = "#" + integrals.size(); // No model can have such a name.
    integrals.put(name, expr);
    return new Expr.Sym(name);
  }

  boolean hasFlow(Expr expr) {
    return expr.names().stream().anyMatch(structure.flowNames()::contains);
  }

  /** Whether it is a weighted sum of flows, with other terms too if those are allowed. */
  boolean isLinear(Expr expr, boolean otherTerms) {
    if (!hasFlow(expr)) {
      return otherTerms;
    } else if (expr instanceof Expr.Product) {
      List<Expr> flows = expr.children().stream().filter(this::hasFlow).toList();
      // `cases/t` is the mean rate so far, and no weighting.
      boolean mean = !otherTerms && expr.children().contains(new Expr.Inv(new Expr.Sym(Expr.TIME)));
      return flows.size() == 1 && !mean && isLinear(flows.get(0), otherTerms);
    } else if (expr instanceof Expr.Piecewise choice && choice.form() == Form.IF) {
      // `if(t > 2030, cases, 0)` gives each case the weight 1 or 0.
      return !hasFlow(choice.children().get(0))
          && choice.children().stream()
              .skip(1)
              .allMatch(branch -> branch.equals(Algebra.ZERO) || isLinear(branch, otherTerms));
    }
    return (expr instanceof Expr.Sym || expr instanceof Expr.Sum || expr instanceof Expr.Neg)
        && expr.children().stream().allMatch(term -> isLinear(term, otherTerms));
  }

  private boolean dividesByFlow(Expr expr) {
    return expr instanceof Expr.Inv
        ? hasFlow(expr)
        : expr.children().stream().anyMatch(this::dividesByFlow);
  }

  /** Whether anything in it but the flows can change during a run. */
  boolean changes(Expr expr) {
    Set<String> used = structure.uses(expr);
    return used.stream().anyMatch(structure::varies)
        || structure.changes().stream()
            .anyMatch(one -> one.to() != null && used.contains(one.to()));
  }

  /** The expression with each flow's name replaced by its rate. */
  static Expr withRates(Structure structure, Expr expr) {
    return expr.replace(
        sym -> {
          List<Expr> rates =
              structure.flows().stream()
                  .filter(flow -> sym.name().equals(flow.name()))
                  .map(Flow::rate)
                  .toList();
          return rates.isEmpty() ? sym : Algebra.sum(rates);
        });
  }
}
