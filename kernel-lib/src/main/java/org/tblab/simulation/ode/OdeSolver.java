package org.tblab.simulation.ode;

import java.util.function.DoubleConsumer;
import org.tblab.model.Feature;
import org.tblab.model.FeatureSupport;
import org.tblab.model.Structure;
import org.tblab.simulation.Simulation;
import org.tblab.simulation.Solver;
import org.tblab.simulation.schedule.InterventionTimeline;
import org.tblab.simulation.schedule.Times;
import org.tblab.support.Internal;
import org.tblab.system.CompiledModel;
import org.tblab.system.RateBreakpoints;

/**
 * Solves a {@link Simulation} for one set of values after another, on one thread. A run is cut into
 * smooth stretches, at its interventions and at the {@link RateBreakpoints} of its rates.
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
      new FeatureSupport("The ODE solver", Feature.RATES_IN_TIME, Feature.INTERVENTIONS);

  private final Simulation simulation;
  private final Structure structure;
  private final CompiledModel compiled;
  private final OdeRun run;
  private final RateBreakpoints breakpoints;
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
    breakpoints = new RateBreakpoints(compiled.tape());
    methods = new StiffnessSwitch(run, simulation.compiled(), end);
    slopes = new double[run.state.length];
  }

  @Override
  public double[][] solve(double[] values, DoubleConsumer reached) {
    InterventionTimeline timeline = run.timeline;
    structure.initialState(values, start, run.state);
    timeline.start(values, start, end, run.state);
    run.restart();
    methods.restart();
    run.reportEnd();
    long stepsAllowed = simulation.stepLimit();
    for (double now = start; !Times.reached(end, now); ) {
      double change = timeline.next();
      double stop = breakpoints.next(now, Math.min(end, change), timeline.values);
      run.beginStretch(now, stop);
      solveStretch(stepsAllowed, reached);
      now = stop;
      stepsAllowed = stop == change ? run.steps + simulation.stepLimit() : stepsAllowed;
      timeline.apply(now, run.state);
      run.reportEnd();
    }
    for (int i = 0; i < compiled.size(); i++) {
      if (run.scale.isLoosened(i)) {
        simulation.loosened.add(structure.compartments().get(i));
      }
    }
    return run.result();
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
