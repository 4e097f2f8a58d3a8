package org.tblab.figure.heatmap;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import org.knowm.xchart.style.HeatMapStyler;
import org.tblab.figure.axes.Extent;
import org.tblab.figure.axes.Extent.Span;
import org.tblab.figure.axes.Margins;
import org.tblab.figure.axes.Ticks;
import org.tblab.figure.style.ColourRamp;
import org.tblab.figure.style.Label;
import org.tblab.figure.style.Paragraph;
import org.tblab.figure.style.Theme;
import org.tblab.support.Internal;

/** The colours of a heat map's values, and the bar that explains them. */
@Internal
public final class ColourScale {
  /** Too fine to see, and few enough to leave a PNG's palette room for text. */
  private static final int LEVELS = 200;

  private static final Color MISSING = new Color(0xBBBBBB);
  private static final double BAR = 14;
  private static final double GAP = 14;
  private static final double TIP = 8;

  private final HeatMapStyler style;
  private final Span span;
  private final Extent values;
  private final boolean threshold;
  private final Color[] colours = new Color[LEVELS];

  /**
   * @param threshold whether the ramp's middle colour belongs to the value 1
   */
  public ColourScale(ValueGrid grid, HeatMapStyler style, boolean log, boolean threshold) {
    this.style = style;
    this.threshold = threshold;
    values = grid.extent(false);
    Span all = (log ? grid.extent(true) : values).tight();
    double floor = threshold ? Math.min(0.01, all.high() / 100) : all.high() * 1e-8;
    span =
        new Span(log ? Math.max(all.low(), floor) : all.low(), all.high(), log)
            .limited(
                style.getMin() == Double.MIN_VALUE ? null : style.getMin(),
                style.getMax() == Double.MAX_VALUE ? null : style.getMax());
    ColourRamp ramp = new ColourRamp(style.getRangeColors());
    Arrays.setAll(
        colours,
        level -> {
          double fraction = (level + 0.5) / LEVELS;
          return ramp.at(threshold ? about(span.fraction(1), fraction) : fraction);
        });
  }

  public static boolean spansDecades(ValueGrid grid, boolean threshold) {
    Extent all = grid.extent(false);
    return threshold
        ? all.min() >= 0
            && all.max() > 15 * all.min()
            && (all.max() > 8 || grid.shareBelow(all.max() / 8) > 0.5)
        : all.min() > 0 && all.max() > 1000 * all.min();
  }

  /** The place in the ramp that puts its middle at {@code pivot}. The shorter side stays paler. */
  private static double about(double pivot, double fraction) {
    if (pivot <= 0 || pivot >= 1) {
      return pivot <= 0 ? 0.58 + 0.42 * fraction : 0.42 * fraction;
    }
    double side = fraction < pivot ? pivot : 1 - pivot;
    return 0.5 + 0.5 * (fraction - pivot) / side * Math.pow(side / Math.max(pivot, 1 - pivot), 0.3);
  }

  Color colour(double value) {
    if (Double.isNaN(value)) {
      return MISSING;
    }
    return colours[
        value <= span.low() ? 0 : (int) Math.min(LEVELS - 1, span.fraction(value) * LEVELS)];
  }

  private Ticks ticks(double height) {
    Ticks ticks = Ticks.of(span, (int) (height / 36));
    return threshold ? ticks.with(1, "1", 14 / height) : ticks;
  }

  private double labelsWidth(Ticks ticks) {
    return 7
        + ticks.labelled().stream()
            .mapToDouble(t -> Label.of(t.label()).width(style.getAxisTickLabelsFont()))
            .max()
            .orElse(0);
  }

  private Paragraph title(String name, double height) {
    return Paragraph.of(ticks(height).title(name), style.getAxisTitleFont(), height, 2);
  }

  /** The room that the bar takes beside an area of about this height. */
  Margins room(String name, double height) {
    Paragraph title = title(name, height);
    double width = GAP + BAR + labelsWidth(ticks(height));
    return isShort(title)
        ? new Margins(title.height() + 2, 0, 0, width)
        : new Margins(0, 0, 0, width + 6 + title.height());
  }

  /** A symbol goes above the bar, where it cannot pass for the next panel's axis. */
  private static boolean isShort(Paragraph title) {
    return title.width() < 2 * GAP + BAR;
  }

  void paint(Graphics2D g, Rectangle2D area, String name) {
    // A pointed end says that some values lie beyond it.
    double above = values.max() > span.high() ? TIP : 0;
    double below = values.min() < span.low() ? TIP : 0;
    Rectangle2D bar =
        new Rectangle2D.Double(
            area.getMaxX() + GAP, area.getY() + above, BAR, area.getHeight() - above - below);
    Path2D outline = outline(bar, above, below);
    Graphics2D inside = Theme.crisp(g);
    inside.clip(outline);
    for (int level = 0; level < LEVELS; level++) {
      double foot = level == 0 ? area.getMaxY() : bar.getMaxY() - bar.getHeight() * level / LEVELS;
      inside.setColor(colours[level]);
      inside.fill(new Rectangle2D.Double(bar.getX(), area.getY(), BAR, foot - area.getY()));
    }
    inside.dispose();
    g.setColor(style.getChartFontColor());
    g.setStroke(Theme.stroke(0.8f));
    g.draw(outline);
    Ticks ticks = ticks(area.getHeight());
    for (Ticks.Tick tick : ticks.all()) {
      double y = bar.getMaxY() - bar.getHeight() * span.fraction(tick.value());
      g.draw(
          new Line2D.Double(bar.getMaxX(), y, bar.getMaxX() + (tick.label().isEmpty() ? 2 : 4), y));
      Label.of(tick.label())
          .draw(g, style.getAxisTickLabelsFont(), bar.getMaxX() + 7, y, Label.LEFT);
    }
    Paragraph title = title(name, area.getHeight());
    if (isShort(title)) {
      title.draw(g, bar.getCenterX(), area.getY() - title.height() - 6, Label.CENTRE);
    } else {
      title.drawUpright(g, bar.getMaxX() + labelsWidth(ticks) + 6, bar.getCenterY());
    }
  }

  private static Path2D outline(Rectangle2D bar, double above, double below) {
    Path2D outline = new Path2D.Double();
    outline.moveTo(bar.getX(), bar.getY());
    outline.lineTo(bar.getCenterX(), bar.getY() - above);
    outline.lineTo(bar.getMaxX(), bar.getY());
    outline.lineTo(bar.getMaxX(), bar.getMaxY());
    outline.lineTo(bar.getCenterX(), bar.getMaxY() + below);
    outline.lineTo(bar.getX(), bar.getMaxY());
    outline.closePath();
    return outline;
  }
}
