package org.tblab.simulation.schedule;

import java.util.Locale;
import org.tblab.support.Heap;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/** Output times, and other evenly spaced numbers. */
@Internal
public final class Times {
  /** The most that an array can hold, near enough. */
  public static final int MAX_ROWS = 2_000_000_000;

  private static final int FEWEST_INTERVALS = 300;
  private static final int MOST_INTERVALS = 800;
  private static final int USUAL_INTERVALS = 500;

  /** Times that differ by this share are one: about 50 units in the last place. */
  private static final double ROUNDING = 1e-14;

  /** A list no longer than this is copied without asking for memory. */
  private static final int SHORT_LIST = 10_000;

  private Times() {}

  /** Evenly spaced numbers with both ends. Those that are short decimals are exactly so. */
  public static double[] linspace(double from, double to, int points) {
    if (!Double.isFinite(to - from)) {
      throw new IllegalArgumentException(
          "linspace needs finite ends, not %s and %s.".formatted(from, to));
    }
    if (points < (from == to ? 1 : 2)) {
      throw new IllegalArgumentException(
          "linspace(from, to, points) needs at least 2 points, not " + points + ".");
    }
    Heap.require(
        8.0 * points, String.format(Locale.ROOT, "A list of %,d points", points), "Use fewer.");
    double[] values = new double[points];
    double scale = decimalScale(from, to);
    double first = Math.rint(from * scale);
    double last = Math.rint(to * scale);
    int intervals = points - 1;
    for (int i = 1; i < intervals; i++) {
      values[i] =
          scale > 0
              ? (first * (intervals - i) + last * i) / (intervals * scale)
              : from + (to - from) / intervals * i;
    }
    values[0] = from;
    values[intervals] = to;
    return values;
  }

  /** A power of ten that makes both numbers whole and leaves them small, or else zero. */
  private static double decimalScale(double a, double b) {
    for (double scale = 1; scale <= 1e12 && (Math.abs(a) + Math.abs(b)) * scale < 1e12; ) {
      if (Math.rint(a * scale) / scale == a && Math.rint(b * scale) / scale == b) {
        return scale;
      }
      scale *= 10;
    }
    return 0;
  }

  /** Enough evenly spaced times from 0 for a smooth curve, a round step apart if one fits. */
  public static double[] upTo(double end) {
    if (!(end > 0 && Double.isFinite(end))) {
      throw new IllegalArgumentException(
          "A run starts at time 0, so its end must be a finite number above 0, not %s. For another start, give the times: linspace(2000, 2050, 51)."
              .formatted(Numbers.brief(end)));
    }
    double unit = Math.pow(10, Math.floor(Math.log10(end / MOST_INTERVALS)));
    for (int step : new int[] {10, 5, 2, 1}) {
      double intervals = end / (step * unit);
      long whole = Math.round(intervals);
      if (Math.abs(intervals - whole) < 1e-9
          && whole >= FEWEST_INTERVALS
          && whole <= MOST_INTERVALS) {
        return linspace(0, end, (int) whole + 1);
      }
    }
    return linspace(0, end, USUAL_INTERVALS + 1);
  }

  /** A copy of the times, if a run can use them. */
  public static double[] checked(double[] times) {
    if (times == null || times.length == 0) {
      throw new IllegalArgumentException(
          "There are no times. Give an end, or times such as linspace(0, 50, 501).");
    }
    for (int i = 0; i < times.length; i++) {
      if (!Double.isFinite(times[i] - times[0])) {
        throw new IllegalArgumentException(
            "Times must be finite numbers, but times[%d] is %s.".formatted(i, times[i]));
      }
      if (i > 0 && times[i] <= times[i - 1]) {
        throw new IllegalArgumentException(
            "Times must increase, but times[%d] = %s follows %s. Sort them and drop repeats."
                .formatted(i, Numbers.exact(times[i]), Numbers.exact(times[i - 1])));
      }
    }
    return copy(times);
  }

  /** A copy, if it fits in memory. */
  public static double[] copy(double[] numbers) {
    if (numbers.length > SHORT_LIST) {
      Heap.require(
          8.0 * numbers.length,
          String.format(Locale.ROOT, "A copy of %,d numbers", numbers.length),
          "Use fewer.");
    }
    return numbers.clone();
  }

  /** The times again and again, for a long table. */
  public static double[] repeated(double[] times, int rows) {
    double[] column = new double[rows];
    for (int row = 0; row < rows; row += times.length) {
      System.arraycopy(times, 0, column, row, times.length);
    }
    return column;
  }

  /** Whether {@code time} has come by {@code now}, but for rounding: 3 * 0.1 has come by 0.3. */
  public static boolean reached(double time, double now) {
    return time <= now + ROUNDING * Math.abs(now);
  }
}
