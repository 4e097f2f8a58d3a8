package org.tblab.papers;

import java.util.Arrays;
import java.util.Collection;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.tblab.support.Numbers;
import tech.tablesaw.api.NumericColumn;

/** Reads what a claim's computation returns, so that users need not convert it. */
final class ComputedValues {
  private ComputedValues() {}

  /** A number, or the numbers of an array, a matrix, a list or a column. None is NaN. */
  static double[] of(Object computed) {
    double[] values = flatten(computed).toArray();
    if (!Arrays.stream(values).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("The computation gave a value that is not finite.");
    }
    return values;
  }

  static String show(Object computed) {
    if (computed instanceof CharSequence || computed instanceof Boolean) {
      return computed.toString();
    }
    double[] values = of(computed);
    return values.length == 0
        ? "none"
        : TupleText.join(Arrays.stream(values).mapToObj(Numbers::brief).toList());
  }

  private static DoubleStream flatten(@Nullable Object computed) {
    if (computed instanceof Number number) {
      return DoubleStream.of(number.doubleValue());
    } else if (computed instanceof double[] array) {
      return Arrays.stream(array);
    } else if (computed instanceof int[] array) {
      return Arrays.stream(array).asDoubleStream();
    } else if (computed instanceof Object[] rows) {
      return Arrays.stream(rows).flatMapToDouble(ComputedValues::flatten);
    } else if (computed instanceof Collection<?> list) {
      return list.stream().flatMapToDouble(ComputedValues::flatten);
    } else if (computed instanceof NumericColumn<?> column) {
      return Arrays.stream(column.asDoubleArray());
    }
    throw new IllegalArgumentException(
        "The computation must give a number, or an array, list or column of numbers, not "
            + (computed == null ? "null" : "a " + computed.getClass().getSimpleName())
            + ".");
  }
}
