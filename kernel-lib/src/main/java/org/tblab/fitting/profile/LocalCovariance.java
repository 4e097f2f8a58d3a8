package org.tblab.fitting.profile;

import java.util.Objects;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.MathArrays;
import org.tblab.fitting.problem.Likelihood;
import org.tblab.fitting.problem.Trial;

/**
 * The Gauss–Newton approximation to the estimates' covariance, at the best fit. It sizes the
 * profiles' steps, and shows which unknowns trade off.
 */
final class LocalCovariance {
  /** However little the data say, the bounds keep a position within about this much. */
  private static final double WIDEST = 0.1;

  /** Keeps the inverse finite where unknowns stand in for each other exactly. */
  private static final double RIDGE = 1e-6;

  /**
   * An unknown has no effect if its whole range moves the residuals by less than this, in standard
   * deviations.
   */
  private static final double LEAST_EFFECT = 1e-3;

  private final double[] effects;
  private final RealMatrix covariance;
  private final RealMatrix scaled;

  LocalCovariance(Likelihood likelihood, Trial best) {
    FiniteDifferences.Values residuals = position -> likelihood.residuals(position, best.spreads());
    double[] here = Objects.requireNonNull(residuals.at(best.position()));
    RealMatrix slopes = new Array2DRowRealMatrix(here.length, likelihood.unknowns);
    RealMatrix directions = slopes.copy();
    effects = new double[likelihood.unknowns];
    for (int j = 0; j < effects.length; j++) {
      RealVector slope =
          new ArrayRealVector(FiniteDifferences.slope(residuals, best.position(), here, j, true));
      effects[j] = slope.getNorm();
      slopes.setColumnVector(j, slope);
      directions.setColumnVector(j, hasEffect(j) ? slope.unitVector() : slope.mapMultiply(0));
    }
    covariance = inverseSquare(slopes, 1 / WIDEST);
    scaled = inverseSquare(directions, RIDGE);
  }

  /** Whether the unknown moves the fitted values at all, compared with their scatter. */
  boolean hasEffect(int unknown) {
    return effects[unknown] > LEAST_EFFECT;
  }

  /** The standard error of a quantity that has this gradient. */
  double standardError(double[] gradient) {
    RealVector g = new ArrayRealVector(gradient);
    return Math.sqrt(Math.max(0, covariance.operate(g).dotProduct(g)));
  }

  /** The move of one standard error that raises such a quantity most. */
  double[] steepest(double[] gradient) {
    return MathArrays.scale(1 / standardError(gradient), covariance.operate(gradient));
  }

  /** How many times larger the unknown's variance is than it would be if the others were known. */
  double inflation(int unknown) {
    return hasEffect(unknown) ? scaled.getEntry(unknown, unknown) : 1;
  }

  double correlation(int a, int b) {
    return scaled.getEntry(a, b) / Math.sqrt(scaled.getEntry(a, a) * scaled.getEntry(b, b));
  }

  /**
   * The inverse of AᵀA + ridge² I, without forming the product, which would lose half the digits.
   */
  private static RealMatrix inverseSquare(RealMatrix a, double ridge) {
    int n = a.getColumnDimension();
    RealMatrix stacked = new Array2DRowRealMatrix(a.getRowDimension() + n, n);
    stacked.setSubMatrix(a.getData(), 0, 0);
    stacked.setSubMatrix(
        MatrixUtils.createRealIdentityMatrix(n).scalarMultiply(ridge).getData(),
        a.getRowDimension(),
        0);
    RealMatrix root =
        MatrixUtils.inverse(new QRDecomposition(stacked).getR().getSubMatrix(0, n - 1, 0, n - 1));
    return root.multiply(root.transpose());
  }
}
