package org.tblab.figure.export;

import java.util.List;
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
import org.tblab.figure.style.NumberText;
import org.tblab.figure.table.Captions;
import org.tblab.support.Internal;

/** Text alternatives: what a figure shows, for a reader who cannot see it. */
@Internal
public final class AltText {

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
    return titled(chart.getTitle(), "Chart of " + Captions.list(names, ", ") + ".");
  }

  public static String titled(@Nullable String title, String text) {
    return title == null || title.isBlank()
        ? text
        : title.strip().replaceFirst("(?<![.?!])$", ".") + " " + text;
  }

  public static String lines(XYChart chart) {
    boolean branches = chart instanceof Plot plot && plot.extras().branches;
    // A numbered name, as of an overlaid table's curve, says less than its label.
    boolean numbered =
        chart.getSeriesCollection().stream()
            .anyMatch(s -> s.isShowInLegend() && s.getName().matches(".* \\(\\d+\\)"));
    List<String> phrases =
        chart.getSeriesCollection().stream()
            .filter(s -> s.isEnabled() && (branches || s.isShowInLegend()))
            .map(
                s ->
                    branches
                        ? stretch(s)
                        : (numbered ? s.getLabel() : s.getName()) + " " + trend(s))
            .toList();
    String axes =
        chart.getXAxisTitle().isBlank() || chart.getYAxisTitle().isBlank()
            ? ""
            : " of " + chart.getYAxisTitle() + " against " + chart.getXAxisTitle();
    return "Chart" + axes + ": " + Captions.list(phrases, "; ") + ".";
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
    String low = NumberText.rough(extent.min(), extent.max());
    String high = NumberText.rough(extent.max(), 0);
    return low.equals(high) ? "at " + low : "from " + low + " to " + high;
  }

  private static String trend(XYSeries series) {
    double[] y = series.getYData();
    int[] rows = IntStream.range(0, y.length).filter(i -> Double.isFinite(y[i])).toArray();
    if (rows.length == 0) {
      return "has no values";
    }
    int peak = IntStream.of(rows).reduce((a, b) -> y[b] > y[a] ? b : a).orElseThrow();
    double size = Math.max(Math.abs(series.getYMax()), Math.abs(series.getYMin()));
    String first = NumberText.rough(y[rows[0]], size);
    String last = NumberText.rough(y[rows[rows.length - 1]], size);
    String top = NumberText.rough(y[peak], size);
    if (!top.equals(first) && !top.equals(last)) {
      return "starts at " + first + ", peaks at " + top + " and ends at " + last;
    }
    return first.equals(last)
        ? "starts and ends at " + first
        : "goes from " + first + " to " + last;
  }
}
