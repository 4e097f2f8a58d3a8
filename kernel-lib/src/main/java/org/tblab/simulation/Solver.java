package org.tblab.simulation;

import org.tblab.model.Structure;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/** Solves a {@link Simulation} for one set of values after another, on one thread. */
@Internal
public final class Solver {
  private final Simulation simulation;
  private final Structure structure;
  private final Course course;
  private final DormandPrince explicit;
  private final double[] slopes;

  Solver(Simulation simulation) {
    this.simulation = simulation;
    structure = simulation.model().structure();
    course = new Course(simulation);
    explicit = new DormandPrince(course);
    slopes = new double[course.state.length];
  }

  /**
   * The outputs, by output and then by time. The next call overwrites them.
   *
   * @param values as {@code Model.values()}; they are not changed
   * @throws IllegalArgumentException if the run blows up or cannot go on
   */
  public double[][] solve(double[] values) {
    double[] times = simulation.times();
    double now = times[0];
    double end = times[times.length - 1];
    Timeline timeline = course.timeline;
    structure.initialState(values, now, course.state);
    timeline.start(values, now, end, course.state);
    course.restart();
    course.reportEnd();
    while (!Times.reached(end, now)) {
      double stop = Math.min(end, timeline.next());
      course.beginStretch(now, stop);
      solveStretch();
      now = stop;
      timeline.apply(now, course.state);
      course.reportEnd();
    }
    return course.result();
  }

  private void solveStretch() {
    course.step = firstStep();
    if (!explicit.advance(simulation.stepLimit()) || course.elapsed < course.length) {
      throw new IllegalArgumentException(
          "The run cannot go past time " + Numbers.brief(course.time()) + ".");
    }
  }

  private double firstStep() {
    course.derivatives(0, course.state, slopes);
    double step = course.length;
    for (int i = 0; i < slopes.length; i++) {
      double lifetime = Math.abs(course.state[i] / slopes[i]);
      step = lifetime > 0 ? Math.min(step, 0.2 * lifetime) : step;
    }
    return Math.max(step, 1e-12 * course.length);
  }
}
