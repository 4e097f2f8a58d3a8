package org.tblab.simulation.ensemble.codegen;

import java.util.LinkedHashMap;
import java.util.Map;
import org.tblab.expr.Op;
import org.tblab.support.Internal;

/**
 * A linear function of a {@link CollectedTape}'s variables, whose weights depend only on
 * parameters.
 */
@Internal
public final class LinearForm {
  public final Map<Integer, Operand> weights = new LinkedHashMap<>();
  public Operand constant;

  public LinearForm(Operand constant) {
    this.constant = constant;
  }

  public static LinearForm of(int variable, Operand weight) {
    LinearForm form = new LinearForm(Operand.ZERO);
    if (!weight.isZero()) {
      form.weights.put(variable, weight);
    }
    return form;
  }

  boolean isConstant() {
    return weights.isEmpty();
  }

  /** Whether it is one variable times a weight. */
  boolean isTerm() {
    return weights.size() == 1 && constant.isZero();
  }

  int variable() {
    return weights.keySet().iterator().next();
  }

  Operand weight() {
    return weights.values().iterator().next();
  }

  LinearForm copy() {
    LinearForm copy = new LinearForm(constant);
    copy.weights.putAll(weights);
    return copy;
  }

  /** Adds to this form, and returns it. */
  LinearForm add(LinearForm other, Assembler code) {
    constant = code.apply(Op.ADD, constant, other.constant);
    other.weights.forEach(
        (variable, weight) -> weights.merge(variable, weight, (a, b) -> code.apply(Op.ADD, a, b)));
    return this;
  }

  /** Multiplies this form, and returns it. */
  LinearForm scale(Operand factor, Assembler code) {
    constant = code.multiply(constant, factor);
    weights.replaceAll((variable, weight) -> code.multiply(weight, factor));
    weights.values().removeIf(Operand::isZero);
    return this;
  }

  /** Adds the terms, without the constant and times a number, to a sum. */
  public SumBuilder addTerms(SumBuilder sum, Operand[] variables, double factor) {
    weights.forEach((variable, weight) -> sum.add(weight.times(factor), variables[variable]));
    return sum;
  }

  public Operand evaluate(Operand[] variables, Assembler code) {
    return addTerms(code.sum().add(constant), variables, 1).total();
  }
}
