package org.tblab.figure.export;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.internal.chartpart.IChart;
import org.knowm.xchart.internal.series.Series;
import org.tblab.figure.Figure;
import org.tblab.figure.HeatMap;
import org.tblab.figure.Plot;
import org.tblab.figure.axes.Extent;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/** Text alternatives: what a figure shows, for a reader who cannot see it. */
@Internal
public final class AltText {
  private static final int MOST_ITEMS = 10;

  private AltText() {}

  public static String of(IChart chart) {
    if (chart instanceof Figure || chart instanceof Plot || chart instanceof HeatMap) {
      return chart.toString();
    }
    if (chart instanceof XYChart lines) {
      return titled(chart.getTitle(), lines(lines));
    }
    List<String> names =
        chart instanceof Chart<?, ?> any
            ? any.getSeriesCollection().stream().map(Series::getName).toList()
            : List.of();
    return titled(chart.getTitle(), "Chart of " + list(names, ", ") + ".");
  }

  public static String titled(@Nullable String title, String text) {
    return title == null || title.isBlank()
        ? text
        : title.strip().replaceFirst("(?<![.?!])$", ".") + " " + text;
  }

  public static String lines(XYChart chart) {
    boolean branches = chart instanceof Plot plot && plot.layers().branches;
    List<String> courses =
        chart.getSeriesCollection().stream()
            .filter(s -> s.isEnabled() && (branches || s.isShowInLegend()))
            .map(s -> branches ? stretch(s) : s.getName() + " " + course(s))
            .toList();
    String axes =
        chart.getXAxisTitle().isBlank() || chart.getYAxisTitle().isBlank()
            ? ""
            : " of " + chart.getYAxisTitle() + " against " + chart.getXAxisTitle();
    return "Chart" + axes + ": " + list(courses, "; ") + ".";
  }

  /** A stretch of a bifurcation diagram, or its marked points. */
  private static String stretch(XYSeries series) {
    String name = series.getName().replaceFirst(" \\(\\d+\\)$", "");
    return name + " " + range(series.getXData()) + ", with values " + range(series.getYData());
  }

  private static String range(double[] values) {
    Extent extent = new Extent(false).add(values);
    if (extent.isEmpty()) {
      return "missing";
    }
    String low = rough(extent.min(), extent.max());
    String high = rough(extent.max(), 0);
    return low.equals(high) ? "at " + low : "from " + low + " to " + high;
  }

  private static String course(XYSeries series) {
    double[] y = series.getYData();
    int[] rows = IntStream.range(0, y.length).filter(i -> Double.isFinite(y[i])).toArray();
    if (rows.length == 0) {
      return "has no values";
    }
    int peak = IntStream.of(rows).reduce((a, b) -> y[b] > y[a] ? b : a).orElseThrow();
    double size = Math.max(Math.abs(series.getYMax()), Math.abs(series.getYMin()));
    String first = rough(y[rows[0]], size);
    String last = rough(y[rows[rows.length - 1]], size);
    String top = rough(y[peak], size);
    if (!top.equals(first) && !top.equals(last)) {
      return "starts at " + first + ", peaks at " + top + " and ends at " + last;
    }
    return first.equals(last)
        ? "starts and ends at " + first
        : "goes from " + first + " to " + last;
  }

  /** Three digits, unless the eye could not tell the value from zero. */
  public static String rough(double value, double size) {
    return value != 0 && Math.abs(value) < 1e-6 * size
        ? "nearly 0"
        : Numbers.brief(new BigDecimal(value).round(new MathContext(3)).doubleValue());
  }

  public static String list(List<String> items, String separator) {
    String shown = items.stream().limit(MOST_ITEMS).collect(Collectors.joining(separator));
    return items.size() > MOST_ITEMS
        ? shown + separator + "and " + (items.size() - MOST_ITEMS) + " more"
        : shown;
  }
}
