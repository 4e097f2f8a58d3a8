package org.tblab.figure.heatmap;

import java.awt.Graphics2D;
import java.awt.geom.AffineTransform;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.stream.IntStream;
import org.knowm.xchart.style.HeatMapStyler;
import org.knowm.xchart.style.Styler.LegendPosition;
import org.tblab.figure.axes.AxesLayout;
import org.tblab.figure.axes.Margins;
import org.tblab.figure.axes.TickFormat;
import org.tblab.figure.axes.Ticks;
import org.tblab.figure.axes.Ticks.Tick;
import org.tblab.figure.style.Label;
import org.tblab.figure.style.NumberText;
import org.tblab.figure.style.Paragraph;
import org.tblab.figure.style.Theme;

/** The bar that explains a heat map's colours. XChart's has no title and labels only its ends. */
record ColourBar(ColourScale scale, HeatMapStyler style, String name) {
  private static final double GAP = 14;
  private static final double TIP = 8;
  private static final double LABEL_GAP = 7;

  private boolean isBelow() {
    return style.getLegendPosition() == LegendPosition.OutsideS;
  }

  private double thickness() {
    return style.getGradientColorColumnWeight();
  }

  private double length(double available) {
    return Math.min(available, style.getGradientColorColumnHeight());
  }

  private Ticks ticks(double length) {
    double spacing = isBelow() ? 70 : 36;
    Ticks ticks = Ticks.of(scale.span(), (int) (length / spacing));
    if (style.isPiecewise() && length * steps().closest() > spacing / 2) {
      ticks = steps();
    } else if (scale.hasThreshold()) {
      ticks = ticks.with(1, "1", 0.4 * spacing / length);
    }
    return new TickFormat(
            style.getHeatMapDecimalValueFormatter(),
            style.getHeatMapValueDecimalPattern(),
            style.getLocale(),
            true)
        .apply(ticks);
  }

  /**
   * A tick where each two steps of colour meet or, if they are not ranged, in each one's middle.
   */
  private Ticks steps() {
    int levels = scale.levels();
    double shift = style.isPiecewiseRanged() ? 0 : 0.5;
    return new Ticks(
        scale.span(),
        IntStream.range(0, style.isPiecewiseRanged() ? levels + 1 : levels)
            .mapToDouble(level -> scale.span().at(scale.start(level + shift)))
            .mapToObj(value -> new Tick(value, NumberText.of(value)))
            .toList(),
        "");
  }

  /** From the bar to the far side of its labels. */
  private double labelsRoom(Ticks ticks) {
    if (isBelow()) {
      return LABEL_GAP + style.getLegendFont().getSize2D();
    }
    return LABEL_GAP
        + ticks.labelled().stream()
            .mapToDouble(tick -> Label.of(tick.label()).width(style.getLegendFont()))
            .max()
            .orElse(0);
  }

  private Paragraph title(Ticks ticks, double length) {
    return Paragraph.of(ticks.title(name), style.getAxisTitleFont(), length, 2);
  }

  /** The room that the bar takes in a chart of this size. */
  Margins room(int width, int height) {
    double length = length((isBelow() ? width : height) - 80);
    Ticks ticks = ticks(length);
    Paragraph title = title(ticks, length);
    double bar = GAP + thickness() + labelsRoom(ticks);
    if (isBelow()) {
      return new Margins(0, 0, bar + 6 + title.height(), 0);
    }
    return goesAbove(title)
        ? new Margins(title.height() + 2, 0, 0, bar)
        : new Margins(0, 0, 0, bar + 6 + title.height());
  }

  /** A symbol goes above the bar, where it cannot be mistaken for the next panel's axis title. */
  private boolean goesAbove(Paragraph title) {
    return title.width() < 2 * GAP + thickness();
  }

  void paint(Graphics2D g, AxesLayout axes) {
    Rectangle2D area = axes.area();
    double length = length(isBelow() ? area.getWidth() : area.getHeight());
    // From (along the bar, across it) to the picture.
    AffineTransform place =
        isBelow()
            ? AffineTransform.getTranslateInstance(
                area.getCenterX() - length / 2, area.getMaxY() + axes.belowAxis() + GAP)
            : new AffineTransform(
                0,
                -1,
                1,
                0,
                area.getMaxX() + axes.beside(true) + GAP,
                area.getCenterY() + length / 2);
    // A pointed end says that some values lie beyond it.
    double start = scale.hasValuesBelow() ? TIP : 0;
    double end = length - (scale.hasValuesAbove() ? TIP : 0);
    Path2D outline = outline(start, end, length);
    outline.transform(place);
    Graphics2D inside = Theme.crisp(g);
    inside.clip(outline);
    for (int level = 0; level < scale.levels(); level++) {
      // Each colour runs to the far end, under the next, so that no viewer shows seams.
      double from = level == 0 ? 0 : start + (end - start) * scale.start(level);
      Rectangle2D band = new Rectangle2D.Double(from, 0, length - from, thickness());
      inside.setColor(scale.colourOfLevel(level));
      inside.fill(place.createTransformedShape(band).getBounds2D());
    }
    inside.dispose();
    g.setColor(style.getChartFontColor());
    g.setStroke(Theme.stroke(0.8f));
    g.draw(outline);
    Ticks ticks = ticks(length);
    for (Tick tick : ticks.all()) {
      paintTick(g, place, start + (end - start) * scale.span().fraction(tick.value()), tick);
    }
    Paragraph title = title(ticks, length);
    Point2D beyond = at(place, (start + end) / 2, thickness() + labelsRoom(ticks) + 6);
    if (isBelow()) {
      title.draw(g, beyond.getX(), beyond.getY(), Label.CENTRE);
    } else if (goesAbove(title)) {
      Point2D top = at(place, length + 6 + title.height(), thickness() / 2);
      title.draw(g, top.getX(), top.getY(), Label.CENTRE);
    } else {
      title.drawUpright(g, beyond.getX(), beyond.getY());
    }
  }

  private void paintTick(Graphics2D g, AffineTransform place, double along, Tick tick) {
    double edge = thickness();
    double mark = tick.label().isEmpty() ? 2 : 4;
    g.draw(new Line2D.Double(at(place, along, edge), at(place, along, edge + mark)));
    double middle = isBelow() ? style.getLegendFont().getSize2D() / 2 : 0;
    Point2D text = at(place, along, edge + LABEL_GAP + middle);
    Label.of(tick.label())
        .draw(
            g,
            style.getLegendFont(),
            text.getX(),
            text.getY(),
            isBelow() ? Label.CENTRE : Label.LEFT);
  }

  private static Point2D at(AffineTransform place, double along, double across) {
    return place.transform(new Point2D.Double(along, across), null);
  }

  private Path2D outline(double start, double end, double length) {
    Path2D outline = new Path2D.Double();
    outline.moveTo(end, 0);
    outline.lineTo(length, thickness() / 2);
    outline.lineTo(end, thickness());
    outline.lineTo(start, thickness());
    outline.lineTo(0, thickness() / 2);
    outline.lineTo(start, 0);
    outline.closePath();
    return outline;
  }
}
