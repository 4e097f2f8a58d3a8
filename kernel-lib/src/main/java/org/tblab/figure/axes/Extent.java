package org.tblab.figure.axes;

import org.jspecify.annotations.Nullable;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/** The range of the values that an axis must show. On a log axis, only positive ones count. */
@Internal
public final class Extent {
  /** A log axis ends this far below its top, or a decay to 1e-200 would flatten all else. */
  private static final double LOG_DEPTH = 1e-12;

  /** The share of an axis left free at each end. */
  private static final double MARGIN = 0.03;

  /** An axis starts at zero if its least value is below this share of its largest. */
  private static final double NEAR_ZERO = 0.4;

  private final boolean log;
  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;

  public Extent(boolean log) {
    this.log = log;
  }

  public Extent add(double... values) {
    for (double value : values) {
      if (Double.isFinite(value) && (!log || value > 0)) {
        min = Math.min(min, value);
        max = Math.max(max, value);
      }
    }
    return this;
  }

  public boolean isEmpty() {
    return min > max;
  }

  public double min() {
    return min;
  }

  public double max() {
    return max;
  }

  /** Exactly the values' range, widened only if it is a single point. */
  public Span tight() {
    if (isEmpty()) {
      return log ? new Span(1, 10, true) : new Span(0, 1, false);
    }
    if (max - min > 1e-9 * Math.max(Math.abs(min), Math.abs(max)) && max - min > 1e-300) {
      return new Span(min, max, log);
    }
    if (log) {
      return new Span(min / 3, max * 3, true);
    }
    return Math.abs(max) < 1e-290
        ? new Span(0, 1, false)
        : new Span(Math.min(0, 1.2 * min), Math.max(0, 1.2 * max), false);
  }

  /** For days since 1970: widens a single date by a day each way, and not back to 1970. */
  public Extent aroundLoneDate() {
    return min == max ? add(min - 1, max + 1) : this;
  }

  /** With a margin, so that no point or line lies on an axis. */
  public Span padded() {
    return tight().widened(MARGIN);
  }

  /** For values: from zero if that is near, out to a round number if that is near, and padded. */
  public Span rounded(int ticks) {
    Span span = tight();
    if (log) {
      return new Span(Math.max(span.low(), span.high() * LOG_DEPTH), span.high(), true)
          .widened(MARGIN);
    }
    double low = span.low() > 0 && span.low() < NEAR_ZERO * span.high() ? 0 : span.low();
    double step = Ticks.step(span.high() - low, ticks);
    double below = Math.floor(low / step) * step;
    double above = Math.ceil(span.high() / step) * step;
    return new Span(
            low - below < 0.5 * step ? below : low,
            above - span.high() < 0.5 * step ? above : span.high(),
            false)
        .widened(0.7 * MARGIN);
  }

  /** The stretch of values along an axis. */
  public record Span(double low, double high, boolean log) {
    /** 0 at the low end and 1 at the high end; not finite for a value that has no place. */
    public double fraction(double value) {
      return log
          ? (Math.log(value) - Math.log(low)) / (Math.log(high) - Math.log(low))
          : (value - low) / (high - low);
    }

    public double at(double fraction) {
      return log
          ? Math.exp(Math.log(low) + fraction * (Math.log(high) - Math.log(low)))
          : low + fraction * (high - low);
    }

    public boolean contains(double value) {
      double fraction = fraction(value);
      return fraction > -1e-9 && fraction < 1 + 1e-9;
    }

    Span widened(double share) {
      return new Span(at(-share), at(1 + share), log);
    }

    /** With the ends that the user fixed. An end that a log axis cannot reach stays free. */
    public Span limited(@Nullable Double from, @Nullable Double to) {
      double start = from == null || (log && from <= 0) ? low : from;
      double end = to == null || (log && to <= 0) ? high : to;
      require(start, end);
      return new Span(start, end, log);
    }

    public static void require(double start, double end) {
      if (!(start < end) || !Double.isFinite(end - start)) {
        throw new IllegalArgumentException(
            "An axis cannot run from "
                + Numbers.brief(start)
                + " to "
                + Numbers.brief(end)
                + ". Give it a finite range with the lower end first.");
      }
    }
  }
}
