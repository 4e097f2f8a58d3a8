package org.tblab.figure.table;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tblab.support.Names;
import org.tblab.support.ResultTable;
import org.tblab.support.ResultTable.Meaning;
import org.tblab.support.Role;
import tech.tablesaw.api.Table;

/**
 * Finds {@code I[pos]} and {@code I[age]} among a result's columns, such as {@code I[0-4, pos]}.
 */
final class StrataColumns {
  private StrataColumns() {}

  /** The columns that add up to a name such as {@code I[pos]}; none if it is no such name. */
  static List<String> parts(Table table, String text) {
    List<String> index = Names.index(Names.key(text.strip()));
    String base = Names.base(Names.key(text.strip()));
    Map<String, Meaning> cells = new LinkedHashMap<>();
    for (String column : index.isEmpty() ? List.<String>of() : table.columnNames()) {
      ResultTable.meaning(table, column)
          .filter(m -> !m.strata().isEmpty() && Names.key(Names.base(m.symbol())).equals(base))
          .ifPresent(meaning -> cells.put(column, meaning));
    }
    // A flow has columns by its source's strata too, which would count it twice.
    int finest = cells.values().stream().mapToInt(m -> m.strata().size()).max().orElse(0);
    cells.values().removeIf(meaning -> meaning.strata().size() < finest);
    for (String entry : index) {
      Set<String> dimensions =
          cells.values().stream().flatMap(cell -> fitting(cell, entry)).collect(Collectors.toSet());
      if (dimensions.size() != 1) {
        return List.of();
      }
    }
    cells
        .values()
        .removeIf(cell -> index.stream().anyMatch(e -> fitting(cell, e).findAny().isEmpty()));
    // A let such as I/N does not add up over strata.
    cells.values().removeIf(cell -> cell.role() == Role.LET && finest > index.size());
    return List.copyOf(cells.keySet());
  }

  /** The dimensions in which a cell has the label {@code pos}, or {@code smear=pos}. */
  private static Stream<String> fitting(Meaning cell, String entry) {
    return cell.strata().entrySet().stream()
        .filter(
            s ->
                Stream.of(s.getValue(), s.getKey() + "=" + s.getValue())
                    .map(Names::key)
                    .anyMatch(entry::equals))
        .map(Map.Entry::getKey);
  }

  /** The labels of each of the table's dimensions, if the text has an index. */
  private static Map<String, Set<String>> labels(Table table, String text) {
    Map<String, Set<String>> labels = new LinkedHashMap<>();
    for (String column : text.contains("[") ? table.columnNames() : List.<String>of()) {
      ResultTable.meaning(table, column)
          .map(Meaning::strata)
          .orElse(Map.of())
          .forEach(
              (d, label) -> labels.computeIfAbsent(d, key -> new LinkedHashSet<>()).add(label));
    }
    return labels;
  }

  private static Pattern inAnIndex(String dimension) {
    return Pattern.compile("(?<=[\\[,])( *)" + Pattern.quote(dimension) + "(?= *(,[^\\[]*)?])");
  }

  /** The dimensions that the text names, as {@code I[age]/S[age]} names {@code age}. */
  static List<String> dimensionsIn(Table table, String text) {
    return labels(table, text).keySet().stream()
        .filter(dimension -> inAnIndex(dimension).matcher(text).find())
        .toList();
  }

  /** The text once for each label of the dimensions that it names. */
  static List<String> eachStratum(Table table, String text) {
    Map<String, Set<String>> labels = labels(table, text);
    List<String> texts = List.of(text);
    for (Map.Entry<String, Set<String>> dimension : labels.entrySet()) {
      Pattern entry = inAnIndex(dimension.getKey());
      boolean shared =
          labels.values().stream()
                  .filter(l -> !Collections.disjoint(l, dimension.getValue()))
                  .count()
              > 1;
      String before = "$1" + (shared ? dimension.getKey() + "=" : "");
      texts =
          texts.stream()
              .flatMap(
                  one ->
                      dimension.getValue().stream()
                          .map(l -> entry.matcher(one).replaceAll(before + l)))
              .distinct()
              .toList();
    }
    return texts;
  }

  /** The table, knowing that a column just added is people or a flow, if it is a sum of strata. */
  static Table described(Table table, String column) {
    return parts(table, column).stream()
        .flatMap(cell -> ResultTable.meaning(table, cell).stream())
        .findFirst()
        .map(cell -> new Meaning(cell.role(), column, cell.description(), cell.position()))
        .map(meaning -> ResultTable.knowing(table, column, meaning))
        .orElse(table);
  }

  /** Whether the column is one stratum of a total that the table has too. */
  static boolean isPart(Table table, String column) {
    return ResultTable.meaning(table, column)
        .filter(m -> !m.strata().isEmpty() && table.containsColumn(Names.base(m.symbol())))
        .isPresent();
  }
}
