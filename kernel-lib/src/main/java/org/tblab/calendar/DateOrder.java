package org.tblab.calendar;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tblab.support.Internal;

/** The two ways of reading 01/02/2024. Every other spelling of a date is the same in both. */
@Internal
public enum DateOrder {
  DAY_FIRST,
  MONTH_FIRST;

  /** Two-digit years are read as this year or one of the 99 after it. */
  public static final int FIRST_YEAR = 1950;

  /** Lengths that spare most cells the patterns: 1/1/24, and a named month with nanoseconds. */
  private static final int SHORTEST = 6;

  private static final int LONGEST = 50;

  private static final String MONTH = "(?<m>\\p{L}{3,10})\\.?";
  private static final String DAY = "(?<d>\\d\\d?)(?:st|nd|rd|th|\\.)?";
  private static final String YEAR = "(?<y>\\d{4}|\\d\\d)";
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)(.+?),?[ T](\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:\\.(\\d{1,9}))?)? ?([ap]m)?(Z|UTC|\\+00:?00)?");
  private static final Pattern DAY_OR_MONTH_FIRST =
      Pattern.compile("(?<d>\\d\\d?)([-/]|\\.(?=.*\\d{4}))(?<m>\\d\\d?)\\2" + YEAR);
  private static final List<Pattern> DAYS =
      List.of(
          Pattern.compile("(?<y>\\d{4})([-/.])(?<m>\\d\\d?)\\2(?<d>\\d\\d?)"),
          Pattern.compile(DAY + "[-/ ]?" + MONTH + ",?[-/ ]?" + YEAR),
          Pattern.compile(MONTH + " " + DAY + ",? " + YEAR),
          Pattern.compile("(?<y>\\d{4})[-/ ]" + MONTH + "[-/ ]" + DAY));
  private static final List<Pattern> MONTHS =
      List.of(
          Pattern.compile("(?<y>(19|20)\\d\\d)[-/M](?<m>\\d\\d)"),
          Pattern.compile("(?<m>\\d\\d?)/(?<y>(19|20)\\d\\d)"),
          Pattern.compile(MONTH + "[-/ ](?<y>\\d{4})"));

  public static boolean isDate(String text) {
    return DAY_FIRST.parse(text) != null || MONTH_FIRST.parse(text) != null;
  }

  /** Whether the two orders give different dates. No country writes 02.01.2024 month first. */
  public static boolean dependsOnOrder(String text) {
    return !text.matches("\\d+\\..*")
        && !Objects.equals(DAY_FIRST.parse(text), MONTH_FIRST.parse(text));
  }

  /** Whether it is written as a month without a day. */
  static boolean isMonth(String text) {
    return MONTHS.stream().anyMatch(spelling -> spelling.matcher(text).matches());
  }

  /** Four digits in a fraction of a second, or in a time zone, are no year. */
  public static boolean hasShortYear(String text) {
    Matcher clock = CLOCK.matcher(text);
    return !(clock.matches() ? clock.group(1) : text).matches(".*\\d{4}.*");
  }

  /** The moment, or null if the text is not one. A month stands for its first day. */
  public @Nullable LocalDateTime parse(String text) {
    if (text.length() < SHORTEST || text.length() > LONGEST) {
      return null;
    }
    try {
      Matcher clock = CLOCK.matcher(text);
      boolean timed = text.indexOf(':') > 0 && clock.matches();
      LocalDate date = date(timed ? clock.group(1) : text);
      return date == null ? null : date.atTime(timed ? time(clock) : LocalTime.MIDNIGHT);
    } catch (DateTimeException e) {
      return null; // The 31st of February, or a thirteenth month.
    }
  }

  private @Nullable LocalDate date(String text) {
    Matcher either = DAY_OR_MONTH_FIRST.matcher(text);
    if (either.matches()) {
      return this == DAY_FIRST
          ? date(either.group("y"), either.group("m"), either.group("d"))
          : date(either.group("y"), either.group("d"), either.group("m"));
    }
    for (Pattern spelling : DAYS) {
      Matcher parts = spelling.matcher(text);
      if (parts.matches()) {
        return date(parts.group("y"), parts.group("m"), parts.group("d"));
      }
    }
    for (Pattern spelling : MONTHS) {
      Matcher parts = spelling.matcher(text);
      if (parts.matches()) {
        return date(parts.group("y"), parts.group("m"), "1");
      }
    }
    return null;
  }

  private static @Nullable LocalDate date(String year, String month, String day) {
    int y = Integer.parseInt(year);
    Integer m =
        Character.isDigit(month.charAt(0))
            ? Integer.valueOf(month)
            : MonthNames.NUMBERS.get(month.toLowerCase(Locale.ROOT));
    int fullYear = year.length() == 2 ? FIRST_YEAR + Math.floorMod(y - FIRST_YEAR, 100) : y;
    return m == null ? null : LocalDate.of(fullYear, m, Integer.parseInt(day));
  }

  private static LocalTime time(Matcher clock) {
    int hour = Integer.parseInt(clock.group(2));
    if (clock.group(6) != null) {
      hour = hour % 12 + (clock.group(6).equalsIgnoreCase("pm") ? 12 : 0);
    }
    int second = clock.group(4) == null ? 0 : Integer.parseInt(clock.group(4));
    String fraction = clock.group(5) == null ? "" : clock.group(5);
    int nano = Integer.parseInt((fraction + "000000000").substring(0, 9));
    return LocalTime.of(hour, Integer.parseInt(clock.group(3)), second, nano);
  }

  /** A class of its own, so that the languages are loaded only if a file names a month. */
  private static final class MonthNames {
    static final Map<String, Integer> NUMBERS = load();

    private static Map<String, Integer> load() {
      Map<String, Integer> numbers =
          new HashMap<>(Map.of("sept", 9, "agt", 8, "ags", 8, "agu", 8, "nop", 11));
      for (String language : List.of("en", "id", "fr", "es", "pt", "de")) {
        for (Month month : Month.values()) {
          for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT)) {
            String name = month.getDisplayName(style, Locale.forLanguageTag(language));
            numbers.putIfAbsent(name.replace(".", "").toLowerCase(Locale.ROOT), month.getValue());
          }
        }
      }
      return numbers;
    }
  }
}
