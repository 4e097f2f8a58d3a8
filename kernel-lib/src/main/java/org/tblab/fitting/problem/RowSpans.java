package org.tblab.fitting.problem;

import java.time.LocalDateTime;
import java.time.Period;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAdjusters;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tblab.calendar.NumberedTimes;
import org.tblab.calendar.Periods;
import org.tblab.calendar.TimeScale;
import org.tblab.support.Internal;

/**
 * The interval over which a flow is counted for a row at any time. It depends on that time and the
 * data alone, so a prediction is the same whatever others are asked for.
 */
@Internal
public final class RowSpans {
  /** Gaps that differ by less than this share are equal. */
  private static final double EVEN = 1e-6;

  /** A start this many times further back than the longest gap is a run-in, and not a row. */
  private static final double RUN_IN = 1.2;

  /** A length this near to whole months means them, as 0.0833 years does. */
  private static final double WHOLE_MONTHS = 1e-3;

  private final double start;
  private final @Nullable Double length;
  private final boolean forward;

  /** The data's distinct times, in order. */
  private final double[] rows;

  private final double[] gaps;
  private final double usualGap;
  private final @Nullable TimeScale scale;

  /** The length of a row by the calendar; null if it is a plain length of t. */
  private final @Nullable Period period;

  /** Whether each row is one period long, even where the next is missing. */
  private final boolean ownPeriods;

  private final boolean monthEnds;

  /** Whether the run has only the last day of the first row. */
  private final boolean startsOnFirstDate;

  RowSpans(RowInterval asked, DataTimes data, double[] sortedTimes) {
    start = data.start;
    length = asked.length();
    rows = Arrays.stream(sortedTimes).distinct().toArray();
    gaps = NumberedTimes.rises(rows);
    usualGap =
        gaps.length == 0
            ? Double.NaN
            : Arrays.stream(gaps).sorted().toArray()[(gaps.length - 1) / 2];
    DataTimes.Dated dated = data.dated;
    boolean named = dated != null && dated.periods().isUnitStated();
    forward = asked.forward() || (named && length == null);
    scale = dated == null ? null : dated.scale();
    monthEnds =
        dated != null
            && Arrays.stream(rows).allMatch(time -> isMonthEnd(dated.scale().moment(time)));
    period =
        dated == null ? null : length == null ? usualPeriod(dated) : months(length, dated.scale());
    boolean lastDays = dated != null && dated.lastDays();
    boolean closed = dated != null && lastDays && dated.periods().unit() != Periods.Unit.DAY;
    startsOnFirstDate =
        dated != null && lastDays && dated.rowDate(rows[0]).equals(dated.scale().moment(start));
    ownPeriods =
        period != null
            && (named || closed || length != null || (forward && period.getMonths() > 0));
  }

  /** Readings at sorted times, each with its interval. */
  public ObservationGrid grid(double[] times) {
    double[] other = Arrays.stream(times).map(this::otherEnd).toArray();
    return forward
        ? new ObservationGrid(start, times, times, other)
        : new ObservationGrid(start, times, other, times);
  }

  /** Whether all rows are equally long in t, as months counted in days are not. */
  public boolean isEven() {
    double usual = usualEnd(rows[0]) - rows[0];
    return Arrays.stream(rows)
        .allMatch(time -> Double.isNaN(otherEnd(time)) || same(otherEnd(time), time + usual, time));
  }

  /** Whether one length or calendar period serves every row, and so any other time. */
  public boolean isRegular() {
    return length != null
        || ownPeriods
        || Arrays.stream(rows)
            .allMatch(
                time -> Double.isNaN(otherEnd(time)) || same(otherEnd(time), usualEnd(time), time));
  }

  /** The length at times that are not the data's, if {@link #isRegular} is false. */
  public double usualLength() {
    return usualGap;
  }

  /** The time of the first row that is missing, if the user has not said how long rows are. */
  Optional<Double> firstMissingPeriod() {
    return IntStream.range(1, ownPeriods && length == null ? rows.length : 0)
        .filter(i -> !same(nextRow(rows[i - 1]), rows[i], rows[i - 1]))
        .mapToObj(i -> nextRow(rows[i - 1]))
        .findFirst();
  }

  private double nextRow(double time) {
    return shifted(Objects.requireNonNull(scale), time, Objects.requireNonNull(period));
  }

  /** NaN where nothing gives the interval. */
  private double otherEnd(double time) {
    int row = length != null || ownPeriods ? -1 : row(time);
    if (row < 0 || (forward && row == rows.length - 1 && period != null)) {
      return usualEnd(time);
    }
    if (forward) {
      return gaps.length == 0 ? Double.NaN : time + gaps[Math.min(row, gaps.length - 1)];
    }
    return row > 0 ? rows[row - 1] : beforeFirst();
  }

  /** The start serves as the previous row, unless it is further back than any row is: a run-in. */
  private double beforeFirst() {
    double sinceStart = rows[0] - start;
    if (sinceStart == 0
        || (startsOnFirstDate && gaps.length > 0 && !same(sinceStart, usualGap, 0))) {
      return Double.NaN;
    }
    if (sinceStart <= RUN_IN * Arrays.stream(gaps).max().orElse(sinceStart)) {
      return start;
    }
    return period == null ? rows[0] - gaps[0] : usualEnd(rows[0]);
  }

  private double usualEnd(double time) {
    if (period != null && scale != null && scale.reaches(time)) {
      return shifted(scale, time, forward ? period : period.negated());
    }
    double usual = length != null ? length : gaps.length == 0 ? rows[0] - start : usualGap;
    return usual > 0 ? time + (forward ? usual : -usual) : Double.NaN;
  }

  private double shifted(TimeScale calendar, double time, Period by) {
    LocalDateTime from = calendar.moment(time);
    LocalDateTime to = from.plus(by);
    boolean toMonthEnd = monthEnds && by.getMonths() != 0 && isMonthEnd(from);
    return calendar.time(toMonthEnd ? to.with(TemporalAdjusters.lastDayOfMonth()) : to);
  }

  /** The period that the labels name, or by which most dates follow one another. */
  private @Nullable Period usualPeriod(DataTimes.Dated dated) {
    Periods periods = dated.periods();
    Period one = periods.unit().length();
    long steps =
        IntStream.range(1, rows.length)
            .filter(i -> same(shifted(dated.scale(), rows[i - 1], one), rows[i], rows[i - 1]))
            .count();
    return periods.isUnitStated() || (steps > 0 && 2 * steps >= gaps.length) ? one : null;
  }

  private static @Nullable Period months(double length, TimeScale scale) {
    double months =
        length
            * (scale.unit() == ChronoUnit.YEARS ? 12 : scale.unit() == ChronoUnit.MONTHS ? 1 : 0);
    boolean whole = Math.abs(months - Math.rint(months)) < WHOLE_MONTHS;
    return whole && months > 0.5 && scale.reaches(length)
        ? Period.ofMonths((int) Math.rint(months))
        : null;
  }

  /** The row at this time, but for rounding; -1 if there is none. */
  private int row(double time) {
    double rounding = 64 * Math.ulp(time);
    int found = Arrays.binarySearch(rows, time);
    if (found >= 0) {
      return found;
    }
    int next = -found - 1;
    if (next < rows.length && rows[next] - time <= rounding) {
      return next;
    }
    return next > 0 && time - rows[next - 1] <= rounding ? next - 1 : -1;
  }

  /** Whether two intervals from one time have the same other end. */
  private static boolean same(double end, double other, double time) {
    return Math.abs(end - other) <= EVEN * Math.abs(end - time);
  }

  private static boolean isMonthEnd(LocalDateTime moment) {
    return moment.getDayOfMonth() == moment.toLocalDate().lengthOfMonth();
  }
}
