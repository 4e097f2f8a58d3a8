package org.tblab.figure.export;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.util.Base64;
import org.knowm.xchart.internal.chartpart.IChart;
import org.tblab.figure.Figure;
import org.tblab.figure.style.Fonts;
import org.tblab.support.Heap;
import org.tblab.support.Html;
import org.tblab.support.Internal;
import tech.tablesaw.api.Table;

/** Turns any XChart chart, or a {@link Figure}, into what a notebook or a report shows. */
@Internal
public final class Pictures {
  private static final int SCREEN_DENSITY = 2;

  /** A PNG at twice its logical width and height, with a text alternative. */
  @Internal
  @SuppressWarnings("ArrayRecordComponent")
  public record Picture(byte[] png, int width, int height, String alt) {
    /** An image element that holds the picture, and shrinks to a narrow page. */
    public String html() {
      return "<img src=\"data:image/png;base64,"
          + Base64.getEncoder().encodeToString(png)
          + "\" width=\""
          + width
          + "\" alt=\""
          + Html.escape(alt)
          + "\" style=\"max-width:100%;height:auto\">";
    }
  }

  private Pictures() {}

  public static Picture of(IChart chart) {
    return new Picture(
        png(Page.of(chart), SCREEN_DENSITY * Page.PIXELS_AN_INCH),
        chart.getWidth(),
        chart.getHeight(),
        AltText.of(chart));
  }

  /** The numbers that the chart shows. */
  public static Table data(IChart chart) {
    return ChartData.of(chart);
  }

  /** Paints any chart. One of XChart's own takes on the size it is painted at, which is undone. */
  public static void paint(IChart chart, Graphics2D g, int width, int height) {
    Fonts.regular(1); // Prepares a JDK without system fonts, for a chart that the user built.
    int ownWidth = chart.getWidth();
    int ownHeight = chart.getHeight();
    chart.paint(g, width, height);
    if (chart.getWidth() != ownWidth || chart.getHeight() != ownHeight) {
      Graphics2D nowhere = new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB).createGraphics();
      chart.paint(nowhere, ownWidth, ownHeight);
      nowhere.dispose();
    }
  }

  public static byte[] png(Page page, int dotsAnInch) {
    int width = (int) Math.round(page.inches() * dotsAnInch);
    int height = (int) Math.round(page.inchesTall() * dotsAnInch);
    Heap.require(
        6.0 * width * height, "The picture", "Make the chart smaller, or its resolution lower.");
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    Graphics2D g = image.createGraphics();
    g.setColor(Color.WHITE);
    g.fillRect(0, 0, image.getWidth(), image.getHeight());
    double density = (double) width / page.width();
    g.scale(density, density);
    Fonts.noticingMissing(() -> page.paint(g));
    g.dispose();
    return Png.encode(image, dotsAnInch);
  }
}
