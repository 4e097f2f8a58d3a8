package org.tblab.figure.diagram;

import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The line of an arrow, from its tail to its tip. */
record ArrowPath(List<Point2D> points) {
  private static final int PIECES = 24;
  private static final double CLEARANCE = 3;

  /**
   * From one box's edge to another's.
   *
   * @param lane how far to the left of the line between their centres it runs
   * @param bend how far its middle swings further left
   */
  static ArrowPath between(Rectangle2D from, Rectangle2D to, double lane, double bend) {
    double dx = to.getCenterX() - from.getCenterX();
    double dy = to.getCenterY() - from.getCenterY();
    double length = Math.sqrt(dx * dx + dy * dy);
    List<Point2D> points = new ArrayList<>();
    int pieces = bend == 0 ? 1 : PIECES;
    for (int i = 0; i <= pieces; i++) {
      double t = (double) i / pieces;
      double aside = (lane + 4 * bend * t * (1 - t)) / length;
      points.add(
          new Point2D.Double(
              from.getCenterX() + t * dx + aside * dy, from.getCenterY() + t * dy - aside * dx));
    }
    return new ArrowPath(points).leaving(from).reversed().leaving(to).reversed();
  }

  /** Outwards from a box, at an angle clockwise from east. */
  static ArrowPath stub(Rectangle2D box, double degrees, double length) {
    double dx = StrictMath.cos(Math.toRadians(degrees));
    double dy = StrictMath.sin(Math.toRadians(degrees));
    Point2D centre = new Point2D.Double(box.getCenterX(), box.getCenterY());
    Point2D far = new Point2D.Double(centre.getX() + 1000 * dx, centre.getY() + 1000 * dy);
    Point2D start = new ArrowPath(List.of(centre, far)).leaving(box).points.get(0);
    return new ArrowPath(
        List.of(start, new Point2D.Double(start.getX() + length * dx, start.getY() + length * dy)));
  }

  static Rectangle2D grown(Rectangle2D box, double margin) {
    return new Rectangle2D.Double(
        box.getX() - margin,
        box.getY() - margin,
        box.getWidth() + 2 * margin,
        box.getHeight() + 2 * margin);
  }

  /** Without the start, which lies inside the box. */
  private ArrowPath leaving(Rectangle2D box) {
    Rectangle2D around = grown(box, CLEARANCE);
    int first = 1;
    while (first < points.size() - 1 && around.contains(points.get(first))) {
      first++;
    }
    Point2D inside = points.get(first - 1);
    Point2D outside = points.get(first);
    while (inside.distance(outside) > 0.01) {
      Point2D middle = along(inside, outside, 0.5);
      inside = around.contains(middle) ? middle : inside;
      outside = around.contains(middle) ? outside : middle;
    }
    List<Point2D> rest = new ArrayList<>(points.subList(first, points.size()));
    rest.add(0, outside);
    return new ArrowPath(rest);
  }

  private static Point2D along(Point2D from, Point2D to, double share) {
    return new Point2D.Double(
        from.getX() + share * (to.getX() - from.getX()),
        from.getY() + share * (to.getY() - from.getY()));
  }

  ArrowPath reversed() {
    return new ArrowPath(
        IntStream.range(0, points.size())
            .mapToObj(i -> points.get(points.size() - 1 - i))
            .toList());
  }

  /** The point so far along, from 0 to 1. */
  Point2D at(double share) {
    double place = Math.max(0, Math.min(1, share)) * (points.size() - 1);
    int piece = Math.min((int) place, points.size() - 2);
    return along(points.get(piece), points.get(piece + 1), place - piece);
  }

  /** The unit vector along the line. */
  Point2D heading(double share) {
    Point2D before = at(share - 0.05);
    Point2D after = at(share + 0.05);
    double length = before.distance(after);
    return new Point2D.Double(
        (after.getX() - before.getX()) / length, (after.getY() - before.getY()) / length);
  }

  private Line2D piece(int index) {
    return new Line2D.Double(points.get(index), points.get(index + 1));
  }

  boolean touches(Rectangle2D box) {
    for (int i = 0; i < points.size() - 1; i++) {
      if (box.intersectsLine(piece(i))) {
        return true;
      }
    }
    return false;
  }

  double distance(Point2D point) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < points.size() - 1; i++) {
      least = Math.min(least, piece(i).ptSegDist(point));
    }
    return least;
  }

  /** How many of a few points along this line lie within {@code margin} of the other. */
  long closeness(ArrowPath other, double margin) {
    return IntStream.rangeClosed(0, 12).filter(i -> other.distance(at(i / 12.0)) < margin).count();
  }

  /** The line, stopping {@code gap} before its tip. */
  Path2D path(double gap) {
    Point2D tip = at(1);
    Path2D path = new Path2D.Double();
    path.moveTo(at(0).getX(), at(0).getY());
    points.stream()
        .skip(1)
        .filter(p -> p.distance(tip) > gap)
        .forEach(p -> path.lineTo(p.getX(), p.getY()));
    path.lineTo(tip.getX() - gap * heading(1).getX(), tip.getY() - gap * heading(1).getY());
    return path;
  }

  Path2D head(double size) {
    Point2D tip = at(1);
    double dx = size * heading(1).getX();
    double dy = size * heading(1).getY();
    Path2D head = new Path2D.Double();
    head.moveTo(tip.getX(), tip.getY());
    head.lineTo(tip.getX() - dx + 0.38 * dy, tip.getY() - dy - 0.38 * dx);
    head.lineTo(tip.getX() - dx - 0.38 * dy, tip.getY() - dy + 0.38 * dx);
    head.closePath();
    return head;
  }
}
