package org.tblab.simulation.stochastic;

import com.google.common.hash.Hashing;
import java.util.SplittableRandom;
import org.apache.commons.math3.special.Gamma;
import org.tblab.support.Internal;

/** One run's random numbers. They depend on the seed and the run's number alone. */
@Internal
public final class RandomStream {
  /** Below this, Poisson numbers come from a product of uniform ones. PTRS holds from here up. */
  private static final double SMALL_MEAN = 10;

  /** Beyond this the logarithms below lose their digits, and the normal law is as good. */
  private static final double HUGE_MEAN = 1e10;

  private final SplittableRandom random;

  public RandomStream(long seed, int run) {
    long mixed = Hashing.murmur3_128().newHasher().putLong(seed).putInt(run).hash().asLong();
    random = new SplittableRandom(mixed).split();
  }

  /** From 0 up to, but not including, 1. */
  double uniform() {
    return random.nextDouble();
  }

  /** Rounds up or down by chance, so that the mean is kept: half of one person is not nobody. */
  double whole(double amount) {
    return Math.floor(amount) + (uniform() < amount % 1 ? 1 : 0);
  }

  /** The wait for an event of this rate; infinity if the rate is zero. */
  double waiting(double rate) {
    return rate > 0 ? -Math.log(1 - uniform()) / rate : Double.POSITIVE_INFINITY;
  }

  /** Commons Math's sampler needs an object for each mean, and stops at the largest int. */
  double poisson(double mean) {
    if (mean > HUGE_MEAN) {
      double normal = Math.sqrt(2 * waiting(1)) * Math.cos(2 * Math.PI * uniform());
      return Math.rint(mean + Math.sqrt(mean) * normal);
    }
    if (mean >= SMALL_MEAN) {
      return byRejection(mean);
    }
    int count = 0;
    double floor = Math.exp(-mean);
    for (double product = uniform(); product > floor; product *= uniform()) {
      count++;
    }
    return count;
  }

  /** Hörmann's transformed rejection, PTRS (Insurance: Mathematics and Economics 12, 1993). */
  private double byRejection(double mean) {
    double b = 0.931 + 2.53 * Math.sqrt(mean);
    double a = -0.059 + 0.02483 * b;
    while (true) {
      double u = uniform() - 0.5;
      double v = uniform();
      double margin = 0.5 - Math.abs(u);
      double count = Math.floor((2 * a / margin + b) * u + mean + 0.43);
      if (margin >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) {
        return count;
      }
      double height = v * (1.1239 + 1.1328 / (b - 3.4)) / (a / (margin * margin) + b);
      if (count >= 0
          && (margin >= 0.013 || v <= margin)
          && Math.log(height) <= count * Math.log(mean) - mean - Gamma.logGamma(count + 1)) {
        return count;
      }
    }
  }
}
