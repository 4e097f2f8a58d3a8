package org.tblab.model;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tblab.calendar.DateOrder;
import org.tblab.calendar.TimeScale;
import org.tblab.expr.DateLiterals;
import org.tblab.model.Statement.Label;
import org.tblab.model.Statement.Line;
import org.tblab.support.Internal;

/** What a model's {@code time} and {@code origin} lines say of dates. */
@Internal
public final class ModelCalendar {
  private static final Pattern SINCE = Pattern.compile("(?i)(\\S+) since (\\d{4}-.*)");

  private @Nullable ChronoUnit unit;
  private @Nullable LocalDateTime origin;

  ModelCalendar(List<Line> lines) {
    for (Line line : lines) {
      if (line.statement() instanceof Label label && label.keyword().isWord("time")) {
        Matcher since = SINCE.matcher(label.value());
        unit = TimeScale.unit(since.matches() ? since.group(1) : label.value()).orElse(null);
        origin = since.matches() ? moment(since.group(2)) : null;
      }
    }
    for (Line line : lines) {
      if (line.statement() instanceof Label label && label.keyword().isWord("origin")) {
        if (origin != null) {
          throw label.keyword().error("The date of t = 0 is given twice. Remove one.");
        }
        origin = moment(label.value());
        if (origin == null) {
          throw label
              .keyword()
              .error("Give the date of t = 0 as year-month-day: `origin 2021-03-01`.");
        }
      }
    }
  }

  /** The unit of time, if the calendar has it. */
  public Optional<ChronoUnit> unit() {
    return Optional.ofNullable(unit);
  }

  /** The date of t = 0, if the model gives one. */
  public Optional<LocalDateTime> origin() {
    return Optional.ofNullable(origin);
  }

  /** Empty if the model cannot place a date. */
  public Optional<TimeScale> scale() {
    if (unit != null && origin != null) {
      return Optional.of(new TimeScale(unit, origin));
    }
    return unit == ChronoUnit.YEARS ? Optional.of(TimeScale.CALENDAR_YEARS) : Optional.empty();
  }

  /** The t of a date in an expression. */
  double time(String date) {
    return time(LocalDate.parse(date).atStartOfDay());
  }

  double time(LocalDateTime moment) {
    return scale()
        .orElseThrow(() -> new IllegalArgumentException(unplaced(moment.toLocalDate().toString())))
        .time(moment);
  }

  String unplaced(String date) {
    String origin =
        "say which date t = 0 is, with a line such as `origin " + date.substring(0, 8) + "01`";
    return "`%s` is a date, and the model has no calendar to place it in. %s."
        .formatted(
            date,
            unit == null
                ? "Add `time years`, for t to be the calendar year; or add `time days`, `weeks` or `months`, and "
                    + origin
                : "Give the time as a number, or " + origin);
  }

  private static @Nullable LocalDateTime moment(String text) {
    return text.length() >= 10 && DateLiterals.isDate(text.substring(0, 10))
        ? DateOrder.DAY_FIRST.parse(text)
        : null;
  }
}
