package org.tblab.analysis.periodic;

import java.util.Arrays;
import java.util.Optional;
import org.tblab.support.Internal;

/**
 * The shortest time in which every wave makes a whole number of cycles, or nearly.
 *
 * @param exact false if some wave ends a little out of step, as where their periods have no common
 *     multiple or 2π was rounded in two ways
 */
@Internal
public record Period(double length, boolean exact) {
  /** The share of a cycle by which a wave may miss. It lets 6.28 and 12.57 be harmonics. */
  private static final double NEARLY = 0.004;

  /** A miss of this share of a cycle moves R0 by less than its stated accuracy. */
  private static final double EXACTLY = 1e-7;

  /** The search ends at this many cycles of the fastest wave. Weeks and years need 365 or 1,461. */
  private static final int MOST_CYCLES = 2000;

  /** From angular frequencies; empty if all are zero. */
  static Optional<Period> of(double[] frequencies) {
    double[] sorted =
        Arrays.stream(frequencies).map(Math::abs).filter(w -> w > 0).sorted().toArray();
    if (sorted.length == 0) {
      return Optional.empty();
    }
    double slowest = sorted[0];
    double most = Math.max(1, MOST_CYCLES * slowest / sorted[sorted.length - 1]);
    int best = 1;
    double least = Double.POSITIVE_INFINITY;
    for (int cycles = 1; cycles <= most && least > NEARLY; cycles++) {
      double miss = 0;
      for (double frequency : sorted) {
        double turns = cycles * (frequency / slowest);
        miss = Math.max(miss, Math.abs(turns - Math.rint(turns)));
      }
      if (miss < least) {
        least = miss;
        best = cycles;
      }
    }
    return Optional.of(new Period(best * 2 * Math.PI / slowest, least <= EXACTLY));
  }
}
