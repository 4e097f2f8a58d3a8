package org.tblab.simulation.outcome;

import java.util.Arrays;
import java.util.List;
import org.tblab.support.Internal;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;

/** Quantiles of a sample that is held whole. */
@Internal
public final class Quantiles {
  private Quantiles() {}

  /** Interpolated between neighbours, as R and NumPy do by default. */
  public static double of(double[] sorted, double probability) {
    double place = probability * (sorted.length - 1);
    double below = sorted[(int) place];
    return below + place % 1 * (sorted[(int) Math.ceil(place)] - below);
  }

  /** The columns {@code mean}, {@code sd}, {@code median}, {@code lower} and {@code upper}. */
  public static void addSummaries(ResultTable.Builder table, List<double[]> samples, double level) {
    List<String> headings = List.of("mean", "sd", "median", "lower", "upper");
    double[][] columns = new double[headings.size()][samples.size()];
    for (int row = 0; row < samples.size(); row++) {
      double[] values = samples.get(row).clone();
      Arrays.sort(values);
      double mean = Arrays.stream(values).average().orElseThrow();
      double squares = Arrays.stream(values).map(x -> (x - mean) * (x - mean)).sum();
      columns[0][row] = mean;
      columns[1][row] = Math.sqrt(squares / (values.length - 1));
      columns[2][row] = of(values, 0.5);
      columns[3][row] = of(values, (1 - level) / 2);
      columns[4][row] = of(values, (1 + level) / 2);
    }
    for (int i = 0; i < columns.length; i++) {
      table.add(Role.RESULT, headings.get(i), columns[i]);
    }
  }
}
