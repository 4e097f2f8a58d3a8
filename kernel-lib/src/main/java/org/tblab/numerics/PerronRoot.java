package org.tblab.numerics;

import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;

/** The spectral radius of a matrix that is not negative, with its eigenvector. */
@SuppressWarnings("ArrayRecordComponent")
@Internal
public record PerronRoot(double radius, double[] vector) {
  /** The relative width to which the Collatz–Wielandt bounds are closed. */
  private static final double TOLERANCE = 1e-14;

  private static final int POWER_STEPS = 60;
  private static final int INVERSE_STEPS = 500;

  /** The spectral radius of any matrix. */
  public static double radius(double[][] k) {
    if (!applies(k)) {
      return Eigenvalues.of(k).stream().mapToDouble(Complex::abs).max().orElse(0);
    } else if (k.length == 1) {
      return k[0][0];
    } else if (k.length == 2) {
      double half = (k[0][0] - k[1][1]) / 2;
      double cross = k[0][1] * k[1][0];
      return cross == 0
          ? Math.max(k[0][0], k[1][1])
          : (k[0][0] + k[1][1]) / 2 + Math.sqrt(half * half + cross);
    }
    double radius = 0;
    for (int[] block : StrongComponents.of(k)) {
      double[][] part = Vectors.pick(k, block);
      radius = Math.max(radius, block.length <= 2 ? radius(part) : of(part).radius);
    }
    return radius;
  }

  /** Whether no entry is negative. */
  public static boolean applies(double[][] k) {
    for (double[] row : k) {
      for (double entry : row) {
        if (entry < 0) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * For an irreducible matrix. The ratios of Kx to x bracket the radius. Power iteration closes the
   * bracket when mixing is good; where they do not, as with host and vector, Noda's inverse
   * iteration does, whatever the period.
   */
  public static PerronRoot of(double[][] k) {
    double[] x = new double[k.length];
    Arrays.fill(x, 1);
    double upper = Double.POSITIVE_INFINITY;
    for (int step = 0; step < POWER_STEPS; step++) {
      double[] next = new double[x.length];
      double lower = Double.POSITIVE_INFINITY;
      upper = 0;
      for (int i = 0; i < x.length; i++) {
        next[i] = Vectors.dot(k[i], x);
        lower = Math.min(lower, next[i] / x[i]);
        upper = Math.max(upper, next[i] / x[i]);
      }
      if (upper - lower <= TOLERANCE * upper) {
        return new PerronRoot(upper, x);
      }
      x = normalised(next);
    }
    return inverseIteration(k, upper, x);
  }

  private static PerronRoot inverseIteration(double[][] k, double bound, double[] start) {
    double upper = bound;
    double[] x = start;
    for (int step = 0; step < INVERSE_STEPS; step++) {
      double shift = upper * (1 + TOLERANCE); // Keeps the solution positive despite rounding.
      double[][] shifted = new double[x.length][];
      for (int i = 0; i < x.length; i++) {
        shifted[i] = Vectors.scaled(-1, k[i]);
        shifted[i][i] += shift;
      }
      DiagonalElimination factors = new DiagonalElimination(shifted, new double[x.length]);
      if (factors.remaining().length > 0) {
        upper *= 1 + 10 * TOLERANCE;
        continue;
      }
      double[] next = factors.solve(x);
      double fall = Double.POSITIVE_INFINITY;
      for (int i = 0; i < x.length; i++) {
        fall = Math.min(fall, x[i] / next[i]);
      }
      upper = shift - fall;
      x = normalised(next);
      if (fall <= 100 * TOLERANCE * upper) {
        return new PerronRoot(upper, normalised(factors.solve(x)));
      }
    }
    throw new NoResultException("R0 did not converge. Look for rates of wildly different sizes.");
  }

  private static double[] normalised(double[] x) {
    double[] unit = Vectors.scaled(1 / Vectors.largest(x), x);
    for (int i = 0; i < unit.length; i++) {
      unit[i] = Math.max(unit[i], 1e-250);
    }
    return unit;
  }
}
