package org.tblab.analysis.equilibrium;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.tblab.analysis.equilibrium.NewtonSolver.Solution;
import org.tblab.numerics.BrentRoot;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;

/**
 * A curve of equilibria, followed both ways from one of them by pseudo-arclength continuation.
 * Folds are among its nodes, so the parameter is monotonic between any two neighbours.
 */
@Internal
public final class Continuation {
  /** In arclength, where the unknowns are logarithms: a factor of e in any compartment. */
  private static final double MAX_STEP = 1;

  /** If the corrector fails at this step, the curve has a corner or is lost. */
  private static final double MIN_STEP = 1e-9;

  private static final int MAX_NODES = 3000;

  /** The most Newton steps of the corrector. */
  private static final int CORRECTIONS = 8;

  /** The cosine of the largest turn that one step may make: 10 degrees. */
  private static final double STRAIGHT = 0.985;

  /** With dq/ds below this, a corrector that fails is taken to have met an asymptote. */
  private static final double NEARLY_FLAT = 1e-6;

  /** With dq/ds below this, the parameter counts as constant. */
  private static final double FLAT = 1e-11;

  /**
   * A compartment this many powers of e from its scale, and moving away, is going to zero or
   * infinity.
   */
  private static final double FAR = 8;

  /** Why a curve goes no further. */
  public enum End {
    /** It left the parameter's range. */
    RANGE,
    /**
     * The parameter converges while some compartments tend to zero (a branch point) or to infinity.
     */
    ASYMPTOTE,
    /** It came back to its start: an isola. */
    LOOP,
    /** The corrector failed at the smallest step, or there were too many nodes. */
    LOST
  }

  public final NewtonSolver newton;

  final List<Solution> folds = new ArrayList<>();
  public final End first;
  public final End last;

  private final List<Solution> nodes = new ArrayList<>();
  private final double low;
  private final double high;

  public Continuation(NewtonSolver newton, Solution start, double low, double high) {
    this.newton = newton;
    this.low = low;
    this.high = high;
    List<Solution> back = new ArrayList<>(List.of(start.reversed()));
    nodes.add(start);
    last = follow(nodes);
    first = last == End.LOOP ? last : follow(back);
    back.remove(0);
    Collections.reverse(back);
    nodes.addAll(0, back.stream().map(Solution::reversed).toList());
  }

  public boolean isFold(Solution node) {
    return folds.stream().anyMatch(fold -> fold.point() == node.point());
  }

  /** The nodes, and more points around each fold so that it can be drawn smoothly. */
  public List<Solution> outline() {
    List<Solution> points = new ArrayList<>(List.of(nodes.get(0)));
    for (int i = 1; i < nodes.size(); i++) {
      List<Solution> near = nodes.subList(Math.max(0, i - 3), Math.min(nodes.size(), i + 3));
      int parts = near.stream().anyMatch(this::isFold) ? 4 : 1;
      for (int part = 1; part <= parts; part++) {
        Solution next = between(nodes.get(i - 1), nodes.get(i), part / (double) parts);
        if (next.point() != points.get(points.size() - 1).point()) {
          points.add(next);
        }
      }
    }
    return points;
  }

  /** The node within range that is best conditioned: the one with the largest |dq/ds|. */
  public Solution bestConditioned() {
    return nodes.stream()
        .filter(node -> node.q() >= low && node.q() <= high)
        .max(Comparator.comparingDouble(node -> Math.abs(node.parameterSlope())))
        .orElse(nodes.get(0));
  }

  /** Every point of the curve at which the parameter's coordinate is q. */
  List<Solution> crossings(double q) {
    List<Solution> found = new ArrayList<>();
    for (int i = 1; i < nodes.size(); i++) {
      if ((nodes.get(i - 1).q() - q) * (nodes.get(i).q() - q) <= 0) {
        found.add(crossing(nodes.get(i - 1), nodes.get(i), q));
      }
    }
    return found;
  }

  /** The point between two neighbouring nodes at which the parameter's coordinate is q. */
  public Solution crossing(Solution a, Solution b, double q) {
    return where(a, b, node -> node.q() - q);
  }

  /** Whether a solution of some equations is on this curve. */
  public boolean holds(NewtonSolver other, Solution solution) {
    return Arrays.equals(other.equations.members, newton.equations.members)
        && crossings(solution.q()).stream()
            .anyMatch(own -> Vectors.largest(chord(own, solution)) < 10 * solution.error());
  }

  /** The point between two close ones at which a function, of opposite signs at them, is zero. */
  private Solution where(Solution a, Solution b, ToDoubleFunction<Solution> function) {
    double share = BrentRoot.between(s -> function.applyAsDouble(between(a, b, s)), 0, 1, 1e-13);
    return between(a, b, share);
  }

  public Solution between(Solution a, Solution b, double share) {
    double[] chord = chord(a, b);
    Solution found =
        share <= 0 || share >= 1
            ? null
            : newton.solve(Vectors.add(a.point().clone(), share, chord), chord, 3 * CORRECTIONS);
    return found != null ? found : share < 0.5 ? a : b;
  }

  private End follow(List<Solution> path) {
    double step = MAX_STEP / 8;
    while (path.size() < MAX_NODES) {
      Solution here = path.get(path.size() - 1);
      Solution next = step < MIN_STEP ? aroundCorner(here) : advance(here, step);
      boolean falters =
          next == null ? step < MAX_STEP / 8 : here.parameterSlope() * next.parameterSlope() < 0;
      if (falters
          && Math.abs(here.parameterSlope()) < NEARLY_FLAT
          && diverges(here)
          && isLevel(path)) {
        return End.ASYMPTOTE; // As near as noisy rates allow.
      } else if (next == null && step < MIN_STEP) {
        return End.LOST;
      } else if (next == null) {
        step /= 2;
        continue;
      }
      boolean closes = path.size() > 3 && passes(path.get(0), here, next);
      extend(path, closes ? path.get(0) : next, step < MIN_STEP);
      if (closes) {
        return End.LOOP;
      } else if (next.q() < low || next.q() > high) {
        return End.RANGE;
      } else if (isFlat(next) && diverges(next)) {
        return End.ASYMPTOTE;
      }
      boolean easy = cosine(here.tangent(), next.tangent()) > (3 + STRAIGHT) / 4;
      step = Math.min(MAX_STEP, Math.max(1e3 * MIN_STEP, easy ? 2 * step : step));
    }
    return End.LOST;
  }

  private void extend(List<Solution> path, Solution next, boolean corner) {
    Solution here = path.get(path.size() - 1);
    if (here.parameterSlope() * next.parameterSlope() < 0 && !(isFlat(here) && isFlat(next))) {
      Solution fold = corner ? here : where(here, next, Solution::parameterSlope);
      folds.add(fold);
      if (fold.point() != here.point() && fold.point() != next.point()) {
        path.add(fold);
      }
    }
    path.add(next);
  }

  private @Nullable Solution advance(Solution here, double step) {
    double[] guess = Vectors.add(here.point().clone(), step, here.tangent());
    Solution next = newton.solve(guess, here.tangent(), CORRECTIONS);
    boolean smooth =
        next != null
            && cosine(here.tangent(), next.tangent()) > STRAIGHT
            && cosine(here.tangent(), chord(here, next)) > STRAIGHT
            && (step < 1e-4 || !hidesFolds(here, next));
    return smooth ? next : null;
  }

  /**
   * Whether a step may have jumped a pair of folds: the Hermite cubic of q over it is not
   * monotonic.
   */
  private static boolean hidesFolds(Solution a, Solution b) {
    double length = Vectors.largest(chord(a, b));
    double mean = (b.q() - a.q()) / length;
    if (a.parameterSlope() * b.parameterSlope() <= 0 || Math.abs(mean) * length < 10 * noise(b)) {
      return false;
    }
    double start = a.parameterSlope() / mean;
    double end = b.parameterSlope() / mean;
    return start < 0 || start * start + end * end > 9; // Fritsch and Carlson's test.
  }

  /** A rate with min or max in it puts a corner in the curve, which may even be a fold. */
  private @Nullable Solution aroundCorner(Solution here) {
    double[] past = Vectors.add(here.point().clone(), 1e-7, here.tangent());
    double[] onward = newton.direction(past, here.tangent());
    if (onward == null) {
      return null;
    }
    for (double sign : new double[] {1, -1}) {
      double[] way = Vectors.scaled(sign, onward);
      Solution next = newton.solve(Vectors.add(here.point().clone(), 1e-5, way), way, CORRECTIONS);
      if (next != null && cosine(way, next.tangent()) > 0.9999) {
        return next;
      }
    }
    return null;
  }

  private static boolean passes(Solution start, Solution a, Solution b) {
    double[] chord = chord(a, b);
    double[] offset = chord(a, start);
    double share = Vectors.dot(offset, chord) / Vectors.dot(chord, chord);
    return share > 0
        && share <= 1
        && Vectors.largest(Vectors.add(offset, -share, chord)) < 0.05 * Vectors.largest(chord)
        && cosine(start.tangent(), chord) > STRAIGHT;
  }

  private static boolean isFlat(Solution node) {
    return Math.abs(node.parameterSlope()) < Math.max(FLAT, noise(node));
  }

  /**
   * Whether the parameter has been nearly constant over a unit of arclength, and not only at a
   * fold.
   */
  private static boolean isLevel(List<Solution> path) {
    Solution here = path.get(path.size() - 1);
    return path.stream()
        .anyMatch(
            node -> Math.abs(node.q() - here.q()) < 1e-4 && Vectors.largest(chord(node, here)) > 1);
  }

  private static double noise(Solution node) {
    return 1e-14 * Math.max(1, node.condition());
  }

  private boolean diverges(Solution node) {
    double[] typical = newton.equations.typical;
    for (int i = 0; i < typical.length; i++) {
      double away = node.point()[i] - typical[i];
      if (Math.abs(away) > FAR && Math.signum(away) * node.tangent()[i] > 0.01) {
        return true;
      }
    }
    return false;
  }

  private static double[] chord(Solution a, Solution b) {
    return Vectors.add(b.point().clone(), -1, a.point());
  }

  private static double cosine(double[] a, double[] b) {
    return Vectors.dot(a, b) / Math.sqrt(Vectors.dot(a, a) * Vectors.dot(b, b));
  }
}
