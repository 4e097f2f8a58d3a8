package org.tblab.fitting.problem;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import org.tblab.analysis.equilibrium.EndemicState;
import org.tblab.analysis.network.ConstantRatesNotice;
import org.tblab.analysis.r0.ReproductionNumber;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;
import org.tblab.support.Parallel;

/** The model that each position of the unknowns stands for. Safe on any thread. */
@Internal
public final class TrialModels {
  public static final String NO_EQUILIBRIUM =
      "There is no stable endemic equilibrium to start from.";

  private static final int TRIES_FOR_A_GUESS = 32;

  /** Has the structure that all of them share. */
  public final Model template;

  /** The names whose values differ between trials. */
  public final List<String> varied;

  final int[] slots;

  /** Keeps initial values that are formulas, which fix the total that an equilibrium must have. */
  private final Model declared;

  private final List<Unknown> unknowns;
  private final double start;
  private final boolean fromEquilibrium;
  private final WorkerPool<ReproductionNumber> numbers;
  private final WorkerPool<EndemicState> equilibria;

  /** One guess serves every trial: the last trial's state would make results depend on threads. */
  private final Optional<double[]> guess;

  public TrialModels(FitSpec spec, Model model, double start) {
    declared = model.freeing(spec.unknowns.keySet());
    this.start = start;
    fromEquilibrium = spec.fromEquilibrium;
    template = fromEquilibrium ? declared.freeing(declared.compartments()) : declared;
    unknowns = List.copyOf(spec.unknowns.values());
    Set<String> names = new LinkedHashSet<>(spec.unknowns.keySet());
    names.addAll(fromEquilibrium ? template.compartments() : List.of());
    varied = List.copyOf(names);
    slots = varied.stream().mapToInt(template.structure()::slot).toArray();
    numbers = new WorkerPool<>(() -> ReproductionNumber.of(declared, start));
    equilibria = new WorkerPool<>(() -> EndemicState.of(declared, start));
    guess = fromEquilibrium ? anyEquilibrium(spec.seed) : Optional.empty();
  }

  /** Throws {@link NoResultException} if it should start from an equilibrium and has none. */
  public Model model(double[] position) {
    return template.withValues(withStart(declaredAt(position)));
  }

  /**
   * All of the template's values, given those of the unknowns. It throws as {@link #model} does.
   */
  public double[] values(double[] ofUnknowns) {
    return withStart(declaredWith(j -> ofUnknowns[j]));
  }

  /** The same for many, with null for those that have no equilibrium. */
  public double[][] valuesOfAll(List<double[]> ofUnknowns) {
    double[][] all = new double[ofUnknowns.size()][];
    if (!fromEquilibrium) {
      Arrays.setAll(all, i -> values(ofUnknowns.get(i)));
      return all;
    }
    Parallel.forEach(
        "Finding equilibria",
        all.length,
        () ->
            i -> {
              try {
                all[i] = values(ofUnknowns.get(i));
              } catch (NoResultException e) {
                all[i] = null;
              }
            });
    return all;
  }

  private double[] withStart(double[] values) {
    if (fromEquilibrium) {
      double[] state =
          equilibria
              .use(
                  endemic ->
                      guess
                          .flatMap(near -> endemic.near(values, near))
                          .or(() -> endemic.stable(values)))
              .orElseThrow(
                  () ->
                      new NoResultException(
                          NO_EQUILIBRIUM
                              + " Widen the bounds to where R0 is above 1, or leave out fromEquilibrium()."));
      System.arraycopy(state, 0, values, values.length - state.length, state.length);
    }
    return values;
  }

  public double r0(double[] position) {
    return numbers.use(number -> number.at(declaredAt(position)));
  }

  /** Says how R0 was taken, where rates change with time or the user might expect another. */
  public void noticeR0(double[] position) {
    numbers.use(
        number -> {
          number.notice(declared.withValues(declaredAt(position)), "R0", List.of());
          return number;
        });
  }

  /** Says which rates the starting equilibrium has, if they depend on t or on triggers. */
  void noticeEquilibrium(double[] position) {
    Structure structure = declared.structure();
    if (fromEquilibrium && (structure.dependsOnTime() || !structure.triggers().isEmpty())) {
      ConstantRatesNotice.notice(
          declared.withValues(declaredAt(position)), "`fromEquilibrium()`", List.of(), start);
    }
  }

  private double[] declaredAt(double[] position) {
    return declaredWith(j -> unknowns.get(j).value(position[j]));
  }

  private double[] declaredWith(IntToDoubleFunction ofUnknown) {
    double[] values = declared.values();
    for (int j = 0; j < unknowns.size(); j++) {
      values[slots[j]] = ofUnknown.applyAsDouble(j);
    }
    return values;
  }

  private Optional<double[]> anyEquilibrium(long seed) {
    List<double[]> positions = Unknown.spread(unknowns, TRIES_FOR_A_GUESS, seed);
    positions.add(0, Unknown.guesses(unknowns));
    for (double[] position : positions) {
      Optional<double[]> state = equilibria.use(endemic -> endemic.stable(declaredAt(position)));
      if (state.isPresent()) {
        return state;
      }
    }
    return Optional.empty();
  }
}
