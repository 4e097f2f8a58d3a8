package org.tblab.figure.axes;

import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.internal.chartpart.AxesChart;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.Styler.YAxisPosition;
import org.tblab.figure.axes.Extent.Span;
import org.tblab.figure.axes.Ticks.Tick;
import org.tblab.figure.style.Paragraph;
import org.tblab.support.Internal;

/**
 * Where a chart's area, axes and titles go, as its styler asks. It measures typeset text, and can
 * line up with neighbouring panels, neither of which XChart's own layout does. It draws nothing.
 */
@Internal
public final class AxesLayout {
  /** The limits of a chart's sides, in pixels: room for axes, and a saved PNG that fits memory. */
  public static final int LEAST_SIDE = 150;

  public static final int MOST_SIDE = 4000;

  /** XChart leaves a narrower area empty. */
  private static final double LEAST_AREA = 30;

  /** A guess at the width of a vertical axis and the padding, before they are measured. */
  private static final double USUAL_MARGINS = 90;

  private static final double LEAST_LABEL_GAP = 10;

  /** The share of the chart's width beyond which a tick's label, such as a bar's name, wraps. */
  private static final double WIDEST_LABEL = 0.36;

  private static final int MOST_LABEL_LINES = 4;

  /**
   * A vertical axis.
   *
   * @param group XChart's number for it
   * @param hasLine false where it is merged with another axis, whose line and tick places it shares
   * @param offset from the area's edge to its line
   * @param width from its line to the far side of its title
   */
  public record YAxis(
      int group,
      boolean right,
      boolean hasLine,
      Ticks ticks,
      Paragraph title,
      double offset,
      double width) {}

  private final AxesChartStyler style;
  private final int width;
  private final int height;
  private final Paragraph title;
  private final Paragraph xTitle;
  private final Ticks xTicks;
  private final List<YAxis> yAxes = new ArrayList<>();
  private final double belowAxis;
  private final double tall;
  private final Rectangle2D area;

  /**
   * @param x the axis, given how many intervals it has room for
   * @param y likewise, for each of XChart's groups of series
   * @param key the room that a legend or a colour bar needs
   * @param least the margins of neighbouring panels, to line up with
   */
  public AxesLayout(
      AxesChart<?, ?> chart,
      int width,
      int height,
      IntFunction<Ticks> x,
      Map<Integer, IntFunction<Ticks>> y,
      Margins key,
      Margins least) {
    this.style = chart.getStyler();
    this.width = width;
    this.height = height;
    int padding = style.getChartPadding();
    String heading = shown(chart.getTitle(), style.isChartTitleVisible());
    title = Paragraph.of(heading, style.getChartTitleFont(), width - USUAL_MARGINS - 10, 3);
    double aboveArea = title.height() > 0 ? title.height() + style.getChartTitlePadding() : 0;
    double top = Math.max(least.top(), padding + Math.max(key.top(), aboveArea));

    double across = Math.max(LEAST_AREA, width - key.right() - USUAL_MARGINS);
    Ticks likely = horizontal(x, across);
    String xName = likely.title(shown(chart.getXAxisTitle(), style.isXAxisTitleVisible()));
    xTitle = Paragraph.of(xName, style.getAxisTitleFont(), across, 2);
    belowAxis =
        style.getPlotMargin()
            + (style.isXAxisTicksVisible() ? xTickRoom() + tallestXLabel(likely) : 0)
            + (xTitle.height() > 0 ? style.getAxisTitlePadding() / 2.0 + xTitle.height() : 0);
    double bottom = Math.max(least.bottom(), belowAxis + padding + key.bottom());
    tall = Math.max(LEAST_AREA, height - top - bottom);

    new TreeMap<>(y).forEach((group, ticks) -> addYAxis(chart, group, ticks));
    double left =
        Math.max(Math.max(least.left(), style.getYAxisLeftWidthHint()), padding + beside(false));
    double overhang = widestXLabel(likely) / 2 + 4;
    double right =
        Math.max(least.right(), Math.max(padding + beside(true) + key.right(), overhang));
    area =
        new Rectangle2D.Double(
            Math.ceil(left),
            Math.ceil(top),
            Math.max(LEAST_AREA, Math.floor(width - left - right)),
            Math.floor(tall));
    xTicks = horizontal(x, area.getWidth());
  }

  public static void requireSize(int width, int height) {
    if (Math.min(width, height) < LEAST_SIDE || Math.max(width, height) > MOST_SIDE) {
      throw new IllegalArgumentException(
          "A chart cannot be %s by %s. Give its size in pixels, each side from %s to %s."
              .formatted(width, height, LEAST_SIDE, MOST_SIDE));
    }
  }

  private static String shown(@Nullable String text, boolean visible) {
    return visible && text != null ? text : "";
  }

  private void addYAxis(AxesChart<?, ?> chart, int group, IntFunction<Ticks> axis) {
    Ticks own = axis.apply(intervals(tall, style.getYAxisTickMarkSpacingHint()));
    Optional<YAxis> master =
        yAxes.stream()
            .filter(a -> style.getYAxisVisualGroup(a.group) == style.getYAxisVisualGroup(group))
            .findFirst();
    Ticks ticks =
        TickFormat.ofY(style, chart, group)
            .apply(master.map(other -> own.levelWith(other.ticks)).orElse(own));
    String name = ticks.title(shown(chart.getYAxisGroupTitle(group), style.isYAxisTitleVisible()));
    Paragraph text = Paragraph.of(name, style.getAxisTitleFont(), tall, 3);
    boolean right = style.getYAxisGroupPosistion(group) == YAxisPosition.Right;
    double inner = beside(right);
    double labels = style.isYAxisTicksVisible() ? yTickRoom() + widestYLabel(ticks) : 0;
    yAxes.add(
        new YAxis(
            group,
            right,
            master.isEmpty(),
            ticks,
            text,
            inner > 0 ? Math.ceil(inner) + style.getChartPadding() : style.getPlotMargin(),
            labels + style.getAxisTitlePadding() + text.height()));
  }

  /** The width of the vertical axes on the right, or on the left. */
  public double beside(boolean right) {
    return yAxes.stream()
        .filter(axis -> axis.right == right)
        .mapToDouble(axis -> axis.offset + axis.width)
        .max()
        .orElse(0);
  }

  private static int intervals(double length, int spacing) {
    return Math.max(length > 3 * spacing ? 5 : 3, (int) (length / Math.max(spacing, 10)));
  }

  /** As many ticks as leave space between their labels. */
  private Ticks horizontal(IntFunction<Ticks> axis, double length) {
    int most = style.getXAxisMaxLabelCount() > 0 ? style.getXAxisMaxLabelCount() : MOST_SIDE;
    double sine = Math.abs(Math.sin(Math.toRadians(style.getXAxisLabelRotation())));
    TickFormat format = TickFormat.ofX(style);
    for (int count = intervals(length + 40, style.getXAxisTickMarkSpacingHint()); ; count--) {
      Ticks ticks = format.apply(axis.apply(count));
      // Slanted labels pass one another, so they need only the room of their height.
      double needed = Math.min(widest(ticks), lineHeight() / sine) + LEAST_LABEL_GAP;
      boolean fits = ticks.closest() * length * style.getPlotContentSize() > needed;
      if (count <= 2 || (fits && ticks.labelled().size() <= most)) {
        return ticks;
      }
    }
  }

  Paragraph label(Tick tick) {
    return Paragraph.of(tick.label(), style.getAxisTickLabelsFont(), WIDEST_LABEL * width, 1);
  }

  /** On as many lines as fit between the ticks. */
  Paragraph yLabel(Tick tick, Ticks ticks) {
    int lines = (int) Math.max(1, ticks.closest() * tall / lineHeight());
    return Paragraph.of(
        tick.label(),
        style.getAxisTickLabelsFont(),
        WIDEST_LABEL * width,
        Math.min(lines, MOST_LABEL_LINES));
  }

  /** The height that a bar's name needs in a chart of this width. */
  public static double nameHeight(String name, AxesChartStyler style, int width) {
    return Paragraph.of(name, style.getAxisTickLabelsFont(), WIDEST_LABEL * width, MOST_LABEL_LINES)
        .height();
  }

  double widestYLabel(Ticks ticks) {
    return ticks.labelled().stream()
        .mapToDouble(tick -> yLabel(tick, ticks).width())
        .max()
        .orElse(0);
  }

  private double lineHeight() {
    return Paragraph.LEADING * style.getAxisTickLabelsFont().getSize2D();
  }

  private double widest(Ticks ticks) {
    return ticks.labelled().stream().mapToDouble(tick -> label(tick).width()).max().orElse(0);
  }

  /** The upright box around a label of the horizontal axis, which the styler may turn. */
  Rectangle2D turned(Paragraph label) {
    return turned(label.width());
  }

  private Rectangle2D turned(double labelWidth) {
    double angle = Math.toRadians(style.getXAxisLabelRotation());
    double cosine = Math.abs(Math.cos(angle));
    double sine = Math.abs(Math.sin(angle));
    return new Rectangle2D.Double(
        0, 0, cosine * labelWidth + sine * lineHeight(), sine * labelWidth + cosine * lineHeight());
  }

  private double widestXLabel(Ticks ticks) {
    return turned(widest(ticks)).getWidth();
  }

  double tallestXLabel(Ticks ticks) {
    return turned(widest(ticks)).getHeight();
  }

  /** From a vertical axis's line to its labels. */
  double yTickRoom() {
    return style.getAxisTickMarkLength() + style.getAxisTickPadding();
  }

  /** A pixel less, since a line of text has space above its digits. */
  double xTickRoom() {
    return yTickRoom() - 1;
  }

  /** The height of the horizontal axis, with its labels and title. */
  public double belowAxis() {
    return belowAxis;
  }

  double xAxisPosition() {
    return area.getMaxY() + style.getPlotMargin();
  }

  double position(YAxis axis) {
    return axis.right ? area.getMaxX() + axis.offset : area.getX() - axis.offset;
  }

  public int width() {
    return width;
  }

  public int height() {
    return height;
  }

  Paragraph title() {
    return title;
  }

  Paragraph xTitle() {
    return xTitle;
  }

  public Rectangle2D area() {
    return area;
  }

  public Margins margins() {
    return new Margins(area.getY(), area.getX(), height - area.getMaxY(), width - area.getMaxX());
  }

  public Ticks xTicks() {
    return xTicks;
  }

  List<YAxis> yAxes() {
    return yAxes;
  }

  /** The ticks of the first vertical axis, which has the grid and the reference lines. */
  public Ticks yTicks() {
    return yAxes.get(0).ticks;
  }

  public Span xSpan() {
    return xTicks.span();
  }

  public Span ySpan() {
    return yTicks().span();
  }

  /** Makes series for the first vertical axis. */
  public Marks marks() {
    return marks(yAxes.get(0).group);
  }

  public Marks marks(int group) {
    YAxis axis = yAxes.stream().filter(a -> a.group == group).findFirst().orElse(yAxes.get(0));
    return new Marks(xSpan(), axis.ticks.span(), axis.group);
  }

  public double x(double value) {
    return area.getX() + area.getWidth() * inset(xSpan().fraction(value));
  }

  public double y(double value) {
    return y(value, ySpan());
  }

  public double y(double value, Span span) {
    return area.getMaxY() - area.getHeight() * inset(span.fraction(value));
  }

  /** The value at a pixel: the inverse of {@link #x}. */
  public double xAt(double pixel) {
    return xSpan().at((pixel - x(xSpan().low())) / (area.getWidth() * style.getPlotContentSize()));
  }

  public double yAt(double pixel) {
    return ySpan().at((y(ySpan().low()) - pixel) / (area.getHeight() * style.getPlotContentSize()));
  }

  /** XChart gives an axis's range only the middle {@code plotContentSize} of the area. */
  private double inset(double fraction) {
    double size = style.getPlotContentSize();
    return (1 - size) / 2 + size * fraction;
  }
}
