package org.tblab.figure.table;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.tblab.figure.axes.DateTicks;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.InstantColumn;
import tech.tablesaw.columns.Column;

/**
 * The one place where a column becomes dates. A kind of column that {@link #days} reads is chosen
 * for the horizontal axis, is sorted, and gets calendar ticks, in plots and in heat maps.
 */
final class DateColumns {
  private DateColumns() {}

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
