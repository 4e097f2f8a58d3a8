package org.tblab.figure.sliders;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.knowm.xchart.XYSeries;
import org.tblab.figure.Figure;
import org.tblab.figure.axes.AxesLayout;
import org.tblab.figure.export.Pictures;
import org.tblab.figure.sliders.Sliders.Slider;
import org.tblab.figure.style.Label;
import org.tblab.figure.style.Theme;
import org.tblab.support.Html;

/**
 * The HTML of sliders: a still picture, over which a script draws the moving curves. The script
 * starts when the picture loads, so it needs no id, and a sanitiser leaves just the picture.
 */
final class SliderPage {
  private static final String CARD =
      "background:#fff;color:#222;color-scheme:light;font:14px Arial,'Liberation Sans',sans-serif;max-width:";

  private final Figure figure;
  private final AxesLayout axes;
  private final int top;
  private final List<String> series = new ArrayList<>();

  /**
   * @param top how far down the figure its chart begins
   */
  SliderPage(Figure figure, AxesLayout axes, int top) {
    this.figure = figure;
    this.axes = axes;
    this.top = top;
  }

  /** Adds an output's curve for every position. */
  void addCurves(XYSeries style, List<String> curves) {
    float[] dashes = Objects.requireNonNullElse(style.getLineStyle().getDashArray(), new float[0]);
    String pattern =
        IntStream.range(0, dashes.length)
            .mapToObj(i -> Float.toString(dashes[i]))
            .collect(Collectors.joining(" "));
    series.add(
        "<span data-colour=\"%s\" data-dashes=\"%s\" data-curves=\"%s\"></span>"
            .formatted(hex(style.getLineColor()), pattern, String.join(",", curves)));
  }

  private static String hex(Color colour) {
    return String.format(Locale.ROOT, "#%06x", colour.getRGB() & 0xffffff);
  }

  String html(List<Slider> sliders, List<String> readouts) {
    Rectangle2D area = axes.area();
    String grid =
        axes.yTicks().labelled().stream()
            .map(tick -> Float.toString((float) (top + axes.y(tick.value()))))
            .collect(Collectors.joining(" "));
    String data =
        String.format(
            Locale.ROOT,
            "data-size=\"%d %d\" data-area=\"%.0f %.0f %.0f %.0f\" data-top=\"%d\" data-grid=\"%s\" data-digits=\"%s\" data-readouts=\"%s\"",
            figure.getWidth(),
            figure.getHeight(),
            area.getX(),
            top + area.getY(),
            area.getWidth(),
            area.getHeight(),
            top,
            grid,
            Polyline.DIGITS,
            Html.escape(String.join("|", readouts)));
    return "<div class=\"tblab-sliders tex2jax_ignore mathjax_ignore\" style=\""
        + CARD
        + figure.getWidth()
        + "px\">"
        + "<div style=\"position:relative;line-height:0\">"
        + Pictures.of(figure)
            .html()
            .replace("<img ", "<img onload=\"" + Html.escape(script()) + "\" ")
        + "</div><div style=\"color:#666;padding:4px 12px\">Run this cell, or trust the notebook, to move the sliders.</div>"
        + "<div style=\"display:none;padding:2px 12px 10px\" "
        + data
        + ">"
        + sliders.stream().map(SliderPage::control).collect(Collectors.joining())
        + String.join("", series)
        + "</div></div>";
  }

  private static String control(Slider slider) {
    return "<label style=\"display:flex;align-items:center;gap:12px;padding:4px 0\">"
        + "<span style=\"flex:0 1 30%;text-align:right;overflow-wrap:anywhere\">"
        + Label.of(slider.caption()).html()
        + "</span>"
        // Without this attribute, JupyterLab takes the arrow keys for itself.
        + "<input data-lm-suppress-shortcuts type=\"range\" min=\"0\" max=\""
        + (slider.labels().size() - 1)
        + "\" value=\""
        + slider.start()
        + "\" autocomplete=\"off\" aria-label=\""
        + Html.escape(slider.caption())
        + "\" data-labels=\""
        + Html.escape(String.join("|", slider.labels()))
        + "\" style=\"flex:1;min-width:60px;accent-color:"
        + hex(Theme.compartment(0))
        + "\">"
        + "<span style=\"flex:0 1 20%\"></span></label>";
  }

  private static String script() {
    try (InputStream in =
        Objects.requireNonNull(SliderPage.class.getResourceAsStream("sliders.js"))) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .map(String::strip)
          .filter(line -> !line.startsWith("//"))
          .collect(Collectors.joining(" "));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
