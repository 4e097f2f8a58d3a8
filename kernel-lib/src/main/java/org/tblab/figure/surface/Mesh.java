package org.tblab.figure.surface;

import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.tblab.figure.axes.Extent.Span;
import org.tblab.figure.heatmap.ValueGrid;
import org.tblab.figure.surface.Camera.Point;
import org.tblab.support.Interrupts;

/** A grid's heights in the unit box, on as many of its lines as can be seen. */
final class Mesh {
  /** About so many lines are drawn on along each axis. */
  private static final int DRAWN_LINES = 21;

  /** More lines than this along an axis would make a vector file run to megabytes. */
  private static final int MOST_LINES = 65;

  /** A line is left out if its neighbours give its heights to this share of the box. */
  private static final double TOLERANCE = 0.002;

  /** A larger error, as a share of the box, is told to the user. */
  private static final double VISIBLE = 0.03;

  /** Cells are no wider than this share of the box, so that their colours change gently. */
  private static final double WIDEST = 0.03;

  private final double[] xs;
  private final double[] ys;
  private final double[][] heights;
  private final int[] columns;
  private final int[] rows;
  private double error;

  Mesh(ValueGrid grid, Span x, Span y, Span z) {
    xs = Arrays.stream(grid.xs).map(x::fraction).toArray();
    ys = Arrays.stream(grid.ys).map(y::fraction).toArray();
    heights = new double[xs.length][ys.length];
    double[][] turned = new double[ys.length][xs.length];
    for (int i = 0; i < xs.length; i++) {
      for (int j = 0; j < ys.length; j++) {
        double value = grid.at(i, j);
        // Zero on a log axis lies below the floor, where the surface is cut off.
        double height = z.log() && value <= 0 ? -1 : Math.max(-1, z.fraction(value));
        heights[i][j] = Double.isFinite(height) ? height : Double.NaN;
        turned[j][i] = heights[i][j];
      }
    }
    columns = needed(xs, heights);
    rows = needed(ys, turned);
  }

  private static int stride(double[] places) {
    return (places.length - 2) / (DRAWN_LINES - 1) + 1;
  }

  private static boolean isDrawn(double[] places, int index) {
    return index >= 0 && (index % stride(places) == 0 || index == places.length - 1);
  }

  /** Whether the edge lies on one of the lines that are drawn on. */
  boolean isDrawn(Point a, Point b) {
    return (a.x() == b.x() && isDrawn(xs, Arrays.binarySearch(xs, a.x())))
        || (a.y() == b.y() && isDrawn(ys, Arrays.binarySearch(ys, a.y())));
  }

  /** The drawn lines, and then one by one the line that its neighbours stand in for worst. */
  private int[] needed(double[] places, double[][] lines) {
    TreeSet<Integer> kept = new TreeSet<>();
    IntStream.range(0, places.length).filter(i -> isDrawn(places, i)).forEach(kept::add);
    while (true) {
      Interrupts.check();
      int worst = -1;
      double most = 0;
      for (int i = 0; i < places.length; i++) {
        int from = Objects.requireNonNull(kept.floor(i));
        int to = Objects.requireNonNull(kept.ceiling(i));
        double share = (places[i] - places[from]) / (places[to] - places[from]);
        double miss =
            places[to] - places[from] > WIDEST ? TOLERANCE * (1 + share * (1 - share)) : 0;
        for (int j = 0; from < to && j < lines[i].length; j++) {
          double guess = lines[from][j] + share * (lines[to][j] - lines[from][j]);
          double off = Math.abs(Math.max(0, guess) - Math.max(0, lines[i][j]));
          miss =
              Math.max(
                  miss,
                  Double.isNaN(guess) != Double.isNaN(lines[i][j])
                      ? VISIBLE
                      : Double.isNaN(off) ? 0 : off);
        }
        worst = miss > most ? i : worst;
        most = miss > most ? miss : most;
      }
      if (most <= TOLERANCE || kept.size() >= MOST_LINES) {
        error = Math.max(error, most);
        return kept.stream().mapToInt(i -> i).toArray();
      }
      kept.add(worst);
    }
  }

  boolean hidesDetail() {
    return error > VISIBLE;
  }

  private Point at(int column, int row) {
    return new Point(xs[columns[column]], ys[rows[row]], heights[columns[column]][rows[row]]);
  }

  /**
   * Each cell's corners, farthest first and going round. No cell hides one that comes after it,
   * since a line of sight crosses the columns in one order and the rows in one order.
   */
  List<List<Point>> cells(Camera camera) {
    List<List<Point>> cells = new ArrayList<>();
    int right = 2 * camera.nearX() - 1;
    int back = 2 * camera.nearY() - 1;
    for (int a = 0; a + 1 < columns.length; a++) {
      int i = right > 0 ? a : columns.length - 1 - a;
      for (int b = 0; b + 1 < rows.length; b++) {
        int j = back > 0 ? b : rows.length - 1 - b;
        cells.add(List.of(at(i, j), at(i + right, j), at(i + right, j + back), at(i, j + back)));
      }
    }
    return cells;
  }

  /** Of the four views from a corner, the one in which the surface rises most towards the back. */
  double openAzimuth(double usual) {
    return DoubleStream.of(usual, usual + 90, usual + 180, usual + 270)
        .mapToObj(azimuth -> new Camera(azimuth, 0, new Rectangle2D.Double()))
        .min(Comparator.comparingDouble(this::riseTowards))
        .orElseThrow()
        .azimuth();
  }

  private double riseTowards(Camera camera) {
    SimpleRegression line = new SimpleRegression();
    for (int column = 0; column < columns.length; column++) {
      for (int row = 0; row < rows.length; row++) {
        Point point = at(column, row);
        if (!Double.isNaN(point.z())) {
          line.addData(camera.nearness(point.x(), point.y()), point.z());
        }
      }
    }
    return line.getSlope();
  }
}
