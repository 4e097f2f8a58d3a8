package org.tblab.control.solver;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tblab.numerics.DenseLu;
import org.tblab.numerics.Vectors;

/**
 * One step of the three-stage Radau IIA method, of order 5, which is stable for stiff models
 * (Hairer and Wanner, Solving Ordinary Differential Equations II, section IV.5). Its points are the
 * start and the three stages, of which the last is the end. Its derivatives are those of the step
 * itself.
 */
final class RadauStep {
  static final int LAST = 3;

  private static final double ROOT = Math.sqrt(6);
  private static final double[] NODES = {0, (4 - ROOT) / 10, (4 + ROOT) / 10, 1};

  /** The method's matrix, with a row and a column of zeros for the start. */
  private static final double[][] A = {
    {0, 0, 0, 0},
    {0, (88 - 7 * ROOT) / 360, (296 - 169 * ROOT) / 1800, (-2 + 3 * ROOT) / 225},
    {0, (296 + 169 * ROOT) / 1800, (88 + 7 * ROOT) / 360, (-2 - 3 * ROOT) / 225},
    {0, (16 - ROOT) / 36, (16 + ROOT) / 36, 1.0 / 9}
  };

  private static final int MOST_ITERATIONS = 20;

  /** A relative correction after which the next would be lost in rounding. */
  private static final double SETTLED = 1e-12;

  final double[][] points = new double[LAST + 1][];

  private final ControlSystem system;
  private final double from;
  private final double to;
  private final int n;
  private final double[][][] jacobians = new double[LAST + 1][][];
  private @Nullable DenseLu factors;

  private RadauStep(ControlSystem system, double from, double to) {
    this.system = system;
    this.from = from;
    this.to = to;
    n = system.compartments;
  }

  /**
   * The step from a point, while the controls go in a straight line to the given shares. It is null
   * if Newton's method fails, as it does when the step is too long or a rate has no value.
   *
   * @param near a step over the same interval, to start from
   */
  static @Nullable RadauStep take(
      ControlSystem system,
      double from,
      double to,
      double[] start,
      double[] shares,
      @Nullable RadauStep near) {
    RadauStep step = new RadauStep(system, from, to);
    step.points[0] = start;
    for (int p = 1; p <= LAST; p++) {
      double[] point = start.clone();
      for (int i = 0; near != null && i < step.n; i++) {
        point[i] += near.points[p][i] - near.points[0][i];
      }
      for (int c = 0, i = system.states; c < shares.length; c++, i++) {
        point[i] = (1 - NODES[p]) * start[i] + NODES[p] * shares[c];
      }
      step.points[p] = point;
    }
    return step.solve(near == null ? null : near.factors) ? step : null;
  }

  double length() {
    return to - from;
  }

  double[] end() {
    return points[LAST];
  }

  /** A rate may jump at either end, so the ends are read just inside. */
  double time(int point) {
    double inside = system.shortest() / 100;
    return point == 0
        ? from + inside
        : point == LAST ? to - inside : from + NODES[point] * length();
  }

  private boolean solve(@Nullable DenseLu nearby) {
    DenseLu lu = nearby;
    double previous = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      double[][] change = changes();
      double[] residual = new double[LAST * n];
      for (int p = 1; p <= LAST; p++) {
        for (int i = 0; i < n; i++) {
          residual[(p - 1) * n + i] = points[0][i] - points[p][i] + change[p][i];
        }
      }
      lu = lu == null ? new DenseLu(matrix()) : lu;
      double[] correction = lu.solve(residual);
      double largest = Double.MIN_NORMAL;
      for (int i = 0; i < n; i++) {
        largest = Math.max(largest, Math.abs(points[LAST][i]));
      }
      double error = 0;
      for (int p = 1; p <= LAST; p++) {
        for (int i = 0; i < n; i++) {
          double move = correction[(p - 1) * n + i];
          points[p][i] += move;
          double size = Math.abs(points[0][i]) + Math.abs(points[p][i]) + Double.MIN_NORMAL;
          error = Math.max(error, Math.abs(move) / size);
        }
      }
      if (Double.isNaN(error)) {
        return false;
      }
      // A compartment that is tiny beside its flows cannot settle to its own last digits.
      boolean stalled = error > previous / 2 && Vectors.largest(correction) < SETTLED * largest;
      if (error < SETTLED || stalled) {
        return integrate();
      }
      lu = error > previous / 10 ? null : lu;
      previous = error;
    }
    return false;
  }

  /** The change in each state from the start to each point, by the rates at the points. */
  private double[][] changes() {
    double[][] change = new double[LAST + 1][system.states];
    for (int q = 1; q <= LAST; q++) {
      double[] rate = system.rates.values(time(q), points[q]);
      for (int p = 1; p <= LAST; p++) {
        Vectors.add(change[p], length() * A[p][q], rate);
      }
    }
    return change;
  }

  private boolean integrate() {
    double[][] change = changes();
    for (int p = 1; p <= LAST; p++) {
      for (int i = n; i < system.states; i++) {
        points[p][i] = points[0][i] + change[p][i];
      }
    }
    return Double.isFinite(Vectors.largest(change[LAST]));
  }

  /** The derivative of the stage equations by the stages' compartments. */
  private double[][] matrix() {
    double[][] matrix = new double[LAST * n][LAST * n];
    for (int q = 1; q <= LAST; q++) {
      jacobians[q] = system.rates.jacobian(time(q), points[q]);
      for (int p = 1; p <= LAST; p++) {
        double weight = length() * A[p][q];
        for (int i = 0; i < n; i++) {
          double[] row = matrix[(p - 1) * n + i];
          for (int j = 0; j < n; j++) {
            row[(q - 1) * n + j] = (p == q && i == j ? 1 : 0) - weight * jacobians[q][i][j];
          }
        }
      }
    }
    return matrix;
  }

  /** The derivatives of each point by the step's <i>inputs</i>: its start, and its last shares. */
  double[][][] tangents() {
    int states = system.states;
    int size = states + system.controls;
    int inputs = size + system.controls;
    double[][][] tangents = new double[LAST + 1][size][inputs];
    for (int p = 0; p <= LAST; p++) {
      for (int i = states; i < size; i++) {
        tangents[p][i][i] = 1 - NODES[p];
        tangents[p][i][i + system.controls] = NODES[p];
      }
    }
    DenseLu lu = factors();
    propagate(tangents, 0, n, states);
    double[][] stages = new double[LAST * n][];
    Arrays.setAll(stages, row -> tangents[1 + row / n][row % n]);
    lu.solveInPlace(stages);
    for (int p = 1; p <= LAST; p++) {
      System.arraycopy(stages, (p - 1) * n, tangents[p], 0, n);
    }
    propagate(tangents, n, states, 0);
    return tangents;
  }

  /** Fills some rows of the tangents, from the start and from the rows from {@code known} on. */
  private void propagate(double[][][] tangents, int first, int last, int known) {
    for (int i = first; i < last; i++) {
      tangents[0][i][i] = 1;
      for (int q = 1; q <= LAST; q++) {
        tangents[q][i][i] += 1;
        for (int j = known; j < jacobians[q][i].length; j++) {
          double slope = length() * jacobians[q][i][j];
          for (int p = 1; slope != 0 && p <= LAST; p++) {
            Vectors.add(tangents[p][i], A[p][q] * slope, tangents[q][j]);
          }
        }
      }
    }
  }

  /** Those of {@link #matrix} at the solution. */
  private DenseLu factors() {
    if (factors == null) {
      factors = new DenseLu(matrix());
    }
    return factors;
  }

  /**
   * The adjoint of the step. Given a function's own derivatives by each point, it adds those
   * through the rates, and returns the derivatives by the rates at each point.
   */
  double[][] pullBack(double[][] byPoint) {
    DenseLu lu = factors();
    double[][] totals = new double[LAST + 1][system.states];
    for (int p = 1; p <= LAST; p++) {
      System.arraycopy(byPoint[p], n, totals[p], n, system.states - n);
    }
    double[] right = new double[LAST * n];
    for (int q = 1; q <= LAST; q++) {
      double[] throughIntegrals = Matrices.combine(byRate(totals, q), jacobians[q]);
      System.arraycopy(Vectors.add(throughIntegrals, 1, byPoint[q]), 0, right, (q - 1) * n, n);
    }
    double[] solved = lu.solveTransposed(right);
    for (int p = 1; p <= LAST; p++) {
      System.arraycopy(solved, (p - 1) * n, totals[p], 0, n);
    }
    double[][] byRate = new double[LAST + 1][];
    for (int q = 1; q <= LAST; q++) {
      byRate[q] = byRate(totals, q);
      Vectors.add(byPoint[q], 1, Matrices.combine(byRate[q], jacobians[q]));
      // The sum just made cancels badly in a stiff model, and the solution is the same number.
      System.arraycopy(totals[q], 0, byPoint[q], 0, n);
    }
    return byRate;
  }

  private double[] byRate(double[][] totals, int q) {
    double[] sum = new double[system.states];
    for (int p = 1; p <= LAST; p++) {
      Vectors.add(sum, length() * A[p][q], totals[p]);
    }
    return sum;
  }
}
