package org.tblab.fitting.profile;

import org.jspecify.annotations.Nullable;

/** Finite differences by position, which never step outside the bounds. */
final class FiniteDifferences {
  /** Values at a position, or null where there are none. */
  interface Values {
    double @Nullable [] at(double[] position);
  }

  /**
   * Positions run from 0 to 1. The steps are long enough for the solver's error not to swamp them.
   */
  private static final double ONE_SIDED_STEP = 1e-6;

  private static final double CENTRAL_STEP = 1e-5;

  private FiniteDifferences() {}

  /** The slope along one unknown; zero if there are no values on either side. */
  static double[] slope(
      Values values, double[] position, double[] here, int unknown, boolean central) {
    double step = central ? CENTRAL_STEP : ONE_SIDED_STEP;
    double[] above = shifted(values, position, unknown, step);
    double[] below = central || above == null ? shifted(values, position, unknown, -step) : null;
    double width = above != null && below != null ? 2 * step : step;
    double[] slope = new double[here.length];
    for (int i = 0; i < slope.length; i++) {
      slope[i] = ((above == null ? here : above)[i] - (below == null ? here : below)[i]) / width;
    }
    return slope;
  }

  private static double @Nullable [] shifted(
      Values values, double[] position, int unknown, double step) {
    double[] moved = position.clone();
    moved[unknown] += step;
    return moved[unknown] < 0 || moved[unknown] > 1 ? null : values.at(moved);
  }
}
