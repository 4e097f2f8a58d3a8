package org.tblab.figure.sliders;

import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.stream.IntStream;
import org.tblab.figure.axes.AxesLayout;
import org.tblab.support.Interrupts;

/**
 * A curve as short text for a slider's page: only the points that the eye needs (Douglas and
 * Peucker's method), each as two characters across and two down the plot's area.
 */
final class Polyline {
  /** The steps across the area, and down it. */
  static final int STEPS = 64 * 64 - 1;

  static final String DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

  /** How far, in pixels, the kept points' line may stray from the curve. */
  private static final double TOLERANCE = 0.2;

  private Polyline() {}

  static String encode(AxesLayout axes, double[] times, double[] values) {
    // A share such as D/(D + R) has no value at the start.
    int[] rows = IntStream.range(0, times.length).filter(i -> Double.isFinite(values[i])).toArray();
    if (rows.length == 0) {
      return "";
    }
    double foot = axes.ySpan().low(); // Zero lies there on a log axis.
    double[] x = IntStream.of(rows).mapToDouble(i -> axes.x(times[i])).toArray();
    double[] y = IntStream.of(rows).mapToDouble(i -> axes.y(Math.max(values[i], foot))).toArray();
    boolean[] kept = needed(x, y);
    Rectangle2D area = axes.area();
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < x.length; i++) {
      if (kept[i]) {
        append(text, (x[i] - area.getX()) / area.getWidth());
        append(text, (y[i] - area.getY()) / area.getHeight());
      }
    }
    return text.toString();
  }

  private static boolean[] needed(double[] x, double[] y) {
    boolean[] kept = new boolean[x.length];
    kept[0] = true;
    kept[x.length - 1] = true;
    for (int from = 0; from < x.length - 1; ) {
      Interrupts.check();
      int to = from + 1;
      while (!kept[to]) {
        to++;
      }
      int farthest = from;
      double most = TOLERANCE * TOLERANCE;
      for (int i = from + 1; i < to; i++) {
        double distance = Line2D.ptSegDistSq(x[from], y[from], x[to], y[to], x[i], y[i]);
        farthest = distance > most ? i : farthest;
        most = Math.max(most, distance);
      }
      kept[farthest] = true;
      from = farthest == from ? to : from;
    }
    return kept;
  }

  private static void append(StringBuilder text, double fraction) {
    int step = (int) Math.round(Math.max(0, Math.min(1, fraction)) * STEPS);
    text.append(DIGITS.charAt(step / 64)).append(DIGITS.charAt(step % 64));
  }
}
