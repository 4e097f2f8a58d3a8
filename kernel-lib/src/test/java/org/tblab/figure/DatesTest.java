package org.tblab.figure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tblab.figure.Figures.heatmap;
import static org.tblab.figure.Figures.plot;
import static org.tblab.figure.SampleFigures.axes;
import static org.tblab.figure.SampleFigures.column;
import static org.tblab.figure.SampleFigures.names;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.tblab.figure.axes.AxesLayout;
import org.tblab.figure.axes.Margins;
import org.tblab.figure.axes.Ticks;
import org.tblab.support.Feedback;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.InstantColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Tables with dates. 1 January 2020 is day 18262 since 1970: 50 years with 12 leap days. */
class DatesTest {
  private static DateColumn dates(String name, String... days) {
    DateColumn column = DateColumn.create(name);
    Stream.of(days).forEach(day -> column.append(day.isEmpty() ? null : LocalDate.parse(day)));
    return column;
  }

  private static List<String> labels(AxesLayout axes) {
    return axes.xTicks().labelled().stream().map(Ticks.Tick::label).toList();
  }

  private static Table quarters() {
    return Table.create(
        column("month", 1, 4, 7, 10),
        column("year", 2020, 2020, 2020, 2020),
        column("epi_week", 1, 14, 27, 40),
        column("cases", 100, 105, 110, 115),
        dates("date", "2020-01-01", "2020-04-01", "2020-07-01", "2020-10-01"));
  }

  @Test
  void datesComeBeforeTheirOwnParts() {
    for (Plot plot :
        List.of(plot(quarters()), plot(quarters(), "cases"), plot(quarters(), "date", "cases"))) {
      assertThat(names(plot)).containsExactly("cases");
      assertThat(plot.getXAxisTitle()).isEqualTo("Date");
      assertThat(plot.getSeries("cases").getXData()).containsExactly(18262, 18353, 18444, 18536);
      assertThat(labels(axes(plot))).contains("Jan 2020", "Apr 2020", "Oct 2020");
    }
    assertThat(plot(quarters(), "cases").against("month").getSeries("cases").getXData())
        .containsExactly(1, 4, 7, 10);
  }

  @Test
  void twelveWeeksHaveThreeTicksOnTheirOwnWeekdayOrOnMonths() {
    for (int week = 0; week < 9; week++) {
      LocalDate monday = LocalDate.of(2021, 1, 4).plusWeeks(week);
      Table table =
          Table.create(
              DateColumn.create("date", monday, monday.plusWeeks(11)), column("cases", 1, 2));
      for (int width : new int[] {380, 720}) {
        Plot plot = plot(table).size(width, 300);
        plot.getSeries("cases").setMarker(SeriesMarkers.CIRCLE);
        assertThat(axes(plot).xTicks().labelled())
            .hasSizeGreaterThan(2)
            .map(tick -> LocalDate.ofEpochDay((long) tick.value()))
            .allMatch(
                day -> day.getDayOfWeek() == monday.getDayOfWeek() || day.getDayOfMonth() == 1);
      }
    }
  }

  @Test
  void datesOfAnyNameAreSortedAndMayBeMissing() {
    Table table =
        Table.create(
            column("week", 3, 1, 4, 2),
            dates("onset", "2020-01-15", "2020-01-01", "", "2020-01-08"),
            column("cases", 30, 10, 40, 20));
    assertThat(plot(table).getXAxisTitle()).isEqualTo("Onset");
    assertThat(plot(table).getSeries("cases").getYData()).startsWith(10, 20, 30);
  }

  @Test
  void aDateThatOnlyStampsTheTableIsNoAxis() {
    Table table =
        Table.create(
            dates("extracted", "2024-05-01", "2024-05-01", "2024-05-01"),
            column("year", 2001, 2002, 2003),
            column("cases", 1, 2, 3));
    assertThat(plot(table).getXAxisTitle()).isEqualTo("Year");
  }

  @Test
  void aLongTableHasACurveForEachRegionAndSex() {
    Table table =
        Table.create(
            column("year", 2020, 2021, 2020, 2021, 2020, 2021, 2020, 2021),
            StringColumn.create("disease", "TB TB TB TB TB TB TB TB".split(" ", -1)),
            StringColumn.create("region", "N N N N S S S S".split(" ", -1)),
            StringColumn.create("sex", "f f m m f f m m".split(" ", -1)),
            dates("date", "2020-12-01 2021-01-01 ".repeat(4).strip().split(" ", -1)),
            column("cases", 1, 2, 3, 4, 5, 6, 7, 8));
    assertThat(names(plot(table))).containsExactly("N, f", "N, m", "S, f", "S, m");
    Plot women = plot(table.where(table.stringColumn("sex").isEqualTo("f")));
    assertThat(names(women)).containsExactly("N", "S");
    assertThat(women.getSeries("S").getYData()).containsExactly(5, 6);
  }

  @Test
  void datesAddedToARunTakeThePlaceOfItsTime() {
    Table run = SampleFigures.run();
    DateColumn dates = DateColumn.create("date");
    run.doubleColumn("time")
        .forEach(t -> dates.append(LocalDate.of(2020, 1, 1).plusDays(t.longValue())));
    Plot plot = plot(run.addColumns(dates), "cases");
    assertThat(plot.getXAxisTitle()).isEqualTo("Date");
    assertThat(plot.getYAxisTitle()).isEqualTo("Cases per 2 days");
    assertThat(plot.getSeries("cases").getXData()).startsWith(18264, 18266);
  }

  @Test
  void timesOfDayGetHours() {
    LocalDateTime start = LocalDateTime.of(2020, 1, 1, 6, 0);
    DateTimeColumn times = DateTimeColumn.create("seen", start, start.plusHours(12));
    InstantColumn instants = InstantColumn.create("seen");
    times.forEach(time -> instants.append(time.toInstant(ZoneOffset.UTC)));
    for (Column<?> when : List.<Column<?>>of(times, instants)) {
      Plot plot = plot(Table.create(column("cases", 1, 2), when));
      assertThat(plot.getSeries("cases").getXData()).containsExactly(18262.25, 18262.75);
      assertThat(labels(axes(plot))).contains("1 Jan 06:00", "1 Jan 12:00");
    }
  }

  @Test
  void aLoneDateStaysInItsYear() {
    assertThat(labels(axes(plot(quarters().first(1), "cases"))))
        .containsExactly("31 Dec 2019", "1 Jan 2020", "2 Jan 2020");
  }

  @Test
  void theStylerSetsThePatternAndAddedDatesShareTheAxis() {
    Plot plot = plot(quarters(), "cases");
    plot.getStyler().setDatePattern("yyyy-MM");
    plot.addSeries("later", List.of(LocalDate.of(2021, 1, 1)), List.of(120));
    assertThat(labels(axes(plot))).startsWith("2020-01").endsWith("2021-01");
  }

  @Test
  void aHeatMapTakesDatesToo() {
    HeatMap map =
        heatmap(
            Table.create(
                dates("date", "2020-01-01", "2020-01-01", "2021-01-01", "2021-01-01"),
                column("age", 0, 10, 0, 10),
                column("cases", 1, 2, 3, 4)),
            "date",
            "age",
            "cases");
    assertThat(labels(map.painter().layout(580, 450, Margins.NONE))).contains("Jul 2020");
  }

  private static double[] across(Plot plot) {
    return plot.getSeriesCollection().iterator().next().getXData();
  }

  private static double day(String date) {
    return (double) LocalDate.parse(date).toEpochDay();
  }

  @Test
  void weeksRunOnOverTheNewYear() {
    // ISO 8601: week 52 of 2021 starts on 27 December. CDC weeks start on the Sunday before.
    double[] mondays = {day("2021-12-20"), day("2021-12-27"), day("2022-01-03")};
    Column<?> cases = column("cases", 5, 6, 7);
    Table labels =
        Table.create(StringColumn.create("yearweek", "2021-W51", "2021-W52", "2022-W01"), cases);
    assertThat(across(plot(labels))).containsExactly(mondays);
    assertThat(labels.column("yearweek")).isInstanceOf(StringColumn.class);
    Table parts = Table.create(column("year", 2021, 2021, 2022), column("week", 51, 52, 1), cases);
    assertThat(across(plot(parts))).containsExactly(mondays);
    assertThat(across(plot(parts, "cases").against("week"))).containsExactly(1, 51, 52);
    assertThat(across(plot(Table.create(column("epiweek", 202151, 202152, 202201), cases))))
        .containsExactly(mondays[0] - 1, mondays[1] - 1, mondays[2] - 1);
  }

  @Test
  void quartersAndMeltedNamesAreDates() {
    Table quarters =
        Table.create(StringColumn.create("quarter", "2019Q4", "2020Q1"), column("cases", 1, 2));
    assertThat(across(plot(quarters))).containsExactly(day("2019-10-01"), day("2020-01-01"));
    Plot melted =
        plot(
            Table.create(
                StringColumn.create("variable", "3/1/21", "3/13/21"), column("value", 1, 2)));
    assertThat(across(melted)).containsExactly(day("2021-03-01"), day("2021-03-13"));
    assertThat(melted.getXAxisTitle()).isEqualTo("Date");
  }

  @Test
  void labelsWithTwoReadingsNameTheOption() {
    Table table =
        Table.create(
            StringColumn.create("period", "2021-01", "2021-02", "2021-03"),
            column("cases", 1, 2, 3));
    try (Feedback.Diversion said = Feedback.divert()) {
      assertThat(plot(table).extras().hasBars()).isTrue();
      assertThat(said.notices())
          .singleElement()
          .asString()
          .contains("ReadOption.isoWeeks(\"period\")");
    }
  }
}
