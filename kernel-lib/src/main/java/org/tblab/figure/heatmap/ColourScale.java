package org.tblab.figure.heatmap;

import java.awt.Color;
import java.util.Arrays;
import org.knowm.xchart.style.HeatMapStyler;
import org.tblab.figure.axes.Extent;
import org.tblab.figure.axes.Extent.Span;
import org.tblab.figure.style.ColourRamp;
import org.tblab.support.Internal;

/** The colour of each of a heat map's values. */
@Internal
public final class ColourScale {
  /** Too fine to see, and few enough to leave a PNG's palette room for text. */
  private static final int SMOOTH_LEVELS = 200;

  /** How far below the largest value a log scale reaches: for R0, and for other values. */
  private static final double R0_DEPTH = 0.01;

  private static final double LOG_DEPTH = 1e-8;

  /** The ratio of largest to least above which a log scale is chosen: for R0, and for others. */
  private static final double R0_RATIO = 15;

  private static final double LOG_RATIO = 1000;

  /** On a linear scale, values below the largest over this look all alike. */
  private static final double ALIKE = 8;

  /** The share of the ramp for a map that lies all on one side of 1. It omits the white middle. */
  private static final double ONE_SIDE = 0.42;

  private static final Color MISSING = new Color(0xBBBBBB);

  private final Span span;
  private final Extent values;
  private final boolean threshold;
  private final Color[] colours;

  /** The colours are even steps on each side of this fraction of the span, so many below it. */
  private final double joint;

  private final int levelsBelow;

  /**
   * @param threshold whether the ramp's middle colour belongs to the value 1
   */
  public ColourScale(ValueGrid grid, HeatMapStyler style, boolean log, boolean threshold) {
    this.threshold = threshold;
    values = grid.extent(false);
    Span all = (log ? grid.extent(true) : values).tight();
    double floor = threshold ? R0_DEPTH * Math.min(1, all.high()) : LOG_DEPTH * all.high();
    span =
        new Span(log ? Math.max(all.low(), floor) : all.low(), all.high(), log)
            .limited(
                style.getMin() == Double.MIN_VALUE ? null : style.getMin(),
                style.getMax() == Double.MAX_VALUE ? null : style.getMax());
    ColourRamp ramp = new ColourRamp(style.getRangeColors());
    colours = new Color[style.isPiecewise() ? style.getSplitNumber() : SMOOTH_LEVELS];
    // A step of colour must not straddle 1, or it would show values above 1 as blue.
    double one = span.fraction(1);
    boolean split = style.isPiecewise() && threshold && one > 0 && one < 1 && levels() > 1;
    joint = split ? one : 0;
    levelsBelow = split ? (int) Math.max(1, Math.min(levels() - 1, Math.round(one * levels()))) : 0;
    Arrays.setAll(
        colours,
        level -> {
          double fraction = start(level + 0.5);
          return ramp.at(threshold ? about(one, fraction) : fraction);
        });
  }

  /** Whether a linear scale would give most of the map one colour. */
  public static boolean spansDecades(ValueGrid grid, boolean threshold) {
    Extent all = grid.extent(false);
    return threshold
        ? all.min() >= 0
            && all.max() > R0_RATIO * all.min()
            && (all.max() > ALIKE || grid.shareBelow(all.max() / ALIKE) > 0.5)
        : all.min() > 0 && all.max() > LOG_RATIO * all.min();
  }

  /** The place in the ramp that puts its middle at {@code pivot}. The shorter side stays paler. */
  private static double about(double pivot, double fraction) {
    if (pivot <= 0 || pivot >= 1) {
      return (pivot <= 0 ? 1 - ONE_SIDE : 0) + ONE_SIDE * fraction;
    }
    double side = fraction < pivot ? pivot : 1 - pivot;
    return 0.5 + 0.5 * (fraction - pivot) / side * Math.pow(side / Math.max(pivot, 1 - pivot), 0.3);
  }

  public Color colour(double value) {
    if (Double.isNaN(value)) {
      return MISSING;
    }
    double fraction = value <= span.low() ? 0 : span.fraction(value);
    double level =
        levelsBelow == 0
            ? fraction * levels()
            : fraction < joint
                ? fraction / joint * levelsBelow
                : levelsBelow + (fraction - joint) / (1 - joint) * (levels() - levelsBelow);
    return colours[(int) Math.min(levels() - 1, level)];
  }

  /** The fraction of the span at which a level of colour starts. */
  double start(double level) {
    return level < levelsBelow
        ? joint * level / levelsBelow
        : joint + (1 - joint) * (level - levelsBelow) / (levels() - levelsBelow);
  }

  int levels() {
    return colours.length;
  }

  Color colourOfLevel(int level) {
    return colours[level];
  }

  public Span span() {
    return span;
  }

  boolean hasThreshold() {
    return threshold;
  }

  boolean hasValuesBelow() {
    return values.min() < span.low();
  }

  boolean hasValuesAbove() {
    return values.max() > span.high();
  }
}
