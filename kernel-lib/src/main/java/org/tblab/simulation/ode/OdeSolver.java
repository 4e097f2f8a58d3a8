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
  private final CompiledModel dynamics;
  private final OdeRun course;
  private final RateBreakpoints landmarks;
  private final StiffnessSwitch methods;
  private final double start;
  private final double end;
  private final double[] slopes;

  public OdeSolver(Simulation simulation) {
    this.simulation = simulation;
    structure = simulation.model().structure();
    FEATURES.require(structure);
    dynamics = simulation.blueprint();
    start = simulation.times()[0];
    end = simulation.times()[simulation.times().length - 1];
    course = new OdeRun(simulation);
    landmarks = new RateBreakpoints(dynamics.tape());
    methods = new StiffnessSwitch(course, simulation.blueprint(), end);
    slopes = new double[course.state.length];
  }

  @Override
  public double[][] solve(double[] values, DoubleConsumer reached) {
    InterventionTimeline timeline = course.timeline;
    structure.initialState(values, start, course.state);
    timeline.start(values, start, end, course.state);
    course.restart();
    methods.restart();
    course.reportEnd();
    long stepsAllowed = simulation.stepLimit();
    for (double now = start; !Times.reached(end, now); ) {
      double change = timeline.next();
      double stop = landmarks.next(now, Math.min(end, change), timeline.values);
      course.beginStretch(now, stop);
      solveStretch(stepsAllowed, reached);
      now = stop;
      stepsAllowed = stop == change ? course.steps + simulation.stepLimit() : stepsAllowed;
      timeline.apply(now, course.state);
      course.reportEnd();
    }
    for (int i = 0; i < dynamics.size(); i++) {
      if (course.scale.isCoarse(i)) {
        simulation.coarse.add(structure.compartments().get(i));
      }
    }
    return course.result();
  }

  /** The steps that the last run took. */
  long steps() {
    return course.steps;
  }

  private void solveStretch(long stepsAllowed, DoubleConsumer reached) {
    long judgeAt = course.steps + STEPS_TO_JUDGE;
    double judged = 0;
    course.step = firstStep();
    while (course.elapsed < course.length) {
      if (course.steps >= stepsAllowed) {
        throw new FailureDiagnosis(structure, dynamics, course).tooLong(simulation.stepLimit());
      }
      if (course.steps >= judgeAt) {
        double share = (course.elapsed - judged) / course.length;
        if (STEPS_TO_JUDGE > simulation.stepLimit() * share) {
          course.scale.levelUp();
        }
        judgeAt = course.steps + STEPS_TO_JUDGE;
        judged = course.elapsed;
      }
      if (!methods.advance()) {
        course.derivatives(course.elapsed, course.state, slopes);
        if (!course.scale.release(course.state, slopes, VANISHING_STEPS * course.shortestStep())
            && !course.scale.levelUp()) {
          throw new FailureDiagnosis(structure, dynamics, course).stalled();
        }
        methods.restart();
        course.step = firstStep();
      }
      reached.accept((course.time() - start) / (end - start));
    }
  }

  /** A share of the time in which the fastest compartment would empty or double. */
  private double firstStep() {
    course.derivatives(course.elapsed, course.state, slopes);
    double step = course.length;
    for (int i = 0; i < slopes.length; i++) {
      double lifetime = Math.abs(course.state[i] / slopes[i]);
      step = lifetime > 0 ? Math.min(step, FIRST_STEP_SHARE * lifetime) : step;
    }
    return Math.max(step, LEAST_FIRST_SHARE * course.length);
  }
}
