package tech.tablesaw.columns.numbers;

import it.unimi.dsi.fastutil.doubles.DoubleIterator;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import tech.tablesaw.api.CategoricalColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.numbers.fillers.DoubleRangeIterable;

/**
 * Lets rows be grouped by any {@link DoubleColumn}. tablesaw groups only by a {@link
 * CategoricalColumn}, which its doubles are not, and a subclass would be lost in every column that
 * users compute. So this stands in for tablesaw's interface of this name, which in 0.44.4 has the
 * four {@code fillWith} methods and is implemented by {@code DoubleColumn} alone.
 */
public interface NumberFillers<T> extends CategoricalColumn<Double> {
  T fillWith(DoubleIterator values);

  T fillWith(DoubleRangeIterable range);

  T fillWith(DoubleSupplier source);

  T fillWith(double value);

  /** Counts exact values, where tablesaw would count them as they are printed. */
  @Override
  default Table countByCategory() {
    Map<Double, Integer> counts = new TreeMap<>();
    forEach(value -> counts.merge(value, 1, Integer::sum));
    return Table.create(
        "Column: " + name(),
        DoubleColumn.create("Category", counts.keySet()),
        IntColumn.create("Count", counts.values().stream().mapToInt(n -> n).toArray()));
  }
}
