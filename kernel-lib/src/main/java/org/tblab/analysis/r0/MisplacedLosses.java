package org.tblab.analysis.r0;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.expr.Expr;
import org.tblab.expr.Terms;
import org.tblab.support.Feedback;

/**
 * Tells of a loss of the infected that is really a piece of a gain, from a bracket that was
 * multiplied out. F − V is then right, so R0 is on the right side of 1, but F and V are not.
 */
final class MisplacedLosses {
  private final FlowNetwork network;
  private final double time;
  private final double[] values;

  /** The parameters that are factors of new infections from outside, as in beta*I. */
  private final Set<Expr> transmission = new HashSet<>();

  MisplacedLosses(FlowNetwork network, double time, double[] values) {
    this.network = network;
    this.time = time;
    this.values = values;
    for (int flow = 0; flow < network.flows; flow++) {
      if (network.isInfection[flow] && network.source[flow] < 0) {
        terms(flow).forEach(term -> transmission.addAll(Terms.factors(term)));
      }
    }
    transmission.retainAll(network.structure.parameters().stream().map(Expr.Sym::new).toList());
  }

  /** The number is R0 or Rt. */
  void notice(String number) {
    for (int flow = 0; flow < network.flows; flow++) {
      int from = network.source[flow];
      for (Expr term : from >= 0 && network.isInfected[from] ? terms(flow) : List.<Expr>of()) {
        if (runsWhenEmpty(term, from) || (network.target[flow] < 0 && undoesInfection(term))) {
          Feedback.notice(
              "%s may be the wrong size: it counts `%s` as leaving %s, though that looks like a piece of a bracket. Write shares and classes whole, as in `(1 - p)*beta*(N - I - R)*I`."
                  .formatted(number, term.text(), network.names(from)));
          return;
        }
      }
    }
  }

  private List<Expr> terms(int flow) {
    return Terms.signed(network.structure.flows().get(flow).rate());
  }

  /** That goes against van den Driessche and Watmough's assumption A2. */
  private boolean runsWhenEmpty(Expr loss, int from) {
    if (Terms.factors(loss).contains(new Expr.Sym(network.name(from)))) {
      return false;
    }
    double[] state = network.genericOccupied(new double[network.size]);
    state[from] = 0;
    return network.structure.evaluate(loss, time, state, values) > 0;
  }

  /** As beta*V*I does, out of beta*(1 - V - I)*I. */
  private boolean undoesInfection(Expr loss) {
    List<Expr> factors = Terms.factors(loss);
    return !Collections.disjoint(factors, transmission)
        && network.live(
                    i -> !network.isInfected[i] && factors.contains(new Expr.Sym(network.name(i))))
                .length
            > 0;
  }
}
