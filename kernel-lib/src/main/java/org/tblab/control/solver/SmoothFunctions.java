package org.tblab.control.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.tblab.control.problem.Control;
import org.tblab.control.problem.ControlProblem;
import org.tblab.expr.CompiledTape;
import org.tblab.expr.Derivatives;
import org.tblab.expr.Expr;
import org.tblab.expr.Tape;
import org.tblab.model.Structure;
import org.tblab.numerics.Vectors;
import org.tblab.support.Interrupts;
import org.tblab.system.Outputs;

/**
 * Expressions of a point, with exact first and second derivatives. Lets stay as intermediate
 * variables and the chain rule is applied in numbers, so the code grows only as the model does.
 */
final class SmoothFunctions {
  /** A derivative of a row by one variable, or by two. Rows are the lets and then the outputs. */
  private record Entry(int row, int by, int and) {}

  private final List<Control> controls;
  private final ParameterPath parameters;
  private final int states;
  private final int size;
  private final int lets;
  private final int outputs;
  private final int radiusSlot;
  private final int[] slots;
  private final double[] values;
  private final Entry[] firsts;
  private final Entry[] seconds;
  private final double[] first;
  private final double[] second;
  private final Tape tape;
  private final CompiledTape.Evaluator valueCode;
  private final CompiledTape.Evaluator firstCode;
  private final CompiledTape.Evaluator secondCode;

  /** That of {@link RoundedCorners}. */
  double radius;

  /** A point holds so many states, which start as {@link Outputs} has them, and then the shares. */
  SmoothFunctions(
      ControlProblem problem,
      ParameterPath parameters,
      RoundedCorners corners,
      int states,
      List<Expr> given) {
    Structure structure = corners.structure;
    List<Expr> exprs = given.stream().map(corners::apply).toList();
    radiusSlot = problem.model().parameters().size();
    this.parameters = parameters;
    this.states = states;
    controls = problem.controls();
    size = states + controls.size();
    outputs = exprs.size();
    slots = controls.stream().mapToInt(control -> structure.slot(control.name())).toArray();
    values = problem.model().values();

    Map<String, Integer> places = new HashMap<>();
    structure.compartments().forEach(name -> places.put(name, places.size()));
    structure.flowNames().forEach(name -> places.put(name, places.size()));
    IntStream.range(0, slots.length).forEach(c -> places.put(controls.get(c).name(), states + c));
    Set<String> used = structure.uses(new Expr.Sum(exprs));
    List<Expr> rows = new ArrayList<>();
    structure
        .lets()
        .forEach(
            (name, expr) -> {
              if (used.contains(name) && expr.names().stream().anyMatch(places::containsKey)) {
                places.put(name, size + rows.size());
                rows.add(expr);
              }
            });
    lets = rows.size();
    rows.addAll(exprs);

    Map<Entry, Expr> once = new LinkedHashMap<>();
    Map<Entry, Expr> twice = new LinkedHashMap<>();
    for (int row = 0; row < rows.size(); row++) {
      for (Map.Entry<Integer, Expr> a : partials(rows.get(row), places, 0).entrySet()) {
        Interrupts.check();
        once.put(new Entry(row, a.getKey(), -1), a.getValue());
        for (Map.Entry<Integer, Expr> b : partials(a.getValue(), places, a.getKey()).entrySet()) {
          twice.put(new Entry(row, a.getKey(), b.getKey()), b.getValue());
        }
      }
    }
    firsts = once.keySet().toArray(Entry[]::new);
    seconds = twice.keySet().toArray(Entry[]::new);
    first = new double[firsts.length];
    second = new double[seconds.length];
    Outputs compiled = new Outputs(structure, exprs, true);
    tape = compiled.tape();
    valueCode = compiled.evaluator();
    firstCode = new Outputs(structure, List.copyOf(once.values()), true).evaluator();
    secondCode = new Outputs(structure, List.copyOf(twice.values()), true).evaluator();
  }

  private static Map<Integer, Expr> partials(Expr expr, Map<String, Integer> places, int from) {
    Map<Integer, Expr> byPlace = new LinkedHashMap<>();
    Derivatives.gradient(expr, name -> places.getOrDefault(name, -1) >= from)
        .forEach((name, partial) -> byPlace.put(Objects.requireNonNull(places.get(name)), partial));
    return byPlace;
  }

  Tape tape() {
    return tape;
  }

  /** The model's values at this time and point. The next call overwrites them. */
  double[] parameters(double time, double[] point) {
    parameters.fill(time, values);
    values[radiusSlot] = radius; // Otherwise an initial value, which no rate reads.
    for (int c = 0; c < slots.length; c++) {
      values[slots[c]] = controls.get(c).at(point[states + c]);
    }
    return values;
  }

  double[] values(double time, double[] point) {
    double[] out = new double[outputs];
    valueCode.evaluate(time, point, parameters(time, point), out);
    return out;
  }

  /** By output, and then by place in the point. */
  double[][] jacobian(double time, double[] point) {
    evaluate(firstCode, firsts, time, point, first);
    double[][] rows = new double[lets + outputs][size];
    for (int i = 0; i < firsts.length; i++) {
      Entry entry = firsts[i];
      if (entry.by < size) {
        rows[entry.row][entry.by] += first[i];
      } else {
        Vectors.add(rows[entry.row], first[i], rows[entry.by - size]);
      }
    }
    return Arrays.copyOfRange(rows, lets, rows.length);
  }

  /**
   * Adds Z'HZ to {@code sum}, where H is the Hessian of the weighted outputs and Z the tangents.
   */
  void addCurvature(
      double time, double[] point, double[] weights, double[][] tangents, double[][] sum) {
    if (seconds.length == 0) {
      return;
    }
    evaluate(firstCode, firsts, time, point, first);
    evaluate(secondCode, seconds, time, point, second);
    double[][] all = Arrays.copyOf(tangents, size + lets);
    for (int let = 0; let < lets; let++) {
      all[size + let] = new double[sum.length];
    }
    for (int i = 0; i < firsts.length && firsts[i].row < lets; i++) {
      Vectors.add(all[size + firsts[i].row], first[i], all[firsts[i].by]);
    }
    double[] rowWeights = new double[lets + outputs];
    System.arraycopy(weights, 0, rowWeights, lets, outputs);
    for (int i = firsts.length - 1; i >= 0; i--) {
      if (firsts[i].by >= size) {
        rowWeights[firsts[i].by - size] += rowWeights[firsts[i].row] * first[i];
      }
    }
    double[][] product = new double[all.length][sum.length];
    for (int i = 0; i < seconds.length; i++) {
      Entry entry = seconds[i];
      double value = rowWeights[entry.row] * second[i];
      Vectors.add(product[entry.by], value, all[entry.and]);
      if (entry.by != entry.and) {
        Vectors.add(product[entry.and], value, all[entry.by]);
      }
    }
    Matrices.addTransposedProduct(all, product, sum);
  }

  /** A slope that is infinite at an empty compartment, as that of sqrt(I) is, counts as zero. */
  private void evaluate(
      CompiledTape.Evaluator code, Entry[] entries, double time, double[] point, double[] out) {
    code.evaluate(time, point, parameters(time, point), out);
    for (int i = 0; i < out.length; i++) {
      out[i] = Double.isFinite(out[i]) ? out[i] * unit(entries[i].by) * unit(entries[i].and) : 0;
    }
  }

  private double unit(int place) {
    return place >= states && place < size ? controls.get(place - states).range() : 1;
  }
}
