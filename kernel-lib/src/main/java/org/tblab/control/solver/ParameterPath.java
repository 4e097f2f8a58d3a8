package org.tblab.control.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tblab.control.problem.ControlProblem;
import org.tblab.numerics.Vectors;
import org.tblab.simulation.schedule.InterventionTimeline;
import org.tblab.simulation.schedule.Times;

/**
 * The parameters through a run, as the model's interventions set them: straight lines and jumps.
 */
final class ParameterPath {
  private final double[] starts;
  private final List<double[]> values = new ArrayList<>();
  private final List<double[]> slopes = new ArrayList<>();

  ParameterPath(ControlProblem problem) {
    InterventionTimeline timeline = new InterventionTimeline(problem.structure());
    double[] state = problem.initialState();
    timeline.start(problem.model().values(), problem.start(), problem.end(), state);
    List<Double> times = new ArrayList<>();
    for (double time = problem.start(); time < problem.end(); ) {
      TimeMesh.requireRoom(times.size());
      double next = Times.reached(problem.end(), timeline.next()) ? problem.end() : timeline.next();
      double[] first = timeline.values.clone();
      timeline.moveTo(next);
      times.add(time);
      values.add(first);
      slopes.add(
          Vectors.scaled(1 / (next - time), Vectors.add(timeline.values.clone(), -1, first)));
      timeline.apply(next, state);
      time = next;
    }
    times.add(problem.end());
    values.add(timeline.values.clone());
    slopes.add(new double[timeline.values.length]);
    starts = times.stream().mapToDouble(time -> time).toArray();
  }

  /** The times at which some parameter jumps or turns, and both ends of the run. */
  double[] corners() {
    return starts.clone();
  }

  void fill(double time, double[] out) {
    int found = Arrays.binarySearch(starts, time);
    int piece = Math.max(0, found < 0 ? -found - 2 : found);
    double[] first = values.get(piece);
    double[] slope = slopes.get(piece);
    for (int i = 0; i < first.length; i++) {
      out[i] = first[i] + slope[i] * (time - starts[piece]);
    }
  }
}
