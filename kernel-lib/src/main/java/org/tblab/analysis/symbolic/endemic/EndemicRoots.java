package org.tblab.analysis.symbolic.endemic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tblab.analysis.equilibrium.EquilibriumSearch;
import org.tblab.analysis.network.FlowBalance;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.analysis.symbolic.Factor;
import org.tblab.analysis.symbolic.Fraction;
import org.tblab.analysis.symbolic.NoFormulaException;
import org.tblab.numerics.PolynomialRoots;
import org.tblab.numerics.Vectors;
import org.tblab.support.Interrupts;
import org.tblab.support.Numbers;

/** The polynomial at the present values: its roots, held against the equilibria, and its folds. */
final class EndemicRoots {
  /** Two states are the same within this share of the largest compartment. */
  private static final double AGREEMENT = 1e-6;

  /** Folds are looked for between these powers of ten of R0, in so many steps for each. */
  private static final int LOWEST = -6;

  private static final int HIGHEST = 3;
  private static final int STEPS = 200;

  /** A root passes zero at R0 = 1, so the search also stops this near it on both sides. */
  private static final double BESIDE_ONE = 1e-10;

  /** The positive roots that are endemic states. */
  final List<Double> roots = new ArrayList<>();

  /** A positive root that is no state, or a state that is no root, as words about compartments. */
  record Mismatch(String words, List<String> compartments) {
    String text() {
      return words.formatted("`" + String.join("`, `", compartments) + "`");
    }
  }

  final List<Mismatch> mismatches = new ArrayList<>();

  final PolynomialDerivation derivation;
  private final FlowNetwork network;
  private final double[][] scaled;

  EndemicRoots(PolynomialDerivation derivation) {
    this.derivation = derivation;
    network = derivation.network;
    scaled =
        derivation.scaled.stream()
            .map(parts -> parts.stream().mapToDouble(Fraction::value).toArray())
            .toArray(double[][]::new);
    List<double[]> states = new ArrayList<>();
    double[] own = derivation.coefficients.stream().mapToDouble(Fraction::value).toArray();
    for (double root : PolynomialRoots.positive(own)) {
      double[] state = state(root, 1);
      int[] negative = negative(state);
      if (negative.length == 0) {
        roots.add(root);
        states.add(state);
      } else {
        note("The root " + Numbers.brief(root) + " is no state: %s would be negative.", negative);
      }
    }
    compareWithSearch(states);
  }

  private void compareWithSearch(List<double[]> states) {
    FlowBalance balance = new FlowBalance(network, 0);
    double[] values = network.full.written.values();
    int[] live = network.live(i -> true);
    for (double[] state : states) {
      balance.evaluate(state, values);
      balance.differentiate(state, values);
      if (!Arrays.stream(live)
          .allMatch(i -> state[i] == 0 || balance.isSteady(i, state, AGREEMENT))) {
        throw doesNotHold();
      }
    }
    for (double[] found : new EquilibriumSearch(balance, values).others()) {
      double size = Vectors.largest(Vectors.pick(found, live));
      boolean known =
          states.stream()
              .anyMatch(
                  state ->
                      Arrays.stream(live)
                          .allMatch(i -> Math.abs(state[i] - found[i]) <= AGREEMENT * size));
      if (!known && network.totalInfected(found) > 0) {
        int[] empty = network.live(i -> found[i] == 0);
        if (empty.length == 0) {
          throw doesNotHold();
        }
        note("There is also an endemic state with nobody in %s, which is not a root.", empty);
      }
    }
  }

  private void note(String words, int[] compartments) {
    mismatches.add(
        new Mismatch(words, Arrays.stream(compartments).mapToObj(network::name).toList()));
  }

  private static NoFormulaException doesNotHold() {
    return new NoFormulaException("the general polynomial does not hold at these values");
  }

  private int[] negative(double[] state) {
    return network.live(i -> !(state[i] >= 0 && Double.isFinite(state[i])));
  }

  private double[] state(double root, double scale) {
    Elimination elimination = derivation.elimination;
    Map<Factor, Double> at = Map.of(elimination.variable, root, derivation.system.scale, scale);
    double[] state = new double[network.size];
    for (int i : network.live(any -> true)) {
      Factor own = derivation.rates.factor(network.name(i));
      state[i] = elimination.state.getOrDefault(own, Fraction.of(own)).value(at);
    }
    return state;
  }

  /**
   * R0 wherever two endemic states meet as the scale changes, lowest first; empty unless R0 scales
   * with it.
   */
  Optional<List<Double>> folds() {
    double raised = derivation.raised.value();
    if (!derivation.scalesR0 || raised == 0) {
      return Optional.empty();
    }
    double[] stops =
        DoubleStream.concat(
                IntStream.rangeClosed(LOWEST * STEPS, HIGHEST * STEPS)
                    .filter(step -> step != 0)
                    .mapToDouble(step -> Math.pow(10, derivation.order * step / (double) STEPS)),
                DoubleStream.of(1 - BESIDE_ONE, 1 + BESIDE_ONE))
            .sorted()
            .map(number -> number / raised)
            .toArray();
    int[] counts = Arrays.stream(stops).mapToInt(scale -> rootsAt(scale).length).toArray();
    List<Double> folds = new ArrayList<>();
    for (int i = 1; i < stops.length; i++) {
      if (Math.abs(counts[i] - counts[i - 1]) >= 2) {
        int more = counts[i] > counts[i - 1] ? i : i - 1;
        double scale = lastWith(counts[more], stops[more], stops[2 * i - 1 - more]);
        if (negative(state(doubleRoot(rootsAt(scale)), scale)).length == 0) {
          folds.add(Math.pow(scale * raised, 1.0 / derivation.order));
        }
      }
    }
    return Optional.of(folds);
  }

  /** By bisection, the last scale on the way from one to another that has so many roots. */
  private double lastWith(int count, double from, double to) {
    double middle = (from + to) / 2;
    if (middle == from || middle == to) {
      return from;
    }
    return rootsAt(middle).length >= count
        ? lastWith(count, middle, to)
        : lastWith(count, from, middle);
  }

  private static double doubleRoot(double[] roots) {
    return roots[
        IntStream.range(1, roots.length)
            .boxed()
            .min(Comparator.comparingDouble(i -> roots[i] / roots[i - 1]))
            .orElseThrow()];
  }

  private double[] rootsAt(double scale) {
    Interrupts.check();
    return PolynomialRoots.positive(
        Arrays.stream(scaled).mapToDouble(parts -> PolynomialRoots.value(parts, scale)).toArray());
  }
}
