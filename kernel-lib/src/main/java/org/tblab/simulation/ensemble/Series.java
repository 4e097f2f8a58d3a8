package org.tblab.simulation.ensemble;

import org.tblab.simulation.ensemble.Network.Curve;
import org.tblab.simulation.ensemble.Network.Linear;
import org.tblab.simulation.ensemble.Network.Link;
import org.tblab.simulation.ensemble.Network.Product;
import org.tblab.simulation.ensemble.Network.Quotient;
import org.tblab.simulation.ensemble.Network.Slope;

/** Writes the code for the Taylor coefficients of a solution, each order from those below it. */
final class Series {
  private final Assembler code;
  private final Network network;

  /** By order and then by variable. */
  final Value[][] terms;

  Series(Frame frame, int order) {
    code = frame.code;
    network = frame.rates;
    terms = new Value[order + 1][network.size()];
    terms[0] = network.evaluate(frame.inputs());
    for (int k = 1; k <= order; k++) {
      for (int input = 0; input < network.inputs; input++) {
        Form change = frame.change(input);
        Sum sum = code.sum().add(k == 1 ? change.constant : Value.ZERO);
        terms[k][input] = code.settled(change.addTerms(sum, terms[k - 1], 1.0 / k).total());
      }
      for (int link = network.inputs; link < network.size(); link++) {
        terms[k][link] = code.settled(term(link, k));
      }
    }
  }

  /** The series of the first so many variables, at a time into the step. */
  Value[] at(Value since, int variables) {
    Value[] values = new Value[variables];
    for (int i = 0; i < variables; i++) {
      Value[] own = new Value[terms.length];
      for (int k = 0; k < own.length; k++) {
        own[k] = terms[k][i];
      }
      values[i] = code.polynomial(own, since);
    }
    return values;
  }

  private Value term(int variable, int k) {
    Link link = network.link(variable);
    if (link instanceof Linear linear) {
      return linear.form().addTerms(code.sum(), terms[k], 1).total();
    } else if (link instanceof Product product) {
      return product(product.a(), product.b(), k);
    } else if (link instanceof Quotient quotient) {
      return quotient(variable, quotient.a(), quotient.b(), k);
    }
    return curve(((Curve) link).a(), network.slope(variable), k);
  }

  private Value product(int a, int b, int k) {
    Sum sum = code.sum();
    for (int j = 0; j <= k; j++) {
      sum.add(terms[j][a], terms[k - j][b]);
    }
    return sum.total();
  }

  /** From q b = a. */
  private Value quotient(int q, int a, int b, int k) {
    Sum sum = code.sum().add(terms[k][a]);
    for (int j = 0; j < k; j++) {
      sum.add(terms[j][q].times(-1), terms[k - j][b]);
    }
    return code.multiply(sum.total(), code.reciprocal(terms[0][b]));
  }

  /** From f(a)' = f'(a) a'. */
  private Value curve(int a, Slope slope, int k) {
    Sum sum = code.sum();
    for (int j = 1; j <= k; j++) {
      sum.add(code.settled(terms[j][a].times(j)).times(1.0 / k), terms[k - j][slope.variable()]);
    }
    return code.multiply(sum.total(), slope.weight());
  }
}
