package org.tblab.figure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;
import static org.tblab.figure.SampleFigures.column;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.image.DataBufferInt;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.AxesChartStyler.TextAlignment;
import org.knowm.xchart.style.Styler.LegendLayout;
import org.knowm.xchart.style.Styler.LegendPosition;
import org.knowm.xchart.style.Styler.YAxisPosition;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.tblab.figure.style.Fonts;
import tech.tablesaw.api.Table;

/** Each of XChart's settings changes the picture. */
class StylerTest {
  private static final Font LARGE = Fonts.regular(20);
  private static final BasicStroke THICK = new BasicStroke(4);

  private static Plot plot() {
    Plot plot =
        Figures.plot(
            Table.create(
                column("time", 0, 0.5, 1, 2),
                column("I", 0.1, 1.2, 0.8, 0.4),
                column("I lower", 0.05, 1, 0.6, 0.2),
                column("I upper", 0.2, 1.4, 1, 0.6),
                column("I observed", 0.2, 1.1, 0.9, 0.3)));
    plot.addSeries(
            "survey", new double[] {0.7, 1.5}, new double[] {0.4, 1}, new double[] {0.1, 0.2})
        .setLineColor(Color.BLUE);
    return plot.title("R0 = 2").size(540, 300);
  }

  private static HeatMap map() {
    return Figures.heatmap(SampleFigures.grid(5, "deaths", (x, y) -> x + y))
        .title("R0 = 2")
        .size(540, 300);
  }

  private static int[] pixels(Chart<?, ?> chart) {
    return ((DataBufferInt) BitmapEncoder.getBufferedImage(chart).getRaster().getDataBuffer())
        .getData();
  }

  private static <C extends Chart<?, ?>> void assertChanges(
      Supplier<C> maker, Consumer<C> setting) {
    C chart = maker.get();
    int[] before = pixels(chart);
    setting.accept(chart);
    assertThat(Arrays.equals(pixels(chart), before)).as("the same picture").isFalse();
  }

  @Test
  void withoutASettingThePictureStaysTheSame() {
    for (Chart<?, ?> chart : new Chart<?, ?>[] {plot(), map()}) {
      assertThat(Arrays.equals(pixels(chart), pixels(chart))).isTrue();
    }
  }

  static Stream<Named<Consumer<AxesChartStyler>>> ofBoth() {
    return Stream.of(
        named("setChartBackgroundColor", s -> s.setChartBackgroundColor(Color.RED)),
        named("setChartPadding", s -> s.setChartPadding(30)),
        named("setChartFontColor", s -> s.setChartFontColor(Color.RED)),
        named("setChartTitleFont", s -> s.setChartTitleFont(LARGE)),
        named("setChartTitleFontColor", s -> s.setChartTitleFontColor(Color.RED)),
        named("setChartTitleVisible", s -> s.setChartTitleVisible(false)),
        named("setChartTitleBoxVisible", s -> s.setChartTitleBoxVisible(true)),
        named("setChartTitlePadding", s -> s.setChartTitlePadding(20)),
        named("setLegendVisible", s -> s.setLegendVisible(false)),
        named("setLegendFont", s -> s.setLegendFont(LARGE)),
        named("setLegendPosition", s -> s.setLegendPosition(LegendPosition.OutsideS)),
        named(
            "setPlotBorderColor", s -> s.setPlotBorderColor(Color.RED).setPlotBorderVisible(true)),
        named("setPlotContentSize", s -> s.setPlotContentSize(0.8)),
        named("setPlotMargin", s -> s.setPlotMargin(8)),
        named("setAntiAlias", s -> s.setAntiAlias(false)),
        named("setTextAntiAlias", s -> s.setTextAntiAlias(false)),
        named("setDecimalPattern", s -> s.setDecimalPattern("0.000")),
        named("setLocale", s -> s.setLocale(Locale.GERMANY)),
        named("setYAxisLeftWidthHint", s -> s.setYAxisLeftWidthHint(120)),
        named("setXAxisTitleColor", s -> s.setXAxisTitleColor(Color.RED)),
        named("setYAxisTitleColor", s -> s.setYAxisTitleColor(Color.RED)),
        named("setYAxisGroupPosition", s -> s.setYAxisGroupPosition(0, YAxisPosition.Right)),
        named("setXAxisTitleVisible", s -> s.setXAxisTitleVisible(false)),
        named("setYAxisTitleVisible", s -> s.setYAxisTitleVisible(false)),
        named("setAxisTitleFont", s -> s.setAxisTitleFont(LARGE)),
        named("setAxisTitlePadding", s -> s.setAxisTitlePadding(20)),
        named("setXAxisTicksVisible", s -> s.setXAxisTicksVisible(false)),
        named("setYAxisTicksVisible", s -> s.setYAxisTicksVisible(false)),
        named("setAxisTickLabelsFont", s -> s.setAxisTickLabelsFont(LARGE)),
        named("setAxisTickLabelsColor", s -> s.setAxisTickLabelsColor(Color.RED)),
        named("setAxisTickMarkLength", s -> s.setAxisTickMarkLength(9)),
        named("setAxisTickPadding", s -> s.setAxisTickPadding(12)),
        named("setAxisTickMarksColor", s -> s.setAxisTickMarksColor(Color.RED)),
        named("setAxisTickMarksStroke", s -> s.setAxisTickMarksStroke(THICK)),
        named("setAxisTicksLineVisible", s -> s.setAxisTicksLineVisible(false)),
        named("setAxisTicksMarksVisible", s -> s.setAxisTicksMarksVisible(false)),
        named("setXAxisTickMarkSpacingHint", s -> s.setXAxisTickMarkSpacingHint(10)),
        named("setYAxisTickMarkSpacingHint", s -> s.setYAxisTickMarkSpacingHint(10)),
        named("setXAxisMaxLabelCount", s -> s.setXAxisMaxLabelCount(3)),
        named("setXAxisLogarithmic", s -> s.setXAxisLogarithmic(true)),
        named("setYAxisLogarithmic", s -> s.setYAxisLogarithmic(true)),
        named("setXAxisMin", s -> s.setXAxisMin(0.5)),
        named("setYAxisMax", s -> s.setYAxisMax(1.5)),
        named("setXAxisDecimalPattern", s -> s.setXAxisDecimalPattern("0.000")),
        named("setYAxisDecimalPattern", s -> s.setYAxisDecimalPattern("0.000")),
        named(
            "setXAxisTickLabelsFormattingFunction",
            s -> s.setXAxisTickLabelsFormattingFunction(x -> x + "%")),
        named(
            "setYAxisTickLabelsFormattingFunction",
            s -> s.setYAxisTickLabelsFormattingFunction(y -> y + "%")),
        named("setXAxisLabelRotation", s -> s.setXAxisLabelRotation(45)),
        named("setXAxisLabelAlignment", s -> s.setXAxisLabelAlignment(TextAlignment.Left)),
        named("setYAxisLabelAlignment", s -> s.setYAxisLabelAlignment(TextAlignment.Left)));
  }

  @ParameterizedTest
  @MethodSource
  void ofBoth(Consumer<AxesChartStyler> setting) {
    assertChanges(StylerTest::plot, plot -> setting.accept(plot.getStyler()));
    assertChanges(StylerTest::map, map -> setting.accept(map.getStyler()));
  }

  static Stream<Named<Consumer<Plot>>> ofPlots() {
    return Stream.of(
        named("setPlotBackgroundColor", p -> p.getStyler().setPlotBackgroundColor(Color.RED)),
        named(
            "setPlotGridVerticalLinesVisible",
            p -> p.getStyler().setPlotGridVerticalLinesVisible(true)),
        named(
            "setPlotGridHorizontalLinesVisible",
            p -> p.getStyler().setPlotGridHorizontalLinesVisible(false)),
        named("setPlotGridLinesColor", p -> p.getStyler().setPlotGridLinesColor(Color.RED)),
        named("setPlotGridLinesStroke", p -> p.getStyler().setPlotGridLinesStroke(THICK)),
        named("setPlotTicksMarksVisible", p -> p.getStyler().setPlotTicksMarksVisible(true)),
        named("setLegendBackgroundColor", p -> p.getStyler().setLegendBackgroundColor(Color.RED)),
        named("setLegendBorderColor", p -> p.getStyler().setLegendBorderColor(Color.RED)),
        named("setLegendPadding", p -> p.getStyler().setLegendPadding(12)),
        named("setLegendSeriesLineLength", p -> p.getStyler().setLegendSeriesLineLength(10)),
        named("setMarkerSize", p -> p.getStyler().setMarkerSize(14)),
        named("setErrorBarsColor", p -> p.getStyler().setErrorBarsColor(Color.RED)),
        named(
            "setErrorBarsColorSeriesColor", p -> p.getStyler().setErrorBarsColorSeriesColor(true)),
        named("setSeriesColors", p -> p.getStyler().setSeriesColors(new Color[] {Color.RED})),
        named("setSeriesLines", p -> p.getStyler().setSeriesLines(new BasicStroke[] {THICK})),
        named(
            "setSeriesMarkers",
            p -> p.getStyler().setSeriesMarkers(new Marker[] {SeriesMarkers.SQUARE})),
        named(
            "setDefaultSeriesRenderStyle",
            p -> p.getStyler().setDefaultSeriesRenderStyle(XYSeriesRenderStyle.Step)),
        named("setToolTipsAlwaysVisible", p -> p.getStyler().setToolTipsAlwaysVisible(true)),
        named("setSmooth", p -> p.getSeries("I").setSmooth(true)),
        named("setLineWidth", p -> p.getSeries("I").setLineWidth(5)),
        named("setLineStyle", p -> p.getSeries("I").setLineStyle(SeriesLines.DASH_DASH)),
        named("setFillColor", p -> p.getSeries("I").setFillColor(Color.RED)),
        named("setMarker", p -> p.getSeries("I").setMarker(SeriesMarkers.CROSS)),
        named("setYAxisGroup", p -> p.getSeries("I").setYAxisGroup(1)),
        named("setYAxisDecimalPattern", p -> p.getSeries("I").setYAxisDecimalPattern("0.000")),
        named("setEnabled", p -> p.getSeries("I").setEnabled(false)),
        named(
            "setXYSeriesRenderStyle",
            p -> p.getSeries("survey").setXYSeriesRenderStyle(XYSeriesRenderStyle.Area)));
  }

  @ParameterizedTest
  @MethodSource
  void ofPlots(Consumer<Plot> setting) {
    assertChanges(StylerTest::plot, setting);
  }

  static Stream<Named<Consumer<HeatMap>>> ofHeatMaps() {
    return Stream.of(
        named("setPiecewise", m -> m.getStyler().setPiecewise(true)),
        named("setShowValue", m -> m.getStyler().setShowValue(true)),
        named("setDrawBorder", m -> m.getStyler().setDrawBorder(true)),
        named(
            "setRangeColors",
            m -> m.getStyler().setRangeColors(new Color[] {Color.RED, Color.BLUE})),
        named("setMin", m -> m.getStyler().setMin(1)),
        named("setMax", m -> m.getStyler().setMax(2)),
        named("setGradientColorColumnWeight", m -> m.getStyler().setGradientColorColumnWeight(30)),
        named("setGradientColorColumnHeight", m -> m.getStyler().setGradientColorColumnHeight(100)),
        named(
            "setHeatMapValueDecimalPattern",
            m -> m.getStyler().setHeatMapValueDecimalPattern("0.00")),
        named(
            "setHeatMapDecimalValueFormatter",
            m -> m.getStyler().setHeatMapDecimalValueFormatter(v -> v + "%")),
        named("setEnabled", m -> m.getHeatMapSeries().setEnabled(false)),
        named(
            "updateSeries",
            m ->
                m.updateSeries(
                    "deaths", new int[] {0, 2}, new int[] {0, 2}, new int[][] {{1, 2}, {3, 4}})));
  }

  @ParameterizedTest
  @MethodSource
  void ofHeatMaps(Consumer<HeatMap> setting) {
    assertChanges(StylerTest::map, setting);
  }

  private static <C> Supplier<C> after(Supplier<C> maker, Consumer<C> setting) {
    return () -> {
      C chart = maker.get();
      setting.accept(chart);
      return chart;
    };
  }

  @Test
  void thoseThatRefineAnother() {
    assertChanges(() -> plot().logY(), p -> p.getStyler().setYAxisLogarithmicDecadeOnly(false));
    assertChanges(
        after(StylerTest::plot, p -> p.getStyler().setLegendPosition(LegendPosition.InsideN)),
        p -> p.getStyler().setLegendLayout(LegendLayout.Horizontal));
    Supplier<Plot> twoAxes = after(StylerTest::plot, p -> p.getSeries("I").setYAxisGroup(1));
    assertChanges(twoAxes, p -> p.setYAxisGroupTitle(1, "Second"));
    assertChanges(twoAxes, p -> p.getStyler().setYAxisMax(1, 9.0));
    assertChanges(twoAxes, p -> p.getStyler().setYAxisGroupTickLabelsColorMap(1, Color.RED));
    assertChanges(twoAxes, p -> p.getStyler().setYAxisGroupTickMarksColorMap(1, Color.RED));
    assertChanges(twoAxes, p -> p.getStyler().mergeYAxisGroups(0, 1));
    Supplier<HeatMap> stepped = after(StylerTest::map, m -> m.getStyler().setPiecewise(true));
    assertChanges(stepped, m -> m.getStyler().setSplitNumber(3));
    assertChanges(stepped, m -> m.getStyler().setPiecewiseRanged(false));
    Supplier<HeatMap> printed = after(StylerTest::map, m -> m.getStyler().setShowValue(true));
    assertChanges(printed, m -> m.getStyler().setValueFont(LARGE));
    assertChanges(printed, m -> m.getStyler().setValueFontColor(Color.RED));
  }
}
