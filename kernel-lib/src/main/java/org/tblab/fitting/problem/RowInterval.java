package org.tblab.fitting.problem;

import org.jspecify.annotations.Nullable;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/**
 * What the user said of the interval over which a row's flows are counted. {@link RowSpans} finds
 * the intervals.
 *
 * @param forward whether it begins at the row's time, rather than ends there
 * @param length null if the data decide it
 */
@Internal
public record RowInterval(boolean forward, @Nullable Double length) {
  public RowInterval {
    if (length != null && !(length > 0 && Double.isFinite(length))) {
      throw new IllegalArgumentException(
          "A row must cover a length of time above 0, not " + Numbers.brief(length) + ".");
    }
  }
}
