package org.tblab.analysis.uncertainty;

import java.util.SplittableRandom;
import org.apache.commons.math3.random.SobolSequenceGenerator;

/**
 * Points in the unit cube. Each coordinate is a pure function of the seed and its place, so nothing
 * is stored and the order in which threads ask does not matter.
 */
interface SamplingDesign {
  /** A number strictly between 0 and 1. */
  double at(int point, int dimension);

  /** Each dimension has one point in each of {@code points} equal strata, in random order. */
  static SamplingDesign latinHypercube(int points, int dimensions, long seed) {
    long[] keys = new SplittableRandom(seed).longs(dimensions).toArray();
    return (point, dimension) -> {
      double within = ((hash(~keys[dimension], point) >>> 44) + 0.5) / (1 << 20);
      return (shuffled(point, points, keys[dimension]) + within) / points;
    };
  }

  /** Sobol's sequence, with a random digital shift. */
  static SamplingDesign sobol(int dimensions, long seed) {
    if (dimensions > 1000) {
      throw new IllegalArgumentException(
          "Sobol points have 1,000 dimensions at most, and this needs %d. Vary fewer names, or use `latinHypercube()`."
              .formatted(dimensions));
    }
    // A point is the exclusive or of one direction number for each bit of its Gray code.
    SobolSequenceGenerator generator = new SobolSequenceGenerator(dimensions);
    long[][] directions = new long[dimensions][Integer.SIZE - 1];
    for (int bit = 0; bit < Integer.SIZE - 1; bit++) {
      double[] point = generator.skipTo((int) ((2L << bit) - 1));
      for (int dimension = 0; dimension < dimensions; dimension++) {
        directions[dimension][bit] = Math.round(point[dimension] * 0x1p50);
      }
    }
    long[] shifts = new SplittableRandom(seed).longs(dimensions, 0, 1L << 50).toArray();
    return (point, dimension) -> {
      long digits = shifts[dimension];
      for (int gray = point ^ (point >> 1); gray != 0; gray &= gray - 1) {
        digits ^= directions[dimension][Integer.numberOfTrailingZeros(gray)];
      }
      return (digits + 0.5) * 0x1p-50;
    };
  }

  /** A random permutation of 0 to {@code size - 1}: a Feistel network, repeated until in range. */
  private static int shuffled(int index, int size, long key) {
    int half = (Integer.SIZE - Integer.numberOfLeadingZeros(size - 1) + 1) / 2;
    long mask = (1L << half) - 1;
    long place = index;
    do {
      long left = place >> half;
      long right = place & mask;
      for (int round = 0; round < 6; round++) {
        long mixed = left ^ (hash(key + round, right) & mask);
        left = right;
        right = mixed;
      }
      place = (left << half) | right;
    } while (place >= size);
    return (int) place;
  }

  /** SplitMix64's finaliser. */
  private static long hash(long key, long value) {
    long z = key + value * 0x9E3779B97F4A7C15L;
    z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }
}
