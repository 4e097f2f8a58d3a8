package org.tblab.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The columns' names, from the rows {@code top} to {@code bottom} of a header. An upper cell covers
 * the empty ones to its right, since a merged cell is stored, and exported, as its first only.
 */
final class HeaderNames {
  final int top;
  final int bottom;
  private final CellBuffer grid;
  private final String[] names;

  HeaderNames(CellBuffer grid, int top, int bottom) {
    this.grid = grid;
    this.top = top;
    this.bottom = bottom;
    names = new String[IntStream.rangeClosed(top, bottom).map(grid::width).max().orElse(0)];
    Arrays.fill(names, "");
    boolean[] groupStarts = new boolean[names.length];
    Map<String, Integer> lowest =
        counts(IntStream.range(0, names.length).mapToObj(c -> grid.cell(bottom, c)).toList());
    String[] previous = names.clone();
    for (int row = top; row <= bottom; row++) {
      String covering = "";
      int from = 0;
      int lastWidth = Integer.MAX_VALUE;
      for (int c = 0; c < names.length; c++) {
        if (grid.isFilled(row, c) || groupStarts[c]) {
          lastWidth = covering.isEmpty() || !hasNameBelow(row, from) ? Integer.MAX_VALUE : c - from;
          covering = grid.cell(row, c);
          from = c;
          groupStarts[c] = true;
        } else if (!hasNameBelow(row, c)
            || !hasNameBelow(row, from)
            // A column of notes after the last group is not part of it.
            || (c - from >= lastWidth && lowest.getOrDefault(fold(grid.cell(bottom, c)), 0) == 1)) {
          covering = "";
        }
        if (!covering.isEmpty() && !covering.equals(previous[c])) {
          names[c] = (names[c] + " " + covering).strip();
          previous[c] = covering;
        }
      }
    }
  }

  /**
   * Takes the lowest row's names alone: above them, pandas names the levels and not the columns.
   */
  HeaderNames withIndexNames() {
    IntStream.of(grid.filled(bottom)).forEach(c -> names[c] = grid.cell(bottom, c));
    return this;
  }

  /** Empty if the header has nothing above the column. */
  String name(int column) {
    return column < names.length ? names[column] : "";
  }

  /** How many columns have the name of an earlier one. */
  int repeats() {
    return counts(Arrays.asList(names)).values().stream().mapToInt(count -> count - 1).sum();
  }

  /** The columns that share their name with another. */
  int[] repeated() {
    Map<String, Integer> counts = counts(Arrays.asList(names));
    return IntStream.range(0, names.length)
        .filter(c -> counts.getOrDefault(fold(names[c]), 0) > 1)
        .toArray();
  }

  int unnamed() {
    return (int) Arrays.stream(names).filter(String::isEmpty).count();
  }

  /**
   * Whether each repeated name of the lowest row has a group above it. If not, the groups' names
   * are centred and not merged, and would be given to the wrong columns.
   */
  boolean coversRepeats() {
    List<String> lowest = new ArrayList<>();
    IntStream.range(0, names.length).forEach(c -> lowest.add(grid.cell(bottom, c)));
    Map<String, Integer> counts = counts(lowest);
    return IntStream.range(0, names.length)
        .filter(c -> counts.getOrDefault(fold(lowest.get(c)), 0) > 1)
        .noneMatch(c -> names[c].equals(lowest.get(c)));
  }

  private boolean hasNameBelow(int row, int column) {
    return IntStream.rangeClosed(row + 1, bottom).anyMatch(below -> grid.isFilled(below, column));
  }

  private static Map<String, Integer> counts(List<String> texts) {
    Map<String, Integer> counts = new HashMap<>();
    texts.stream().filter(s -> !s.isEmpty()).forEach(s -> counts.merge(fold(s), 1, Integer::sum));
    return counts;
  }

  private static String fold(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
