package org.tblab.analysis.r0;

import static org.tblab.expr.Algebra.ONE;
import static org.tblab.expr.Algebra.ZERO;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.tblab.analysis.network.ConservedTotal;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.analysis.r0.TapeRecorder.Unsuitable;
import org.tblab.expr.Algebra;
import org.tblab.expr.CompiledTape;
import org.tblab.expr.Derivatives;
import org.tblab.expr.Expr;
import org.tblab.model.Feature;
import org.tblab.model.Structure;
import org.tblab.numerics.PerronRoot;
import org.tblab.numerics.Vectors;

/**
 * The next-generation matrix as straight-line code in a few varied values. The steps of the numeric
 * method are done once, in symbols, with a typical set of values to say which entries matter.
 */
final class CompiledR0 {
  private final FlowNetwork network;
  private final Structure structure;
  private final TapeRecorder recorder = new TapeRecorder();
  private final Map<String, Expr> known = new HashMap<>();
  private final int entries;
  private final CompiledTape code;

  /** The rates and their derivatives at a state. */
  private final class Rates {
    private final Map<String, Expr> values = new HashMap<>(known);
    private final Map<String, Map<Integer, Expr>> slopes = new HashMap<>();

    Rates(Expr[] state, int... by) throws Unsuitable {
      IntStream.range(0, state.length).forEach(i -> values.put(network.name(i), state[i]));
      IntStream.of(by).forEach(i -> slopes.put(network.name(i), Map.of(i, ONE)));
      for (Map.Entry<String, Expr> let : structure.lets().entrySet()) {
        values.put(let.getKey(), value(let.getValue(), values));
        slopes.put(let.getKey(), gradient(let.getValue()));
      }
    }

    Expr rate(int flow) throws Unsuitable {
      return value(structure.flows().get(flow).rate(), values);
    }

    Map<Integer, Expr> gradient(int flow) throws Unsuitable {
      return gradient(structure.flows().get(flow).rate());
    }

    private Map<Integer, Expr> gradient(Expr expr) throws Unsuitable {
      Map<Integer, Expr> gradient = new TreeMap<>();
      for (var partial : Derivatives.gradient(expr, slopes::containsKey).entrySet()) {
        Expr outer = value(partial.getValue(), values);
        for (var inner : slopes.getOrDefault(partial.getKey(), Map.of()).entrySet()) {
          Expr sum = gradient.getOrDefault(inner.getKey(), ZERO);
          gradient.put(inner.getKey(), recorder.plusProduct(sum, outer, inner.getValue()));
        }
      }
      return gradient;
    }
  }

  CompiledR0(ReproductionNumber number, double[] typical, Set<Integer> varied) throws Unsuitable {
    network = number.network;
    structure = network.structure;
    if (structure.features().contains(Feature.STATE_SWITCHES)) {
      throw new Unsuitable(); // Only the numeric method sees a state that is on a switch.
    }
    known.put(Expr.TIME, Algebra.number(number.balance.time));
    for (List<String> names :
        List.of(structure.parameters(), network.full.written.compartments())) {
      for (String name : names) {
        int slot = structure.slot(name);
        known.put(
            name, varied.contains(slot) ? recorder.parameter(slot) : Algebra.number(typical[slot]));
      }
    }
    double[] numeric = number.diseaseFree.find(typical).state();
    NextGenerationMatrix matrix = new NextGenerationMatrix(number.balance);
    if (new StabilityCheck(number.balance, numeric, matrix.chain).mayGrowOutside()) {
      throw new Unsuitable();
    }
    entries = matrix.entries.length;
    Expr[] state = diseaseFree(numeric, ConservedTotal.withoutInfection(number.balance));
    code = CompiledTape.of(recorder.tape(nextGeneration(new Rates(state, matrix.chain), matrix)));
  }

  /** R0 from the values, for one thread. It gives NaN where the numeric method must decide. */
  ToDoubleFunction<double[]> evaluator() {
    CompiledTape.Evaluator evaluator = code.evaluator();
    double[] out = new double[code.outputs()];
    double[] noState = {};
    double[][] k = new double[entries][entries];
    return values -> {
      evaluator.evaluate(0, noState, values, out);
      if (!(out[0] > 0 && out[1] >= 0 && Double.isFinite(Vectors.sum(out)))) {
        return Double.NaN;
      }
      for (int i = 0; i < entries; i++) {
        System.arraycopy(out, 2 + i * entries, k[i], 0, entries);
      }
      return PerronRoot.radius(k);
    };
  }

  private Expr value(Expr expr, Map<String, Expr> values) throws Unsuitable {
    return recorder.of(expr.replace(sym -> Objects.requireNonNull(values.get(sym.name()))));
  }

  private Expr[] start() throws Unsuitable {
    Map<String, Expr> values = new HashMap<>(known);
    for (Map.Entry<String, Expr> formula : network.full.initialFormulas().entrySet()) {
      values.put(formula.getKey(), value(formula.getValue(), values));
    }
    Expr[] start = structure.compartments().stream().map(values::get).toArray(Expr[]::new);
    for (int i = 0; i < network.full.written.compartments().size(); i++) {
      recorder.requireAmount(start[i]);
    }
    for (int i : network.infected) {
      if (network.origin[i] >= 0) {
        start[network.origin[i]] = recorder.plusProduct(start[network.origin[i]], ONE, start[i]);
      }
      start[i] = ZERO;
    }
    return start;
  }

  /** The numeric state if the varied values cannot move it; else linear demography, solved. */
  private Expr[] diseaseFree(double[] numeric, List<ConservedTotal> totals) throws Unsuitable {
    int[] others = network.live(i -> !network.isInfected[i]);
    Expr[] unknown = zeros(1, network.size)[0];
    IntStream.of(others).forEach(i -> unknown[i] = recorder.unknown(i));
    Rates general = new Rates(unknown, others);
    Expr[] start = start();
    boolean moves = Arrays.stream(start).anyMatch(recorder::usesParameters);
    for (int flow = 0; flow < network.flows; flow++) {
      moves |= recorder.usesParameters(general.rate(flow));
    }
    if (!moves) {
      return Arrays.stream(numeric).mapToObj(Algebra::number).toArray(Expr[]::new);
    }
    int[] fixed = totals.stream().mapToInt(ConservedTotal::place).toArray();
    int[] order =
        IntStream.concat(
                IntStream.of(others).filter(i -> Arrays.binarySearch(fixed, i) < 0),
                IntStream.of(fixed))
            .toArray();
    Expr[][] system = demography(general, order);
    for (int t = 0; t < fixed.length; t++) {
      Expr[] row = system[order.length - fixed.length + t];
      row[order.length] = ZERO;
      for (int j = 0; j < order.length; j++) {
        row[j] = Algebra.number(totals.get(t).weights()[order[j]]);
        row[order.length] = recorder.plusProduct(row[order.length], row[j], start[order[j]]);
      }
    }
    recorder.solve(system);
    for (int j = 0; j < order.length; j++) {
      start[order[j]] = system[j][order.length];
      recorder.requireAmount(start[order[j]]);
    }
    return start;
  }

  /** Losses less gains for each compartment, and then its constant inflow. */
  private Expr[][] demography(Rates general, int[] order) throws Unsuitable {
    Rates empty = new Rates(zeros(1, network.size)[0]);
    int[] place = places(order);
    Expr[][] system = zeros(order.length, order.length + 1);
    for (int flow = 0; flow < network.flows; flow++) {
      Map<Integer, Expr> terms =
          new TreeMap<>(Map.of(order.length, Algebra.negate(empty.rate(flow))));
      general.gradient(flow).forEach((i, slope) -> terms.put(place[i], slope));
      if (terms.values().stream().anyMatch(recorder::usesUnknowns)) {
        throw new Unsuitable();
      }
      add(system, place, network.source[flow], ONE, terms);
      add(system, place, network.target[flow], Algebra.negate(ONE), terms);
    }
    return system;
  }

  /** The entries of K, row by row. */
  private List<Expr> nextGeneration(Rates rates, NextGenerationMatrix typical) throws Unsuitable {
    int size = typical.chain.length;
    int[] place = places(typical.chain);
    Expr[][] f = zeros(size, size);
    Expr[][] v = zeros(size, size + entries);
    for (int flow = 0; flow < network.flows; flow++) {
      Map<Integer, Expr> terms = new TreeMap<>();
      rates.gradient(flow).forEach((i, slope) -> terms.put(place[i], slope));
      boolean infection = network.isInfection[flow];
      add(v, place, network.source[flow], ONE, terms);
      add(
          infection ? f : v,
          place,
          network.target[flow],
          Algebra.number(infection ? 1 : -1),
          terms);
    }
    for (int e = 0; e < entries; e++) {
      v[typical.entries[e]][size + e] = ONE;
    }
    // Where V is no M-matrix, the numeric method holds R0 against the eigenvalues.
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        if (i != j && !v[i][j].equals(ZERO)) {
          recorder.requireAmount(Algebra.negate(v[i][j]));
        }
      }
    }
    recorder.solve(v);
    List<Expr> k = new ArrayList<>();
    for (int row : typical.entries) {
      Expr[] sums = zeros(1, entries)[0];
      for (int j = 0; j < size; j++) {
        if (!f[row][j].equals(ZERO)) {
          recorder.requireAmount(f[row][j]);
          for (int e = 0; e < entries; e++) {
            sums[e] = recorder.plusProduct(sums[e], f[row][j], v[j][size + e]);
          }
        }
      }
      k.addAll(Arrays.asList(sums));
    }
    return k;
  }

  private void add(
      Expr[][] matrix, int[] place, int compartment, Expr sign, Map<Integer, Expr> terms)
      throws Unsuitable {
    if (compartment >= 0 && place[compartment] >= 0) {
      Expr[] row = matrix[place[compartment]];
      for (Map.Entry<Integer, Expr> term : terms.entrySet()) {
        row[term.getKey()] = recorder.plusProduct(row[term.getKey()], sign, term.getValue());
      }
    }
  }

  /** Each compartment's place among the given ones, or -1. */
  private int[] places(int[] among) {
    int[] place = new int[network.size];
    Arrays.fill(place, -1);
    IntStream.range(0, among.length).forEach(k -> place[among[k]] = k);
    return place;
  }

  private static Expr[][] zeros(int rows, int columns) {
    Expr[][] matrix = new Expr[rows][columns];
    for (Expr[] row : matrix) {
      Arrays.fill(row, ZERO);
    }
    return matrix;
  }
}
