package org.tblab.figure.style;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.tblab.support.Internal;
import org.tblab.support.Names;
import org.tblab.support.ResultTable;
import tech.tablesaw.api.Table;

/**
 * Places in the theme's palette. The customary compartments have theirs in every model, so that I
 * looks the same throughout a notebook, and no two names of one model share a place.
 */
@Internal
public final class CompartmentColours {
  private static final Map<String, Integer> CUSTOMARY =
      Map.of("S", 0, "I", 1, "R", 2, "E", 3, "L", 3, "T", 4, "V", 5);

  /** The order in which other names take places: first those that no customary name has. */
  private static final int[] SPARE = {6, 7, 8, 9, 4, 5, 3, 2, 1, 0};

  private final Map<String, Integer> taken = new HashMap<>();
  private final boolean ofModel;

  public CompartmentColours(List<String> compartments) {
    ofModel = !compartments.isEmpty();
    claim(compartments, name -> name);
    claim(compartments, name -> Names.parts(name).base().substring(0, 1).toUpperCase(Locale.ROOT));
    compartments.forEach(this::of);
  }

  /** The places of a table's columns. */
  public static List<Integer> of(Table table, List<String> columns) {
    CompartmentColours colours =
        new CompartmentColours(
            ResultTable.compartments(table).stream()
                .filter(c -> !c.contains(" ") && Names.index(c).isEmpty())
                .toList()); // Leaves out bounds such as `I lower`.
    colours.claim(columns, name -> name);
    return columns.stream().map(colours::of).toList();
  }

  private void claim(List<String> names, UnaryOperator<String> letter) {
    for (String name : names) {
      Integer position = CUSTOMARY.get(letter.apply(name));
      if (position != null && !taken.containsValue(position)) {
        taken.putIfAbsent(name, position);
      }
    }
  }

  /** The name's place; a new name takes a free one. */
  public int of(String name) {
    return taken.computeIfAbsent(
        name,
        unplaced ->
            IntStream.range(0, SPARE.length)
                .map(i -> ofModel ? SPARE[i] : i)
                .filter(position -> !taken.containsValue(position))
                .findFirst()
                .orElse(taken.size()));
  }
}
