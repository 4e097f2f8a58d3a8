package org.tblab.fitting.mcmc;

/** The weighted mean and covariance of some points. */
final class Moments {
  final double weight;
  final double[] mean;
  final double[][] covariance;

  Moments(double[][] points, double[] weights) {
    int d = points[0].length;
    mean = new double[d];
    covariance = new double[d][d];
    double total = 0;
    for (int i = 0; i < points.length; i++) {
      total += weights[i];
      for (int j = 0; j < d; j++) {
        mean[j] += weights[i] * points[i][j];
      }
    }
    weight = total;
    for (int j = 0; j < d; j++) {
      mean[j] /= total;
    }
    for (int i = 0; i < points.length; i++) {
      for (int j = 0; j < d; j++) {
        double weighted = weights[i] / total * (points[i][j] - mean[j]);
        for (int k = 0; k <= j; k++) {
          covariance[j][k] += weighted * (points[i][k] - mean[k]);
        }
      }
    }
    for (int j = 0; j < d; j++) {
      for (int k = 0; k < j; k++) {
        covariance[k][j] = covariance[j][k];
      }
    }
  }
}
