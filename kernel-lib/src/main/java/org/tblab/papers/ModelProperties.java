package org.tblab.papers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.tblab.analysis.Analysis;
import org.tblab.analysis.BifurcationCoefficients;
import org.tblab.analysis.check.Checks;
import org.tblab.analysis.check.Finding;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.model.Model;
import org.tblab.simulation.Tolerance;
import org.tblab.simulation.outcome.RunQuery;
import org.tblab.simulation.schedule.Times;
import org.tblab.support.Internal;
import tech.tablesaw.api.Table;

/** Properties of a model that papers state in words: stability, thresholds and trends. */
@Internal
public final class ModelProperties {
  private static final Function<Model, Double> R0 = EquilibriumRow.cached(Analysis::r0);

  private ModelProperties() {}

  public static double r0(Model model) {
    return R0.apply(model);
  }

  public static double threshold(Model model, String parameter) {
    return Analysis.threshold(model, parameter);
  }

  public static BifurcationCoefficients bifurcation(Model model, String parameter) {
    return Analysis.bifurcationCoefficients(model, parameter);
  }

  /** The compartments in which {@code check} finds a fault. */
  public static List<String> compartmentsWith(Model model, Finding.Fault fault) {
    return Checks.findings(model).stream()
        .filter(finding -> finding.fault() == fault)
        .flatMap(finding -> finding.where().stream())
        .distinct()
        .toList();
  }

  /** The parameters by the size of their sensitivity index, largest first. */
  public static List<String> parametersByInfluence(Model model) {
    return Analysis.sensitivity(model).stringColumn("parameter").asList();
  }

  /** The sensitivity indices of R0 to some parameters, from one table. */
  public static List<Double> sensitivityIndices(Model model, List<String> parameters) {
    Table table = Analysis.sensitivity(model);
    List<Double> indices = new ArrayList<>();
    for (String parameter : parameters) {
      int row = table.stringColumn("parameter").indexOf(model.structure().settable(parameter));
      if (row < 0) {
        throw new IllegalArgumentException(
            "`" + parameter + "` is not a parameter, so it has no sensitivity index.");
      }
      indices.add(table.doubleColumn("index").getDouble(row));
    }
    return indices;
  }

  public static boolean isDiseaseFreeStable(Model model) {
    return EquilibriumRow.diseaseFree(model).stable();
  }

  /** False where there is no endemic equilibrium. */
  public static boolean isEndemicStable(Model model) {
    return EquilibriumRow.endemic(model).map(EquilibriumRow::stable).orElse(false);
  }

  /** Whether there is one endemic equilibrium if R0 is above 1, and none otherwise. */
  public static boolean isEndemicOnlyAboveThreshold(Model model) {
    return EquilibriumRow.ofKind(model, "endemic").size() == (r0(model) > 1 ? 1 : 0);
  }

  /** An expression at the endemic equilibrium or, without one, at the disease-free one. */
  public static double atEquilibrium(Model model, String expression) {
    double[] state =
        EquilibriumRow.endemic(model)
            .orElseGet(() -> EquilibriumRow.diseaseFree(model))
            .compartments();
    return model
        .structure()
        .evaluate(model.structure().expression(expression, false), 0, state, model.values());
  }

  /** The sum of the equations, at the initial state. */
  public static double populationChange(Model model) {
    return model.value(Algebra.sum(List.copyOf(model.structure().equations().values())).text());
  }

  /** An expression at each of the times, in a run that starts at the first. */
  public static double[] course(Model model, String expression, double... times) {
    return new RunQuery.Run(model, Times.checked(times), Tolerance.DEFAULT)
        .rows(List.of(model.structure().expression(expression, true)))
        .solve()[0];
  }

  /** The last time, to a tenth of a year, at which an expression is above a level. */
  public static double lastTimeAbove(Model model, String expression, double level, int years) {
    Expr expr = model.structure().expression(expression, false);
    double time = new RunQuery.Run(model, 0, years).crossing(expr, level, true).solve()[0][1];
    return Double.isNaN(time) ? years : Math.rint(10 * time) / 10;
  }

  /** A quantity at each of a parameter's values. */
  public static double[] over(
      Model model, ToDoubleFunction<Model> quantity, String parameter, double... values) {
    return Arrays.stream(values)
        .map(value -> quantity.applyAsDouble(model.with(parameter, value)))
        .toArray();
  }

  public static boolean rises(double[] values) {
    return IntStream.range(1, values.length).allMatch(i -> values[i] > values[i - 1]);
  }

  public static boolean falls(double[] values) {
    return IntStream.range(1, values.length).allMatch(i -> values[i] < values[i - 1]);
  }

  public static boolean allAboveOne(double[] values) {
    return Arrays.stream(values).allMatch(value -> value > 1);
  }

  public static boolean allBelowOne(double[] values) {
    return Arrays.stream(values).allMatch(value -> value < 1);
  }
}
