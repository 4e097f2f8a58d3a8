package org.tblab.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.fitting.FitExamples.estimate;
import static org.tblab.fitting.FitExamples.range;
import static org.tblab.fitting.FitExamples.table;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tblab.model.Model;
import org.tblab.simulation.table.Trajectories;

/** Whether 95% intervals are what they say. The property {@code tblab.replicates} runs more. */
class CoverageTest {
  private static final int REPLICATES = Integer.getInteger("tblab.replicates", 40);

  /** For a straight line the interval must be Student's, as Commons Math's regression gives it. */
  @Test
  void isExactForALinearModel() {
    Random random = new Random(5);
    double[] times = range(0, 5);
    double[] values = Arrays.stream(times).map(t -> 50 + 3 * t + random.nextGaussian()).toArray();
    SimpleRegression line = new SimpleRegression();
    Arrays.stream(times).forEach(t -> line.addData(t, values[(int) t]));
    Model model = Model.parse("compartment X = 1\nparameter a = 1\n-> X : a");
    Interval slope =
        estimate(
            Fit.of(model, table(times, values))
                .time("when")
                .observe("y", "X")
                .estimate("a", -20, 20)
                .estimate("X", 0, 100)
                .run(),
            0);
    assertThat(slope.lower())
        .isCloseTo(line.getSlope() - line.getSlopeConfidenceInterval(), within(1e-3));
    assertThat(slope.upper())
        .isCloseTo(line.getSlope() + line.getSlopeConfidenceInterval(), within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"least squares", "Poisson", "negative binomial"})
  void coversTheTruth(String kind) {
    double[] truth = {1.7, 0.45, 1.7 / 0.45};
    Model sir = FitExamples.SIR.with("beta", truth[0]).with("gamma", truth[1]);
    double[] means =
        Trajectories.simulate(sir, range(0, 14)).last(14).doubleColumn("I").asDoubleArray();
    RandomDataGenerator random = new RandomDataGenerator(new Well19937c(1));
    int[] covered = new int[truth.length];
    for (int replicate = 0; replicate < REPLICATES; replicate++) {
      double[] data = Arrays.stream(means).map(mean -> draw(kind, mean, random)).toArray();
      FitResult result =
          Fit.of(FitExamples.SIR, table(range(1, 14), data))
              .time("when")
              .startAt(0)
              .observe("y", "I")
              .noise(noise(kind))
              .estimate("beta", 0.1, 10)
              .estimate("gamma", 0.01, 5)
              .starts(2)
              .run();
      Interval[] intervals = {estimate(result, 0), estimate(result, 1), result.r0()};
      Arrays.setAll(
          covered,
          j ->
              covered[j]
                  + (intervals[j].lower() <= truth[j] && truth[j] <= intervals[j].upper() ? 1 : 0));
    }
    if (Integer.getInteger("tblab.replicates") != null) {
      System.out.println(
          kind
              + ": beta, gamma and R0 covered in "
              + Arrays.toString(covered)
              + " of "
              + REPLICATES);
    }
    // Three binomial standard errors, and a point for the approximation itself.
    double allowed = 0.01 + 3 * Math.sqrt(0.95 * 0.05 / REPLICATES);
    for (int count : covered) {
      assertThat((double) count / REPLICATES).isCloseTo(0.95, within(allowed));
    }
  }

  private static Noise noise(String kind) {
    return switch (kind) {
      case "least squares" -> Noise.normal();
      case "Poisson" -> Noise.poisson();
      default -> Noise.negativeBinomial();
    };
  }

  private static double draw(String kind, double mean, RandomDataGenerator random) {
    return switch (kind) {
      case "least squares" -> random.nextGaussian(mean, 15);
      case "Poisson" -> (double) random.nextPoisson(mean);
      default -> (double) random.nextPoisson(random.nextGamma(10, mean / 10));
    };
  }
}
