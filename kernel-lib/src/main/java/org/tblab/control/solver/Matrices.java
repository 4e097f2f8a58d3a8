package org.tblab.control.solver;

import java.util.Arrays;
import org.tblab.numerics.Vectors;

/** Products of small dense matrices, which skip zeros. */
final class Matrices {
  private Matrices() {}

  /** The combination of the first rows with these weights. */
  static double[] combine(double[] weights, double[][] rows) {
    double[] sum = new double[rows[0].length];
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] != 0) {
        Vectors.add(sum, weights[i], rows[i]);
      }
    }
    return sum;
  }

  static double[][] product(double[][] a, double[][] b) {
    double[][] rows = new double[a.length][];
    Arrays.setAll(rows, i -> combine(a[i], b));
    return rows;
  }

  /** Adds A'B to {@code sum}. */
  static void addTransposedProduct(double[][] a, double[][] b, double[][] sum) {
    for (int k = 0; k < a.length; k++) {
      if (Vectors.largest(b[k]) != 0) {
        addOuter(1, a[k], b[k], sum);
      }
    }
  }

  static void addOuter(double factor, double[] a, double[] b, double[][] sum) {
    for (int i = 0; i < a.length; i++) {
      if (a[i] != 0) {
        Vectors.add(sum[i], factor * a[i], b);
      }
    }
  }

  static double[][] copy(double[][] matrix) {
    double[][] rows = new double[matrix.length][];
    Arrays.setAll(rows, i -> matrix[i].clone());
    return rows;
  }
}
