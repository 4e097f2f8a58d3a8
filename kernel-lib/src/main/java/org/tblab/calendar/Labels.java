package org.tblab.calendar;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tblab.calendar.Periods.Unit;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.columns.Column;

/** Gives cells the spellings that {@link YearPart} and {@link DateOrder} know. */
final class Labels {
  private static final Pattern BLANK = Pattern.compile("(?i)|na|n/a|nan|null|-|\\.+");

  /** R's read.csv makes the name 3/1/21 into X3.1.21, and janitor into x3_1_21. */
  private static final Pattern MADE_A_NAME = Pattern.compile("[Xx]\\d.{4,}");

  private static final Pattern YEAR_THEN_MONTH = Pattern.compile("(\\d{4})[-_/ ](\\p{L}{3,10})");
  private static final Pattern ISO_WEEK_DAY = Pattern.compile("\\d{4}-W\\d\\d-[1-7]");
  private static final Pattern YEAR_POINT_PART = Pattern.compile("(\\d{4})\\.(\\d\\d?)");
  private static final List<String> ROMAN = List.of("I", "II", "III", "IV");
  private static final Pattern ROMAN_QUARTER =
      Pattern.compile("(.*\\b(?i:" + YearPart.QUARTER + ")[-. ]+|)(?<n>IV|I{1,3})\\b.*");

  private Labels() {}

  /**
   * A row's label; empty if it has none.
   *
   * @param unit what the column is said to count, if anything
   */
  static String of(Column<?> column, int row, @Nullable Unit unit) {
    if (column.isMissing(row)) {
      return "";
    }
    if (column instanceof NumericColumn<?> numbers) {
      double value = numbers.getDouble(row);
      return value == Math.rint(value) ? Long.toString((long) value) : Double.toString(value);
    }
    String text = column.getUnformattedString(row).strip();
    if (MADE_A_NAME.matcher(text).matches()) {
      return text.substring(1).replaceAll("[._]", "-");
    }
    Matcher month = YEAR_THEN_MONTH.matcher(text);
    if (month.matches() && DateOrder.isDate(month.group(2) + " " + month.group(1))) {
      return month.group(2) + " " + month.group(1);
    }
    Matcher roman = ROMAN_QUARTER.matcher(text);
    if (roman.matches() && (roman.start("n") > 0 || unit == Unit.QUARTER)) {
      return (roman.start("n") > 0 ? text.substring(0, roman.start("n")) : "Q")
          + (ROMAN.indexOf(roman.group("n")) + 1)
          + text.substring(roman.end("n"));
    }
    return BLANK.matcher(text).matches()
        ? ""
        : ISO_WEEK_DAY.matcher(text).matches() ? day(text) : text;
  }

  /** 2021.09 as 2021-09. As a number, 2021.10 has lost its zero. Other labels stay. */
  static String withoutPoint(String label, boolean twoDigits) {
    Matcher parts = YEAR_POINT_PART.matcher(label);
    if (!parts.matches()) {
      return label;
    }
    String part = parts.group(2);
    return parts.group(1) + "-" + part + (part.length() == 1 && twoDigits ? "0" : "");
  }

  private static String day(String weekDate) {
    try {
      return LocalDate.parse(weekDate, DateTimeFormatter.ISO_WEEK_DATE).toString();
    } catch (DateTimeException e) {
      return weekDate; // A week that its year lacks, which is then named as a bad cell.
    }
  }
}
