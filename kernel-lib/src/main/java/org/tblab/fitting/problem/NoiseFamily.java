package org.tblab.fitting.problem;

import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.special.Beta;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.Numbers;

/**
 * The distribution of an observation, given the model's value and a spread: a standard deviation, a
 * negative binomial's k, or a binomial's number tested.
 */
@Internal
public enum NoiseFamily {
  NORMAL,
  /** The model's value is the median. */
  LOG_NORMAL,
  POISSON,
  NEGATIVE_BINOMIAL,
  /** The model's value is the probability. */
  BINOMIAL;

  /** A count's mean is held above this, so that a hopeless trial is bad but not infinitely so. */
  public static final double LEAST_MEAN = 1e-12;

  /** Scatter below this share of the data is the solver's error, and not the data's. */
  public static final double LEAST_SCATTER = 1e-6;

  private static final double LEAST_K = 1e-3;
  private static final double MOST_K = 1e10;

  /** Above this mean, a skewed normal draws counts as well as a band can show, and far sooner. */
  private static final double LARGE_COUNT = 40;

  /** Beyond this, a difference of log-gamma functions loses more than 1e-11. */
  private static final double CANCELS = 1e4;

  private static final double HALF_LOG_TWO_PI = Math.log(2 * Math.PI) / 2;

  public boolean counts() {
    return this != NORMAL && this != LOG_NORMAL;
  }

  /** Whether its spread is something to estimate, unless it is given. */
  public boolean hasFreeSpread() {
    return this != POISSON && this != BINOMIAL;
  }

  /** The free spread that suits these means best. */
  public double bestSpread(double[] observed, double[] means) {
    if (this == NEGATIVE_BINOMIAL) {
      return bestK(observed, means);
    }
    double errors = 0;
    double size = 0;
    for (int i = 0; i < observed.length; i++) {
      double error = residual(observed[i], means[i], 1);
      errors += error * error;
      size += this == NORMAL ? observed[i] * observed[i] : 1;
    }
    double least = LEAST_SCATTER * LEAST_SCATTER * (size > 0 ? size : 1);
    return Math.sqrt(Math.max(errors, least) / observed.length);
  }

  private double bestK(double[] observed, double[] means) {
    var objective =
        new UnivariateObjectiveFunction(
            logK -> {
              Interrupts.check();
              double k = Math.exp(logK);
              double sum = 0;
              for (int i = 0; i < observed.length; i++) {
                sum += logDensity(observed[i], means[i], k);
              }
              return sum;
            });
    var range = new SearchInterval(Math.log(LEAST_K), Math.log(MOST_K), Math.log(10));
    return Math.exp(
        new BrentOptimizer(1e-7, 1e-6)
            .optimize(objective, range, GoalType.MAXIMIZE, MaxEval.unlimited())
            .getPoint());
  }

  /** The deviance residual: the sum of their squares is least where the likelihood is greatest. */
  public double residual(double observed, double mean, double spread) {
    return switch (this) {
      case NORMAL -> (observed - mean) / spread;
      case LOG_NORMAL ->
          (Math.log(observed) - Math.log(Math.max(mean, Double.MIN_NORMAL))) / spread;
      case POISSON -> {
        double mu = Math.max(mean, LEAST_MEAN);
        yield signedRoot(divergence(observed, mu, observed - mu), observed - mu);
      }
      case NEGATIVE_BINOMIAL -> {
        double mu = Math.max(mean, LEAST_MEAN);
        double k = Math.min(spread, MOST_K);
        double excess = observed - mu;
        yield signedRoot(
            divergence(observed, mu, excess) - divergence(observed + k, mu + k, excess), excess);
      }
      case BINOMIAL -> {
        double mu = spread * probability(mean);
        double excess = observed - mu;
        double others = spread * probability(1 - mean);
        yield signedRoot(
            divergence(observed, mu, excess) + divergence(spread - observed, others, -excess),
            excess);
      }
    };
  }

  /** With all constants. */
  public double logDensity(double observed, double mean, double spread) {
    double mu = Math.max(mean, LEAST_MEAN);
    return switch (this) {
      case NORMAL, LOG_NORMAL -> {
        double z = residual(observed, mean, spread);
        double width = this == NORMAL ? spread : spread * observed;
        yield -0.5 * (z * z + Math.log(2 * Math.PI * width * width));
      }
      case POISSON -> saturated(observed) - divergence(observed, mu, observed - mu);
      case NEGATIVE_BINOMIAL -> negativeBinomial(observed, mu, Math.min(spread, MOST_K));
      case BINOMIAL -> {
        double z = residual(observed, mean, spread);
        yield saturated(observed) + saturated(spread - observed) - saturated(spread) - z * z / 2;
      }
    };
  }

  /** A new observation. */
  public double draw(double mean, double spread, RandomGenerator random) {
    double mu = Math.max(mean, LEAST_MEAN);
    return switch (this) {
      case NORMAL -> mean + spread * random.nextGaussian();
      case LOG_NORMAL -> mean * Math.exp(spread * random.nextGaussian());
      case POISSON -> count(mu, random);
      case NEGATIVE_BINOMIAL -> {
        double k = Math.min(spread, MOST_K);
        yield count(new GammaDistribution(random, k, mu / k).sample(), random);
      }
      case BINOMIAL ->
          new BinomialDistribution(random, (int) Math.round(spread), probability(mean)).sample();
    };
  }

  public String describe(double spread, boolean given) {
    String number = Numbers.rounded(spread, 3);
    return switch (this) {
      case NORMAL ->
          "least squares, "
              + (given ? "given standard deviation " : "root mean square error ")
              + number;
      case LOG_NORMAL -> "log-normal, " + (given ? "given " : "") + "sd of log " + number;
      case POISSON -> "Poisson";
      case NEGATIVE_BINOMIAL ->
          "negative binomial, "
              + (spread > MOST_K / 1e3
                  ? "no more scattered than Poisson"
                  : (given ? "given " : "") + "k = " + number);
      case BINOMIAL -> "binomial";
    };
  }

  private static double negativeBinomial(double count, double mean, double k) {
    if (count == 0) {
      return -k * Math.log1p(mean / k);
    } else if (count + k > CANCELS) {
      return -k * Math.log1p(mean / k)
          - Math.log(count)
          - Beta.logBeta(count, k)
          - count * Math.log1p(k / mean);
    }
    return logGamma(count + k)
        - logGamma(k)
        - logGamma(count + 1)
        + k * Math.log(k / (k + mean))
        + count * Math.log(mean / (k + mean));
  }

  /**
   * By Stirling's series from 10 up, good to 2e-14. Commons Math's took a quarter of a sampler's
   * time.
   */
  private static double logGamma(double value) {
    double x = value;
    double product = 1;
    while (x < 10) {
      product *= x++;
    }
    double r = 1 / x;
    double s = r * r;
    double series =
        r * (1.0 / 12 - s * (1.0 / 360 - s * (1.0 / 1260 - s * (1.0 / 1680 - s * (1.0 / 1188)))));
    return (x - 0.5) * Math.log(x)
        - x
        + HALF_LOG_TWO_PI
        + series
        - (x == value ? 0 : Math.log(product));
  }

  private static double count(double mean, RandomGenerator random) {
    if (mean < LARGE_COUNT) {
      return mean > 0 ? new PoissonDistribution(random, mean, 1e-12, 10_000).sample() : 0;
    }
    double z = random.nextGaussian();
    return Math.max(0, Math.rint(mean + Math.sqrt(mean) * z + (z * z - 1) / 6));
  }

  private static double probability(double mean) {
    return Math.max(LEAST_MEAN, Math.min(1, mean));
  }

  /** The Poisson log probability of a count whose mean is that count. */
  private static double saturated(double count) {
    return count == 0 ? 0 : count * Math.log(count) - count - logGamma(count + 1);
  }

  private static double signedRoot(double halfDeviance, double sign) {
    return Math.copySign(Math.sqrt(2 * Math.max(halfDeviance, 0)), sign);
  }

  /** x log(x/y) − (x − y), which is never negative, without cancellation where x is near y. */
  private static double divergence(double x, double y, double difference) {
    if (x == 0) {
      return y;
    }
    double relative = difference / y;
    if (Math.abs(relative) < 1e-4) {
      return difference * relative * (0.5 - relative / 6 + relative * relative / 12);
    }
    return x * Math.log(x / y) - difference;
  }
}
