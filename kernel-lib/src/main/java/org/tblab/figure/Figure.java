package org.tblab.figure;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.function.Consumer;
import org.knowm.xchart.internal.chartpart.IChart;
import org.tblab.figure.export.AltText;
import org.tblab.figure.style.Fonts;
import org.tblab.figure.style.Label;
import org.tblab.figure.style.Paragraph;
import org.tblab.figure.style.Theme;
import org.tblab.support.Internal;
import tech.tablesaw.api.Table;

/** A figure that is more than one chart: panels, a surface, a flow diagram, or sliders. */
public abstract class Figure implements IChart {
  private String title = "";

  @Internal
  public Figure() {}

  /** Sets the heading above the figure, and returns the figure. */
  public Figure title(String text) {
    title = text;
    return this;
  }

  /** Makes the vertical axis of each plot in the figure logarithmic, and returns the figure. */
  public Figure logY() {
    if (plots().isEmpty()) {
      throw new IllegalArgumentException("This figure has no plot of curves. Leave out `logY`.");
    }
    plots().forEach(Plot::logY);
    return this;
  }

  @Override
  public String getTitle() {
    return title;
  }

  @Override
  public final int getHeight() {
    return bodyHeight() + headingHeight();
  }

  /** Draws the figure, scaled to fit the size. */
  @Override
  public final void paint(Graphics2D graphics, int width, int height) {
    Graphics2D g = Theme.smooth(graphics);
    g.setColor(Color.WHITE);
    g.fill(new Rectangle2D.Double(0, 0, width, height));
    double scale = Math.min((double) width / getWidth(), (double) height / getHeight());
    g.translate(Math.floor((width - scale * getWidth()) / 2), 0);
    g.scale(scale, scale);
    g.setColor(Theme.INK);
    heading().draw(g, getWidth() / 2.0, Theme.PADDING, Label.CENTRE);
    g.translate(0, headingHeight());
    paintBody(g);
    g.dispose();
  }

  /** The figure in words. */
  @Override
  public final String toString() {
    return AltText.titled(title, describe());
  }

  private Paragraph heading() {
    return Paragraph.of(title, Fonts.regular(Theme.TITLE + 1), getWidth() - 2 * Theme.PADDING, 3);
  }

  private int headingHeight() {
    return title.isBlank() ? 0 : (int) Math.ceil(Theme.PADDING + heading().height());
  }

  /** The plots of curves in the figure. */
  @Internal
  public List<Plot> plots() {
    return List.of();
  }

  /**
   * The figure laid out again for this width, or for the least that it needs. It is not changed.
   */
  @Internal
  public abstract Figure atWidth(int width);

  /** How far any part is shrunk to fit its place; 1 if none is. */
  @Internal
  public double textScale() {
    return 1;
  }

  /** This figure with another body. */
  @Internal
  protected final Figure resized(int width, int height, Consumer<Graphics2D> body) {
    return new Resized(this, width, height, body).title(title);
  }

  @Internal
  public abstract int bodyHeight();

  @Internal
  public abstract void paintBody(Graphics2D g);

  @Internal
  public abstract String describe();

  @Internal
  public abstract Table data();

  private static final class Resized extends Figure {
    private final Figure original;
    private final int width;
    private final int height;
    private final Consumer<Graphics2D> body;

    Resized(Figure original, int width, int height, Consumer<Graphics2D> body) {
      this.original = original;
      this.width = width;
      this.height = height;
      this.body = body;
    }

    @Override
    public int getWidth() {
      return width;
    }

    @Override
    public int bodyHeight() {
      return height;
    }

    @Override
    public void paintBody(Graphics2D g) {
      body.accept(g);
    }

    @Override
    public Figure atWidth(int other) {
      return original.atWidth(other);
    }

    @Override
    public String describe() {
      return original.describe();
    }

    @Override
    public Table data() {
      return original.data();
    }
  }
}
