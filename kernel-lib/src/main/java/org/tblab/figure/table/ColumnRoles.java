package org.tblab.figure.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.support.Internal;
import org.tblab.support.Role;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.Table;

/**
 * What a table's columns are for in a plot, from their roles or, failing those, their names.
 *
 * @param outputs the columns to draw
 * @param groups the columns that tell runs apart
 * @param replicate the column that numbers curves which look alike: stochastic runs, or branches
 * @param stable the column that marks a bifurcation diagram's stable points
 */
@Internal
public record ColumnRoles(
    Table table,
    String x,
    List<String> outputs,
    List<String> groups,
    @Nullable String replicate,
    @Nullable String stable) {
  private static final List<String> COMPANIONS = List.of("lower", "upper", "observed", "residual");

  /** Columns that only restate a part of the dates beside them, and are not drawn unless named. */
  private static final Pattern CALENDAR_PART =
      Pattern.compile(
          "(?i)((epi|iso|mmwr|calendar)[ _.]?)?(year|yr|quarter|month|week|wk|weekday|day|hour)"
              + "([ _.]?(number|no|num|of[ _.]?(year|month|week|day)))?");

  /**
   * Reads the table.
   *
   * @param named the columns that the user named, or none
   * @param against the column for the horizontal axis, if the user chose one
   */
  public static ColumnRoles of(Table table, List<String> named, @Nullable String against) {
    // In plot(table, "date", "cases"), the dates are meant for the horizontal axis.
    List<String> dates = named.stream().filter(c -> TableColumns.isDate(table, c)).toList();
    boolean datesAcross = against == null && dates.size() == 1 && named.size() > 1;
    List<String> asked =
        named.stream()
            .filter(c -> !datesAcross || !dates.contains(c))
            .map(c -> TableColumns.inForce(table, c))
            .toList();
    String stable =
        TableColumns.named(table, "stable")
            .filter(c -> table.column(c) instanceof BooleanColumn)
            .orElse(null);
    String replicate =
        Stream.of("branch", "run", "sample", "replicate")
            .flatMap(name -> TableColumns.named(table, name).stream())
            .filter(c -> !asked.contains(c) && !c.equals(against))
            .findFirst()
            .orElse(null);
    List<String> free =
        table.columnNames().stream()
            .filter(c -> !c.equals(replicate) && !asked.contains(c))
            .toList();
    String along = datesAcross ? dates.get(0) : along(table, free).orElse(against);
    String x = against != null ? against : along;
    if (x == null) {
      throw new IllegalArgumentException(
          "The table has no column left for the horizontal axis. It needs one of times or numbers"
              + " besides those to draw.");
    }
    List<String> groups =
        free.stream().filter(c -> !c.equals(x) && !c.equals(along) && isGroup(table, c)).toList();
    if (groups.isEmpty() && replicate == null) {
      groups = impliedGroup(table, free, along == null ? x : along);
    }
    List<String> rest = new ArrayList<>(TableColumns.numeric(table));
    rest.removeAll(groups);
    if (isSample(table)) {
      groups = List.of();
    }
    rest.removeIf(
        c ->
            c.equals(x) || c.equals(along) || c.equals(replicate) || TableColumns.isTime(table, c));
    if (TableColumns.isDate(table, x)) {
      rest.removeIf(c -> TableColumns.role(table, c) == null && CALENDAR_PART.matcher(c).matches());
    }
    return new ColumnRoles(
        table,
        x,
        asked.isEmpty() ? defaults(table, rest, stable != null) : asked,
        groups,
        replicate,
        stable);
  }

  /** The column that runs along each curve: time if it moves, or else the finest swept axis. */
  private static Optional<String> along(Table table, List<String> free) {
    List<String> usable =
        free.stream()
            .filter(c -> TableColumns.isNumeric(table, c) || TableColumns.isDate(table, c))
            .toList();
    Optional<String> time = finestTime(table, usable);
    if (time.isPresent() && TableColumns.varies(table, time.get())) {
      return time;
    }
    return usable.stream()
        .filter(c -> TableColumns.isSwept(table, c))
        .max(Comparator.comparing(c -> TableColumns.levels(table, c)))
        .or(() -> time)
        .or(() -> usable.stream().findFirst());
  }

  /**
   * The column of times with the most values, since a year or a month repeats beside the dates; of
   * equals, the first column of dates. Only dates can take the place of a model's own time.
   */
  private static Optional<String> finestTime(Table table, List<String> columns) {
    Predicate<String> ofModel = c -> TableColumns.role(table, c) == Role.TIME;
    Predicate<String> eligible =
        columns.stream().anyMatch(ofModel)
            ? ofModel.or(c -> TableColumns.isDate(table, c))
            : c -> TableColumns.isTime(table, c);
    List<String> times = columns.stream().filter(eligible).toList();
    // A few missing dates must not hand the axis to a counter of days beside them.
    ToLongFunction<String> fineness =
        c ->
            TableColumns.levels(table, c) + (TableColumns.isDate(table, c) ? missing(table, c) : 0);
    return times.stream()
        .min(
            Comparator.comparingLong(fineness)
                .reversed()
                .thenComparing(c -> !TableColumns.isDate(table, c)));
  }

  private static int missing(Table table, String column) {
    int missing = table.column(column).countMissing();
    return 2 * missing < table.rowCount() ? missing : 0;
  }

  /** Whether several parameters take a new value in every row, so that the rows form no curves. */
  public static boolean isSample(Table table) {
    List<String> swept =
        table.columnNames().stream().filter(c -> TableColumns.isSwept(table, c)).toList();
    return swept.size() > 1
        && table.rowCount() > 1
        && swept.stream().allMatch(c -> TableColumns.levels(table, c) == table.rowCount());
  }

  private static boolean isGroup(Table table, String column) {
    Role role = TableColumns.role(table, column);
    return role != null ? role.groups() : column.equalsIgnoreCase("scenario");
  }

  /**
   * In a user's long table, the columns within whose values no x comes twice: one if that will do,
   * names before numbers, or else as few columns of names as it takes.
   */
  private static List<String> impliedGroup(Table table, List<String> free, String x) {
    int rows = table.rowCount();
    double[] along = TableColumns.numbers(table, x);
    int[] placed = IntStream.range(0, rows).filter(row -> !Double.isNaN(along[row])).toArray();
    if (TableColumns.role(table, x) != null || TableColumns.levels(table, x) == placed.length) {
      return List.of();
    }
    Predicate<List<String>> separates =
        by ->
            RowGroups.split(table, Stream.concat(by.stream(), Stream.of(x)).toList(), placed).size()
                == placed.length;
    List<String> repeating =
        free.stream()
            .filter(c -> !c.equals(x) && table.column(c).countUnique() <= rows / 2)
            .toList();
    List<String> names =
        repeating.stream()
            .filter(c -> !TableColumns.isNumeric(table, c) && !TableColumns.isDate(table, c))
            .toList();
    Optional<List<String>> one =
        Stream.concat(names.stream(), repeating.stream())
            .map(List::of)
            .filter(separates)
            .findFirst();
    if (one.isPresent() || !separates.test(names)) {
      return one.orElse(List.of());
    }
    List<String> needed = names;
    for (String name : names) {
      List<String> fewer = needed.stream().filter(c -> !c.equals(name)).toList();
      needed = separates.test(fewer) ? fewer : needed;
    }
    return needed;
  }

  public static List<String> defaults(Table table, List<String> numeric, boolean bifurcation) {
    Set<String> symbols =
        numeric.stream().map(c -> TableColumns.symbol(table, c)).collect(Collectors.toSet());
    List<String> main =
        numeric.stream()
            .filter(c -> !isCompanion(TableColumns.symbol(table, c), symbols))
            .filter(c -> !StrataColumns.isPart(table, c))
            .toList();
    List<String> compartments =
        main.stream().filter(c -> TableColumns.role(table, c) == Role.COMPARTMENT).toList();
    List<String> chosen = compartments.isEmpty() ? main : compartments;
    if (bifurcation) {
      // The infected compartments show the branching, and the others would dwarf them.
      List<String> vanishing = chosen.stream().filter(c -> vanishes(table, c)).toList();
      chosen = vanishing.isEmpty() ? chosen : vanishing;
    }
    if (chosen.isEmpty()) {
      throw new IllegalArgumentException(
          "The table has no column of numbers to draw. Its columns: "
              + String.join(", ", table.columnNames())
              + ".");
    }
    return chosen;
  }

  private static boolean isCompanion(String name, Set<String> names) {
    int space = name.lastIndexOf(' ');
    return COMPANIONS.contains(name.substring(space + 1).toLowerCase(Locale.ROOT))
        && (space < 0 ? names.size() > 1 : names.contains(name.substring(0, space)));
  }

  private static boolean vanishes(Table table, String column) {
    double[] values = TableColumns.numbers(table, column);
    return Arrays.stream(values).filter(v -> v == 0).count() > 1;
  }

  /** The column {@code X lower} for the output {@code X}, or plain {@code lower} if it is X's. */
  public Optional<String> companion(String output, String kind) {
    return TableColumns.companion(table, output, kind)
        .or(() -> TableColumns.named(table, kind).filter(plain -> takesPlain(output, kind)))
        .filter(c -> TableColumns.isNumeric(table, c) && !outputs.contains(c));
  }

  private boolean takesPlain(String output, String kind) {
    if (isResidual(output) || kind.equals("observed")) {
      return !isResidual(output) && outputs.size() == 1;
    }
    List<String> bounded = TableColumns.withinPlainBounds(table);
    return bounded.contains(output) && (outputs.size() == 1 || bounded.size() == 1);
  }

  /** The columns of an output's lower and upper bounds. */
  public record Bounds(String lower, String upper) {}

  public Optional<Bounds> bounds(String output) {
    return companion(output, "lower")
        .flatMap(lower -> companion(output, "upper").map(upper -> new Bounds(lower, upper)));
  }

  public static boolean isResidual(String column) {
    return column.matches("(?i)(.* )?residuals?");
  }

  /** Every column that the plot uses. */
  public List<String> used() {
    List<String> used = new ArrayList<>(groups);
    Stream.of(x, replicate, stable).filter(c -> c != null).forEach(used::add);
    for (String output : outputs) {
      used.add(output);
      Stream.of("lower", "upper", "observed")
          .forEach(kind -> companion(output, kind).ifPresent(used::add));
    }
    return used;
  }
}
