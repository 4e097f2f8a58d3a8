package org.tblab.fitting;

import org.apache.commons.math3.distribution.ExponentialDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.distribution.TriangularDistribution;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.tblab.fitting.problem.PriorDensity;
import org.tblab.fitting.problem.PriorDensity.Scale;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/**
 * What is believed of an unknown before the data are seen.
 *
 * <pre>{@code fit(m).prior("beta", Prior.range95(0.2, 0.6)).sample()}</pre>
 */
public final class Prior {
  /** The 97.5% point of the standard normal distribution. */
  private static final double Z = 1.959963984540054;

  private static final double ANY = Double.POSITIVE_INFINITY;

  private final PriorDensity density;
  private final String family;
  private final String cut;

  private final boolean signAssumed;

  private Prior(PriorDensity density, String family, String cut, boolean signAssumed) {
    this.signAssumed = signAssumed;
    this.density = density;
    this.family = family;
    this.cut = cut;
  }

  private static Prior of(RealDistribution base, Scale scale, String family) {
    return new Prior(new PriorDensity(base, scale, -ANY, ANY), family, "", false);
  }

  /** Any value between the two is equally likely. */
  public static Prior uniform(double low, double high) {
    String range = range(low, high);
    return of(new UniformRealDistribution(null, low, high), Scale.LINEAR, "uniform" + range);
  }

  /** Any order of magnitude between the two is equally likely. */
  public static Prior logUniform(double low, double high) {
    String range = range(low, high);
    require(low > 0, "A log-uniform prior must start above 0.");
    var base = new UniformRealDistribution(null, Math.log(low), Math.log(high));
    return of(base, Scale.LOG, "log-uniform" + range);
  }

  public static Prior triangular(double low, double mode, double high) {
    String range = range(low, high);
    require(
        low <= mode && mode <= high,
        "The mode of a triangular prior must lie between its ends: give low, mode, high.");
    return of(
        new TriangularDistribution(null, low, mode, high),
        Scale.LINEAR,
        "triangular" + range + ", mode " + Numbers.brief(mode));
  }

  /**
   * A normal distribution, cut off at zero if its mean is above zero, as a rate must be. {@link
   * #between} chooses another cut.
   */
  public static Prior normal(double mean, double sd) {
    require(
        Double.isFinite(mean + sd) && sd > 0,
        "A normal prior needs a finite mean, and a standard deviation above 0.");
    Prior whole =
        of(
            new NormalDistribution(null, mean, sd),
            Scale.LINEAR,
            "normal, mean %s, sd %s".formatted(Numbers.brief(mean), Numbers.brief(sd)));
    Prior usual = mean > 0 ? whole.between(0, ANY) : whole;
    return new Prior(usual.density, usual.family, usual.cut, mean >= 0);
  }

  /** The logarithm is normal, with the standard deviation {@code sdOfLog}. */
  public static Prior logNormal(double median, double sdOfLog) {
    require(
        Double.isFinite(median + sdOfLog) && median > 0 && sdOfLog > 0,
        "A log-normal prior needs a median and a standard deviation that are above 0.");
    return of(
        new NormalDistribution(null, Math.log(median), sdOfLog),
        Scale.LOG,
        "log-normal, median %s, sd of log %s"
            .formatted(Numbers.brief(median), Numbers.brief(sdOfLog)));
  }

  /** Given by its mean, which is 1 over its rate. */
  public static Prior exponential(double mean) {
    require(Double.isFinite(mean) && mean > 0, "An exponential prior needs a mean above 0.");
    return of(
        new ExponentialDistribution(null, mean),
        Scale.LINEAR,
        "exponential, mean " + Numbers.brief(mean));
  }

  /** A 95% range of a positive value, as papers give it: the log-normal with 2.5% on each side. */
  public static Prior range95(double low, double high) {
    String range = range(low, high);
    require(
        low > 0,
        "A 95% range is log-normal, so it must start above 0. Otherwise use Prior.normal or Prior.uniform.");
    return central(Scale.LOG, low, high, "log-normal, 95%" + range);
  }

  /** The same for a value that cannot exceed 1. Its log-odds are normal. */
  public static Prior proportion95(double low, double high) {
    String range = range(low, high);
    require(
        low > 0 && high < 1,
        "The 95% range of a proportion must lie above 0 and below 1, as in Prior.proportion95(0.05, 0.2).");
    return central(Scale.LOGIT, low, high, "logit-normal, 95%" + range);
  }

  /** Any distribution of Commons Math, such as a beta or a gamma. */
  public static Prior distribution(RealDistribution distribution) {
    require(distribution != null, "The distribution is null.");
    return of(distribution, Scale.LINEAR, distribution.getClass().getSimpleName());
  }

  /** The same shape, cut off at these limits in place of any others. Either may be infinite. */
  public Prior between(double low, double high) {
    require(low < high, "The limits of a prior must have the lower one first.");
    String words =
        (low > -ANY ? ", above " + Numbers.brief(low) : "")
            + (high < ANY ? ", below " + Numbers.brief(high) : "");
    return new Prior(density.between(low, high), family, words, false);
  }

  /** The value that this share of the prior lies below: 0.5 for the median. */
  public double quantile(double share) {
    require(share >= 0 && share <= 1, "Give a share from 0 to 1, not " + share + ".");
    return density.quantile(share);
  }

  /** The probability density at a value. */
  @Internal
  public double densityAt(double value) {
    return density.at(value);
  }

  /** Whether {@link #normal}, and not the user, decided if the value may be negative. */
  @Internal
  public boolean isSignAssumed() {
    return signAssumed;
  }

  @Internal
  public PriorDensity density() {
    return density;
  }

  @Override
  public String toString() {
    return family + cut;
  }

  private static Prior central(Scale scale, double low, double high, String words) {
    double from = scale.of(low);
    double to = scale.of(high);
    return of(new NormalDistribution(null, (from + to) / 2, (to - from) / (2 * Z)), scale, words);
  }

  private static String range(double low, double high) {
    String range = " from " + Numbers.brief(low) + " to " + Numbers.brief(high);
    require(
        low < high && Double.isFinite(high - low),
        "A prior needs a finite range with the lower end first, not"
            + range
            + ". To fix a value, use m.with(name, value).");
    return range;
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new IllegalArgumentException(message);
    }
  }
}
