package org.tblab.analysis.bifurcation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import org.apache.commons.math3.complex.Complex;
import org.tblab.analysis.equilibrium.Equilibrium;
import org.tblab.numerics.BrentRoot;
import org.tblab.numerics.Vectors;

/** Equilibria in order along one branch. It locates the points at which their stability changes. */
final class Branch {
  /** Crossings within this share of a step are one, as those of a complex pair are. */
  private static final double SAME_CROSSING = 1e-9;

  /** At a true crossing the real part is below this share of its change over the step. */
  private static final double CONTINUOUS = 1e-6;

  /** What a point is, in the words of the table. */
  enum Kind {
    /** A step of the continuation, which is not listed unless it shapes a fold. */
    STEP("regular"),
    REGULAR("regular"),
    FOLD("fold"),
    BRANCHING("branch point"),
    HOPF("Hopf");

    final String word;

    Kind(String word) {
      this.word = word;
    }

    boolean isSpecial() {
      return this != STEP && this != REGULAR;
    }
  }

  record Point(double value, Equilibrium equilibrium, Kind kind) {
    Point as(Kind other) {
      return new Point(value, equilibrium, other);
    }

    /** An eigenvalue crosses the imaginary axis at a special point, whatever rounding says. */
    boolean stable() {
      return !kind.isSpecial() && equilibrium.stable();
    }

    private boolean isNeutral() {
      return kind.isSpecial() || equilibrium.eigenvalues().stream().anyMatch(z -> z.getReal() == 0);
    }

    private Complex eigenvalue(int rank) {
      List<Complex> all = equilibrium.eigenvalues();
      return rank < all.size() ? all.get(rank) : new Complex(-1);
    }

    private Point crossing(int rank) {
      return as(eigenvalue(rank).getImaginary() == 0 ? Kind.BRANCHING : Kind.HOPF);
    }
  }

  private final List<Point> points = new ArrayList<>();

  /** Adds a point that no path leads to, such as the first. */
  void add(Point point) {
    points.add(point);
  }

  /** Adds the next point, to which the path leads from the last one as its argument goes 0 to 1. */
  void add(Point next, DoubleFunction<Point> path) {
    int last = points.size() - 1;
    if (last >= 0 && !next.isNeutral()) {
      if (!points.get(last).isNeutral()) {
        locate(points.get(last), next, path);
      } else if (last > 0 && !points.get(last).kind.isSpecial()) {
        labelIfCrossing(last, next);
      }
    }
    points.add(next);
  }

  /** One of the axis's own values can fall exactly on a crossing. */
  private void labelIfCrossing(int index, Point next) {
    Point before = points.get(index - 1);
    int from = before.equilibrium.unstableDirections();
    int to = next.equilibrium.unstableDirections();
    if (!before.isNeutral() && from != to) {
      points.set(index, points.get(index).crossing(Math.min(from, to)));
    }
  }

  private void locate(Point a, Point b, DoubleFunction<Point> path) {
    record Crossing(double share, int rank) {}
    int from = a.equilibrium.unstableDirections();
    int to = b.equilibrium.unstableDirections();
    List<Crossing> crossings = new ArrayList<>();
    for (int k = Math.min(from, to); k < Math.max(from, to); k++) {
      int rank = k;
      double share = BrentRoot.between(s -> path.apply(s).eigenvalue(rank).getReal(), 0, 1, 1e-14);
      if (crossings.stream().noneMatch(known -> Math.abs(known.share - share) < SAME_CROSSING)) {
        crossings.add(new Crossing(share, rank));
      }
    }
    crossings.sort(Comparator.comparingDouble(Crossing::share));
    for (Crossing crossing : crossings) {
      Point point = path.apply(crossing.share);
      double step = a.eigenvalue(crossing.rank).getReal() - b.eigenvalue(crossing.rank).getReal();
      // At a corner of min or max, an eigenvalue jumps across without being zero.
      if (Math.abs(point.eigenvalue(crossing.rank).getReal()) < CONTINUOUS * Math.abs(step)) {
        points.add(point.crossing(crossing.rank));
      }
    }
  }

  /** The points for the table. A branch bends sharply at a fold, so the steps near one stay. */
  List<Point> rows() {
    int[] listed = Vectors.where(points.size(), i -> points.get(i).kind != Kind.STEP);
    List<Point> rows = new ArrayList<>();
    for (int k = 0; k < listed.length; k++) {
      Point point = points.get(listed[k]);
      boolean nearFold =
          Arrays.stream(listed, Math.max(0, k - 2), Math.min(listed.length, k + 2))
              .anyMatch(i -> points.get(i).kind == Kind.FOLD);
      if (k > 0 && nearFold) {
        double from = points.get(listed[k - 1]).value;
        double apart = 0.01 * Math.abs(point.value - from);
        points.subList(listed[k - 1] + 1, listed[k]).stream()
            .filter(
                s -> Math.min(Math.abs(s.value - from), Math.abs(s.value - point.value)) > apart)
            .forEach(rows::add);
      }
      rows.add(point);
    }
    return rows;
  }
}
