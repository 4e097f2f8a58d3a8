package org.tblab.figure.heatmap;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Image;
import java.awt.Rectangle;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.HeatMapStyler;
import org.tblab.figure.HeatMap;
import org.tblab.figure.axes.AxesLayout;
import org.tblab.figure.axes.ChartCanvas;
import org.tblab.figure.axes.DateTicks;
import org.tblab.figure.axes.Extent;
import org.tblab.figure.axes.Extent.Span;
import org.tblab.figure.axes.Margins;
import org.tblab.figure.axes.Marks;
import org.tblab.figure.axes.Painter;
import org.tblab.figure.axes.Ticks;
import org.tblab.figure.style.Label;
import org.tblab.figure.style.NumberText;
import org.tblab.figure.style.Paragraph;
import org.tblab.figure.style.Theme;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;

/** Has XChart paint a {@link HeatMap} as its styler stands, and adds contours and a colour bar. */
@Internal
public record HeatMapPainter(
    HeatMap chart, ValueGrid grid, ColourScale scale, List<Contour> contours, List<String> names)
    implements Painter {
  /** More cells than this become an image, or a vector file would run to megabytes. */
  private static final int MOST_SHAPES = 65 * 65;

  /** On a cell darker than this, from 0 to 255, a value is printed in white. */
  private static final double DARK = 128;

  @Override
  public AxesLayout layout(int width, int height, Margins least) {
    HeatMapStyler style = chart.getStyler();
    Span x =
        new Extent(style.isXAxisLogarithmic())
            .add(grid.xs)
            .tight()
            .limited(style.getXAxisMin(), style.getXAxisMax());
    Span y =
        new Extent(style.isYAxisLogarithmic())
            .add(grid.ys)
            .tight()
            .limited(style.getYAxisMin(), style.getYAxisMax());
    if (style.isShowValue() || !names.isEmpty()) {
      x = withWholeCells(x, grid.xs);
      y = withWholeCells(y, grid.ys);
    }
    Margins bar = style.isLegendVisible() ? colourBar().room(width, height) : Margins.NONE;
    return new AxesLayout(
        chart, width, height, ticks(x, grid.xDates), Map.of(0, ticks(y, grid.yDates)), bar, least);
  }

  /** The axes end in the middle of the outer cells, unless those need room for their values. */
  private static Span withWholeCells(Span span, double[] points) {
    int last = points.length - 1;
    double before = span.low() == points[0] ? span.fraction(points[1]) / 2 : 0;
    double after = span.high() == points[last] ? (1 - span.fraction(points[last - 1])) / 2 : 0;
    return Double.isFinite(after)
        ? new Span(span.at(-before), span.at(1 + after), span.log())
        : span;
  }

  private IntFunction<Ticks> ticks(Span span, boolean dates) {
    if (!names.isEmpty()) {
      return count -> Ticks.named(span, names, count);
    }
    return count -> dates ? DateTicks.of(span, count, chart.getStyler()) : Ticks.of(span, count);
  }

  private ColourBar colourBar() {
    return new ColourBar(scale, chart.getStyler(), chart.getHeatMapSeries().getLabel());
  }

  @Override
  public void paint(Graphics2D graphics, int width, int height, Margins least) {
    AxesLayout axes = layout(width, height, least);
    try (ChartCanvas canvas = new ChartCanvas(chart, axes, graphics)) {
      if (chart.getHeatMapSeries().isEnabled()) {
        paintMap(canvas, axes);
        canvas.repaintBorder();
      }
      canvas.paintAxes();
      if (chart.getStyler().isLegendVisible()) {
        colourBar().paint(canvas.graphics(), axes);
      }
      canvas.paintAnnotations();
    }
  }

  private void paintMap(ChartCanvas canvas, AxesLayout axes) {
    HeatMapStyler style = chart.getStyler();
    double[] across = edges(grid.xs, axes.xSpan());
    double[] up = edges(grid.ys, axes.ySpan());
    Rectangle2D area = axes.area();
    canvas.within(area, g -> paintCells(canvas, g, axes, across, up));
    if (style.isDrawBorder()) {
      canvas.paintLines(cellBorders(axes, across, up));
    }
    List<Rectangle2D> labels = new ArrayList<>();
    canvas.within(
        area,
        g -> {
          if (style.isShowValue()) {
            paintValues(g, axes, across, up, labels);
            g.clip(outside(labels, area));
          }
          contours.forEach(contour -> contour.paint(g, axes, grid, labels));
        });
  }

  /**
   * XChart paints the cells as polygons. Its own heat map spaces them evenly whatever their values,
   * and has only linear colours.
   */
  private void paintCells(
      ChartCanvas canvas, Graphics2D graphics, AxesLayout axes, double[] across, double[] up) {
    Span x = axes.xSpan();
    Span y = axes.ySpan();
    Graphics2D g = Theme.crisp(graphics);
    if (grid.size() > MOST_SHAPES) {
      int left = (int) Math.round(axes.x(x.low()));
      int top = (int) Math.round(axes.y(y.high()));
      int width = Math.max(1, (int) Math.round(axes.x(x.high())) - left);
      int height = Math.max(1, (int) Math.round(axes.y(y.low())) - top);
      Image image = new CellImage(grid, scale).of(across, up, new Rectangle(width, height));
      g.drawImage(image, left, top, width, height, null);
    } else {
      Marks marks = axes.marks();
      List<XYSeries> cells = new ArrayList<>();
      for (int i = 0; i < grid.xs.length; i++) {
        for (int j = 0; j < grid.ys.length; j++) {
          // Each cell reaches under the next, so that no viewer shows seams.
          double right = x.at(across[Math.min(i + 2, grid.xs.length)]);
          double top = y.at(up[Math.min(j + 2, grid.ys.length)]);
          cells.add(
              marks.rectangle(
                  x.at(across[i]), right, y.at(up[j]), top, scale.colour(grid.at(i, j))));
        }
      }
      canvas.paint(g, cells);
    }
    g.dispose();
  }

  /** Where cells meet, halfway between their points, as fractions of the axis. */
  private double[] edges(double[] points, Span span) {
    double[] at = Arrays.stream(points).map(span::fraction).toArray();
    int last = at.length - 1;
    double outer = chart.getStyler().isShowValue() || !names.isEmpty() ? 0.5 : 0;
    double[] edges = new double[at.length + 1];
    for (int k = 0; k < edges.length; k++) {
      double edge =
          k == 0
              ? at[0] - outer * (at[1] - at[0])
              : k > last ? at[last] + outer * (at[last] - at[last - 1]) : (at[k - 1] + at[k]) / 2;
      edges[k] = edge > 0 ? Math.min(1, edge) : 0;
    }
    return edges;
  }

  private List<XYSeries> cellBorders(AxesLayout axes, double[] across, double[] up) {
    Span x = axes.xSpan();
    Span y = axes.ySpan();
    double[] width = {x.low(), x.high()};
    double[] height = {y.low(), y.high()};
    Color colour = chart.getStyler().getPlotBackgroundColor();
    BasicStroke stroke = Theme.stroke(0.5f);
    List<XYSeries> lines = new ArrayList<>();
    for (double at : Arrays.stream(across).filter(HeatMapPainter::isInner).map(x::at).toArray()) {
      lines.add(axes.marks().line(new double[] {at, at}, height, colour, stroke));
    }
    for (double at : Arrays.stream(up).filter(HeatMapPainter::isInner).map(y::at).toArray()) {
      lines.add(axes.marks().line(width, new double[] {at, at}, colour, stroke));
    }
    return lines;
  }

  private static boolean isInner(double edge) {
    return edge > 1e-9 && edge < 1 - 1e-9;
  }

  /** Each cell's value, whose box is added to {@code labels}. A dense map has no room for them. */
  private void paintValues(
      Graphics2D g, AxesLayout axes, double[] across, double[] up, List<Rectangle2D> labels) {
    if (grid.size() > MOST_SHAPES) {
      Feedback.notice("The heat map has too many cells to print their values.");
      return;
    }
    HeatMapStyler style = chart.getStyler();
    String pattern = style.getHeatMapValueDecimalPattern();
    DoubleFunction<String> format =
        pattern == null
            ? NumberText::brief
            : new DecimalFormat(pattern, DecimalFormatSymbols.getInstance(style.getLocale()))
                ::format;
    for (int i = 0; i < grid.xs.length; i++) {
      for (int j = 0; j < grid.ys.length; j++) {
        double value = grid.at(i, j);
        if (!Double.isNaN(value) && across[i] < across[i + 1] && up[j] < up[j + 1]) {
          Paragraph text = Paragraph.of(format.apply(value), style.getValueFont(), axes.width(), 1);
          double left = axes.x(axes.xSpan().at((across[i] + across[i + 1]) / 2)) - text.width() / 2;
          double top = axes.y(axes.ySpan().at((up[j] + up[j + 1]) / 2)) - text.height() / 2;
          g.setColor(
              Objects.requireNonNullElse(style.getValueFontColor(), inkOn(scale.colour(value))));
          text.draw(g, left, top, Label.LEFT);
          labels.add(new Rectangle2D.Double(left - 2, top, text.width() + 4, text.height()));
        }
      }
    }
  }

  /** The area without the printed values, so that contours do not strike them out. */
  private static Path2D outside(List<Rectangle2D> labels, Rectangle2D area) {
    Path2D rest = new Path2D.Double(Path2D.WIND_EVEN_ODD);
    rest.append(area, false);
    labels.forEach(label -> rest.append(label, false));
    return rest;
  }

  /** By luma, with the weights of ITU-R BT.601. */
  private static Color inkOn(Color cell) {
    double luma = 0.299 * cell.getRed() + 0.587 * cell.getGreen() + 0.114 * cell.getBlue();
    return luma < DARK ? Color.WHITE : Color.BLACK;
  }
}
