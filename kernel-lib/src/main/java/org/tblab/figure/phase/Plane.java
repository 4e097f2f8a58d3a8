package org.tblab.figure.phase;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tblab.expr.CompiledTape;
import org.tblab.model.Model;
import org.tblab.numerics.Graphs;
import org.tblab.numerics.Vectors;
import org.tblab.system.CompiledModel;

/** The model's states that the points of a plane stand for, and its rates of change there. */
final class Plane {
  /** A net change below this share of the gross flows is rounding error. */
  private static final double ROUNDING = 1e-11;

  private static final int SAMPLES = 24;

  /** Compartments whose sum stays at its initial value; {@code rest} are those on no axis. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Total(int[] members, int[] rest, double sum) {}

  final int x;
  final int y;
  private final CompiledModel compiled;
  private final CompiledTape.Evaluator evaluator;
  private final double[] values;
  final double[] initial;
  private final double[] rates;
  private final List<Total> totals = new ArrayList<>();
  private final SplittableRandom random = new SplittableRandom(1);

  Plane(Model model, int x, int y) {
    this.x = x;
    this.y = y;
    compiled = CompiledModel.of(model);
    evaluator = compiled.rates();
    values = model.values();
    initial = model.initialState();
    rates = new double[compiled.flows()];
    int[] from = IntStream.range(0, rates.length).map(compiled::source).toArray();
    int[] to = IntStream.range(0, rates.length).map(compiled::target).toArray();
    int[] label =
        Graphs.components(initial.length, from, to, flow -> from[flow] >= 0 && to[flow] >= 0);
    // Unlike a total for the equilibria, this may take in a class that feeds nothing back, and
    // need hold only at its own sum, as when births are mu*1000.
    IntPredicate live =
        i -> i == x || i == y || !model.structure().isTally(model.compartments().get(i));
    for (int head : Vectors.where(label.length, i -> label[i] == i)) {
      Stream.of(live, i -> true)
          .map(counted -> Vectors.where(label.length, i -> label[i] == head && counted.test(i)))
          .map(
              members ->
                  new Total(
                      members,
                      IntStream.of(members).filter(i -> i != x && i != y).toArray(),
                      Vectors.sum(Vectors.pick(initial, members))))
          .filter(total -> total.members.length > 0 && isKept(total))
          .findFirst()
          .ifPresent(totals::add);
    }
  }

  private double[] randomState() {
    double size = Math.max(Vectors.largest(initial), Double.MIN_NORMAL);
    return random.doubles(initial.length).map(u -> size * Math.pow(1e-3, u)).toArray();
  }

  private static void rescale(double[] state, int[] members, double sum) {
    double now = Vectors.sum(Vectors.pick(state, members));
    IntStream.of(members)
        .forEach(i -> state[i] = now > 0 ? sum * state[i] / now : sum / members.length);
  }

  private boolean isKept(Total total) {
    for (int sample = 0; sample < SAMPLES; sample++) {
      double[] state = randomState();
      rescale(state, total.members, total.sum);
      if (!(Math.abs(change(state, total.members)) <= ROUNDING * gross(total.members))) {
        return false;
      }
    }
    return true;
  }

  /** The rate of change of the compartments' sum. */
  double change(double[] state, int... members) {
    evaluator.evaluate(0, state, values, rates);
    double net = 0;
    for (int flow = 0; flow < rates.length; flow++) {
      int sign = sign(flow, members);
      net += sign == 0 ? 0 : sign * rates[flow];
    }
    return net;
  }

  /** The flows in and out at the state that {@link #change} was last given. */
  private double gross(int... members) {
    return IntStream.range(0, rates.length)
        .filter(flow -> sign(flow, members) != 0)
        .mapToDouble(flow -> Math.abs(rates[flow]))
        .sum();
  }

  private int sign(int flow, int[] members) {
    int sign = 0;
    for (int member : members) {
      sign += (compiled.target(flow) == member ? 1 : 0) - (compiled.source(flow) == member ? 1 : 0);
    }
    return sign;
  }

  /** Whether a total holds one of the two, or their sum, fixed, so that all paths lie on a line. */
  boolean isLine() {
    return totals.stream().anyMatch(total -> total.rest.length == 0);
  }

  /** Whether one total counts both. */
  boolean sharesTotal() {
    return totals.stream().anyMatch(total -> total.members.length - total.rest.length == 2);
  }

  /** Whether the two rates of change are the same, whatever the other compartments hold. */
  boolean isPlanar() {
    for (int sample = 0; sample < SAMPLES; sample++) {
      double[] one = randomState();
      totals.forEach(total -> rescale(one, total.members, total.sum));
      double[] other = nearest(one[x], one[y], randomState());
      for (int axis : new int[] {x, y}) {
        if (!(Math.abs(change(one, axis) - change(other, axis)) <= ROUNDING * gross(axis))) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * A state with the model's totals at this point or, where they do not allow it, at the nearest
   * towards zero. The other compartments are as in {@code like}, or in its proportions.
   */
  double[] nearest(double across, double up, double[] like) {
    double[] state = like.clone();
    state[x] = across;
    state[y] = up;
    for (Total total : totals) {
      int[] shown = IntStream.of(total.members).filter(i -> i == x || i == y).toArray();
      double left = total.sum - Vectors.sum(Vectors.pick(state, shown));
      if (left < 0 || total.rest.length == 0) {
        rescale(state, shown, total.sum);
      }
      rescale(state, total.rest, Math.max(0, left));
    }
    return state;
  }

  /**
   * A compartment's rate of change at a point of a planar model; NaN where the totals rule it out.
   */
  double changeAt(int axis, double across, double up) {
    double[] state = nearest(across, up, initial);
    return state[x] == across && state[y] == up ? change(state, axis) : Double.NaN;
  }
}
