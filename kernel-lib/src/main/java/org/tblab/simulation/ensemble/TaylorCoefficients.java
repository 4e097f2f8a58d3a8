package org.tblab.simulation.ensemble;

import java.util.Arrays;
import org.tblab.simulation.ensemble.codegen.Assembler;
import org.tblab.simulation.ensemble.codegen.CollectedTape;
import org.tblab.simulation.ensemble.codegen.CollectedTape.Linear;
import org.tblab.simulation.ensemble.codegen.CollectedTape.Link;
import org.tblab.simulation.ensemble.codegen.CollectedTape.Product;
import org.tblab.simulation.ensemble.codegen.CollectedTape.Quotient;
import org.tblab.simulation.ensemble.codegen.CollectedTape.Slope;
import org.tblab.simulation.ensemble.codegen.CollectedTape.Smooth;
import org.tblab.simulation.ensemble.codegen.LinearForm;
import org.tblab.simulation.ensemble.codegen.Operand;
import org.tblab.simulation.ensemble.codegen.SumBuilder;

/** Writes the code for the Taylor coefficients of a solution, each order from those below it. */
final class TaylorCoefficients {
  private final Assembler code;
  private final CollectedTape tape;

  /** By order and then by variable. */
  final Operand[][] terms;

  TaylorCoefficients(MemberRegisters registers, int order) {
    code = registers.code;
    tape = registers.rates;
    terms = new Operand[order + 1][tape.size()];
    terms[0] = tape.evaluate(registers.inputs());
    for (int k = 1; k <= order; k++) {
      for (int input = 0; input < tape.inputs; input++) {
        LinearForm change = registers.change(input);
        SumBuilder sum = code.sum().add(k == 1 ? change.constant : Operand.ZERO);
        terms[k][input] = code.settled(change.addTerms(sum, terms[k - 1], 1.0 / k).total());
      }
      for (int link = tape.inputs; link < tape.size(); link++) {
        terms[k][link] = code.settled(term(link, k));
      }
    }
  }

  /** A variable's series, at a time into the step. */
  Operand at(Operand since, int variable) {
    return code.polynomial(
        Arrays.stream(terms).map(order -> order[variable]).toArray(Operand[]::new), since);
  }

  private Operand term(int variable, int k) {
    Link link = tape.link(variable);
    if (link instanceof Linear linear) {
      return linear.form().addTerms(code.sum(), terms[k], 1).total();
    } else if (link instanceof Product product) {
      return product(product.a(), product.b(), k);
    } else if (link instanceof Quotient quotient) {
      return quotient(variable, quotient.a(), quotient.b(), k);
    }
    return curve(((Smooth) link).a(), tape.slope(variable), k);
  }

  private Operand product(int a, int b, int k) {
    SumBuilder sum = code.sum();
    for (int j = 0; j <= k; j++) {
      sum.add(terms[j][a], terms[k - j][b]);
    }
    return sum.total();
  }

  /** From q b = a. */
  private Operand quotient(int q, int a, int b, int k) {
    SumBuilder sum = code.sum().add(terms[k][a]);
    for (int j = 0; j < k; j++) {
      sum.add(terms[j][q].times(-1), terms[k - j][b]);
    }
    return code.multiply(sum.total(), code.reciprocal(terms[0][b]));
  }

  /** From f(a)' = f'(a) a'. */
  private Operand curve(int a, Slope slope, int k) {
    SumBuilder sum = code.sum();
    for (int j = 1; j <= k; j++) {
      sum.add(code.settled(terms[j][a].times(j)).times(1.0 / k), terms[k - j][slope.variable()]);
    }
    return code.multiply(sum.total(), slope.weight());
  }
}
