package org.tblab.figure.axes;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.internal.chartpart.AxesChart;
import org.knowm.xchart.style.AxesChartStyler;
import org.tblab.figure.axes.Ticks.Tick;
import org.tblab.figure.style.Label;
import org.tblab.figure.style.Paragraph;
import org.tblab.support.Internal;

/** A chart's title, axes and grid, laid out around the area for its data as its styler asks. */
@Internal
public final class AxesLayout {
  private static final double GAP = 6;
  private static final double LEAST_AREA = 20;

  private final AxesChartStyler style;
  private final int width;
  private final int height;
  private final Paragraph title;
  private final Paragraph xTitle;
  private final Paragraph yTitle;
  private final Ticks xTicks;
  private final Ticks yTicks;
  private final double yLabelsWidth;
  private final Rectangle2D area;

  /**
   * @param x the axis, given how many intervals it has room for; {@code y} likewise
   * @param key the room that a legend or a colour bar needs
   * @param least the margins of neighbouring panels, to line up with
   */
  public AxesLayout(
      AxesChart<?, ?> chart,
      int width,
      int height,
      IntFunction<Ticks> x,
      IntFunction<Ticks> y,
      Margins key,
      Margins least) {
    this.style = chart.getStyler();
    this.width = width;
    this.height = height;
    int padding = style.getChartPadding();
    Font font = style.getAxisTitleFont();
    String xName = shown(chart.getXAxisTitle(), style.isXAxisTitleVisible());
    double across = Math.max(LEAST_AREA, width - key.right() - 90);

    title =
        Paragraph.of(
            shown(chart.getTitle(), style.isChartTitleVisible()),
            style.getChartTitleFont(),
            width - 100,
            3);
    double top =
        Math.max(
            least.top(),
            padding + Math.max(key.top(), title.height() + (title.height() > 0 ? GAP : 0)));
    xTitle = Paragraph.of(horizontal(x, across).title(xName), font, across, 2);
    double bottom = Math.max(least.bottom(), belowAxis() + padding + key.bottom());
    double tall = Math.max(LEAST_AREA, height - top - bottom);

    yTicks =
        formatted(
            y.apply(intervals(tall, style.getYAxisTickMarkSpacingHint())),
            style.getYAxisTickLabelsFormattingFunction(),
            style.getYAxisDecimalPattern());
    yTitle =
        Paragraph.of(
            yTicks.title(shown(chart.getYAxisTitle(), style.isYAxisTitleVisible())), font, tall, 3);
    yLabelsWidth =
        style.isYAxisTicksVisible() ? widest(yTicks) + style.getAxisTickMarkLength() + 4 : 0;
    double left = Math.max(least.left(), padding + yTitle.height() + GAP + yLabelsWidth);
    double overhang = widest(horizontal(x, across)) / 2;
    double right = Math.max(least.right(), Math.max(padding + key.right(), overhang + 4));
    area =
        new Rectangle2D.Double(
            Math.ceil(left),
            Math.ceil(top),
            Math.max(LEAST_AREA, Math.floor(width - left - right)),
            Math.floor(tall));
    xTicks = horizontal(x, area.getWidth());
  }

  public static void requireSize(int width, int height) {
    if (Math.min(width, height) < 150 || Math.max(width, height) > 4000) {
      throw new IllegalArgumentException(
          "A chart cannot be "
              + width
              + " by "
              + height
              + ". Give its size in pixels, each side from 150 to 4000.");
    }
  }

  private static String shown(@Nullable String text, boolean visible) {
    return visible && text != null ? text : "";
  }

  private static int intervals(double length, int spacing) {
    return Math.max(length > 3 * spacing ? 5 : 3, (int) (length / Math.max(spacing, 10)));
  }

  /** As many ticks as leave space between their labels. */
  private Ticks horizontal(IntFunction<Ticks> axis, double length) {
    for (int count = intervals(length + 40, style.getXAxisTickMarkSpacingHint()); ; count--) {
      Ticks ticks =
          formatted(
              axis.apply(count),
              style.getXAxisTickLabelsFormattingFunction(),
              style.getXAxisDecimalPattern());
      if (count <= 2 || closest(ticks) * length > widest(ticks) + 10) {
        return ticks;
      }
    }
  }

  private static double closest(Ticks ticks) {
    List<Tick> labelled = ticks.labelled();
    double closest = 1;
    for (int i = 1; i < labelled.size(); i++) {
      closest =
          Math.min(
              closest,
              ticks.span().fraction(labelled.get(i).value())
                  - ticks.span().fraction(labelled.get(i - 1).value()));
    }
    return closest;
  }

  private Ticks formatted(
      Ticks ticks, @Nullable Function<Double, String> format, @Nullable String axisPattern) {
    String pattern = axisPattern != null ? axisPattern : style.getDecimalPattern();
    if (format == null && pattern != null) {
      return ticks.relabelled(
          new DecimalFormat(pattern, DecimalFormatSymbols.getInstance(style.getLocale()))::format);
    }
    return format == null ? ticks : ticks.relabelled(format);
  }

  private Paragraph label(Tick tick) {
    return Paragraph.of(tick.label(), style.getAxisTickLabelsFont(), 0.36 * width, 1);
  }

  private double widest(Ticks ticks) {
    return ticks.labelled().stream().mapToDouble(tick -> label(tick).width()).max().orElse(0);
  }

  private double xLabelsHeight() {
    return style.isXAxisTicksVisible()
        ? style.getAxisTickMarkLength() + 3 + 1.25 * style.getAxisTickLabelsFont().getSize2D()
        : 0;
  }

  /** The height of the x axis's labels and title. */
  public double belowAxis() {
    return xLabelsHeight() + (xTitle.height() > 0 ? GAP / 2 + xTitle.height() : 0);
  }

  public Rectangle2D area() {
    return area;
  }

  public Margins margins() {
    return new Margins(area.getY(), area.getX(), height - area.getMaxY(), width - area.getMaxX());
  }

  public Ticks yTicks() {
    return yTicks;
  }

  public Extent.Span xSpan() {
    return xTicks.span();
  }

  public Extent.Span ySpan() {
    return yTicks.span();
  }

  public double x(double value) {
    return area.getX() + area.getWidth() * xSpan().fraction(value);
  }

  public double y(double value) {
    return area.getMaxY() - area.getHeight() * ySpan().fraction(value);
  }

  /** What lies under the data. */
  public void paintGround(Graphics2D g) {
    g.setColor(style.getChartBackgroundColor());
    g.fill(new Rectangle2D.Double(0, 0, width, height));
    g.setColor(style.getPlotBackgroundColor());
    g.fill(area);
    Path2D grid = new Path2D.Double();
    if (style.isPlotGridVerticalLinesVisible()) {
      xTicks.labelled().forEach(tick -> grid.append(vertical(tick.value()), false));
    }
    if (style.isPlotGridHorizontalLinesVisible()) {
      yTicks.labelled().forEach(tick -> grid.append(horizontalLine(tick.value()), false));
    }
    g.setColor(style.getPlotGridLinesColor());
    g.setStroke(style.getPlotGridLinesStroke());
    g.draw(grid);
  }

  Line2D vertical(double value) {
    return new Line2D.Double(x(value), area.getY(), x(value), area.getMaxY());
  }

  Line2D horizontalLine(double value) {
    return new Line2D.Double(area.getX(), y(value), area.getMaxX(), y(value));
  }

  /** What lies over and around the data. */
  public void paintAxes(Graphics2D g) {
    g.setStroke(style.getAxisTickMarksStroke());
    if (style.isPlotBorderVisible()) {
      g.setColor(style.getPlotBorderColor());
      g.draw(area);
    }
    if (style.isXAxisTicksVisible()) {
      paintXAxis(g);
    }
    if (style.isYAxisTicksVisible()) {
      paintYAxis(g);
    }
    g.setColor(style.getChartTitleFontColor());
    double titleLeft = Math.min(area.getX(), width - style.getChartPadding() - title.width());
    title.draw(g, titleLeft, style.getChartPadding() - 2, Label.LEFT);
    g.setColor(orInk(style.getXAxisTitleColor()));
    double centre = Math.min(area.getCenterX(), width - 4 - xTitle.width() / 2);
    xTitle.draw(g, centre, area.getMaxY() + xLabelsHeight() + GAP / 2, Label.CENTRE);
    g.setColor(orInk(style.getYAxisTitleColor()));
    yTitle.drawUpright(g, area.getX() - yLabelsWidth - GAP - yTitle.height(), area.getCenterY());
  }

  private Color orInk(@Nullable Color colour) {
    return Objects.requireNonNullElse(colour, style.getChartFontColor());
  }

  private void paintXAxis(Graphics2D g) {
    double base = area.getMaxY();
    Path2D lines = new Path2D.Double();
    if (style.isAxisTicksLineVisible()) {
      lines.append(new Line2D.Double(area.getX() - 0.5, base, area.getMaxX(), base), false);
    }
    g.setColor(style.getXAxisTickLabelsColor());
    for (Tick tick : xTicks.all()) {
      double at = x(tick.value());
      lines.append(new Line2D.Double(at, base, at, base + length(tick)), false);
      label(tick).draw(g, at, base + style.getAxisTickMarkLength() + 3, Label.CENTRE);
    }
    g.setColor(style.getXAxisTickMarksColor());
    g.draw(lines);
  }

  private void paintYAxis(Graphics2D g) {
    double base = area.getX();
    Path2D lines = new Path2D.Double();
    if (style.isAxisTicksLineVisible()) {
      lines.append(new Line2D.Double(base, area.getY(), base, area.getMaxY()), false);
    }
    g.setColor(style.getYAxisTickLabelsColor());
    for (Tick tick : yTicks.all()) {
      double at = y(tick.value());
      lines.append(new Line2D.Double(base, at, base - length(tick), at), false);
      Paragraph label = label(tick);
      label.draw(g, base - style.getAxisTickMarkLength() - 4, at - label.height() / 2, Label.RIGHT);
    }
    g.setColor(style.getYAxisTickMarksColor());
    g.draw(lines);
  }

  private double length(Tick tick) {
    return style.isAxisTicksMarksVisible()
        ? style.getAxisTickMarkLength() * (tick.label().isEmpty() ? 0.55 : 1)
        : 0;
  }
}
