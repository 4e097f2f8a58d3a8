package org.tblab.figure.surface;

import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;

/** A parallel projection of the unit box, seen from above, that fills an area of the picture. */
record Camera(double azimuth, double elevation, Rectangle2D area) {
  /** The box's height as a share of its width. */
  private static final double HEIGHT = 0.8;

  /** A place in the box. */
  record Point(double x, double y, double z) {
    Point towards(Point other, double share) {
      return new Point(
          x + share * (other.x - x), y + share * (other.y - y), z + share * (other.z - z));
    }
  }

  private double sine() {
    return Math.sin(Math.toRadians(azimuth));
  }

  private double cosine() {
    return Math.cos(Math.toRadians(azimuth));
  }

  /** How far a place on the floor is towards the eye from the floor's middle. */
  double nearness(double x, double y) {
    return (x - 0.5) * sine() - (y - 0.5) * cosine();
  }

  /** The end of the first axis that is nearer the eye: 0 or 1. */
  int nearX() {
    return sine() >= 0 ? 1 : 0;
  }

  int nearY() {
    return cosine() >= 0 ? 0 : 1;
  }

  Point2D project(Point point) {
    double diagonal = Math.abs(sine()) + Math.abs(cosine());
    double tilt = Math.sin(Math.toRadians(elevation));
    double rise = HEIGHT * Math.cos(Math.toRadians(elevation));
    double across = (point.x - 0.5) * cosine() + (point.y - 0.5) * sine();
    double up = (point.z - 0.5) * rise - nearness(point.x, point.y) * tilt;
    return new Point2D.Double(
        area.getCenterX() + area.getWidth() * across / diagonal,
        area.getCenterY() - area.getHeight() * up / (rise + diagonal * tilt));
  }
}
