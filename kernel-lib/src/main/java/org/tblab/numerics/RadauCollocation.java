package org.tblab.numerics;

import java.util.Arrays;
import org.tblab.support.Internal;

/**
 * The five-stage Radau IIA method: order 9, L-stable, and with its last stage at the end of the
 * step. Unlike a solver's steps, it gives the derivative of a step by its start.
 */
@Internal
public final class RadauCollocation {
  public static final int STAGES = 5;

  /** The zeros of the Radau polynomial, d⁴/dx⁴ x⁴(x − 1)⁵. */
  private static final double[] NODES = {
    0.05710419611451768, 0.2768430136381238, 0.5835904323689168, 0.8602401356562195, 1
  };

  /** Row i integrates a polynomial from 0 to node i, given its values at the nodes. */
  private static final double[][] INTEGRALS = integrals();

  private final int size;
  private final DenseLu factors;

  /** For a step of this length, with the Jacobian at each stage. */
  public RadauCollocation(double length, double[][][] jacobians) {
    size = jacobians[0].length;
    double[][] matrix = new double[STAGES * size][STAGES * size];
    for (int row = 0; row < matrix.length; row++) {
      for (int stage = 0; stage < STAGES; stage++) {
        double weight = length * INTEGRALS[row / size][stage];
        double[] slopes = jacobians[stage][row % size];
        for (int j = 0; j < size; j++) {
          matrix[row][stage * size + j] = -weight * slopes[j];
        }
      }
      matrix[row][row] += 1;
    }
    factors = new DenseLu(matrix);
  }

  private static double[][] integrals() {
    double[][] powers = new double[STAGES][STAGES];
    double[][] rows = new double[STAGES][STAGES];
    for (int k = 0; k < STAGES; k++) {
      for (int i = 0; i < STAGES; i++) {
        powers[k][i] = Math.pow(NODES[i], k);
        rows[i][k] = Math.pow(NODES[i], k + 1) / (k + 1);
      }
    }
    return Arrays.stream(rows).map(new DenseLu(powers)::solve).toArray(double[][]::new);
  }

  /** A stage's place in the step, from 0 to 1. */
  public static double node(int stage) {
    return NODES[stage];
  }

  /** What the slope at one stage adds to the value at another, in a step of length 1. */
  public static double weight(int to, int from) {
    return INTEGRALS[to][from];
  }

  /** The collocation polynomial, through the start and the stages, at a share of the step. */
  public static double[] between(double[] start, double[][] stages, double share) {
    double[] value = start.clone();
    for (int i = 0; i < STAGES; i++) {
      double basis = share / NODES[i];
      for (int j = 0; j < STAGES; j++) {
        basis *= i == j ? 1 : (share - NODES[j]) / (NODES[i] - NODES[j]);
      }
      for (int k = 0; k < value.length; k++) {
        value[k] += basis * (stages[i][k] - start[k]);
      }
    }
    return value;
  }

  /** Newton's correction for these residuals, which are laid out stage after stage. */
  public double[] solve(double[] residuals) {
    return factors.solve(residuals);
  }

  /** Where the step takes a disturbance of its start. */
  public double[] carry(double[] start) {
    double[] repeated = new double[STAGES * size];
    for (int stage = 0; stage < STAGES; stage++) {
      System.arraycopy(start, 0, repeated, stage * size, size);
    }
    return Arrays.copyOfRange(solve(repeated), (STAGES - 1) * size, STAGES * size);
  }
}
