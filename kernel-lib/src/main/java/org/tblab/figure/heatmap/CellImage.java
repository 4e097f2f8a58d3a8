package org.tblab.figure.heatmap;

import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;

/** The cells of a dense heat map as one image. As shapes, they would be slow and fill megabytes. */
record CellImage(ValueGrid grid, ColourScale scale) {
  /** The image's pixels for each of the chart's. */
  private static final int DENSITY = 2;

  /** The edges of the cells are fractions of the area. */
  BufferedImage of(double[] across, double[] up, Rectangle2D area) {
    int width = DENSITY * (int) area.getWidth();
    int height = DENSITY * (int) area.getHeight();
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
