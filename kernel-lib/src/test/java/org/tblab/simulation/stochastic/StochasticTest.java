package org.tblab.simulation.stochastic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.simulation.Models.DECAY;
import static org.tblab.simulation.Models.SIR;
import static org.tblab.simulation.Models.assertClose;
import static org.tblab.simulation.Models.at;
import static org.tblab.simulation.Models.column;
import static org.tblab.simulation.Models.last;
import static org.tblab.simulation.Models.model;
import static org.tblab.simulation.Models.notices;
import static org.tblab.simulation.Models.solve;
import static org.tblab.simulation.schedule.Times.linspace;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tblab.model.Model;
import org.tblab.simulation.StochasticRuns;
import org.tblab.simulation.table.QuantileBands;
import tech.tablesaw.api.Table;

/** Runs against known laws. Estimates must lie within four standard errors. */
class StochasticTest {
  private static double[] finals(StochasticRuns runs, String name) {
    double[] all = column(runs.trajectories(), name);
    return IntStream.range(0, all.length / 2).mapToDouble(run -> all[2 * run + 1]).toArray();
  }

  private static void assertLaw(double[] sample, double mean, double variance) {
    assertThat(StatUtils.mean(sample))
        .isCloseTo(mean, within(4 * Math.sqrt(variance / sample.length)));
    assertClose(StatUtils.variance(sample), variance, 4 * Math.sqrt(2.5 / sample.length));
  }

  private static void assertChance(Table table, int row, double expected, int runs) {
    assertThat(column(table, "extinction")[row])
        .isCloseTo(expected, within(4 * Math.sqrt(expected * (1 - expected) / runs)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {50, 1e5})
  void survivorsOfDecayAreBinomial(double people) {
    double p = Math.exp(-1);
    StochasticRuns runs = StochasticRuns.of(DECAY.with("X", people), at(0, 10));
    assertLaw(finals(runs, "X"), people * p, people * p * (1 - p));
  }

  @Test
  void leapsKeepTheVarianceAtAnEquilibrium() {
    Model open = model("X = 1e6", "-> X : 1e6; X -> : X");
    assertLaw(finals(StochasticRuns.of(open, at(0, 10)), "X"), 1e6, 1e6);
  }

  @ParameterizedTest
  @ValueSource(doubles = {10, 1e6})
  void arrivalsFollowRatesThatChangeInTime(double scale) {
    Model arrivals =
        model(
            "X = 0, crowd = " + 100 * scale,
            "parameter k = 0; parameter a = " + scale + "; at 2 set k = 1 over 2 for 1",
            "-> X : a*(k + 1 + cos(6.283185307179586*t) + 1000*max(0, 1 - 1000*abs(t - 7.3)))");
    double mean = scale * (2 + 10 + 1);
    assertLaw(finals(StochasticRuns.of(arrivals, at(0, 10)).runs(400), "X"), mean, mean);
  }

  @Test
  void theMeanApproachesTheEquations() {
    Model city = SIR.with("S", 9.9e6).with("I", 1e5).at(20).move("0.2*S", "S", "R");
    double[] times = linspace(0, 60, 7);
    Table bands = StochasticRuns.of(city, times).runs(200).bands();
    for (String name : List.of("S", "I", "R", "cases")) {
      assertClose(column(bands, name), solve(city, name, times), 2e-3);
    }
  }

  /** Whittle's threshold theorem. By day 35 minor outbreaks are over, and major ones are not. */
  @ParameterizedTest
  @CsvSource({"1, 2000", "2, 1e7"})
  void theChanceOfAMinorOutbreak(int infectives, double susceptibles) {
    Model town = SIR.with("I", infectives).with("S", susceptibles);
    Table table = StochasticRuns.of(town, at(0, 35)).runs(1500).extinction();
    assertChance(table, 1, Math.pow(1 / 3.0, infectives), 1500);
  }

  @Test
  void extinctionHasWilsonsInterval() {
    Table table = StochasticRuns.of(DECAY.with("X", 3), at(0, 10, 1e4)).runs(100).extinction("X");
    assertChance(table, 1, Math.pow(1 - Math.exp(-1), 3), 100);
    double margin = 3.841458820694124 / (100 + 3.841458820694124); // z squared over n + z squared
    assertClose(column(table, "extinction upper")[0], margin, 1e-9);
    assertClose(column(table, "extinction lower")[2], 1 - margin, 1e-9);
  }

  @Test
  void runsDependOnTheSeedAloneAndNotOnThreadsOrTheirNumber() {
    StochasticRuns runs =
        StochasticRuns.of(SIR.with("S", 2e4), linspace(0, 50, 6)).runs(20).seed(5);
    double[] usual = column(runs.trajectories(), "I");
    System.setProperty("tblab.threads", "5");
    try {
      assertThat(column(runs.runs(30).trajectories(), "I")).startsWith(usual);
    } finally {
      System.clearProperty("tblab.threads");
    }
    assertThat(column(runs.seed(6).trajectories(), "I")).isNotEqualTo(usual);
  }

  /** Each pulse takes less than half a person. The standard error of the mean is below 0.03. */
  @Test
  void smallPulsesAreNotRoundedAway() {
    Model few = model("X = 20, Y = 0", "X -> Y : 0*X; at 1 move 0.02*X from X to Y every 1");
    Table bands = StochasticRuns.of(few, at(0, 10)).runs(4000).bands();
    assertClose(last(column(bands, "X")), 20 * Math.pow(0.98, 10), 0.1 / 16);
  }

  @Test
  void countsAreWholeAndNeverNegative() {
    Model harvest = model("X = 20000, Y = 0", "X -> Y : 5000 as taken; at 1 move X/3 from X to Y");
    Table runs = StochasticRuns.of(harvest, linspace(0, 6, 13)).runs(20).trajectories();
    assertThat(runs.columnNames()).containsExactly("run", "time", "X", "Y", "taken");
    assertThat(Arrays.stream(column(runs, "X"))).allMatch(x -> x >= 0 && x == Math.rint(x));
    assertThat(last(column(runs, "Y"))).isEqualTo(20000);
  }

  @Test
  void aNegativeRateRunsBackwardsAndAnEmptyWorldIsNoError() {
    Model logistic = model("X = 3e6", "-> X : X*(1 - X/1e6)");
    assertClose(last(finals(StochasticRuns.of(logistic, at(0, 30)).runs(5), "X")), 1e6, 1e-4);
    Model dying = SIR.with("S", 5).plus("S -> : S\nI -> : I\nR -> : R");
    assertThat(finals(StochasticRuns.of(dying, at(0, 100)).runs(5), "N")).containsOnly(0);
  }

  @ParameterizedTest
  @ValueSource(ints = {500, 30_000})
  void bandsAreTheMeanAndQuantilesOfTheRuns(int count) {
    StochasticRuns runs = StochasticRuns.of(DECAY.with("X", 20), at(0, 10)).runs(count);
    double[] sorted = Arrays.stream(finals(runs, "X")).sorted().toArray();
    Table bands = runs.bands(0.9);
    assertClose(last(column(bands, "X")), StatUtils.mean(sorted), 1e-12);
    assertThat(last(column(bands, "X lower"))).isEqualTo(sorted[count / 20]);
    assertThat(last(column(bands, "X upper"))).isEqualTo(sorted[count - count / 20]);
  }

  @Test
  void aBandIsNamedAfterItsColumn() {
    Model clashing = model("X = 5", "let x = 2*X; X -> : X");
    assertThat(StochasticRuns.of(clashing, at(0, 1)).runs(3).bands().columnNames())
        .containsExactly(
            "time", "X", "X lower", "X upper", "x (let)", "x (let) lower", "x (let) upper");
  }

  @Test
  void quantilesOfManyBatchesAreClose() {
    int count = 100_003;
    QuantileBands.Batch shuffled =
        (first, size, sinks) -> {
          for (int run = 0; run < size; run++) {
            sinks.get().accept(run, new double[][] {{(first + run) * 7919L % count}});
          }
        };
    assertClose(
        new QuantileBands(1, 1, count, shuffled).quantile(0.025)[0][0], 0.025 * (count - 1), 1e-6);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 9.9, 10, 300, 1e9, 1e12})
  void poissonDraws(double mean) {
    RandomStream draws = new RandomStream(1, 1);
    double[] sample = LongStream.range(0, 50_000).mapToDouble(i -> draws.poisson(mean)).toArray();
    assertThat(StatUtils.mean(sample)).isCloseTo(mean, within(4 * Math.sqrt(mean / 50_000)));
    assertClose(StatUtils.variance(sample), mean, 0.04);
    if (mean < 1000) {
      double expected = new PoissonDistribution(mean).cumulativeProbability((int) mean);
      assertThat(Arrays.stream(sample).filter(k -> k <= mean).count() / 50_000.0)
          .isCloseTo(expected, within(0.009));
    }
  }

  @Test
  void fractionsOfPeopleAreRoundedOrRefused() {
    assertThat(notices(() -> StochasticRuns.of(SIR.with("I", 0.4), at(0, 1))))
        .containsExactly(
            "Initial values are rounded to whole people: `I`, for one, from 0.4 to 0.");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> StochasticRuns.of(SIR.with("S", 0.99).with("I", 0.01), at(0, 1)))
        .withMessageContaining("looks like a share");
  }

  @Test
  void aBlowUpIsNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> StochasticRuns.of(model("X = 10", "-> X : X"), at(0, 99)).bands())
        .withMessageContaining("`X` has reached");
  }
}
