package org.tblab.fitting.problem;

import org.apache.commons.math3.distribution.AbstractRealDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.tblab.support.Internal;

/**
 * A prior as a distribution of the value, its logarithm or its log-odds, between two limits. It
 * also gives the value a <i>coordinate</i> that has no limits, for the sampler to move in.
 */
@Internal
public final class PriorDensity {
  /** What it is of the value that has the distribution. */
  @Internal
  public enum Scale {
    LINEAR,
    LOG,
    LOGIT;

    public double of(double value) {
      return switch (this) {
        case LINEAR -> value;
        case LOG -> Math.log(Math.max(0, value));
        case LOGIT -> LOG.of(value) - LOG.of(1 - value);
      };
    }

    double value(double scaled) {
      return switch (this) {
        case LINEAR -> scaled;
        case LOG -> Math.exp(scaled);
        case LOGIT -> 1 / (1 + Math.exp(-scaled));
      };
    }

    double slope(double value) {
      return switch (this) {
        case LINEAR -> 1;
        case LOG -> 1 / value;
        case LOGIT -> 1 / (value * (1 - value));
      };
    }
  }

  /** With less between its limits, rounding would spoil a prior's quantiles. */
  private static final double LEAST_MASS = 1e-9;

  /** Commons Math cannot give densities within this share of a prior's width from its limit. */
  private static final double ROUNDING = 1e-15;

  private static final double MOST_LOST = 0.005;

  private final RealDistribution base;
  private final Scale scale;

  // The limits, on the scale.
  private final double low;
  private final double high;

  private final double below;
  private final double mass;

  // These make the coordinate's median 0, and its spread about 1.
  private final double centre;
  private final double width;

  public PriorDensity(RealDistribution base, Scale scale, double from, double to) {
    this.base = base;
    this.scale = scale;
    low = Math.max(scale.of(from), base.getSupportLowerBound());
    high = Math.min(scale.of(to), base.getSupportUpperBound());
    below = low > base.getSupportLowerBound() ? base.cumulativeProbability(low) : 0;
    mass = (high < base.getSupportUpperBound() ? base.cumulativeProbability(high) : 1) - below;
    if (!(low < high && mass > LEAST_MASS)) {
      throw new IllegalArgumentException(
          "The prior has next to nothing between these limits. Widen them, or move the prior.");
    }
    centre = unbounded(scaledQuantile(0.5));
    double spread = (unbounded(scaledQuantile(0.84)) - unbounded(scaledQuantile(0.16))) / 2;
    if (!(spread > 0 && Double.isFinite(spread + centre)) || shareAtLimits() > MOST_LOST) {
      throw new IllegalArgumentException(
          "The prior is too tight, or too close to its limit, to be sampled. Use Prior.logUniform for many orders of magnitude, or m.with(name, value) to fix a value.");
    }
    width = spread;
  }

  public PriorDensity between(double from, double to) {
    return new PriorDensity(base, scale, from, to);
  }

  public boolean isUniform() {
    return scale == Scale.LINEAR && base instanceof UniformRealDistribution;
  }

  public double quantile(double share) {
    return scale.value(scaledQuantile(share));
  }

  /** The share of the prior that lies below the value. */
  public double share(double value) {
    return (base.cumulativeProbability(clamp(scale.of(value))) - below) / mass;
  }

  /** The density on the prior's own scale, beside that at its median. */
  public double relativeHeight(double value) {
    return base.density(scale.of(value)) / base.density(scaledQuantile(0.5));
  }

  /** The density of the value itself. */
  public double at(double value) {
    double scaled = scale.of(value);
    return isInside(scaled) ? base.density(scaled) * scale.slope(value) / mass : 0;
  }

  public double coordinate(double value) {
    return (unbounded(clamp(scale.of(value))) - centre) / width;
  }

  public double value(double coordinate) {
    return scale.value(bounded(centre + width * coordinate));
  }

  /** The log density of the coordinate, up to a constant: the base's, and the Jacobian's. */
  public double logDensity(double coordinate) {
    double free = centre + width * coordinate;
    double scaled = bounded(free);
    if (!(isInside(scaled) && Double.isFinite(scale.value(scaled)))) {
      return Double.NEGATIVE_INFINITY;
    }
    double logJacobian = 0;
    if (Double.isFinite(low) && Double.isFinite(high)) {
      logJacobian = -Math.abs(free) - 2 * Math.log1p(Math.exp(-Math.abs(free)));
    } else if (Double.isFinite(low) || Double.isFinite(high)) {
      logJacobian = Double.isFinite(low) ? free : -free;
    }
    return logJacobian
        + (base instanceof AbstractRealDistribution known
            ? known.logDensity(scaled)
            : Math.log(base.density(scaled)));
  }

  /** At a limit itself a density may have no value, as that of a beta may not. */
  private boolean isInside(double scaled) {
    return scaled > low && scaled < high;
  }

  /** The share of the prior that is lost in rounding, beside its limits. */
  private double shareAtLimits() {
    double near = ROUNDING * (scaledQuantile(0.99) - scaledQuantile(0.01));
    double atLow = Double.isFinite(low) ? base.cumulativeProbability(low + near) - below : 0;
    double atHigh =
        Double.isFinite(high) ? below + mass - base.cumulativeProbability(high - near) : 0;
    return (atLow + atHigh) / mass;
  }

  private double scaledQuantile(double share) {
    if (share <= 0 || share >= 1) {
      return share <= 0 ? low : high;
    }
    return clamp(base.inverseCumulativeProbability(Math.min(1, below + share * mass)));
  }

  private double clamp(double scaled) {
    return Math.max(low, Math.min(high, scaled));
  }

  /** The logarithm of the distance from a limit, or the log-odds between two. */
  private double unbounded(double scaled) {
    if (Double.isInfinite(low) && Double.isInfinite(high)) {
      return scaled;
    }
    return (Double.isFinite(low) ? Math.log(scaled - low) : 0)
        - (Double.isFinite(high) ? Math.log(high - scaled) : 0);
  }

  private double bounded(double free) {
    if (Double.isFinite(low) && Double.isFinite(high)) {
      // From the nearer limit, which keeps the digits of a value close to it.
      double distance = (high - low) / (1 + Math.exp(Math.abs(free)));
      return free < 0 ? low + distance : high - distance;
    }
    return Double.isFinite(low)
        ? low + Math.exp(free)
        : Double.isFinite(high) ? high - Math.exp(-free) : free;
  }
}
