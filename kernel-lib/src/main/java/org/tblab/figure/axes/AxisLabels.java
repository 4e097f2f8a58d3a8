package org.tblab.figure.axes;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.AxesChartStyler.TextAlignment;
import org.tblab.figure.axes.AxesLayout.YAxis;
import org.tblab.figure.axes.Ticks.Tick;
import org.tblab.figure.style.Label;
import org.tblab.figure.style.Paragraph;
import org.tblab.figure.style.Theme;

/**
 * Typesets a chart's titles and tick labels. XChart would fill their outlines, with no subscripts
 * or line breaks, and leave no text in an SVG or PDF file.
 */
record AxisLabels(AxesLayout axes, AxesChartStyler style) {
  void paint(Graphics2D g) {
    paintTitle(g);
    paintXLabels(g);
    axes.yAxes().forEach(axis -> paintYLabels(g, axis));
  }

  private void paintTitle(Graphics2D g) {
    Paragraph title = axes.title();
    Rectangle2D area = axes.area();
    double left = Math.min(area.getX(), axes.width() - style.getChartPadding() - title.width());
    double top = style.getChartPadding() - 2;
    if (style.isChartTitleBoxVisible() && title.height() > 0) {
      Rectangle2D box =
          new Rectangle2D.Double(left, top - 2, area.getMaxX() - left, title.height() + 4);
      box.add(left + title.width() + 8, top);
      g.setColor(style.getChartTitleBoxBackgroundColor());
      g.fill(box);
      g.setColor(style.getChartTitleBoxBorderColor());
      g.setStroke(Theme.stroke(1));
      g.draw(box);
      left += 4;
    }
    g.setColor(style.getChartTitleFontColor());
    title.draw(g, left, top, Label.LEFT);
  }

  private void paintXLabels(Graphics2D g) {
    if (style.isXAxisTicksVisible()) {
      g.setColor(style.getXAxisTickLabelsColor());
      double tallest = axes.tallestXLabel(axes.xTicks());
      axes.xTicks().labelled().forEach(tick -> paintXLabel(g, tick, tallest));
    }
    Paragraph title = axes.xTitle();
    g.setColor(orInk(style.getXAxisTitleColor()));
    title.draw(
        g,
        Math.min(axes.area().getCenterX(), axes.width() - 4 - title.width() / 2),
        axes.area().getMaxY() + axes.belowAxis() - title.height(),
        Label.CENTRE);
  }

  /** As in XChart, the alignments place the upright box around a turned label. */
  private void paintXLabel(Graphics2D g, Tick tick, double tallest) {
    Paragraph label = axes.label(tick);
    Rectangle2D box = axes.turned(label);
    double x =
        axes.x(tick.value()) + (0.5 - share(style.getXAxisLabelAlignment())) * box.getWidth();
    double drop = (1 - share(style.getXAxisLabelAlignmentVertical())) * (tallest - box.getHeight());
    double top = axes.xAxisPosition() + axes.xTickRoom() + drop;
    if (style.getXAxisLabelRotation() == 0) {
      label.draw(g, x, top, Label.CENTRE);
      return;
    }
    Graphics2D turned = (Graphics2D) g.create();
    turned.translate(x, top + box.getHeight() / 2);
    turned.rotate(-Math.toRadians(style.getXAxisLabelRotation()));
    label.draw(turned, 0, -label.height() / 2, Label.CENTRE);
    turned.dispose();
  }

  /** An axis on the right mirrors the alignment, so that its labels too stay by their ticks. */
  private void paintYLabels(Graphics2D g, YAxis axis) {
    double outwards = axis.right() ? 1 : -1;
    double line = axes.position(axis);
    if (style.isYAxisTicksVisible()) {
      double alignment = share(style.getYAxisLabelAlignment());
      double x =
          line + outwards * (axes.yTickRoom() + (1 - alignment) * axes.widestYLabel(axis.ticks()));
      g.setColor(style.getYAxisGroupTickLabelsColorMap(axis.group()));
      for (Tick tick : axis.ticks().labelled()) {
        Paragraph label = axes.yLabel(tick, axis.ticks());
        double top = axes.y(tick.value(), axis.ticks().span()) - label.height() / 2;
        label.draw(g, x, top, axis.right() ? 1 - alignment : alignment);
      }
    }
    double outside = line + outwards * axis.width();
    g.setColor(orInk(style.getYAxisGroupTitleColor(axis.group())));
    axis.title()
        .drawUpright(
            g, axis.right() ? outside - axis.title().height() : outside, axes.area().getCenterY());
  }

  private static double share(TextAlignment alignment) {
    return switch (alignment) {
      case Left -> Label.LEFT;
      case Centre -> Label.CENTRE;
      case Right -> Label.RIGHT;
    };
  }

  private Color orInk(@Nullable Color colour) {
    return Objects.requireNonNullElse(colour, style.getChartFontColor());
  }
}
