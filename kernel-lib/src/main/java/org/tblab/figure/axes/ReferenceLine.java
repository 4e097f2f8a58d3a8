package org.tblab.figure.axes;

import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.tblab.figure.style.Fonts;
import org.tblab.figure.style.Label;
import org.tblab.figure.style.Paragraph;
import org.tblab.figure.style.Theme;
import org.tblab.support.Internal;

/** A reference line across a plot, with a label that keeps clear of the curves if it can. */
@Internal
public record ReferenceLine(double value, boolean upright, String label) {
  private static final int PLACES = 12;

  public ReferenceLine {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(
          "A line cannot be drawn at " + value + ". Give a finite value.");
    }
  }

  public boolean isWithin(AxesLayout frame) {
    return (upright ? frame.xSpan() : frame.ySpan()).contains(value);
  }

  public Shape line(AxesLayout frame) {
    return upright ? frame.vertical(value) : frame.horizontalLine(value);
  }

  public void paintLine(Graphics2D g, AxesLayout frame) {
    g.setColor(Theme.GREY);
    g.setStroke(label.isEmpty() ? Theme.stroke(1) : Theme.stroke(1, 4, 3));
    g.draw(line(frame));
  }

  /** Returns where the label went. */
  public Rectangle2D paintLabel(Graphics2D g, AxesLayout frame, Predicate<Rectangle2D> taken) {
    Paragraph text = Paragraph.of(label, Fonts.regular(12), frame.area().getWidth() / 2.2, 2);
    List<Rectangle2D> places = places(frame, text.width(), text.height());
    Rectangle2D box =
        places.stream()
            .filter(frame.area()::contains)
            .filter(taken.negate())
            .findFirst()
            .or(() -> places.stream().filter(frame.area()::contains).findFirst())
            .orElse(places.get(0));
    g.setColor(Theme.INK);
    text.draw(g, box.getX(), box.getY(), Label.LEFT);
    return box;
  }

  /** Either side of the line, from its top or right end onwards. */
  private List<Rectangle2D> places(AxesLayout frame, double width, double height) {
    Rectangle2D area = frame.area();
    List<Rectangle2D> places = new ArrayList<>();
    for (int i = 0; i <= PLACES; i++) {
      double x = area.getMaxX() - width - 4 - (area.getWidth() - width - 10) * i / PLACES;
      double y = area.getY() + 1 + (area.getHeight() - height - 4) * i / PLACES;
      places.add(
          new Rectangle2D.Double(
              upright ? frame.x(value) + 5 : x,
              upright ? y : frame.y(value) - height - 3,
              width,
              height));
      places.add(
          new Rectangle2D.Double(
              upright ? frame.x(value) - width - 5 : x,
              upright ? y : frame.y(value) + 3,
              width,
              height));
    }
    return places;
  }
}
