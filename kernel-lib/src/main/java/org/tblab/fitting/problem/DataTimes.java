package org.tblab.fitting.problem;

import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.InstantColumn;
import tech.tablesaw.columns.Column;

/** The data's times and the start, as the model's {@code t}. */
@Internal
public final class DataTimes {
  private static final Map<String, ChronoUnit> UNITS =
      Map.of(
          "hours?|hrs?|h|jam", ChronoUnit.HOURS,
          "days?|d|hari", ChronoUnit.DAYS,
          "weeks?|wks?|minggu", ChronoUnit.WEEKS,
          "months?|mo|bulan", ChronoUnit.MONTHS,
          "years?|yrs?|y|tahun", ChronoUnit.YEARS);

  /** One for each row of the data, NaN where the cell is empty. */
  final double[] times;

  public final double start;

  /** What t is, if the times are dates; otherwise empty. */
  public final String meaning;

  private DataTimes(double[] times, double start, String meaning) {
    this.times = times;
    this.start = start;
    this.meaning = meaning;
  }

  static DataTimes of(FitSpec spec, Column<?> column, List<String> warnings) {
    if (column.countMissing() == column.size()) {
      throw new IllegalArgumentException(
          "The column `"
              + column.name()
              + "` has no times. Check the table, and any filter that made it.");
    }
    boolean dated =
        column instanceof DateColumn
            || column instanceof DateTimeColumn
            || column instanceof InstantColumn;
    DataTimes dataTimes = dated ? ofDates(spec, column, warnings) : ofNumbers(spec, column);
    if (dataTimes.start > first(dataTimes.times)) {
      throw new IllegalArgumentException(
          "The start (t = %s) is after the data's first time (t = %s). Start earlier, or leave out the earlier rows."
              .formatted(Numbers.brief(dataTimes.start), Numbers.brief(first(dataTimes.times))));
    }
    return dataTimes;
  }

  private static DataTimes ofNumbers(FitSpec spec, Column<?> column) {
    if (spec.startDate != null) {
      throw new IllegalArgumentException(
          "The start is a date, but `" + column.name() + "` holds numbers. Give startAt a number.");
    }
    double[] times = DataColumns.numbers(column);
    return new DataTimes(times, spec.startTime == null ? first(times) : spec.startTime, "");
  }

  private static DataTimes ofDates(FitSpec spec, Column<?> column, List<String> warnings) {
    ChronoUnit unit = unit(spec.model.timeUnit(), warnings);
    boolean calendar = unit == ChronoUnit.YEARS;
    if (spec.startTime != null && !calendar) {
      throw new IllegalArgumentException(
          "`"
              + column.name()
              + "` holds dates, so the start is a date too: startAt(LocalDate.of(year, month, day)).");
    }
    List<@Nullable LocalDateTime> moments =
        IntStream.range(0, column.size()).mapToObj(row -> moment(column, row)).toList();
    LocalDateTime start =
        spec.startDate != null
            ? spec.startDate.atStartOfDay()
            : moments.stream()
                .filter(Objects::nonNull)
                .min(Comparator.naturalOrder())
                .orElseThrow();
    LocalDateTime zero = calendar ? LocalDate.of(0, 1, 1).atStartOfDay() : start;
    double[] times =
        moments.stream()
            .mapToDouble(at -> at == null ? Double.NaN : elapsed(zero, at, unit))
            .toArray();
    String meaning =
        calendar
            ? "t is the calendar year, with its fraction."
            : "t is in %s since %s."
                .formatted(
                    unit.toString().toLowerCase(Locale.ROOT),
                    start.toString().replace("T00:00", ""));
    return new DataTimes(
        times, spec.startTime != null ? spec.startTime : elapsed(zero, start, unit), meaning);
  }

  private static @Nullable LocalDateTime moment(Column<?> column, int row) {
    if (column.isMissing(row)) {
      return null;
    }
    if (column instanceof InstantColumn instants) {
      return LocalDateTime.ofInstant(instants.get(row), ZoneOffset.UTC);
    }
    return column instanceof DateColumn dates
        ? dates.get(row).atStartOfDay()
        : ((DateTimeColumn) column).get(row);
  }

  /** Whole calendar units and then a share of the next, so that monthly dates are evenly spaced. */
  private static double elapsed(LocalDateTime zero, LocalDateTime moment, ChronoUnit unit) {
    long whole = unit.between(zero, moment);
    LocalDateTime from = zero.plus(whole, unit);
    double seconds = Duration.between(from, moment).toMillis() / 1e3;
    return whole + seconds / Duration.between(from, zero.plus(whole + 1, unit)).toSeconds();
  }

  private static ChronoUnit unit(String name, List<String> warnings) {
    if (name.isEmpty()) {
      warnings.add(
          "The times are dates, and the model names no unit of time, so its rates are taken to be per day. Say which it is with a line such as `time days` or `time years`.");
      return ChronoUnit.DAYS;
    }
    return UNITS.entrySet().stream()
        .filter(unit -> name.toLowerCase(Locale.ROOT).matches(unit.getKey()))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "Dates cannot be turned into `"
                        + name
                        + "`. Give the model `time hours`, `days`, `weeks`, `months` or `years`, or give the times as numbers."));
  }

  private static double first(double[] times) {
    return Arrays.stream(times).filter(time -> !Double.isNaN(time)).min().orElseThrow();
  }
}
