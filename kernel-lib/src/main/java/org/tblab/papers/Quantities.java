package org.tblab.papers;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.tblab.expr.Expr;
import org.tblab.model.Model;
import org.tblab.simulation.outcome.RunQuery;
import org.tblab.system.CompiledModel;
import org.tblab.system.Jacobian;

/**
 * What papers print, as plain numbers for a claim to compare. States list the compartments in the
 * model's order.
 */
public final class Quantities {
  private Quantities() {}

  /** The disease-free equilibrium. */
  public static double[] diseaseFree(Model model) {
    return EquilibriumRow.diseaseFree(model).compartments();
  }

  /** The endemic equilibrium: the most infected of several, and empty if there is none. */
  public static double[] endemic(Model model) {
    return EquilibriumRow.endemic(model).map(EquilibriumRow::compartments).orElse(new double[0]);
  }

  /** The exact Jacobian at a state, with a row for each equation; empty for an empty state. */
  public static double[][] jacobian(Model model, double[] state) {
    int size = state.length;
    if (size == 0) {
      return new double[0][];
    }
    if (size != model.compartments().size()) {
      throw new IllegalArgumentException(
          "A state needs a value for each of the "
              + model.compartments().size()
              + " compartments, not "
              + size
              + ".");
    }
    Jacobian jacobian = CompiledModel.of(model).jacobian().at(0, state, model.values());
    double[][] rows = new double[size][jacobian.width()];
    jacobian.ofChanges(rows);
    return Stream.of(rows).map(row -> Arrays.copyOf(row, size)).toArray(double[][]::new);
  }

  /** The exact Jacobian at the initial state, which is where a formula reads its compartments. */
  public static double[][] jacobian(Model model) {
    return jacobian(model, model.initialState());
  }

  /** The normalised sensitivity index of R0 to a parameter. */
  public static double sensitivityIndex(Model model, String parameter) {
    return ModelProperties.sensitivityIndices(model, List.of(parameter)).get(0);
  }

  /** The largest value of a compartment or an expression, from time 0 to {@code end}. */
  public static double peak(Model model, String expression, double end) {
    RunQuery.Run run = new RunQuery.Run(model, 0, end);
    Expr expr = run.withRates(model.structure().expression(expression, true));
    return run.peak(expr).solve()[0][0];
  }
}
