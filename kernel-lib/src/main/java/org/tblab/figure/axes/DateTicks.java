package org.tblab.figure.axes;

import java.text.SimpleDateFormat;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.TimeZone;
import java.util.stream.IntStream;
import org.knowm.xchart.style.AxesChartStyler;
import org.tblab.figure.axes.Extent.Span;
import org.tblab.figure.axes.Ticks.Tick;
import org.tblab.support.Internal;

/**
 * Ticks on whole minutes, hours, days, months or years, for an axis in days since 1970. XChart's
 * own are a fixed number of milliseconds apart, so they drift off the starts of months.
 */
@Internal
public final class DateTicks {
  public static final double MILLISECONDS_A_DAY = 86_400_000;

  /** A shorter axis, in days, has too few midnights, and shows the time of day. */
  private static final double SHORTEST_IN_DAYS = 2;

  /** Half a year, in days. A longer axis has no ticks at weeks. */
  private static final double LONGEST_IN_WEEKS = 183;

  private static final int[] MINUTE_STEPS = {1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720};

  private final Span span;
  private final AxesChartStyler style;

  /** A day that ticks of whole days or weeks pass through. */
  private final LocalDate origin;

  private DateTicks(Span span, AxesChartStyler style, double origin) {
    this.origin = LocalDate.ofEpochDay((long) Math.ceil(origin));
    this.span = span;
    this.style = style;
  }

  /** At most about {@code count} intervals, in the styler's date pattern if it has one. */
  public static Ticks of(Span span, int count, AxesChartStyler style) {
    return of(span, count, style, span.low());
  }

  /** The same, with weeks counted from a day of the data, so that weekly points stand on ticks. */
  public static Ticks of(Span span, int count, AxesChartStyler style, double origin) {
    return new DateTicks(span, style, origin).ticks(count);
  }

  private Ticks ticks(int count) {
    double length = span.high() - span.low();
    double days = length / Math.max(count, 2);
    LocalDate start = LocalDate.ofEpochDay((long) Math.ceil(span.low()));
    if (length < SHORTEST_IN_DAYS) {
      int minutes =
          IntStream.of(MINUTE_STEPS).filter(m -> m >= days * 24 * 60).findFirst().orElse(24 * 60);
      return every(minutes, ChronoUnit.MINUTES, start.minusDays(1), "d MMM HH:mm");
    } else if (days <= 14) {
      return everyDays(days <= 1 ? 1 : days <= 2 ? 2 : days <= 7 ? 7 : 14);
    } else if (days <= 183) {
      int months = days <= 31 ? 1 : days <= 92 ? 3 : 6;
      Ticks monthly = every(months, ChronoUnit.MONTHS, start.withDayOfYear(1), "MMM yyyy");
      // A few months hold too few first days to read the axis by.
      return monthly.all().size() < 3 && length <= LONGEST_IN_WEEKS
          ? everyDays(7 * (int) Math.ceil(days / 7))
          : monthly;
    }
    int years = (int) Math.max(1, Ticks.step(days / 365.25 * 2, 2));
    return every(
        years, ChronoUnit.YEARS, LocalDate.of(start.getYear() / years * years, 1, 1), "yyyy");
  }

  private Ticks everyDays(int step) {
    long before = (long) Math.floor((span.low() - origin.toEpochDay()) / step);
    return every(step, ChronoUnit.DAYS, origin.plusDays(before * step), "d MMM yyyy");
  }

  private Ticks every(int step, ChronoUnit unit, LocalDate start, String pattern) {
    // SimpleDateFormat reads XChart's patterns. The root locale has no names for months.
    Locale locale = style.getLocale().equals(Locale.ROOT) ? Locale.ENGLISH : style.getLocale();
    SimpleDateFormat format =
        new SimpleDateFormat(Objects.requireNonNullElse(style.getDatePattern(), pattern), locale);
    format.setCalendar(proleptic());
    List<Tick> ticks = new ArrayList<>();
    for (LocalDateTime time = start.atStartOfDay(); ; time = time.plus(step, unit)) {
      long milliseconds = time.toInstant(ZoneOffset.UTC).toEpochMilli();
      double value = milliseconds / MILLISECONDS_A_DAY;
      if (span.contains(value)) {
        ticks.add(new Tick(value, format.format(milliseconds)));
      } else if (value > span.high()) {
        return new Ticks(span, ticks, "");
      }
    }
  }

  /** The calendar of {@link LocalDate}: Gregorian also before 1582, and with no time zone. */
  private static Calendar proleptic() {
    return new Calendar.Builder()
        .setCalendarType("iso8601")
        .setTimeZone(TimeZone.getTimeZone(ZoneOffset.UTC))
        .build();
  }
}
