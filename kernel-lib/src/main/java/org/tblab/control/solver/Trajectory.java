package org.tblab.control.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tblab.control.problem.Policy;
import org.tblab.numerics.Vectors;
import org.tblab.support.Interrupts;

/** A run on a mesh, one step to an interval, with its cost and how far it breaks each limit. */
final class Trajectory {
  /** Chooses the controls as a run goes. */
  interface Rule {
    /** The shares at a time of the mesh, given the point at the time before; empty at the first. */
    double[] shares(int node, double[] before);
  }

  final TimeMesh mesh;
  final double[][] shares;

  /** Fewer than the intervals if a step failed. */
  final List<RadauStep> steps = new ArrayList<>();

  /** At each of the mesh's sites. */
  final double[] breaches;

  /** NaN if the run failed. */
  final double cost;

  /** The cost with none of its parts cancelling. */
  final double magnitude;

  Trajectory(ControlSystem system, TimeMesh mesh, Rule rule, @Nullable Trajectory near) {
    this.mesh = mesh;
    double[] times = mesh.times;
    shares = new double[times.length][];
    breaches = new double[mesh.sites.size()];
    shares[0] = rule.shares(0, new double[0]);
    double[] point = system.start(shares[0]);
    double sum = 0;
    for (int k = 0; k < mesh.intervals(); k++) {
      Interrupts.check();
      shares[k + 1] = rule.shares(k + 1, point);
      RadauStep guess = near == null ? null : near.steps.get(k);
      RadauStep step = RadauStep.take(system, times[k], times[k + 1], point, shares[k + 1], guess);
      if (step == null) {
        cost = Double.NaN;
        magnitude = Double.NaN;
        return;
      }
      steps.add(step);
      sum += Math.abs(step.end()[system.cost] - point[system.cost]);
      point = step.end();
    }
    for (int i = 0; i < breaches.length; i++) {
      TimeMesh.Site site = mesh.sites.get(i);
      RadauStep step = steps.get(site.interval());
      breaches[i] = system.breach(site.limit(), step.time(site.point()), step.points[site.point()]);
    }
    double last = system.finalCost.values(system.problem.end(), point)[0];
    cost = Double.isFinite(last + Vectors.sum(breaches)) ? point[system.cost] + last : Double.NaN;
    magnitude = sum + Math.abs(last);
  }

  /**
   * The run under a policy. Intervals are halved where a step fails, for as long as they can be.
   */
  static Trajectory under(ControlSystem system, TimeMesh mesh, Policy policy) {
    while (true) {
      double[] times = mesh.times;
      Trajectory run = new Trajectory(system, mesh, (node, before) -> policy.at(times[node]), null);
      if (run.steps.size() == mesh.intervals()) {
        return run;
      }
      // The fault may be an earlier step that went astray.
      int[] pieces = Arrays.copyOf(new StepErrors(system, run).pieces(), mesh.intervals());
      pieces[run.steps.size()] = 2;
      mesh = mesh.split(pieces);
      if (mesh.intervals() == pieces.length) {
        return run;
      }
    }
  }

  boolean failed() {
    return Double.isNaN(cost);
  }

  Policy policy() {
    return new Policy(mesh.times, shares);
  }

  /** The breaches of the limits, averaged over the run. */
  double meanBreach() {
    double sum = 0;
    for (int i = 0; i < breaches.length; i++) {
      sum += mesh.sites.get(i).weight() * Math.max(0, breaches[i]);
    }
    return sum;
  }

  /** The largest breach of any limit that has one, or else zero. */
  double worstBreach(ControlSystem system) {
    double worst = 0;
    for (int i = 0; i < breaches.length; i++) {
      boolean exact = system.problem.limits().get(mesh.sites.get(i).limit()).exact();
      worst = Math.max(worst, exact ? Math.abs(breaches[i]) : breaches[i]);
    }
    return worst;
  }
}
