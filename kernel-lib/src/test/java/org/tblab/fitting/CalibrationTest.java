package org.tblab.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tblab.Lab.fit;
import static org.tblab.fitting.FitExamples.SIR;
import static org.tblab.fitting.FitExamples.range;
import static org.tblab.fitting.FitExamples.table;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.random.Well19937c;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.junit.jupiter.api.Test;
import org.tblab.model.Model;
import org.tblab.simulation.table.Trajectories;
import tech.tablesaw.api.Table;

/**
 * Simulation-based calibration (Talts and others, 2018): for data made from a draw of the prior,
 * that draw's rank among the posterior's is uniform. The property {@code tblab.replicates} runs
 * more.
 */
class CalibrationTest {
  private static final int REPLICATES = Integer.getInteger("tblab.replicates", 20);
  private static final int BINS = REPLICATES < 200 ? 4 : 20;
  private static final List<String> NAMES = List.of("beta", "gamma", "I", "phi", "beta/gamma");

  @Test
  void ranksAreUniform() {
    Well19937c random = new Well19937c(1);
    Model model = SIR.plus("parameter phi = 0.1");
    long[][] counts = new long[NAMES.size()][BINS];
    int[] covered = new int[NAMES.size()];
    int warned = 0;
    for (int replicate = 0; replicate < REPLICATES; replicate++) {
      double beta;
      do {
        beta = 2 + random.nextGaussian();
      } while (beta <= 0);
      Model truth =
          model
              .with("beta", beta)
              .with("gamma", 0.4 * Math.exp(0.4 * random.nextGaussian()))
              .with("I", 1 + 4 * random.nextDouble())
              .with("phi", -0.2 * Math.log(random.nextDouble()));
      Posterior posterior =
          fit(model, table(range(1, 14), counts(truth, random)))
              .time("when")
              .startAt(0)
              .observe("y", "I", Noise.negativeBinomial("1/phi"))
              .prior("beta", Prior.normal(2, 1))
              .prior("gamma", Prior.logNormal(0.4, 0.4))
              .estimate("I", 1, 5)
              .prior("phi", Prior.exponential(0.2))
              .seed(replicate)
              .sample();
      assertThat(posterior.converged()).isTrue();
      warned += posterior.warnings().stream().anyMatch(text -> text.contains("modes")) ? 1 : 0;
      Table draws = posterior.draws("beta/gamma");
      for (int j = 0; j < NAMES.size(); j++) {
        String name = NAMES.get(j);
        double rank =
            draws.doubleColumn(name).isLessThan(truth.value(name)).size()
                / (draws.rowCount() + 1.0);
        counts[j][(int) (rank * BINS)]++;
        covered[j] += rank > 0.025 && rank < 0.975 ? 1 : 0;
      }
    }
    double[] even = new double[BINS];
    Arrays.fill(even, (double) REPLICATES / BINS);
    for (int j = 0; j < NAMES.size(); j++) {
      double p = new ChiSquareTest().chiSquareTest(even, counts[j]);
      if (BINS > 4) {
        System.out.printf(
            "%s: p = %.2f, %d covered, %d with modes%n", NAMES.get(j), p, covered[j], warned);
      }
      assertThat(p).as(NAMES.get(j)).isGreaterThan(0.001);
    }
  }

  /** Poisson counts whose means are gamma, which is the negative binomial. */
  private static double[] counts(Model truth, Well19937c random) {
    double phi = truth.value("phi");
    return Arrays.stream(
            Trajectories.simulate(truth, range(0, 14)).doubleColumn("I").asDoubleArray())
        .skip(1)
        .map(mean -> new GammaDistribution(random, 1 / phi, mean * phi).sample())
        .map(mean -> mean > 0 ? new PoissonDistribution(random, mean, 1e-12, 10_000).sample() : 0)
        .toArray();
  }
}
