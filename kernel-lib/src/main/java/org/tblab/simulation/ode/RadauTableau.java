package org.tblab.simulation.ode;

import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * The coefficients of the five-stage Radau IIA method, of order 9, worked out from its nodes. See
 * Hairer and Wanner, Solving Ordinary Differential Equations II, sections IV.5 and IV.8.
 */
final class RadauTableau {
  static final int STAGES = 5;

  /** The zeros of the difference of the Legendre polynomials of degrees 5 and 4, on [0, 1]. */
  static final double[] NODES = {
    0.05710419611451768, 0.2768430136381238, 0.5835904323689168, 0.8602401356562195, 1
  };

  /** Turns the stages' increments into their slopes: the inverse of the method's matrix. */
  static final double[][] SLOPES = new double[STAGES][STAGES];

  /** The basis in which that matrix splits into one real number and two complex ones. */
  static final double[][] BASIS;

  static final double[][] INVERSE_BASIS;

  /** That matrix in that basis. */
  static final double[][] BLOCKS;

  /** Where the real block is. */
  static final int REAL;

  /** Where each complex block starts. */
  static final int[] PAIRS = new int[STAGES / 2];

  static {
    for (int i = 0; i < STAGES; i++) {
      slopeWeights(NODES[i], SLOPES[i]);
    }
    EigenDecomposition eigen = new EigenDecomposition(MatrixUtils.createRealMatrix(SLOPES));
    RealMatrix inverse = MatrixUtils.inverse(eigen.getV());
    BASIS = eigen.getV().getData();
    INVERSE_BASIS = inverse.getData();
    BLOCKS = eigen.getD().getData();
    int real = 0;
    for (int i = 0, pair = 0; i < STAGES; i++) {
      if (eigen.getImagEigenvalue(i) == 0) {
        real = i;
      } else if (eigen.getImagEigenvalue(i) > 0) {
        PAIRS[pair++] = i;
      }
    }
    REAL = real;
  }

  private RadauTableau() {}

  /** The weight of each stage's increment in the solution, so far through the step. */
  static void weights(double share, double[] out) {
    for (int i = 0; i < STAGES; i++) {
      out[i] = share / NODES[i] * lagrange(i, i, share);
    }
  }

  /** The same for the solution's slope, in a step of length 1. */
  static void slopeWeights(double share, double[] out) {
    for (int i = 0; i < STAGES; i++) {
      double slope = lagrange(i, i, share);
      for (int j = 0; j < STAGES; j++) {
        slope += j == i ? 0 : share * lagrange(i, j, share) / (NODES[i] - NODES[j]);
      }
      out[i] = slope / NODES[i];
    }
  }

  private static double lagrange(int node, int without, double x) {
    double product = 1;
    for (int j = 0; j < STAGES; j++) {
      if (j != node && j != without) {
        product *= (x - NODES[j]) / (NODES[node] - NODES[j]);
      }
    }
    return product;
  }
}
