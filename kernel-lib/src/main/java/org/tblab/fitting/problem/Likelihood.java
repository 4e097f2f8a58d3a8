package org.tblab.fitting.problem;

import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.distribution.FDistribution;
import org.jspecify.annotations.Nullable;
import org.tblab.fitting.Noise;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.NoResultException;

/** How probable the data are at each position of the unknowns. Safe on any thread. */
@Internal
public final class Likelihood {
  /**
   * One series, without its missing values.
   *
   * @param tested for binomial noise, each observation's own spread
   */
  @SuppressWarnings("ArrayRecordComponent")
  // Never compared, and never changed.
  public record Sample(Noise noise, double[] values, double @Nullable [] tested) {
    public Sample(Noise noise, double[] values) {
      this(noise, values, null);
    }

    /** The spread that is given, or else the one that suits these means best. */
    double spread(double[] means) {
      return noise.estimatesSpread() ? noise.family().bestSpread(values, means) : noise.known();
    }

    public double residual(int i, double mean, double spread) {
      return noise.family().residual(values[i], mean, tested == null ? spread : tested[i]);
    }

    public double logLikelihood(double[] means, double spread) {
      double sum = 0;
      for (int i = 0; i < values.length; i++) {
        sum += noise.family().logDensity(values[i], means[i], tested == null ? spread : tested[i]);
      }
      return sum;
    }
  }

  final List<Sample> samples;
  public final int unknowns;
  public final int observations;
  private final Function<double[], double[][]> means;

  /**
   * @param means the model's value for each observation of each sample, at a position; it throws
   *     {@link NoResultException} where the model cannot be run
   */
  public Likelihood(List<Sample> samples, int unknowns, Function<double[], double[][]> means) {
    this.samples = samples;
    this.unknowns = unknowns;
    this.means = means;
    observations = samples.stream().mapToInt(sample -> sample.values().length).sum();
  }

  /** The same data, against other values of the model. */
  public Likelihood with(Function<double[], double[][]> otherMeans) {
    return new Likelihood(samples, unknowns, otherMeans);
  }

  /** The fit at a position, with the spreads that suit it best. */
  public Trial at(double[] position) {
    double[] spreads = new double[samples.size()];
    double[][] expected = means(position);
    if (expected == null) {
      return new Trial(position, spreads, Double.POSITIVE_INFINITY);
    }
    double cost = 0;
    for (int s = 0; s < spreads.length; s++) {
      Sample sample = samples.get(s);
      spreads[s] = sample.spread(expected[s]);
      cost -= 2 * sample.logLikelihood(expected[s], spreads[s]);
    }
    return new Trial(position, spreads, Double.isFinite(cost) ? cost : Double.POSITIVE_INFINITY);
  }

  /** All series' deviance residuals, end to end; null where the model cannot be run. */
  public double @Nullable [] residuals(double[] position, double[] spreads) {
    double[][] expected = means(position);
    if (expected == null) {
      return null;
    }
    double[] residuals = new double[observations];
    int at = 0;
    for (int s = 0; s < spreads.length; s++) {
      Sample sample = samples.get(s);
      for (int i = 0; i < expected[s].length; i++) {
        residuals[at++] = sample.residual(i, expected[s][i], spreads[s]);
      }
    }
    return residuals;
  }

  public int estimatedSpreads() {
    return (int) samples.stream().filter(sample -> sample.noise().estimatesSpread()).count();
  }

  /** The observations that are left to judge the scatter by. */
  int degreesOfFreedom() {
    return observations - unknowns - Math.max(0, estimatedSpreads() - 1);
  }

  /**
   * How far the cost may rise within a confidence interval. Where the scatter is itself estimated,
   * chi-squared would be too strict for short series; F is exact for a linear model.
   */
  public double allowedRise(double level) {
    if (estimatedSpreads() == 0) {
      return new ChiSquaredDistribution(null, 1).inverseCumulativeProbability(level);
    }
    double f = new FDistribution(null, 1, degreesOfFreedom()).inverseCumulativeProbability(level);
    return observations * Math.log1p(f / degreesOfFreedom());
  }

  private double @Nullable [][] means(double[] position) {
    Interrupts.check();
    try {
      return means.apply(position);
    } catch (NoResultException e) {
      return null; // Wide bounds take in values at which a model blows up: the search steps back.
    }
  }
}
