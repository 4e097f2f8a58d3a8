package org.tblab.support;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.aggregate.AggregateFunction;
import tech.tablesaw.api.CategoricalColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.NumericColumn;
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
   * @param strata the labels of a column such as {@code I[0-4, pos]}, by their dimensions
   */
  public record Meaning(
      Role role, String symbol, String description, int position, Map<String, String> strata) {
    public Meaning(Role role, String symbol, String description, int position) {
      this(role, symbol, description, position, Map.of());
    }
  }

  private final Map<String, Meaning> meanings;
  private final String timeUnit;
  private final List<String> compartments;
  private final @Nullable Boolean dayFirst;
  private Function<Table, Displayable> view = TableView::new;
  private ChangingParameters changing = ChangingParameters.NONE;
  private @Nullable Column<?> outputTimes;

  private ResultTable(
      String name,
      List<Column<?>> columns,
      Map<String, Meaning> meanings,
      String timeUnit,
      List<String> compartments,
      @Nullable Boolean dayFirst) {
    super(name);
    // tablesaw compares each new name with all before it, which is slow for wide tables.
    Set<String> names = new HashSet<>();
    for (Column<?> column : columns) {
      if (names.add(fold(column.name())) && (columnCount() == 0 || column.size() == rowCount())) {
        internalAddWithoutValidation(column);
      } else {
        addColumns(column);
      }
    }
    this.dayFirst = dayFirst;
    this.meanings = meanings;
    this.compartments = compartments;
    this.timeUnit = timeUnit;
  }

  /** Starts a table; {@code timeUnit} is empty if the model names none. */
  public static Builder builder(String name, String timeUnit) {
    return new Builder(name, timeUnit);
  }

  /** A table of data, whose columns have no meaning in a model. */
  public static Table of(String name, List<Column<?>> columns) {
    return new ResultTable(name, columns, Map.of(), "", List.of(), null);
  }

  /** The data with the user's word on dates in text, such as names that a melt makes into cells. */
  public static Table withDayFirst(Table data, boolean dayFirst) {
    return new ResultTable(data.name(), data.columns(), Map.of(), "", List.of(), dayFirst);
  }

  /** Whether 3/1/21 has the day first; empty if the user has not said. */
  public static Optional<Boolean> dayFirst(Table table) {
    return Optional.ofNullable(table instanceof ResultTable result ? result.dayFirst : null);
  }

  /** What the column means; empty for a table or a column that the user made. */
  public static Optional<Meaning> meaning(Table table, String column) {
    return table instanceof ResultTable result
        ? Optional.ofNullable(result.meanings.get(fold(column)))
        : Optional.empty();
  }

  /** The table, or one that also has columns for the changing parameters with wanted symbols. */
  public static Table withChanging(Table table, Predicate<String> wanted) {
    if (!(table instanceof ResultTable result)) {
      return table;
    }
    Map<String, Meaning> all = result.changing.meanings();
    List<Column<?>> added =
        result.changing.of(
            table, name -> wanted.test(Objects.requireNonNull(all.get(fold(name))).symbol()));
    if (added.isEmpty()) {
      return table;
    }
    Map<String, Meaning> meanings = new HashMap<>(result.meanings);
    added.forEach(
        column ->
            meanings.put(
                fold(column.name()), Objects.requireNonNull(all.get(fold(column.name())))));
    return result.like(Stream.concat(table.columns().stream(), added.stream()).toList(), meanings);
  }

  /** A changing parameter can be asked for by name, as if it were a column. */
  @Override
  public Column<?> column(String name) {
    return changing.of(this, name::equals).stream().findFirst().orElseGet(() -> super.column(name));
  }

  @Override
  public DoubleColumn doubleColumn(String name) {
    return changing.values().isEmpty() ? super.doubleColumn(name) : (DoubleColumn) column(name);
  }

  /** How a notebook shows the table. */
  public static Displayable view(Table table) {
    return table instanceof ResultTable result ? result.view.apply(table) : new TableView(table);
  }

  public static String timeUnit(Table table) {
    return table instanceof ResultTable result ? result.timeUnit : "";
  }

  /** The times that the run wrote, whichever rows the table still has. */
  public static Optional<Column<?>> outputTimes(Table table) {
    return Optional.ofNullable(table instanceof ResultTable result ? result.outputTimes : null);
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

  /** The result with one more column's meaning known. A table that the user made has none. */
  public static Table knowing(Table table, String column, Meaning meaning) {
    if (!(table instanceof ResultTable result)) {
      return table;
    }
    Map<String, Meaning> more = new HashMap<>(result.meanings);
    more.put(fold(column), meaning);
    return result.like(table.columns(), more);
  }

  /** A column that takes over the array, where tablesaw's factory would copy it. */
  public static DoubleColumn wrap(String name, double[] values) {
    return new DoubleColumn(name, DoubleArrayList.wrap(values)) {};
  }

  private static String symbol(Table table, String column) {
    return meaning(table, column).map(Meaning::symbol).orElse(column);
  }

  private static String fold(String name) {
    return name.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
  }

  private Table like(Table plain) {
    return like(plain.columns());
  }

  private Table like(List<Column<?>> columns) {
    return like(columns, meanings);
  }

  private Table like(List<Column<?>> columns, Map<String, Meaning> meanings) {
    var table = new ResultTable(name(), columns, meanings, timeUnit, compartments, dayFirst);
    table.view = view;
    table.changing = changing;
    table.outputTimes = outputTimes;
    return table;
  }

  /** A table made from this one, whose columns do not mean what they did. */
  private Table reshaped(String name, List<Column<?>> columns) {
    return new ResultTable(name, columns, Map.of(), "", List.of(), dayFirst);
  }

  @Override
  public Table emptyCopy() {
    return like(columns().stream().<Column<?>>map(Column::emptyCopy).toList());
  }

  @Override
  public Table emptyCopy(int rows) {
    return like(columns().stream().<Column<?>>map(column -> column.emptyCopy(rows)).toList());
  }

  @Override
  public Table selectColumns(String... names) {
    return like(super.selectColumns(names));
  }

  @Override
  public Table rejectColumns(String... names) {
    return like(super.rejectColumns(names));
  }

  @Override
  public Table countBy(String... keys) {
    return Reshaping.countable(this, keys).countBy(keys);
  }

  @Override
  public Table pivot(
      CategoricalColumn<?> down,
      CategoricalColumn<?> across,
      NumericColumn<?> values,
      AggregateFunction<?, ?> function) {
    Table pivot = super.pivot(down, across, values, function);
    return reshaped(
        pivot.name(),
        across instanceof DoubleColumn keys ? Reshaping.byNumber(pivot, keys) : pivot.columns());
  }

  @Override
  public Table melt(List<String> keys, List<NumericColumn<?>> measured, boolean dropMissing) {
    return reshaped(name(), super.melt(keys, measured, dropMissing).columns());
  }

  @Override
  public Table cast() {
    return reshaped(
        name(), Reshaping.wider(this, MELT_VARIABLE_COLUMN_NAME, MELT_VALUE_COLUMN_NAME).columns());
  }

  /** Collects columns in order, and settles clashes between their names. */
  public static final class Builder {
    private final String name;
    private final String timeUnit;
    private final List<Column<?>> columns = new ArrayList<>();
    private final List<Meaning> meanings = new ArrayList<>();
    private final int[] counts = new int[Role.values().length];

    private final Set<String> compartments = new LinkedHashSet<>();
    private Function<Table, Displayable> view = TableView::new;

    private Builder(String name, String timeUnit) {
      this.name = name;
      this.timeUnit = timeUnit;
    }

    /** For a table with only some of a model's compartments: names all, so that colours agree. */
    public Builder within(List<String> allCompartments) {
      compartments.addAll(allCompartments);
      return this;
    }

    /** Gives the table, and any part of it, a display of its own. */
    public Builder shownAs(Function<Table, Displayable> display) {
      view = display;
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
      Map<String, Meaning> beside = new HashMap<>(taken);
      beside.values().removeIf(meaning -> meaning.role() != Role.IN_FORCE);
      taken.keySet().removeAll(beside.keySet());
      List<Column<?>> shown =
          columns.stream().filter(c -> taken.containsKey(fold(c.name()))).toList();
      var table = new ResultTable(name, shown, taken, timeUnit, List.copyOf(compartments), null);
      table.view = view;
      table.outputTimes =
          IntStream.range(0, columns.size())
              .filter(i -> meanings.get(i).role() == Role.TIME)
              .mapToObj(columns::get)
              .findFirst()
              .orElse(null);
      if (!beside.isEmpty()) {
        table.changing =
            new ChangingParameters(
                shown,
                columns.stream().filter(c -> beside.containsKey(fold(c.name()))).toList(),
                beside);
      }
      return table;
    }
  }
}
