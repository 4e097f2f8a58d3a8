package org.tblab.analysis.uncertainty;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularMatrixException;
import org.apache.commons.math3.util.FastMath;
import org.tblab.support.Interrupts;

/** Partial rank correlation coefficients, with Fisher's intervals and t tests. */
final class Prcc {
  /** A residual sum of squares below this share of the total is zero. */
  private static final double ROUNDING = 1e-12;

  private Prcc() {}

  /**
   * The columns {@code prcc}, {@code lower}, {@code upper} and {@code p value}, by input.
   *
   * @param z the normal quantile for the intervals
   */
  static Map<String, double[]> of(InputSample sample, double[] outcomes, double z) {
    int inputs = sample.inputs.size();
    int freedom = sample.count() - inputs - 1;
    double[] prcc = coefficients(sample, outcomes);
    double spread = z / Math.sqrt(freedom - 1);
    TDistribution student = new TDistribution(null, freedom);
    Map<String, DoubleUnaryOperator> columns = new LinkedHashMap<>();
    columns.put("prcc", r -> r);
    columns.put("lower", r -> Math.tanh(FastMath.atanh(r) - spread));
    columns.put("upper", r -> Math.tanh(FastMath.atanh(r) + spread));
    columns.put(
        "p value",
        r -> 2 * student.cumulativeProbability(-Math.abs(r) * Math.sqrt(freedom / (1 - r * r))));
    Map<String, double[]> table = new LinkedHashMap<>();
    columns.forEach((name, column) -> table.put(name, Arrays.stream(prcc).map(column).toArray()));
    return table;
  }

  /** From one regression on all the ranks, which works even if it leaves no residual. */
  private static double[] coefficients(InputSample sample, double[] outcomes) {
    int inputs = sample.inputs.size();
    sample.requireRoom(inputs / 2.0 + 3);
    int[] outcome = ranks(outcomes);
    int[][] ranks = new int[inputs][];
    double[] withOutcome = new double[inputs];
    double[][] among = new double[inputs][inputs];
    for (int i = 0; i < inputs; i++) {
      ranks[i] = ranks(sample.column(i));
      withOutcome[i] = dot(ranks[i], outcome);
      for (int j = 0; j <= i; j++) {
        among[i][j] = dot(ranks[i], ranks[j]);
        among[j][i] = among[i][j];
      }
    }
    RealMatrix inverse = inverse(among);
    double[] slopes = inverse.operate(withOutcome);
    double total = dot(outcome, outcome);
    double residual =
        total - IntStream.range(0, inputs).mapToDouble(i -> slopes[i] * withOutcome[i]).sum();
    double[] prcc = new double[inputs];
    for (int i = 0; i < inputs; i++) {
      double own = slopes[i] * slopes[i] / inverse.getEntry(i, i);
      double unexplained = residual < ROUNDING * total ? 0 : residual;
      prcc[i] =
          own < ROUNDING * ROUNDING * total
              ? 0
              : Math.copySign(Math.sqrt(own / (own + unexplained)), slopes[i]);
    }
    return prcc;
  }

  private static RealMatrix inverse(double[][] matrix) {
    try {
      return new LUDecomposition(new Array2DRowRealMatrix(matrix, false)).getSolver().getInverse();
    } catch (SingularMatrixException e) {
      throw new IllegalArgumentException(
          "The inputs' ranks depend on each other in this sample. Use more samples.", e);
    }
  }

  /** Twice each rank's distance from the mean rank, which is whole even where ties share ranks. */
  private static int[] ranks(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    int[] ranks = new int[values.length];
    for (int i = 0; i < ranks.length; i++) {
      Interrupts.check();
      int below = countBelow(sorted, values[i]);
      boolean alone = below + 1 == sorted.length || sorted[below + 1] > values[i];
      int upTo = alone ? below + 1 : countBelow(sorted, Math.nextUp(values[i]));
      ranks[i] = below - (ranks.length - upTo);
    }
    return ranks;
  }

  private static int countBelow(double[] sorted, double value) {
    int low = 0;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] < value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static double dot(int[] a, int[] b) {
    Interrupts.check();
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (double) a[i] * b[i];
    }
    return sum;
  }
}
