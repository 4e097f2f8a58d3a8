package org.tblab.figure.axes;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.internal.chartpart.Annotation;
import org.knowm.xchart.internal.chartpart.AxesChart;
import org.knowm.xchart.internal.chartpart.ChartPart;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.tblab.figure.style.Theme;
import org.tblab.support.Internal;

/** XChart's annotations place themselves by XChart's axes, so they get an invisible chart. */
@Internal
public final class Annotations {
  private Annotations() {}

  public static void paint(
      Graphics2D graphics, AxesChart<?, ?> owner, List<ChartPart> annotations, AxesLayout frame) {
    if (annotations.isEmpty()) {
      return;
    }
    Rectangle2D area = frame.area();
    XYChart sheet = invisible(frame);
    copyStyle(owner.getStyler(), sheet.getStyler());
    Graphics2D g = (Graphics2D) graphics.create();
    g.translate(area.getX(), area.getY());
    annotations.forEach(part -> sheet.addAnnotation((Annotation) part));
    try {
      sheet.paint(g, sheet.getWidth(), sheet.getHeight());
    } finally {
      annotations.forEach(part -> ((Annotation) part).init(owner));
      g.dispose();
    }
  }

  private static XYChart invisible(AxesLayout frame) {
    XYChart sheet = new XYChart((int) frame.area().getWidth(), (int) frame.area().getHeight());
    Color clear = Theme.translucent(Color.WHITE, 0);
    XYStyler style = sheet.getStyler();
    Theme.apply(style);
    style.setChartBackgroundColor(clear).setPlotBackgroundColor(clear).setChartPadding(0);
    style.setLegendVisible(false).setPlotContentSize(1);
    style.setAxisTicksVisible(false).setAxisTitlesVisible(false).setPlotMargin(0);
    style.setPlotGridLinesVisible(false).setPlotTicksMarksVisible(false);
    style.setXAxisLogarithmic(frame.xSpan().log()).setYAxisLogarithmic(frame.ySpan().log());
    double[] x = {frame.xSpan().low(), frame.xSpan().high()};
    double[] y = {frame.ySpan().low(), frame.ySpan().high()};
    sheet.addSeries("corners", x, y).setLineColor(clear);
    return sheet;
  }

  private static void copyStyle(Styler from, Styler to) {
    to.setAnnotationLineColor(from.getAnnotationLineColor())
        .setAnnotationLineStroke(from.getAnnotationLineStroke())
        .setAnnotationTextFont(from.getAnnotationTextFont())
        .setAnnotationTextFontColor(from.getAnnotationTextFontColor())
        .setAnnotationTextPanelFont(from.getAnnotationTextPanelFont())
        .setAnnotationTextPanelFontColor(from.getAnnotationTextPanelFontColor())
        .setAnnotationTextPanelBackgroundColor(from.getAnnotationTextPanelBackgroundColor())
        .setAnnotationTextPanelBorderColor(from.getAnnotationTextPanelBorderColor());
  }
}
