package org.tblab.fitting;

import org.jspecify.annotations.Nullable;
import org.tblab.fitting.problem.NoiseFamily;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/**
 * How observations scatter around the model's value, which decides what the best fit is. A spread
 * that is given as text is an expression of the model's parameters, and so can have a prior.
 */
public final class Noise {
  private final NoiseFamily family;

  /** Zero unless a number is given. */
  private final double known;

  private final @Nullable String text;

  private Noise(NoiseFamily family, double known, @Nullable String text) {
    this.family = family;
    this.known = known;
    this.text = text;
  }

  /** Least squares. Each series gets its own standard deviation, so their units do not matter. */
  public static Noise normal() {
    return new Noise(NoiseFamily.NORMAL, 0, null);
  }

  /** Least squares with a known standard deviation, such as a survey's standard error. */
  public static Noise normal(double standardDeviation) {
    return normal().given(standardDeviation, "A standard deviation", "normal");
  }

  /** Normal scatter whose standard deviation is an expression, such as {@code "sigma"}. */
  public static Noise normal(String standardDeviation) {
    return normal().written(standardDeviation);
  }

  /**
   * Positive values that scatter in proportion to their size. The model gives their median, and
   * each series gets its own standard deviation of the logarithm.
   */
  public static Noise logNormal() {
    return new Noise(NoiseFamily.LOG_NORMAL, 0, null);
  }

  /** The same with a known standard deviation of the logarithm: 0.1 is about 10%. */
  public static Noise logNormal(double sdOfLog) {
    return logNormal().given(sdOfLog, "A standard deviation", "logNormal");
  }

  /** The same with an expression, such as {@code "sigma"}. */
  public static Noise logNormal(String sdOfLog) {
    return logNormal().written(sdOfLog);
  }

  /** Counts whose variance is their mean. */
  public static Noise poisson() {
    return new Noise(NoiseFamily.POISSON, 0, null);
  }

  /** Counts with the variance mean + mean²/k. Each series gets its own estimate of k. */
  public static Noise negativeBinomial() {
    return new Noise(NoiseFamily.NEGATIVE_BINOMIAL, 0, null);
  }

  /** The same with a known k. */
  public static Noise negativeBinomial(double k) {
    return negativeBinomial().given(k, "A negative binomial's k", "negativeBinomial");
  }

  /** The same with an expression for k: with {@code "1/phi"}, the variance is mean + phi mean². */
  public static Noise negativeBinomial(String k) {
    return negativeBinomial().written(k);
  }

  /**
   * The number found positive, of so many tested in each row. The model gives the probability, as
   * in {@code observe("positive", "I/N", Noise.binomial(500))}.
   */
  public static Noise binomial(int tested) {
    if (tested < 1) {
      throw new IllegalArgumentException(
          "The number tested must be 1 or more, not " + tested + ".");
    }
    return new Noise(NoiseFamily.BINOMIAL, tested, null);
  }

  /** The same, with the numbers tested in a column of the data. */
  public static Noise binomial(String testedColumn) {
    return binomial(1).written(testedColumn);
  }

  @Internal
  public NoiseFamily family() {
    return family;
  }

  /** The expression for the spread, or a binomial's column. */
  @Internal
  public @Nullable String text() {
    return text;
  }

  /** The same family with this number for its spread; with 0, a free spread is estimated. */
  @Internal
  public Noise withSpread(double spread) {
    return new Noise(family, spread, null);
  }

  /** Zero if no number is given. */
  @Internal
  public double known() {
    return known;
  }

  /** Whether the best fit has to find the spread. */
  @Internal
  public boolean estimatesSpread() {
    return family.hasFreeSpread() && known == 0;
  }

  @Override
  public String toString() {
    String name =
        switch (family) {
          case NORMAL -> "normal";
          case LOG_NORMAL -> "log-normal";
          case POISSON -> "Poisson";
          case NEGATIVE_BINOMIAL -> "negative binomial";
          case BINOMIAL -> "binomial";
        };
    return name + " noise";
  }

  private Noise given(double spread, String what, String call) {
    if (!(spread > 0 && Double.isFinite(spread))) {
      throw new IllegalArgumentException(
          "%s must be above 0, not %s. To have it estimated, use Noise.%s()."
              .formatted(what, Numbers.brief(spread), call));
    }
    return withSpread(spread);
  }

  private Noise written(String given) {
    if (given == null || given.isBlank()) {
      throw new IllegalArgumentException("The text for this " + this + " is empty.");
    }
    return new Noise(family, 0, given);
  }
}
