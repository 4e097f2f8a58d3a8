package org.tblab.figure.plot;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.knowm.xchart.XYSeries;
import org.tblab.figure.axes.AxesLayout;
import org.tblab.figure.axes.ChartCanvas;
import org.tblab.figure.axes.Extent;
import org.tblab.figure.axes.Extent.Span;
import org.tblab.figure.axes.Legend;
import org.tblab.figure.axes.Marks;
import org.tblab.figure.plot.PlotExtras.Interval;
import org.tblab.figure.style.Fonts;
import org.tblab.figure.style.Label;
import org.tblab.figure.style.NumberText;
import org.tblab.figure.style.Theme;

/** A plot's horizontal bars as XChart's polygons, with whiskers, and their values at the ends. */
record Bars(List<StyledSeries> all) {
  /** The share of a row that its bars fill. */
  private static final double THICKNESS = 0.7;

  private static final double VALUE_SIZE = 11;
  private static final double WHISKER_CAP = 3;

  void extend(Extent extent) {
    for (StyledSeries bar : all) {
      extent.add(bar.x());
      Interval interval = bar.interval();
      if (interval != null) {
        extent.add(interval.lower()).add(interval.upper());
      }
    }
  }

  /** With room for the values at the bars' ends, in an area of this width. */
  Span span(Span data, double width) {
    Font font = Fonts.regular(VALUE_SIZE);
    double label = 0;
    for (StyledSeries bar : all) {
      for (double value : Arrays.stream(bar.x()).filter(Double::isFinite).toArray()) {
        label = Math.max(label, Label.of(NumberText.among(value, bar.x())).width(font) + 12);
      }
    }
    double left = data.low() == 0 ? 0 : label;
    double length = Math.max(width / 4, width - left - label);
    return new Span(data.at(-left / length), data.at(1 + label / length), data.log());
  }

  static Legend.Key key(StyledSeries bar) {
    String label = bar.series().getLabel();
    return bar.isScatter()
        ? bar.key(label)
        : new Legend.Key(label, bar.colour(), null, null, fill(bar));
  }

  private static Color fill(StyledSeries bar) {
    Color own = bar.series().getFillColor();
    return own != null ? own : paler(bar.colour());
  }

  private static Color paler(Color colour) {
    return Theme.mix(colour, Color.WHITE, 0.2);
  }

  void paint(ChartCanvas canvas, AxesLayout axes) {
    Marks marks = axes.marks();
    double half = THICKNESS / all.size() / 2;
    double cap = WHISKER_CAP / (axes.y(0) - axes.y(1));
    double zero = axes.xSpan().log() ? axes.xSpan().low() : 0;
    List<XYSeries> boxes = new ArrayList<>();
    List<XYSeries> whiskers = new ArrayList<>();
    List<XYSeries> points = new ArrayList<>();
    for (int b = 0; b < all.size(); b++) {
      StyledSeries bar = all.get(b);
      double[] values = bar.x();
      Interval interval = bar.interval();
      // A lone series with both signs, as in a tornado chart, has a colour for each.
      boolean signed =
          all.size() == 1 && bar.series().getFillColor() == null && bar.series().getXMin() < 0;
      for (int i = 0; i < values.length; i++) {
        if (!Double.isFinite(axes.x(values[i]))) {
          continue;
        }
        double y = bar.series().getYData()[i] - (2 * b + 1 - all.size()) * half;
        Color colour = signed && values[i] > 0 ? paler(Theme.compartment(1)) : fill(bar);
        Extent reach = new Extent(axes.xSpan().log()).add(values[i]);
        if (bar.isScatter()) {
          bar.markers(marks, new double[] {values[i]}, new double[] {y}).ifPresent(points::add);
        } else {
          boxes.add(marks.rectangle(zero, values[i], y - half, y + half, colour));
          reach.add(zero);
        }
        if (interval != null) {
          whiskers.add(whisker(marks, interval.lower()[i], interval.upper()[i], y, cap));
          reach.add(interval.lower()[i], interval.upper()[i]);
        }
        paintValue(canvas, axes, NumberText.among(values[i], values), values[i] < 0, reach, y);
      }
    }
    canvas.paint(boxes);
    canvas.paintLines(whiskers);
    canvas.paint(points);
  }

  /** A line with two caps. XChart's own error bars are only upright and symmetric. */
  private static XYSeries whisker(Marks marks, double from, double to, double y, double cap) {
    double gap = Double.NaN;
    return marks.line(
        new double[] {from, from, gap, from, to, gap, to, to},
        new double[] {y - cap, y + cap, gap, y, y, gap, y - cap, y + cap},
        Theme.INK,
        Theme.stroke(1.1f));
  }

  private static void paintValue(
      ChartCanvas canvas, AxesLayout axes, String text, boolean left, Extent reach, double y) {
    double end = left ? reach.min() : reach.max();
    if (axes.xSpan().contains(end)) {
      Graphics2D g = canvas.graphics();
      g.setColor(Theme.INK);
      Label.of(text)
          .draw(
              g,
              Fonts.regular(VALUE_SIZE),
              axes.x(end) + (left ? -4 : 4),
              axes.y(y),
              left ? Label.RIGHT : Label.LEFT);
    }
  }
}
