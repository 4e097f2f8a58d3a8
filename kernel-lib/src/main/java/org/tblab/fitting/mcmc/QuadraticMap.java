package org.tblab.fitting.mcmc;

import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.tblab.numerics.DenseLu;
import org.tblab.numerics.Vectors;
import org.tblab.support.Interrupts;

/**
 * Coordinates in which a curved ridge is straight and as wide as it is long. Data that fix only a
 * combination of the unknowns make such a ridge.
 *
 * <p>The principal components are taken widest first, and each loses its quadratic regression on
 * those before it. The map is triangular, so it has an exact inverse and a constant Jacobian.
 */
final class QuadraticMap {
  /** Only so many components are regressed on, since the terms grow as the square of that. */
  private static final int MOST_REGRESSORS = 12;

  /** A regression must gain this many times what chance would, for each of its terms. */
  private static final double EVIDENCE = 2;

  /** Of a variance beside the largest, which keeps draws that lie in a plane usable. */
  private static final double LEAST_VARIANCE = 1e-14;

  private final int size;
  private final double[] mean;
  private final double[][] axes;
  private final double[] lengths;

  /** By component and then by term; empty for a component that is left alone. */
  private final double[][] coefficients;

  private final double[] residualLengths;
  private int regressors;

  /** Fits points that are worth so many independent ones. */
  QuadraticMap(double[][] points, double effective) {
    size = points[0].length;
    double[] ones = new double[points.length];
    Arrays.fill(ones, 1);
    Moments moments = new Moments(points, ones);
    mean = moments.mean;
    var principal = new SingularValueDecomposition(new Array2DRowRealMatrix(moments.covariance));
    axes = principal.getVT().getData();
    double least = LEAST_VARIANCE * Math.max(principal.getNorm(), LEAST_VARIANCE);
    lengths = Arrays.stream(principal.getSingularValues()).map(v -> Math.sqrt(v + least)).toArray();
    coefficients = new double[size][0];
    residualLengths = new double[size];
    Arrays.fill(residualLengths, 1);
    while (regressors < Math.min(size - 1, MOST_REGRESSORS)
        && EVIDENCE * terms(regressors + 1) < effective) {
      regressors++;
    }
    regress(Arrays.stream(points).map(this::components).toArray(double[][]::new), effective);
  }

  private void regress(double[][] components, double effective) {
    int count = terms(regressors);
    double[][] gram = new double[count][count];
    double[][] products = new double[size][count];
    double[] terms = new double[count];
    for (double[] point : components) {
      Interrupts.check();
      for (int k = 0; k <= regressors; k++) {
        extend(terms, point, k);
      }
      for (int a = 0; a < count; a++) {
        Vectors.add(gram[a], terms[a] / components.length, terms);
      }
      for (int k = 1; k < size; k++) {
        Vectors.add(products[k], point[k] / components.length, terms);
      }
    }
    for (int k = 1; k < size; k++) {
      int used = terms(Math.min(k, regressors));
      double[][] normal = new double[used][];
      for (int a = 0; a < used; a++) {
        normal[a] = Arrays.copyOf(gram[a], used);
        normal[a][a] += 1e-8; // Two tight modes make a square and a constant the same term.
      }
      double[] fitted = new DenseLu(normal).solve(Arrays.copyOf(products[k], used));
      double left = Math.max(1 - dot(fitted, products[k]), LEAST_VARIANCE);
      if (-Math.log(left) > EVIDENCE * used / effective) {
        coefficients[k] = fitted;
        residualLengths[k] = Math.sqrt(left);
      }
    }
  }

  double[] forward(double[] point) {
    double[] components = components(point);
    double[] terms = new double[terms(regressors)];
    double[] mapped = new double[size];
    for (int k = 0; k < size; k++) {
      extend(terms, components, k);
      mapped[k] = (components[k] - dot(coefficients[k], terms)) / residualLengths[k];
    }
    return mapped;
  }

  double[] inverse(double[] mapped) {
    double[] components = new double[size];
    double[] terms = new double[terms(regressors)];
    double[] point = mean.clone();
    for (int k = 0; k < size; k++) {
      extend(terms, components, k);
      components[k] = mapped[k] * residualLengths[k] + dot(coefficients[k], terms);
      Vectors.add(point, components[k] * lengths[k], axes[k]);
    }
    return point;
  }

  private double[] components(double[] point) {
    double[] components = new double[size];
    for (int k = 0; k < size; k++) {
      for (int j = 0; j < size; j++) {
        components[k] += axes[k][j] * (point[j] - mean[j]);
      }
      components[k] /= lengths[k];
    }
    return components;
  }

  /** The number of terms of a quadratic in so many variables. */
  private static int terms(int variables) {
    return (variables + 1) * (variables + 2) / 2;
  }

  /** Adds the terms that a quadratic in the first k components has, and one in fewer lacks. */
  private void extend(double[] terms, double[] components, int k) {
    if (k == 0) {
      terms[0] = 1;
    } else if (k <= regressors) {
      int first = terms(k - 1);
      terms[first] = components[k - 1];
      for (int j = 0; j < k; j++) {
        terms[first + 1 + j] = components[k - 1] * components[j];
      }
    }
  }

  /** Over the length of the first. */
  private static double dot(double[] first, double[] second) {
    double sum = 0;
    for (int i = 0; i < first.length; i++) {
      sum += first[i] * second[i];
    }
    return sum;
  }
}
