package org.tblab.numerics;

import java.util.Arrays;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;

/**
 * The LU factors of a sparse real matrix with a complex shift on its diagonal. It does not pivot:
 * poor factors only slow Newton's method, and the shorter step that follows strengthens the
 * diagonal.
 */
@Internal
public final class SparseLu {
  /** A row with more entries than this is worth a vectorised loop and a check for interrupts. */
  private static final int LONG_ROW = 32;

  private final SparsePattern pattern;
  private final double[][] real;
  private final double[][] imaginary;
  private final double[] re;
  private final double[] im;

  /**
   * Long rows that are full from the diagonal on, by column, for a loop that the JIT vectorises.
   */
  private final double[][] fullRe;

  private final double[][] fullIm;

  public SparseLu(SparsePattern pattern) {
    this.pattern = pattern;
    real = pattern.matrix();
    imaginary = pattern.matrix();
    re = new double[real.length];
    im = new double[real.length];
    fullRe = new double[real.length][0];
    fullIm = new double[real.length][0];
    for (int row = 0; row < re.length - LONG_ROW; row++) {
      if (real[row].length - pattern.diagonals[row] == re.length - row) {
        fullRe[row] = new double[re.length];
        fullIm[row] = new double[re.length];
      }
    }
  }

  /** Factors the matrix, plus the shift on the diagonal of the rows that are marked. */
  public void factor(double[][] matrix, boolean[] shifted, double shiftRe, double shiftIm) {
    for (int row = 0; row < real.length; row++) {
      int[] columns = pattern.columns[row];
      if (columns.length > LONG_ROW) {
        Interrupts.check();
      }
      for (int k = 0; k < columns.length; k++) {
        re[columns[k]] = matrix[row][k];
        im[columns[k]] = 0;
      }
      if (shifted[row]) {
        re[row] += shiftRe;
        im[row] = shiftIm;
      }
      for (int k = 0; k < pattern.diagonals[row]; k++) {
        eliminate(columns[k]);
      }
      invert(row);
      for (int k = 0; k < columns.length; k++) {
        real[row][k] = re[columns[k]];
        imaginary[row][k] = im[columns[k]];
      }
      System.arraycopy(re, 0, fullRe[row], 0, fullRe[row].length);
      System.arraycopy(im, 0, fullIm[row], 0, fullIm[row].length);
    }
  }

  /** Subtracts from the row in hand the multiple of an earlier row that clears its column. */
  private void eliminate(int pivot) {
    divideByPivot(pivot);
    double a = re[pivot];
    double b = im[pivot];
    if (fullRe[pivot].length > 0) {
      subtract(re, a, fullRe[pivot], -b, fullIm[pivot], pivot + 1);
      subtract(im, a, fullIm[pivot], b, fullRe[pivot], pivot + 1);
      return;
    }
    int[] columns = pattern.columns[pivot];
    double[] rowRe = real[pivot];
    double[] rowIm = imaginary[pivot];
    for (int k = pattern.diagonals[pivot] + 1; k < columns.length; k++) {
      re[columns[k]] -= a * rowRe[k] - b * rowIm[k];
      im[columns[k]] -= a * rowIm[k] + b * rowRe[k];
    }
  }

  private static void subtract(double[] row, double a, double[] x, double b, double[] y, int from) {
    for (int k = from; k < row.length; k++) {
      row[k] -= a * x[k] + b * y[k];
    }
  }

  /** Pivots are kept as their inverses. */
  private void invert(int row) {
    double size = Math.abs(re[row]) + Math.abs(im[row]);
    double a = re[row] / size;
    double b = im[row] / size;
    re[row] = a / (a * a + b * b) / size;
    im[row] = -b / (a * a + b * b) / size;
  }

  private void divideByPivot(int row) {
    double a = real[row][pattern.diagonals[row]];
    double b = imaginary[row][pattern.diagonals[row]];
    double product = re[row] * a - im[row] * b;
    im[row] = re[row] * b + im[row] * a;
    re[row] = product;
  }

  /** Solves in place for the first unknowns; the right-hand side is zero for the rest. */
  public void solve(double[] rightRe, double[] rightIm) {
    Arrays.fill(re, 0);
    Arrays.fill(im, 0);
    for (int i = 0; i < rightRe.length; i++) {
      re[pattern.places[i]] = rightRe[i];
      im[pattern.places[i]] = rightIm[i];
    }
    for (int row = 0; row < re.length; row++) {
      substitute(row, 0, pattern.diagonals[row]);
    }
    for (int row = re.length - 1; row >= 0; row--) {
      substitute(row, pattern.diagonals[row] + 1, real[row].length);
      divideByPivot(row);
    }
    for (int i = 0; i < rightRe.length; i++) {
      rightRe[i] = re[pattern.places[i]];
      rightIm[i] = im[pattern.places[i]];
    }
  }

  private void substitute(int row, int from, int to) {
    int[] columns = pattern.columns[row];
    double[] rowRe = real[row];
    double[] rowIm = imaginary[row];
    double a = re[row];
    double b = im[row];
    for (int k = from; k < to; k++) {
      a -= rowRe[k] * re[columns[k]] - rowIm[k] * im[columns[k]];
      b -= rowRe[k] * im[columns[k]] + rowIm[k] * re[columns[k]];
    }
    re[row] = a;
    im[row] = b;
  }
}
