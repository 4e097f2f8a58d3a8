package org.tblab.control.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.tblab.control.problem.ControlProblem;
import org.tblab.control.problem.Limit;
import org.tblab.expr.Expr;
import org.tblab.model.Structure;
import org.tblab.support.Interrupts;
import org.tblab.system.RateBreakpoints;

/**
 * A problem as compiled functions of a <i>point</i>: the compartments, then the integrals (the
 * named flows if the final cost needs them, the running cost, and each budget), then the controls'
 * shares.
 */
final class ControlSystem {
  final ControlProblem problem;
  final int compartments;

  /** The place of the running cost's integral. The budgets' follow it. */
  final int cost;

  final int states;
  final int controls;

  /** The rate of change of each state. */
  final SmoothFunctions rates;

  /** The excess of each limit that holds at every time. */
  final SmoothFunctions excesses;

  final SmoothFunctions finalCost;
  final List<Limit> always;
  final List<Limit> budgets;

  /** What counts as a breach of 100%, for each of the problem's limits. */
  final double[] sizes;

  /** By what share of its size each limit is drawn in, to make up for errors of the mesh. */
  final double[] margins;

  /** The times at which something may jump, turn or peak, with both ends of the run. */
  final double[] corners;

  private final boolean rounded;
  private final double[] allowances;
  private final double[] initial;

  ControlSystem(ControlProblem problem, RoundedCorners rounded) {
    this.rounded = rounded.any();
    this.problem = problem;
    Structure structure = problem.structure();
    always = problem.limits(false);
    budgets = problem.limits(true);
    List<Expr> changes = new ArrayList<>();
    Map<String, Expr> equations = structure.equations();
    structure
        .compartments()
        .forEach(name -> changes.add(Objects.requireNonNull(equations.get(name))));
    compartments = changes.size();
    if (!problem.countedFlows().isEmpty()) {
      structure.flowNames().forEach(name -> changes.add(problem.rate(name)));
    }
    cost = changes.size();
    changes.add(problem.running());
    budgets.forEach(budget -> changes.add(budget.signed(budget.quantity())));
    states = changes.size();
    controls = problem.controls().size();
    initial = problem.initialState();
    allowances = budgets.stream().mapToDouble(b -> b.sign() * problem.atStart(b.bound())).toArray();

    ParameterPath path = new ParameterPath(problem);
    rates = new SmoothFunctions(problem, path, rounded, states, changes);
    excesses =
        new SmoothFunctions(
            problem, path, rounded, states, always.stream().map(Limit::excess).toList());
    finalCost = new SmoothFunctions(problem, path, rounded, states, List.of(problem.terminal()));
    corners = corners(path.corners());
    sizes = new double[problem.limits().size()];
    Arrays.fill(sizes, 1);
    margins = new double[sizes.length];
  }

  private double[] corners(double[] changes) {
    TreeSet<Double> found = new TreeSet<>();
    double[] middle = new double[controls];
    Arrays.fill(middle, 0.5);
    for (SmoothFunctions functions : List.of(rates, excesses)) {
      RateBreakpoints breakpoints = new RateBreakpoints(functions.tape());
      for (int i = 1; i < changes.length; i++) {
        double[] values = functions.parameters(changes[i - 1], start(middle));
        for (double t = changes[i - 1];
            t < changes[i];
            t = breakpoints.next(t, changes[i], values)) {
          Interrupts.check();
          found.add(t);
          TimeMesh.requireRoom(found.size());
        }
      }
    }
    List<Double> apart = new ArrayList<>();
    double last = Double.NEGATIVE_INFINITY;
    for (double time : found) {
      if (time - last > shortest() && problem.end() - time > shortest()) {
        apart.add(time);
        last = time;
      }
    }
    apart.add(problem.end());
    return apart.stream().mapToDouble(time -> time).toArray();
  }

  /** Sets the radius of rounded corners, and returns whether there are any. */
  boolean roundBy(double radius) {
    List.of(rates, excesses, finalCost).forEach(functions -> functions.radius = radius);
    return rounded;
  }

  /** An expression's value at the end of a step. */
  double valueAfter(RadauStep step, Expr expr) {
    double time = step.time(RadauStep.LAST);
    return problem.structure().evaluate(expr, time, step.end(), rates.parameters(time, step.end()));
  }

  double duration() {
    return problem.end() - problem.start();
  }

  /** The least length of an interval: well clear of rounding in the times. */
  double shortest() {
    return 1e-10 * Math.max(Math.abs(problem.start()), Math.abs(problem.end()));
  }

  /** The point at which a run starts. */
  double[] start(double[] shares) {
    double[] point = Arrays.copyOf(initial, states + controls);
    System.arraycopy(shares, 0, point, states, controls);
    return point;
  }

  /** How far a limit is broken at a point, as a share of its size. A budget is read at the end. */
  double breach(int limit, double time, double[] point) {
    int budget = limit - always.size();
    return (budget < 0
                ? excesses.values(time, point)[limit]
                : point[cost + 1 + budget] - allowances[budget])
            / sizes[limit]
        + margins[limit];
  }

  /**
   * Whether the limits that hold at every time are kept at a point, or no worse than at another.
   */
  boolean allows(double time, double[] point, double[] other) {
    return IntStream.range(0, always.size())
        .allMatch(i -> breach(i, time, point) <= Math.max(0, breach(i, time, other)));
  }

  /** Sizes each limit by its reference side along a run or, where that is zero, by its quantity. */
  void sizeLimits(Trajectory run) {
    for (int i = 0; i < sizes.length; i++) {
      Limit limit = problem.limits().get(i);
      for (Expr side : List.of(limit.quantity(), limit.reference())) {
        double integral = 0;
        for (RadauStep step : run.steps) {
          integral += step.length() * Math.abs(valueAfter(step, side));
        }
        if (integral > 0 && Double.isFinite(integral)) {
          sizes[i] = limit.total() && problem.changes(side) ? integral : integral / duration();
        }
      }
    }
  }
}
