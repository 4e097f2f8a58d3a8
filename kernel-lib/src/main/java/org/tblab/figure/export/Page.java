package org.tblab.figure.export;

import java.awt.Graphics2D;
import org.knowm.xchart.internal.chartpart.IChart;
import org.tblab.figure.Figure;
import org.tblab.figure.Plot;
import org.tblab.figure.style.NumberText;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/**
 * A chart as a file holds it.
 *
 * @param width in the CSS pixels in which it is laid out, as is the height
 * @param inches its width on paper
 */
@Internal
public record Page(IChart chart, int width, int height, double inches) {
  public static final int PIXELS_AN_INCH = 96;
  static final double CENTIMETRES_AN_INCH = 2.54;

  /** The smallest text of any figure, in points, when a pixel is 1/96 inch. */
  private static final double SMALLEST_TEXT = 8.25;

  /** Journals ask for text of 7 points or more. */
  private static final double LEAST_SCALE = 7 / SMALLEST_TEXT;

  /** The height of the text on an A4 page, in centimetres. */
  private static final double PAGE_HEIGHT = 25;

  /** A chart that is made narrower keeps this much height for its axes, in pixels. */
  private static final int LEAST_HEIGHT = 260;

  /** At its size on the screen. */
  public static Page of(IChart chart) {
    return new Page(
        chart, chart.getWidth(), chart.getHeight(), (double) chart.getWidth() / PIXELS_AN_INCH);
  }

  /** Laid out again for this width, with a notice if its text cannot keep a readable size. */
  public static Page of(IChart chart, double centimetres) {
    if (!(centimetres >= 4 && centimetres <= 100)) {
      throw new IllegalArgumentException(
          "A figure cannot be %s cm wide. Give from 4 to 100: a journal's column is about 8.5, and its page 17."
              .formatted(Numbers.brief(centimetres)));
    }
    double inches = centimetres / CENTIMETRES_AN_INCH;
    double pixels = inches * PIXELS_AN_INCH;
    int width = (int) Math.max(pixels, Math.min(chart.getWidth(), pixels / LEAST_SCALE));
    Page page = new Page(chart, width, height(chart, width), inches);
    double scale = pixels / width;
    if (chart instanceof Figure figure) {
      Figure fitted = figure.atWidth(width);
      page =
          new Page(fitted, Math.max((int) pixels, fitted.getWidth()), fitted.getHeight(), inches);
      scale = fitted.textScale() * pixels / page.width;
    }
    if (scale < 0.99 * LEAST_SCALE) {
      Feedback.notice(
          "The figure cannot be laid out %s cm wide, so it is shrunk, and its smallest text is %s points. For 7 points, give it about %s cm, or draw a part of it."
              .formatted(
                  Numbers.brief(centimetres),
                  NumberText.fixed(scale * SMALLEST_TEXT, 1),
                  NumberText.fixed(Math.ceil(centimetres * LEAST_SCALE / scale), 0)));
    }
    double tall = centimetres * page.height / page.width;
    if (tall > Math.max(PAGE_HEIGHT, 1.5 * centimetres)) {
      Feedback.notice(
          "At that width the figure is %s cm tall, which is more than a page."
              .formatted(NumberText.fixed(tall, 0)));
    }
    return page;
  }

  /** The height that suits a chart at another width. */
  public static int height(IChart chart, int width) {
    int bare =
        Math.max(
            chart.getHeight() * width / chart.getWidth(),
            Math.min(chart.getHeight(), LEAST_HEIGHT));
    return chart instanceof Plot plot
        ? plot.painter(true)
            .heightWithLegend(
                width, plot.extras().hasBars() ? plot.painter(true).heightOfBars(width) : bare)
        : bare;
  }

  double inchesTall() {
    return inches * height / width;
  }

  void paint(Graphics2D g) {
    Pictures.paint(chart, g, width, height);
  }
}
