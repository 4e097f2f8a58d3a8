package org.tblab.simulation;

import com.google.common.cache.CacheBuilder;
import java.util.List;
import java.util.concurrent.ConcurrentMap;
import org.tblab.model.Model;
import org.tblab.model.Structure;

/** What the solvers work out once about a model's rates, and share between runs and threads. */
final class Blueprint {
  private static final ConcurrentMap<Object, Blueprint> RECENT =
      CacheBuilder.newBuilder().maximumSize(32).<Object, Blueprint>build().asMap();

  final Dynamics dynamics;

  /** See {@link Lineages}. */
  final int[][] lineages;

  private Blueprint(Model model) {
    Structure structure = model.structure();
    dynamics = Dynamics.of(model);
    lineages = Lineages.of(structure);
  }

  static Blueprint of(Model model) {
    return RECENT.computeIfAbsent(
        List.of(model.structure().signature(), model.infected()), key -> new Blueprint(model));
  }
}
