package org.tblab.figure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.figure.Figures.heatmap;
import static org.tblab.figure.Figures.plot;
import static org.tblab.figure.SampleFigures.axes;
import static org.tblab.figure.SampleFigures.colourAt;
import static org.tblab.figure.SampleFigures.column;
import static org.tblab.figure.SampleFigures.grid;
import static org.tblab.figure.SampleFigures.image;
import static org.tblab.figure.SampleFigures.run;

import java.awt.Color;
import java.awt.Graphics;
import java.awt.Shape;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import org.apache.batik.ext.awt.g2d.DefaultGraphics2D;
import org.apache.batik.ext.awt.g2d.GraphicContext;
import org.junit.jupiter.api.Test;
import org.knowm.xchart.ChartEncoder;
import org.knowm.xchart.internal.chartpart.IChart;
import org.knowm.xchart.style.Styler.YAxisPosition;
import org.tblab.figure.axes.AxesLayout;
import org.tblab.figure.style.Theme;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Who makes the drawing calls, and whether XChart puts things where the layout says. */
class XChartPaintsTest {
  private static final Table BAND =
      Table.create(
          column("time", 0, 1),
          column("I", 5, 5),
          column("I lower", 3, 3),
          column("I upper", 8, 8),
          column("I observed", 1, 2),
          column("N", 100, 900));

  /** A shape that was drawn or filled, and the innermost of XChart's painters that called. */
  private record Call(Color colour, String painter, Rectangle2D box) {}

  private static final class Recorder extends DefaultGraphics2D {
    private final List<Call> calls;

    Recorder(GraphicContext context, List<Call> calls) {
      super(false);
      gc = context;
      this.calls = calls;
    }

    @Override
    public Graphics create() {
      return new Recorder((GraphicContext) gc.clone(), calls);
    }

    @Override
    public void dispose() {}

    @Override
    public void drawString(String text, float x, float y) {}

    @Override
    public void fill(Shape shape) {
      draw(shape);
    }

    @Override
    public void draw(Shape shape) {
      String painter =
          StackWalker.getInstance()
              .walk(
                  frames ->
                      frames
                          .map(StackWalker.StackFrame::getClassName)
                          .filter(name -> name.startsWith("org.knowm.xchart.internal"))
                          .map(name -> name.substring(name.lastIndexOf('.') + 1))
                          .findFirst()
                          .orElse("TB Lab"));
      calls.add(new Call(getColor(), painter, shape.getBounds2D()));
    }
  }

  private static List<Call> calls(IChart chart) {
    List<Call> calls = new ArrayList<>();
    chart.paint(new Recorder(new GraphicContext(), calls), chart.getWidth(), chart.getHeight());
    return calls;
  }

  private static List<String> painters(IChart chart, Color colour) {
    return calls(chart).stream().filter(c -> c.colour.equals(colour)).map(Call::painter).toList();
  }

  @Test
  void aCurveIsOnePathFromXChartsPainter() {
    Plot plot = plot(run(), "I");
    assertThat(painters(plot, plot.getSeries("I").getLineColor()))
        .containsExactly("PlotContent_XY");
  }

  @Test
  void everyShapeButTheLegendIsXCharts() {
    Plot bands = plot(BAND, "I").horizontal(4, "target").logY();
    bands.addSeries("survey", new double[] {0.2, 0.5}, new double[] {6, 2}, new double[] {1, 3});
    Plot bars =
        plot(
            Table.create(
                StringColumn.create("parameter", "a", "b"),
                column("prcc", 0.5, -0.2),
                column("lower", 0.4, -0.3),
                column("upper", 0.7, 0.1)));
    HeatMap map = heatmap(grid(5, "deaths", (x, y) -> x + y));
    bands.getStyler().setLegendVisible(false);
    map.getStyler().setLegendVisible(false);
    for (IChart chart : List.of(bands, bars, map)) {
      assertThat(calls(chart).stream().map(Call::painter).distinct())
          .containsExactlyInAnyOrder(
              "Chart", "PlotSurface_AxesChart", "PlotContent_XY", "AxisTickMarks");
    }
  }

  @Test
  void aBandFollowsItsSeriesToASecondAxis() {
    Plot plot = plot(BAND, "N", "I");
    plot.getSeries("I").setYAxisGroup(1).setFillColor(Color.GREEN);
    plot.getStyler().setYAxisGroupPosition(1, YAxisPosition.Right);
    plot.getStyler().setYAxisMin(1, 0.0).setYAxisMax(1, 10.0).setYAxisMin(0.0).setYAxisMax(1000.0);
    BufferedImage image = image(plot);
    assertThat(colourAt(image, axes(plot), 0.1, 750)).isEqualTo(Color.GREEN.getRGB());
    assertThat(colourAt(image, axes(plot), 0.1, 850)).isEqualTo(Color.WHITE.getRGB());
  }

  @Test
  void xChartsCoordinatesAreThoseOfThePicture() {
    Plot plot = plot(BAND, "I").logY();
    plot.getStyler().setPlotContentSize(0.8);
    BufferedImage image = image(plot);
    AxesLayout axes = axes(plot);
    assertThat(plot.getScreenXFromChart(1)).isCloseTo(axes.x(1), within(1e-9));
    assertThat(plot.getScreenYFromChart(2)).isCloseTo(axes.y(2), within(1e-9));
    assertThat(colourAt(image, axes, 1, 2)).isEqualTo(Theme.INK.getRGB());
  }

  @Test
  void axesRunAlongTheAreasEdgesWithTheirTicksOutside() {
    Plot plot = plot(BAND, "I", "N").rightAxis("N");
    Rectangle2D area = axes(plot).area();
    int tick = plot.getStyler().getAxisTickMarkLength();
    List<String> drawn =
        calls(plot).stream()
            .filter(call -> call.painter.equals("AxisTickMarks"))
            .map(
                call ->
                    pixels(
                        call.box.getX(), call.box.getY(), call.box.getMaxX(), call.box.getMaxY()))
            .toList();
    double left = area.getX();
    double right = area.getMaxX();
    double foot = area.getMaxY();
    double x = axes(plot).x(1);
    double y = axes(plot).y(4);
    assertThat(drawn)
        .contains(
            pixels(left, foot, right, foot),
            pixels(left, area.getY(), left, foot),
            pixels(right, area.getY(), right, foot),
            pixels(x, foot, x, foot + tick),
            pixels(left - tick, y, left, y));
  }

  private static String pixels(double... coordinates) {
    return Arrays.toString(Arrays.stream(coordinates).mapToLong(Math::round).toArray());
  }

  @Test
  void paintingLeavesTheSeriesAsTheyWere() {
    Plot plot = plot(BAND, "I");
    plot.addSeries("added", new double[] {0, 1}, new double[] {0, 4});
    image(plot.logY());
    assertThat(SampleFigures.names(plot)).containsExactly("I", "I observed", "added");
    assertThat(plot.getSeries("added").getLineColor()).isNull();
    assertThat(plot.getSeries("added").getYData()).containsExactly(0, 4);
  }

  @Test
  void xChartsOwnEncoderTakesThePlot() throws IOException {
    Plot plot = plot(BAND, "I");
    plot.getSeries("I").setFillColor(Color.GREEN);
    byte[] png = ChartEncoder.getBytes(plot, "png");
    BufferedImage image = ImageIO.read(new ByteArrayInputStream(png));
    assertThat(image.getRGB((int) axes(plot).x(0.5), (int) axes(plot).y(7)))
        .isEqualTo(Color.GREEN.getRGB());
  }
}
