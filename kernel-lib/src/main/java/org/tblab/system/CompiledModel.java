package org.tblab.system;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.tblab.expr.Algebra;
import org.tblab.expr.CompiledTape;
import org.tblab.expr.Expr;
import org.tblab.expr.Tape;
import org.tblab.model.Flow;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.support.Internal;

/**
 * A model's rates and their exact derivatives, as compiled code. Each part is compiled when it is
 * first needed, and shared by all models with the same names and rates.
 *
 * <p>Everything here takes the time, a state and {@link Model#values}, and ignores interventions.
 * The evaluators that it hands out hold scratch space, so each thread takes its own.
 */
@Internal
public final class CompiledModel {

  private final Structure structure;
  private final int[] sources;
  private final int[] targets;
  private final int[] counters;
  private final Supplier<Tape> tape = Suppliers.memoize(() -> tape(changes()));
  private final Supplier<CompiledTape> derivatives =
      Suppliers.memoize(() -> CompiledTape.of(tape.get()));
  private final Supplier<CompiledTape> rates = Suppliers.memoize(() -> compile(rateExpressions()));
  private final Supplier<CompiledTape> spikeCentres =
      Suppliers.memoize(() -> CodeCache.code(SpikeCentres.of(tape.get())));
  private final Supplier<PartialDerivatives> byState;
  private final Supplier<PartialDerivatives> byAll;
  private final Supplier<CompiledTape> hessian;

  private final Supplier<int[][]> lineages;
  private final Supplier<int[]> drains;
  private final Supplier<SparseJacobian> sparseJacobian =
      Suppliers.memoize(this::newSparseJacobian);

  CompiledModel(Structure structure) {
    this.structure = structure;
    List<Flow> flows = structure.flows();
    int first = structure.compartments().size();
    sources =
        flows.stream().mapToInt(f -> f.from() == null ? -1 : structure.index(f.from())).toArray();
    targets = flows.stream().mapToInt(f -> f.to() == null ? -1 : structure.index(f.to())).toArray();
    counters =
        flows.stream()
            .mapToInt(f -> f.name() == null ? -1 : first + structure.flowNames().indexOf(f.name()))
            .toArray();
    byState = Suppliers.memoize(() -> new PartialDerivatives(structure, false));
    byAll = Suppliers.memoize(() -> new PartialDerivatives(structure, true));
    hessian = Suppliers.memoize(() -> RateHessian.compile(structure));
    lineages = Suppliers.memoize(() -> Lineages.of(structure));
    drains = Suppliers.memoize(() -> Drains.of(structure));
  }

  public static CompiledModel of(Model model) {
    return CodeCache.model(model.structure());
  }

  /** The number of compartments. */
  public int size() {
    return structure.compartments().size();
  }

  /** The compartments and, after them, a running total for each flow name. */
  public int extendedSize() {
    return size() + structure.flowNames().size();
  }

  /** The number of flows. */
  public int flows() {
    return sources.length;
  }

  /** The compartment that a flow leaves, or -1. */
  public int source(int flow) {
    return sources[flow];
  }

  /** The compartment that a flow enters, or -1. */
  public int target(int flow) {
    return targets[flow];
  }

  /** The place of a flow's running total in the extended state, or -1. */
  public int counter(int flow) {
    return counters[flow];
  }

  /** The right-hand side, with {@link #extendedSize} outputs. It reads only the compartments. */
  public CompiledTape.Evaluator derivatives() {
    return derivatives.get().evaluator();
  }

  /** The right-hand side before compiling, for generating other code from it. */
  public Tape tape() {
    return tape.get();
  }

  /** Any expressions of the model's names, before compiling. */
  public Tape tape(List<Expr> outputs) {
    Tape.Builder builder = inputs(structure);
    Overflow overflow = new Overflow(structure);
    overflow.lets.forEach(builder::define);
    outputs.forEach(output -> builder.output(overflow.avoided(output)));
    return builder.build();
  }

  /** An output for each difference at whose zero a rate may have a spike. Most have none. */
  public CompiledTape spikeCentres() {
    return spikeCentres.get();
  }

  /** The rate of each flow. */
  public CompiledTape.Evaluator rates() {
    return rates.get().evaluator();
  }

  /** Compiles any expressions of the model's names, such as its lets. */
  public CompiledTape compile(List<Expr> outputs) {
    return CodeCache.code(tape(outputs));
  }

  /** Derivatives by the compartments and then the time: {@code size() + 1} columns. */
  public Jacobian jacobian() {
    return new Jacobian(this, sources.length, byState.get());
  }

  /** Derivatives by the compartments, the time and then the parameters. */
  public Jacobian jacobianWithParameters() {
    return new Jacobian(this, sources.length, byAll.get());
  }

  /** The Jacobian in the form that the stiff method factors. */
  public SparseJacobian sparseJacobian() {
    return sparseJacobian.get();
  }

  private SparseJacobian newSparseJacobian() {
    return new SparseJacobian(this, byState.get());
  }

  /** The compartments of each lineage, which must not be changed. See {@link Lineages}. */
  public int[][] lineages() {
    return lineages.get();
  }

  /** The compartments that may dip below zero, which must not be changed. See {@link Drains}. */
  public int[] drains() {
    return drains.get();
  }

  /**
   * Roughly how many explicit steps cost as much as one stiff step: two for its evaluations, and
   * the rest for factoring. An evaluation is counted as the tape and 12 operations for each
   * component.
   */
  public double stiffCost() {
    double evaluation = tape().nodes().size() + 12.0 * extendedSize();
    return 2 + 0.5 * sparseJacobian().pattern.work / evaluation;
  }

  /** Exact second derivatives. */
  public RateHessian hessian() {
    return new RateHessian(structure, hessian.get());
  }

  /** A tape on which the compartments and parameters have their places. */
  static Tape.Builder inputs(Structure structure) {
    Tape.Builder builder = new Tape.Builder();
    structure.compartments().forEach(c -> builder.bind(c, new Tape.State(structure.index(c))));
    structure.parameters().forEach(p -> builder.bind(p, new Tape.Parameter(structure.slot(p))));
    return builder;
  }

  private List<Expr> rateExpressions() {
    return structure.flows().stream().map(Flow::rate).toList();
  }

  /** Each rate is computed once and used at both ends, so that a closed model keeps its total. */
  List<Expr> changes() {
    List<List<Expr>> terms = new ArrayList<>();
    for (int i = 0; i < extendedSize(); i++) {
      terms.add(new ArrayList<>());
    }
    List<Expr> all = rateExpressions();
    for (int flow = 0; flow < all.size(); flow++) {
      for (int gainer : new int[] {targets[flow], counters[flow]}) {
        if (gainer >= 0) {
          terms.get(gainer).add(0, all.get(flow));
        }
      }
      if (sources[flow] >= 0) {
        terms.get(sources[flow]).add(new Expr.Neg(all.get(flow)));
      }
    }
    return terms.stream().map(list -> list.isEmpty() ? Algebra.ZERO : new Expr.Sum(list)).toList();
  }
}
