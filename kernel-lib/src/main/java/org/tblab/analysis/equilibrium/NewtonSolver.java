package org.tblab.analysis.equilibrium;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tblab.numerics.DenseLu;
import org.tblab.numerics.GenericPoints;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;

/**
 * Newton's method for {@link SteadyEquations}, bordered with one linear constraint (a plane) that
 * makes the system square.
 */
@Internal
public final class NewtonSolver {
  /** No step changes a compartment by more than e to this power. */
  private static final double MAX_STEP = 3;

  /** A compartment this many powers of e from its scale is diverging to zero or infinity. */
  private static final double FAR = 300;

  /** A residual below this, in logarithms, is rounding error. */
  private static final double ROUNDING = 5e-14;

  /** Beyond this, rounding alone could have made the solution. */
  private static final double MAX_CONDITION = 1e12;

  /** A step shorter than this ends the iteration. In logarithms, it is a relative error. */
  private static final double CONVERGED = 1e-10;

  /** Below this, a step that has stopped shrinking ends it too. */
  private static final double NOISY = 1e-7;

  /** Filling in one entry of the matrix takes as long as about this many multiplications. */
  private static final double WORK_AN_ENTRY = 100;

  /**
   * A solution.
   *
   * @param tangent the direction of the curve of solutions, with largest entry 1 in size
   * @param condition roughly how much an error in the equations moves the point
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Solution(double[] point, double[] tangent, double condition) {
    /** The continuation parameter's coordinate. */
    public double q() {
      return point[point.length - 1];
    }

    /** The parameter's entry in the tangent, dq/ds; zero at a fold. */
    public double parameterSlope() {
      return tangent[tangent.length - 1];
    }

    /** How far apart two solutions may be and still be the same one, even at a fold. */
    double error() {
      return 1e-6 + 1e-13 * condition;
    }

    public Solution reversed() {
      return new Solution(point, Vectors.scaled(-1, tangent), condition);
    }
  }

  public final SteadyEquations equations;
  private final int size;

  /** The work that may still be done, in multiplications. After that no solution is found. */
  double allowance = Double.POSITIVE_INFINITY;

  NewtonSolver(SteadyEquations equations) {
    this.equations = equations;
    size = equations.members.length;
  }

  /** The plane on which one unknown stays as it is. */
  double[] holding(int unknown) {
    double[] normal = new double[size + 1];
    normal[unknown] = 1;
    return normal;
  }

  /** The isolated solution that the guess leads to, with the parameter fixed. */
  public @Nullable Solution isolated(double[] guess, int steps) {
    Solution found = solve(guess, holding(size), steps);
    if (found == null || found.condition > MAX_CONDITION) {
      return null;
    }
    found.point[size] = guess[size];
    return found;
  }

  /** A solution in the plane through the guess. Its tangent points along the normal. */
  @Nullable Solution solve(double[] guess, double[] normal, int steps) {
    double[] point = guess.clone();
    double previous = Double.POSITIVE_INFINITY;
    for (int step = 0;
        step < steps && allowance > 0 && !isFar(point) && equations.evaluate(point);
        step++) {
      DenseLu system = bordered(normal, 0);
      double[] move = system.solve(Arrays.copyOf(equations.residual, size + 1));
      double length = Vectors.largest(move);
      boolean atRounding = Vectors.largest(equations.residual) < ROUNDING;
      Vectors.add(point, -Math.min(1, MAX_STEP / length), move);
      // A rate such as 1 - exp(-I) is noisy for small I, so that steps stop shrinking early.
      boolean stalled = length < NOISY && length > 0.6 * previous;
      previous = length;
      if (length < CONVERGED || stalled || (atRounding && length < 1e-2)) {
        return equations.holdsElsewhere() ? solution(point, system) : null;
      } else if (atRounding && length > 0.5 && condition(system) > 100 * MAX_CONDITION) {
        return null;
      }
    }
    return null;
  }

  /**
   * Pseudo-transient continuation: damped steps, like a short run of the model. They bring a rough
   * guess into proportion, where Newton's own steps would be spent on its overall size.
   */
  double[] relaxed(double[] guess, int steps) {
    double[] point = guess.clone();
    for (int step = 0; step < steps && allowance > 0 && equations.evaluate(point); step++) {
      double damping = Math.max(0.1, Vectors.largest(equations.residual) / 10);
      double[] move =
          bordered(holding(size), damping).solve(Arrays.copyOf(equations.residual, size + 1));
      move[size] = 0;
      Vectors.add(point, -Math.min(1, 3 * MAX_STEP / Vectors.largest(move)), move);
    }
    return point;
  }

  /** The direction of the curves that pass near a point, which need not be a solution. */
  double @Nullable [] direction(double[] point, double[] normal) {
    return equations.evaluate(point) ? solution(point, bordered(normal, 0)).tangent : null;
  }

  private Solution solution(double[] point, DenseLu system) {
    double[] tangent = system.solve(holding(size));
    return new Solution(
        point, Vectors.scaled(1 / Vectors.largest(tangent), tangent), condition(system));
  }

  private double condition(DenseLu system) {
    double[] uneven = new double[size + 1];
    Arrays.setAll(uneven, i -> i < size ? GenericPoints.between(0.5, 1.5, i) : 0);
    return Vectors.largest(system.solve(uneven));
  }

  private DenseLu bordered(double[] normal, double damping) {
    double[][] matrix = new double[size + 1][];
    for (int i = 0; i < size; i++) {
      matrix[i] = equations.slopes[i].clone();
      matrix[i][i] -= damping;
    }
    matrix[size] = Vectors.scaled(1 / Vectors.largest(normal), normal);
    DenseLu factors = new DenseLu(matrix);
    allowance -= factors.work() + WORK_AN_ENTRY * size * size;
    return factors;
  }

  private boolean isFar(double[] point) {
    for (int i = 0; i < size; i++) {
      if (!(Math.abs(point[i] - equations.typical[i]) < FAR)) {
        return true;
      }
    }
    return false;
  }
}
