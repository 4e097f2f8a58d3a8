package org.tblab.analysis.uncertainty;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.tblab.support.Interrupts;

/**
 * First-order indices by the estimator of Saltelli and others (2010), and total ones by Jansen's
 * (1999). Each base point is run as A, as B, and as A with each input in turn taken from B.
 */
final class SobolIndices {
  private final double[] outcomes;
  private final int stride;
  private final int points;
  private final double mean;
  private final double variance;

  private SobolIndices(double[] outcomes, int inputs) {
    this.outcomes = outcomes;
    stride = inputs + 2;
    points = outcomes.length / stride;
    mean = average(point -> (outcomes[point * stride] + outcomes[point * stride + 1]) / 2);
    variance = average(this::squares);
  }

  /** The runs that the estimators need, from a design with two dimensions for each input. */
  static SamplingDesign runs(SamplingDesign base, int inputs) {
    return (member, input) -> {
      int run = member % (inputs + 2);
      return base.at(member / (inputs + 2), run == 1 || run == input + 2 ? inputs + input : input);
    };
  }

  /** The columns {@code first} and {@code total}, each with its interval, by input. */
  static Map<String, double[]> of(double[] outcomes, int inputs, double z) {
    SobolIndices all = new SobolIndices(outcomes, inputs);
    if (all.variance == 0) {
      throw new IllegalArgumentException("The outcome hardly ever varies. Use more samples.");
    }
    Map<String, double[]> table = new LinkedHashMap<>();
    for (String kind : List.of("first", "total")) {
      double[][] columns = new double[3][inputs];
      for (int input = 0; input < inputs; input++) {
        IntToDoubleFunction part = kind.equals("first") ? all.first(input) : all.total(input);
        double index = all.average(part) / all.variance;
        double margin = z * all.standardError(part, index);
        columns[0][input] = index;
        columns[1][input] = kind.equals("first") ? index - margin : Math.max(0, index - margin);
        columns[2][input] = index + margin;
      }
      table.put(kind, columns[0]);
      table.put(kind + " lower", columns[1]);
      table.put(kind + " upper", columns[2]);
    }
    return table;
  }

  private IntToDoubleFunction first(int input) {
    return point -> run(point, 1) * (run(point, input + 2) - run(point, 0));
  }

  private IntToDoubleFunction total(int input) {
    return point -> Math.pow(run(point, input + 2) - run(point, 0), 2) / 2;
  }

  /** Of a ratio of two means, by the delta method. */
  private double standardError(IntToDoubleFunction part, double index) {
    double spread = average(p -> Math.pow(part.applyAsDouble(p) - index * squares(p), 2));
    return Math.sqrt(spread / (points - 1)) / variance;
  }

  private double squares(int point) {
    return (run(point, 0) * run(point, 0) + run(point, 1) * run(point, 1)) / 2;
  }

  private double run(int point, int run) {
    return outcomes[point * stride + run] - mean;
  }

  private double average(IntToDoubleFunction term) {
    Interrupts.check();
    return IntStream.range(0, points).mapToDouble(term).sum() / points;
  }
}
