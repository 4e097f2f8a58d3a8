package org.tblab.simulation;

import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/** The error that the solver may make in one step. */
public final class Tolerance implements RunOption {
  /** About 50 units in the last place: below it, rounding swamps the estimate of the error. */
  private static final double TIGHTEST = 1e-14;

  private static final double LOOSEST = 0.01;

  @Internal public static final Tolerance DEFAULT = of(1e-9);

  private final double relative;
  private final double absolute;

  private Tolerance(double relative, double absolute) {
    if (!(relative >= TIGHTEST && relative <= LOOSEST)) {
      throw new IllegalArgumentException(
          "A relative tolerance must be from 1e-14 to 0.01, not %s. The default is 1e-9."
              .formatted(Numbers.brief(relative)));
    }
    this.relative = relative;
    this.absolute = absolute;
  }

  /** A relative tolerance. The absolute one follows the size of each compartment. */
  @Internal
  public static Tolerance of(double relative) {
    return new Tolerance(relative, 0);
  }

  /** Both tolerances; the absolute one is in the compartments' own units. */
  @Internal
  public static Tolerance of(double relative, double absolute) {
    if (!(absolute > 0 && Double.isFinite(absolute))) {
      throw new IllegalArgumentException(
          "An absolute tolerance must be above zero, not %s. Leave it out to have it chosen."
              .formatted(Numbers.brief(absolute)));
    }
    return new Tolerance(relative, absolute);
  }

  @Internal
  public double relative() {
    return relative;
  }

  /** Zero if it is left to the solver. */
  @Internal
  public double absolute() {
    return absolute;
  }

  @Override
  public String toString() {
    return "Tolerance: relative %s, absolute %s"
        .formatted(Numbers.brief(relative), absolute == 0 ? "automatic" : Numbers.brief(absolute));
  }
}
