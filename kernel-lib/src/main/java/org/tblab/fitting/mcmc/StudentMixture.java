package org.tblab.fitting.mcmc;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.tblab.numerics.Vectors;
import org.tblab.support.Interrupts;

/** A mixture of multivariate Student's t distributions that resembles some draws. */
final class StudentMixture {
  /** Degrees of freedom. Tails heavier than the posterior's keep walkers from sticking in those. */
  private static final int FREEDOM = 5;

  private static final int MOST_COMPONENTS = 8;
  private static final int ITERATIONS = 6;

  /** A gain in mean log density below this would hardly change the rate of acceptance. */
  private static final double LEAST_GAIN = 0.03;

  /** The draws have a variance of about 1. This keeps a component of repeated draws proper. */
  private static final double LEAST_VARIANCE = 1e-12;

  /** By trial: a component is wide with fewer draws than unknowns, and unchanged with many more. */
  private static final double WIDENING_DECAY = 4;

  private final List<Component> components;

  private StudentMixture(List<Component> components) {
    this.components = components;
  }

  /**
   * Splits one component at a time, and refits by expectation–maximisation, for as long as Akaike's
   * criterion improves. The points are worth so many independent ones.
   */
  static StudentMixture fit(double[][] points, double effective) {
    int d = points[0].length;
    double needed = Math.max(LEAST_GAIN, (d + 1) * (d + 2) / 2.0 / effective);
    double[][] shares = new double[1][points.length];
    Arrays.fill(shares[0], 1);
    double[] novelty = novelty(points);
    StudentMixture best = of(points, shares, novelty);
    double bestScore = best.assign(points, shares);
    while (shares.length < MOST_COMPONENTS) {
      shares = best.split(points, shares);
      StudentMixture next = best;
      double score = bestScore;
      for (int i = 0; i < ITERATIONS; i++) {
        Interrupts.check();
        next = of(points, shares, novelty);
        shares = new double[next.components.size()][points.length];
        score = next.assign(points, shares);
      }
      if (!(score > bestScore + needed)) {
        break;
      }
      best = next;
      bestScore = score;
    }
    return best;
  }

  /** For each point, 1 over the number of times that it is repeated. */
  private static double[] novelty(double[][] points) {
    Multiset<Double> repeats = HashMultiset.create();
    Arrays.stream(points).forEach(point -> repeats.add(point[0]));
    return Arrays.stream(points).mapToDouble(point -> 1.0 / repeats.count(point[0])).toArray();
  }

  private static StudentMixture of(double[][] points, double[][] shares, double[] novelty) {
    List<Component> components = new ArrayList<>();
    for (double[] share : shares) {
      Moments moments = new Moments(points, share);
      if (moments.weight >= 1) {
        components.add(
            new Component(moments, moments.weight / points.length, Vectors.dot(share, novelty)));
      }
    }
    return new StudentMixture(components);
  }

  /** Shares each point among the components, and returns the mean log density. */
  private double assign(double[][] points, double[][] shares) {
    double[] share = new double[components.size()];
    double sum = 0;
    for (int i = 0; i < points.length; i++) {
      sum += logDensity(points[i], share);
      for (int k = 0; k < share.length; k++) {
        shares[k][i] = share[k];
      }
    }
    return sum / points.length;
  }

  /** Halves a component along the axis on which it is least like a bell, by Sarle's coefficient. */
  private double[][] split(double[][] points, double[][] shares) {
    int chosen = 0;
    int axis = 0;
    double most = 0;
    for (int k = 0; k < shares.length; k++) {
      Component component = components.get(k);
      for (int j = 0; j < points[0].length; j++) {
        double[] sums = new double[5];
        for (int i = 0; i < points.length; i++) {
          double term = shares[k][i];
          for (int power = 0; power < sums.length; power++) {
            sums[power] += term;
            term *= points[i][j] - component.mean[j];
          }
        }
        double coefficient = (sums[3] * sums[3] / sums[2] + sums[2] * sums[2] / sums[0]) / sums[4];
        double score = Math.sqrt(component.weight) * coefficient;
        if (score > most) {
          most = score;
          chosen = k;
          axis = j;
        }
      }
    }
    double[][] more = Arrays.copyOf(shares, shares.length + 1);
    more[shares.length] = new double[points.length];
    for (int i = 0; i < points.length; i++) {
      if (points[i][axis] > components.get(chosen).mean[axis]) {
        more[shares.length][i] = more[chosen][i];
        more[chosen][i] = 0;
      }
    }
    return more;
  }

  /** Up to a constant. */
  double logDensity(double[] point) {
    return logDensity(point, new double[components.size()]);
  }

  /** Also gives each component's share of the density. */
  private double logDensity(double[] point, double[] shares) {
    double largest = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < shares.length; k++) {
      shares[k] = components.get(k).logDensity(point);
      largest = Math.max(largest, shares[k]);
    }
    double sum = 0;
    for (int k = 0; k < shares.length; k++) {
      shares[k] = Math.exp(shares[k] - largest);
      sum += shares[k];
    }
    for (int k = 0; k < shares.length; k++) {
      shares[k] /= sum;
    }
    return largest + Math.log(sum);
  }

  double[] draw(RandomGenerator random) {
    double[] weights = new double[components.size()];
    Arrays.setAll(weights, k -> components.get(k).weight);
    Component component = choose(weights, random);
    double scale = Math.sqrt(FREEDOM / chiSquared(FREEDOM, random));
    return component.around(component.mean, 0, scale, random);
  }

  /**
   * A step that is reversible with respect to the mixture. A t is a normal of random scale, so it
   * draws the component and the scale given the point, and takes that normal's Crank–Nicolson step.
   */
  double[] step(double[] point, double innovation, RandomGenerator random) {
    double[] shares = new double[components.size()];
    logDensity(point, shares);
    Component component = choose(shares, random);
    double variance =
        (FREEDOM + component.squaredDistance(point)) / chiSquared(FREEDOM + point.length, random);
    return component.around(
        point, Math.sqrt(1 - innovation * innovation), innovation * Math.sqrt(variance), random);
  }

  private Component choose(double[] weights, RandomGenerator random) {
    double total = 0;
    for (double weight : weights) {
      total += weight;
    }
    double left = total * random.nextDouble();
    int k = 0;
    while (k < weights.length - 1 && (left -= weights[k]) > 0) {
      k++;
    }
    return components.get(k);
  }

  private static double chiSquared(int freedom, RandomGenerator random) {
    double sum = 0;
    for (int i = 0; i < freedom; i++) {
      double z = random.nextGaussian();
      sum += z * z;
    }
    return sum;
  }

  private static final class Component {
    final double weight;
    final double[] mean;

    /** The lower Cholesky factor of the scale matrix. */
    private final double[][] factor;

    private final double logHeight;
    private final double[] scratch;

    Component(Moments moments, double weight, double distinct) {
      this.weight = weight;
      mean = moments.mean;
      scratch = new double[mean.length];
      // Few draws show correlations that are not there, so the diagonal gets more. A spike on the
      // states of a few walkers would drive them out of their mode, and bring none back.
      for (int j = 0; j < mean.length; j++) {
        moments.covariance[j][j] *= 1 + mean.length / (1 + distinct / Proposal.DRAWS_PER_EFFECTIVE);
        moments.covariance[j][j] +=
            LEAST_VARIANCE + Math.exp(-WIDENING_DECAY * distinct / mean.length);
      }
      factor =
          new CholeskyDecomposition(new Array2DRowRealMatrix(moments.covariance, false), 1, 0)
              .getL()
              .getData();
      double height = Math.log(weight);
      for (int j = 0; j < mean.length; j++) {
        height -= Math.log(factor[j][j]);
      }
      logHeight = height;
    }

    double logDensity(double[] point) {
      return logHeight
          - (FREEDOM + mean.length) / 2.0 * Math.log(1 + squaredDistance(point) / FREEDOM);
    }

    double squaredDistance(double[] point) {
      double sum = 0;
      for (int j = 0; j < mean.length; j++) {
        double left = point[j] - mean[j];
        for (int k = 0; k < j; k++) {
          left -= factor[j][k] * scratch[k];
        }
        scratch[j] = left / factor[j][j];
        sum += scratch[j] * scratch[j];
      }
      return sum;
    }

    /** Keeps a share of the point's offset from the mean, and adds normal noise of this scale. */
    double[] around(double[] point, double kept, double scale, RandomGenerator random) {
      double[] next = new double[mean.length];
      for (int j = 0; j < next.length; j++) {
        scratch[j] = scale * random.nextGaussian();
        next[j] = mean[j] + kept * (point[j] - mean[j]);
        for (int k = 0; k <= j; k++) {
          next[j] += factor[j][k] * scratch[k];
        }
      }
      return next;
    }
  }
}
