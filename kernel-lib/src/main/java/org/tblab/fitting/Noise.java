package org.tblab.fitting;

import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.Numbers;

/** How observations scatter around the model's value, which decides what the best fit is. */
public abstract class Noise {
  /** A count's mean is held above this, so that a hopeless trial is bad but not infinitely so. */
  @Internal public static final double LEAST_MEAN = 1e-12;

  private Noise() {}

  /** Least squares. Each series gets its own standard deviation, so their units do not matter. */
  public static Noise normal() {
    return new Normal(0);
  }

  /** Least squares with a known standard deviation, such as a survey's standard error. */
  public static Noise normal(double standardDeviation) {
    if (!(standardDeviation > 0 && Double.isFinite(standardDeviation))) {
      throw new IllegalArgumentException(
          "A standard deviation must be above 0, not "
              + Numbers.brief(standardDeviation)
              + ". To have it estimated, use Noise.normal().");
    }
    return new Normal(standardDeviation);
  }

  /** Counts whose variance is their mean. */
  public static Noise poisson() {
    return new Poisson();
  }

  /** Counts with the variance mean + mean²/k. Each series gets its own estimate of k. */
  public static Noise negativeBinomial() {
    return new NegativeBinomial();
  }

  /** The standard deviation, or k, that suits these means best. */
  @Internal
  public abstract double spread(double[] observed, double[] means);

  /** The deviance residual: the sum of their squares is least where the likelihood is greatest. */
  @Internal
  public abstract double residual(double observed, double mean, double spread);

  abstract double logDensity(double observed, double mean, double spread);

  @Internal
  public abstract boolean estimatesSpread();

  abstract String describe(double spread);

  @Internal
  public boolean counts() {
    return !(this instanceof Normal);
  }

  @Internal
  public final double logLikelihood(double[] observed, double[] means, double spread) {
    Interrupts.check();
    double sum = 0;
    for (int i = 0; i < observed.length; i++) {
      sum += logDensity(observed[i], means[i], spread);
    }
    return sum;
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

  private static final class Normal extends Noise {
    /** Scatter below this share of the data is the solver's error, and not the data's. */
    private static final double LEAST_SCATTER = 1e-6;

    private final double known;

    Normal(double known) {
      this.known = known;
    }

    @Override
    public double spread(double[] observed, double[] means) {
      if (known > 0) {
        return known;
      }
      double errors = 0;
      double size = 0;
      for (int i = 0; i < observed.length; i++) {
        errors += (observed[i] - means[i]) * (observed[i] - means[i]);
        size += observed[i] * observed[i];
      }
      double least = LEAST_SCATTER * LEAST_SCATTER * (size > 0 ? size : 1);
      return Math.sqrt(Math.max(errors, least) / observed.length);
    }

    @Override
    public double residual(double observed, double mean, double spread) {
      return (observed - mean) / spread;
    }

    @Override
    double logDensity(double observed, double mean, double spread) {
      double z = residual(observed, mean, spread);
      return -0.5 * (z * z + Math.log(2 * Math.PI * spread * spread));
    }

    @Override
    public boolean estimatesSpread() {
      return known == 0;
    }

    @Override
    String describe(double spread) {
      return "least squares, "
          + (known > 0 ? "given standard deviation " : "root mean square error ")
          + Numbers.rounded(spread, 3);
    }
  }

  private static final class Poisson extends Noise {
    @Override
    public double spread(double[] observed, double[] means) {
      return 1;
    }

    @Override
    public double residual(double observed, double mean, double spread) {
      double mu = Math.max(mean, LEAST_MEAN);
      return Math.copySign(Math.sqrt(2 * divergence(observed, mu, observed - mu)), observed - mu);
    }

    @Override
    double logDensity(double observed, double mean, double spread) {
      double mu = Math.max(mean, LEAST_MEAN);
      double best =
          observed == 0
              ? 0
              : observed * Math.log(observed) - observed - Gamma.logGamma(observed + 1);
      return best - divergence(observed, mu, observed - mu);
    }

    @Override
    public boolean estimatesSpread() {
      return false;
    }

    @Override
    String describe(double spread) {
      return "Poisson";
    }
  }

  private static final class NegativeBinomial extends Noise {
    private static final double LEAST_K = 1e-3;
    private static final double MOST_K = 1e10;

    @Override
    public double spread(double[] observed, double[] means) {
      var objective =
          new UnivariateObjectiveFunction(logK -> logLikelihood(observed, means, Math.exp(logK)));
      var range = new SearchInterval(Math.log(LEAST_K), Math.log(MOST_K), Math.log(10));
      return Math.exp(
          new BrentOptimizer(1e-7, 1e-6)
              .optimize(objective, range, GoalType.MAXIMIZE, MaxEval.unlimited())
              .getPoint());
    }

    @Override
    public double residual(double observed, double mean, double k) {
      double mu = Math.max(mean, LEAST_MEAN);
      double half =
          divergence(observed, mu, observed - mu) - divergence(observed + k, mu + k, observed - mu);
      return Math.copySign(Math.sqrt(2 * Math.max(half, 0)), observed - mu);
    }

    @Override
    double logDensity(double observed, double mean, double k) {
      double mu = Math.max(mean, LEAST_MEAN);
      double none = -k * Math.log1p(mu / k);
      return observed == 0
          ? none
          : none - Math.log(observed) - Beta.logBeta(observed, k) - observed * Math.log1p(k / mu);
    }

    @Override
    public boolean estimatesSpread() {
      return true;
    }

    @Override
    String describe(double k) {
      return "negative binomial, "
          + (k > MOST_K / 1e3 ? "no more scattered than Poisson" : "k = " + Numbers.rounded(k, 3));
    }
  }
}
