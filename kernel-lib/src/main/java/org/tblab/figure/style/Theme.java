package org.tblab.figure.style;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.tblab.support.Internal;

/** The one look of all figures. Lengths are CSS pixels. */
@Internal
public final class Theme {
  public static final int WIDTH = 720;
  public static final int HEIGHT = 420;
  public static final int PADDING = 12;
  public static final float LINE = 2;
  public static final double TEXT = 13;
  public static final double TITLE = 15;
  public static final Color INK = new Color(0x222222);
  public static final Color GREY = new Color(0x666666);

  /**
   * Six of Okabe and Ito's colours, and four that stay as distinct from them in colour blindness.
   */
  private static final Color[] COMPARTMENTS =
      colours(
          0x0072B2, 0xD55E00, 0x009E73, 0xE69F00, 0xCC79A7, 0x56B4E9, 0x222288, 0x663311, 0x99BB66,
          0x111111);

  /** Tol's vibrant set, after black for the baseline. */
  private static final Color[] SCENARIOS =
      colours(0x222222, 0xEE7733, 0x33BBEE, 0xEE3377, 0x009988, 0x5544AA, 0x999999, 0xCC3311);

  private static final float[][] DASHES = {
    {}, {8, 4}, {2.5f, 2.5f}, {9, 3, 2, 3}, {18, 4}, {8, 2, 2, 2, 2, 2}
  };

  private static final List<Marker> MARKERS =
      List.of(
          SeriesMarkers.CIRCLE,
          SeriesMarkers.SQUARE,
          SeriesMarkers.TRIANGLE_UP,
          SeriesMarkers.DIAMOND,
          SeriesMarkers.CROSS,
          SeriesMarkers.TRIANGLE_DOWN);

  private Theme() {}

  static Color[] colours(int... rgb) {
    return Arrays.stream(rgb).mapToObj(Color::new).toArray(Color[]::new);
  }

  public static Color compartment(int position) {
    return COMPARTMENTS[position % COMPARTMENTS.length];
  }

  /** The shape of a set of points, which tells sets apart in grey as dashes do curves. */
  public static Marker marker(int index) {
    return MARKERS.get(index % MARKERS.size());
  }

  public static Color scenario(int index) {
    return SCENARIOS[index % SCENARIOS.length];
  }

  /** For series that the user adds. */
  public static Color[] addedColours() {
    return SCENARIOS.clone();
  }

  public static int dashPatterns() {
    return DASHES.length;
  }

  /** A data line in one of the dash patterns; the first is solid. */
  public static BasicStroke dashed(int index) {
    return stroke(LINE, DASHES[index % DASHES.length]);
  }

  public static BasicStroke stroke(float width, float... dashes) {
    return new BasicStroke(
        width,
        BasicStroke.CAP_BUTT,
        BasicStroke.JOIN_ROUND,
        10,
        dashes.length == 0 ? null : dashes,
        0);
  }

  public static Color translucent(Color colour, double opacity) {
    return new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), (int) (255 * opacity));
  }

  public static Color mix(Color from, Color to, double share) {
    return new Color(
        (int) Math.round(from.getRed() + share * (to.getRed() - from.getRed())),
        (int) Math.round(from.getGreen() + share * (to.getGreen() - from.getGreen())),
        (int) Math.round(from.getBlue() + share * (to.getBlue() - from.getBlue())));
  }

  /** Gives a styler this look, as defaults that the user can change. */
  public static void apply(AxesChartStyler style) {
    style.setLocale(Locale.ROOT);
    style.setChartBackgroundColor(Color.WHITE).setPlotBackgroundColor(Color.WHITE);
    style.setChartPadding(PADDING).setChartFontColor(INK).setChartTitleFontColor(INK);
    style.setBaseFont(Fonts.regular(TEXT)).setChartTitleFont(Fonts.regular(TITLE));
    style.setLegendFont(Fonts.regular(TEXT)).setAnnotationTextFont(Fonts.regular(TEXT));
    style.setAnnotationTextPanelFont(Fonts.regular(TEXT)).setAnnotationLineColor(GREY);
    style.setLegendPosition(Styler.LegendPosition.OutsideE).setLegendBorderColor(Color.WHITE);
    style.setLegendBackgroundColor(Color.WHITE).setLegendSeriesLineLength(34);
    style.setPlotBorderVisible(false).setPlotBorderColor(INK).setMarkerSize(7);
    style.setSeriesColors(addedColours()).setSeriesLines(new BasicStroke[] {dashed(0)});
    style.setSeriesMarkers(new Marker[] {SeriesMarkers.NONE});
    style.setAxisTitleFont(Fonts.regular(14)).setAxisTickLabelsFont(Fonts.regular(12));
    style.setAxisTickLabelsColor(INK).setAxisTickMarksColor(INK).setAxisTickMarkLength(4);
    // Square ends close the corner where the axes meet.
    style.setAxisTickMarksStroke(
        new BasicStroke(1, BasicStroke.CAP_SQUARE, BasicStroke.JOIN_ROUND));
    style.setErrorBarsColor(INK).setPlotTicksMarksVisible(false).setPlotMargin(0);
    style.setAxisTickPadding(4).setAxisTitlePadding(6).setChartTitlePadding(6).setLegendPadding(4);
    style.setPlotContentSize(1).setToolTipFont(Fonts.regular(11));
    style.setYAxisLabelAlignment(AxesChartStyler.TextAlignment.Right);
    style.setXAxisLabelAlignmentVertical(AxesChartStyler.TextAlignment.Right); // That is, the top.
    style.setPlotGridLinesColor(new Color(0xEBEBEB)).setPlotGridLinesStroke(stroke(1));
    style.setXAxisTickMarkSpacingHint(62).setYAxisTickMarkSpacingHint(40);
  }

  /** A copy of the graphics whose shapes meet without seams. */
  public static Graphics2D crisp(Graphics2D graphics) {
    Graphics2D g = (Graphics2D) graphics.create();
    g.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_OFF);
    return g;
  }

  /** A copy of the graphics that draws smoothly, with text as wide as it was measured. */
  public static Graphics2D smooth(Graphics2D graphics) {
    Graphics2D g = (Graphics2D) graphics.create();
    g.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    g.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    g.setRenderingHint(
        RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    g.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    return g;
  }
}
