package org.knowm.xchart.internal.chartpart;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.text.Format;
import java.util.Collections;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.XYStyler;

/**
 * Runs XChart's painters one at a time, in a given area and with given ticks. It draws nothing
 * itself, and is TB Lab's only class in XChart's package: XChart has no public way to place a
 * chart's area or to choose its ticks. A new version of XChart may compile here and yet place
 * things elsewhere: {@code XChartPaintsTest} checks where they land.
 *
 * <p>Ticks are distances in pixels from the area's left or lower edge.
 */
public final class PlacedParts<S extends AxesChartStyler> {
  /** XChart skips a tick that lies exactly on the area's edge. */
  private static final double INSIDE = 1e-6;

  private final AxesChart<S, XYSeries> chart;
  private final S style;
  private final Rectangle2D area;
  private final Axes axes;

  /** Gives the chart these axes, so that its annotations and {@code getScreenX...} use them. */
  @SuppressWarnings("unchecked") // Axes with given ranges never read the series.
  public PlacedParts(AxesChart<S, ?> owner, Rectangle2D area) {
    chart = (AxesChart<S, XYSeries>) owner;
    style = chart.getStyler();
    this.area = area;
    axes = new Axes();
    chart.axisPair = axes;
    chart.plot.bounds = area;
  }

  /** Sets the horizontal axis. {@code format} writes its values in tool tips. */
  public void setXAxis(double min, double max, Function<Double, String> format) {
    place(axes.getXAxis(), min, max, format);
  }

  /** Adds a vertical axis. {@code line} says whether it has a line as well as ticks. */
  public void addYAxis(
      int group, double min, double max, boolean line, Function<Double, String> format) {
    Axis_Y<S, XYSeries> axis = new Axis_Y<>(chart, group);
    place(axis, min, max, format);
    axis.setAxisLineOwner(line);
    axes.vertical.put(group, axis);
  }

  private void place(Axis_<?, ?> axis, double min, double max, Function<Double, String> format) {
    axis.setMin(min);
    axis.setMax(max);
    axis.bounds.setRect(area);
    axis.axisTickCalculator = new GivenTicks(List.of(), new Formatter_Custom(format));
  }

  /** The backgrounds, the grid, the border and the ticks inside it. */
  public void paintSurface(
      Graphics2D g, int width, int height, List<Double> xTicks, List<Double> yTicks) {
    setTicks(axes.getXAxis(), xTicks, area.getWidth());
    setTicks(axes.getYAxis(), yTicks, area.getHeight());
    atSize(width, height, () -> chart.paintBackground(g));
    chart.plot.plotSurface.paint(g);
  }

  /** The horizontal axis's line, at {@code y}, and its tick marks. */
  public void paintXAxis(Graphics2D g, double y, List<Double> ticks) {
    Axis_X<S, XYSeries> axis = axes.getXAxis();
    setTicks(axis, ticks, area.getWidth());
    axis.bounds.y = y;
    paintMarks(g, axis, new Rectangle2D.Double());
  }

  /** A vertical axis's line, at {@code x}, and its tick marks. */
  public void paintYAxis(Graphics2D g, int group, double x, List<Double> ticks) {
    Axis_Y<S, XYSeries> axis = axes.getYAxis(group);
    setTicks(axis, ticks, area.getHeight());
    axis.bounds.x = x;
    paintMarks(g, axis, new Rectangle2D.Double(x - tickRoom(), 0, 0, 0));
  }

  private double tickRoom() {
    return style.getAxisTickMarkLength() + style.getAxisTickPadding();
  }

  /** XChart places a vertical axis by its title's box, past labels that here are empty. */
  private void paintMarks(Graphics2D g, Axis_<S, XYSeries> axis, Rectangle2D titleBox) {
    axis.axisTitle =
        new AxisTitle<>(chart, null, axis, axis.index) {
          @Override
          public Rectangle2D getBounds() {
            return titleBox;
          }
        };
    axis.axisTick.paint(g);
  }

  private static void setTicks(Axis_<?, ?> axis, List<Double> ticks, double length) {
    axis.axisTickCalculator =
        new GivenTicks(
            ticks.stream().map(at -> Math.max(INSIDE, Math.min(length - INSIDE, at))).toList(),
            axis.axisTickCalculator.getAxisFormat());
  }

  /** Paints series, in order, over the axes' ranges. */
  public void paintSeries(Graphics2D g, XYStyler styler, List<XYSeries> series) {
    new Layer(styler, series).paint(g, 0, 0);
  }

  /** Whether tool tips are always shown, or a Swing panel has asked for them. */
  public boolean wantsToolTips() {
    return style.isToolTipsAlwaysVisible() || chart.getInteractionData() != null;
  }

  /** Paints series whose points get tool tips. */
  public void paintWithToolTips(Graphics2D g, XYStyler styler, List<XYSeries> series) {
    chart.enableInteractionData();
    Layer layer = new Layer(styler, series);
    layer.plot.plotContent.interactionData = chart.getInteractionData();
    layer.paint(g, 0, 0);
  }

  /** The user's annotations, and tool tips if they are always shown. */
  public void paintAnnotations(Graphics2D g, int width, int height) {
    atSize(
        width,
        height,
        () -> {
          chart.annotations.forEach(annotation -> annotation.paint(g));
          chart.paintAlwaysVisibleToolTips(g);
        });
  }

  /** A chart keeps its own size when it is painted at another, as in a panel. */
  private void atSize(int width, int height, Runnable painting) {
    int ownWidth = chart.getWidth();
    int ownHeight = chart.getHeight();
    chart.setWidth(width);
    chart.setHeight(height);
    try {
      painting.run();
    } finally {
      chart.setWidth(ownWidth);
      chart.setHeight(ownHeight);
    }
  }

  private record GivenTicks(List<Double> getTickLocations, Format getAxisFormat)
      implements AxisTickCalculator {
    @Override
    public List<String> getTickLabels() {
      return Collections.nCopies(getTickLocations.size(), "");
    }
  }

  /** The first vertical axis has the grid, and stands in for any group that has no axis. */
  private final class Axes extends AxisPair<S, XYSeries> {
    final TreeMap<Integer, Axis_Y<S, XYSeries>> vertical = new TreeMap<>();

    Axes() {
      super(chart);
    }

    @Override
    Axis_Y<S, XYSeries> getYAxis() {
      return vertical.firstEntry().getValue();
    }

    @Override
    Axis_Y<S, XYSeries> getYAxis(int group) {
      return vertical.getOrDefault(group, getYAxis());
    }

    @Override
    Axis_Y<S, XYSeries> getLeftGridlineMasterAxis() {
      return getYAxis();
    }

    @Override
    Axis_Y<S, XYSeries> getRightGridlineMasterAxis() {
      return getYAxis();
    }

    @Override
    Rectangle2D.Double getLeftYAxisBounds() {
      return new Rectangle2D.Double(0, area.getY(), area.getX(), area.getHeight());
    }
  }

  /** A chart that shares the axes and the area, and paints only its series. */
  private final class Layer extends AxesChart<XYStyler, XYSeries> {
    @SuppressWarnings("unchecked") // The painter of series reads only the axes' ranges.
    Layer(XYStyler styler, List<XYSeries> series) {
      super(0, 0, styler);
      axisPair = (AxisPair<XYStyler, XYSeries>) (AxisPair<?, ?>) axes;
      plot = new Plot_XY<>(this);
      plot.bounds = area;
      series.forEach(one -> seriesMap.put(Integer.toString(seriesMap.size()), one));
    }

    @Override
    public void paint(Graphics2D g, int width, int height) {
      plot.plotContent.paint(g);
    }
  }
}
