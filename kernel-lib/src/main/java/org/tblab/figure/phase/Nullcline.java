package org.tblab.figure.phase;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.awt.geom.Line2D;
import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.tblab.figure.heatmap.Contour;
import org.tblab.figure.heatmap.ValueGrid;
import org.tblab.simulation.schedule.Times;

/** Where one compartment does not change, as lines that are parted by NaN. */
final class Nullcline {
  private static final int POINTS = 161;

  /** The grid starts this share inside the axes, which are often nullclines themselves. */
  private static final double INSET = 1e-9;

  /** A point this many widths away lies beyond any total. */
  private static final double FAR = 1e12;

  final DoubleArrayList x = new DoubleArrayList();
  final DoubleArrayList y = new DoubleArrayList();

  /** Within the rectangle from zero to a corner. */
  Nullcline(Plane plane, int compartment, double right, double top) {
    double[] xs = Times.linspace(INSET * right, right, POINTS);
    double[] ys = Times.linspace(INSET * top, top, POINTS);
    double[] changes = new double[POINTS * POINTS];
    Arrays.setAll(changes, k -> plane.changeAt(compartment, xs[k / POINTS], ys[k % POINTS]));
    join(new Contour(0, "").segments(new ValueGrid(xs, ys, changes)), right, top);
    addAxis(xs, new double[POINTS], plane, compartment);
    addAxis(new double[POINTS], ys, plane, compartment);
    // The third edge, where the two hold all of a total between them.
    for (double share : Times.linspace(0, 1, POINTS)) {
      double[] state = plane.nearest(share * FAR * right, (1 - share) * FAR * right, plane.initial);
      boolean still =
          plane.sharesTotal()
              && state[plane.x] <= right
              && state[plane.y] <= top
              && plane.change(state, compartment) == 0;
      add(still ? state[plane.x] : Double.NaN, still ? state[plane.y] : Double.NaN);
    }
  }

  private void addAxis(double[] across, double[] up, Plane plane, int compartment) {
    for (int i = 0; i < POINTS; i++) {
      boolean still = plane.changeAt(compartment, across[i], up[i]) == 0;
      add(still ? across[i] : Double.NaN, still ? up[i] : Double.NaN);
    }
    add(Double.NaN, Double.NaN);
  }

  /** Joins the pieces end to end, or their dashes would start again in each cell. */
  private void join(List<Line2D> pieces, double right, double top) {
    Function<Point2D, List<Long>> place =
        p -> List.of(Math.round(1e7 * p.getX() / right), Math.round(1e7 * p.getY() / top));
    Map<List<Long>, List<Line2D>> touching = new HashMap<>();
    for (Line2D piece : pieces) {
      Stream.of(piece.getP1(), piece.getP2())
          .forEach(
              end -> touching.computeIfAbsent(place.apply(end), k -> new ArrayList<>()).add(piece));
    }
    Set<Line2D> left = new HashSet<>(pieces);
    for (Line2D first : pieces) {
      if (!left.contains(first)) {
        continue;
      }
      List<Point2D> line = new ArrayList<>(List.of(first.getP1()));
      for (int direction = 0; direction < 2; direction++) {
        Collections.reverse(line);
        while (true) {
          List<Long> end = place.apply(line.get(line.size() - 1));
          Line2D next =
              touching.getOrDefault(end, List.of()).stream()
                  .filter(left::contains)
                  .findFirst()
                  .orElse(null);
          if (next == null) {
            break;
          }
          left.remove(next);
          line.add(place.apply(next.getP1()).equals(end) ? next.getP2() : next.getP1());
        }
      }
      line.forEach(point -> add(point.getX(), point.getY()));
      add(Double.NaN, Double.NaN);
    }
  }

  private void add(double across, double up) {
    x.add(across);
    y.add(up);
  }
}
