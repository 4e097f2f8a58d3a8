package org.tblab.figure.axes;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import org.apache.batik.ext.awt.g2d.DefaultGraphics2D;
import org.apache.batik.ext.awt.g2d.GraphicContext;
import org.tblab.support.Interrupts;

/**
 * Joins the segments that XChart draws for a curve into one path. Drawn one by one, they would
 * restart the dash pattern at every point, leave notches at the joints, and each be an element of
 * an SVG file. XChart ends a curve by changing the colour.
 */
final class LineJoiner extends DefaultGraphics2D {
  /** A point nearer than this to the last, in pixels, cannot be seen even in a saved PNG. */
  private static final double LEAST_STEP = 0.25;

  private final Graphics2D target;
  private Path2D path = new Path2D.Float();
  private boolean open;
  private double keptX;
  private double keptY;
  private double endX;
  private double endY;

  LineJoiner(Graphics2D target) {
    super(false);
    gc = new GraphicContext();
    this.target = target;
  }

  @Override
  public void draw(Shape shape) {
    if (!(shape instanceof Line2D segment)) {
      stroke(shape);
      return;
    }
    if (!open) {
      keptX = segment.getX1();
      keptY = segment.getY1();
      path.moveTo(keptX, keptY);
      open = true;
    }
    endX = segment.getX2();
    endY = segment.getY2();
    if (Math.abs(endX - keptX) + Math.abs(endY - keptY) >= LEAST_STEP) {
      keepEnd();
    }
  }

  private void keepEnd() {
    path.lineTo(endX, endY);
    keptX = endX;
    keptY = endY;
  }

  @Override
  public void setColor(Color colour) {
    if (open && !colour.equals(getColor())) {
      if (endX != keptX || endY != keptY) {
        keepEnd();
      }
      stroke(path);
      path = new Path2D.Float();
      open = false;
    }
    super.setColor(colour);
  }

  /** There is nothing to free, and the base class would print a line when it is finalised. */
  @Override
  public void dispose() {}

  private void stroke(Shape shape) {
    Interrupts.check();
    target.setColor(getColor());
    target.setStroke(getStroke());
    target.draw(shape);
  }
}
