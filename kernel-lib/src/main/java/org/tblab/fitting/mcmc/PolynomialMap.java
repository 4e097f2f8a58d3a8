package org.tblab.fitting.mcmc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.tblab.numerics.DenseLu;
import org.tblab.numerics.Vectors;
import org.tblab.support.Interrupts;

/**
 * Coordinates in which a curved ridge is straight and as wide as it is long. Data that fix only a
 * combination of the unknowns make such a ridge.
 *
 * <p>The unknowns that the others fix most tightly are put last, and each loses its polynomial
 * regression on those before it. The map is triangular, so it has an exact inverse and a constant
 * Jacobian.
 */
final class PolynomialMap {
  private static final int HIGHEST_DEGREE = 3;

  /** Fitting takes time as the square of this. A cubic in ten variables has 286 terms. */
  private static final int MOST_TERMS = 300;

  /** A regression must gain this many times what chance would, for each of its terms. */
  private static final double EVIDENCE = 1.5;

  /** As a share of a variance. It keeps draws that lie in a plane usable. */
  private static final double LEAST_VARIANCE = 1e-12;

  private final int size;
  private final double[] mean;
  private final int[] order;

  /** The lower Cholesky factor of the covariance, in that order. */
  private final double[][] factor;

  private final Monomials monomials;

  /** By component and then by term; empty for a component that is left alone. */
  private final double[][] coefficients;

  private final double[] residualLengths;
  private final double[] terms;

  /** Fits points that are worth so many independent ones. */
  PolynomialMap(double[][] points, double effective) {
    size = points[0].length;
    Moments moments = new Moments(points, ones(points.length));
    mean = moments.mean;
    for (int j = 0; j < size; j++) {
      moments.covariance[j][j] += LEAST_VARIANCE * (moments.covariance[j][j] + LEAST_VARIANCE);
    }
    order = loosestFirst(moments.covariance);
    factor = cholesky(Vectors.pick(moments.covariance, order)).getL().getData();
    monomials = new Monomials(size - 1, HIGHEST_DEGREE, Math.min(MOST_TERMS, effective / 2));
    terms = new double[monomials.count()];
    coefficients = new double[size][0];
    residualLengths = ones(size);
    regress(points, effective);
  }

  private static double[] ones(int count) {
    double[] ones = new double[count];
    Arrays.fill(ones, 1);
    return ones;
  }

  private static CholeskyDecomposition cholesky(double[][] matrix) {
    return new CholeskyDecomposition(new Array2DRowRealMatrix(matrix, false), 1, 0);
  }

  /** Takes out the unknown of greatest precision given the rest, again and again. */
  private static int[] loosestFirst(double[][] covariance) {
    double[][] precision = cholesky(covariance).getSolver().getInverse().getData();
    List<Integer> left = new ArrayList<>(IntStream.range(0, covariance.length).boxed().toList());
    int[] order = new int[covariance.length];
    for (int place = order.length - 1; place >= 0; place--) {
      Integer last = Collections.max(left, Comparator.comparingDouble(j -> precision[j][j]));
      left.remove(last);
      order[place] = last;
      for (int j : left) {
        Vectors.add(precision[j], -precision[j][last] / precision[last][last], precision[last]);
      }
    }
    return order;
  }

  private void regress(double[][] points, double effective) {
    double[][] gram = new double[terms.length][terms.length];
    double[][] products = new double[size][terms.length];
    for (double[] point : points) {
      Interrupts.check();
      double[] components = components(point);
      for (int k = 0; k < size; k++) {
        monomials.extend(terms, components, k);
      }
      for (int a = 0; a < terms.length; a++) {
        Vectors.add(gram[a], terms[a] / points.length, terms);
      }
      for (int k = 1; k < size; k++) {
        Vectors.add(products[k], components[k] / points.length, terms);
      }
    }
    for (int a = 0; a < terms.length; a++) {
      gram[a][a] += 1e-8; // Two tight modes make a square and a constant the same term.
    }
    for (int k = 1; k < size; k++) {
      double best = 0;
      for (int degree = 2; degree <= HIGHEST_DEGREE; degree++) {
        int[] used = monomials.upTo(k, degree);
        double[] right = Vectors.pick(products[k], used);
        double[] fitted = new DenseLu(Vectors.pick(gram, used)).solve(right);
        double left = Math.max(1 - Vectors.dot(fitted, right), LEAST_VARIANCE);
        double gain = -Math.log(left) - EVIDENCE * used.length / effective;
        if (gain > best) {
          best = gain;
          coefficients[k] = Vectors.spread(fitted, used, used[used.length - 1] + 1);
          residualLengths[k] = Math.sqrt(left);
        }
      }
    }
  }

  double[] forward(double[] point) {
    double[] components = components(point);
    double[] mapped = new double[size];
    for (int k = 0; k < size; k++) {
      mapped[k] = (components[k] - regression(components, k)) / residualLengths[k];
    }
    return mapped;
  }

  double[] inverse(double[] mapped) {
    double[] components = new double[size];
    double[] point = mean.clone();
    for (int k = 0; k < size; k++) {
      components[k] = mapped[k] * residualLengths[k] + regression(components, k);
      point[order[k]] += Vectors.dot(factor[k], components);
    }
    return point;
  }

  /** Must be called for each k in turn, since it adds to the terms. */
  private double regression(double[] components, int k) {
    monomials.extend(terms, components, k);
    double sum = 0;
    for (int i = 0; i < coefficients[k].length; i++) {
      sum += coefficients[k][i] * terms[i];
    }
    return sum;
  }

  /** Uncorrelated, and each of variance 1. */
  private double[] components(double[] point) {
    double[] components = new double[size];
    for (int k = 0; k < size; k++) {
      double left = point[order[k]] - mean[order[k]] - Vectors.dot(factor[k], components);
      components[k] = left / factor[k][k];
    }
    return components;
  }
}
