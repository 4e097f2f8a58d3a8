package org.tblab.figure.surface;

import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.tblab.figure.HeatMap;
import org.tblab.figure.axes.DateTicks;
import org.tblab.figure.axes.Extent.Span;
import org.tblab.figure.axes.Ticks;
import org.tblab.figure.axes.Ticks.Tick;
import org.tblab.figure.heatmap.Contour;
import org.tblab.figure.heatmap.HeatMapPainter;
import org.tblab.figure.style.Label;
import org.tblab.figure.style.NumberText;
import org.tblab.figure.style.Paragraph;
import org.tblab.figure.style.Theme;
import org.tblab.figure.surface.Camera.Point;

/** The ticks of the box's three axes: its far walls, its edges, and their labels. */
record BoxAxes(Camera camera, HeatMapPainter map, Span x, Span y, Span z) {
  /** The pixels along an axis for each tick. */
  private static final double SPACING = 48;

  private static final double TICK = 4;
  private static final double GAP = 4;

  /** An edge of the box that has ticks. */
  private record Edge(Point from, Point to, Ticks ticks, String title) {
    Point at(Tick tick) {
      return from.towards(to, ticks.span().fraction(tick.value()));
    }
  }

  /** The two near edges of the floor, and the upright edge on the left. */
  private List<Edge> edges() {
    int nearX = camera.nearX();
    int nearY = camera.nearY();
    Point left = nearX == nearY ? new Point(nearX, 1 - nearY, 0) : new Point(1 - nearX, nearY, 0);
    Point other = new Point(1 - left.x(), 1 - left.y(), 0);
    Point foot = camera.project(left).getX() < camera.project(other).getX() ? left : other;
    HeatMap chart = map.chart();
    return List.of(
        edge(
            new Point(0, nearY, 0),
            new Point(1, nearY, 0),
            x,
            map.grid().xDates,
            chart.getXAxisTitle()),
        edge(
            new Point(nearX, 0, 0),
            new Point(nearX, 1, 0),
            y,
            map.grid().yDates,
            chart.getYAxisTitle()),
        edge(
            foot, new Point(foot.x(), foot.y(), 1), z, false, chart.getHeatMapSeries().getLabel()));
  }

  private Edge edge(Point from, Point to, Span span, boolean dates, String title) {
    int count =
        (int)
            Math.max(
                from.z() < to.z() ? 5 : 4,
                camera.project(from).distance(camera.project(to)) / SPACING);
    Ticks ticks =
        dates ? DateTicks.of(span, count, map.chart().getStyler()) : Ticks.of(span, count);
    if (from.z() < to.z()) {
      for (Contour plane : map.contours()) {
        ticks = ticks.with(plane.level(), NumberText.of(plane.level()), 0.1);
      }
    }
    return new Edge(from, to, ticks, ticks.title(title));
  }

  /** The lines on the floor and the two far walls. */
  List<List<Point>> grid() {
    int farX = 1 - camera.nearX();
    int farY = 1 - camera.nearY();
    List<List<Point>> lines = new ArrayList<>();
    List<Edge> edges = edges();
    for (int axis = 0; axis < edges.size(); axis++) {
      Ticks ticks = edges.get(axis).ticks;
      for (double at :
          DoubleStream.concat(
                  DoubleStream.of(0, 1),
                  ticks.labelled().stream().mapToDouble(t -> ticks.span().fraction(t.value())))
              .toArray()) {
        lines.add(
            switch (axis) {
              case 0 ->
                  List.of(
                      new Point(at, 1 - farY, 0), new Point(at, farY, 0), new Point(at, farY, 1));
              case 1 ->
                  List.of(
                      new Point(1 - farX, at, 0), new Point(farX, at, 0), new Point(farX, at, 1));
              default ->
                  List.of(
                      new Point(1 - farX, farY, at),
                      new Point(farX, farY, at),
                      new Point(farX, 1 - farY, at));
            });
      }
    }
    return lines;
  }

  /** The edges, which no part of the surface can hide, with their ticks and titles. */
  void paint(Graphics2D g) {
    g.setColor(Theme.INK);
    g.setStroke(Theme.stroke(1));
    List<Rectangle2D> labels = new ArrayList<>();
    edges().forEach(edge -> paint(g, edge, labels));
  }

  private void paint(Graphics2D g, Edge edge, List<Rectangle2D> labels) {
    Point2D from = camera.project(edge.from);
    Point2D to = camera.project(edge.to);
    g.draw(new Line2D.Double(from, to));
    double length = from.distance(to);
    // The unit vector that points from the edge away from the box.
    double side =
        Math.signum(
            (to.getY() - from.getY()) * (from.getX() - camera.area().getCenterX())
                - (to.getX() - from.getX()) * (from.getY() - camera.area().getCenterY()));
    double dx = side * (to.getY() - from.getY()) / length;
    double dy = side * (from.getX() - to.getX()) / length;
    double widest = 0;
    for (Tick tick : edge.ticks.labelled()) {
      Point2D at = camera.project(edge.at(tick));
      g.draw(new Line2D.Double(at.getX(), at.getY(), at.getX() + TICK * dx, at.getY() + TICK * dy));
      Paragraph text =
          Paragraph.of(
              tick.label(), map.chart().getStyler().getAxisTickLabelsFont(), Theme.WIDTH, 1);
      double depth = Math.abs(dx) * text.width() + Math.abs(dy) * text.height();
      double reach = TICK + GAP / 2 + depth / 2;
      // Where the floor's two edges meet, each label steps back along its own, to show whose it is.
      Point2D corner = camera.project(new Point(camera.nearX(), camera.nearY(), 0));
      double clear = Math.signum(dx) * (at.getX() + reach * dx - corner.getX());
      double aside =
          edge.to.z() > 0 ? 0 : Math.signum(dx) * Math.max(0, text.width() / 2 + GAP - clear);
      Rectangle2D box =
          new Rectangle2D.Double(
              at.getX() + reach * dx + aside - text.width() / 2 - 1,
              at.getY() + reach * dy - text.height() / 2 + 2,
              text.width() + 2,
              text.height() - 4);
      if (labels.stream().noneMatch(box::intersects)) {
        text.draw(g, box.getCenterX(), box.getY() - 2, Label.CENTRE);
        labels.add(box);
        widest = Math.max(widest, depth);
      }
    }
    Paragraph title =
        Paragraph.of(
            edge.title,
            map.chart().getStyler().getAxisTitleFont(),
            Math.max(1.15 * length, 100),
            2);
    double reach = TICK + 2 * GAP + widest + title.height() / 2;
    Graphics2D turned = (Graphics2D) g.create();
    turned.translate(
        (from.getX() + to.getX()) / 2 + reach * dx, (from.getY() + to.getY()) / 2 + reach * dy);
    if (title.width() > title.height()) { // A lone symbol stays level.
      turned.rotate(Math.abs(dy) < 1e-6 ? -Math.PI / 2 : Math.atan(-dx / dy));
    }
    title.draw(turned, 0, -title.height() / 2, Label.CENTRE);
    turned.dispose();
  }
}
