package org.tblab.calendar;

import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tblab.calendar.Periods.Unit;
import org.tblab.support.DataColumns;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.columns.Column;

/** Reads plain numbers that are given as times, and may count something other than t. */
@Internal
public final class NumberedTimes {
  private static final int WEEKS = 52;
  private static final int DAYS = 365;

  private NumberedTimes() {}

  /** The times of a column that has no {@link Periods}, with NaN for empty cells. */
  public static double[] of(Column<?> column) {
    if (!(column instanceof NumericColumn)
        && IntStream.range(0, column.size())
            .noneMatch(row -> column.getString(row).matches("[-+.,\\d]+"))
        && column.countMissing() < column.size()) {
      throw new IllegalArgumentException(
          "`%s` has `%s`, which is not read as a time. Give numbers, dates such as 2021-03-22, or periods with their year, such as 2021-W09, 2021-03 or 2021Q1."
              .formatted(column.name(), column.removeMissing().getString(0)));
    }
    double[] times = DataColumns.numbers(column);
    requireNoWrap(column.name(), known(times));
    return times;
  }

  /** A warning if the column counts weeks, say, and the model days. */
  public static Optional<String> otherUnit(String name, double[] column, ChronoUnit own) {
    double[] times = Arrays.stream(known(column)).sorted().toArray();
    boolean byOnes = Arrays.stream(rises(times)).min().orElse(0) == 1;
    return counted(name)
        .filter(unit -> byOnes && !unit.equals(word(own)))
        .map(
            unit ->
                "`%s` seems to count %s, but its numbers are taken as t, which the model has in %s. Put the two in one unit, or give dates."
                    .formatted(name, unit, word(own)));
  }

  /** The unit that a name such as {@code epiweek} or {@code time (days)} speaks of, if just one. */
  private static Optional<String> counted(String name) {
    List<String> words =
        Arrays.stream(name.split("\\P{L}+"))
            .filter(word -> word.length() > 2)
            .flatMap(word -> TimeScale.unit(word).stream())
            .map(NumberedTimes::word)
            .distinct()
            .toList();
    return words.isEmpty()
        ? NameHint.unit(name).map(unit -> word(unit) + "s")
        : Optional.of(words.get(0)).filter(only -> words.size() == 1);
  }

  private static String word(Enum<?> unit) {
    return unit.name().toLowerCase(Locale.ROOT);
  }

  /** Weeks 51, 52, 1, 2 would be sorted into 1, 2, 51, 52, so they are refused. */
  private static void requireNoWrap(String name, double[] times) {
    double[] reversed =
        IntStream.range(0, times.length).mapToDouble(i -> times[times.length - 1 - i]).toArray();
    Unit unit = NameHint.unit(name).orElse(Unit.DAY);
    int[] years =
        switch (unit) {
          case WEEK -> new int[] {WEEKS};
          case MONTH -> new int[] {12};
          case QUARTER -> new int[] {4};
          case MOMENT, DAY, YEAR -> new int[] {WEEKS, DAYS};
        };
    for (int year : years) {
      if (wraps(times, year) || wraps(reversed, year)) {
        throw new IllegalArgumentException(
            "`%s` goes up to %s and starts again, as at New Year, so its numbers are not times. Give the table a column `year` and name this one `week`, `month` or `quarter`; or give dates, or a count that keeps rising."
                .formatted(name, Numbers.brief(Arrays.stream(times).max().orElseThrow())));
      }
    }
  }

  /** Whether the numbers rise, but for one fall that is an ordinary step into the next year. */
  private static boolean wraps(double[] times, int year) {
    int[] falls = IntStream.range(1, times.length).filter(i -> times[i] < times[i - 1]).toArray();
    int longYear = year < WEEKS ? year : year + 1;
    if (falls.length != 1
        || times.length < 4
        || Arrays.stream(times)
            .anyMatch(time -> time != Math.rint(time) || time < 1 || time > longYear)) {
      return false;
    }
    double step = times[falls[0]] + year - times[falls[0] - 1];
    double longest = Arrays.stream(rises(times)).max().orElse(1);
    // Two whole runs through the same numbers may be two places, which get their own warning.
    boolean twoSeries =
        times[falls[0]] == times[0] && times[falls[0] - 1] == times[times.length - 1];
    return step <= longest + 1 && !twoSeries;
  }

  /** The steps by which these times rise. */
  public static double[] rises(double[] times) {
    return IntStream.range(1, times.length)
        .mapToDouble(i -> times[i] - times[i - 1])
        .filter(gap -> gap > 0)
        .toArray();
  }

  private static double[] known(double[] times) {
    return Arrays.stream(times).filter(time -> !Double.isNaN(time)).toArray();
  }
}
