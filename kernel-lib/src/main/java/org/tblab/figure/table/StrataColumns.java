package org.tblab.figure.table;

import java.util.regex.Pattern;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.tblab.support.Names;
import org.tblab.support.ResultTable;
import org.tblab.support.ResultTable.Meaning;
import org.tblab.support.Role;
import tech.tablesaw.api.Table;

/** Finds {@code I[pos]} and {@code I[age]} among a result's columns, such as {@code I[0-4, pos]}. */
final class StrataColumns {
  private StrataColumns() {}

  /**
   * The columns that add up to each name that the text stands for: one, or one for each label of a
   * dimension that it names. Empty if it is no such text.
   */
  static Map<String, List<String>> parts(Table table, String text) {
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
    List<String> dimensions = new ArrayList<>();
    for (String entry : index) {
      Set<String> fitting =
          cells.values().stream()
              .flatMap(meaning -> meaning.strata().entrySet().stream())
              .filter(stratum -> fits(entry, stratum.getKey(), stratum.getValue()))
              .map(Map.Entry::getKey)
              .collect(Collectors.toSet());
      if (fitting.size() != 1) {
        return Map.of();
      }
      dimensions.addAll(fitting);
    }
    Map<String, List<String>> parts = new LinkedHashMap<>();
    cells.forEach(
        (column, meaning) -> {
          List<String> labels = new ArrayList<>();
          for (int i = 0; i < index.size(); i++) {
            String label = meaning.strata().getOrDefault(dimensions.get(i), "");
            if (fits(index.get(i), dimensions.get(i), label)) {
              labels.add(index.get(i).contains("=") ? index.get(i) : label);
            }
          }
          // A let such as I/N does not add up over strata.
          if (labels.size() == index.size() && (meaning.role() != Role.LET || finest == index.size())) {
            String name = Names.indexed(Names.base(meaning.symbol()), labels);
            parts.computeIfAbsent(name, key -> new ArrayList<>()).add(column);
          }
        });
    return parts;
  }

  /** The text once for each label of the dimensions that it names, as {@code I[age]/N[age]} does. */
  static List<String> eachStratum(Table table, String text) {
    Map<String, Set<String>> labels = new LinkedHashMap<>();
    for (String column : text.contains("[") ? table.columnNames() : List.<String>of()) {
      ResultTable.meaning(table, column)
          .map(Meaning::strata)
          .orElse(Map.of())
          .forEach((d, label) -> labels.computeIfAbsent(d, key -> new LinkedHashSet<>()).add(label));
    }
    List<String> texts = List.of(text);
    for (Map.Entry<String, Set<String>> dimension : labels.entrySet()) {
      Pattern entry =
          Pattern.compile("(?<=[\\[,])( *)" + Pattern.quote(dimension.getKey()) + "(?= *(,[^\\[]*)?])");
      boolean shared =
          labels.values().stream().filter(l -> !Collections.disjoint(l, dimension.getValue())).count() > 1;
      String before = "$1" + (shared ? dimension.getKey() + "=" : "");
      texts =
          texts.stream()
              .flatMap(one -> dimension.getValue().stream().map(l -> entry.matcher(one).replaceAll(before + l)))
              .distinct()
              .toList();
    }
    return texts;
  }

  private static boolean fits(String entry, String dimension, String label) {
    return List.of(dimension, label, dimension + "=" + label).stream()
        .anyMatch(word -> Names.key(word).equals(entry));
  }

  /** Whether the column is one stratum of a total that the table has too. */
  static boolean isPart(Table table, String column) {
    return ResultTable.meaning(table, column)
        .filter(m -> !m.strata().isEmpty() && table.containsColumn(Names.base(m.symbol())))
        .isPresent();
  }
}
