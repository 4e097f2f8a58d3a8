package org.tblab.calendar;

import java.time.LocalDateTime;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.tblab.support.DataColumns;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Reads two columns of a table as values in time. */
@Internal
public final class TimeSeries {
  private TimeSeries() {}

  /**
   * The values by time. A week, month or quarter stands at its start. Rows with an empty cell are
   * left out, with a notice.
   */
  public static SortedMap<Double, Double> of(
      Table data, String timeColumn, String valueColumn, ToDoubleFunction<LocalDateTime> calendar) {
    Column<?> column = DataColumns.find(data, timeColumn);
    double[] times = times(data, column, calendar);
    double[] values = DataColumns.numbers(DataColumns.find(data, valueColumn));
    SortedMap<Double, Double> series = new TreeMap<>();
    for (int row = 0; row < times.length; row++) {
      if (!Double.isNaN(times[row] + values[row])
          && series.put(times[row] + 0.0, values[row]) != null) {
        throw new IllegalArgumentException(
            "The column `%s` has %s twice. Keep one row for each time, as by filtering to one country."
                .formatted(timeColumn, column.getString(row)));
      }
    }
    if (series.isEmpty()) {
      throw new IllegalArgumentException(
          "No row has both `%s` and `%s`. Check the table, and any filter that made it."
              .formatted(timeColumn, valueColumn));
    }
    if (series.size() < times.length) {
      Feedback.notice(
          "Rows with no `%s` or no `%s` are left out: %d of %d."
              .formatted(timeColumn, valueColumn, times.length - series.size(), times.length));
    }
    return series;
  }

  private static double[] times(
      Table data, Column<?> column, ToDoubleFunction<LocalDateTime> calendar) {
    Periods periods = Periods.of(data, column).orElse(null);
    if (periods == null) {
      return NumberedTimes.of(column);
    }
    periods.assumption().ifPresent(Feedback::notice);
    return IntStream.range(0, column.size())
        .mapToObj(periods::start)
        .mapToDouble(start -> start == null ? Double.NaN : calendar.applyAsDouble(start))
        .toArray();
  }
}
