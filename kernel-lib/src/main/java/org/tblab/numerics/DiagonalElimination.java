package org.tblab.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;

/**
 * Gaussian elimination down the diagonal of a matrix of losses less gains, such as V: an M-matrix,
 * perhaps singular.
 *
 * <p>The pivots of such a matrix have a meaning. All are positive if everyone leaves in the end.
 * One that cancels to zero marks a conserved total, and a negative one marks growth. Zero is judged
 * against the terms that cancelled, so that neither units nor stiff rates matter.
 */
@Internal
public final class DiagonalElimination {
  /** A pivot below this share of its terms, about 100 units in the last place, is zero. */
  private static final double ROUNDING = 2e-14;

  /** A pivot below this share of its terms has lost three digits to cancellation. */
  private static final double LOST_DIGITS = 1e-3;

  /** The entries of a row or a column that are not zero. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Sparse(int[] places, double[] entries) {
    static Sparse of(double[] dense) {
      int[] places = new int[dense.length];
      int count = 0;
      for (int i = 0; i < dense.length; i++) {
        if (dense[i] != 0) {
          places[count++] = i;
        }
      }
      int[] kept = Arrays.copyOf(places, count);
      return new Sparse(kept, Vectors.pick(dense, kept));
    }

    double dot(double[] x) {
      double sum = 0;
      for (int i = 0; i < places.length; i++) {
        sum += entries[i] * x[places[i]];
      }
      return sum;
    }

    void subtractFrom(double[] x, double factor) {
      for (int i = 0; factor != 0 && i < places.length; i++) {
        x[places[i]] -= factor * entries[i];
      }
    }
  }

  private record Pivot(int place, double value, Sparse multipliers, Sparse row) {}

  private final int size;
  private final List<Pivot> pivots = new ArrayList<>();
  private final int[] remaining;
  private final boolean grows;
  private boolean lostDigits;
  private @Nullable DenseLu totals;

  /**
   * Takes over both arrays.
   *
   * @param gross for each diagonal entry, the sum of the magnitudes of its terms
   */
  public DiagonalElimination(double[][] matrix, double[] gross) {
    size = matrix.length;
    boolean[] done = new boolean[size];
    double[] written = gross.clone();
    for (int before = -1; before < pivots.size() && pivots.size() < size; ) {
      before = pivots.size();
      for (int k = 0; k < size; k++) {
        double left = Math.abs(matrix[k][k]);
        if (!done[k] && left > ROUNDING * gross[k] && left < LOST_DIGITS * gross[k]) {
          gross[k] = Math.max(gross[k], reach(k, written));
        }
        if (!done[k] && matrix[k][k] > ROUNDING * gross[k]) {
          done[k] = true;
          eliminate(matrix, gross, done, k);
        }
      }
    }
    remaining = pivots.size() == size ? new int[0] : Vectors.where(size, k -> !done[k]);
    boolean negative = false;
    for (int k : remaining) {
      negative |= !(matrix[k][k] >= -ROUNDING * gross[k]);
    }
    grows = negative;
  }

  /**
   * How far a pivot moves with a relative change in every diagonal entry so far. That far exceeds
   * its own terms where its place holds a tiny share of a conserved total, as an old age band may.
   */
  private double reach(int place, double[] gross) {
    double[] weights = total(place);
    double[] steady = new double[size];
    steady[place] = 1;
    backward(steady);
    double reach = 0;
    for (int i = 0; i < size; i++) {
      reach += Math.abs(weights[i] * gross[i] * steady[i]);
    }
    return reach;
  }

  private void eliminate(double[][] matrix, double[] gross, boolean[] done, int k) {
    Interrupts.check();
    double[] row = matrix[k];
    double pivot = row[k];
    row[k] = 0;
    lostDigits |= pivot < LOST_DIGITS * gross[k];
    double[] multipliers = new double[size];
    for (int i = 0; i < size; i++) {
      if (!done[i] && matrix[i][k] != 0) {
        multipliers[i] = matrix[i][k] / pivot;
        matrix[i][k] = 0;
        Vectors.add(matrix[i], -multipliers[i], row);
        gross[i] += Math.abs(multipliers[i] * row[i]) * gross[k] / pivot;
      }
    }
    pivots.add(new Pivot(k, pivot, Sparse.of(multipliers), Sparse.of(row)));
  }

  /** The places without a positive pivot: one for each conserved total, unless it grows. */
  public int[] remaining() {
    return remaining;
  }

  public boolean grows() {
    return grows;
  }

  /** Whether a pivot largely cancelled, so that a solution is worth refining. */
  public boolean lostDigits() {
    return lostDigits;
  }

  /** The weights of the conserved total that belongs to a remaining place. */
  public double[] total(int place) {
    double[] weights = new double[size];
    weights[place] = 1;
    return backwardTransposed(weights);
  }

  /** The solution of Ax = b that leaves every conserved total at zero. */
  public double[] solve(double[] b) {
    return solve(b, new double[size]);
  }

  /** The solution of Ax = b whose conserved totals are those of {@code like}. */
  public double[] solve(double[] b, double[] like) {
    double[] x = forward(b.clone());
    for (int k : remaining) {
      x[k] = 0;
    }
    backward(x);
    if (remaining.length == 0) {
      return x;
    }
    double[] missing = Vectors.pick(forward(Vectors.add(like.clone(), -1, x)), remaining);
    return Vectors.add(x, 1, backward(Vectors.spread(totals().solve(missing), remaining, size)));
  }

  /** The solution of xA = b, where no place remains. */
  public double[] solveTransposed(double[] b) {
    double[] x = b.clone();
    for (Pivot pivot : pivots) {
      x[pivot.place] /= pivot.value;
      pivot.row.subtractFrom(x, x[pivot.place]);
    }
    return backwardTransposed(x);
  }

  /** How much each steady direction adds to each total. */
  private DenseLu totals() {
    if (totals == null) {
      double[][] columns = new double[remaining.length][];
      for (int i = 0; i < remaining.length; i++) {
        double[] steady = new double[size];
        steady[remaining[i]] = 1;
        columns[i] = Vectors.pick(forward(backward(steady)), remaining);
      }
      totals = new DenseLu(Vectors.transpose(columns));
    }
    return totals;
  }

  private double[] forward(double[] x) {
    for (Pivot pivot : pivots) {
      pivot.multipliers.subtractFrom(x, x[pivot.place]);
    }
    return x;
  }

  private double[] backward(double[] x) {
    for (int i = pivots.size() - 1; i >= 0; i--) {
      Pivot pivot = pivots.get(i);
      x[pivot.place] = (x[pivot.place] - pivot.row.dot(x)) / pivot.value;
    }
    return x;
  }

  private double[] backwardTransposed(double[] x) {
    for (int i = pivots.size() - 1; i >= 0; i--) {
      Pivot pivot = pivots.get(i);
      x[pivot.place] -= pivot.multipliers.dot(x);
    }
    return x;
  }
}
