package org.tblab.papers;

import java.util.Arrays;
import java.util.stream.Stream;
import org.tblab.analysis.Analysis;
import org.tblab.model.Model;
import org.tblab.simulation.schedule.Times;
import org.tblab.system.CompiledModel;
import org.tblab.system.Jacobian;
import tech.tablesaw.api.Table;

/**
 * What papers print, as plain numbers for a claim to compare. States list the compartments in the
 * model's order.
 */
public final class Quantities {
  private static final int PEAK_POINTS = 1001;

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
    Table table = Analysis.sensitivity(model);
    int row = table.stringColumn("parameter").indexOf(model.structure().settable(parameter));
    if (row < 0) {
      throw new IllegalArgumentException(
          "`" + parameter + "` is not a parameter, so it has no sensitivity index.");
    }
    return table.doubleColumn("index").getDouble(row);
  }

  /** The largest value of a compartment or an expression, from time 0 to {@code end}. */
  public static double peak(Model model, String expression, double end) {
    double[] times = Times.linspace(0, end, PEAK_POINTS);
    double[] coarse = ModelProperties.course(model, expression, times);
    int top = 0;
    for (int i = 1; i < times.length; i++) {
      top = coarse[i] > coarse[top] ? i : top;
    }
    // A second look between the neighbouring times gives as many digits as the solver has.
    double[] near =
        Times.linspace(
            times[Math.max(top - 1, 0)], times[Math.min(top + 1, times.length - 1)], PEAK_POINTS);
    near[0] = 0;
    return Arrays.stream(ModelProperties.course(model, expression, near))
        .reduce(coarse[top], Math::max);
  }
}
