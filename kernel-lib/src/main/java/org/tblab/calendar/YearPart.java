package org.tblab.calendar;

import java.util.Collection;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tblab.calendar.Periods.Unit;
import org.tblab.support.Internal;

/**
 * A label that gives a year and a number within it.
 *
 * @param unit what the label says that the number counts: null for 2021-01 and 202101
 */
@Internal
public record YearPart(int year, int number, @Nullable Unit unit) {
  private record Spelling(Pattern pattern, @Nullable Unit unit) {
    Spelling(String form, @Nullable Unit unit) {
      this(
          Pattern.compile(
              form.replace("~", "[-_/., ]{0,2}")
                  .replace("Y", "(?<y>(1[89]|20)\\d\\d)")
                  .replace("N", "(?<n>\\d\\d?)"),
              Pattern.CASE_INSENSITIVE),
          unit);
    }
  }

  private static final String WEEK = "(w|wk|ew|kw|se|(epi ?)?week|minggu|semana|semaine|woche)";
  static final String QUARTER = "(q|t|tw|qtr|quarter|triwulan)";
  private static final List<Spelling> SPELLINGS =
      List.of(
          new Spelling("Y[-_/ ]N", null),
          new Spelling("Y(?=\\d\\d)N", null),
          new Spelling("N[-/]Y", null),
          new Spelling("Y~" + WEEK + "~N", Unit.WEEK),
          new Spelling(WEEK + "~N[-_/., ]+Y", Unit.WEEK),
          new Spelling("Y~" + QUARTER + "~N", Unit.QUARTER),
          new Spelling(QUARTER + "~N~Y", Unit.QUARTER),
          new Spelling("N[qt]~Y", Unit.QUARTER),
          new Spelling("Y~m~N", Unit.MONTH));

  /** The label's parts, or null if it is not of this kind. */
  public static @Nullable YearPart parse(String label) {
    for (Spelling spelling : SPELLINGS) {
      Matcher parts = spelling.pattern().matcher(label);
      if (parts.matches()) {
        return new YearPart(
            Integer.parseInt(parts.group("y")),
            Integer.parseInt(parts.group("n")),
            spelling.unit());
      }
    }
    return null;
  }

  /** Whether a year's first part follows the twelfth of the year before, as no weeks do. */
  public static boolean wrapAfterTwelve(Collection<YearPart> parts) {
    return parts.stream()
        .anyMatch(p -> p.number == 12 && parts.contains(new YearPart(p.year + 1, 1, p.unit)));
  }

  /** Whether it could be a financial year or a season, as 2010-11 could. */
  public boolean couldSpanYears() {
    return unit == null && (year + 1) % 100 == number;
  }
}
