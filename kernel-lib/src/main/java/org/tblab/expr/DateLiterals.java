package org.tblab.expr;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.calendar.DateOrder;
import org.tblab.expr.Parser.Place;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;

/**
 * Tells dates from arithmetic. A date is written 2021-03-22, and stands in an expression as a name
 * with that spelling, until a model's calendar gives it a value. Other spellings are refused.
 */
@Internal
public final class DateLiterals {
  private static final Pattern ISO = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");
  private static final String YEAR = "(?:1[6-9]|2[01])\\d\\d";
  private static final Pattern ROUND_YEAR = Pattern.compile("\\d\\d00");
  private static final Pattern PADDED = Pattern.compile("(?<!\\d)0\\d(?!\\d)");
  private static final Pattern DAY =
      spelling("Y *([-/.]) *N *\\1 *N|N *([-/.]) *N *\\2 *(?:Y|\\d\\d)");
  private static final Pattern MONTH = spelling("Y *[-/] *N|N *[-/] *Y");
  private static final Pattern WEEK_OR_QUARTER = spelling("Y-?[WQ]N");
  private static final Pattern IN_WORDS =
      spelling("(?:N(?:st|nd|rd|th)?[- ]?)?\\p{L}{3,10}[- ](?:N(?:st|nd|rd|th)?,? )?Y");

  /** 2021-13, 2020/21, 2020-2021, 202152 and 20210322, which are also plain arithmetic. */
  private static final Pattern PERIOD_OR_NUMBER =
      spelling(
          "Y([-/])(?:Y|N)|Y(?:0[1-9]|[1-4]\\d|5[0-3])|Y(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\\d|3[01])");

  /** No spelling is longer. */
  private static final int LONGEST = 30;

  private DateLiterals() {}

  /** Whether a name in an expression is a date. */
  public static boolean isDate(String name) {
    return name.length() == 10 && ISO.matcher(name).matches();
  }

  /**
   * The date that starts at this token; null if it is arithmetic, and an error if it is unclear.
   */
  static @Nullable Token read(Token first, Place place) {
    if (first.kind() != Token.Kind.NUMBER && place != Place.TIME) {
      return null;
    }
    String line = first.line();
    String rest =
        line.substring(first.start(), Math.min(line.length(), first.start() + LONGEST))
            .replaceAll(Lexer.MINUS, "-");
    for (Pattern spelling : List.of(DAY, MONTH, WEEK_OR_QUARTER, IN_WORDS)) {
      Matcher found = spelling.matcher(rest);
      if (!found.lookingAt()) {
        continue;
      }
      String text = found.group();
      Token whole = first.through(first.start() + text.length(), text);
      if (spelling.equals(DAY)) {
        return day(whole, place);
      }
      if (spelling.equals(MONTH) ? isMonth(text, place) : isPeriod(text, spelling)) {
        throw respell(whole, spelling.equals(MONTH));
      }
    }
    Matcher period = PERIOD_OR_NUMBER.matcher(rest);
    if (place == Place.TIME && period.lookingAt()) {
      Feedback.notice(
          "`%s` was read as %s, and not as a date, a week or a season. Write a date as year-month-day, such as 2021-03-22."
              .formatted(
                  period.group(), period.group(1) == null ? "a plain number" : "arithmetic"));
    }
    return null;
  }

  private static @Nullable Token day(Token date, Place place) {
    String text = date.text();
    boolean exists = !readings(text).isEmpty();
    boolean padded = PADDED.matcher(text).find();
    boolean round = ROUND_YEAR.matcher(text).find();
    if (isDate(text) && (padded || place == Place.TIME || (exists && place != Place.PEOPLE))) {
      if (!exists) {
        throw date.error("The calendar has no `" + text + "`. A date is year-month-day.");
      }
      if (place == Place.PEOPLE) {
        throw date.error("`" + text + "` is a date, and a number of people is needed here.");
      }
      if (round && !padded && place != Place.TIME) {
        throw date.error(
            "`%s` could be a date or a subtraction. Give the date as a value of t, or subtract with spaces: `%s`."
                .formatted(text, text.replace("-", " - ")));
      }
      return date;
    }
    if (text.contains(".")
        ? exists && (place == Place.TIME || !DateOrder.hasShortYear(text))
        : padded) {
      throw respell(date, false);
    }
    boolean likely =
        place == Place.TIME || (place != Place.PEOPLE && !round && !DateOrder.hasShortYear(text));
    if (exists && likely && !isSpacedSubtraction(text)) {
      throw respell(date, true);
    }
    return null;
  }

  /** 2021-03 is a month anywhere. 2021-10 is one too, but 2000-10 is ten fewer than 2000. */
  private static boolean isMonth(String text, Place place) {
    if (PADDED.matcher(text).find()) {
      return true;
    }
    boolean round = ROUND_YEAR.matcher(text).find();
    return place == Place.TIME
        ? text.matches("\\d{4}-1[0-2]")
            || (!round && text.matches("\\d{4} */ *1[0-2]|1[0-2] */ *\\d{4}|1[0-2]-\\d{4}"))
        : place != Place.PEOPLE && !round && text.matches("(19|20)\\d\\d-1[0-2]");
  }

  private static boolean isPeriod(String text, Pattern spelling) {
    return spelling.equals(WEEK_OR_QUARTER) || DateOrder.isDate(text);
  }

  private static boolean isSpacedSubtraction(String text) {
    return text.contains("-") && text.contains(" ");
  }

  private static ModelException respell(Token date, boolean couldBeArithmetic) {
    String text = date.text();
    List<String> days = readings(text).stream().map(day -> "`" + day + "`").toList();
    String arithmetic =
        text.contains("-")
            ? " To subtract, write `" + text.replace("-", " - ") + "`."
            : " To divide, write the result as one number.";
    return date.error(
        "`%s` looks like a date. Write a date as year-month-day, %s.%s"
            .formatted(
                text,
                days.isEmpty() ? "such as 2021-03-22" : "here " + String.join(" or ", days),
                couldBeArithmetic && !PADDED.matcher(text).find() ? arithmetic : ""));
  }

  private static List<LocalDate> readings(String text) {
    String plain = text.matches(".*\\p{L}.*") ? text : text.replace(" ", "").replace('.', '/');
    return Stream.of(DateOrder.values())
        .map(order -> order.parse(plain))
        .filter(Objects::nonNull)
        .map(LocalDateTime::toLocalDate)
        .distinct()
        .toList();
  }

  private static Pattern spelling(String form) {
    String pattern = form.replace("Y", YEAR).replace("N", "\\d\\d?");
    return Pattern.compile("(?:" + pattern + ")(?!\\d|\\.\\d|[eE][-+]?\\d)");
  }
}
