package org.tblab.simulation.ensemble;

import java.util.LinkedHashMap;
import java.util.Map;
import org.tblab.expr.Op;

/** A linear function of a {@link Network}'s variables, whose weights depend only on parameters. */
final class Form {
  final Map<Integer, Value> weights = new LinkedHashMap<>();
  Value constant;

  Form(Value constant) {
    this.constant = constant;
  }

  static Form of(int variable, Value weight) {
    Form form = new Form(Value.ZERO);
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

  Value weight() {
    return weights.values().iterator().next();
  }

  Form copy() {
    Form copy = new Form(constant);
    copy.weights.putAll(weights);
    return copy;
  }

  /** Adds to this form, and returns it. */
  Form add(Form other, Assembler code) {
    constant = code.apply(Op.ADD, constant, other.constant);
    other.weights.forEach(
        (variable, weight) -> weights.merge(variable, weight, (a, b) -> code.apply(Op.ADD, a, b)));
    return this;
  }

  /** Multiplies this form, and returns it. */
  Form scale(Value factor, Assembler code) {
    constant = code.multiply(constant, factor);
    weights.replaceAll((variable, weight) -> code.multiply(weight, factor));
    weights.values().removeIf(Value::isZero);
    return this;
  }

  /** Adds the terms, without the constant and times a number, to a sum. */
  Sum addTerms(Sum sum, Value[] variables, double factor) {
    weights.forEach((variable, weight) -> sum.add(weight.times(factor), variables[variable]));
    return sum;
  }

  Value evaluate(Value[] variables, Assembler code) {
    return addTerms(code.sum().add(constant), variables, 1).total();
  }
}
