package org.tblab.control.solver;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tblab.control.problem.Policy;
import org.tblab.numerics.Vectors;
import org.tblab.support.Progress;

/**
 * A primal-dual interior-point method on one mesh, whose unknowns are the controls' shares. The
 * states always solve the model. Steps are Newton's, made convex where need be as Wächter and
 * Biegler (2006) do, with a line search on an exact penalty function.
 */
final class InteriorPoint {
  /** A step may take this share of the distance to a bound. */
  private static final double TO_BOUNDARY = 0.995;

  /** The share of the predicted fall that a step must achieve. */
  private static final double ARMIJO = 1e-4;

  private static final int MOST_HALVINGS = 25;
  private static final int MOST_STEPS = 100;

  /** So many steps in a row, each shorter than {@link #SHORT} of Newton's, are a jam. */
  private static final int MOST_SHORT_STEPS = 8;

  private static final double SHORT = 0.02;

  /** The relative noise in a cost, from rounding and from solving the steps. */
  private static final double NOISE = 1e-13;

  /**
   * The cost of the square of a change in a share between two times, in barriers. It keeps controls
   * from ringing on singular arcs, where the cost hardly feels them, and vanishes with the barrier.
   */
  private static final double SMOOTHING = 2;

  private final ControlSystem system;
  private final TimeMesh mesh;
  private final Slack[] slacks;

  /** The multipliers of the lower and upper bounds, for each unit of a time's weight. */
  private final double[][] lower;

  private final double[][] upper;
  private Trajectory run;
  private @Nullable Expansion expansion;
  private double convexifier;
  private boolean convex;
  private int shortSteps;

  InteriorPoint(ControlSystem system, Trajectory run, double barrier, double penalty) {
    this.system = system;
    this.run = run;
    mesh = run.mesh;
    lower = new double[run.shares.length][system.controls];
    upper = new double[run.shares.length][system.controls];
    for (int node = 0; node < lower.length; node++) {
      for (int c = 0; c < system.controls; c++) {
        lower[node][c] = barrier / run.shares[node][c];
        upper[node][c] = barrier / (1 - run.shares[node][c]);
      }
    }
    slacks = new Slack[mesh.sites.size()];
    for (int i = 0; i < slacks.length; i++) {
      TimeMesh.Site site = mesh.sites.get(i);
      boolean exact = system.problem.limits().get(site.limit()).exact();
      slacks[i] = new Slack(site.weight(), exact, run.breaches[i], barrier, penalty);
    }
  }

  /**
   * Takes the limits' multipliers from an earlier solution. A finer mesh finds small breaches, and
   * steps jam unless the barrier is wide enough to cover those: it returns such a barrier.
   */
  double inherit(InteriorPoint coarse, double least, double most) {
    Policy old = coarse.run.policy();
    double[] densities = new double[slacks.length];
    double barrier = least;
    for (int i = 0; i < slacks.length; i++) {
      TimeMesh.Site site = mesh.sites.get(i);
      int k = old.interval(mesh.times[site.interval()]);
      double sum = 0;
      double weight = 0;
      for (int j = coarse.mesh.firstSite[k]; j < coarse.mesh.firstSite[k + 1]; j++) {
        if (coarse.mesh.sites.get(j).limit() == site.limit()) {
          sum += coarse.slacks[j].multiplier();
          weight += coarse.mesh.sites.get(j).weight();
        }
      }
      densities[i] = sum / weight;
      barrier = Math.max(barrier, Math.min(most, Math.abs(densities[i]) * run.breaches[i]));
    }
    for (int i = 0; i < slacks.length; i++) {
      slacks[i].inherit(densities[i], run.breaches[i], barrier);
    }
    return barrier;
  }

  /** Runs the model again, after its functions have changed. */
  void rerun() {
    Trajectory again = new Trajectory(system, mesh, (node, before) -> run.shares[node], run);
    run = again.failed() ? run : again;
    expansion = null;
  }

  Trajectory run() {
    return run;
  }

  double[] multipliers() {
    return Arrays.stream(slacks).mapToDouble(Slack::multiplier).toArray();
  }

  Expansion expansion() {
    if (expansion == null) {
      expansion = new Expansion(system, run, multipliers());
    }
    return expansion;
  }

  double strain() {
    return Arrays.stream(slacks).mapToDouble(Slack::strain).max().orElse(0);
  }

  void raisePenalty(double factor) {
    Arrays.stream(slacks).forEach(slack -> slack.raisePenalty(factor));
  }

  /**
   * Steps towards the minimum for this barrier, until Newton's method predicts a fall of less than
   * {@code enough} or can go no further. Returns the fall that it last predicted.
   */
  double centre(double barrier, double enough, Progress progress) {
    double fall = Double.POSITIVE_INFINITY;
    int steps = 0;
    shortSteps = 0;
    for (; steps < MOST_STEPS && shortSteps < MOST_SHORT_STEPS; steps++) {
      progress.advance(1);
      Riccati newton = direction(barrier);
      if (newton == null) {
        return Double.POSITIVE_INFINITY;
      }
      fall = -aim(newton, barrier);
      // A step that was made convex is short, and understates what is left.
      if (Math.abs(fall) < (convex ? enough : enough / 1000) + noise()
          || !search(newton, barrier, fall)) {
        break;
      }
    }
    return Math.abs(fall);
  }

  private double noise() {
    return NOISE * (run.magnitude + Arrays.stream(multipliers()).map(Math::abs).sum());
  }

  private @Nullable Riccati direction(double barrier) {
    Riccati newton = direction(barrier, 0);
    convex = newton != null;
    for (double added = Math.max(barrier, convexifier / 4);
        newton == null && Double.isFinite(added);
        added *= 6) {
      newton = direction(barrier, added);
      convexifier = added;
    }
    return newton;
  }

  private @Nullable Riccati direction(double barrier, double added) {
    Expansion about = expansion();
    int count = mesh.intervals();
    int m = system.controls;
    double[][][] hessians = new double[count][][];
    double[][] gradients = new double[count][system.states + 2 * m];
    Arrays.setAll(hessians, k -> Matrices.copy(about.hessians[k]));
    Vectors.add(gradients[count - 1], 1, about.costGradient);
    for (int i = 0; i < slacks.length; i++) {
      int k = mesh.sites.get(i).interval();
      double[] gradient = about.siteGradients[i];
      Vectors.add(gradients[k], slacks[i].force(run.breaches[i], barrier), gradient);
      Matrices.addOuter(slacks[i].stiffness(), gradient, gradient, hessians[k]);
    }
    for (int node = 0; node <= count; node++) {
      int k = Math.max(0, node - 1);
      for (int c = 0; c < m; c++) {
        int i = system.states + (node == 0 ? 0 : m) + c;
        double share = run.shares[node][c];
        gradients[k][i] += barrier * barrierSlope(node, c);
        hessians[k][i][i] +=
            mesh.weight(node) * (added + lower[node][c] / share + upper[node][c] / (1 - share));
        if (node > 0) {
          double smoothing = SMOOTHING * barrier;
          hessians[k][i][i] += smoothing;
          hessians[k][i - m][i - m] += smoothing;
          hessians[k][i][i - m] -= smoothing;
          hessians[k][i - m][i] -= smoothing;
        }
      }
    }
    return Riccati.solve(about.transitions, hessians, gradients, m);
  }

  /** The terms in the shares that the barrier multiplies. */
  private double barrierTerms(double[][] shares) {
    double sum = 0;
    for (int node = 0; node < shares.length; node++) {
      for (int c = 0; c < system.controls; c++) {
        double share = shares[node][c];
        double change = share - shares[Math.max(0, node - 1)][c];
        sum += SMOOTHING * change * change / 2 - mesh.weight(node) * Math.log(share * (1 - share));
      }
    }
    return sum;
  }

  private double barrierSlope(int node, int c) {
    double[][] shares = run.shares;
    double share = shares[node][c];
    double neighbours =
        shares[Math.max(0, node - 1)][c] + shares[Math.min(mesh.intervals(), node + 1)][c];
    return SMOOTHING * (2 * share - neighbours) + mesh.weight(node) * (1 / (1 - share) - 1 / share);
  }

  /** Completes the step with the slacks' moves, and returns the merit function's slope along it. */
  private double aim(Riccati newton, double barrier) {
    Expansion about = expansion();
    double slope = Vectors.dot(about.costGradient, newton.moves[mesh.intervals() - 1]);
    for (int i = 0; i < slacks.length; i++) {
      double change =
          Vectors.dot(about.siteGradients[i], newton.moves[mesh.sites.get(i).interval()]);
      slacks[i].aim(run.breaches[i] + change, barrier);
      slope += slacks[i].meritSlope(run.breaches[i], barrier);
    }
    for (int node = 0; node < lower.length; node++) {
      for (int c = 0; c < system.controls; c++) {
        slope += barrier * barrierSlope(node, c) * newton.share(node, c);
      }
    }
    return slope;
  }

  private double merit(Trajectory trial, double length, double barrier) {
    if (trial.failed()) {
      return Double.NaN;
    }
    double sum = trial.cost + barrier * barrierTerms(trial.shares);
    for (int i = 0; i < slacks.length; i++) {
      sum += slacks[i].merit(trial.breaches[i], length, barrier);
    }
    return sum;
  }

  private boolean search(Riccati newton, double barrier, double fall) {
    double loss = Arrays.stream(slacks).mapToDouble(Slack::primalLoss).max().orElse(0);
    for (int node = 0; node < lower.length; node++) {
      for (int c = 0; c < system.controls; c++) {
        double move = newton.share(node, c);
        loss =
            Math.max(loss, Math.max(-move / run.shares[node][c], move / (1 - run.shares[node][c])));
      }
    }
    double before = merit(run, 0, barrier) + noise();
    double length = longest(loss);
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++, length /= 2) {
      // Feedback follows a curved limit better, but overreacts where the cost is flat.
      for (boolean feedback : new boolean[] {true, false}) {
        Trajectory trial = new Trajectory(system, mesh, rule(newton, length, feedback), run);
        if (merit(trial, length, barrier) <= before - ARMIJO * length * fall) {
          accept(trial, newton, length, barrier);
          return true;
        }
      }
    }
    return false;
  }

  private static double longest(double loss) {
    return loss > TO_BOUNDARY ? TO_BOUNDARY / loss : 1;
  }

  private Trajectory.Rule rule(Riccati newton, double length, boolean feedback) {
    return (node, before) -> {
      double[] shares = run.shares[node].clone();
      double[] moves = new double[system.controls];
      if (feedback && node > 0) {
        double[] change = Vectors.add(before.clone(), -1, run.steps.get(node - 1).points[0]);
        System.arraycopy(
            newton.extend(node, change, length), change.length, moves, 0, moves.length);
      } else {
        Arrays.setAll(moves, c -> length * newton.share(node, c));
      }
      for (int c = 0; c < shares.length; c++) {
        double move =
            Math.max(-TO_BOUNDARY * shares[c], Math.min(TO_BOUNDARY * (1 - shares[c]), moves[c]));
        shares[c] = Math.min(Math.nextDown(1.0), shares[c] + move);
      }
      return shares;
    };
  }

  private void accept(Trajectory trial, Riccati newton, double length, double barrier) {
    for (int node = 0; node < lower.length; node++) {
      for (int c = 0; c < system.controls; c++) {
        double share = run.shares[node][c];
        double move = newton.share(node, c);
        lower[node][c] =
            boundMultiplier(lower[node][c], share, move, trial.shares[node][c], barrier);
        upper[node][c] =
            boundMultiplier(upper[node][c], 1 - share, -move, 1 - trial.shares[node][c], barrier);
      }
    }
    double dualLength = longest(Arrays.stream(slacks).mapToDouble(Slack::dualLoss).max().orElse(0));
    for (int i = 0; i < slacks.length; i++) {
      slacks[i].step(trial.breaches[i], length, dualLength, barrier);
    }
    shortSteps = length < SHORT ? shortSteps + 1 : 0;
    run = trial;
    expansion = null;
  }

  /** Newton's update, kept within a factor of 100 of the multiplier on the central path. */
  private static double boundMultiplier(
      double old, double gap, double move, double newGap, double barrier) {
    double central = barrier / newGap;
    return Math.max(central / 100, Math.min(100 * central, (barrier - old * move) / gap));
  }
}
