package org.tblab.figure.table;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.tblab.calendar.Periods;
import org.tblab.calendar.TimeScale;
import org.tblab.calendar.UnclearTimesException;
import org.tblab.figure.axes.DateTicks;
import org.tblab.figure.axes.Extent;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Role;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.InstantColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * The one place where a column becomes dates. A kind of column that {@link #days} reads is chosen
 * for the horizontal axis, is sorted, and gets calendar ticks, in plots and in heat maps.
 */
@Internal
public final class DateColumns {
  /** A larger number is no week, month or quarter of a year. */
  private static final int LAST_WEEK = 53;

  private static final int FIRST_YEAR = 1000;

  /** What a melt calls the column that it makes of names. */
  static final String MELTED = Table.MELT_VARIABLE_COLUMN_NAME;

  private DateColumns() {}

  /**
   * The table with its finest column of weeks, months, quarters or dates in text made into dates,
   * unless it has better times already. The user's table is not changed.
   *
   * @param asked the columns to draw
   */
  public static Table dated(Table table, List<String> asked) {
    List<String> names = table.columnNames();
    if (names.stream()
        .anyMatch(c -> TableColumns.isDate(table, c) || TableColumns.role(table, c) == Role.TIME)) {
      return table;
    }
    int finest =
        names.stream()
            .filter(c -> TableColumns.isTime(table, c) && TableColumns.isNumeric(table, c))
            .mapToInt(c -> TableColumns.levels(table, c))
            .reduce(2, Math::max);
    Table dated = table;
    List<String> remarks = new ArrayList<>();
    for (String name : names) {
      if (TableColumns.role(table, name) != null || asked.equals(List.of(name))) {
        continue;
      }
      try {
        Periods periods = Periods.of(table, table.column(name)).orElse(null);
        Table candidate = periods == null ? table : with(table, name, periods);
        if (periods != null && TableColumns.levels(candidate, name) >= finest) {
          dated = candidate;
          finest = TableColumns.levels(candidate, name) + 1;
          remarks = new ArrayList<>(periods.assumption().stream().toList());
        }
      } catch (UnclearTimesException unclear) {
        if (table.column(name).countUnique() >= finest) {
          remarks.add("`" + name + "` is not drawn as dates. " + unclear.getMessage());
        }
      }
    }
    remarks.forEach(Feedback::notice);
    boolean melted =
        names.contains(MELTED) && !asked.contains(MELTED) && !table.containsColumn("year");
    return melted && holdsYears(dated, MELTED) ? withYears(dated, MELTED, "year") : dated;
  }

  /** Whether the column is years in text, as the names of a wide table's columns are. */
  private static boolean holdsYears(Table table, String name) {
    return table.column(name) instanceof StringColumn text
        && text.asList().stream().allMatch(cell -> cell.matches("[12]\\d{3}"));
  }

  private static Table withYears(Table table, String name, String newName) {
    return table
        .copy()
        .replaceColumn(name, table.stringColumn(name).parseDouble().setName(newName));
  }

  /**
   * The same for a column that the user chose for an axis. Plain numbers of weeks or months stay
   * numbers, so that years can be laid over each other.
   */
  public static Table datedBy(Table table, String name) {
    if (holdsYears(table, name)) {
      return withYears(table, name, name);
    }
    if (TableColumns.isDate(table, name)
        || TableColumns.role(table, name) != null
        || (table.column(name) instanceof NumericColumn<?> numbers && numbers.max() <= LAST_WEEK)) {
      return table;
    }
    try {
      Optional<Periods> periods = Periods.of(table, table.column(name));
      periods.flatMap(Periods::assumption).ifPresent(Feedback::notice);
      return periods.map(found -> with(table, name, found)).orElse(table);
    } catch (UnclearTimesException unclear) {
      if (!TableColumns.isNumeric(table, name)) {
        throw unclear;
      }
      Feedback.notice("`" + name + "` is not drawn as dates. " + unclear.getMessage());
      return table;
    }
  }

  private static Table with(Table table, String name, Periods periods) {
    DateTimeColumn starts = DateTimeColumn.create(name);
    IntStream.range(0, table.rowCount()).forEach(row -> starts.append(periods.start(row)));
    Column<?> dates = periods.unit() == Periods.Unit.MOMENT ? starts : starts.date().setName(name);
    return table.copy().replaceColumn(name, dates);
  }

  /**
   * How to move a column's values to a plot's horizontal axis, where one of the two holds dates and
   * the other the times of a run that has a calendar.
   */
  public static Optional<DoubleUnaryOperator> onto(ColumnRoles plot, Table table, String column) {
    if (TableColumns.isDate(table, column)) {
      return calendar(plot.table(), plot.x())
          .map(scale -> day -> Double.isNaN(day) ? day : scale.time(moment(day)));
    }
    return calendar(table, column)
        .filter(scale -> TableColumns.isDate(plot.table(), plot.x()))
        .map(scale -> t -> days(scale.moment(t).toInstant(ZoneOffset.UTC)));
  }

  /** What a run's times are as dates. A run in years that counts them from 0 has no dates. */
  public static Optional<TimeScale> calendar(Table run, String time) {
    return TimeScale.of(run, time)
        .filter(
            scale -> {
              Extent times = new Extent(false).add(TableColumns.numbers(run, time));
              return scale.reaches(times.min())
                  && scale.reaches(times.max())
                  && scale.moment(times.min()).getYear() >= FIRST_YEAR;
            });
  }

  private static LocalDateTime moment(double day) {
    return LocalDateTime.ofInstant(
        Instant.ofEpochMilli(Math.round(day * DateTicks.MILLISECONDS_A_DAY)), ZoneOffset.UTC);
  }

  /** For a column of dates, the days since 1970 of each row that is not missing. */
  static Optional<IntToDoubleFunction> days(Column<?> column) {
    if (column instanceof DateColumn dates) {
      return Optional.of(row -> (double) dates.get(row).toEpochDay());
    } else if (column instanceof DateTimeColumn times) {
      return Optional.of(row -> days(times.get(row).toInstant(ZoneOffset.UTC)));
    } else if (column instanceof InstantColumn instants) {
      return Optional.of(row -> days(instants.get(row)));
    }
    return Optional.empty();
  }

  private static double days(Instant instant) {
    return instant.toEpochMilli() / DateTicks.MILLISECONDS_A_DAY;
  }
}
