package org.tblab.fitting.problem;

import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tblab.calendar.NameHint;
import org.tblab.calendar.NumberedTimes;
import org.tblab.calendar.Periods;
import org.tblab.calendar.TimeScale;
import org.tblab.calendar.UnclearTimesException;
import org.tblab.model.Model;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.columns.Column;

/** The data's times and the start, as the model's {@code t}. */
@Internal
public final class DataTimes {
  /**
   * The calendar periods that the rows name, and how they become t.
   *
   * @param lastDays whether a row's count includes its date, so that its time is that day's end
   */
  record Dated(Periods periods, TimeScale scale, boolean lastDays) {
    /** The date of a row at this time, as the data would write it. */
    LocalDateTime rowDate(double time) {
      return scale.moment(time).minusDays(lastDays ? 1 : 0);
    }
  }

  /** Six digits, as in 202101. */
  private static final double LEAST_YEAR_AND_PART = 100_000;

  /** One for each row of the data, NaN where the cell is empty. */
  final double[] times;

  public final double start;

  /** The user's model, with the origin that dated data give it. */
  final Model model;

  /** Null if the times are plain numbers. */
  final @Nullable Dated dated;

  private DataTimes(double[] times, double start, Model model, @Nullable Dated dated) {
    this.times = times;
    this.start = start;
    this.model = model;
    this.dated = dated;
    if (start > first(times)) {
      throw new IllegalArgumentException(
          "The start (%s) is after the data's first time (%s). Start earlier, or leave out the earlier rows."
              .formatted(describe(start), describeRow(first(times))));
    }
  }

  static DataTimes of(FitSpec spec, Column<?> column, List<String> warnings) {
    if (column.countMissing() == column.size()) {
      throw new IllegalArgumentException(
          "The column `"
              + column.name()
              + "` has no times. Check the table, and any filter that made it.");
    }
    return periods(spec, column)
        .map(periods -> ofPeriods(spec, column, periods, warnings))
        .orElseGet(() -> ofNumbers(spec, column, warnings));
  }

  /** How dates become t; empty if the times are plain numbers. */
  public Optional<TimeScale> scale() {
    return Optional.ofNullable(dated).map(Dated::scale);
  }

  /** A time as the user knows it: a date, or else {@code t = 5}. */
  public String describe(double time) {
    return (dated == null ? "t = " : "") + label(time);
  }

  /** The same for a row's time, by the date that the data give it. */
  String describeRow(double time) {
    return dated == null || !dated.scale.reaches(time)
        ? describe(time)
        : TimeScale.text(dated.rowDate(time));
  }

  /** The date, or else the bare number. */
  public String label(double time) {
    return dated == null || !dated.scale.reaches(time)
        ? Numbers.brief(time)
        : TimeScale.text(dated.scale.moment(time));
  }

  /**
   * Weeks 202101 to 202120 also count time as they stand, in a model whose unit is theirs. They
   * stay numbers unless the fit needs their dates, since its other times may be written as they
   * are.
   */
  private static Optional<Periods> periods(FitSpec spec, Column<?> column) {
    Model model = spec.model;
    boolean numbersMayServe =
        column instanceof NumericColumn<?> numbers
            && numbers.min() >= LEAST_YEAR_AND_PART
            && Math.floor(numbers.min() / 100) == Math.floor(numbers.max() / 100)
            && !needsDates(spec);
    ChronoUnit unit = model.calendar().unit().orElse(null);
    try {
      return (cannotBeT(spec, column)
              ? Periods.dated(spec.data, column)
              : Periods.of(spec.data, column))
          .filter(periods -> !(numbersMayServe && (unit == null || unit == countedBy(periods))));
    } catch (UnclearTimesException e) {
      if (numbersMayServe
          && (unit == null || unit == ChronoUnit.WEEKS || unit == ChronoUnit.MONTHS)) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /** Whether numbered weeks, months or quarters are in another unit, or leave a date unplaced. */
  private static boolean cannotBeT(FitSpec spec, Column<?> column) {
    var calendar = spec.model.calendar();
    Optional<Periods.Unit> counted = NameHint.unit(column.name());
    return counted.isPresent()
        && ((needsDates(spec) && calendar.scale().isEmpty())
            || calendar.unit().filter(own -> own != chronoUnit(counted.get())).isPresent());
  }

  private static boolean needsDates(FitSpec spec) {
    return spec.startDate != null
        || spec.model.hasDatedInterventions()
        || spec.model.calendar().origin().isPresent();
  }

  /** What the last digits count in a number such as 202105 or 20210503; null for quarters. */
  private static @Nullable ChronoUnit countedBy(Periods periods) {
    return periods.isUnitStated() ? chronoUnit(periods.unit()) : ChronoUnit.DAYS;
  }

  private static @Nullable ChronoUnit chronoUnit(Periods.Unit unit) {
    return switch (unit) {
      case MOMENT, DAY -> ChronoUnit.DAYS;
      case WEEK -> ChronoUnit.WEEKS;
      case MONTH -> ChronoUnit.MONTHS;
      case QUARTER -> null;
      case YEAR -> ChronoUnit.YEARS;
    };
  }

  private static boolean couldBeOfTheYear(FitSpec spec, Column<?> column) {
    try {
      return Periods.dated(spec.data, column).isPresent();
    } catch (UnclearTimesException e) {
      return false;
    }
  }

  private static DataTimes ofNumbers(FitSpec spec, Column<?> column, List<String> warnings) {
    double[] times = NumberedTimes.of(column);
    spec.model
        .calendar()
        .unit()
        .flatMap(unit -> NumberedTimes.otherUnit(column.name(), times, unit))
        .ifPresent(warnings::add);
    if (spec.model.calendar().origin().isPresent() && couldBeOfTheYear(spec, column)) {
      warnings.add(
          "The numbers in `%s` are taken as t, counted from the model's origin. If they count within the table's year, read the file with ReadOption.isoWeeks, cdcWeeks or months."
              .formatted(column.name()));
    }
    double start = spec.startTime == null ? first(times) : spec.startTime;
    if (spec.startDate != null) {
      start =
          spec.model
              .calendar()
              .scale()
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "The start is a date, but `"
                              + column.name()
                              + "` holds numbers. Give startAt a number."))
              .time(spec.startDate.atStartOfDay());
    }
    return new DataTimes(times, start, spec.model, null);
  }

  private static DataTimes ofPeriods(
      FitSpec spec, Column<?> column, Periods periods, List<String> warnings) {
    Model model = spec.model;
    Optional<TimeScale> own = model.calendar().scale();
    if (spec.startTime != null && own.isEmpty()) {
      throw new IllegalArgumentException(
          "`"
              + column.name()
              + "` holds dates, so the start is a date too: startAt(LocalDate.of(year, month, day)).");
    }
    if (own.isPresent() || needsDates(spec)) {
      periods.assumption().ifPresent(warnings::add);
    }
    boolean lastDays =
        !spec.rowInterval.forward()
            && periods.areLastDays(column.name())
            && spec.observations.stream()
                .anyMatch(one -> ObservedSeries.namesFlow(one, spec.model));
    List<@Nullable LocalDateTime> moments =
        IntStream.range(0, column.size())
            .mapToObj(periods::start)
            .map(date -> date != null && lastDays ? date.plusDays(1) : date)
            .toList();
    LocalDateTime start =
        spec.startDate != null
            ? spec.startDate.atStartOfDay()
            : moments.stream()
                .filter(Objects::nonNull)
                .min(Comparator.naturalOrder())
                .orElseThrow();
    TimeScale scale =
        own.orElseGet(
            () ->
                new TimeScale(
                    unit(spec.model, column, periods, warnings),
                    spec.model.calendar().origin().orElse(start)));
    if (model.timeUnit().isEmpty() && model.hasDatedInterventions()) {
      model = model.plus("time " + scale.unitName());
    }
    if (model.calendar().unit().isPresent() && model.calendar().scale().isEmpty()) {
      model = model.withOrigin(start);
    }
    double[] times =
        moments.stream().mapToDouble(at -> at == null ? Double.NaN : scale.time(at)).toArray();
    return new DataTimes(
        times,
        spec.startTime != null ? spec.startTime : scale.time(start),
        model,
        new Dated(periods, scale, lastDays));
  }

  private static ChronoUnit unit(
      Model model, Column<?> column, Periods periods, List<String> warnings) {
    if (model.timeUnit().isEmpty()) {
      ChronoUnit counted = column instanceof NumericColumn ? countedBy(periods) : null;
      ChronoUnit unit = counted == null ? ChronoUnit.DAYS : counted;
      warnings.add(
          "The times are dates, and the model names no unit of time, so its rates are taken to be per %s. Say which it is with a line such as `time days` or `time years`."
              .formatted(unit.toString().toLowerCase(Locale.ROOT).replaceFirst("s$", "")));
      return unit;
    }
    return model
        .calendar()
        .unit()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "Dates cannot be turned into `"
                        + model.timeUnit()
                        + "`. Give the model `time hours`, `days`, `weeks`, `months` or `years`, or give the times as numbers."));
  }

  private static double first(double[] times) {
    return Arrays.stream(times).filter(time -> !Double.isNaN(time)).min().orElseThrow();
  }
}
