package org.tblab.figure.heatmap;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.awt.geom.RoundRectangle2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.tblab.figure.axes.AxesLayout;
import org.tblab.figure.style.Fonts;
import org.tblab.figure.style.Label;
import org.tblab.figure.style.Paragraph;
import org.tblab.figure.style.Theme;
import org.tblab.figure.table.RowGroups;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;

/** The line along which a grid's value equals a level, found by marching squares. */
@Internal
public record Contour(double level, String label) {
  private static final int[] CORNER_X = {0, 1, 1, 0, 0};
  private static final int[] CORNER_Y = {0, 0, 1, 1, 0};

  /** How many places along the line are tried for its label. */
  private static final int PLACES = 40;

  /** The line's pieces, in the units of the grid's axes. */
  public List<Line2D> segments(ValueGrid grid) {
    List<Line2D> segments = new ArrayList<>();
    for (int i = 0; i + 1 < grid.xs.length; i++) {
      Interrupts.check();
      for (int j = 0; j + 1 < grid.ys.length; j++) {
        boolean below = grid.at(i, j) < level;
        if (below != (grid.at(i + 1, j) < level)
            || below != (grid.at(i, j + 1) < level)
            || below != (grid.at(i + 1, j + 1) < level)) {
          cross(grid, i, j, segments);
        }
      }
    }
    return segments;
  }

  private void cross(ValueGrid grid, int i, int j, List<Line2D> segments) {
    List<Point2D> crossings = new ArrayList<>();
    double mean = 0;
    for (int side = 0; side < 4; side++) {
      int i0 = i + CORNER_X[side];
      int j0 = j + CORNER_Y[side];
      int i1 = i + CORNER_X[side + 1];
      int j1 = j + CORNER_Y[side + 1];
      double from = grid.at(i0, j0);
      double to = grid.at(i1, j1);
      mean += from / 4;
      if ((from < level) != (to < level)) {
        double share = (level - from) / (to - from);
        crossings.add(
            new Point2D.Double(
                grid.xs[i0] + share * (grid.xs[i1] - grid.xs[i0]),
                grid.ys[j0] + share * (grid.ys[j1] - grid.ys[j0])));
      }
    }
    // In a saddle, the centre decides which corners are joined.
    int turn = (mean < level) == (grid.at(i, j) < level) ? 0 : 1;
    for (int k = 0; Double.isFinite(mean) && k < crossings.size(); k += 2) {
      segments.add(
          new Line2D.Double(
              crossings.get(k + turn), crossings.get((k + turn + 1) % crossings.size())));
    }
  }

  /** Draws the line and its label, which keeps clear of {@code labels} and is added to them. */
  void paint(Graphics2D g, AxesLayout axes, ValueGrid grid, List<Rectangle2D> labels) {
    List<Line2D> pieces = new ArrayList<>();
    Path2D path = new Path2D.Float();
    for (Line2D s : segments(grid)) {
      Line2D piece =
          new Line2D.Double(
              axes.x(s.getX1()), axes.y(s.getY1()), axes.x(s.getX2()), axes.y(s.getY2()));
      if (Double.isFinite(piece.getP1().distanceSq(piece.getP2()))) {
        pieces.add(piece);
        path.append(piece, false);
      }
    }
    g.setColor(Color.BLACK);
    g.setStroke(new BasicStroke(1.8f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
    g.draw(path);
    Paragraph text = Paragraph.of(label, Fonts.regular(Theme.TEXT), axes.area().getWidth() / 2, 1);
    places(pieces, text.width() + 10, text.height() + 4).stream()
        .filter(box -> axes.area().contains(box) && labels.stream().noneMatch(box::intersects))
        .min(Comparator.comparing(box -> pieces.stream().anyMatch(box::intersectsLine)))
        .ifPresent(
            box -> {
              g.setColor(Theme.translucent(Color.WHITE, 0.85));
              g.fill(
                  new RoundRectangle2D.Double(
                      box.getX(), box.getY(), box.getWidth(), box.getHeight(), 6, 6));
              g.setColor(Color.BLACK);
              text.draw(g, box.getCenterX(), box.getY() + 1, Label.CENTRE);
              labels.add(box);
            });
  }

  /** Boxes beside the line, from its middle outwards. */
  private static List<Rectangle2D> places(List<Line2D> pieces, double width, double height) {
    List<Line2D> sample = RowGroups.spread(pieces, PLACES);
    List<Rectangle2D> places = new ArrayList<>();
    for (int k = 0; k < sample.size(); k++) {
      Point2D at = sample.get(sample.size() / 2 + (k % 2 == 0 ? k / 2 : -(k + 1) / 2)).getP1();
      for (double x : new double[] {at.getX() + 5, at.getX() - 5 - width}) {
        places.add(new Rectangle2D.Double(x, at.getY() - 4 - height, width, height));
        places.add(new Rectangle2D.Double(x, at.getY() + 4, width, height));
      }
    }
    return places;
  }
}
