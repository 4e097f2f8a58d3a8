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
 * The geometry of a connected network. Nothing is ever put where it would overlap something else:
 * if there is no free place, the sketch fails and a roomier one is tried.
 */
final class DiagramGeometry {
  private static final double LANE = 7;
  private static final double STUB = 26;
  private static final double LABEL_WIDTH = 210;
  private static final double[] BENDS = {
    0, 45, -45, 62, -62, 80, -80, 100, -100, 125, -125, 155, -155, 190, -190
  };
  private static final double[] SHARES = {0.5, 0.42, 0.58, 0.33, 0.67, 0.25, 0.75, 0.17, 0.83};

  /** Degrees clockwise from east, in order of preference. */
  private static final double[] OUTWARD = {
    90, 270, 50, 130, 310, 230, 0, 180, 70, 110, 290, 250, 22, 158, 338, 202
  };

  private static final double[] INWARD = {
    180, 270, 90, 230, 130, 310, 50, 0, 250, 290, 110, 70, 202, 158, 338, 22
  };

  /** An arrow with its line, and its label in a box. */
  record Drawn(Arrow arrow, ArrowPath route, Paragraph label, Rectangle2D box) {}

  final DiagramGraph network;
  final List<Rectangle2D> boxes = new ArrayList<>();
  final List<Drawn> arrows = new ArrayList<>();

  private final List<ArrowPath> routes = new ArrayList<>();
  private final double room;

  private DiagramGeometry(DiagramGraph network, double room) {
    this.network = network;
    this.room = room;
  }

  /**
   * @param box the size of every compartment's box
   * @param room the factor on the least spacing
   */
  static Optional<DiagramGeometry> of(
      DiagramGraph network, NodePlacement placement, Rectangle2D box, double room) {
    DiagramGeometry sketch = new DiagramGeometry(network, room);
    sketch.placeBoxes(placement, box);
    return sketch.placeArrows() ? Optional.of(sketch) : Optional.empty();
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
    for (Arrow arrow : network.arrows()) {
      if (!arrow.isStub()
          && Math.abs(placement.column[arrow.from()] - placement.column[arrow.to()]) == 1) {
        int gap = Math.min(placement.column[arrow.from()], placement.column[arrow.to()]);
        gaps[gap] = Math.max(gaps[gap], label(arrow).width() + 30);
      }
    }
    for (int i = 0; i < network.nodes().size(); i++) {
      double x =
          Arrays.stream(gaps, 0, placement.column[i]).map(gap -> box.getWidth() + room * gap).sum();
      double y = placement.row[i] * (box.getHeight() + room * 84);
      boxes.add(
          new Rectangle2D.Double(Math.round(x), Math.round(y), box.getWidth(), box.getHeight()));
    }
  }

  private boolean placeArrows() {
    List<Arrow> links =
        network.arrows().stream()
            .filter(a -> !a.isStub())
            .sorted(Comparator.comparing(this::length))
            .toList();
    return links.stream().allMatch(this::route)
        && IntStream.range(0, links.size()).allMatch(i -> placeLabel(links.get(i), routes.get(i)))
        && network.arrows().stream().filter(Arrow::isStub).allMatch(this::placeStub);
  }

  private double length(Arrow arrow) {
    Rectangle2D from = boxes.get(arrow.from());
    return Point2D.distance(
        from.getX(), from.getY(), boxes.get(arrow.to()).getX(), boxes.get(arrow.to()).getY());
  }

  /** Straight if it can be, or else bent around the boxes in its way, where it meets least. */
  private boolean route(Arrow arrow) {
    Interrupts.check();
    boolean returned =
        network.arrows().stream().anyMatch(a -> a.from() == arrow.to() && a.to() == arrow.from());
    ArrowPath best = null;
    double least = Double.POSITIVE_INFINITY;
    for (double bend : BENDS) {
      ArrowPath route =
          ArrowPath.between(
              boxes.get(arrow.from()), boxes.get(arrow.to()), returned ? LANE : 0, bend * room);
      if (IntStream.range(0, boxes.size())
          .anyMatch(
              i ->
                  i != arrow.from()
                      && i != arrow.to()
                      && route.touches(ArrowPath.grown(boxes.get(i), 9)))) {
        continue;
      }
      long shared = routes.stream().mapToLong(other -> route.closeness(other, 9)).max().orElse(0);
      // Deaths hang below, so a level arrow would rather bend above.
      boolean below = route.at(0.5).getY() > Math.max(route.at(0).getY(), route.at(1).getY()) + 1;
      double cost = Math.abs(bend) + (below ? 20 : 0) + (shared > 2 ? 40 * shared : 0);
      if (cost < least) {
        best = route;
        least = cost;
      }
      if (least == 0) {
        break;
      }
    }
    return best != null && routes.add(best);
  }

  private boolean placeLabel(Arrow arrow, ArrowPath route) {
    Paragraph label = label(arrow);
    for (double share : SHARES) {
      Point2D heading = route.heading(share);
      // Above the line, or right of an upright one, comes first.
      int first = heading.getX() > 0.01 || (heading.getX() > -0.01 && heading.getY() > 0) ? 1 : -1;
      for (int side : new int[] {first, -first}) {
        Rectangle2D box =
            beside(route.at(share), side * heading.getY(), -side * heading.getX(), label);
        if (isFree(box, route)) {
          return arrows.add(new Drawn(arrow, route, label, box));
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
          continue; // Lone boxes stand side by side, so they stay narrow.
        }
        ArrowPath stub = ArrowPath.stub(anchor, degrees, length);
        Rectangle2D box = beside(stub.at(1), stub.heading(1).getX(), stub.heading(1).getY(), label);
        if (isClear(stub, anchor) && isFree(box, stub)) {
          ArrowPath route = inward ? stub.reversed() : stub;
          routes.add(route);
          return arrows.add(new Drawn(arrow, route, label, box));
        }
      }
    }
    return false;
  }

  /** Only in a crowd, as a last resort, may a stub cross another arrow. */
  private boolean isClear(ArrowPath stub, Rectangle2D anchor) {
    return (room > 2 || routes.stream().allMatch(other -> stub.closeness(other, 9) == 0))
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
        && routes.stream().noneMatch(route -> route.touches(around) && !route.equals(own));
  }

  Rectangle2D bounds() {
    Rectangle2D bounds = boxes.get(0).getBounds2D();
    boxes.forEach(bounds::add);
    for (Drawn drawn : arrows) {
      bounds.add(drawn.box);
      drawn.route.points().forEach(bounds::add);
    }
    return bounds;
  }
}
