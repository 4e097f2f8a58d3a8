package org.tblab.figure.diagram;

import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tblab.figure.diagram.DiagramGraph.Arrow;
import org.tblab.figure.style.Fonts;
import org.tblab.figure.style.Paragraph;
import org.tblab.support.Interrupts;

/**
 * The geometry of a connected graph. Nothing is ever put where it would overlap something else: if
 * there is no free place, it gives up, and is tried again with more room.
 */
final class DiagramGeometry {
  /** How far each of two opposite arrows runs from the line between their boxes. */
  private static final double LANE = 7;

  /** The least length of a birth's or a death's arrow. */
  private static final double STUB = 26;

  private static final double LABEL_WIDTH = 210;

  /** How far an arrow's middle may swing aside, in order of preference. */
  private static final double[] BENDS = {
    0, 45, -45, 62, -62, 80, -80, 100, -100, 125, -125, 155, -155, 190, -190
  };

  /** How far along an arrow its label may sit, in order of preference. */
  private static final double[] SHARES = {0.5, 0.42, 0.58, 0.33, 0.67, 0.25, 0.75, 0.17, 0.83};

  /** Degrees clockwise from east, in order of preference. */
  private static final double[] OUTWARD = {
    90, 270, 50, 130, 310, 230, 0, 180, 70, 110, 290, 250, 22, 158, 338, 202
  };

  private static final double[] INWARD = {
    180, 270, 90, 230, 130, 310, 50, 0, 250, 290, 110, 70, 202, 158, 338, 22
  };

  /** An arrow with its line, and its label in a box. */
  record Drawn(Arrow arrow, ArrowPath path, Paragraph label, Rectangle2D box) {}

  final DiagramGraph graph;
  final List<Rectangle2D> boxes = new ArrayList<>();
  final List<Drawn> arrows = new ArrayList<>();

  private final List<ArrowPath> paths = new ArrayList<>();
  private final double room;

  private DiagramGeometry(DiagramGraph graph, double room) {
    this.graph = graph;
    this.room = room;
  }

  /**
   * @param box the size of every compartment's box
   * @param room the factor on the least spacing
   */
  static Optional<DiagramGeometry> of(
      DiagramGraph graph, NodePlacement placement, Rectangle2D box, double room) {
    DiagramGeometry geometry = new DiagramGeometry(graph, room);
    geometry.placeBoxes(placement, box);
    return geometry.placeArrows() ? Optional.of(geometry) : Optional.empty();
  }

  private static Paragraph label(Arrow arrow) {
    Paragraph line = Paragraph.of(arrow.label(), Fonts.regular(14), LABEL_WIDTH, 99);
    return line.width() < 110 && line.lines().size() == 1
        ? line
        : Paragraph.of(String.join("\n", arrow.lines()), line.font(), LABEL_WIDTH, 99);
  }

  /** Each gap between columns is as wide as the labels that sit in it. */
  private void placeBoxes(NodePlacement placement, Rectangle2D box) {
    double[] gaps = new double[Arrays.stream(placement.column).max().orElse(0)];
    Arrays.fill(gaps, 78);
    for (Arrow arrow : graph.arrows()) {
      if (!arrow.isStub()
          && Math.abs(placement.column[arrow.from()] - placement.column[arrow.to()]) == 1) {
        int gap = Math.min(placement.column[arrow.from()], placement.column[arrow.to()]);
        gaps[gap] = Math.max(gaps[gap], label(arrow).width() + 30);
      }
    }
    for (int i = 0; i < graph.nodes().size(); i++) {
      double x =
          Arrays.stream(gaps, 0, placement.column[i]).map(gap -> box.getWidth() + room * gap).sum();
      double y = placement.row[i] * (box.getHeight() + room * 84);
      boxes.add(
          new Rectangle2D.Double(Math.round(x), Math.round(y), box.getWidth(), box.getHeight()));
    }
  }

  private boolean placeArrows() {
    List<Arrow> links =
        graph.arrows().stream()
            .filter(a -> !a.isStub())
            .sorted(Comparator.comparing(this::length))
            .toList();
    return links.stream().allMatch(this::placePath)
        && IntStream.range(0, links.size()).allMatch(i -> placeLabel(links.get(i), paths.get(i)))
        && graph.arrows().stream().filter(Arrow::isStub).allMatch(this::placeStub);
  }

  private double length(Arrow arrow) {
    Rectangle2D from = boxes.get(arrow.from());
    return Point2D.distance(
        from.getX(), from.getY(), boxes.get(arrow.to()).getX(), boxes.get(arrow.to()).getY());
  }

  /**
   * Straight if it can be, or else bent around the boxes in its way, along the path that runs least
   * beside other arrows.
   */
  private boolean placePath(Arrow arrow) {
    Interrupts.check();
    boolean returned =
        graph.arrows().stream().anyMatch(a -> a.from() == arrow.to() && a.to() == arrow.from());
    ArrowPath best = null;
    double least = Double.POSITIVE_INFINITY;
    for (double bend : BENDS) {
      ArrowPath path =
          ArrowPath.between(
              boxes.get(arrow.from()), boxes.get(arrow.to()), returned ? LANE : 0, bend * room);
      if (IntStream.range(0, boxes.size())
          .anyMatch(
              i ->
                  i != arrow.from()
                      && i != arrow.to()
                      && path.touches(ArrowPath.grown(boxes.get(i), 9)))) {
        continue;
      }
      long shared = paths.stream().mapToLong(other -> path.closeness(other, 9)).max().orElse(0);
      // Arrows for deaths point down, so a level arrow should bend upwards.
      boolean below = path.at(0.5).getY() > Math.max(path.at(0).getY(), path.at(1).getY()) + 1;
      double cost = Math.abs(bend) + (below ? 20 : 0) + (shared > 2 ? 40 * shared : 0);
      if (cost < least) {
        best = path;
        least = cost;
      }
      if (least == 0) {
        break;
      }
    }
    return best != null && paths.add(best);
  }

  private boolean placeLabel(Arrow arrow, ArrowPath path) {
    Paragraph label = label(arrow);
    for (double share : SHARES) {
      Point2D heading = path.heading(share);
      // Above the line, or right of an upright one, comes first.
      int first = heading.getX() > 0.01 || (heading.getX() > -0.01 && heading.getY() > 0) ? 1 : -1;
      for (int side : new int[] {first, -first}) {
        Rectangle2D box =
            beside(path.at(share), side * heading.getY(), -side * heading.getX(), label);
        if (isFree(box, path)) {
          return arrows.add(new Drawn(arrow, path, label, box));
        }
      }
    }
    return false;
  }

  /** The label's box, just off a point in the direction of a unit vector. */
  private static Rectangle2D beside(Point2D point, double dx, double dy, Paragraph label) {
    double reach = Math.max(Math.abs(dx), Math.abs(dy));
    double x = point.getX() + 5 * dx + label.width() / 2 * (lean(dx / reach) - 1);
    double y = point.getY() + 4 * dy + label.height() / 2 * (lean(dy / reach) - 1);
    return new Rectangle2D.Double(x, y, label.width(), label.height());
  }

  private static double lean(double component) {
    return Math.abs(component) < 0.08 ? 0 : Math.signum(component);
  }

  private boolean placeStub(Arrow arrow) {
    Interrupts.check();
    boolean inward = arrow.from() < 0;
    Paragraph label = label(arrow);
    Rectangle2D anchor = boxes.get(arrow.anchor());
    for (double length = STUB; length <= STUB * room * 1.2; length += STUB / 2) {
      for (double degrees : inward ? INWARD : OUTWARD) {
        if (degrees == 180 && boxes.size() == 1) {
          continue; // Unconnected boxes are set side by side, so their arrows avoid the left.
        }
        ArrowPath stub = ArrowPath.stub(anchor, degrees, length);
        Rectangle2D box = beside(stub.at(1), stub.heading(1).getX(), stub.heading(1).getY(), label);
        if (isClear(stub, anchor) && isFree(box, stub)) {
          ArrowPath path = inward ? stub.reversed() : stub;
          paths.add(path);
          return arrows.add(new Drawn(arrow, path, label, box));
        }
      }
    }
    return false;
  }

  /** A stub may cross another arrow only after the spacing has been doubled without success. */
  private boolean isClear(ArrowPath stub, Rectangle2D anchor) {
    return (room > 2 || paths.stream().allMatch(other -> stub.closeness(other, 9) == 0))
        && arrows.stream().noneMatch(drawn -> stub.touches(ArrowPath.grown(drawn.box, 8)))
        && boxes.stream()
            .noneMatch(box -> !box.equals(anchor) && stub.touches(ArrowPath.grown(box, 14)));
  }

  /** Whether a label here is clear of everything, and nearer to its own line than to any other. */
  private boolean isFree(Rectangle2D box, ArrowPath own) {
    Rectangle2D around = ArrowPath.grown(box, 7);
    return !own.touches(ArrowPath.grown(box, 1))
        && boxes.stream().noneMatch(around::intersects)
        && arrows.stream().noneMatch(drawn -> drawn.box.intersects(around))
        && paths.stream().noneMatch(path -> path.touches(around) && !path.equals(own));
  }

  Rectangle2D bounds() {
    Rectangle2D bounds = boxes.get(0).getBounds2D();
    boxes.forEach(bounds::add);
    for (Drawn drawn : arrows) {
      bounds.add(drawn.box);
      drawn.path.points().forEach(bounds::add);
    }
    return bounds;
  }
}
