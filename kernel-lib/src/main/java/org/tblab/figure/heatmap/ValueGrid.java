package org.tblab.figure.heatmap;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import org.knowm.xchart.HeatMapSeries;
import org.tblab.figure.axes.Extent;
import org.tblab.figure.table.TableColumns;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import org.tblab.support.Role;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * A value for each pair of points on two axes, read from a long table. NaN marks a missing cell.
 */
@Internal
public final class ValueGrid {
  /** A table with fewer rows than this allows is scattered points, and not a grid with gaps. */
  private static final double MOST_CELLS_A_ROW = 4;

  public final double[] xs;
  public final double[] ys;
  private final double[] values;

  /** Whether an axis is in days since 1970. */
  public final boolean xDates;

  public final boolean yDates;

  /**
   * The columns of a heat map.
   *
   * @param labels for a matrix, the names of 0, 1, 2 and so on along both axes; otherwise none
   */
  public record Layout(String x, String y, String value, List<String> labels) {
    Layout(String x, String y, String value) {
      this(x, y, value, List.of());
    }

    /** From no names, the value's name, or all three. */
    public static Layout of(Table table, List<String> asked) {
      if (asked.size() == 3) {
        return new Layout(asked.get(0), asked.get(1), asked.get(2));
      }
      List<String> numeric =
          TableColumns.numeric(table).stream().filter(c -> !asked.contains(c)).toList();
      List<String> swept =
          numeric.stream()
              .filter(
                  c -> TableColumns.isSwept(table, c) || TableColumns.role(table, c) == Role.TIME)
              .filter(c -> TableColumns.varies(table, c))
              .toList();
      boolean plain = numeric.stream().noneMatch(c -> TableColumns.isSwept(table, c));
      if (plain && TableColumns.numeric(table).size() < 3 && table.columnCount() >= 3) {
        throw new IllegalArgumentException(
            "A heat map needs numbers for two axes and a value, and the table has fewer such columns. For an axis of dates, write heatmap(table, x, y, value). Names cannot be an axis: plot(table) gives each a curve.");
      }
      List<String> axes = plain ? numeric.stream().limit(2).toList() : swept;
      if (axes.size() != 2) {
        throw new IllegalArgumentException(
            "A heat map needs two axes that vary, and the table has "
                + axes.size()
                + (axes.isEmpty() ? "" : " (" + String.join(", ", axes) + ")")
                + (axes.size() < 2
                    ? ". Sweep two parameters, or use plot."
                    : ". Filter it to one value of the others."));
      }
      List<String> rest =
          asked.isEmpty()
              ? numeric.stream()
                  .filter(
                      c ->
                          !axes.contains(c)
                              && !TableColumns.isSwept(table, c)
                              && !TableColumns.isTime(table, c))
                  .toList()
              : asked;
      if (rest.size() != 1) {
        throw new IllegalArgumentException(
            "A heat map shows one column of values"
                + (rest.isEmpty()
                    ? ", and the table has none besides its axes."
                    : ", not " + String.join(", ", rest) + ".")
                + " Write heatmap(table, value) or heatmap(table, x, y, value).");
      }
      int across = TableColumns.isTime(table, axes.get(1)) ? 1 : 0;
      return new Layout(axes.get(across), axes.get(1 - across), rest.get(0));
    }
  }

  public ValueGrid(Table table, Layout layout) {
    double[] x = TableColumns.numbers(table, layout.x);
    double[] y = TableColumns.numbers(table, layout.y);
    double[] value = TableColumns.numbers(table, layout.value);
    xDates = TableColumns.isDate(table, layout.x);
    yDates = TableColumns.isDate(table, layout.y);
    xs = TableColumns.distinct(x);
    ys = TableColumns.distinct(y);
    if (xs.length < 2
        || ys.length < 2
        || (double) xs.length * ys.length > MOST_CELLS_A_ROW * value.length) {
      throw new IllegalArgumentException(
          "The table is not a grid: its "
              + value.length
              + " rows have "
              + xs.length
              + " values of `"
              + layout.x
              + "` and "
              + ys.length
              + " of `"
              + layout.y
              + "`. A heat map needs two or more of each, and a row for each pair.");
    }
    values = new double[xs.length * ys.length];
    Arrays.fill(values, Double.NaN);
    for (int row = 0, i = 0, j = 0; row < value.length; row++) {
      i = find(xs, x[row], i);
      j = find(ys, y[row], j);
      if (i < 0 || j < 0) {
        continue;
      }
      if (!Double.isNaN(at(i, j)) && at(i, j) != value[row]) {
        throw new IllegalArgumentException(
            "The table has more than one `"
                + layout.value
                + "` for "
                + layout.x
                + " = "
                + Numbers.brief(x[row])
                + " and "
                + layout.y
                + " = "
                + Numbers.brief(y[row])
                + ". Filter it to one time, scenario or run.");
      }
      values[i * ys.length + j] = value[row];
    }
  }

  /** A grid of values that are known, with the second axis running fastest. */
  public ValueGrid(double[] xs, double[] ys, double[] values) {
    this.xs = xs;
    this.ys = ys;
    this.values = values;
    xDates = false;
    yDates = false;
  }

  /** All the grids' values on no axes, for a colour scale that they share. */
  public static ValueGrid pooled(List<ValueGrid> grids) {
    return new ValueGrid(
        new double[0],
        new double[0],
        grids.stream().flatMapToDouble(grid -> Arrays.stream(grid.values)).toArray());
  }

  /** The grid of a series whose data the user has replaced. */
  public static ValueGrid of(HeatMapSeries series) {
    DoubleColumn x = DoubleColumn.create("x");
    DoubleColumn y = DoubleColumn.create("y");
    DoubleColumn value = DoubleColumn.create("value");
    for (Number[] cell : series.getHeatData()) {
      if (cell != null) {
        x.append(place(series.getXData(), cell[0].intValue()));
        y.append(place(series.getYData(), cell[1].intValue()));
        value.append(cell[2]);
      }
    }
    return new ValueGrid(Table.create(x, y, value), new Layout("x", "y", "value"));
  }

  private static double place(List<?> axis, int index) {
    if (index >= axis.size()) {
      return Double.NaN; // As in XChart, a cell beyond the axes is left out.
    } else if (axis.get(index) instanceof Number number) {
      return number.doubleValue();
    }
    throw new IllegalArgumentException(
        "The axes of this heat map take numbers, not `"
            + axis.get(index)
            + "`. For named rows and columns, build an XChart HeatMapChart.");
  }

  /** A value's index, or a negative number. A sweep's rows mostly keep the index or add one. */
  private static int find(double[] sorted, double value, int last) {
    for (int guess = Math.max(0, last); guess <= last + 1 && guess < sorted.length; guess++) {
      if (sorted[guess] == value) {
        return guess;
      }
    }
    return Arrays.binarySearch(sorted, value + 0.0);
  }

  public double at(int i, int j) {
    return values[i * ys.length + j];
  }

  int size() {
    return values.length;
  }

  double shareBelow(double level) {
    int count = 0;
    for (double value : values) {
      count += value < level ? 1 : 0;
    }
    return (double) count / values.length;
  }

  public Extent extent(boolean log) {
    return new Extent(log).add(values);
  }

  /** The cells as XChart lists them, made on demand. */
  public List<Number[]> cells() {
    // XChart reads every cell for its range, so each index is boxed only once.
    Integer[] places = new Integer[Math.max(xs.length, ys.length)];
    Arrays.setAll(places, i -> i);
    return new AbstractList<>() {
      @Override
      public Number[] get(int index) {
        return new Number[] {places[index / ys.length], places[index % ys.length], values[index]};
      }

      @Override
      public int size() {
        return values.length;
      }
    };
  }
}
