package org.tblab.model.strata;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tblab.expr.Lexer;
import org.tblab.support.Numbers;
import org.tblab.support.Spelling;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Reads a table whose first column labels its rows, and whose other columns are numbers. */
final class LabelledTable {
  /** An age band as R writes it: {@code [0,5)}, or {@code [75,Inf)}. */
  private static final Pattern INTERVAL =
      Pattern.compile("\\[(\\d+(?:\\.\\d+)?), ?(?:(\\d+(?:\\.\\d+)?)|Inf)\\)");

  private LabelledTable() {}

  /** The labels of the rows, spelled as a model has them. */
  static List<String> rows(String what, Table table) {
    if (table.columnCount() < 2) {
      throw new IllegalArgumentException(
          "The table for " + what + " needs a column of labels, and then its numbers.");
    }
    Column<?> first = table.column(0);
    return IntStream.range(0, table.rowCount())
        .mapToObj(
            row ->
                first instanceof NumericColumn<?> numbers
                    ? Numbers.brief(numbers.getDouble(row))
                    : spelling(first.getString(row)))
        .toList();
  }

  private static String spelling(String label) {
    Matcher band = INTERVAL.matcher(Lexer.trim(label));
    if (band.matches()) {
      Stream<String> ends = Stream.of(band.group(1), band.group(2)).filter(Objects::nonNull);
      return Strata.ageLabels(ends.map(Double::valueOf).toList()).get(0);
    }
    return Lexer.trim(label).replaceAll(" *" + Lexer.MINUS + " *", "-");
  }

  /**
   * The numbers, row by row in the order of the labels, whatever their order in the table.
   *
   * @param labels those of the rows and, for a matrix, of the columns
   */
  static List<Double> values(String name, Table table, List<List<String>> labels) {
    String what = "`" + name + "`";
    if (labels.size() > 2) {
      throw new IllegalArgumentException(
          "A table gives values by one or two strata, and %s has %s. Name those of the table, as in \"S[age]\"."
              .formatted(what, labels.size()));
    }
    List<Integer> rows = places(what, "rows", rows(what, table), labels.get(0));
    List<String> headings =
        table.columnNames().stream().skip(1).map(LabelledTable::spelling).toList();
    if (labels.size() == 1 && headings.size() > 1) {
      throw new IllegalArgumentException(
          "%s takes one column of numbers beside the labels, and the table has %s. Choose with `selectColumns`."
              .formatted(what, Spelling.list(headings)));
    }
    List<Integer> columns =
        labels.size() == 1 ? List.of(0) : places(what, "columns", headings, labels.get(1));
    List<Double> values = new ArrayList<>();
    for (int row : rows) {
      for (int place : columns) {
        Column<?> column = table.column(place + 1);
        double value =
            column instanceof NumericColumn<?> numbers && !numbers.isMissing(row)
                ? numbers.getDouble(row)
                : Double.NaN;
        if (!Double.isFinite(value)) {
          throw new IllegalArgumentException(
              column instanceof NumericColumn
                  ? "The table for %s has no number in row `%s` of column `%s`."
                      .formatted(what, table.column(0).getString(row), column.name())
                  : "Column `%s` of the table for %s is not all numbers."
                      .formatted(column.name(), what));
        }
        values.add(value);
      }
    }
    return values;
  }

  /** Where each wanted label is among those found, which must be the same ones. */
  private static List<Integer> places(
      String what, String side, List<String> found, List<String> wanted) {
    boolean cased = Set.copyOf(folded(wanted)).size() < Set.copyOf(wanted).size();
    List<String> keys = cased ? found : folded(found);
    List<String> asked = cased ? wanted : folded(wanted);
    if (keys.size() != asked.size()
        || new HashSet<>(keys).size() != keys.size()
        || !keys.containsAll(asked)) {
      boolean bands = found.size() > wanted.size() && found.stream().anyMatch(l -> l.endsWith("+"));
      throw new IllegalArgumentException(
          "The %s of the table for %s must be labelled %s, and are labelled %s.%s"
              .formatted(
                  side,
                  what,
                  Spelling.list(wanted),
                  Spelling.list(found),
                  bands ? " `mergeAges` joins narrow bands into wide ones." : ""));
    }
    return asked.stream().map(keys::indexOf).toList();
  }

  private static List<String> folded(List<String> labels) {
    return labels.stream().map(label -> label.toLowerCase(Locale.ROOT)).toList();
  }
}
