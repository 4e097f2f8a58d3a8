package org.tblab.fitting;

import static java.lang.Math.exp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tblab.fitting.FitExamples.DECAY;
import static org.tblab.fitting.FitExamples.estimate;
import static org.tblab.fitting.FitExamples.range;
import static org.tblab.fitting.FitExamples.table;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tblab.model.Model;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** What a row of data is compared with. The data are closed forms, with k = 0.3. */
class ObservationTest {
  private static double left(double t) {
    return 1000 * exp(-0.3 * t);
  }

  /** The integral of -100 dX/(500 + X) from t to t + 1. */
  private static double perHundred(double t) {
    return 100 * Math.log((500 + left(t)) / (500 + left(t + 1)));
  }

  private static Fit decay(Model model, Table data, String expression) {
    return Fit.of(model, data)
        .time("when")
        .observe("y", expression)
        .estimate("k", 0.01, 5)
        .starts(2);
  }

  private static FitResult recovers(Fit fit) {
    FitResult result = fit.run();
    assertThat(estimate(result, 0).estimate()).isCloseTo(0.3, within(1e-6));
    assertThat(result.converged()).isTrue();
    return result;
  }

  private static Table dated(IntFunction<LocalDate> date) {
    return Table.create(
        DateColumn.create("when", IntStream.range(0, 8).mapToObj(date)),
        table(range(0, 7), ObservationTest::left).column("y"));
  }

  @Test
  void startsAtTheFirstTimeWhateverTheOrderAndTheGaps() {
    double[] years = {2003, 2000, Double.NaN, 2001, 2003, 2007, 2005};
    Table data = table(years, year -> year == 2000 ? Double.NaN : left(year - 2000));
    FitResult result = recovers(decay(DECAY, data, "X"));
    assertThat(result.predictions().doubleColumn("time").asDoubleArray())
        .containsExactly(2000, 2001, 2003, 2003, 2005, 2007);
    assertThat(String.join(" ", result.warnings())).contains("no time", "same time");
  }

  @Test
  void neverComparesAFlowAtTheStartWithZero() {
    Table data = table(range(0, 8), t -> left(t - 1) - left(t));
    FitResult result = recovers(decay(DECAY, data, "moved"));
    assertThat(result.warnings())
        .singleElement()
        .asString()
        .contains("left out up to t = 0", "startAt");
    assertThat(result.predictions().column("y").isMissing(0)).isTrue();
  }

  @Test
  void aRunInIsNotCountedInTheFirstRow() {
    for (int first : new int[] {1, 6}) {
      Table data = table(range(first, 10), t -> left(t - 1) - left(t));
      FitResult result = recovers(decay(DECAY, data, "moved").startAt(0));
      assertThat(result.warnings()).isEmpty();
      assertThat(result.toString()).contains("covers " + (first - 1) + " to " + first);
    }
  }

  @Test
  void aRowMayCoverTheYearThatItNames() {
    Table data = table(range(2000, 2008), year -> perHundred(year - 2000));
    Fit fit = decay(DECAY, data, "100*moved/(500 + X)");
    recovers(fit.coversNext());
    FitResult result = recovers(fit.coversNext(1));
    assertThat(result.predictions(2012).doubleColumn("y").get(0))
        .isCloseTo(perHundred(12), withinPercentage(1e-3));
  }

  @Test
  void missingRowsNeedTheLengthOfAnInterval() {
    Fit fit =
        decay(
                DECAY,
                table(new double[] {0.1, 0.2, 0.3, 0.7, 0.8}, t -> left(t - 0.1) - left(t)),
                "moved")
            .startAt(0);
    assertThat(fit.run().warnings()).anyMatch(warning -> warning.contains("unequal intervals"));
    assertThat(recovers(fit.coversLast(0.1)).warnings()).isEmpty();
  }

  @Test
  void datesFollowTheModelsUnit() {
    LocalDate first = LocalDate.of(2020, 1, 1);
    recovers(decay(DECAY.plus("time days"), dated(first::plusDays), "X"));
    recovers(decay(DECAY.plus("time weeks"), dated(first::plusWeeks), "X"));
    recovers(decay(DECAY.plus("time months"), dated(first::plusMonths), "X"));
    recovers(decay(DECAY.plus("time days"), dated(first::plusDays).last(5), "X").startAt(first));
    FitResult years = recovers(decay(DECAY.plus("time years"), dated(first::plusYears), "X"));
    assertThat(years.predictions().doubleColumn("time").asDoubleArray())
        .containsExactly(range(2020, 2027));
    assertThat(recovers(decay(DECAY, dated(first::plusDays), "X")).warnings())
        .singleElement()
        .asString()
        .contains("per day");
  }

  @Test
  void interventionsAndExpressionsUseCalendarTime() {
    Model model = DECAY.plus("parameter seen = 1\nat 2004 set k = 2*k\nat 2005.5 set seen = 0.5");
    Table data =
        table(
            range(2000, 2008),
            year ->
                year
                    - 2000
                    + (year > 2005.5 ? 0.5 : 1) * left(year - 2000 + Math.max(0, year - 2004)));
    FitResult result = recovers(decay(model, data, "t - 2000 + seen*X"));
    assertThat(result.warnings()).isEmpty();
    assertThat(result.interval("t*k").estimate()).isCloseTo(600, within(0.01));
    assertThat(decay(DECAY.plus("at 4 set k = 1"), data, "X").run().warnings())
        .anyMatch(warning -> warning.contains("before the start"));
  }

  @Test
  void estimatesInitialValuesAndTheTimeOfAChange() {
    Model model = DECAY.with("X", 5).plus("parameter day = 2\nat day set k = 0");
    Table data = table(range(0, 9), t -> left(Math.min(t, 5.4)));
    FitResult result =
        recovers(decay(model, data, "X").estimate("X", 0, 1e6).estimate("day", 0, 9).starts(8));
    assertThat(result.model().value("X")).isCloseTo(1000, within(1e-3));
    assertThat(result.model().value("day")).isCloseTo(5.4, within(1e-4));
  }

  @Test
  void theUnitsOfASeriesDoNotMatter() {
    Random random = new Random(1);
    Table data = table(range(0, 11), t -> left(t) + 20 * random.nextGaussian());
    double[] shares =
        Arrays.stream(range(0, 11))
            .map(t -> 1 - left(t) / 1000 + 0.02 * random.nextGaussian())
            .toArray();
    data.addColumns(
        DoubleColumn.create("share", shares),
        DoubleColumn.create("ppm", shares).multiply(1e6).setName("ppm"));
    Interval small = estimate(decay(DECAY, data, "X").observe("share", "Y/1000").run(), 0);
    Interval large = estimate(decay(DECAY, data, "X").observe("ppm", "1000*Y").run(), 0);
    Interval alone = estimate(decay(DECAY, data, "X").run(), 0);
    assertThat(small.estimate()).isCloseTo(large.estimate(), within(1e-6));
    assertThat(small.upper() - small.lower()).isLessThan(alone.upper() - alone.lower());
  }

  /** An SIS model settles at I = N (1 − γ/β); after γ rises, I follows a logistic curve. */
  @Test
  void startsEachTrialFromItsOwnEquilibrium() {
    Model sis =
        Model.parse(
            """
            compartment S = 999
            compartment I = 1
            parameter beta = 0.5
            parameter gamma = 1
            S => I : beta*S*I/(S + I)
            I -> S : gamma*I
            at 2003 set gamma = 1.5
            """);
    Table data =
        table(
            range(2000, 2010),
            year -> year <= 2003 ? 500 : 250 / (1 - 0.5 * exp(-0.5 * (year - 2003))));
    FitResult result =
        Fit.of(sis, data)
            .time("when")
            .observe("y", "I")
            .estimate("beta", 0.1, 10)
            .fromEquilibrium()
            .run();
    assertThat(result.model().value("beta")).isCloseTo(2, within(1e-6));
    assertThat(result.model().value("I")).isCloseTo(500, within(1e-3));
    assertThat(result.r0().estimate()).isCloseTo(2, within(1e-6));
  }
}
