package org.tblab.calendar;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tblab.support.Internal;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.InstantColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** A table's column as calendar periods, one for each row, in the table's order. */
@Internal
public final class Periods {
  /** How long each period is. */
  public enum Unit {
    /** A date with a time of day, which has no length. */
    MOMENT(0, 0),
    DAY(0, 1),
    WEEK(0, 7),
    MONTH(1, 0),
    QUARTER(3, 0),
    YEAR(12, 0);

    @SuppressWarnings("ImmutableEnumChecker") // A Period is immutable.
    final Period length;

    Unit(int months, int days) {
      length = Period.of(0, months, days);
    }

    public Period length() {
      return length;
    }
  }

  private final List<@Nullable LocalDateTime> starts;
  private final Unit unit;
  private final boolean stated;
  private final boolean monthEnds;
  private final String assumption;

  Periods(List<@Nullable LocalDateTime> starts, Unit unit, boolean stated, String assumption) {
    this.starts = starts;
    this.unit = unit;
    this.stated = stated;
    this.assumption = assumption;
    monthEnds =
        unit.length.getMonths() > 0
            && starts.stream().allMatch(at -> at == null || isMonthEnd(at.toLocalDate()));
  }

  /**
   * The column's periods, or empty if it does not hold calendar times. Plain numbers, years among
   * them, are not calendar times.
   *
   * @param table where the column is from: its years complete a column of week numbers
   * @throws UnclearTimesException if it has two readings, or a cell unlike the others
   */
  public static Optional<Periods> of(Table table, Column<?> column) {
    if (column instanceof DateColumn
        || column instanceof DateTimeColumn
        || column instanceof InstantColumn) {
      List<@Nullable LocalDateTime> moments =
          IntStream.range(0, column.size()).mapToObj(row -> moment(column, row)).toList();
      return column.countMissing() == column.size()
          ? Optional.empty()
          : Optional.of(ofDates(moments, column.name()));
    }
    return new LabelColumn(table, column).read(false);
  }

  /**
   * The same where plain numbers would not do. Weeks 10 to 13 beside the year 2021 are then that
   * year's weeks, though they never start again.
   */
  public static Optional<Periods> dated(Table table, Column<?> column) {
    return of(table, column).or(() -> new LabelColumn(table, column).read(true));
  }

  /**
   * The periods of labels whose numbering the user has given.
   *
   * @throws UnclearTimesException if a cell is not such a label
   */
  public static Periods of(Table table, Column<?> column, Numbering numbering) {
    return new LabelColumn(table, column).read(numbering);
  }

  public Unit unit() {
    return unit;
  }

  /** Whether the labels state the unit, as 2019Q1 does. That of dates comes from their spacing. */
  public boolean isUnitStated() {
    return stated;
  }

  /** The row's date, or the first moment of its week, month or quarter; null if it is empty. */
  public @Nullable LocalDateTime start(int row) {
    return starts.get(row);
  }

  /**
   * Whether each date is the last day of its period, as month ends and a column "week ending" are.
   * The first of a month is not, whatever the column's name.
   */
  public boolean areLastDays(String columnName) {
    if (stated || unit == Unit.MOMENT) {
      return false;
    }
    boolean firstDays = starts.stream().allMatch(at -> at == null || at.getDayOfMonth() == 1);
    return monthEnds || (!firstDays && NameHint.END.isIn(columnName));
  }

  /** A sentence on a guess that moves all dates alike, and leaves their spacing as it is. */
  public Optional<String> assumption() {
    return assumption.isEmpty() ? Optional.empty() : Optional.of(assumption);
  }

  static Periods ofDates(List<@Nullable LocalDateTime> moments, String name) {
    List<LocalDateTime> known = moments.stream().filter(Objects::nonNull).distinct().toList();
    boolean timed = known.stream().anyMatch(at -> !at.toLocalTime().equals(LocalTime.MIDNIGHT));
    List<LocalDate> days = known.stream().map(LocalDateTime::toLocalDate).sorted().toList();
    return new Periods(moments, timed ? Unit.MOMENT : spacing(days, name), false, "");
  }

  /** The longest unit that every gap is a multiple of, if some gap is just that long. */
  private static Unit spacing(List<LocalDate> days, String name) {
    if (days.size() < 2) {
      return NameHint.unit(name).orElse(Unit.DAY);
    }
    LocalDate first = days.get(0);
    if (days.stream().allMatch(day -> day.getDayOfMonth() == first.getDayOfMonth())
        || days.stream().allMatch(Periods::isMonthEnd)) {
      long[] months = days.stream().mapToLong(d -> 12L * d.getYear() + d.getMonthValue()).toArray();
      for (Unit unit : List.of(Unit.YEAR, Unit.QUARTER, Unit.MONTH)) {
        if (stepsBy(months, unit.length.getMonths())) {
          return unit;
        }
      }
    }
    long[] elapsed = days.stream().mapToLong(day -> ChronoUnit.DAYS.between(first, day)).toArray();
    return stepsBy(elapsed, 7) ? Unit.WEEK : Unit.DAY;
  }

  private static boolean stepsBy(long[] sorted, int step) {
    return IntStream.range(1, sorted.length).allMatch(i -> (sorted[i] - sorted[0]) % step == 0)
        && IntStream.range(1, sorted.length).anyMatch(i -> sorted[i] - sorted[i - 1] == step);
  }

  private static boolean isMonthEnd(LocalDate day) {
    return day.getDayOfMonth() == day.lengthOfMonth();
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
}
