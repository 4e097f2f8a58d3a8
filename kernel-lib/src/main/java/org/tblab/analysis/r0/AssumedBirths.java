package org.tblab.analysis.r0;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.expr.Expr;
import org.tblab.expr.Terms;
import org.tblab.model.Flow;
import org.tblab.model.Structure;
import org.tblab.support.Feedback;

/**
 * Tells of a term in printed equations that was read as infected births, though its rate is no
 * birth rate. The {@code k*L} of {@code I'} is one, if L loses {@code k1*L} and k1 is only a
 * number.
 */
final class AssumedBirths {
  private AssumedBirths() {}

  static void notice(FlowNetwork network) {
    Structure structure = network.structure;
    if (!network.full.written.structure().fromEquations()) {
      return;
    }
    Set<String> vital = new HashSet<>();
    for (Flow flow : structure.flows()) {
      if (flow.from() == null && !structure.infected().contains(flow.to())) {
        vital.addAll(structure.uses(flow.rate()));
      }
    }
    vital.retainAll(structure.parameters());
    for (Flow flow : structure.flows()) {
      for (Expr term :
          flow.infection() && flow.from() == null ? Terms.signed(flow.rate()) : List.<Expr>of()) {
        List<Expr> changing =
            Terms.factors(term).stream()
                .filter(factor -> factor.names().stream().anyMatch(structure::varies))
                .toList();
        if (changing.size() == 1
            && changing.get(0) instanceof Expr.Sym parent
            && structure.infected().contains(parent.name())
            && !parent.name().equals(flow.to())
            && Collections.disjoint(structure.uses(term), vital)) {
          Feedback.notice(
              "R0 counts `%s` in the equation of `%s` as new infection, since `%s` does not lose it. If those people only move, write it in both equations."
                  .formatted(term.text(), flow.to(), parent.name()));
        }
      }
    }
  }
}
