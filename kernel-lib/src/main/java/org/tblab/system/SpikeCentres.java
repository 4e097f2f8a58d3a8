package org.tblab.system;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.tblab.expr.Op;
import org.tblab.expr.Tape;

/**
 * Finds the differences at whose zeros a rate may have a spike or a window in the compartments'
 * values: {@code I - 500} in {@code exp(-k*(I - 500)^2)} or {@code max(0, 1 - abs(I - 500))}. Such
 * a difference is made even, by a power or {@code abs}, and then goes into an exponent, a
 * denominator, a {@code min} or a {@code max}. Two switches, logistic or {@code tanh}, make a
 * window too, at the zeros of their exponents, and so does one that is used twice, as in {@code
 * s*(1 - s)}. Few models have any. {@link SharpFeatures} finds more, which every step of every run
 * could not afford.
 */
final class SpikeCentres {
  private SpikeCentres() {}

  /** A tape with an output for each. */
  static Tape of(Tape tape) {
    List<Tape.Node> nodes = new ArrayList<>(tape.nodes());
    int count = nodes.size();
    boolean[] onState = new boolean[count];
    boolean[] signed = new boolean[count];
    // For each node, the differences that have been made even within it.
    BitSet[] even = new BitSet[count];
    // For each node, the exponents within it that may change sign.
    BitSet[] exponents = new BitSet[count];
    BitSet switches = new BitSet();
    BitSet centres = new BitSet();
    for (int i = 0; i < count; i++) {
      even[i] = new BitSet();
      exponents[i] = new BitSet();
      onState[i] = nodes.get(i) instanceof Tape.State;
      signed[i] = nodes.get(i) instanceof Tape.Constant constant && constant.value() < 0;
      if (nodes.get(i) instanceof Tape.Step step) {
        Op op = step.op();
        int a = step.a();
        int b = step.b();
        onState[i] = onState[a] || onState[b];
        signed[i] =
            op != Op.EXP
                && (signed[a] || signed[b] || op == Op.SUBTRACT || op == Op.NEGATE || op == Op.LOG);
        even[i].or(even[a]);
        even[i].or(even[b]);
        boolean corner = op == Op.MIN || op == Op.MAX;
        if (op == Op.EXP || op == Op.TANH || corner) {
          centres.or(even[i]);
        } else if (op == Op.DIVIDE || op == Op.POW) {
          centres.or(even[b]);
        }
        exponents[i].or(exponents[a]);
        exponents[i].or(exponents[b]);
        if (op == Op.DIVIDE || op == Op.POW) {
          switches.or(exponents[op == Op.POW ? a : b]);
        }
        if (op == Op.MULTIPLY || corner || op == Op.ABS || op == Op.POW) {
          BitSet twice = (BitSet) exponents[a].clone();
          twice.and(exponents[op == Op.POW ? a : b]);
          twice.and(switches);
          centres.or(twice);
        }
        if (onState[a] && signed[a]) {
          exponents[i].set(a, op == Op.EXP || op == Op.TANH || exponents[i].get(a));
          switches.set(a, op == Op.TANH || switches.get(a));
          if (op == Op.ABS || op == Op.POW || (op == Op.MULTIPLY && a == b)) {
            even[i].set(a);
          } else if (corner && onState[b] && signed[b]) {
            even[i].set(nodes.size());
            nodes.add(new Tape.Step(Op.SUBTRACT, a, b));
          }
        }
      }
    }
    // The error of a step shows a lone switch, since the rate differs at the step's two ends.
    if (switches.cardinality() > 1) {
      centres.or(switches);
    }
    return new Tape(centres.isEmpty() ? List.of() : nodes, centres.stream().boxed().toList());
  }
}
