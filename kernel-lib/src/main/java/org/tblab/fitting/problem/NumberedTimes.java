package org.tblab.fitting.problem;

import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tblab.calendar.NameHint;
import org.tblab.calendar.Periods.Unit;
import org.tblab.calendar.TimeScale;
import org.tblab.model.Model;
import org.tblab.support.Numbers;

/** Checks plain numbers that are given as times, but may count something other than t. */
final class NumberedTimes {
  private static final int WEEKS = 52;
  private static final int DAYS = 365;

  private NumberedTimes() {}

  /** Weeks 51, 52, 1, 2 would be sorted into 1, 2, 51, 52, so they are refused. */
  static void requireNoWrap(String name, double[] column) {
    double[] times = Arrays.stream(column).filter(time -> !Double.isNaN(time)).toArray();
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
    double longest = Arrays.stream(RowInterval.gaps(times)).max().orElse(1);
    // Two whole runs through the same numbers may be two places, which get their own warning.
    boolean twoSeries =
        times[falls[0]] == times[0] && times[falls[0] - 1] == times[times.length - 1];
    return step <= longest + 1 && !twoSeries;
  }

  /** A warning if the column counts weeks, say, and the model days. */
  static Optional<String> otherUnit(String name, double[] column, Model model) {
    double[] times = Arrays.stream(column).filter(time -> !Double.isNaN(time)).sorted().toArray();
    boolean byOnes = Arrays.stream(RowInterval.gaps(times)).min().orElse(0) == 1;
    Optional<ChronoUnit> own = model.calendar().unit();
    return TimeScale.unit(name)
        .filter(named -> name.length() > 2 && byOnes && own.isPresent() && own.get() != named)
        .map(
            named ->
                "`%s` seems to count %s, but its numbers are taken as t, which the model has in %s. Put the two in one unit, or give dates."
                    .formatted(name, named.toString().toLowerCase(Locale.ROOT), model.timeUnit()));
  }
}
