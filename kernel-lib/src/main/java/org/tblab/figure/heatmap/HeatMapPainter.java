package org.tblab.figure.heatmap;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.knowm.xchart.internal.chartpart.ChartPart;
import org.knowm.xchart.style.HeatMapStyler;
import org.tblab.figure.HeatMap;
import org.tblab.figure.axes.Annotations;
import org.tblab.figure.axes.AxesLayout;
import org.tblab.figure.axes.Extent;
import org.tblab.figure.axes.Extent.Span;
import org.tblab.figure.axes.Margins;
import org.tblab.figure.axes.Painter;
import org.tblab.figure.axes.Ticks;
import org.tblab.figure.style.Theme;
import org.tblab.support.Internal;

/** Draws a {@link HeatMap} as its styler stands now. */
@Internal
public record HeatMapPainter(
    HeatMap chart,
    ValueGrid grid,
    ColourScale scale,
    List<Contour> contours,
    List<ChartPart> annotations)
    implements Painter {
  /** More cells than this become an image, or a vector file would run to megabytes. */
  private static final int MOST_SHAPES = 65 * 65;

  private static final int IMAGE_DENSITY = 2;

  @Override
  public AxesLayout frame(int width, int height, Margins least) {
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
    Margins bar = style.isLegendVisible() ? scale.room(name(), height - 80) : Margins.NONE;
    return new AxesLayout(
        chart, width, height, count -> Ticks.of(x, count), count -> Ticks.of(y, count), bar, least);
  }

  private String name() {
    return chart.getHeatMapSeries().getLabel();
  }

  @Override
  public void paint(Graphics2D graphics, int width, int height, Margins least) {
    AxesLayout frame = frame(width, height, least);
    Graphics2D g = Theme.smooth(graphics);
    frame.paintGround(g);
    Graphics2D inside = (Graphics2D) g.create();
    inside.clip(frame.area());
    paintCells(inside, frame);
    List<Rectangle2D> labels = new ArrayList<>();
    contours.forEach(contour -> contour.paint(inside, frame, grid, labels));
    inside.dispose();
    frame.paintAxes(g);
    if (chart.getStyler().isLegendVisible()) {
      scale.paint(g, frame.area(), name());
    }
    Annotations.paint(g, chart, annotations, frame);
    g.dispose();
  }

  private void paintCells(Graphics2D graphics, AxesLayout frame) {
    Rectangle2D area = frame.area();
    double[] across = edges(grid.xs, frame.xSpan()::fraction);
    double[] up = edges(grid.ys, frame.ySpan()::fraction);
    Graphics2D g = Theme.crisp(graphics);
    if (grid.size() > MOST_SHAPES) {
      g.drawImage(
          image(across, up, area),
          (int) area.getX(),
          (int) area.getY(),
          (int) area.getWidth(),
          (int) area.getHeight(),
          null);
    } else {
      for (int i = 0; i < grid.xs.length; i++) {
        for (int j = 0; j < grid.ys.length; j++) {
          // Each cell reaches under the next, so that no viewer shows seams.
          double right = across[Math.min(i + 2, grid.xs.length)];
          double top = up[Math.min(j + 2, grid.ys.length)];
          g.setColor(scale.colour(grid.at(i, j)));
          g.fill(
              new Rectangle2D.Double(
                  area.getX() + across[i] * area.getWidth(),
                  area.getMaxY() - top * area.getHeight(),
                  (right - across[i]) * area.getWidth(),
                  (top - up[j]) * area.getHeight()));
        }
      }
    }
    g.dispose();
  }

  /** Where cells meet, halfway between their points, as fractions of the axis. */
  private static double[] edges(double[] points, DoubleUnaryOperator fraction) {
    double[] edges = new double[points.length + 1];
    for (int k = 0; k < edges.length; k++) {
      double edge =
          (fraction.applyAsDouble(points[Math.max(0, k - 1)])
                  + fraction.applyAsDouble(points[Math.min(points.length - 1, k)]))
              / 2;
      edges[k] = edge > 0 ? Math.min(1, edge) : 0;
    }
    return edges;
  }

  private BufferedImage image(double[] across, double[] up, Rectangle2D area) {
    int width = IMAGE_DENSITY * (int) area.getWidth();
    int height = IMAGE_DENSITY * (int) area.getHeight();
    int[] columns = cells(across, width);
    int[] rows = cells(up, height);
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    int[] pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
    for (int y = 0; y < height; y++) {
      int start = (height - 1 - y) * width;
      if (y > 0 && rows[y] == rows[y - 1]) {
        System.arraycopy(pixels, start + width, pixels, start, width);
      } else {
        fillRow(pixels, start, columns, rows[y]);
      }
    }
    return image;
  }

  private void fillRow(int[] pixels, int start, int[] columns, int row) {
    for (int x = 0; x < columns.length; x++) {
      if (x > 0 && columns[x] == columns[x - 1]) {
        pixels[start + x] = pixels[start + x - 1];
      } else {
        pixels[start + x] =
            scale
                .colour(columns[x] < 0 || row < 0 ? Double.NaN : grid.at(columns[x], row))
                .getRGB();
      }
    }
  }

  /** The cell under each pixel, or -1 beyond the grid. */
  private static int[] cells(double[] edges, int pixels) {
    int[] cells = new int[pixels];
    int cell = -1;
    for (int pixel = 0; pixel < pixels; pixel++) {
      while (cell + 1 < edges.length && edges[cell + 1] <= (pixel + 0.5) / pixels) {
        cell++;
      }
      cells[pixel] = cell < edges.length - 1 ? cell : -1;
    }
    return cells;
  }
}
