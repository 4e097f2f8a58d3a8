package org.tblab.fitting.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.tblab.expr.Expr;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.simulation.Members;
import org.tblab.simulation.RunRemarks;
import org.tblab.simulation.Tolerance;
import org.tblab.simulation.outcome.Reading;

/**
 * Reads a series such as {@code cases/N}, in which flows stand beside something that changes.
 * {@link Reading} gives it the meaning that it has in every other call. Safe on any thread.
 */
final class WeightedFlows {
  /** One run, and the readings that it serves. */
  private record Run(Reading reading, ObservationGrid grid, List<Integer> readings) {}

  private final int size;
  private final List<Run> runs = new ArrayList<>();

  WeightedFlows(Model model, Expr expression, ObservationGrid grid) {
    size = grid.size();
    boolean addsUp = isLinear(model.structure(), expression);
    // Amounts add up over the parts of an interval. A ratio does not, so its intervals are shared
    // out among runs in which none overlap.
    List<List<Integer>> groups = new ArrayList<>();
    for (int i : IntStream.range(0, size).filter(grid::hasInterval).toArray()) {
      List<Integer> group =
          groups.stream()
              .filter(one -> addsUp || grid.follows(i, one.get(one.size() - 1)))
              .findFirst()
              .orElseGet(ArrayList::new);
      if (group.isEmpty()) {
        groups.add(group);
      }
      group.add(i);
    }
    for (List<Integer> group : groups) {
      ObservationGrid part = grid.only(group.stream().mapToInt(Integer::intValue).toArray());
      Reading.Of run = new Reading.Of(model, part.outputTimes, Tolerance.DEFAULT);
      runs.add(new Run(run.rows(List.of(expression)), part, group));
    }
  }

  /** Whether the series is one of these. With constant weights, the flows' own amounts serve. */
  static boolean areIn(Structure structure, ObservedSeries series) {
    Set<String> used = structure.uses(series.expression);
    return series.flows
        && (used.stream().anyMatch(structure::varies)
            || structure.interventions().stream()
                .anyMatch(one -> one.to() != null && used.contains(one.to())));
  }

  /** One for each reading; NaN where it has no interval. */
  double[] predict(double[] values) {
    double[] result = new double[size];
    Arrays.fill(result, Double.NaN);
    for (Run run : runs) {
      run.reading.solveAll(
          only(values),
          () ->
              (member, rows) -> {
                for (int i = 0; i < run.readings.size(); i++) {
                  result[run.readings.get(i)] = run.grid.amount(rows[0], i);
                }
              },
          new RunRemarks());
    }
    return result;
  }

  private static boolean isLinear(Structure structure, Expr expr) {
    List<Expr> withFlows =
        expr.children().stream()
            .filter(part -> !Collections.disjoint(part.names(), structure.flowNames()))
            .toList();
    boolean linear =
        expr instanceof Expr.Product
            ? withFlows.size() == 1
            : (expr instanceof Expr.Sym || expr instanceof Expr.Sum || expr instanceof Expr.Neg)
                && withFlows.size() == expr.children().size();
    return linear && withFlows.stream().allMatch(part -> isLinear(structure, part));
  }

  private static Members only(double[] values) {
    return new Members() {
      @Override
      public int count() {
        return 1;
      }

      @Override
      public void write(int member, double[] into) {
        System.arraycopy(values, 0, into, 0, values.length);
      }

      @Override
      public String describe(int member) {
        return "";
      }
    };
  }
}
