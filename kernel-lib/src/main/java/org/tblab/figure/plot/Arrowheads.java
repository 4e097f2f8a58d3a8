package org.tblab.figure.plot;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import org.knowm.xchart.XYSeries;
import org.tblab.figure.axes.AxesLayout;

/** Arrowheads that show which way a curve is followed, evenly spaced along it as it is painted. */
final class Arrowheads {
  // In pixels: to the first head, between two heads, and a head's length and half its width.
  private static final double FIRST = 45;
  private static final double APART = 210;
  private static final double LENGTH = 10;
  private static final double HALF_WIDTH = 4;

  /** No head is this near the end, where paths crowd about an equilibrium. */
  private static final double CLEAR = 30;

  /** More would crowd a curve that winds round a cycle. */
  private static final int MOST = 4;

  private Arrowheads() {}

  static XYSeries along(StyledSeries curve, AxesLayout axes) {
    double[] x = Arrays.stream(curve.x()).map(axes::x).toArray();
    double[] y = Arrays.stream(curve.series().getYData()).map(axes::y).toArray();
    DoubleArrayList across = new DoubleArrayList();
    DoubleArrayList up = new DoubleArrayList();
    double toNext = FIRST;
    for (int i = 1, heads = 0; i < x.length && heads < MOST; i++) {
      double step = Math.hypot(x[i] - x[i - 1], y[i] - y[i - 1]);
      toNext -= Double.isFinite(step) ? step : 0;
      if (toNext < 0
          && step > 0
          && !(Math.hypot(x[i] - x[x.length - 1], y[i] - y[y.length - 1]) < CLEAR)) {
        double dx = (x[i] - x[i - 1]) / step;
        double dy = (y[i] - y[i - 1]) / step;
        for (int side = -1; side <= 1; side++) {
          double ahead = Math.max(toNext, -step) + (side == 0 ? LENGTH : -LENGTH) / 2;
          across.add(axes.xAt(x[i] + ahead * dx - side * HALF_WIDTH * dy));
          up.add(axes.yAt(y[i] + ahead * dy + side * HALF_WIDTH * dx));
        }
        across.add(Double.NaN);
        up.add(Double.NaN);
        toNext = APART;
        heads++;
      }
    }
    across.add(Double.NaN); // XChart takes no empty series.
    up.add(Double.NaN);
    return axes.marks().polygon(across.toDoubleArray(), up.toDoubleArray(), curve.colour());
  }
}
