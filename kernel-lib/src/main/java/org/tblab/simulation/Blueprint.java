package org.tblab.simulation;

import com.google.common.base.Suppliers;
import com.google.common.cache.CacheBuilder;
import java.util.List;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Supplier;
import org.tblab.model.Model;
import org.tblab.model.Structure;

/** What the solvers work out once about a model's rates, and share between runs and threads. */
final class Blueprint {
  private static final ConcurrentMap<Object, Blueprint> RECENT =
      CacheBuilder.newBuilder().maximumSize(32).<Object, Blueprint>build().asMap();

  final Dynamics dynamics;
  final int flows;

  /** See {@link Lineages}. */
  final int[][] lineages;

  private final Supplier<SparseJacobian> jacobian;

  private Blueprint(Model model) {
    Structure structure = model.structure();
    dynamics = Dynamics.of(model);
    lineages = Lineages.of(structure);
    flows = structure.flows().size();
    jacobian = Suppliers.memoize(() -> new SparseJacobian(structure, dynamics));
  }

  static Blueprint of(Model model) {
    return RECENT.computeIfAbsent(
        List.of(model.structure().signature(), model.infected()), key -> new Blueprint(model));
  }

  SparseJacobian jacobian() {
    return jacobian.get();
  }

  /** Roughly how many explicit steps cost as much as one stiff step. */
  double stiffCost() {
    double evaluation = dynamics.tape().nodes().size() + 12.0 * dynamics.extendedSize();
    return 2 + 0.5 * jacobian().pattern.work / evaluation;
  }
}
