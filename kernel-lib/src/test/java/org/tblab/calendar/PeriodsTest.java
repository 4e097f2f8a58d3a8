package org.tblab.calendar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Dates follow from the definitions: week 1 holds 4 January, from a Monday (ISO) or Sunday (CDC).
 */
class PeriodsTest {
  private static Optional<Periods> read(String name, String labels) {
    String[] cells = labels.split(";", -1);
    Column<?> column =
        labels.matches("(\\d+(\\.\\d+)?(;|$))+")
            ? DoubleColumn.create(name, Stream.of(cells).mapToDouble(Double::parseDouble))
            : StringColumn.create(name, cells);
    return Periods.of(Table.create(column), column);
  }

  @ParameterizedTest
  @CsvSource({
    "t, 2021-W01;NA;2021-W02, 2021-01-04, 2021-01-11",
    "t, 2021W1, 2021-01-04, 2021-01-11",
    "t, Week 2 2021, 2021-01-11, 2021-01-18",
    "year_week, 2021-02;2021-01, 2021-01-11, 2021-01-18",
    "t, 2021-12;2021-13, 2021-03-22, 2021-03-29",
    "epiweek, 202201;202152, 2022-01-02, 2022-01-09",
    "t, 201453;201501, 2014-12-28, 2015-01-04",
    "t, 201553;201601, 2015-12-28, 2016-01-04",
    "MMWR week, 2021-W01, 2021-01-03, 2021-01-10",
    "t, 202002;202001;201912, 2020-02-01, 2020-03-01",
    "t, Feb 2021, 2021-02-01, 2021-03-01",
    "t, Feb-21;Mar-21, 2021-02-01, 2021-03-01",
    "t, 2019Q1;2019Q2, 2019-01-01, 2019-04-01",
    "t, Q4 2019, 2019-10-01, 2020-01-01",
    "t, 2019 Oct;2019 Nov, 2019-10-01, 2019-11-01",
    "t, Triwulan IV 2019, 2019-10-01, 2020-01-01",
    "t, 2020-W53-7;2021-W01-7, 2021-01-03, 2021-01-10",
    "month, 2019.1;2019.11;2019.12;2020.01, 2019-10-01, 2019-11-01",
    "quarter, 2019.2;2019.3;2019.4;2020.1, 2019-04-01, 2019-07-01",
    "ISO week, 2020.53;2021.01;2021.02, 2020-12-28, 2021-01-04",
    "t, X2019;X2020, 2019-01-01, 2020-01-01",
    "t, 20210301;20210308, 2021-03-01, 2021-03-08",
    "t, 3/1/21;3/13/21, 2021-03-01, 2021-03-02",
    "t, X3.1.21;X3.13.21, 2021-03-01, 2021-03-02",
    "t (day first), 3/1/21;3/2/21, 2021-01-03, 2021-02-03",
    "t, 2021-01-31;2021-02-28, 2021-01-31, 2021-02-28"
  })
  void findsTheFirstRowsPeriod(String name, String labels, LocalDate start, LocalDate end) {
    Periods periods = read(name, labels).orElseThrow();
    assertThat(periods.start(0)).isEqualTo(start.atStartOfDay());
    assertThat(periods.start(0).plus(periods.unit().length())).isEqualTo(end.atStartOfDay());
  }

  @ParameterizedTest
  @CsvSource({
    "year, 2019;2020",
    "week, 1;2;3",
    "population, 200105;201240;203311",
    "season, 2009-10;2010-11",
    "place, Aceh;Bali"
  })
  void leavesOtherColumnsAlone(String name, String labels) {
    assertThat(read(name, labels)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "t, 202101;202102, isoWeeks",
    "week, 201452;201501, cdcWeeks",
    "t, 3/1/21;3/2/21, monthFirst",
    "week, 202152;202153, `202153` in row 2",
    "week, 202100;202101, `202100` in row 1",
    "t, Lat;3/1/21;3/13/21, `Lat` in row 1"
  })
  void saysWhatIsUnclear(String name, String labels, String advice) {
    assertThatThrownBy(() -> read(name, labels))
        .isInstanceOf(UnclearTimesException.class)
        .hasMessageContaining(advice);
  }

  @Test
  void weeksThatStartAgainTakeTheirYears() {
    Table table =
        Table.create(IntColumn.create("year", 2022, 2021), IntColumn.create("week", 1, 52));
    Periods weeks = Periods.of(table, table.column("week")).orElseThrow();
    assertThat(weeks.start(0)).isEqualTo(weeks.start(1).plusWeeks(1)).isEqualTo("2022-01-03T00:00");
    assertThat(weeks.assumption().orElseThrow()).contains("ISO weeks");
  }

  @Test
  void isoWeeksAreThoseOfTheJdk() {
    for (var day = LocalDate.of(1990, 1, 1); day.getYear() < 2040; day = day.plusWeeks(1)) {
      int year = day.get(IsoFields.WEEK_BASED_YEAR);
      assertThat(Numbering.ISO_WEEKS.start(year, day.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR)))
          .isEqualTo(day);
    }
  }

  @Test
  void yearsWithAFractionAndCountsPerWeekAreNoPeriods() {
    assertThat(read("month", "2019;2019.08;2019.17;2019.25")).isEmpty();
    assertThat(read("quarter", "2019.25;2019.5;2019.75")).isEmpty();
    assertThat(read("week", "2019.02;2019.04;2019.06;2019.08")).isEmpty();
    Table counts =
        Table.create(
            IntColumn.create("year", 2020, 2021, 2022),
            IntColumn.create("weekly cases", 30, 20, 10),
            IntColumn.create("deaths per month", 3, 2, 1));
    assertThat(Periods.of(counts, counts.column(1))).isEmpty();
    assertThat(Periods.of(counts, counts.column(2))).isEmpty();
  }

  @Test
  void aPointAfterTheYearNeedsNoLeadingZeroInText() {
    Table table = Table.create(StringColumn.create("t", "2021.1", "2021.2", "2021.3"));
    assertThat(Periods.of(table, table.column(0), Numbering.MONTHS).start(2))
        .hasToString("2021-03-01T00:00");
  }

  @Test
  void romanQuartersBesideTheirYears() {
    Table table =
        Table.create(
            IntColumn.create("tahun", 2020, 2021), StringColumn.create("triwulan", "IV", "I"));
    assertThat(Periods.of(table, table.column(1)).orElseThrow().start(0))
        .hasToString("2020-10-01T00:00");
  }
}
