package org.tblab.figure.surface;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.HeatMapStyler;
import org.tblab.figure.axes.AxesLayout;
import org.tblab.figure.axes.ChartCanvas;
import org.tblab.figure.axes.Extent;
import org.tblab.figure.axes.Extent.Span;
import org.tblab.figure.axes.Legend;
import org.tblab.figure.axes.Margins;
import org.tblab.figure.axes.Marks;
import org.tblab.figure.axes.Ticks;
import org.tblab.figure.heatmap.Contour;
import org.tblab.figure.heatmap.HeatMapPainter;
import org.tblab.figure.style.Theme;
import org.tblab.figure.surface.Camera.Point;
import org.tblab.numerics.Vectors;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;

/**
 * Projects a surface into polygons and lines, which XChart paints from back to front.
 *
 * <p>The eye is above the plane, so each line of sight meets what is above the plane, then the
 * plane, then what is below. Facets are therefore cut along the plane, and painted in those three
 * layers. Sorting whole facets by depth would be wrong wherever the two cross.
 */
@Internal
public final class SurfacePainter {
  /** MATLAB's, which is the view that most papers show. */
  private static final double USUAL_AZIMUTH = -37.5;

  private static final Margins MARGINS = new Margins(12, 72, 50, 36);

  /** How far a facet reaches under its neighbours, in pixels, so that no viewer shows seams. */
  private static final double OVERLAP = 0.3;

  private static final Color PLANE = new Color(0x808080);
  private static final double PLANE_OPACITY = 0.3;

  private final HeatMapPainter map;
  private final int width;
  private final int height;
  private final Span z;
  private final Mesh mesh;
  private final Camera camera;
  private final BoxAxes axes;
  private final Marks marks;
  private final List<XYSeries> series = new ArrayList<>();

  /** With no azimuth, the surface's highest part goes to the back. */
  public SurfacePainter(
      HeatMapPainter map, @Nullable Double azimuth, double elevation, int width, int height) {
    this.map = map;
    this.width = width;
    this.height = height;
    HeatMapStyler style = map.chart().getStyler();
    Span x = new Extent(style.isXAxisLogarithmic()).add(map.grid().xs).tight();
    Span y = new Extent(style.isYAxisLogarithmic()).add(map.grid().ys).tight();
    Span colours = map.scale().span();
    Extent values = new Extent(colours.log()).add(colours.low(), colours.high());
    map.contours().forEach(plane -> values.add(plane.level()));
    z = values.add(values.min() > 0 && values.min() < values.max() / 2 ? 0 : Double.NaN).tight();
    mesh = new Mesh(map.grid(), x, y, z);
    // In a view along an axis, that axis stands upright on the right, with its labels beside it.
    boolean along = azimuth != null && Math.abs(Math.sin(Math.toRadians(2 * azimuth))) < 0.6;
    double right = along ? MARGINS.left() : MARGINS.right();
    camera =
        new Camera(
            azimuth != null ? azimuth : mesh.openAzimuth(USUAL_AZIMUTH),
            elevation,
            new Rectangle2D.Double(
                MARGINS.left(),
                MARGINS.top(),
                width - MARGINS.left() - right,
                height - MARGINS.top() - MARGINS.bottom()));
    axes = new BoxAxes(camera, map, x, y, z);
    marks = new Marks(new Span(0, width, false), new Span(0, height, false), 0);
  }

  public void paint(Graphics2D graphics) {
    if (mesh.hidesDetail()) {
      Feedback.notice(
          "The surface is too rough to draw every line of its grid. `heatmap` shows every value.");
    }
    axes.grid().forEach(line -> addLine(line, new Color(0xDDDDDD), 1));
    List<List<Point>> cells = mesh.cells(camera);
    double floor = 0;
    for (Contour plane : map.contours()) {
      double level = z.fraction(plane.level());
      addLayer(cells, floor, level);
      addPlane(level);
      floor = level;
    }
    addLayer(cells, floor, Double.POSITIVE_INFINITY);
    XYChart blank = new XYChart(width, height);
    Theme.apply(blank.getStyler());
    blank.getStyler().setAxisTicksVisible(false).setAxisTitlesVisible(false).setChartPadding(0);
    AxesLayout pixels =
        new AxesLayout(
            blank,
            width,
            height,
            count -> new Ticks(marks.xSpan(), List.of(), ""),
            Map.of(0, count -> new Ticks(marks.ySpan(), List.of(), "")),
            Margins.NONE,
            Margins.NONE);
    try (ChartCanvas canvas = new ChartCanvas(blank, pixels, graphics)) {
      Graphics2D g = (Graphics2D) canvas.graphics().create();
      // The layout keeps a little room for labels, which the marks must cover too.
      g.scale(width / pixels.area().getWidth(), height / pixels.area().getHeight());
      g.translate(-pixels.area().getX(), -pixels.area().getY());
      canvas.paint(g, series);
      g.dispose();
      axes.paint(canvas.graphics());
      map.contours().forEach(plane -> paintKey(canvas.graphics(), plane));
    }
  }

  private void paintKey(Graphics2D g, Contour plane) {
    Legend key =
        Legend.column(
            List.of(
                new Legend.Key(
                    plane.label(),
                    Color.BLACK,
                    Theme.stroke(1.8f),
                    null,
                    Theme.translucent(PLANE, PLANE_OPACITY))),
            map.chart().getStyler(),
            width,
            height);
    key.paint(g, width - key.width() - Theme.PADDING, 2);
  }

  private void addPlane(double level) {
    List<Point> corners =
        List.of(
            new Point(0, 0, level),
            new Point(1, 0, level),
            new Point(1, 1, level),
            new Point(0, 1, level),
            new Point(0, 0, level));
    addPolygon(corners, Theme.translucent(PLANE, PLANE_OPACITY), 0);
    addLine(corners, Theme.GREY, 0.8f);
  }

  /** The part of the surface between two heights. */
  private void addLayer(List<List<Point>> cells, double low, double high) {
    for (List<Point> cell : cells) {
      Interrupts.check();
      double mean =
          cell.stream().mapToDouble(Point::z).filter(Double::isFinite).average().orElse(0);
      Color colour = map.scale().colour(z.at(Math.max(low, Math.min(high, mean))));
      List<List<Point>> facets =
          Stream.of(List.of(cell.get(0), cell.get(1), cell.get(3)), cell.subList(1, 4))
              .filter(facet -> facet.stream().noneMatch(corner -> Double.isNaN(corner.z())))
              .map(facet -> cut(cut(facet, low, 1), high, -1))
              .filter(facet -> facet.size() > 2)
              .toList();
      for (List<Point> facet : facets) {
        addPolygon(facet, colour, OVERLAP);
        for (int k = 0; k < facet.size(); k++) {
          Point a = facet.get(k);
          Point b = facet.get((k + 1) % facet.size());
          if (a.z() == b.z() && (a.z() == high || (a.z() == low && low > 0))) {
            addLine(List.of(a, b), Color.BLACK, 2.2f);
          } else if (mesh.isDrawn(a, b)) {
            addLine(List.of(a, b), Theme.mix(colour, Color.BLACK, 0.45), 0.8f);
          }
        }
      }
    }
  }

  /** The part of a polygon above a height (side 1) or below it (-1): Sutherland and Hodgman. */
  private static List<Point> cut(List<Point> polygon, double level, int side) {
    List<Point> kept = new ArrayList<>();
    for (int k = 0; k < polygon.size(); k++) {
      Point a = polygon.get(k);
      Point b = polygon.get((k + 1) % polygon.size());
      boolean inside = side * (a.z() - level) >= 0;
      if (inside) {
        kept.add(a);
      }
      if (inside != (side * (b.z() - level) >= 0)) {
        Point crossing = a.towards(b, (level - a.z()) / (b.z() - a.z()));
        kept.add(new Point(crossing.x(), crossing.y(), level));
      }
    }
    return kept;
  }

  private void addPolygon(List<Point> corners, Color colour, double overlap) {
    series.add(marks.polygon(grown(across(corners), overlap), grown(up(corners), overlap), colour));
  }

  private static double[] grown(double[] places, double by) {
    double middle = Vectors.sum(places) / places.length;
    return Arrays.stream(places).map(place -> place + by * Math.signum(place - middle)).toArray();
  }

  private void addLine(List<Point> points, Color colour, float weight) {
    series.add(
        marks.line(
            across(points),
            up(points),
            colour,
            new BasicStroke(weight, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND)));
  }

  private double[] across(List<Point> points) {
    return points.stream().mapToDouble(point -> camera.project(point).getX()).toArray();
  }

  private double[] up(List<Point> points) {
    return points.stream().mapToDouble(point -> height - camera.project(point).getY()).toArray();
  }
}
