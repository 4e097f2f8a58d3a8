package org.tblab.simulation.table;

import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.apache.commons.math3.stat.interval.ConfidenceInterval;
import org.apache.commons.math3.stat.interval.IntervalUtils;
import org.tblab.expr.Expr;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.model.inference.FullModel;
import org.tblab.simulation.Simulation;
import org.tblab.simulation.schedule.Times;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import tech.tablesaw.api.Table;

/** The share of stochastic runs in which some compartments are empty, with Wilson's interval. */
@Internal
public final class Extinction {
  /** The confidence level of the interval. */
  private static final double LEVEL = 0.95;

  private Extinction() {}

  public static Table table(Replicates replicates, List<String> compartments) {
    RunPlan plan = replicates.plan();
    double[] times = replicates.times();
    AtomicIntegerArray extinct = new AtomicIntegerArray(plan.rows(times.length, 5, 0));
    plan.forEachScenario(
        scenario -> {
          Model model = plan.grids().get(scenario).model();
          Simulation simulation = Simulation.of(model, times, List.of(total(model, compartments)));
          replicates.forEachCell(
              scenario,
              simulation,
              (cell, batch) -> {
                int first = (scenario * plan.cells() + cell) * times.length;
                batch.solve(
                    0, replicates.count(), () -> (run, result) -> count(result[0], extinct, first));
              });
        });
    ResultTable.Builder table = plan.table(times.length);
    plan.addTimes(table, Times.repeated(times, extinct.length()));
    return withChances(table, extinct, replicates.count());
  }

  /** The people in the named compartments or, if none is named, in the infected ones. */
  private static Expr total(Model model, List<String> compartments) {
    Structure structure = model.structure();
    List<String> names = compartments.stream().map(structure::settable).toList();
    if (names.isEmpty()) {
      List<Expr> infected = FullModel.of(model).infected();
      if (!infected.isEmpty()) {
        return new Expr.Sum(infected);
      }
      throw new IllegalArgumentException(
          "No compartment of this model counts as infected. Name those that must be empty, as in extinction(\"%s\")."
              .formatted(model.compartments().get(0)));
    }
    for (String name : names) {
      if (!structure.countsPeople(name)) {
        throw new IllegalArgumentException(
            "`" + name + "` is not a compartment. Name the compartments that must be empty.");
      }
    }
    return new Expr.Sum(names.stream().map(name -> structure.expression(name, false)).toList());
  }

  private static void count(double[] people, AtomicIntegerArray extinct, int first) {
    for (int row = 0; row < people.length; row++) {
      if (people[row] == 0) {
        extinct.incrementAndGet(first + row);
      }
    }
  }

  private static Table withChances(ResultTable.Builder table, AtomicIntegerArray extinct, int of) {
    double[] chance = new double[extinct.length()];
    double[] lower = new double[chance.length];
    double[] upper = new double[chance.length];
    for (int row = 0; row < chance.length; row++) {
      Interrupts.check();
      int count = extinct.get(row);
      ConfidenceInterval interval = IntervalUtils.getWilsonScoreInterval(of, count, LEVEL);
      chance[row] = (double) count / of;
      lower[row] = count == 0 ? 0 : interval.getLowerBound();
      upper[row] = count == of ? 1 : interval.getUpperBound();
    }
    return table
        .add(Role.RESULT, ResultTable.wrap("extinction", chance), "chance of extinction")
        .add(Role.RESULT, "extinction lower", lower)
        .add(Role.RESULT, "extinction upper", upper)
        .build();
  }
}
