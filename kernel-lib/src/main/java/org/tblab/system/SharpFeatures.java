package org.tblab.system;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.tblab.expr.Op;
import org.tblab.expr.Tape;

/**
 * Finds the parts of an expression that place its corners and spikes, such as {@code I - 500} in
 * {@code exp(-1e6*(I - 500)^2)}. However narrow the feature, such a part is smooth, and changes
 * sign or turns there.
 */
final class SharpFeatures {
  /** How a node depends on the compartments, in rising order. */
  private enum Dependence {
    NONE,
    LINEAR,
    NONLINEAR
  }

  private final List<Tape.Node> nodes;
  private final List<Dependence> dependence = new ArrayList<>();

  /** The nodes made of numbers and the time alone, which not even a scale-up moves. */
  private final BitSet timeAlone = new BitSet();

  private final Set<Integer> parts = new LinkedHashSet<>();

  private SharpFeatures(Tape tape) {
    nodes = new ArrayList<>(tape.nodes());
    for (Tape.Node node : tape.nodes()) {
      if (node instanceof Tape.Step step) {
        timeAlone.set(dependence.size(), timeAlone.get(step.a()) && timeAlone.get(step.b()));
        dependence.add(dependence(step));
        watch(step);
      } else {
        timeAlone.set(
            dependence.size(),
            node instanceof Tape.Time
                || node instanceof Tape.Lookup
                || node instanceof Tape.Constant);
        dependence.add(node instanceof Tape.State ? Dependence.LINEAR : Dependence.NONE);
      }
    }
  }

  /** A tape with an output for each such part, inner ones first. */
  static Tape of(Tape tape) {
    SharpFeatures found = new SharpFeatures(tape);
    return new Tape(found.parts.isEmpty() ? List.of() : found.nodes, List.copyOf(found.parts));
  }

  private Dependence dependence(Tape.Step step) {
    Dependence a = dependence.get(step.a());
    Dependence b = dependence.get(step.b());
    Dependence higher = a.compareTo(b) > 0 ? a : b;
    boolean linear =
        Set.of(Op.ADD, Op.SUBTRACT, Op.NEGATE).contains(step.op())
            || (step.op() == Op.MULTIPLY && (a == Dependence.NONE || b == Dependence.NONE))
            || (step.op() == Op.DIVIDE && b == Dependence.NONE);
    return linear || higher == Dependence.NONE ? higher : Dependence.NONLINEAR;
  }

  private void watch(Tape.Step step) {
    Op op = step.op();
    if (timeAlone.get(step.a()) && timeAlone.get(step.b())) {
      return;
    }
    if (op == Op.MIN || op == Op.MAX) {
      parts.add(nodes.size());
      nodes.add(new Tape.Step(Op.SUBTRACT, step.a(), step.b()));
    } else if (op == Op.ABS || op == Op.SIGN || op == Op.TANH || op == Op.EXP || op == Op.POW) {
      watch(step.a(), Dependence.LINEAR);
      watch(step.b(), Dependence.LINEAR);
    } else if (op == Op.MULTIPLY && step.a() == step.b()) {
      watch(step.a(), Dependence.LINEAR);
    } else if (op == Op.DIVIDE) {
      // A sum of compartments, such as N, has no dip that the solver's steps do not follow.
      watch(step.b(), Dependence.NONLINEAR);
    }
  }

  /** Parts in {@code t} alone are left to {@link RateBreakpoints}. */
  private void watch(int node, Dependence least) {
    if (dependence.get(node).compareTo(least) >= 0) {
      parts.add(node);
    }
  }
}
