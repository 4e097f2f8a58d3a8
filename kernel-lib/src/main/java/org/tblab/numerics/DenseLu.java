package org.tblab.numerics;

import org.tblab.support.Internal;
import org.tblab.support.Interrupts;

/**
 * Solves linear systems by partial pivoting. Unlike Commons Math's, it skips zeros, can be
 * interrupted, and goes on where the matrix is singular, as Newton's method near a fold needs.
 */
@Internal
public final class DenseLu {
  /** Takes the place of a zero pivot, so that a solution points along the null vector. */
  private static final double TINY_PIVOT = 1e-100;

  private final double[][] rows;
  private final int[] swaps;
  private long work;

  /** Takes over the matrix. Columns beyond the square are ignored. */
  public DenseLu(double[][] matrix) {
    rows = matrix;
    int size = rows.length;
    swaps = new int[size];
    for (int k = 0; k < size; k++) {
      Interrupts.check();
      double[] pivot = raisePivot(k);
      for (int i = k + 1; i < size; i++) {
        double[] row = rows[i];
        if (row[k] != 0) {
          double factor = row[k] / pivot[k];
          row[k] = factor;
          work += size - k;
          for (int j = k + 1; j < size; j++) {
            row[j] -= factor * pivot[j];
          }
        }
      }
    }
  }

  /** The multiplications that factoring took. */
  public long work() {
    return work;
  }

  private double[] raisePivot(int k) {
    int best = k;
    for (int i = k + 1; i < rows.length; i++) {
      if (Math.abs(rows[i][k]) > Math.abs(rows[best][k])) {
        best = i;
      }
    }
    swaps[k] = best;
    double[] pivot = rows[best];
    rows[best] = rows[k];
    rows[k] = pivot;
    if (pivot[k] == 0) {
      pivot[k] = TINY_PIVOT;
    }
    return pivot;
  }

  public double[] solve(double[] right) {
    double[] x = right.clone();
    for (int k = 0; k < rows.length; k++) {
      double sum = x[swaps[k]];
      x[swaps[k]] = x[k];
      for (int j = 0; j < k; j++) {
        sum -= rows[k][j] * x[j];
      }
      x[k] = sum;
    }
    for (int k = rows.length - 1; k >= 0; k--) {
      double sum = x[k];
      for (int j = k + 1; j < rows.length; j++) {
        sum -= rows[k][j] * x[j];
      }
      x[k] = sum / rows[k][k];
    }
    return x;
  }

  /** Solves for every column of the right side at once, in its place. Its rows may be exchanged. */
  public void solveInPlace(double[][] right) {
    for (int k = 0; k < rows.length; k++) {
      double[] row = right[swaps[k]];
      right[swaps[k]] = right[k];
      right[k] = row;
      subtract(k, 0, k, right);
    }
    for (int k = rows.length - 1; k >= 0; k--) {
      subtract(k, k + 1, rows.length, right);
      right[k] = Vectors.scaled(1 / rows[k][k], right[k]);
    }
  }

  private void subtract(int k, int from, int to, double[][] right) {
    for (int j = from; j < to; j++) {
      if (rows[k][j] != 0) {
        Vectors.add(right[k], -rows[k][j], right[j]);
      }
    }
  }

  /** Solves with the transpose of the matrix. */
  public double[] solveTransposed(double[] right) {
    double[] x = right.clone();
    for (int k = 0; k < rows.length; k++) {
      x[k] /= rows[k][k];
      for (int j = k + 1; j < rows.length; j++) {
        x[j] -= rows[k][j] * x[k];
      }
    }
    for (int k = rows.length - 1; k >= 0; k--) {
      double value = x[k];
      for (int j = 0; j < k; j++) {
        x[j] -= rows[k][j] * value;
      }
      x[k] = x[swaps[k]];
      x[swaps[k]] = value;
    }
    return x;
  }
}
