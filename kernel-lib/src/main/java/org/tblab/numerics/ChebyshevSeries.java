package org.tblab.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tblab.support.Internal;

/** Polynomials of degree 8 on the interval from 0 to 1, as their Chebyshev coefficients. */
@Internal
public final class ChebyshevSeries {
  public static final int DEGREE = 8;

  /** The Chebyshev–Lobatto points, and the matrix from values there to the series. */
  private static final double[] NODES = new double[DEGREE + 1];

  private static final double[][] TRANSFORM = new double[DEGREE + 1][DEGREE + 1];

  static {
    for (int j = 0; j <= DEGREE; j++) {
      double angle = Math.PI * (DEGREE - j) / DEGREE;
      NODES[j] = (1 + StrictMath.cos(angle)) / 2;
      for (int k = 0; k <= DEGREE; k++) {
        double ends = (j % DEGREE == 0 ? 0.5 : 1) * (k % DEGREE == 0 ? 0.5 : 1);
        TRANSFORM[k][j] = 2 * ends * StrictMath.cos(k * angle) / DEGREE;
      }
    }
  }

  private ChebyshevSeries() {}

  /** Where a curve is read for {@link #fit}, in rising order. */
  public static double node(int which) {
    return NODES[which];
  }

  /** Fills in the series that has these heights at the nodes. */
  public static void fit(double[] heights, double[] series) {
    // Even terms see only the sums of mirrored values, and odd terms only their differences.
    Arrays.fill(series, 0);
    for (int j = 0; j <= DEGREE / 2; j++) {
      double sum = j == DEGREE / 2 ? heights[j] : heights[j] + heights[DEGREE - j];
      double difference = heights[j] - heights[DEGREE - j];
      for (int k = 0; k <= DEGREE; k++) {
        series[k] += TRANSFORM[k][j] * ((k & 1) == 0 ? sum : difference);
      }
    }
  }

  /** By Clenshaw's recurrence. */
  public static double at(double[] series, double place) {
    double x = 2 * place - 1;
    double next = 0;
    double after = 0;
    for (int k = series.length - 1; k > 0; k--) {
      double term = series[k] + 2 * x * next - after;
      after = next;
      next = term;
    }
    return series[0] + x * next - after;
  }

  /**
   * All its turning points, in rising order, however close. Between two turning points of the slope
   * there is one at most, so they are found from the highest derivative down.
   */
  public static List<Double> turns(double[] series) {
    double[] slope = derivative(series);
    double rest = 0;
    for (int k = 1; k < slope.length; k++) {
      rest += Math.abs(slope[k]);
    }
    // The slope keeps its sign if its constant term outweighs the rest.
    if (!(rest > 0 && rest >= Math.abs(slope[0]))) {
      return List.of();
    }
    List<Double> ends = new ArrayList<>(turns(slope));
    ends.add(1.0);
    List<Double> turns = new ArrayList<>();
    double from = 0;
    for (double to : ends) {
      if ((at(slope, from) > 0) != (at(slope, to) > 0)) {
        turns.add(signChange(slope, from, to));
      }
      from = to;
    }
    return turns;
  }

  /** Half the derivative by the place. */
  private static double[] derivative(double[] series) {
    double[] slope = new double[series.length - 1];
    for (int k = slope.length; k > 0; k--) {
      slope[k - 1] = (k + 1 < slope.length ? slope[k + 1] : 0) + 2 * k * series[k];
    }
    slope[0] /= 2;
    return slope;
  }

  private static double signChange(double[] series, double from, double to) {
    boolean positive = at(series, from) > 0;
    double low = from;
    double high = to;
    while (high - low > Math.ulp(1.0)) {
      double middle = (low + high) / 2;
      if ((at(series, middle) > 0) == positive) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }
}
