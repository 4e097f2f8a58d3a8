package org.tblab.fitting.problem;

import java.util.List;
import java.util.Optional;
import org.tblab.analysis.equilibrium.EndemicState;
import org.tblab.analysis.network.ConstantRatesNotice;
import org.tblab.analysis.r0.ReproductionNumber;
import org.tblab.model.Model;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;

/** The model that each position of the unknowns stands for. Safe on any thread. */
@Internal
public final class TrialModels {
  private static final int TRIES_FOR_A_GUESS = 32;

  /** Has the structure that all of them share. */
  public final Model template;

  /** Keeps initial values that are formulas, which fix the total that an equilibrium must have. */
  private final Model declared;

  private final List<Unknown> unknowns;
  private final double start;
  private final boolean fromEquilibrium;
  private final WorkerPool<ReproductionNumber> numbers;
  private final WorkerPool<EndemicState> equilibria;

  /** One guess serves every trial: the last trial's state would make results depend on threads. */
  private final Optional<double[]> guess;

  TrialModels(FitSpec spec, Model model, double start) {
    declared = model.freeing(spec.unknowns.keySet());
    this.start = start;
    fromEquilibrium = spec.fromEquilibrium;
    template = fromEquilibrium ? declared.freeing(declared.compartments()) : declared;
    unknowns = List.copyOf(spec.unknowns.values());
    numbers = new WorkerPool<>(() -> ReproductionNumber.of(declared, start));
    equilibria = new WorkerPool<>(() -> EndemicState.of(declared, start));
    guess = fromEquilibrium ? anyEquilibrium(spec.seed) : Optional.empty();
  }

  /** Throws {@link NoResultException} if it should start from an equilibrium and has none. */
  public Model model(double[] position) {
    double[] values = values(position);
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
                          "There is no stable endemic equilibrium to start from. Widen the bounds to where R0 is above 1, or leave out fromEquilibrium()."));
      System.arraycopy(state, 0, values, values.length - state.length, state.length);
    }
    return template.withValues(values);
  }

  public double r0(double[] position) {
    return numbers.use(number -> number.at(values(position)));
  }

  /** Says how R0 was taken, where rates change with time or the user might expect another. */
  public void noticeR0(double[] position) {
    numbers.use(
        number -> {
          number.notice(declared.withValues(values(position)), "R0", List.of());
          return number;
        });
  }

  /** Says which rates the starting equilibrium has, if they depend on t. */
  void noticeEquilibrium(double[] position) {
    if (fromEquilibrium && declared.structure().dependsOnTime()) {
      ConstantRatesNotice.notice(
          declared.withValues(values(position)), "`fromEquilibrium()`", List.of(), start);
    }
  }

  private double[] values(double[] position) {
    double[] values = declared.values();
    for (int j = 0; j < position.length; j++) {
      values[declared.structure().slot(unknowns.get(j).name())] =
          unknowns.get(j).value(position[j]);
    }
    return values;
  }

  private Optional<double[]> anyEquilibrium(long seed) {
    List<double[]> positions = Unknown.spread(unknowns, TRIES_FOR_A_GUESS, seed);
    positions.add(0, Unknown.guesses(unknowns));
    for (double[] position : positions) {
      Optional<double[]> state = equilibria.use(endemic -> endemic.stable(values(position)));
      if (state.isPresent()) {
        return state;
      }
    }
    return Optional.empty();
  }
}
