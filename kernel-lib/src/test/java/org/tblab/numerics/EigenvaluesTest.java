package org.tblab.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tblab.analysis.Examples.assertClose;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;

class EigenvaluesTest {
  private static double[][] random(SplittableRandom random, double low, double density) {
    int size = random.nextInt(1, 16);
    double[][] matrix = new double[size][size];
    for (double[] row : matrix) {
      Arrays.setAll(row, j -> random.nextDouble() < density ? random.nextDouble(low, 1) : 0);
    }
    return matrix;
  }

  @Test
  void agreesWithCommonsMathHoweverTheUnitsAreScaled() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 200; trial++) {
      double[][] matrix = random(random, -1, 1);
      EigenDecomposition expected = new EigenDecomposition(MatrixUtils.createRealMatrix(matrix));
      double[] units = random.doubles(matrix.length, -20, 20).map(Math::exp).toArray();
      for (int i = 0; i < matrix.length; i++) {
        for (int j = 0; j < matrix.length; j++) {
          matrix[i][j] *= units[i] / units[j];
        }
      }
      List<Complex> actual = Eigenvalues.of(matrix);
      assertThat(actual).hasSize(matrix.length);
      for (int i = 0; i < matrix.length; i++) {
        Complex z = new Complex(expected.getRealEigenvalue(i), expected.getImagEigenvalue(i));
        assertThat(actual).anyMatch(own -> own.subtract(z).abs() < 1e-9);
      }
    }
  }

  @Test
  void findsTheRadiusOfACycleAsTheGeometricMeanOfItsSteps() {
    for (int size : new int[] {3, 4, 7, 60}) {
      double[][] cycle = new double[size][size];
      double logs = 0;
      for (int i = 0; i < size; i++) {
        cycle[i][(i + 1) % size] = Math.exp(9 * Math.sin(i));
        logs += 9 * Math.sin(i);
      }
      double expected = Math.exp(logs / size);
      assertClose(PerronRoot.radius(cycle), expected, 1e-12);
      assertThat(Eigenvalues.of(cycle)).allSatisfy(z -> assertClose(z.abs(), expected, 1e-7));
    }
  }

  @Test
  void findsTheRadiusOfSparseAndReducibleMatrices() {
    SplittableRandom random = new SplittableRandom(2);
    for (int trial = 0; trial < 500; trial++) {
      double[][] matrix = random(random, 0, 0.2);
      assertClose(PerronRoot.radius(matrix), Eigenvalues.of(matrix).get(0).getReal(), 1e-11);
    }
  }
}
