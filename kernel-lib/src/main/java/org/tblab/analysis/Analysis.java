package org.tblab.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.tblab.analysis.bifurcation.Bifurcation;
import org.tblab.analysis.bifurcation.CentreManifold;
import org.tblab.analysis.equilibrium.EquilibriumTables;
import org.tblab.analysis.network.DiseaseFreeSolver.Limit;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.analysis.r0.EffectiveR;
import org.tblab.analysis.r0.R0Grid;
import org.tblab.analysis.r0.ReproductionNumber;
import org.tblab.analysis.r0.Sensitivity;
import org.tblab.analysis.r0.Threshold;
import org.tblab.analysis.strain.Invasion;
import org.tblab.model.Model;
import org.tblab.model.inference.FullModel;
import org.tblab.model.inference.Seasons;
import org.tblab.simulation.Axis;
import org.tblab.simulation.RunOption;
import org.tblab.simulation.schedule.Times;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;
import tech.tablesaw.api.Table;

/** The analyses as users call them: each says which values it used, and returns a table or so. */
@Internal
public final class Analysis {
  /** As many as 30 parameters take in a model of 250 compartments: a few seconds. */
  private static final double QUICK_DIFFERENCES = 2e6;

  private Analysis() {}

  public static double r0(Model model) {
    return r0From(model, 0);
  }

  /** R0 for a run that starts at the given time. */
  public static double r0From(Model model, double start) {
    ReproductionNumber number = ReproductionNumber.of(model, start);
    double[] values = model.values();
    double r0 = number.at(values);
    Limit limit = number.limit(values);
    number.notice(model, "r0", List.of());
    if (!limit.steady()) {
      Feedback.notice(
          "Without infection %s, so R0 is its limit in the long run."
              .formatted(limit.drift(number.network)));
    } else if (r0 == 0) {
      explainZero(number, values, limit.state());
    }
    return r0;
  }

  public static Table r0(Model model, Axis... axes) {
    return new R0Grid(model, axes).table();
  }

  public static Table r0From(Model model, double start, Axis... axes) {
    return new R0Grid(model, start, axes).table();
  }

  public static Table effectiveR(Model model, double[] times, RunOption... options) {
    return EffectiveR.table(model, times, options);
  }

  public static Table effectiveR(Model model, double end, RunOption... options) {
    return effectiveR(model, Times.upTo(end), options);
  }

  public static Table bifurcation(Model model, Axis axis) {
    return new Bifurcation(model, axis).table();
  }

  public static BifurcationCoefficients bifurcationCoefficients(Model model, String name) {
    return CentreManifold.coefficients(model, name);
  }

  public static boolean hasStrains(Model model) {
    return Invasion.applies(model);
  }

  public static Table invasion(Model model) {
    return Invasion.table(model);
  }

  public static Table equilibria(Model model) {
    return new EquilibriumTables(model, "equilibria").table();
  }

  public static Table eigenvalues(Model model) {
    return new EquilibriumTables(model, "eigenvalues").eigenvalues();
  }

  public static Model atEndemic(Model model) {
    return new EquilibriumTables(model, "atEndemic").startingEndemic();
  }

  public static Table sensitivity(Model model) {
    return sensitivityFrom(model, 0);
  }

  public static Table sensitivityFrom(Model model, double start) {
    return new Sensitivity(model, start).table();
  }

  /** The same, or a {@link NoResultException} if it would take more than a few seconds. */
  public static Table quickSensitivity(Model model, double start) {
    Sensitivity sensitivity = new Sensitivity(model, start);
    if (sensitivity.differencingWork() > QUICK_DIFFERENCES) {
      throw new NoResultException(
          "The indices are left out: in this model each needs R0 worked out afresh, and that would take long. `sensitivity(m)` gives them.");
    }
    return sensitivity.table();
  }

  /** The tables of {@link #equilibria} and {@link #eigenvalues}, from one search. */
  public static List<Table> equilibriaAndEigenvalues(Model model) {
    EquilibriumTables tables = new EquilibriumTables(model, "equilibria");
    return List.of(tables.table(), tables.eigenvalues());
  }

  /** Whether rates in {@code t} leave the model without equilibria of its own. */
  public static boolean ratesChange(Model model) {
    return new Seasons(FullModel.of(model)).changes(model.values());
  }

  /** Whether some rate changes without repeating, so that R0 holds only for the start. */
  public static boolean hasTrend(Model model) {
    return ratesChange(model) && new Seasons(FullModel.of(model)).hasTrend();
  }

  /** The long-run growth rate of a few infected; empty unless the rates are periodic. */
  public static OptionalDouble floquetExponent(Model model, double start) {
    return ReproductionNumber.of(model, start).floquetExponent(model.values());
  }

  /** The infected among the written compartments, which an eliminated class may decide. */
  public static List<String> infected(Model model) {
    return FullModel.of(model).model.infected().stream()
        .filter(model.compartments()::contains)
        .toList();
  }

  public static double threshold(Model model, String name) {
    return new Threshold(model, name).nearest("threshold");
  }

  private static void explainZero(ReproductionNumber number, double[] values, double[] state) {
    FlowNetwork network = number.network;
    double[] start = number.diseaseFree.start(values);
    int[] emptied =
        Arrays.stream(network.origin)
            .filter(i -> i >= 0 && start[i] > 0 && state[i] == 0)
            .distinct()
            .toArray();
    if (emptied.length > 0) {
      Feedback.notice(
          ("R0 is 0 because, without infection, nobody is left in %s in the long run. `effectiveR`"
                  + " gives the reproduction number on the way there.")
              .formatted(network.names(emptied)));
    }
  }
}
