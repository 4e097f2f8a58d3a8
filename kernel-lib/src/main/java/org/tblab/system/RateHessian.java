package org.tblab.system;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.tblab.expr.Algebra;
import org.tblab.expr.CompiledTape;
import org.tblab.expr.Derivatives;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.expr.Tape;
import org.tblab.model.Structure;
import org.tblab.support.Internal;

/** Exact second derivatives of the flows' rates, along two directions. */
@Internal
public final class RateHessian {
  /** Added to a name, these give its change along each direction. No user's name contains them. */
  private static final List<String> DIRECTIONS = List.of("'u", "'v");

  private final int size;
  private final int width;
  private final CompiledTape.Evaluator code;
  private final double[] inputs;

  RateHessian(Structure structure, CompiledTape compiled) {
    size = structure.compartments().size();
    width = size + 1 + structure.parameters().size();
    code = compiled.evaluator();
    inputs = new double[size + 2 * width];
  }

  /**
   * Fills {@code out} with uᵀHv for each flow, where H is its rate's Hessian. The directions are
   * laid out like a row of {@link CompiledModel#jacobianWithParameters}.
   */
  public void ofRates(
      double time, double[] state, double[] values, double[] u, double[] v, double[] out) {
    System.arraycopy(state, 0, inputs, 0, size);
    System.arraycopy(u, 0, inputs, size, width);
    System.arraycopy(v, 0, inputs, size + width, width);
    code.evaluate(time, inputs, values, out);
  }

  /** Differentiates the lets and rates along u, and then all of that along v. */
  static CompiledTape compile(Structure structure) {
    List<String> variables = new ArrayList<>(structure.compartments());
    variables.add(Expr.TIME);
    variables.addAll(structure.parameters());
    Tape.Builder tape = CompiledModel.inputs(structure);
    Overflow overflow = new Overflow(structure);
    Map<String, Expr> definitions = new LinkedHashMap<>(overflow.lets);
    List<Expr> outputs = new ArrayList<>();
    structure.flows().forEach(flow -> outputs.add(overflow.avoided(flow.rate())));
    int input = structure.compartments().size();
    for (String direction : DIRECTIONS) {
      for (String name : variables) {
        tape.bind(name + direction, new Tape.State(input++));
      }
      Set<String> moving = new HashSet<>(variables);
      moving.addAll(definitions.keySet());
      new LinkedHashMap<>(definitions)
          .forEach(
              (name, expr) -> definitions.put(name + direction, along(expr, direction, moving)));
      outputs.replaceAll(expr -> along(expr, direction, moving));
    }
    definitions.forEach(tape::define);
    outputs.forEach(tape::output);
    return CompiledTape.of(tape.build());
  }

  private static Expr along(Expr expr, String direction, Set<String> moving) {
    List<Expr> terms = new ArrayList<>();
    Derivatives.gradient(expr, moving::contains)
        .forEach(
            (name, slope) ->
                terms.add(Algebra.call(Op.TIMES, slope, new Expr.Sym(name + direction))));
    return Algebra.sum(terms);
  }
}
