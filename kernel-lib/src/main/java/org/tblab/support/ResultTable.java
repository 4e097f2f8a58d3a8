package org.tblab.support;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * A table that knows what its columns mean, so that figures can label and colour them. The
 * knowledge survives filtering, sorting and selecting. Users see a plain {@link Table}.
 */
@Internal
public final class ResultTable extends Table {
  /**
   * What one column holds.
   *
   * @param symbol the name in the model, which a clash may have changed in the table
   * @param description the model's comment on it, or empty
   * @param position its place among the columns of its role; for a compartment, in the model
   */
  public record Meaning(Role role, String symbol, String description, int position) {}

  private final Map<String, Meaning> meanings;
  private final String timeUnit;
  private final List<String> compartments;

  private ResultTable(
      String name,
      List<Column<?>> columns,
      Map<String, Meaning> meanings,
      String timeUnit,
      List<String> compartments) {
    super(name, columns);
    this.meanings = meanings;
    this.compartments = compartments;
    this.timeUnit = timeUnit;
  }

  /** Starts a table; {@code timeUnit} is empty if the model names none. */
  public static Builder builder(String name, String timeUnit) {
    return new Builder(name, timeUnit);
  }

  /** What the column means; empty for a table or a column that the user made. */
  public static Optional<Meaning> meaning(Table table, String column) {
    return table instanceof ResultTable result
        ? Optional.ofNullable(result.meanings.get(fold(column)))
        : Optional.empty();
  }

  public static String timeUnit(Table table) {
    return table instanceof ResultTable result ? result.timeUnit : "";
  }

  /** All of the model's compartments, whichever of them the table still has. */
  public static List<String> compartments(Table table) {
    return table instanceof ResultTable result ? result.compartments : List.of();
  }

  /** The column for a name in any of its spellings, minding case first, which tablesaw does not. */
  public static Column<?> find(Table table, String name) {
    List<String> names = table.columnNames();
    String key = Names.key(name);
    return names.stream()
        .filter(name::equals)
        .findFirst()
        .or(() -> names.stream().filter(n -> Names.key(symbol(table, n)).equals(key)).findFirst())
        .or(() -> names.stream().filter(n -> n.equalsIgnoreCase(name.strip())).findFirst())
        .map(table::column)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "The table has no column `" + name + "`" + Spelling.advice(name, names)));
  }

  /** A column that takes over the array, where tablesaw's factory would copy it. */
  public static DoubleColumn wrap(String name, double[] values) {
    return new WrappedColumn(name, values);
  }

  private static String symbol(Table table, String column) {
    return meaning(table, column).map(Meaning::symbol).orElse(column);
  }

  private static String fold(String name) {
    return name.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
  }

  private Table like(Table plain) {
    return new ResultTable(plain.name(), plain.columns(), meanings, timeUnit, compartments);
  }

  @Override
  public Table copy() {
    return like(super.copy());
  }

  @Override
  public Table emptyCopy() {
    return like(super.emptyCopy());
  }

  @Override
  public Table emptyCopy(int rows) {
    return like(super.emptyCopy(rows));
  }

  @Override
  public Table selectColumns(String... names) {
    return like(super.selectColumns(names));
  }

  @Override
  public Table rejectColumns(String... names) {
    return like(super.rejectColumns(names));
  }

  private static final class WrappedColumn extends DoubleColumn {
    WrappedColumn(String name, double[] values) {
      super(name, DoubleArrayList.wrap(values));
    }
  }

  /** Collects columns in order, and settles clashes between their names. */
  public static final class Builder {
    private final String name;
    private final String timeUnit;
    private final List<Column<?>> columns = new ArrayList<>();
    private final List<Meaning> meanings = new ArrayList<>();
    private final int[] counts = new int[Role.values().length];

    private final Set<String> compartments = new LinkedHashSet<>();

    private Builder(String name, String timeUnit) {
      this.name = name;
      this.timeUnit = timeUnit;
    }

    /** For a table with only some of a model's compartments: names all, so that colours agree. */
    public Builder within(List<String> allCompartments) {
      compartments.addAll(allCompartments);
      return this;
    }

    /** Adds numbers without copying them. */
    public Builder add(Role role, String symbol, double[] values) {
      return add(role, wrap(symbol, values), "");
    }

    public Builder add(Role role, Column<?> column) {
      return add(role, column, "");
    }

    @SuppressWarnings("EnumOrdinal")
    public Builder add(Role role, Column<?> column, String description) {
      return add(column, new Meaning(role, column.name(), description, counts[role.ordinal()]++));
    }

    /** Adds a column whose meaning is known already, as from another result. */
    public Builder add(Column<?> column, Meaning meaning) {
      columns.add(column);
      meanings.add(meaning);
      return this;
    }

    public Table build() {
      Map<String, Meaning> taken = new HashMap<>();
      List<Integer> byRank =
          IntStream.range(0, columns.size())
              .boxed()
              .sorted(Comparator.comparing(i -> meanings.get(i).role()))
              .toList();
      for (int i : byRank) {
        Meaning meaning = meanings.get(i);
        String label = meaning.symbol();
        for (int n = 1; taken.putIfAbsent(fold(label), meaning) != null; n++) {
          label = meaning.symbol() + " (" + meaning.role().kind() + (n > 1 ? " " + n : "") + ")";
        }
        columns.get(i).setName(label);
      }
      meanings.stream()
          .filter(m -> m.role() == Role.COMPARTMENT)
          .sorted(Comparator.comparing(Meaning::position))
          .forEach(m -> compartments.add(m.symbol()));
      return new ResultTable(name, columns, taken, timeUnit, List.copyOf(compartments));
    }
  }
}
