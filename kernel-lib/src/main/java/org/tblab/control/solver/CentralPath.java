package org.tblab.control.solver;

import java.util.Arrays;
import org.tblab.support.Numbers;
import org.tblab.support.Progress;

/**
 * The search from one start. It lowers the barrier step by step, and at each level refines the mesh
 * until the mesh costs about as little accuracy as the barrier does. A <i>level</i> is the barrier
 * as a share of the cost's scale.
 */
final class CentralPath {
  static final double LAST_LEVEL = 1e-8;

  /** The error allowed to the mesh, in barriers for each control. The barrier itself causes one. */
  private static final double MESH_ERROR = 30;

  /** The error in the cost, as a share of its scale, below which the mesh is left alone. */
  private static final double FINE_ENOUGH = 2e-6;

  /** The same, below which a search that can go no further has still converged. */
  private static final double ACCEPTABLE = 3e-5;

  /** A gain from switching of this share of the scale is more than the mesh's errors can give. */
  private static final double WORTH_SWITCHING = 1e-3;

  /** The breach allowed between sites at the last level. */
  private static final double OVERSHOOT = 3e-7;

  /**
   * Straight controls follow a curved limit slowly, so beyond this many intervals less is asked.
   */
  static final double LARGE_MESH = 200;

  private static final double MOST_LENIENT = 10;

  /** The penalty is raised when a multiplier is this share of it. */
  private static final double STRAINED = 0.2;

  /** In spreads. A limit that is worth more than this is as good as impossible. */
  private static final double HIGHEST_PENALTY = 1e8;

  private static final int MOST_REFINEMENTS = 60;
  private static final int MOST_RESTARTS = 8;

  /** Of a rounded corner, as a share of its usual distance. */
  private static final double WIDEST_RADIUS = 0.01;

  /**
   * The sizes of a problem's costs.
   *
   * @param spread how much the cost differs between starts
   * @param floor what counts as no cost at all
   */
  record Scales(double spread, double floor) {
    /** What errors in a run's cost are measured against. */
    double of(Trajectory run) {
      return Math.max(floor, Math.min(spread, run.magnitude));
    }
  }

  private final ControlSystem system;
  private final Scales scales;
  private final Progress progress;
  private InteriorPoint solution;
  private double barrier;

  /** The barrier in use, which is higher for a while after the mesh changes. */
  private double working;

  private double penalty;
  private int refinements;
  private int restarts;
  private boolean settled;
  private boolean stuck;
  private double fall;
  private double meshError;

  CentralPath(
      ControlSystem system, Trajectory start, double level, Scales scales, Progress progress) {
    this.system = system;
    this.scales = scales;
    this.progress = progress;
    barrier = level * scales.of(start);
    penalty = scales.spread();
    system.roundBy(0);
    Trajectory run = Trajectory.under(system, start.mesh, start.policy());
    working = Math.max(barrier, 0.1 * penalty * run.meanBreach());
    solution = new InteriorPoint(system, run, working, penalty);
  }

  Trajectory run() {
    return solution.run();
  }

  double scale() {
    return scales.of(run());
  }

  /** Whether the limits gave way at the highest penalty. */
  boolean infeasible() {
    return penalty >= HIGHEST_PENALTY * scales.spread()
        && run().worstBreach(system) > OVERSHOOT
        && solution.strain() > 0.5;
  }

  /** Why the last level was not reached, as a clause; empty if it was. */
  String trouble() {
    if (stuck || !(fall <= ACCEPTABLE * scale())) {
      return "the search could not go on lowering the cost, as happens where a rate or cost has a jump or a corner";
    }
    return meshError <= ACCEPTABLE * scale()
        ? ""
        : "a mesh of %d intervals was still too coarse, and the cost may be out by %s"
            .formatted(run().mesh.intervals(), Numbers.rounded(meshError, 2));
  }

  /** Whether a control would do better to jump to a bound, which no small step can find. */
  boolean gainsFromSwitching() {
    return MeshErrors.gainFromSwitching(system, solution) > WORTH_SWITCHING * scale();
  }

  void advanceTo(double level) {
    while (true) {
      if (!settled) {
        settle();
      }
      if (stuck || infeasible() || barrier <= 2 * level * scale()) {
        return;
      }
      barrier = Math.max(barrier / 10, level * scale());
      working = barrier;
      settled = false;
    }
  }

  /** Solves again, after the limits' margins have changed, with every interval cut into pieces. */
  void solveAgain(int pieces) {
    int[] all = new int[run().mesh.intervals()];
    Arrays.fill(all, pieces);
    round();
    if (moveTo(run().mesh.split(all))) {
      advanceTo(LAST_LEVEL);
    }
  }

  /**
   * Gives the system the radius of corners that suits this search, and returns whether it has any.
   */
  boolean round() {
    return system.roundBy(Math.min(WIDEST_RADIUS, 10 * working / scale()));
  }

  /** Finds the minimum for this barrier, on a mesh and with a penalty that suit it. */
  private void settle() {
    while (!settled) {
      if (round()) {
        solution.rerun();
      }
      double level = working / scale();
      fall = solution.centre(working, working * (level < 10 * LAST_LEVEL ? 0.01 : 0.3), progress);
      // While a limit gives way, what is paid for that is the cost that matters.
      double paid = penalty * run().meanBreach();
      double least = Math.max(barrier, solution.strain() > STRAINED ? 1e-3 * paid : 0);
      if (!(fall <= 10 * working + ACCEPTABLE * scale())) {
        stuck = ++restarts > MOST_RESTARTS || !restart(Math.max(30 * working, 0.1 * paid));
        settled = stuck;
      } else if (working > 2 * least) {
        working = Math.max(least, working / 10);
      } else if (solution.strain() > STRAINED && penalty < HIGHEST_PENALTY * scales.spread()) {
        penalty *= 10;
        solution.raisePenalty(10);
        working = Math.max(working, paid);
      } else {
        MeshErrors errors = new MeshErrors(system, solution, working);
        meshError = errors.total();
        double leniency =
            Math.min(MOST_LENIENT, Math.max(1, Math.pow(run().mesh.intervals() / LARGE_MESH, 2)));
        double allowed =
            Math.max(leniency * FINE_ENOUGH * scale(), MESH_ERROR * system.controls * working);
        settled =
            !refine(errors.pieces(allowed, Math.max(leniency * OVERSHOOT, MESH_ERROR * level)));
      }
    }
  }

  /** Steps jam when they are far from the central path. A higher barrier brings it nearer. */
  private boolean restart(double higher) {
    Trajectory start = StepErrors.resolve(system, run().mesh, run().policy());
    if (!start.failed()) {
      working = higher;
      solution = new InteriorPoint(system, start, working, penalty);
    }
    return !start.failed();
  }

  private boolean refine(int[] pieces) {
    TimeMesh finer = run().mesh.split(pieces);
    return finer.intervals() > pieces.length && refinements++ < MOST_REFINEMENTS && moveTo(finer);
  }

  private boolean moveTo(TimeMesh finer) {
    Trajectory start = Trajectory.under(system, finer, run().policy());
    if (start.failed()) {
      return false;
    }
    InteriorPoint coarse = solution;
    solution = new InteriorPoint(system, start, barrier, penalty);
    working = solution.inherit(coarse, barrier, Math.max(barrier, 0.01 * scale()));
    settled = false;
    return true;
  }
}
