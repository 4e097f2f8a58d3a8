package org.tblab.control.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tblab.control.problem.Policy;
import org.tblab.numerics.Vectors;
import org.tblab.support.Interrupts;

/** The error of each step of a run, from taking it again as two halves. */
final class StepErrors {
  /** The relative error in a step beyond which the run may not even have the right shape. */
  private static final double RESOLVED = 1e-3;

  /** A compartment below this share of its peak is measured against that level, not itself. */
  private static final double FLOOR = 1e-7;

  /** For each interval, its two halves; empty if they failed. */
  final List<List<RadauStep>> halves = new ArrayList<>();

  private final ControlSystem system;
  private final Trajectory run;

  StepErrors(ControlSystem system, Trajectory run) {
    this.system = system;
    this.run = run;
    Policy policy = run.policy();
    double[] times = run.mesh.times;
    for (int k = 0; k < run.steps.size(); k++) {
      Interrupts.check();
      double middle = (times[k] + times[k + 1]) / 2;
      double[] start = run.steps.get(k).points[0];
      RadauStep first = RadauStep.take(system, times[k], middle, start, policy.at(middle), null);
      RadauStep second =
          first == null
              ? null
              : RadauStep.take(system, middle, times[k + 1], first.end(), run.shares[k + 1], null);
      halves.add(first == null || second == null ? List.of() : List.of(first, second));
    }
  }

  /** The run under a policy, on a mesh that is refined until it follows the compartments. */
  static Trajectory resolve(ControlSystem system, TimeMesh mesh, Policy policy) {
    Trajectory run = Trajectory.under(system, mesh, policy);
    while (!run.failed()) {
      TimeMesh finer = run.mesh.split(new StepErrors(system, run).pieces());
      if (finer.intervals() == run.mesh.intervals()) {
        break;
      }
      run = Trajectory.under(system, finer, policy);
    }
    return run;
  }

  /** The error in each state at the end of an interval. */
  double[] at(int k) {
    double[] error = new double[system.states];
    List<RadauStep> both = halves.get(k);
    Arrays.setAll(
        error, i -> both.isEmpty() ? 0 : both.get(1).end()[i] - run.steps.get(k).end()[i]);
    return error;
  }

  /** Two for each interval that does not follow the compartments, and one for the rest. */
  int[] pieces() {
    int n = system.compartments;
    double[] floors = new double[n];
    for (RadauStep step : run.steps) {
      Arrays.setAll(floors, i -> Math.max(floors[i], FLOOR * size(step, i)));
    }
    double rounding = FLOOR * Vectors.largest(floors);
    int[] pieces = new int[run.steps.size()];
    for (int k = 0; k < pieces.length; k++) {
      double[] error = at(k);
      boolean followed = !halves.get(k).isEmpty();
      for (int i = 0; i < n; i++) {
        followed &=
            Math.abs(error[i]) <= RESOLVED * (size(run.steps.get(k), i) + floors[i]) + rounding;
      }
      pieces[k] = followed ? 1 : 2;
    }
    return pieces;
  }

  private static double size(RadauStep step, int i) {
    return Math.max(Math.abs(step.points[0][i]), Math.abs(step.end()[i]));
  }
}
