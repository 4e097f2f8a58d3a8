package org.tblab.fitting.problem;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tblab.expr.CompiledTape;
import org.tblab.expr.Expr;
import org.tblab.model.Structure;
import org.tblab.numerics.Vectors;
import org.tblab.simulation.RunRemarks;
import org.tblab.simulation.outcome.RunQuery;
import org.tblab.support.Internal;
import org.tblab.system.Outputs;

/**
 * Runs the model, and reads each series from it. A series such as {@code cases/N}, whose flows have
 * weights that change, is read as in every other call, by {@link RunQuery}. For the rest, the
 * solver reports the names that they use, since flows and compartments are taken at different
 * times. Safe on any thread.
 */
@Internal
public final class Predictor {
  private final TrialModels models;
  private final List<ObservedSeries> series;
  private final ObservationGrid grid;
  private final Structure structure;

  /** The places of the series that have no changing weights, and their expressions. */
  private final int[] plain;

  private final Outputs expressions;
  private final List<TrialRun> runs = new ArrayList<>();

  Predictor(TrialModels models, List<ObservedSeries> series, ObservationGrid grid) {
    this.models = models;
    this.series = series;
    this.grid = grid;
    structure = models.template.structure();
    plain = Vectors.where(series.size(), s -> !isWeighted(s));
    expressions = new Outputs(structure, expressions(plain), true);
    int[] summed = Vectors.where(series.size(), s -> isWeighted(s) && addsUp(s));
    for (int s : Vectors.where(series.size(), s -> isWeighted(s) && !addsUp(s))) {
      apart().forEach(readings -> runs.add(ratioRun(s, readings)));
    }
    if (plain.length + summed.length > 0 || runs.isEmpty()) {
      runs.add(0, sharedRun(summed));
    }
  }

  /** The same series at other times. */
  public Predictor on(ObservationGrid other) {
    return new Predictor(models, series, other);
  }

  /** By series and then by reading; NaN where a flow has no interval, or an expression no value. */
  public double[][] predict(double[] position) {
    return predictFrom(models.model(position).values());
  }

  /** The same for all of a model's values, as {@link TrialModels#values} gives them. */
  public double[][] predictFrom(double[] values) {
    double[][] result = blank();
    runs.forEach(run -> run.solve(values, result));
    return result;
  }

  /** The same for many at once, in lanes. Those that are null, or whose run fails, give null. */
  public double[][][] predictAll(double[][] values) {
    double[][][] results = new double[values.length][][];
    Arrays.setAll(results, i -> values[i] == null ? null : blank());
    runs.forEach(run -> run.solveAll(values, models.slots, results));
    return results;
  }

  /** What the user should know of this run, such as that a compartment goes below zero. */
  public RunRemarks remarks(double[] position) {
    return runs.get(0).remarks(models.model(position).values());
  }

  private double[][] blank() {
    double[][] result = new double[series.size()][grid.size()];
    for (double[] one : result) {
      Arrays.fill(one, Double.NaN);
    }
    return result;
  }

  /** One run serves the plain series, and the weighted ones whose amounts can be added up. */
  private TrialRun sharedRun(int[] summed) {
    List<String> names =
        structure.uses(new Expr.Sum(expressions(plain))).stream()
            .filter(name -> !name.equals(Expr.TIME) && !structure.lets().containsKey(name))
            .sorted()
            .toList();
    int[] slots = names.stream().mapToInt(this::slot).toArray();
    int[] rows = Arrays.stream(grid.times).mapToInt(grid::row).toArray();
    List<Expr> reported = new ArrayList<>();
    names.forEach(name -> reported.add(new Expr.Sym(name)));
    reported.addAll(expressions(summed));
    return new TrialRun(
        models.template,
        grid.outputTimes,
        reported,
        (run, values, result) -> {
          readPlain(run, slots, rows, values.clone(), result);
          for (int w = 0; w < summed.length; w++) {
            double[] amounts = run[slots.length + w];
            Arrays.setAll(result[summed[w]], i -> grid.amount(amounts, i));
          }
        });
  }

  /** A name's place in the values, as if the flows followed the compartments there. */
  private int slot(String name) {
    int flow = structure.flowNames().indexOf(name);
    return flow < 0
        ? structure.slot(name)
        : structure.parameters().size() + structure.compartments().size() + flow;
  }

  private void readPlain(
      double[][] run, int[] slots, int[] rows, double[] values, double[][] result) {
    int parameters = structure.parameters().size();
    double[] state = new double[structure.compartments().size() + structure.flowNames().size()];
    double[] row = new double[plain.length];
    CompiledTape.Evaluator evaluator = expressions.evaluator();
    for (int i = 0; i < rows.length; i++) {
      for (int n = 0; n < slots.length; n++) {
        if (slots[n] < parameters) {
          values[slots[n]] = run[n][rows[i]];
        } else {
          state[slots[n] - parameters] =
              slots[n] < values.length ? run[n][rows[i]] : grid.amount(run[n], i);
        }
      }
      evaluator.evaluate(grid.times[i], state, values, row);
      for (int p = 0; p < row.length; p++) {
        result[plain[p]][i] = row[p];
      }
    }
  }

  /** A ratio of amounts does not add up over the parts of an interval, so it needs whole ones. */
  private TrialRun ratioRun(int index, int[] readings) {
    ObservationGrid part = grid.only(readings);
    return new TrialRun(
        models.template,
        part.outputTimes,
        expressions(index),
        (run, values, result) -> {
          for (int i = 0; i < readings.length; i++) {
            result[index][readings[i]] = part.amount(run[0], i);
          }
        });
  }

  /** The readings that have intervals, in groups within which none overlap. */
  private List<int[]> apart() {
    List<List<Integer>> groups = new ArrayList<>();
    for (int i : Vectors.where(grid.size(), grid::hasInterval)) {
      List<Integer> group =
          groups.stream()
              .filter(one -> grid.follows(i, one.get(one.size() - 1)))
              .findFirst()
              .orElseGet(ArrayList::new);
      if (group.isEmpty()) {
        groups.add(group);
      }
      group.add(i);
    }
    return groups.stream().map(Ints::toArray).toList();
  }

  private boolean isWeighted(int index) {
    return series.get(index).flows && RunQuery.changes(structure, series.get(index).expression);
  }

  private boolean addsUp(int index) {
    return RunQuery.addsUp(structure, series.get(index).expression);
  }

  private List<Expr> expressions(int... places) {
    return Arrays.stream(places).mapToObj(s -> series.get(s).expression).toList();
  }
}
