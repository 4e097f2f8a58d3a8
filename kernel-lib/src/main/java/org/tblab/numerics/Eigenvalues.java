package org.tblab.numerics;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.NoResultException;

/**
 * The eigenvalues of a real matrix, by balancing and Francis's QR steps (Golub and Van Loan,
 * section 7.5). Commons Math's solver does not balance, so it loses the slow rates of a stiff
 * model; it also always finds the eigenvectors, and cannot be interrupted.
 */
@Internal
public final class Eigenvalues {
  private static final double EPSILON = Math.ulp(1.0);
  private static final int MAX_STEPS = 3000;

  /** After so many QR steps without deflation, the test for it is eased. */
  private static final int PATIENT_STEPS = 30;

  private final double[][] a;
  private final int size;

  private Eigenvalues(double[][] block) {
    a = block;
    size = block.length;
  }

  /** The eigenvalues, largest real part first. */
  public static List<Complex> of(double[][] matrix) {
    List<Complex> values = new ArrayList<>();
    for (int[] block : StrongComponents.of(matrix)) {
      Eigenvalues solver = new Eigenvalues(Vectors.pick(matrix, block));
      solver.balance();
      solver.toHessenberg();
      solver.deflate(values);
    }
    values.sort(
        Comparator.comparingDouble(Complex::getReal)
            .thenComparingDouble(Complex::getImaginary)
            .reversed());
    return values;
  }

  private void balance() {
    for (boolean changed = size > 1; changed; ) {
      Interrupts.check();
      changed = false;
      for (int i = 0; i < size; i++) {
        double row = 0;
        double column = 0;
        for (int j = 0; j < size; j++) {
          row += j == i ? 0 : Math.abs(a[i][j]);
          column += j == i ? 0 : Math.abs(a[j][i]);
        }
        double factor = Math.scalb(1.0, (Math.getExponent(row) - Math.getExponent(column)) / 2);
        if (column * factor + row / factor < 0.95 * (column + row)) {
          changed = true;
          for (int j = 0; j < size; j++) {
            a[i][j] /= factor;
            a[j][i] *= factor;
          }
        }
      }
    }
  }

  private void toHessenberg() {
    for (int k = 1; k < size - 1; k++) {
      Interrupts.check();
      clearBelow(k, size - k, 0, size - 1);
    }
  }

  /** Makes zeros of the entries of column {@code k - 1} below row {@code k}. */
  private void clearBelow(int k, int length, int low, int high) {
    double[] column = new double[length];
    for (int i = 0; i < length; i++) {
      column[i] = a[k + i][k - 1];
    }
    reflect(column, k, low, high);
    for (int i = 1; i < length; i++) {
      a[k + i][k - 1] = 0;
    }
  }

  /**
   * Applies, on both sides and from place k on, the Householder reflection that turns x onto its
   * first axis.
   */
  private void reflect(double[] x, int k, int low, int high) {
    double scale = Vectors.largest(x);
    if (scale < Double.MIN_NORMAL) {
      return;
    }
    double[] v = Vectors.scaled(1 / scale, x);
    v[0] += Math.copySign(Math.sqrt(Vectors.dot(v, v)), v[0]);
    double[] w = Vectors.scaled(2 / Vectors.dot(v, v), v);
    if (v.length == 3) {
      reflectThreeRows(v, w, k, Math.max(low, k - 1), high);
    } else {
      reflectRows(v, w, k, Math.max(low, k - 1), high);
    }
    for (int i = low; i <= Math.min(high, k + v.length); i++) {
      double[] row = a[i];
      double sum = 0;
      for (int j = 0; j < v.length; j++) {
        sum += row[k + j] * v[j];
      }
      for (int j = 0; j < v.length; j++) {
        row[k + j] -= sum * w[j];
      }
    }
  }

  private void reflectRows(double[] v, double[] w, int k, int from, int to) {
    double[] sums = new double[size];
    for (int i = 0; i < v.length; i++) {
      Vectors.add(sums, v[i], a[k + i]);
    }
    for (int i = 0; i < v.length; i++) {
      double[] row = a[k + i];
      for (int j = from; j <= to; j++) {
        row[j] -= w[i] * sums[j];
      }
    }
  }

  private void reflectThreeRows(double[] v, double[] w, int k, int from, int to) {
    double[] first = a[k];
    double[] second = a[k + 1];
    double[] third = a[k + 2];
    for (int j = from; j <= to; j++) {
      double sum = v[0] * first[j] + v[1] * second[j] + v[2] * third[j];
      first[j] -= w[0] * sum;
      second[j] -= w[1] * sum;
      third[j] -= w[2] * sum;
    }
  }

  private void deflate(List<Complex> values) {
    int steps = 0;
    for (int high = size - 1; high >= 0; ) {
      Interrupts.check();
      int low = high;
      while (low > 0 && !negligible(low, steps)) {
        low--;
      }
      if (low > 0) {
        a[low][low - 1] = 0;
      }
      if (low < high - 1) {
        step(low, high, ++steps);
        continue;
      }
      values.addAll(low == high ? List.of(new Complex(a[low][low] + 0.0)) : pair(low));
      high = low - 1;
      steps = 0;
    }
  }

  /** A cluster of equal eigenvalues can stall at rounding level, so the test eases with time. */
  private boolean negligible(int i, int steps) {
    double beside = Math.abs(a[i][i]) + Math.abs(a[i - 1][i - 1]);
    return steps < PATIENT_STEPS
        ? Math.abs(a[i][i - 1]) <= EPSILON * beside
        : Math.abs(a[i][i - 1]) <= EPSILON * steps * (beside + Vectors.largest(a[i - 1]));
  }

  private void step(int low, int high, int count) {
    if (count > MAX_STEPS) {
      throw new NoResultException(
          "The eigenvalues did not converge. Look for rates of wildly different sizes.");
    }
    double first = a[high - 1][high - 1];
    double second = a[high][high];
    double cross = a[high][high - 1] * a[high - 1][high];
    if (count % 10 == 0) { // An exceptional shift breaks the symmetry of a cyclic matrix.
      double odd = Math.abs(a[high][high - 1]) + Math.abs(a[high - 1][high - 2]);
      second += 0.75 * odd;
      first = second;
      cross = -0.4375 * odd * odd;
    }
    double top = a[low][low];
    double below = a[low + 1][low];
    double[] shifted = {
      (top - first) * (top - second) - cross + a[low][low + 1] * below,
      below * ((top - first) + (a[low + 1][low + 1] - second)),
      below * a[low + 2][low + 1]
    };
    reflect(shifted, low, low, high);
    for (int k = low + 1; k < high; k++) {
      clearBelow(k, Math.min(3, high - k + 1), low, high);
    }
  }

  private List<Complex> pair(int i) {
    double half = (a[i][i] - a[i + 1][i + 1]) / 2;
    double cross = a[i][i + 1] * a[i + 1][i];
    double square = half * half + cross;
    double root = Math.sqrt(Math.abs(square));
    double last = a[i + 1][i + 1];
    if (square < 0) {
      return List.of(new Complex(last + half, root), new Complex(last + half, -root));
    }
    double far = half + Math.copySign(root, half);
    return List.of(new Complex(last + far), new Complex(far == 0 ? last : last - cross / far));
  }
}
