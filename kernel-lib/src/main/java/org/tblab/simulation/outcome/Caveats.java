package org.tblab.simulation.outcome;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.tblab.expr.Expr;
import org.tblab.model.Flow;
import org.tblab.model.Intervention;
import org.tblab.model.Structure;

/** Says how an expression over a whole run was read, where another reading may be meant. */
final class Caveats {
  private Caveats() {}

  /** For a total or a value at the end, once {@code amounts} has read it. Empty if all is plain. */
  static String ofWholeRun(Structure structure, Expr expr, FlowAmounts amounts, boolean total) {
    String text = "";
    if (amounts.takesEndValues || amounts.nonlinearInAmounts) {
      text =
          "In `%s` each flow is first added up over the run, and the rest is then worked out at the run's end. To add up all of it as the run goes, as \"total …\" does in `uncertainty`, make it the rate of a named flow into a compartment of its own.";
    } else if (amounts.nonlinearInRates) {
      text =
          "The total of `%s` is its integral, with each flow standing for its rate. That is not the same expression of the flows' totals, which `values` can give one by one.";
    } else if (amounts.integratesConstant) {
      text =
          "The total of `%s` is its integral, so the constant term counts once for each unit of time. If it is a one-off amount, divide it by the run's length.";
    } else if (total && expr instanceof Expr.Sym sym && isRunningTotal(structure, sym.name())) {
      text =
          "Nobody leaves `%s`, so it is a running total already, and its total is the time that people spend in it. For the number who enter it, use a named flow, or its value at the end.";
    }
    return join(text.formatted(expr.text()), uncountedMove(structure, expr));
  }

  /** For a value at the end that looks like something to add up: a rate, or a discounted total. */
  static String ofAmount(Structure structure, Expr expr) {
    if (new FlowAmounts(structure).hasFlow(expr)) {
      return "";
    }
    boolean weighted =
        expr instanceof Expr.Product
            && hasPeople(structure, expr)
            && expr.children().stream().anyMatch(factor -> isOfTimeAlone(structure, factor));
    if (!weighted && !isRate(structure, expr)) {
      return "";
    }
    String advice =
        structure.fromEquations()
            ? "For that, add an equation that counts it, as in m.plus(\"compartment Total = 0\\nTotal' = …\"), with the rate and any weight on the right, and use `Total`."
            : "For that, name a flow (`… as cases`) and use its name, with any weight, as in `exp(-0.03*t)*cases`.";
    return "`%s` names no flow, so it is taken at the run's end, and is not added up over the run. %s"
        .formatted(expr.text(), advice);
  }

  static boolean isRate(Structure structure, Expr expr) {
    Set<String> inRates = new HashSet<>();
    structure.flows().forEach(flow -> inRates.addAll(structure.uses(flow.rate())));
    return !structure.compartments().contains(expr.text())
        && (structure.flows().stream().anyMatch(flow -> flow.rate().equals(expr))
            || hasRateTerm(structure, expr, inRates));
  }

  static String join(String first, String second) {
    return (first + " " + second).strip();
  }

  /**
   * Whether a term is people times a constant of the flows, as {@code d*I} is. The model's own flow
   * may be the whole {@code (mu + d)*I}.
   */
  private static boolean hasRateTerm(Structure structure, Expr expr, Set<String> inRates) {
    if (expr instanceof Expr.Sym sym) {
      Expr let = structure.lets().get(sym.name());
      return let != null && hasRateTerm(structure, let, inRates);
    }
    if (expr instanceof Expr.Inv) {
      return false;
    }
    List<Expr> parts =
        expr.children().stream().filter(part -> !(part instanceof Expr.Inv)).toList();
    return (expr instanceof Expr.Product
            && parts.stream().anyMatch(part -> hasPeople(structure, part))
            && parts.stream()
                .filter(part -> !hasPeople(structure, part))
                .anyMatch(part -> !Collections.disjoint(part.names(), inRates)))
        || parts.stream().anyMatch(part -> hasRateTerm(structure, part, inRates));
  }

  private static boolean hasPeople(Structure structure, Expr expr) {
    return !Collections.disjoint(structure.uses(expr), structure.compartments());
  }

  private static boolean isOfTimeAlone(Structure structure, Expr expr) {
    return structure.uses(expr).contains(Expr.TIME) && !hasPeople(structure, expr);
  }

  private static boolean isRunningTotal(Structure structure, String name) {
    Set<String> cells =
        new HashSet<>(
            structure
                .strata()
                .filter(strata -> strata.isGroup(name))
                .map(strata -> strata.cells(name))
                .orElse(List.of(name)));
    return structure.compartments().containsAll(cells)
        && cells.stream().allMatch(structure::isTally)
        && structure.flows().stream().noneMatch(flow -> cells.contains(flow.from()))
        && structure.flows().stream().anyMatch(flow -> cells.contains(flow.to()));
  }

  /** A campaign written as a move goes the way of a named flow, but is not part of its amount. */
  private static String uncountedMove(Structure structure, Expr expr) {
    for (Flow flow : structure.flows()) {
      for (Intervention change : structure.changes()) {
        if (change.move()
            && expr.names().contains(flow.name())
            && Objects.equals(change.from(), flow.from())
            && Objects.equals(change.to(), flow.to())) {
          return "`%s` does not count the people whom a `move` takes the same way. To count them, raise the flow's rate for a short time instead, with `set … for …`."
              .formatted(flow.name());
        }
      }
    }
    return "";
  }
}
