package tech.tablesaw.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.tblab.support.DataColumns;
import org.tblab.support.ResultTable;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * What {@code table.joinOn(…)} returns. It stands in for tablesaw's class of this name, which the
 * jar leaves out, because any table can start a join. It differs in two ways:
 *
 * <ul>
 *   <li>Keys match by value, whatever their types of number. So do years that {@code melt} left as
 *       text.
 *   <li>It always joins by index. Above 1,000 rows a key, tablesaw 0.44.4 sorts and merges, which
 *       loses rows and refuses keys of a subclass.
 * </ul>
 */
public class DataFrameJoiner extends AbstractJoiner {
  private final Table first;
  private final String[] leftKeys;
  private String[] rightKeys;
  private List<Table> others = List.of();
  private JoinType type = JoinType.INNER;
  private boolean duplicateNames;
  private boolean allKeys;

  public DataFrameJoiner(Table table, String... keys) {
    first = table;
    leftKeys = keys.clone();
    rightKeys = leftKeys;
  }

  @Override
  public DataFrameJoiner type(JoinType joinType) {
    type = joinType;
    return this;
  }

  @Override
  public DataFrameJoiner keepAllJoinKeyColumns(boolean keep) {
    allKeys = keep;
    return this;
  }

  @Override
  public DataFrameJoiner allowDuplicateColumnNames(boolean allow) {
    duplicateNames = allow;
    return this;
  }

  @Override
  public DataFrameJoiner rightJoinColumns(String... names) {
    rightKeys = names.clone();
    return this;
  }

  @Override
  public DataFrameJoiner with(Table... tables) {
    others = List.of(tables);
    return this;
  }

  @Override
  public Table join() {
    if (others.isEmpty() || leftKeys.length != rightKeys.length) {
      throw new IllegalArgumentException(
          "A join needs a second table with as many keys: a.joinOn(\"year\").with(b).join().");
    }
    // One strategy for all tables, since it numbers the prefixes of repeated names: T2., T3.
    JoinStrategy strategy = new CrossProductJoin(first, leftKeys);
    Table joined = first;
    for (Table other : others) {
      requireDistinctNames(joined, other);
      joined =
          strategy.performJoin(
              withComparableKeys(joined, leftKeys, other, rightKeys),
              withComparableKeys(other, rightKeys, joined, leftKeys),
              type,
              duplicateNames,
              allKeys,
              Stream.of(leftKeys).mapToInt(joined::columnIndex).toArray(),
              rightKeys);
    }
    return ResultTable.of(joined.name(), joined.columns());
  }

  @Override
  Table joinInternal(
      Table left, Table right, JoinType joinType, boolean duplicates, boolean keep, String[] keys) {
    return new DataFrameJoiner(left, leftKeys)
        .with(right)
        .type(joinType)
        .allowDuplicateColumnNames(duplicates)
        .keepAllJoinKeyColumns(keep)
        .rightJoinColumns(keys)
        .join();
  }

  private void requireDistinctNames(Table left, Table right) {
    for (String name : right.columnNames()) {
      if (!duplicateNames
          && left.containsColumn(name)
          && Stream.concat(Stream.of(leftKeys), Stream.of(rightKeys))
              .noneMatch(name::equalsIgnoreCase)) {
        throw new IllegalArgumentException(
            "Both tables have a column `%s`. Rename one, or add allowDuplicateColumnNames(true)."
                .formatted(name));
      }
    }
  }

  /** The table, with doubles for keys whose types differ. */
  private static Table withComparableKeys(
      Table table, String[] keys, Table other, String[] otherKeys) {
    List<Column<?>> columns = new ArrayList<>(table.columns());
    for (int k = 0; k < keys.length; k++) {
      int place = table.columnIndex(keys[k]);
      Column<?> key = columns.get(place);
      Column<?> partner = other.column(otherKeys[k]);
      if (key.type().equals(partner.type())) {
        continue;
      }
      if (key instanceof NumericColumn<?> numbers) {
        columns.set(place, ResultTable.wrap(key.name(), numbers.asDoubleArray()));
      } else if (partner instanceof NumericColumn && key instanceof StringColumn) {
        columns.set(place, ResultTable.wrap(key.name(), DataColumns.numbers(key)));
      } else {
        throw new IllegalArgumentException(
            "The keys `%s` and `%s` are of different types, %s and %s. Convert one, as with asStringColumn()."
                .formatted(key.name(), partner.name(), key.type().name(), partner.type().name()));
      }
    }
    return Table.create(table.name(), columns);
  }
}
