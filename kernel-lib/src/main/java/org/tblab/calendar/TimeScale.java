package org.tblab.calendar;

import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.tblab.support.Internal;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import tech.tablesaw.api.Table;

/**
 * Turns dates into a model's {@code t}, and back. It counts whole calendar units and then a share
 * of the next, so that monthly dates are evenly spaced in months.
 *
 * @param origin the moment at which t is 0
 */
@Internal
public record TimeScale(ChronoUnit unit, LocalDateTime origin) {
  /** The year with its fraction: 2020.5 is 2 July 2020. */
  public static final TimeScale CALENDAR_YEARS =
      new TimeScale(ChronoUnit.YEARS, LocalDate.of(0, 1, 1).atStartOfDay());

  private static final Map<String, ChronoUnit> UNITS =
      Map.of(
          "hours?|hrs?|h|jam", ChronoUnit.HOURS,
          "days?|d|hari", ChronoUnit.DAYS,
          "weeks?|wks?|minggu", ChronoUnit.WEEKS,
          "months?|mo|bulan", ChronoUnit.MONTHS,
          "years?|yrs?|y|tahun", ChronoUnit.YEARS);

  /** The unit that a word such as {@code days} names, if the calendar has it. */
  public static Optional<ChronoUnit> unit(String word) {
    return UNITS.entrySet().stream()
        .filter(unit -> word.toLowerCase(Locale.ROOT).matches(unit.getKey()))
        .map(Map.Entry::getValue)
        .findFirst();
  }

  /** The description of a result's column of times: "days since 2021-03-01", or empty. */
  public static String describe(Optional<TimeScale> scale) {
    return scale.map(known -> known.unitName() + " since " + text(known.origin)).orElse("");
  }

  /** The scale that {@link #describe} gave to a result's column of times. */
  public static Optional<TimeScale> of(Table result, String column) {
    return ResultTable.meaning(result, column)
        .filter(meaning -> meaning.role() == Role.TIME)
        .map(meaning -> meaning.description().split(" since ", -1))
        .filter(parts -> parts.length == 2)
        .flatMap(
            parts ->
                unit(parts[0])
                    .map(
                        unit ->
                            new TimeScale(
                                unit,
                                LocalDateTime.parse(
                                    parts[1].contains("T") ? parts[1] : parts[1] + "T00:00"))));
  }

  /** A date as in 2021-03-22, with the time of day unless it is midnight. */
  public static String text(LocalDateTime moment) {
    return moment.toString().replaceFirst("T00:00$", "");
  }

  public double time(LocalDateTime moment) {
    long whole = unit.between(origin, moment);
    whole -= origin.plus(whole, unit).isAfter(moment) ? 1 : 0;
    double seconds = Duration.between(origin.plus(whole, unit), moment).toMillis() / 1e3;
    return whole + seconds / secondsIn(whole);
  }

  /** The moment at this t, to the nearest second. */
  public LocalDateTime moment(double time) {
    long whole = (long) Math.floor(time);
    return origin.plus(whole, unit).plusSeconds(Math.round((time - whole) * secondsIn(whole)));
  }

  /** Whether t is within the years 0 to 9999, in which it can be shown as a date. */
  public boolean reaches(double time) {
    return time >= time(CALENDAR_YEARS.origin)
        && time < time(CALENDAR_YEARS.origin.plusYears(10_000));
  }

  /** The unit as a plural, such as {@code days}. */
  public String unitName() {
    return unit.toString().toLowerCase(Locale.ROOT);
  }

  /** A sentence that says what t is. */
  public String meaning() {
    return equals(CALENDAR_YEARS)
        ? "t is the calendar year, with its fraction."
        : "t is in %s since %s.".formatted(unitName(), text(origin));
  }

  private long secondsIn(long whole) {
    return Duration.between(origin.plus(whole, unit), origin.plus(whole + 1, unit)).toSeconds();
  }
}
