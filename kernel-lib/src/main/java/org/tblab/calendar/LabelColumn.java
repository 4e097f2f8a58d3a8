package org.tblab.calendar;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.calendar.Periods.Unit;
import org.tblab.support.Interrupts;
import org.tblab.support.ResultTable;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Finds which times a column of text or numbers names, from all its labels and from its name. */
final class LabelColumn {
  private static final Pattern DOTTED_DATE = Pattern.compile("\\d\\d?[._]\\d\\d?[._]\\d\\d");
  private static final Pattern COMPACT_DATE = Pattern.compile("((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)");
  private static final Pattern SHORT_MONTH = Pattern.compile("(\\p{L}{3,10})[- ](\\d\\d)");

  private final Table table;
  private final Column<?> column;
  private final String name;

  /** For each row; empty where it has none. */
  private final List<String> labels = new ArrayList<>();

  private final Set<String> distinct = new LinkedHashSet<>();

  LabelColumn(Table table, Column<?> column) {
    this.table = table;
    this.column = column;
    name = column.name();
  }

  /** See {@link Periods#dated} for numbers within one year. */
  Optional<Periods> read(boolean withinOneYear) {
    Unit named = NameHint.unit(name).orElse(null);
    if (!collect(named, false, withinOneYear)) {
      return Optional.empty();
    }
    if (mostly(label -> YearPart.parse(label) != null)) {
      return numbered();
    }
    if (all(label -> label.matches("[Xx](19|20)\\d\\d"))) {
      return Optional.of(
          stated(label -> LocalDate.of(Integer.parseInt(label.substring(1)), 1, 1), Unit.YEAR, ""));
    }
    if (all(SHORT_MONTH.asMatchPredicate())) {
      return shortMonths();
    }
    boolean digits = all(LabelColumn::isDigits);
    Predicate<String> isDate = label -> DateOrder.isDate(dateText(label));
    if (digits ? !all(isDate) : !mostly(isDate)) {
      return Optional.empty();
    }
    require(isDate, "is not a date like the others");
    return Optional.of(dates());
  }

  Periods read(Numbering numbering) {
    collect(numbering.unit, true, true);
    return numbered(numbering, "");
  }

  /** Gathers the labels, and says whether they could be times. */
  private boolean collect(@Nullable Unit unit, boolean userSaysSo, boolean withinOneYear) {
    for (int row = 0; row < column.size(); row++) {
      Interrupts.check();
      String label = Labels.of(column, row, unit);
      if (unit == null && column instanceof NumericColumn && !label.matches("\\d{0,8}")) {
        return false;
      }
      labels.add(label);
    }
    if (unit != null) {
      readPoints(unit != Unit.QUARTER);
      if (!(column instanceof NumericColumn)) {
        readPoints(false); // Only text can tell week 2021.1 from week 2021.10.
      }
      addYears(userSaysSo, withinOneYear);
    }
    distinct.addAll(labels);
    distinct.remove("");
    return !distinct.isEmpty();
  }

  /** Reads 2021.09 as 2021-09, if the labels then go up by one, as years with a fraction do not. */
  private void readPoints(boolean twoDigits) {
    List<String> parted =
        labels.stream().map(text -> Labels.withoutPoint(text, twoDigits)).toList();
    boolean merges = Set.copyOf(parted).size() < Set.copyOf(labels).size();
    if (!merges && areSuccessive(parted)) {
      Collections.copy(labels, parted);
    }
  }

  /**
   * Completes the numbers of weeks, months or quarters from the table's column of years, if they
   * start again in a new year. Numbers that only rise are good times as they are.
   */
  private void addYears(boolean userSaysSo, boolean withinOneYear) {
    Column<?> years =
        table.columns().stream().filter(c -> NameHint.YEAR.isIn(c.name())).findFirst().orElse(null);
    if (years == null || years.size() != labels.size()) {
      return;
    }
    List<String> dated = new ArrayList<>();
    Set<Integer> numbers = new TreeSet<>(); // As yyyynn.
    for (int row = 0; row < labels.size(); row++) {
      String label = labels.get(row);
      String year = Labels.of(years, row, null);
      if (label.isEmpty()) {
        dated.add("");
      } else if (!year.matches("(1[89]|20)\\d\\d") || !label.matches("\\d\\d?|\\p{L}+ ?\\d{0,2}")) {
        return;
      } else if (isDigits(label)) {
        dated.add(year + "-" + label);
        numbers.add(100 * Integer.parseInt(year) + Integer.parseInt(label));
      } else {
        dated.add(label + " " + year);
      }
    }
    int[] inTimeOrder = numbers.stream().mapToInt(key -> key % 100).toArray();
    boolean restart =
        IntStream.range(1, inTimeOrder.length).anyMatch(i -> inTimeOrder[i] <= inTimeOrder[i - 1]);
    // A count that begins at 0, skips, or runs on into the next year is not the calendar's.
    boolean oneYear =
        numbers.stream().map(key -> key / 100).distinct().count() == 1 && areSuccessive(dated);
    if (userSaysSo || restart || numbers.isEmpty() || (withinOneYear && oneYear)) {
      Collections.copy(labels, dated);
    }
  }

  private Optional<Periods> numbered() {
    Set<YearPart> parts = parts(distinct);
    Unit unit =
        parts.stream()
            .map(YearPart::unit)
            .filter(Objects::nonNull)
            .findFirst()
            .or(() -> NameHint.unit(name))
            .orElse(null);
    if (unit == null) {
      boolean digits = all(LabelColumn::isDigits);
      if (digits ? !areSuccessive(distinct) : parts.stream().allMatch(YearPart::couldSpanYears)) {
        return Optional.empty();
      }
      if (parts.stream().anyMatch(part -> part.number() > 12)) {
        unit = Unit.WEEK;
      } else if (YearPart.wrapAfterTwelve(parts)) {
        unit = Unit.MONTH;
      } else {
        throw new UnclearTimesException(
            "In `%s`, %s could be a week or a month. Add ReadOption.isoWeeks(\"%1$s\"), cdcWeeks or months to readTable, or put `week` or `month` in the column's name."
                .formatted(name, describe(distinct.iterator().next())));
      }
    }
    return Optional.of(
        unit == Unit.WEEK
            ? weeks(parts)
            : numbered(unit == Unit.MONTH ? Numbering.MONTHS : Numbering.QUARTERS, ""));
  }

  /** Whether all are parts of years, and most follow one another, as other numbers do not. */
  private static boolean areSuccessive(Collection<String> labels) {
    Set<String> distinct = new HashSet<>(labels);
    distinct.remove("");
    Set<YearPart> parts = parts(distinct);
    long followed =
        parts.stream()
            .filter(
                p ->
                    parts.contains(new YearPart(p.year(), p.number() + 1, null))
                        || (p.number() >= 12
                            && parts.contains(new YearPart(p.year() + 1, 1, null))))
            .count();
    return parts.size() == distinct.size()
        && parts.stream().allMatch(part -> part.number() >= 1 && part.number() <= 53)
        && 2 * followed >= parts.size();
  }

  /** The name settles the numbering, or else a week 53 that only one of the two has. */
  private Periods weeks(Set<YearPart> parts) {
    if (NameHint.ISO.isIn(name) != NameHint.CDC.isIn(name)) {
      return numbered(NameHint.ISO.isIn(name) ? Numbering.ISO_WEEKS : Numbering.CDC_WEEKS, "");
    }
    List<Numbering> possible =
        Stream.of(Numbering.ISO_WEEKS, Numbering.CDC_WEEKS)
            .filter(weeks -> parts.stream().allMatch(p -> weeks.has(p.year(), p.number())))
            .toList();
    if (possible.size() < 2) {
      return numbered(possible.isEmpty() ? Numbering.ISO_WEEKS : possible.get(0), "");
    }
    String cure =
        "Add ReadOption.isoWeeks(\"%s\") or ReadOption.cdcWeeks(\"%1$s\") to readTable, or put `ISO` or `CDC` in the column's name."
            .formatted(name);
    boolean sameSpacing =
        parts.stream()
                .mapToInt(YearPart::year)
                .mapToLong(
                    year ->
                        ChronoUnit.DAYS.between(
                            Numbering.ISO_WEEKS.start(year, 1), Numbering.CDC_WEEKS.start(year, 1)))
                .distinct()
                .count()
            == 1;
    boolean isoSpelling = all(label -> label.matches("\\d{4}-?W\\d\\d"));
    if (!sameSpacing && !isoSpelling) {
      throw new UnclearTimesException(
          "`%s` could hold ISO or CDC weeks, which differ in whether one of its years has a week 53. %s"
              .formatted(name, cure));
    }
    boolean epidemiological = NameHint.EPIDEMIOLOGICAL.isIn(name);
    if (isoSpelling && sameSpacing && !epidemiological) {
      return numbered(Numbering.ISO_WEEKS, "");
    }
    Numbering usual = epidemiological && !isoSpelling ? Numbering.CDC_WEEKS : Numbering.ISO_WEEKS;
    return numbered(usual, "`%s` is taken to hold %s. %s".formatted(name, usual.words, cure));
  }

  private Periods numbered(Numbering numbering, String assumption) {
    Function<String, @Nullable LocalDate> start =
        label -> {
          YearPart part = YearPart.parse(label);
          if (part == null) {
            LocalDateTime month = DateOrder.DAY_FIRST.parse(label);
            boolean named = numbering == Numbering.MONTHS && DateOrder.isMonth(label);
            return named && month != null ? month.toLocalDate() : null;
          }
          return (part.unit() == null || part.unit() == numbering.unit)
                  && numbering.has(part.year(), part.number())
              ? numbering.start(part.year(), part.number())
              : null;
        };
    require(label -> start.apply(label) != null, "is not one of a year's " + numbering.words);
    return stated(start, numbering.unit, assumption);
  }

  /** Jan-21 is how spreadsheets show a month. It is 21 January too, unless months follow it. */
  private Optional<Periods> shortMonths() {
    Function<String, @Nullable LocalDate> start =
        label -> {
          LocalDateTime first = DateOrder.DAY_FIRST.parse("1 " + label);
          return first == null ? null : first.toLocalDate();
        };
    if (!all(label -> start.apply(label) != null)) {
      return Optional.empty();
    }
    List<LocalDate> months = distinct.stream().map(start).sorted().toList();
    boolean successive =
        months.size() > 1
            && months.get(0).plusMonths(months.size() - 1).equals(months.get(months.size() - 1));
    return successive || NameHint.MONTH.isIn(name)
        ? Optional.of(stated(start, Unit.MONTH, ""))
        : Optional.empty();
  }

  private Periods dates() {
    List<DateOrder> orders =
        Stream.of(DateOrder.values())
            .filter(order -> all(label -> order.parse(dateText(label)) != null))
            .toList();
    if (orders.isEmpty()) {
      require(
          label -> DateOrder.DAY_FIRST.parse(dateText(label)) != null,
          "has the month first, and other dates the day");
    }
    DateOrder order = orders.size() == 1 ? orders.get(0) : statedOrder();
    Periods dates = Periods.ofDates(perRow(label -> order.parse(dateText(label))), name);
    return all(DateOrder::isMonth) && dates.unit() != Unit.QUARTER
        ? new Periods(perRow(order::parse), Unit.MONTH, true, "")
        : dates;
  }

  private DateOrder statedOrder() {
    if (NameHint.DAY_FIRST.isIn(name) || NameHint.MONTH_FIRST.isIn(name)) {
      return NameHint.DAY_FIRST.isIn(name) ? DateOrder.DAY_FIRST : DateOrder.MONTH_FIRST;
    }
    Optional<Boolean> dayFirst = ResultTable.dayFirst(table);
    if (dayFirst.isPresent()) {
      return dayFirst.get() ? DateOrder.DAY_FIRST : DateOrder.MONTH_FIRST;
    }
    for (String label : distinct) {
      if (DateOrder.dependsOnOrder(dateText(label))) {
        throw new UnclearTimesException(
            "In `%s`, %s could have the day or the month first, and no other date settles it. Add ReadOption.dayFirst() or ReadOption.monthFirst() to readTable, or put `day first` or `month first` in the column's name."
                .formatted(name, describe(label)));
      }
    }
    return DateOrder.DAY_FIRST;
  }

  /** The label in a spelling that {@link DateOrder} knows. */
  private static String dateText(String label) {
    return DOTTED_DATE.matcher(label).matches()
        ? label.replaceAll("[._]", "/")
        : COMPACT_DATE.matcher(label).matches()
            ? COMPACT_DATE.matcher(label).replaceFirst("$1-$2-$3")
            : label;
  }

  private Periods stated(
      Function<String, @Nullable LocalDate> start, Unit unit, String assumption) {
    return new Periods(
        perRow(label -> Objects.requireNonNull(start.apply(label)).atStartOfDay()),
        unit,
        true,
        assumption);
  }

  private List<@Nullable LocalDateTime> perRow(Function<String, @Nullable LocalDateTime> start) {
    Map<String, @Nullable LocalDateTime> starts = new HashMap<>();
    distinct.forEach(label -> starts.put(label, start.apply(label)));
    return labels.stream().map(starts::get).toList();
  }

  private static Set<YearPart> parts(Set<String> labels) {
    return labels.stream()
        .map(YearPart::parse)
        .filter(Objects::nonNull)
        .collect(Collectors.toSet());
  }

  private boolean all(Predicate<String> test) {
    return distinct.stream().allMatch(test);
  }

  private boolean mostly(Predicate<String> test) {
    return 2 * distinct.stream().filter(test).count() > distinct.size();
  }

  private void require(Predicate<String> test, String fault) {
    for (String label : distinct) {
      if (!test.test(label)) {
        throw new UnclearTimesException(
            "In `%s`, %s %s. Correct that cell, or leave out its row."
                .formatted(name, describe(label), fault));
      }
    }
  }

  private String describe(String label) {
    return "`" + label + "` in row " + (labels.indexOf(label) + 1);
  }

  private static boolean isDigits(String label) {
    return label.chars().allMatch(c -> c >= '0' && c <= '9');
  }
}
