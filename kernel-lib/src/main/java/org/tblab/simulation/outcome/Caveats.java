package org.tblab.simulation.outcome;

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
    Set<String> used = structure.uses(expr);
    boolean weighted =
        expr instanceof Expr.Product
            && structure.compartments().stream().anyMatch(used::contains)
            && expr.children().stream().anyMatch(factor -> isOfTimeAlone(structure, factor));
    boolean rate =
        !structure.compartments().contains(expr.text())
            && structure.flows().stream().anyMatch(flow -> flow.rate().equals(expr));
    return weighted || rate
        ? "`%s` names no flow, so it is taken at the run's end, and is not added up over the run. For that, name a flow (`… as cases`) and use its name, with any weight, as in `exp(-0.03*t)*cases`."
            .formatted(expr.text())
        : "";
  }

  static String join(String first, String second) {
    return (first + " " + second).strip();
  }

  private static boolean isOfTimeAlone(Structure structure, Expr expr) {
    Set<String> used = structure.uses(expr);
    return used.contains(Expr.TIME) && structure.compartments().stream().noneMatch(used::contains);
  }

  private static boolean isRunningTotal(Structure structure, String name) {
    return structure.compartments().contains(name)
        && structure.isTally(name)
        && structure.flows().stream().noneMatch(flow -> name.equals(flow.from()))
        && structure.flows().stream().anyMatch(flow -> name.equals(flow.to()));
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
