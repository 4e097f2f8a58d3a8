package org.tblab.support;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import tech.tablesaw.api.CategoricalColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Doubles that rows can be grouped by, which tablesaw's own cannot. Its copies are so too. */
final class GroupableColumn extends DoubleColumn implements CategoricalColumn<Double> {
  /** Takes over the array. */
  GroupableColumn(String name, double[] values) {
    super(name, DoubleArrayList.wrap(values));
  }

  /** The columns, with a groupable copy for each plain one of doubles. */
  static List<Column<?>> of(List<Column<?>> columns) {
    return columns.stream()
        .<Column<?>>map(
            column ->
                column.getClass() == DoubleColumn.class
                    ? new GroupableColumn(column.name(), ((DoubleColumn) column).asDoubleArray())
                    : column)
        .toList();
  }

  @Override
  public DoubleColumn createCol(String name) {
    return createCol(name, 0);
  }

  @Override
  public DoubleColumn createCol(String name, int size) {
    double[] missing = new double[size];
    Arrays.fill(missing, Double.NaN);
    return new GroupableColumn(name, missing);
  }

  @Override
  public DoubleColumn copy() {
    DoubleColumn copy = new GroupableColumn(name(), asDoubleArray());
    copy.setPrintFormatter(getPrintFormatter());
    return copy;
  }

  @Override
  public Table countByCategory() {
    Map<Double, Integer> counts = new TreeMap<>();
    forEach(value -> counts.merge(value, 1, Integer::sum));
    return Table.create(
        "Column: " + name(),
        new GroupableColumn("Category", counts.keySet().stream().mapToDouble(x -> x).toArray()),
        IntColumn.create("Count", counts.values().stream().mapToInt(n -> n).toArray()));
  }
}
