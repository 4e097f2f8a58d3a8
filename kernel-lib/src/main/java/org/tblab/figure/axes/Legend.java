package org.tblab.figure.axes;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.markers.Marker;
import org.tblab.figure.style.Label;
import org.tblab.figure.style.Paragraph;
import org.tblab.figure.style.Theme;
import org.tblab.support.Internal;

/**
 * Keys and their typeset labels, packed into columns or rows; those that do not fit are counted.
 * XChart's legend is one column or one row however long, and has no key for a line on a band.
 */
@Internal
public final class Legend {

  private static final double GAP = 6;
  private static final double SPACING = 18;

  /** How a series looks: any of a line, a marker and a filled patch. */
  public record Key(
      String label,
      Color colour,
      @Nullable BasicStroke stroke,
      @Nullable Marker marker,
      @Nullable Color fill) {
    public static Key line(String label, Color colour, BasicStroke stroke) {
      return new Key(label, colour, stroke, null, null);
    }
  }

  private record Entry(Key key, Paragraph text, double x, double y) {}

  private final Styler style;
  private final List<Entry> entries = new ArrayList<>();
  private double width;
  private double height;

  private Legend(Styler style) {
    this.style = style;
  }

  /** One below the other, in more columns if need be. */
  public static Legend column(List<Key> keys, Styler style, double maxWidth, double maxHeight) {
    Legend legend = new Legend(style);
    double x = 0;
    double y = 0;
    for (int i = 0; i < keys.size(); i++) {
      Paragraph text = legend.text(keys.get(i), maxWidth);
      if (y > 0 && y + text.height() > maxHeight) {
        if (legend.width + SPACING + legend.indent() + text.width() > maxWidth) {
          legend.countRest(keys.size() - i, x, y);
          break;
        }
        x = legend.width + SPACING;
        y = 0;
      }
      legend.add(new Entry(keys.get(i), text, x, y));
      y += text.height() + style.getLegendPadding();
    }
    return legend;
  }

  /** Side by side, in more rows if need be. */
  public static Legend rows(List<Key> keys, Styler style, double maxWidth, double maxHeight) {
    Legend legend = new Legend(style);
    double x = 0;
    double y = 0;
    for (int i = 0; i < keys.size(); i++) {
      Paragraph text = legend.text(keys.get(i), maxWidth);
      if (x > 0 && x + legend.indent() + text.width() > maxWidth) {
        x = 0;
        y = legend.height + style.getLegendPadding();
        if (y + text.height() > maxHeight) {
          legend.countRest(keys.size() - i, x, y);
          break;
        }
      }
      legend.add(new Entry(keys.get(i), text, x, y));
      x += legend.indent() + text.width() + SPACING;
    }
    return legend;
  }

  private Paragraph text(Key key, double maxWidth) {
    return Paragraph.of(key.label, style.getLegendFont(), maxWidth - indent(), 3);
  }

  private double indent() {
    return style.getLegendSeriesLineLength() + GAP;
  }

  private void countRest(int count, double x, double y) {
    Key rest = new Key("and " + count + " more", Theme.INK, null, null, null);
    add(new Entry(rest, text(rest, Theme.WIDTH), x, y));
  }

  private void add(Entry entry) {
    entries.add(entry);
    width = Math.max(width, entry.x + indent() + entry.text.width());
    height = Math.max(height, entry.y + entry.text.height());
  }

  public double width() {
    return width;
  }

  public double height() {
    return height;
  }

  public void paint(Graphics2D g, double left, double top) {
    if (entries.isEmpty()) {
      return;
    }
    double padding = style.getLegendPadding();
    Rectangle2D box =
        new Rectangle2D.Double(
            left - padding, top - padding / 2, width + 2 * padding, height + padding);
    g.setColor(style.getLegendBackgroundColor());
    g.fill(box);
    g.setColor(style.getLegendBorderColor());
    g.setStroke(Theme.stroke(1));
    g.draw(box);
    for (Entry entry : entries) {
      paintKey(g, entry.key, left + entry.x, top + entry.y + entry.text.lineHeight() / 2);
      g.setColor(style.getChartFontColor());
      entry.text.draw(g, left + entry.x + indent(), top + entry.y, Label.LEFT);
    }
  }

  private void paintKey(Graphics2D g, Key key, double x, double y) {
    int length = style.getLegendSeriesLineLength();
    if (key.fill != null) {
      g.setColor(key.fill);
      g.fill(new Rectangle2D.Double(x, y - 6, length, 12));
    }
    g.setColor(key.colour);
    if (key.stroke != null) {
      g.setStroke(key.stroke);
      g.draw(new Line2D.Double(x, y, x + length, y));
    }
    if (key.marker != null) {
      key.marker.paint(g, x + length / 2.0, y, style.getMarkerSize());
    }
  }
}
