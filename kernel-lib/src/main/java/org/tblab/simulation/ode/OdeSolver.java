package org.tblab.simulation.ode;

import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.tblab.model.Feature;
import org.tblab.model.FeatureSupport;
import org.tblab.model.Structure;
import org.tblab.simulation.RunDriver;
import org.tblab.simulation.RunRemarks;
import org.tblab.simulation.Simulation;
import org.tblab.simulation.Solver;
import org.tblab.support.Internal;
import org.tblab.system.CompiledModel;
import org.tblab.system.RunFailedException;

/**
 * Solves a {@link Simulation} for one set of values after another, on one thread. A {@link
 * RunDriver} cuts each run into smooth stretches.
 */
@Internal
public final class OdeSolver implements Solver {
  /**
   * Progress is judged after so many steps. If the stretch would not end within the step limit,
   * rounding errors may be what limits the step, and the tolerance is loosened.
   */
  private static final int STEPS_TO_JUDGE = 10_000;

  /** A stalled run lets a lineage reach zero if it would within so many of the shortest steps. */
  private static final double VANISHING_STEPS = 1e6;

  /** The first step, as a share of the shortest time scale |y/y'|. */
  private static final double FIRST_STEP_SHARE = 0.2;

  /** The least first step, as a share of the stretch. */
  private static final double LEAST_FIRST_SHARE = 1e-12;

  private static final FeatureSupport FEATURES =
      new FeatureSupport(
          "The ODE solver",
          Feature.RATES_IN_TIME,
          Feature.INTERVENTIONS,
          Feature.PIECEWISE_RATES,
          Feature.STATE_SWITCHES,
          Feature.TRIGGERS);

  private final Simulation simulation;
  private final Structure structure;
  private final CompiledModel compiled;
  private final OdeRun run;
  private final StiffnessSwitch methods;
  private final double start;
  private final double end;
  private final double[] slopes;

  public OdeSolver(Simulation simulation) {
    this.simulation = simulation;
    structure = simulation.model().structure();
    FEATURES.require(structure);
    compiled = simulation.compiled();
    start = simulation.times()[0];
    end = simulation.times()[simulation.times().length - 1];
    run = new OdeRun(simulation);
    methods = new StiffnessSwitch(run, simulation.compiled(), end);
    slopes = new double[run.state.length];
  }

  @Override
  public double[][] solve(double[] values, DoubleConsumer reached) {
    structure.initialState(values, start, run.state);
    run.driver.begin(values, run.state);
    run.restart();
    methods.restart();
    try {
      double[][] rows = run.driver.run(run.state, new Stretches(reached));
      return run.observer == null ? rows : run.observer.result(rows);
    } catch (RunFailedException failure) {
      List<RunRemarks.Negative> negatives = run.negatives.found();
      throw negatives.isEmpty() ? failure : failure.after(negatives.get(0).text());
    }
  }

  @Override
  public RunRemarks remarks() {
    List<String> loosened =
        IntStream.range(0, compiled.size())
            .filter(run.scale::isLoosened)
            .mapToObj(structure.compartments()::get)
            .toList();
    return new RunRemarks(run.negatives.found(), loosened, run.driver.missed())
        .with(run.driver.firings());
  }

  /** The stretches of one run. The limit on steps starts afresh at each intervention. */
  private final class Stretches implements RunDriver.Stretches {
    private final DoubleConsumer reached;
    private long stepsAllowed = simulation.stepLimit();

    Stretches(DoubleConsumer reached) {
      this.reached = reached;
    }

    @Override
    public double solve(double from, double to) {
      run.beginStretch(from, to);
      solveStretch(stepsAllowed, reached);
      if (run.end() == run.timeline.next()) {
        stepsAllowed = run.steps + simulation.stepLimit();
      }
      return run.end();
    }

    @Override
    public void report() {
      run.reportEnd();
    }
  }

  /** The steps that the last run took. */
  long steps() {
    return run.steps;
  }

  private void solveStretch(long stepsAllowed, DoubleConsumer reached) {
    long judgeAt = run.steps + STEPS_TO_JUDGE;
    double judged = 0;
    run.step = firstStep();
    while (run.elapsed < run.length) {
      if (run.steps >= stepsAllowed) {
        throw new FailureDiagnosis(structure, compiled, run).tooLong(simulation.stepLimit());
      }
      if (run.steps >= judgeAt) {
        double share = (run.elapsed - judged) / run.length;
        if (STEPS_TO_JUDGE > simulation.stepLimit() * share) {
          run.scale.loosen();
        }
        judgeAt = run.steps + STEPS_TO_JUDGE;
        judged = run.elapsed;
      }
      if (!methods.advance()) {
        run.derivatives(run.elapsed, run.state, slopes);
        if (!run.scale.release(run.state, slopes, VANISHING_STEPS * run.shortestStep())
            && !run.scale.loosen()) {
          throw new FailureDiagnosis(structure, compiled, run).stalled();
        }
        methods.restart();
        run.step = firstStep();
      }
      reached.accept((run.time() - start) / (end - start));
    }
  }

  /** A share of the time in which the fastest compartment would empty or double. */
  private double firstStep() {
    run.derivatives(run.elapsed, run.state, slopes);
    double step = run.length;
    for (int i = 0; i < slopes.length; i++) {
      double lifetime = Math.abs(run.state[i] / slopes[i]);
      step = lifetime > 0 ? Math.min(step, FIRST_STEP_SHARE * lifetime) : step;
    }
    return Math.max(step, LEAST_FIRST_SHARE * run.length);
  }
}
