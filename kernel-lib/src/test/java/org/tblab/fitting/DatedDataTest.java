package org.tblab.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tblab.Lab.readTable;
import static org.tblab.Lab.simulate;
import static org.tblab.fitting.FitExamples.estimate;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.tblab.model.Model;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** The weekly files hold rounded cases of an SIR model with beta = 0.4 and gamma = 0.2 a day. */
class DatedDataTest {
  private static final String FOLDER = "src/test/resources/org/tblab/fitting/";
  private static final Model SIR = Model.read(FOLDER + "base.model");

  /** Its flow over an interval is k times the interval's length. */
  private static final Model STEADY =
      Model.parse("compartment X = 0\nparameter k = 1\n-> X : k as cases");

  private static Table file(String name) {
    return readTable(FOLDER + name);
  }

  private static Fit sir(Model model, Table data, String time) {
    return Fit.of(model, data)
        .time(time)
        .observe("cases", "cases")
        .estimate("beta", 0.01, 10)
        .starts(2);
  }

  private static Fit steady(String unit, Table data, String time) {
    return Fit.of(STEADY.plus("time " + unit), data)
        .time(time)
        .observe("cases", "cases")
        .estimate("k", 0.1, 1e5)
        .starts(1);
  }

  private static double first(FitResult result) {
    return estimate(result, 0).estimate();
  }

  @Test
  void theStartPlacesADatedIntervention() {
    Model locked = SIR.with("beta", 1).plus("at 2021-03-22 set beta = 0.1");
    FitResult result = sir(locked, file("date-in-at.csv"), "date").coversNext(7).run();
    assertThat(first(result)).isCloseTo(0.4, within(1e-3));
    assertThat(result.r0().estimate()).isCloseTo(2, within(5e-3));
    Model fitted = Model.parse(result.model().text());
    assertThat(fitted.text()).contains("at 2021-03-22", "origin 2021-03-01");
    assertThat(simulate(fitted, new double[] {0, 21, 28}).doubleColumn("cases").get(2))
        .isCloseTo(225, within(1.0));
  }

  @Test
  void anInterventionOutsideTheDataGetsOneWarning() {
    for (String line :
        List.of(
            "at 2022-03-22 set beta = 0.1",
            "at 2020-03-22 set gamma = 0.2",
            "at 2020-03-22 move 1 from S to R")) {
      assertThat(sir(SIR.plus(line), file("date-in-at.csv"), "date").coversNext().run().warnings())
          .filteredOn(warning -> warning.contains(line))
          .hasSize(1);
    }
  }

  @Test
  void weeksThatCrossNewYear() {
    Model weekly = Model.parse(SIR.text().replace("days", "weeks")).with("beta", 2);
    for (String column : List.of("n", "epiweek", "week")) {
      FitResult result =
          sir(weekly, file("epiweek.csv"), column).coversNext(1).estimate("gamma", 0.1, 5).run();
      assertThat(first(result)).as(column).isCloseTo(2.8, within(0.01));
      assertThat(estimate(result, 1).estimate()).isCloseTo(1.4, within(0.01));
      assertThat(String.join(" ", result.warnings())).doesNotContain("hole", "missing", "taken");
    }
    assertThatIllegalArgumentException()
        .isThrownBy(sir(weekly, file("epiweek.csv").removeColumns("year"), "week")::run)
        .withMessageContaining("starts again");
    assertThat(
            sir(weekly, file("epiweek.csv"), "epiweek")
                .startAt(LocalDate.of(2021, 11, 28))
                .run()
                .warnings())
        .anyMatch(warning -> warning.contains("CDC weeks"));
  }

  @Test
  void weekNumbersWithinAYearAreAlsoPlainTimes() {
    Table data = file("epiweek.csv").first(5);
    FitResult result = steady("weeks", data, "epiweek").startAt(202147).run();
    assertThat(result.predictions().doubleColumn("time").get(0)).isEqualTo(202148);
    assertThat(steady("days", data.rejectColumns("year"), "week").run().warnings())
        .anyMatch(warning -> warning.contains("seems to count weeks"));
  }

  @Test
  void aLabelledWeekCoversThatWeek() {
    Fit iso = sir(SIR.with("beta", 1), file("iso-week.csv"), "yearweek");
    for (Fit fit :
        List.of(
            iso, iso.coversNext(7), sir(SIR, file("year-week.csv"), "year_week").coversNext())) {
      assertThat(first(fit.run())).isCloseTo(0.4, within(1e-3));
    }
    assertThat(iso.coversNext(1).run().warnings())
        .anyMatch(warning -> warning.contains("go by the week"));
    FitResult result = iso.run();
    assertThat(result.predictions().dateColumn("date").get(0)).isEqualTo("2021-01-04");
    assertThat(result.residuals().dateColumn("date").get(1)).isEqualTo("2021-01-11");
    assertThat(result.predictions(365).dateColumn("date").get(0)).isEqualTo("2022-01-04");
  }

  @Test
  void quartersAndColumnNamesAreTimes() {
    Table quarters = steady("months", file("quarters.csv"), "quarter").run().predictions();
    assertThat(quarters.doubleColumn("time").asDoubleArray()).containsExactly(0, 3, 6, 9, 12);
    assertThat(quarters.doubleColumn("cases").get(4)).isCloseTo(604 / 5.0, within(1e-3));
    Table wide = file("wide-dates.csv");
    Table melted = wide.melt(List.of("Region"), wide.numericColumns().subList(1, 6), false);
    Fit fit =
        Fit.of(SIR, melted).time("variable").observe("value", "N - S").estimate("beta", 0.01, 2);
    assertThat(fit.run().predictions().doubleColumn("time").asDoubleArray())
        .containsExactly(0, 1, 2, 3, 12);
  }

  /** Ten cases a day, from October to February, without December. */
  @Test
  void aMonthIsAsLongAsTheCalendarSays() {
    LocalDate october = LocalDate.of(2020, 10, 1);
    Table data =
        Table.create(
            DateColumn.create("month", IntStream.of(0, 1, 3, 4).mapToObj(october::plusMonths)),
            DoubleColumn.create("cases", 310.0, 300, 310, 280));
    FitResult days = steady("days", data, "month").coversNext().run();
    assertThat(days.predictions().doubleColumn("cases").asDoubleArray())
        .containsExactly(new double[] {310, 300, 310, 280}, within(1e-4));
    assertThat(days.warnings()).singleElement().asString().contains("missing", "2020-12-01");
    assertThat(days.curve().rowCount()).isEqualTo(4);
    Fit months = steady("months", data, "month").startAt(LocalDate.of(2020, 9, 15));
    assertThat(first(months.coversNext(1).run()))
        .isCloseTo(first(months.coversNext().run()), within(1e-6));
    Fit years = steady("years", data, "month");
    assertThat(first(years.coversNext(1 / 12.0).run()))
        .isCloseTo(first(years.coversNext().run()), within(1e-6));
  }

  @Test
  void firstDaysThatAreTakenToEndTheirRows() {
    LocalDate monday = LocalDate.of(2021, 2, 1);
    for (var next : List.<IntFunction<LocalDate>>of(monday::plusMonths, monday::plusWeeks)) {
      Table data =
          Table.create(
              DateColumn.create("x", IntStream.range(1, 5).mapToObj(next)),
              DateColumn.create("period_end", IntStream.range(1, 5).mapToObj(next)),
              DoubleColumn.create("cases", 310.0, 300, 290, 305));
      Fit fit = steady("days", data, "x").startAt(monday);
      assertThat(fit.run().warnings()).singleElement().asString().contains("first day of a");
      assertThat(fit.coversNext().run().warnings()).isEmpty();
      assertThat(fit.time("period_end").run().warnings()).isEmpty();
    }
  }

  @Test
  void weeksInAModelOfMonths() {
    assertThat(steady("months", file("iso-week.csv"), "yearweek").run().warnings())
        .anyMatch(warning -> warning.contains("shorter than a month"));
  }

  @Test
  void isoSpellingNeedsNoWarning() {
    Fit fit = sir(SIR.plus("origin 2021-01-04"), file("iso-week.csv"), "yearweek");
    assertThat(fit.run().warnings()).noneMatch(warning -> warning.contains("taken to hold"));
  }

  @Test
  void aPredictionDoesNotDependOnTheOthers() {
    FitResult result = steady("years", file("monthly.csv"), "month").coversNext().run();
    Table alone = result.predictions(2022);
    assertThat(alone.doubleColumn("cases").get(0))
        .isCloseTo(first(result) * 31 / 365, within(1e-6));
    for (Table other :
        List.of(result.predictions(2022, 2022 + 1 / 12.0), result.predictions(2022, 2023))) {
      for (String column : List.of("cases", "cases lower", "cases upper")) {
        assertThat(other.doubleColumn(column).get(0))
            .isCloseTo(alone.doubleColumn(column).get(0), within(1e-6));
      }
    }
  }

  @Property(seed = "1", tries = 4)
  void oneSeriesGivesOneFitHoweverItIsDated(@ForAll long seed) {
    Random random = new Random(seed);
    LocalDate monday =
        LocalDate.of(2014, 11, 17).plusWeeks(52L * random.nextInt(10) + random.nextInt(6));
    List<LocalDate> weeks = IntStream.range(0, 12).mapToObj(monday::plusWeeks).toList();
    double[] cases =
        file("epiweek.csv")
            .doubleColumn("cases")
            .map(y -> y * (1 + 0.05 * random.nextGaussian()))
            .asDoubleArray();
    Function<LocalDate, Double> isoNumber =
        day ->
            100.0 * day.get(IsoFields.WEEK_BASED_YEAR) + day.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
    Function<LocalDate, Double> dayNumber = day -> (double) ChronoUnit.DAYS.between(monday, day);
    Model dated = SIR.at(monday.plusDays(24)).set("beta", "0.8*beta");
    Model weekly = Model.parse(dated.text().replace("days", "weeks")).with("gamma", 1.4);
    double expected =
        beta(
            SIR.at(24).set("beta", "0.8*beta"),
            DoubleColumn.create("x", weeks.stream().map(dayNumber).toList()),
            cases);
    assertThat(
            beta(
                SIR.at(524).set("beta", "0.8*beta"),
                DoubleColumn.create("x", weeks.stream().map(dayNumber).toList()).add(500),
                cases))
        .isCloseTo(expected, withinPercentage(1e-3));
    for (Column<?> times :
        List.of(
            DateColumn.create("x", weeks),
            StringColumn.create(
                "x", weeks.stream().map(DateTimeFormatter.ofPattern("dd.MM.yyyy")::format)),
            StringColumn.create(
                "iso week",
                weeks.stream()
                    .map(day -> DateTimeFormatter.ISO_WEEK_DATE.format(day).substring(0, 8))),
            DoubleColumn.create("iso week", weeks.stream().map(isoNumber).toList()))) {
      assertThat(beta(dated, times, cases)).isCloseTo(expected, withinPercentage(1e-3));
      assertThat(beta(weekly, times, cases) / 7).isCloseTo(expected, withinPercentage(1e-3));
      assertThat(beta(dated.plus("origin 2000-01-01"), times, cases))
          .isCloseTo(expected, withinPercentage(1e-3));
    }
  }

  private static double beta(Model model, Column<?> times, double[] cases) {
    Table data = Table.create(times.copy(), DoubleColumn.create("cases", cases));
    return first(sir(model, data, times.name()).coversNext().run());
  }

  @Test
  void numbersWithinOneYearAreDatedIfTheyCannotBeT() {
    // One a day: the quarters of 2021 have 90, 91, 92 and 92 days.
    Table data =
        Table.create(
            DoubleColumn.create("year", 2021, 2021, 2021, 2021),
            DoubleColumn.create("quarter", 1, 2, 3, 4),
            DoubleColumn.create("cases", 90, 91, 92, 92));
    assertThat(first(steady("years", data, "quarter").run())).isCloseTo(365, within(1e-3));
    assertThat(first(steady("days", data, "quarter").run())).isCloseTo(1, within(1e-6));
    assertThat(steady("years", data.rejectColumns("year"), "quarter").run().warnings())
        .anyMatch(warning -> warning.contains("seems to count quarters"));

    // ISO week 10 of 2021 begins on 8 March, and so week 12 on the 22nd.
    Table weeks =
        Table.create(
            data.column("year"),
            DoubleColumn.create("ISO week", 10, 11, 12, 13),
            DoubleColumn.create("cases", 5, 5, 10, 10));
    Model doubled = STEADY.plus("time weeks\nat 2021-03-22 set k = 2*k");
    Fit fit = Fit.of(doubled, weeks).time("ISO week").observe("cases", "cases");
    assertThat(first(fit.estimate("k", 1, 100).starts(1).run())).isCloseTo(5, within(1e-5));
  }

  @Test
  void aRateFromDataRefusesWhatAFitRefuses() {
    Table data =
        Table.create(
            DoubleColumn.create("week", 51, 52, 1, 2),
            StringColumn.create("label", "W51", "W52", "W1", "W2"),
            DoubleColumn.create("b", 4, 3, 2, 1));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SIR.with("beta", data, "week", "b"))
        .withMessageContaining("starts again");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SIR.with("beta", data, "label", "b"))
        .withMessageContainingAll("`W51`", "with their year");
  }

  /** Ten cases a day, and twenty from 1 March 2021, which is a Monday. */
  private static Fit doubling(String unit, String column, double[] cases, String... dates) {
    Model model =
        STEADY.plus(
            "time "
                + unit
                + "\nparameter more = 0\n-> X : more as extra\nat 2021-03-01 set more = k");
    DateColumn days = DateColumn.create(column, Stream.of(dates).map(LocalDate::parse));
    return Fit.of(model, Table.create(days, DoubleColumn.create("cases", cases)))
        .time(column)
        .observe("cases", "cases + extra", Noise.normal(1))
        .estimate("k", 0.1, 1e5)
        .starts(1);
  }

  @Test
  void aPeriodIncludesItsLastDay() {
    double[] weekly = {70, 70, 130, 140};
    String[] saturdays = {"2021-02-20", "2021-02-27", "2021-03-06", "2021-03-20"};
    Fit weeks = doubling("days", "week ending", weekly, saturdays);
    for (int day : new int[] {1, 13, 14}) {
      FitResult result = weeks.startAt(LocalDate.of(2021, 2, day)).run();
      assertThat(result.predictions().doubleColumn("cases").asDoubleArray())
          .containsExactly(weekly, within(1e-4));
      assertThat(result.residuals().dateColumn("week ending").get(0)).isEqualTo(saturdays[0]);
      assertThat(result.warnings()).singleElement().asString().contains("missing", "2021-03-13");
    }
    assertThat(first(weeks.coversLast(7).run())).isCloseTo(10, within(1e-6));
    assertThat(weeks.startAt(LocalDate.parse(saturdays[0])).run().warnings())
        .anyMatch(warning -> warning.contains("left out up to 2021-02-20"));

    double[] fortnightly = {140, 200, 280};
    Fit fortnights =
        doubling("days", "period_end", fortnightly, "2021-02-20", "2021-03-06", "2021-03-20");
    for (int day : new int[] {7, 20}) {
      assertThat(first(fortnights.startAt(LocalDate.of(2021, 2, day)).run()))
          .isCloseTo(10, within(1e-6));
    }

    double[] monthly = {310, 280, 620, 600};
    String[] ends = {"2021-01-31", "2021-02-28", "2021-03-31", "2021-04-30"};
    LocalDate january = LocalDate.of(2021, 1, 1);
    FitResult months = doubling("days", "date", monthly, ends).startAt(january).run();
    assertThat(months.predictions().doubleColumn("cases").asDoubleArray())
        .containsExactly(monthly, within(1e-4));
    assertThat(months.warnings()).isEmpty();
    assertThat(first(doubling("years", "date", monthly, ends).startAt(january).run()))
        .isCloseTo(3650, within(1e-3));
  }

  @Test
  void weekNumbersBesideAYearMayNotCountFromTheOrigin() {
    Table data = file("epiweek.csv").first(4);
    String calendar = "weeks\norigin 2021-11-01";
    assertThat(steady(calendar, data, "week").run().warnings())
        .anyMatch(warning -> warning.contains("isoWeeks"));
    assertThat(steady(calendar, data.rejectColumns("year"), "week").run().warnings())
        .noneMatch(warning -> warning.contains("isoWeeks"));
  }

  @Test
  void aDailyRateIsNoWeeklyCount() {
    for (String rate : List.of("beta*S*I/N", "7*beta*S*I/N", "I")) {
      Fit fit = Fit.of(SIR, file("iso-week.csv")).time("yearweek").observe("cases", rate);
      List<String> warnings = fit.estimate("beta", 0.3, 0.5).starts(1).run().warnings();
      assertThat(warnings.stream().anyMatch(warning -> warning.contains("rows are 7 apart")))
          .isEqualTo(rate.startsWith("beta"));
    }
  }
}
