package org.tblab.simulation.table;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.model.Flow;
import org.tblab.model.Intervention;
import org.tblab.model.Structure;
import org.tblab.support.Spelling;

/**
 * Finds the compartments that may not be numbers of individuals: a clock, a level in the
 * environment, or a rate with an equation of its own. Nobody moves between such a one and any
 * other, and yet other rates depend on it. A stochastic run moves it by whole units at random, like
 * the rest.
 */
final class NonCounts {
  /** In a population of so many, one individual more or less changes a rate by 1% at most. */
  private static final double MANY = 100;

  private NonCounts() {}

  /** A notice about them, if the model has any. */
  static Optional<String> notice(Structure structure, double[] initial) {
    List<String> found =
        structure.compartments().stream()
            .filter(name -> isSuspect(structure, name, initial))
            .map(name -> "`" + name + "`")
            .toList();
    if (found.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        "Stochastic runs treat %s as a number of individuals, which changes by whole units at random, and other rates depend on it. For a clock, a level, a rate or a total that is wrong: it adds chance, and can shift the mean. Write such a quantity as a `let`, such as one of `t` or a sum of compartments, or in units so small that one makes no difference."
            .formatted((found.size() > 1 ? "each of " : "") + Spelling.list(found)));
  }

  private static boolean isSuspect(Structure structure, String name, double[] state) {
    List<Flow> own = structure.flows().stream().filter(flow -> touches(flow, name)).toList();
    List<Expr> driven =
        Stream.concat(
                structure.flows().stream().filter(flow -> !touches(flow, name)).map(Flow::rate),
                structure.changes().stream()
                    .filter(one -> !name.equals(one.from()) && !name.equals(one.to()))
                    .map(Intervention::amount))
            .filter(expr -> structure.uses(expr).contains(name))
            .toList();
    if (own.isEmpty() || driven.isEmpty() || own.stream().anyMatch(NonCounts::isTransfer)) {
      return false;
    }
    double initial = state[structure.index(name)];
    if (initial != Math.rint(initial)
        || Stream.concat(driven.stream(), structure.lets().values().stream())
            .anyMatch(expr -> isInCurve(structure, expr, name))
        || own.stream()
            .allMatch(
                flow ->
                    Collections.disjoint(structure.uses(flow.rate()), structure.compartments()))) {
      return true;
    }
    // Where nobody moves between any compartments, as with predators and prey, this is no sign.
    return structure.flows().stream().anyMatch(NonCounts::isTransfer)
        && !isLargePopulation(structure, name, own, state);
  }

  /** Such as mosquitoes: many, with births and deaths of their own, and not the others' total. */
  private static boolean isLargePopulation(
      Structure structure, String name, List<Flow> own, double[] state) {
    double initial = state[structure.index(name)];
    double all = Arrays.stream(state, 0, structure.compartments().size()).sum();
    List<Flow> deaths = own.stream().filter(flow -> name.equals(flow.from())).toList();
    return initial >= MANY
        && initial != all - initial
        && !deaths.isEmpty()
        && deaths.size() < own.size()
        && deaths.stream().allMatch(flow -> structure.uses(flow.rate()).contains(name));
  }

  private static boolean touches(Flow flow, String name) {
    return name.equals(flow.from()) || name.equals(flow.to());
  }

  private static boolean isTransfer(Flow flow) {
    return flow.from() != null && flow.to() != null;
  }

  /** Whether the compartment is in the argument of a sine, cosine or exponential. */
  private static boolean isInCurve(Structure structure, Expr expr, String name) {
    return (expr instanceof Expr.Call call && Set.of(Op.SIN, Op.COS, Op.EXP).contains(call.op()))
        ? structure.uses(call).contains(name)
        : expr.children().stream().anyMatch(part -> isInCurve(structure, part, name));
  }
}
