package org.tblab.numerics;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.tblab.support.Internal;

/** Breadth-first search and connected components. See also {@link StrongComponents}. */
@Internal
public final class Graphs {
  private Graphs() {}

  /**
   * The fewest edges from any start to each node that can be reached, in the order of the search.
   */
  public static <T> Map<T, Integer> distances(
      Collection<T> starts, Function<T, ? extends Collection<T>> neighbours) {
    Map<T, Integer> distances = new LinkedHashMap<>();
    starts.forEach(start -> distances.put(start, 0));
    Deque<T> queue = new ArrayDeque<>(distances.keySet());
    while (!queue.isEmpty()) {
      T node = queue.remove();
      int onward = Objects.requireNonNull(distances.get(node)) + 1;
      for (T neighbour : neighbours.apply(node)) {
        if (distances.putIfAbsent(neighbour, onward) == null) {
          queue.add(neighbour);
        }
      }
    }
    return distances;
  }

  /** The starts and all that can be reached from them, nearest first. */
  public static <T> Set<T> reachable(
      Collection<T> starts, Function<T, ? extends Collection<T>> neighbours) {
    return distances(starts, neighbours).keySet();
  }

  /**
   * Labels each node with the lowest node of its connected component, by union-find.
   *
   * @param kept which of the edges, from {@code from[e]} to {@code to[e]}, count
   */
  public static int[] components(int nodes, int[] from, int[] to, IntPredicate kept) {
    int[] label = new int[nodes];
    Arrays.setAll(label, i -> i);
    for (int edge = 0; edge < from.length; edge++) {
      if (kept.test(edge)) {
        int a = root(label, from[edge]);
        int b = root(label, to[edge]);
        label[Math.max(a, b)] = Math.min(a, b);
      }
    }
    Arrays.setAll(label, i -> root(label, i));
    return label;
  }

  private static int root(int[] label, int start) {
    int i = start;
    while (label[i] != i) {
      i = label[i];
    }
    return i;
  }
}
