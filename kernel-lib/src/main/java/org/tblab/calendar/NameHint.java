package org.tblab.calendar;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.tblab.support.Internal;

/** What a column's name can say of its times, in the languages whose months are read. */
@Internal
public enum NameHint {
  WEEK(
      "week|\\b(e|epi|y|yr|year|iso)?wk\\b|\\b(ew|se|kw|yw)\\b|ww\\b|minggu|pekan|seman|semaine|woche"),
  MONTH("month|\\b(mon|mo|ym|yearmon|mes|mês|anomes|mois|bln)\\b|ymm\\b|bulan|monat"),
  QUARTER("quarter|\\bqtr\\b|triwulan|kuartal|trimest|quartal"),
  YEAR("^(epi ?|iso ?|mmwr ?)?(year|yr|tahun|año|ano|anio|année|annee|jahr)$"),
  ISO("\\biso"),
  CDC("\\bcdc|mmwr"),
  /** Most often CDC weeks, but some agencies give this name to ISO weeks. */
  EPIDEMIOLOGICAL("\\bepi|\\b(ew|se)\\b"),
  /** The dates close their periods. */
  END("\\bend(ing|ed)?\\b|weekend"),
  DAY_FIRST("day first"),
  MONTH_FIRST("month first");

  /** In `weekly cases` and `cases per week`, the column does not count weeks. */
  private static final Pattern FREQUENCY =
      Pattern.compile("\\b((week|month|quarter)ly (?!date|period)|per (week|month|quarter))");

  private final Pattern pattern;

  NameHint(String pattern) {
    this.pattern = Pattern.compile(pattern, Pattern.UNICODE_CHARACTER_CLASS);
  }

  public boolean isIn(String name) {
    String words = name.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})|[_.-]", " ").toLowerCase(Locale.ROOT);
    return pattern.matcher(FREQUENCY.matcher(words).replaceAll("")).find();
  }

  /** Weeks, months or quarters, if the name speaks of just one of them. */
  public static Optional<Periods.Unit> unit(String name) {
    List<Periods.Unit> units =
        Arrays.stream(new NameHint[] {WEEK, MONTH, QUARTER})
            .filter(hint -> hint.isIn(name))
            .map(hint -> Periods.Unit.valueOf(hint.name()))
            .toList();
    return units.size() == 1 ? Optional.of(units.get(0)) : Optional.empty();
  }
}
