package org.tblab.data;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tblab.calendar.DateOrder;
import org.tblab.calendar.NameHint;
import org.tblab.calendar.Periods;
import org.tblab.calendar.YearPart;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.columns.Column;

/** Reads columns of dates, and settles whether the day or the month comes first. */
final class DateReader {
  private static final Pattern DATE_NAME =
      Pattern.compile("(?i)(.*[ _])?(date|tanggal|tgl|fecha|datum)([ _].*)?");

  private DateReader() {}

  /** The column's dates, or null if it holds anything else. */
  static @Nullable Column<?> read(RawColumn column, ReadSettings settings) {
    if (column.all(DateReader::isSpanOfYears)) {
      return null;
    }
    DateOrder order = order(column, settings);
    if (order == null) {
      return null;
    }
    if (column.all(DateReader::couldBeWeek) && !areMonths(column, settings)) {
      return null;
    }
    int shortYear = column.find(DateOrder::hasShortYear);
    if (shortYear >= 0) {
      settings.remark(
          "In `%s`, two-digit years, as in %s, are read as %d to %d."
              .formatted(
                  column.name,
                  column.describe(shortYear),
                  DateOrder.FIRST_YEAR,
                  DateOrder.FIRST_YEAR + 99));
    }
    return build(column, order::parse);
  }

  /** A column that the user said holds dates. */
  static Column<?> require(RawColumn column, ReadSettings settings) {
    Column<?> dates = read(column, settings);
    if (dates != null) {
      return dates;
    }
    int odd = column.find(cell -> fromNumber(cell) == null);
    if (odd >= 0) {
      throw settings.refusal(
          "In `%s`, %s is neither a spreadsheet's day number nor a date such as 20240115. Correct it, or leave out ReadOption.dates."
              .formatted(column.name, column.describe(odd)));
    }
    return build(column, DateReader::fromNumber);
  }

  /** Tells the user of numbers that are probably dates whose format was lost. */
  static void remarkOnNumbers(RawColumn column, ReadSettings settings) {
    if (DATE_NAME.matcher(column.name).matches() && column.all(cell -> fromNumber(cell) != null)) {
      int first = column.find(cell -> true);
      if (first >= 0) {
        settings.remark(
            "`%s` is read as numbers. If %s is the date %s, add ReadOption.dates(\"%1$s\")."
                .formatted(
                    column.name,
                    column.describe(first),
                    Objects.requireNonNull(fromNumber(column.get(first))).toLocalDate()));
      }
    }
  }

  private static @Nullable DateOrder order(RawColumn column, ReadSettings settings) {
    DateOrder[] fitting =
        Arrays.stream(DateOrder.values())
            .filter(order -> settings.dateOrder == null || order == settings.dateOrder)
            .filter(order -> column.all(cell -> order.parse(cell) != null))
            .toArray(DateOrder[]::new);
    if (fitting.length < 2) {
      return fitting.length == 0 ? null : fitting[0];
    }
    int open = column.find(DateOrder::dependsOnOrder);
    if (open >= 0) {
      throw settings.refusal(
          "In `%s`, the date %s could have the day or the month first, and no other date settles it. Add ReadOption.dayFirst() or ReadOption.monthFirst()."
              .formatted(column.name, column.describe(open)));
    }
    return DateOrder.DAY_FIRST;
  }

  private static boolean couldBeWeek(String cell) {
    YearPart part = YearPart.parse(cell);
    return part != null && part.unit() == null;
  }

  /** Whether labels from 2021-01 to 2021-12 are months. Weeks stay text, as with a 2021-13. */
  private static boolean areMonths(RawColumn column, ReadSettings settings) {
    Set<YearPart> parts =
        IntStream.range(0, column.size())
            .mapToObj(column::get)
            .distinct()
            .map(YearPart::parse)
            .filter(Objects::nonNull)
            .collect(Collectors.toSet());
    Periods.Unit named = NameHint.unit(column.name).orElse(null);
    if (named == Periods.Unit.MONTH || YearPart.wrapAfterTwelve(parts)) {
      return true;
    }
    String example = column.describe(column.find(cell -> true));
    if (named == null) {
      settings.remark(
          "In `%s`, %s is read as a month. If it is a week, add ReadOption.isoWeeks(\"%1$s\") or ReadOption.cdcWeeks(\"%1$s\"); if not, ReadOption.months(\"%1$s\") ends this remark."
              .formatted(column.name, example));
      return true;
    }
    if (named == Periods.Unit.QUARTER && parts.stream().anyMatch(part -> part.number() > 4)) {
      return true; // Quarters that go by their first month: 2021-01, 2021-04, 2021-07.
    }
    settings.remark(
        "In `%s`, %s is taken for a %s, and stays text. If it is a month, add ReadOption.months(\"%1$s\")."
            .formatted(column.name, example, named.name().toLowerCase(Locale.ROOT)));
    return false;
  }

  /** 2010-11 is a financial year or a season, if all of its column are like it. */
  private static boolean isSpanOfYears(String cell) {
    YearPart part = YearPart.parse(cell);
    return part != null && part.couldSpanYears() && cell.matches("\\d{4}[-/]\\d\\d");
  }

  private static @Nullable LocalDateTime fromNumber(String cell) {
    if (cell.matches("\\d{8}")) {
      return DateOrder.DAY_FIRST.parse(cell.replaceFirst("(....)(..)(..)", "$1-$2-$3"));
    }
    return cell.matches("\\d{5}([.,]\\d+)?")
        ? Workbooks.fromSerial(Double.parseDouble(cell.replace(',', '.')))
        : null;
  }

  private static Column<?> build(
      RawColumn column, Function<String, @Nullable LocalDateTime> parser) {
    DateTimeColumn moments = DateTimeColumn.create(column.name);
    DateColumn days = DateColumn.create(column.name);
    boolean timed = false;
    for (int i = 0; i < column.size(); i++) {
      LocalDateTime moment = parser.apply(column.get(i));
      if (moment == null) {
        moments.appendMissing();
        days.appendMissing();
      } else {
        moments.append(moment);
        days.append(LocalDate.from(moment));
        timed |= !moment.toLocalTime().equals(LocalTime.MIDNIGHT);
      }
    }
    return timed ? moments : days;
  }
}
