package org.tblab.control.solver;

import org.tblab.numerics.Vectors;

/**
 * What each interval of a mesh costs in accuracy: the step's error weighted by the adjoints, what
 * Pontryagin's principle says that free controls would gain on straight ones, and what is lost
 * where a limit is followed only roughly.
 */
final class MeshErrors {
  /** Steps' errors move the cost and the limits directly, so they are held this much tighter. */
  private static final double STEP_WEIGHT = 10;

  private static final int MOST_PIECES = 4;

  /**
   * A limit is active where its multiplier is this many times what the barrier gives at half its
   * size.
   */
  private static final double ACTIVE = 30;

  private final ControlSystem system;
  private final Trajectory run;
  private final Expansion about;
  private final StepErrors steps;
  private final double[] costs;

  /** How much more each interval breaks a limit between its sites than at them. */
  private final double[] overshoots;

  MeshErrors(ControlSystem system, InteriorPoint solution, double barrier) {
    this.system = system;
    run = solution.run();
    about = solution.expansion();
    steps = new StepErrors(system, run);
    costs = new double[run.mesh.intervals()];
    overshoots = new double[costs.length];
    double[] multipliers = solution.multipliers();
    for (int k = 0; k < costs.length; k++) {
      boolean active = false;
      for (int limit = 0; limit < system.always.size(); limit++) {
        active |= addLimit(k, limit, multipliers, barrier);
      }
      costs[k] += STEP_WEIGHT * Math.abs(Vectors.dot(about.adjoints[k], steps.at(k)));
      costs[k] += hamiltonianGap(k, active);
    }
  }

  /** An estimate, on the high side, of how far the cost is from that on an endlessly fine mesh. */
  double total() {
    return Vectors.sum(costs);
  }

  /** Into how many pieces to cut each interval, for these errors in the cost and in the limits. */
  int[] pieces(double costError, double overshoot) {
    int[] pieces = steps.pieces();
    boolean tooCostly = total() > costError;
    for (int k = 0; k < pieces.length; k++) {
      double ratio =
          Math.max(
              tooCostly ? 1.5 * costs[k] * costs.length / costError : 0, overshoots[k] / overshoot);
      pieces[k] =
          Math.max(pieces[k], (int) Math.min(MOST_PIECES, Math.ceil(Math.pow(ratio, 0.25))));
    }
    return pieces;
  }

  /** Returns whether the limit is active in the interval. */
  private boolean addLimit(int k, int limit, double[] multipliers, double barrier) {
    double force = 0;
    double atSites = Double.NEGATIVE_INFINITY;
    double mean = 0;
    for (int i = run.mesh.firstSite[k]; i < run.mesh.firstSite[k + 1]; i++) {
      if (run.mesh.sites.get(i).limit() == limit) {
        force += multipliers[i];
        atSites = Math.max(atSites, run.breaches[i]);
      }
    }
    double highest = atSites;
    for (RadauStep half : steps.halves.get(k)) {
      for (int p = 1; p <= RadauStep.LAST; p++) {
        double breach = system.breach(limit, half.time(p), half.points[p]);
        highest = Math.max(highest, breach);
        mean += breach / (2 * RadauStep.LAST);
      }
    }
    overshoots[k] = Math.max(overshoots[k], highest - Math.max(0, atSites));
    costs[k] += force * Math.abs(highest - mean);
    return force > 2 * ACTIVE * barrier * run.mesh.share(k);
  }

  /**
   * The integral of how far the Hamiltonian is above its least value. Where a limit is active its
   * multipliers come in lumps, and so the controls may move only as far as they are from straight.
   */
  private double hamiltonianGap(int k, boolean active) {
    RadauStep step = run.steps.get(k);
    int m = system.controls;
    double[][] tangents = new double[system.states + m][m];
    for (int c = 0; c < m; c++) {
      tangents[system.states + c][c] = 1;
    }
    double gap = 0;
    for (int p = 1; p <= RadauStep.LAST; p++) {
      double[][] hessian = new double[m][m];
      system.rates.addCurvature(
          step.time(p), step.points[p], about.byRate[k][p], tangents, hessian);
      for (int c = 0; c < m; c++) {
        double slope = about.byPoint[k][p][system.states + c];
        double share = step.points[p][system.states + c];
        double curvature = Math.max(Double.MIN_NORMAL, hessian[c][c]);
        double reach = active ? Math.max(bend(k, c), bend(k + 1, c)) / 4 : 1;
        double move =
            Math.min(Math.abs(slope) / curvature, Math.min(reach, slope > 0 ? share : 1 - share));
        gap += move * (Math.abs(slope) - curvature * move / 2);
      }
    }
    return gap;
  }

  /**
   * The integral of how much lower the Hamiltonian is at some control's bound than its slope
   * foretells. That is zero if it is convex, and at a true minimum by Pontryagin's principle.
   */
  static double gainFromSwitching(ControlSystem system, InteriorPoint solution) {
    double sum = 0;
    for (int k = 0; k < solution.run().steps.size(); k++) {
      RadauStep step = solution.run().steps.get(k);
      for (int p = 1; p <= RadauStep.LAST; p++) {
        double[] weights = solution.expansion().byRate[k][p];
        double[] point = step.points[p];
        double time = step.time(p);
        double here = Vectors.dot(weights, system.rates.values(time, point));
        double[] slopes = Matrices.combine(weights, system.rates.jacobian(time, point));
        double most = 0;
        for (int i = system.states; i < point.length; i++) {
          for (int bound = 0; bound <= 1; bound++) {
            double[] moved = point.clone();
            moved[i] = bound;
            double gain =
                here
                    - Vectors.dot(weights, system.rates.values(time, moved))
                    + Math.min(0, slopes[i] * (bound - point[i]));
            if (gain > most && system.allows(time, moved, point)) {
              most = gain;
            }
          }
        }
        sum += most;
      }
    }
    return sum;
  }

  /** How far a share is from the line between its neighbours. */
  private double bend(int node, int c) {
    if (node == 0 || node == run.mesh.intervals()) {
      return 0;
    }
    double along = run.mesh.share(node - 1) / (2 * run.mesh.weight(node));
    double[][] shares = run.shares;
    return Math.abs(
        (1 - along) * shares[node - 1][c] + along * shares[node + 1][c] - shares[node][c]);
  }
}
