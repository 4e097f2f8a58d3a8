package org.tblab.model.strata;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The people who have these labels. A dimension that is not here may have any. */
record Stratum(Map<Dimension, String> labels) {
  static final Stratum EVERYONE = new Stratum(Map.of());

  Set<Dimension> dimensions() {
    return labels.keySet();
  }

  boolean has(Dimension dimension) {
    return labels.containsKey(dimension);
  }

  String label(Dimension dimension) {
    return Objects.requireNonNull(labels.get(dimension));
  }

  Stratum with(Dimension dimension, String label) {
    return with(new Stratum(Map.of(dimension, label)));
  }

  /** Where both have a label, the other's is taken. */
  Stratum with(Stratum other) {
    Map<Dimension, String> both = new LinkedHashMap<>(labels);
    both.putAll(other.labels);
    return new Stratum(both);
  }

  Stratum only(Collection<Dimension> kept) {
    Map<Dimension, String> some = new LinkedHashMap<>(labels);
    some.keySet().retainAll(kept);
    return new Stratum(some);
  }

  Stratum without(Collection<Dimension> dropped) {
    Map<Dimension, String> some = new LinkedHashMap<>(labels);
    some.keySet().removeAll(dropped);
    return new Stratum(some);
  }

  /** Its parts, which have a label in each of these dimensions too. The last changes fastest. */
  List<Stratum> split(Collection<Dimension> dimensions) {
    List<Stratum> parts = List.of(this);
    for (Dimension dimension : dimensions) {
      if (!has(dimension)) {
        List<Stratum> finer = new ArrayList<>();
        for (Stratum part : parts) {
          dimension.labels.forEach(label -> finer.add(part.with(dimension, label)));
        }
        parts = finer;
      }
    }
    return parts;
  }

  boolean contains(Stratum part) {
    return part.labels.entrySet().containsAll(labels.entrySet());
  }

  /** The declared share of a larger stratum that this one has. */
  double shareOf(Stratum whole) {
    return labels.entrySet().stream()
        .filter(entry -> !whole.has(entry.getKey()))
        .mapToDouble(entry -> entry.getKey().share(entry.getValue()))
        .reduce(1, (a, b) -> a * b);
  }
}
