package org.tblab.fitting.problem;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tblab.expr.CompiledTape;
import org.tblab.expr.Expr;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.simulation.RunRemarks;
import org.tblab.simulation.Simulation;
import org.tblab.simulation.Solver;
import org.tblab.support.Internal;
import org.tblab.system.Outputs;

/**
 * Runs the model, and reads each series from it. The solver reports only the names that the series
 * use, since an expression's flows and compartments are taken at different times. Safe on any
 * thread.
 */
@Internal
public final class Predictor {
  /** A trial that needs more steps than this is given up, so that one wild guess costs little. */
  private static final int STEP_LIMIT = 100_000;

  private final TrialModels models;
  private final List<ObservedSeries> series;
  private final ObservationGrid grid;
  private final Structure structure;
  private final List<String> names;
  private final Outputs expressions;
  private final WorkerPool<Solver> solvers;

  /** By the series' place. */
  private final Map<Integer, WeightedFlows> weighted = new HashMap<>();

  Predictor(TrialModels models, List<ObservedSeries> series, ObservationGrid grid) {
    this(models, series, grid, new Outputs(models.template.structure(), expressions(series), true));
  }

  private Predictor(
      TrialModels models, List<ObservedSeries> series, ObservationGrid grid, Outputs expressions) {
    this.models = models;
    this.series = series;
    this.grid = grid;
    this.expressions = expressions;
    Model model = models.template;
    structure = model.structure();
    names =
        structure.uses(new Expr.Sum(expressions(series))).stream()
            .filter(name -> !name.equals(Expr.TIME) && !structure.lets().containsKey(name))
            .sorted()
            .toList();
    Simulation simulation =
        Simulation.of(model, grid.outputTimes, names.stream().<Expr>map(Expr.Sym::new).toList())
            .withStepLimit(STEP_LIMIT);
    solvers = new WorkerPool<>(simulation::solver);
    for (int s = 0; s < series.size(); s++) {
      if (WeightedFlows.areIn(structure, series.get(s))) {
        weighted.put(s, new WeightedFlows(model, series.get(s).expression, grid));
      }
    }
  }

  /** The same series at other times. */
  public Predictor on(ObservationGrid other) {
    return new Predictor(models, series, other, expressions);
  }

  /** By series and then by reading; NaN where a flow has no interval, or an expression no value. */
  public double[][] predict(double[] position) {
    double[] values = models.model(position).values();
    // This run comes first even if every series is weighted, since it has the limit on steps.
    double[][] result = solvers.use(solver -> read(solver.solve(values), values.clone()));
    weighted.forEach((s, flows) -> result[s] = flows.predict(values));
    return result;
  }

  /** What the user should know of this run, such as that a compartment goes below zero. */
  public RunRemarks remarks(double[] position) {
    double[] values = models.model(position).values();
    return solvers.use(
        solver -> {
          solver.solve(values);
          return solver.remarks();
        });
  }

  private double[][] read(double[][] run, double[] values) {
    int parameters = structure.parameters().size();
    int compartments = structure.compartments().size();
    // Each name's place in the values, as if the flows followed the compartments there.
    int[] slots = new int[run.length];
    for (int n = 0; n < slots.length; n++) {
      int flow = structure.flowNames().indexOf(names.get(n));
      slots[n] = flow < 0 ? structure.slot(names.get(n)) : parameters + compartments + flow;
    }
    double[] state = new double[compartments + structure.flowNames().size()];
    double[] row = new double[series.size()];
    double[][] result = new double[series.size()][grid.size()];
    CompiledTape.Evaluator evaluator = expressions.evaluator();
    for (int i = 0; i < grid.size(); i++) {
      int at = grid.row(grid.times[i]);
      for (int n = 0; n < slots.length; n++) {
        if (slots[n] < parameters) {
          values[slots[n]] = run[n][at];
        } else {
          state[slots[n] - parameters] =
              slots[n] < values.length ? run[n][at] : grid.amount(run[n], i);
        }
      }
      evaluator.evaluate(grid.times[i], state, values, row);
      for (int s = 0; s < row.length; s++) {
        result[s][i] = row[s];
      }
    }
    return result;
  }

  private static List<Expr> expressions(List<ObservedSeries> series) {
    return series.stream().map(one -> one.expression).toList();
  }
}
