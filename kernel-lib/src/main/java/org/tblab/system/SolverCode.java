package org.tblab.system;

import com.google.common.base.Suppliers;
import com.google.common.cache.CacheBuilder;
import java.util.List;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Supplier;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.support.Internal;

/** What the solvers work out once about a model's rates, and share between runs and threads. */
@Internal
public final class SolverCode {
  private static final ConcurrentMap<Object, SolverCode> RECENT =
      CacheBuilder.newBuilder().maximumSize(32).<Object, SolverCode>build().asMap();

  public final CompiledModel dynamics;
  public final int flows;

  /** See {@link Lineages}. */
  public final int[][] lineages;

  private final Supplier<SparseJacobian> jacobian;

  private SolverCode(Model model) {
    Structure structure = model.structure();
    dynamics = CompiledModel.of(model);
    lineages = Lineages.of(structure);
    flows = structure.flows().size();
    jacobian = Suppliers.memoize(() -> new SparseJacobian(structure, dynamics));
  }

  public static SolverCode of(Model model) {
    return RECENT.computeIfAbsent(
        List.of(model.structure().signature(), model.infected()), key -> new SolverCode(model));
  }

  public SparseJacobian jacobian() {
    return jacobian.get();
  }

  /** Roughly how many explicit steps cost as much as one stiff step. */
  public double stiffCost() {
    double evaluation = dynamics.tape().nodes().size() + 12.0 * dynamics.extendedSize();
    return 2 + 0.5 * jacobian().pattern.work / evaluation;
  }
}
