package org.tblab.control.solver;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tblab.control.problem.ControlProblem;
import org.tblab.control.problem.Corners;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Form;
import org.tblab.expr.Op;
import org.tblab.expr.Subexpressions;
import org.tblab.model.Structure;

/**
 * Rounds off each min, max and abs whose corner a run can cross. An optimum often lies along such a
 * corner, as with a cost of {@code max(0, I - 1000)}, and Newton's method cannot settle there. The
 * radius is a parameter, which shrinks with the barrier until it no longer shows in the cost.
 */
final class RoundedCorners {
  /** The model's structure, with a last parameter for the radius if any corner is rounded. */
  final Structure structure;

  private final ControlProblem problem;
  private final Expr.Sym radius;
  private final Map<String, Expr> lets = new HashMap<>();

  /** For each difference that changes sign, its usual size. */
  private final Map<Expr, Double> sizes = new HashMap<>();

  /** The function gives an expression's values along some runs. With none, nothing is rounded. */
  RoundedCorners(ControlProblem problem, Function<Expr, double[]> samples) {
    this.problem = problem;
    Structure own = problem.structure();
    String name = "radius";
    while (own.kind(name).isPresent()) {
      name += "x";
    }
    radius = new Expr.Sym(name);
    own.lets().values().forEach(expr -> find(expr, samples));
    own.equations().values().forEach(expr -> find(expr, samples));
    List.of(problem.running(), problem.terminal()).forEach(expr -> find(expr, samples));
    problem.limits().forEach(limit -> find(limit.quantity(), samples));
    structure = any() ? problem.model().plus("parameter " + name + " = 0").structure() : own;
    own.lets()
        .forEach(
            (let, expr) -> {
              Expr rounded = apply(expr);
              if (!rounded.equals(expr)) {
                lets.put(let, rounded);
              }
            });
  }

  boolean any() {
    return !sizes.isEmpty();
  }

  private Expr withCorners(Expr expr) {
    return expr instanceof Expr.Piecewise linear
            && linear.form() == Form.LINEAR
            && problem.followsControls(linear.arguments().get(0))
        ? Corners.ofLinear(linear)
        : expr;
  }

  private void find(Expr given, Function<Expr, double[]> samples) {
    Expr expr = withCorners(given);
    expr.children().forEach(child -> find(child, samples));
    Expr difference = difference(expr);
    if (difference != null && problem.followsControls(difference)) {
      double[] values = samples.apply(difference);
      double size =
          Arrays.stream(values)
              .map(Math::abs)
              .sorted()
              .skip(values.length / 2)
              .findFirst()
              .orElse(0);
      if (Arrays.stream(values).anyMatch(value -> value < -1e-6 * size)
          && Arrays.stream(values).anyMatch(value -> value > 1e-6 * size)) {
        sizes.put(difference, size);
      }
    }
  }

  /** What is zero at the corner; null if there is no corner. */
  private static @Nullable Expr difference(Expr expr) {
    if (expr instanceof Expr.Call call && List.of(Op.ABS, Op.MIN, Op.MAX).contains(call.op())) {
      List<Expr> parts = call.arguments();
      return call.op() == Op.ABS ? parts.get(0) : Algebra.subtract(parts.get(0), parts.get(1));
    }
    return null;
  }

  /**
   * The expression with hyperbolas in place of corners, and with the lets that have any written
   * out.
   */
  Expr apply(Expr given) {
    Expr expr = withCorners(given);
    if (!any()) {
      return given;
    } else if (expr instanceof Expr.Sym sym) {
      return lets.getOrDefault(sym.name(), sym);
    }
    Expr inner = Subexpressions.map(expr, this::apply);
    Double size = sizes.get(difference(expr));
    if (size == null || !(inner instanceof Expr.Call call)) {
      return inner;
    }
    Expr two = Algebra.number(2);
    Expr squares =
        Algebra.sum(
            Algebra.power(Objects.requireNonNull(difference(call)), two),
            Algebra.power(Algebra.product(Algebra.number(size), radius), two));
    Expr distance = Algebra.call(Op.SQRT, squares);
    Expr signed = call.op() == Op.MIN ? Algebra.negate(distance) : distance;
    return call.op() == Op.ABS
        ? distance
        : Algebra.divide(Algebra.sum(Algebra.sum(call.arguments()), signed), two);
  }
}
