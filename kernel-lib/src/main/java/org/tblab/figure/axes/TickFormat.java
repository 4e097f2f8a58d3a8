package org.tblab.figure.axes;

import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.internal.chartpart.AxesChart;
import org.knowm.xchart.internal.series.Series;
import org.knowm.xchart.style.AxesChartStyler;
import org.tblab.figure.axes.Ticks.Tick;
import org.tblab.figure.style.NumberText;
import org.tblab.support.Internal;

/**
 * What a styler asks of an axis's labels. As in XChart, a function comes before a pattern.
 *
 * @param decadesOnly whether the minor ticks of a log axis stay without labels
 */
@Internal
public record TickFormat(
    @Nullable Function<Double, String> function,
    @Nullable String pattern,
    Locale locale,
    boolean decadesOnly) {
  static TickFormat ofX(AxesChartStyler style) {
    return new TickFormat(
        style.getXAxisTickLabelsFormattingFunction(),
        first(Stream.of(style.getXAxisDecimalPattern(), style.getDecimalPattern())),
        style.getLocale(),
        style.isXAxisLogarithmicDecadeOnly());
  }

  static TickFormat ofY(AxesChartStyler style, AxesChart<?, ?> chart, int group) {
    Stream<String> ofSeries =
        chart.getSeriesCollection().stream()
            .filter(series -> series.getYAxisGroup() == group)
            .map(Series::getYAxisDecimalPattern);
    Stream<String> ofStyler =
        Stream.of(
            style.getYAxisGroupDecimalPatternMap().get(group),
            style.getYAxisDecimalPattern(),
            style.getDecimalPattern());
    return new TickFormat(
        style.getYAxisTickLabelsFormattingFunction(),
        first(Stream.concat(ofSeries, ofStyler)),
        style.getLocale(),
        style.isYAxisLogarithmicDecadeOnly());
  }

  private static @Nullable String first(Stream<String> patterns) {
    return patterns.filter(Objects::nonNull).findFirst().orElse(null);
  }

  public Ticks apply(Ticks ticks) {
    DecimalFormatSymbols symbols = DecimalFormatSymbols.getInstance(locale);
    Function<Double, String> own =
        function != null || pattern == null
            ? function
            : new DecimalFormat(pattern, symbols)::format;
    return new Ticks(
        ticks.span(),
        ticks.all().stream().map(t -> new Tick(t.value(), label(t, own, symbols))).toList(),
        own == null ? ticks.factor() : "");
  }

  private String label(
      Tick tick, @Nullable Function<Double, String> own, DecimalFormatSymbols symbols) {
    if (tick.label().isEmpty() && decadesOnly) {
      return "";
    } else if (own != null) {
      return Objects.requireNonNullElse(own.apply(tick.value()), "");
    }
    String label = tick.label().isEmpty() ? NumberText.of(tick.value()) : tick.label();
    char mark = symbols.getDecimalSeparator();
    return mark == '.' ? label : label.replaceAll("(?<=\\d)\\.(?=\\d)", String.valueOf(mark));
  }
}
