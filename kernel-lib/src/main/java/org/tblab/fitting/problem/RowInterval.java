package org.tblab.fitting.problem;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/**
 * The interval over which a row's flows are counted.
 *
 * @param forward whether it begins at the row's time, rather than ends there
 * @param length null if it reaches to the neighbouring row
 */
@Internal
public record RowInterval(boolean forward, @Nullable Double length) {
  /** Gaps that differ by less than this share are equal. */
  private static final double EVEN = 1e-6;

  /** A start this many times further back than the longest gap is a run-in, and not a row. */
  private static final double RUN_IN = 1.2;

  public RowInterval {
    if (length != null && !(length > 0 && Double.isFinite(length))) {
      throw new IllegalArgumentException(
          "A row must cover a length of time above 0, not " + Numbers.brief(length) + ".");
    }
  }

  /** The steps between the distinct ones of these sorted times. */
  static double[] gaps(double[] times) {
    return IntStream.range(1, times.length)
        .mapToDouble(i -> times[i] - times[i - 1])
        .filter(gap -> gap > 0)
        .toArray();
  }

  /** The length of each row's interval, for sorted times; NaN where nothing gives one. */
  double[] lengths(double[] times, double start) {
    double[] lengths = new double[times.length];
    if (length != null) {
      Arrays.fill(lengths, length);
      return lengths;
    }
    double[] gaps = gaps(times);
    int gap = forward ? 0 : -1;
    for (int i = 0; i < times.length; i++) {
      gap += i > 0 && times[i] > times[i - 1] ? 1 : 0;
      if (gap < 0) {
        lengths[i] = firstLength(times[0] - start, gaps);
      } else {
        lengths[i] = gaps.length == 0 ? Double.NaN : gaps[Math.min(gap, gaps.length - 1)];
      }
    }
    return lengths;
  }

  /** This interval with its length fixed, if the rows are evenly spaced: it then suits any time. */
  public RowInterval settled(double[] times) {
    var gaps = Arrays.stream(gaps(times)).summaryStatistics();
    boolean even = gaps.getCount() > 0 && gaps.getMax() - gaps.getMin() <= EVEN * gaps.getMax();
    return length == null && even ? new RowInterval(forward, gaps.getAverage()) : this;
  }

  /** The start serves as the previous row, unless it is further back than any row is: a run-in. */
  private static double firstLength(double sinceStart, double[] gaps) {
    if (sinceStart == 0) {
      return Double.NaN;
    }
    double longest = Arrays.stream(gaps).max().orElse(sinceStart);
    return sinceStart <= RUN_IN * longest ? sinceStart : gaps[0];
  }
}
