package org.tblab.model;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.tblab.expr.Expr;
import org.tblab.numerics.Graphs;
import org.tblab.support.Internal;

/** Puts named expressions in an order in which each follows those that it uses. */
@Internal
public final class Definitions {
  private Definitions() {}

  /** Keeps the written order where it can. Chains may be long, so this does not recurse. */
  public static Map<String, Expr> ordered(
      Map<String, Expr> definitions, Function<List<String>, RuntimeException> onCircle) {
    Map<String, Expr> ordered = new LinkedHashMap<>();
    Map<String, Iterator<String>> open = new HashMap<>();
    Deque<String> path = new ArrayDeque<>();
    for (String root : definitions.keySet()) {
      if (!ordered.containsKey(root)) {
        path.addLast(root);
      }
      while (!path.isEmpty()) {
        String name = path.getLast();
        Expr expr = Objects.requireNonNull(definitions.get(name));
        Iterator<String> uses = open.computeIfAbsent(name, n -> expr.names().iterator());
        if (!uses.hasNext()) {
          open.remove(name);
          ordered.put(path.removeLast(), expr);
          continue;
        }
        String used = uses.next();
        if (open.containsKey(used)) {
          List<String> circle = new ArrayList<>(path);
          circle.add(used);
          throw onCircle.apply(circle.subList(circle.indexOf(used), circle.size()));
        }
        if (definitions.containsKey(used) && !ordered.containsKey(used)) {
          path.addLast(used);
        }
      }
    }
    return ordered;
  }

  /** The given names and all that they use, directly or through definitions. */
  public static Set<String> reach(Set<String> names, Map<String, Expr> definitions) {
    return Graphs.reachable(
        names,
        name -> {
          Expr expr = definitions.get(name);
          return expr == null ? Set.of() : expr.names();
        });
  }

  /** The given names, and the ordered definitions that use any of them, directly or not. */
  public static Set<String> dependents(Set<String> names, Map<String, Expr> ordered) {
    Set<String> dependents = new LinkedHashSet<>(names);
    ordered.forEach(
        (name, expr) -> {
          if (expr.names().stream().anyMatch(dependents::contains)) {
            dependents.add(name);
          }
        });
    return dependents;
  }
}
