package org.tblab.system;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.CompiledTape;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.expr.Tape;
import org.tblab.model.Feature;
import org.tblab.model.Intervention;
import org.tblab.model.Structure;
import org.tblab.support.Internal;

/**
 * The switches of a model's rates and triggers. Each has a <i>gap</i>, such as {@code I - 500}, and
 * a <i>side</i>, which is the gap's sign. The code here reads the sides from the end of the values,
 * so a solver can hold them through a step: the rates stay smooth, and the place where a gap
 * changes sign is found afterwards (discontinuity locking; Park and Barton, ACM TOMACS 6, 1996).
 */
@Internal
public final class Switches {
  /** The place of the first side among the values. */
  public final int firstSide;

  /** The rates and conditions, with no side held. */
  public final Tape tape;

  /** An output for each switch, inner ones first. */
  public final CompiledTape gaps;

  /** An output for each trigger: 1 if its condition holds. */
  public final CompiledTape conditions;

  private final CompiledModel compiled;
  private final CompiledTape derivatives;
  private final CompiledTape rates;
  private final List<Expr.Piecewise> series;
  private final List<Tape.Lookup> lookups;
  private final List<Tape.Node> held;
  private final List<Integer> gapNodes = new ArrayList<>();
  private final List<Expr> sources = new ArrayList<>();
  private final BitSet foreseen = new BitSet();
  private final BitSet drifting = new BitSet();

  /** Null for a model that has none. */
  public static @Nullable Switches of(Structure structure, CompiledModel compiled) {
    boolean any =
        structure.features().contains(Feature.PIECEWISE_RATES) || !structure.triggers().isEmpty();
    return any ? new Switches(structure, compiled) : null;
  }

  private Switches(Structure structure, CompiledModel compiled) {
    this.compiled = compiled;
    List<Expr> outputs = new ArrayList<>(compiled.changes());
    int firstRate = outputs.size();
    structure.flows().forEach(flow -> outputs.add(flow.rate()));
    int firstCondition = outputs.size();
    structure.triggers().forEach(trigger -> outputs.add(trigger.condition()));
    int end = outputs.size();
    // These are laid only to learn which of them each switch comes from.
    outputs.addAll(structure.piecewiseRates());
    structure.triggers().forEach(trigger -> outputs.addAll(trigger.condition().piecewiseParts()));
    series =
        outputs.subList(end, outputs.size()).stream()
            .map(Expr.Piecewise.class::cast)
            .filter(Expr.Piecewise::isSeries)
            .distinct()
            .toList();
    tape = compiled.tape(outputs);
    lookups = tape.lookups();
    firstSide = structure.parameters().size() + structure.compartments().size() + lookups.size();
    held = new ArrayList<>(tape.nodes());
    hold(structure);
    Set<Integer> named = new HashSet<>();
    for (int i = outputs.size() - 1; i >= end; i--) {
      for (Tape.Node node : only(List.of(tape.outputs().get(i))).nodes()) {
        if (node instanceof Tape.Parameter side
            && side.index() >= firstSide
            && named.add(side.index())) {
          sources.set(side.index() - firstSide, outputs.get(i));
        }
      }
    }
    derivatives = CodeCache.code(only(tape.outputs().subList(0, firstRate)));
    rates = CodeCache.code(only(tape.outputs().subList(firstRate, firstCondition)));
    conditions = CodeCache.code(only(tape.outputs().subList(firstCondition, end)));
    gaps = CodeCache.code(only(gapNodes));
  }

  /** Puts a value in the place of each lookup and sign, and notes what each gap depends on. */
  private void hold(Structure structure) {
    Set<Tape.Node> gradual =
        structure.changes().stream()
            .filter(change -> change.timings().containsKey(Intervention.Timing.OVER))
            .map(change -> new Tape.Parameter(structure.slot(Objects.requireNonNull(change.to()))))
            .collect(Collectors.toSet());
    BitSet onRun = new BitSet();
    BitSet onTime = new BitSet();
    for (int i = 0; i < held.size(); i++) {
      Tape.Node node = held.get(i);
      if (node instanceof Tape.Step step) {
        onRun.set(i, onRun.get(step.a()) || onRun.get(step.b()));
        onTime.set(i, onTime.get(step.a()) || onTime.get(step.b()));
        if (step.op() == Op.SIGN) {
          foreseen.set(count(), !onRun.get(i));
          drifting.set(count(), onRun.get(i) && onTime.get(i));
          held.set(i, new Tape.Parameter(firstSide + count()));
          gapNodes.add(step.a());
          sources.add(new Expr.Sym("if"));
        }
      } else if (node instanceof Tape.Lookup lookup) {
        held.set(i, new Tape.Parameter(firstSide - lookups.size() + lookups.indexOf(lookup)));
      } else {
        onRun.set(i, node instanceof Tape.State || gradual.contains(node));
        onTime.set(i, node instanceof Tape.Time || gradual.contains(node));
      }
    }
  }

  private Tape only(List<Integer> outputs) {
    return new Tape(held, outputs).pruned();
  }

  /** As {@link CompiledModel#derivatives}, with each switch held on its side. */
  public CompiledTape.Evaluator derivatives() {
    return orElse(derivatives.evaluator(), compiled.derivatives());
  }

  /** The same for {@link CompiledModel#rates}. */
  public CompiledTape.Evaluator rates() {
    return orElse(rates.evaluator(), compiled.rates());
  }

  /**
   * A branch may have no value beyond its switch, as in {@code if(x > 0, sqrt(x), 0)}. The other
   * serves there.
   */
  private static CompiledTape.Evaluator orElse(
      CompiledTape.Evaluator held, CompiledTape.Evaluator free) {
    return (time, at, values, out) -> {
      held.evaluate(time, at, values, out);
      for (double value : out) {
        if (!Double.isFinite(value)) {
          free.evaluate(time, at, values, out);
          return;
        }
      }
    };
  }

  /** Holds the pieces of data that apply at this time, in the values just before the sides. */
  public void holdData(double time, double[] values) {
    for (int i = 0; i < lookups.size(); i++) {
      values[firstSide - lookups.size() + i] = lookups.get(i).at(time);
    }
  }

  /** The interpolations in {@code t} through plain numbers. */
  public List<Expr.Piecewise> series() {
    return series;
  }

  /** The length of the values that this code reads. */
  public int size() {
    return firstSide + count();
  }

  public int count() {
    return gapNodes.size();
  }

  /**
   * Whether the gap depends on time alone, so that {@link RateBreakpoints} finds its zeros in
   * advance.
   */
  public boolean isForeseen(int which) {
    return foreseen.get(which);
  }

  /** Whether a gap that is not foreseen changes even while the compartments stay the same. */
  public boolean drifts(int which) {
    return drifting.get(which);
  }

  /** One gap alone. */
  public Outputs gap(int which) {
    return new Outputs(List.of(source(which)), only(List.of(gapNodes.get(which))), true);
  }

  /** The comparison or interpolation that has this switch. */
  public Expr source(int which) {
    return sources.get(which);
  }
}
