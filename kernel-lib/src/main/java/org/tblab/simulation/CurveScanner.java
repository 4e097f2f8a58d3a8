package org.tblab.simulation;

import java.util.function.DoublePredicate;
import org.tblab.numerics.ChebyshevSeries;
import org.tblab.support.Internal;

/**
 * Integrates a curve within a step, and cuts it into monotonic segments. The curve is halved until
 * a Chebyshev series of degree 8 fits each piece; the series gives the integral (Clenshaw–Curtis)
 * and the turning points. For one thread.
 */
@Internal
public final class CurveScanner {
  /** A function of the share of a step. */
  public interface Curve {
    double at(double share);

    /** How much rounding may change the value here. */
    default double noise(double share) {
      return 0;
    }
  }

  /** Takes the segments, in order. */
  public interface Reader {
    /** Whether turning points between these heights matter. If not, a piece is one segment. */
    boolean needsTurns(double low, double high);

    void segment(double from, double first, double to, double last);
  }

  private static final int DEGREE = ChebyshevSeries.DEGREE;

  /** A piece is halved at most so often, which places a jump to 1e-12 of the step. */
  private static final int DEEPEST = 40;

  /** A curve that needs more pieces than this in one step cannot be followed. */
  private static final int MOST_PIECES = 50_000;

  /** Rounding is suspected once so many halvings have not helped. */
  private static final int NOISY_DEPTH = 2;

  /** A curve that grows this many times over as the pieces shrink has a pole. */
  private static final double POLE = 1e6;

  /** A curve with no value at an end of a piece, such as 0/0, is read this share inside it. */
  private static final double JUST_INSIDE = 1e-9;

  /** And this share, where a piece is so short that the interpolant cannot tell those apart. */
  private static final double FURTHER_INSIDE = 1e-2;

  /** A piece that varies by less than this share, a few units in the last place, is level. */
  private static final double LEVEL = 1e-14;

  private final Curve curve;
  private final double tolerance;
  private final double[] heights = new double[DEGREE + 1];
  private final double[] series = new double[DEGREE + 1];
  private double size;
  private int pieces;
  private double failedAt;

  /**
   * A piece fits when its last two terms are within the tolerance, as a share of the curve's size.
   */
  public CurveScanner(Curve curve, double tolerance) {
    this.curve = curve;
    this.tolerance = tolerance;
  }

  /** The integral over these shares; NaN if the curve is not finite or cannot be followed. */
  public double scan(double from, double to, Reader reader) {
    pieces = 0;
    return scan(from, to, reader, 0);
  }

  /** Where the last scan that gave NaN stopped. */
  public double failedAt() {
    return failedAt;
  }

  private double scan(double from, double to, Reader reader, int depth) {
    double largest = fit(from, to);
    size = depth == 0 ? largest : size;
    if (!Double.isFinite(largest)) {
      return Double.NaN;
    }
    double middle = (from + to) / 2;
    double tail = Math.abs(series[DEGREE - 1]) + Math.abs(series[DEGREE]);
    boolean fits =
        tail <= tolerance * Math.max(size, largest) + Double.MIN_NORMAL
            || (depth >= NOISY_DEPTH && largest <= POLE * size && tail <= curve.noise(middle));
    if (++pieces > MOST_PIECES || (!fits && depth == DEEPEST && largest > POLE * size)) {
      failedAt = middle;
      return Double.NaN;
    }
    if (!fits && depth < DEEPEST) {
      double left = scan(from, middle, reader, depth + 1);
      return Double.isNaN(left) ? left : left + scan(middle, to, reader, depth + 1);
    }
    segments(from, to, reader);
    double mean = 0;
    for (int k = 0; k <= DEGREE; k += 2) {
      mean += series[k] / (1 - k * k);
    }
    return mean * (to - from);
  }

  /** Finds the series of a piece, and returns the largest size of its values. */
  private double fit(double from, double to) {
    double largest = 0;
    for (int j = 0; j <= DEGREE; j++) {
      double share = j == DEGREE ? to : from + ChebyshevSeries.node(j) * (to - from);
      double height = curve.at(share);
      boolean undefined = j == 0 ? !Double.isFinite(height) : j == DEGREE && Double.isNaN(height);
      if (undefined) {
        height = justInside(share, j == 0 ? to : from);
      }
      if (!Double.isFinite(height)) {
        failedAt = share;
        return Double.NaN;
      }
      heights[j] = height;
      // A value read beside a pole would make any error look small.
      largest = !undefined && Math.abs(height) > largest ? Math.abs(height) : largest;
    }
    ChebyshevSeries.fit(heights, series);
    return largest;
  }

  private double justInside(double end, double otherEnd) {
    double height = curve.at(end + JUST_INSIDE * (otherEnd - end));
    return Double.isFinite(height) ? height : curve.at(end + FURTHER_INSIDE * (otherEnd - end));
  }

  private void segments(double from, double to, Reader reader) {
    double reach = 0;
    for (int k = 1; k <= DEGREE; k++) {
      reach += Math.abs(series[k]);
    }
    double at = from;
    double height = heights[0];
    if (reach > LEVEL * Math.abs(series[0])
        && reader.needsTurns(series[0] - reach, series[0] + reach)) {
      for (double place : ChebyshevSeries.turns(series)) {
        double turn = Math.min(to, from + place * (to - from));
        double there = curve.at(turn);
        reader.segment(at, height, turn, there);
        at = turn;
        height = there;
      }
    }
    reader.segment(at, height, to, heights[DEGREE]);
  }

  /**
   * The share from which a test holds, by bisection. It fails at {@code from} and holds at {@code
   * to}.
   */
  public static double firstWhere(DoublePredicate test, double from, double to) {
    double low = from;
    double high = to;
    while (high - low > Math.ulp(1.0)) {
      double middle = (low + high) / 2;
      if (test.test(middle)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }
}
