package org.tblab.figure.axes;

import java.awt.BasicStroke;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.knowm.xchart.XYSeries;
import org.tblab.figure.style.Fonts;
import org.tblab.figure.style.Label;
import org.tblab.figure.style.Paragraph;
import org.tblab.figure.style.Theme;
import org.tblab.support.Internal;

/**
 * A reference line across a plot, with a label that keeps clear of the curves if it can.
 *
 * @param group XChart's number for the vertical axis that it is read on
 */
@Internal
public record ReferenceLine(double value, boolean upright, String label, int group) {
  /** How many places along the line are tried for its label. */
  private static final int PLACES = 12;

  public ReferenceLine {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(
          "A line cannot be drawn at " + value + ". Give a finite value.");
    }
  }

  public boolean isWithin(AxesLayout axes) {
    return (upright ? axes.xSpan() : axes.marks(group).ySpan()).contains(value);
  }

  private double y(AxesLayout axes) {
    return axes.y(value, axes.marks(group).ySpan());
  }

  public boolean crosses(Rectangle2D box, AxesLayout axes) {
    double at = upright ? axes.x(value) : y(axes);
    return upright
        ? box.getX() <= at && at <= box.getMaxX()
        : box.getY() <= at && at <= box.getMaxY();
  }

  /** The line, for XChart to paint. Its own annotation lines are rounded to whole pixels. */
  public XYSeries series(AxesLayout axes) {
    Extent.Span along = upright ? axes.marks(group).ySpan() : axes.xSpan();
    double[] ends = {along.low(), along.high()};
    double[] level = {value, value};
    BasicStroke stroke = label.isEmpty() ? Theme.stroke(1) : Theme.stroke(1, 4, 3);
    return axes.marks(group)
        .line(upright ? level : ends, upright ? ends : level, Theme.GREY, stroke);
  }

  /** Returns where the label went. */
  public Rectangle2D paintLabel(Graphics2D g, AxesLayout axes, Predicate<Rectangle2D> taken) {
    Paragraph text = Paragraph.of(label, Fonts.regular(12), axes.area().getWidth() / 2.2, 2);
    List<Rectangle2D> places = places(axes, text.width(), text.height());
    Rectangle2D box =
        places.stream()
            .filter(axes.area()::contains)
            .filter(taken.negate())
            .findFirst()
            .or(() -> places.stream().filter(axes.area()::contains).findFirst())
            .orElse(places.get(0));
    g.setColor(Theme.INK);
    text.draw(g, box.getX(), box.getY(), Label.LEFT);
    return box;
  }

  /** Either side of the line, from its top or right end onwards. */
  private List<Rectangle2D> places(AxesLayout axes, double width, double height) {
    Rectangle2D area = axes.area();
    List<Rectangle2D> places = new ArrayList<>();
    for (int i = 0; i <= PLACES; i++) {
      double x = area.getMaxX() - width - 4 - (area.getWidth() - width - 10) * i / PLACES;
      double y = area.getY() + 1 + (area.getHeight() - height - 4) * i / PLACES;
      places.add(
          new Rectangle2D.Double(
              upright ? axes.x(value) + 5 : x, upright ? y : y(axes) - height - 3, width, height));
      places.add(
          new Rectangle2D.Double(
              upright ? axes.x(value) - width - 5 : x, upright ? y : y(axes) + 3, width, height));
    }
    return places;
  }
}
