package org.tblab.control.solver;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tblab.numerics.Vectors;
import org.tblab.support.Interrupts;

/**
 * Minimises a quadratic in the controls, subject to linear dynamics, by eliminating one time's
 * shares after another from the end backwards. The work is linear in the number of intervals (Rao,
 * Wright and Rawlings, 1998).
 */
final class Riccati {
  /** For each interval, the change in its inputs at the minimum. */
  final double[][] moves;

  /** For each time and control, the row of the quadratic that gave that share's change. */
  private final double[][][] pivots;

  private final double[][] offsets;
  private final int controls;

  private Riccati(int intervals, int controls) {
    this.controls = controls;
    moves = new double[intervals][];
    pivots = new double[intervals + 1][controls][];
    offsets = new double[intervals + 1][controls];
  }

  /** Null if the quadratic has no minimum. It overwrites the Hessians and gradients. */
  static @Nullable Riccati solve(
      double[][][] transitions, double[][][] hessians, double[][] gradients, int controls) {
    int count = transitions.length;
    int size = transitions[0].length;
    Riccati result = new Riccati(count, controls);
    double[][] curvature = new double[size][size];
    double[] slope = new double[size];
    for (int k = count - 1; k >= 0; k--) {
      Interrupts.check();
      double[][] hessian = hessians[k];
      Matrices.addTransposedProduct(
          transitions[k], Matrices.product(curvature, transitions[k]), hessian);
      Vectors.add(gradients[k], 1, Matrices.combine(slope, transitions[k]));
      if (!result.eliminate(k + 1, hessian, gradients[k])) {
        return null;
      }
      for (int i = 0; i < size; i++) {
        slope[i] = gradients[k][i];
        for (int j = 0; j < size; j++) {
          curvature[i][j] = (hessian[i][j] + hessian[j][i]) / 2;
        }
      }
    }
    if (!result.eliminate(0, curvature, slope)) {
      return null;
    }
    double[] change = result.extend(0, new double[size - controls], 1);
    for (int k = 0; k < count; k++) {
      double[] move = result.extend(k + 1, change, 1);
      double[][] transition = transitions[k];
      result.moves[k] = move;
      Arrays.setAll(change, i -> Vectors.dot(transition[i], move));
    }
    return result;
  }

  /**
   * Removes the last variables, which are one time's shares; false at a pivot that is not positive.
   */
  private boolean eliminate(int node, double[][] hessian, double[] gradient) {
    for (int c = controls - 1; c >= 0; c--) {
      int last = gradient.length - controls + c;
      double pivot = hessian[last][last];
      if (!(pivot > 0)) {
        return false;
      }
      pivots[node][c] = Vectors.scaled(-1 / pivot, Arrays.copyOf(hessian[last], last));
      offsets[node][c] = -gradient[last] / pivot;
      for (int i = 0; i < last; i++) {
        Vectors.add(hessian[i], pivots[node][c][i], hessian[last]);
        gradient[i] += pivots[node][c][i] * gradient[last];
      }
    }
    return true;
  }

  /** A change in the point before a time, and after it the best change in that time's shares. */
  double[] extend(int node, double[] change, double stepLength) {
    double[] all = Arrays.copyOf(change, change.length + controls);
    for (int c = 0; c < controls; c++) {
      all[change.length + c] = stepLength * offsets[node][c] + Vectors.dot(pivots[node][c], all);
    }
    return all;
  }

  /** The change in a share at the minimum. */
  double share(int node, int control) {
    double[] move = moves[Math.max(0, node - 1)];
    return move[move.length - (node == 0 ? 2 : 1) * controls + control];
  }
}
