package org.tblab.simulation.outcome;

import java.util.Arrays;
import org.tblab.expr.Expr;
import org.tblab.simulation.Comparison;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import tech.tablesaw.api.NumericColumn;

/** One thing that a {@link Comparison} reads from each run, and the columns that show it. */
@Internal
public sealed interface Measure {
  Quantity quantity();

  /** How to read it, given the quantity in the run's own model. */
  RunQuery query(RunQuery.Run run, Expr expr);

  /**
   * Adds its columns.
   *
   * @param found each run's value, and then each run's time
   * @param baselines how many of the first runs the later ones are set against, in turn
   */
  void addColumns(ResultTable.Builder table, double[][] found, int baselines);

  /**
   * The same over draws: each column's median, with its interval.
   *
   * @param found as for {@link #addColumns}, with so many draws for each row
   */
  default void addIntervals(ResultTable.Builder table, double[][] found, int baselines, int draws) {
    ResultTable.Builder each = ResultTable.builder("", "");
    addColumns(each, found, baselines * draws);
    for (NumericColumn<?> column : each.build().numberColumns()) {
      double[] all = column.asDoubleArray();
      int rows = all.length / draws;
      double[][] limits = new double[3][rows];
      double[] chances = new double[rows];
      for (int row = 0; row < rows; row++) {
        // A target that is never reached has no time, which sorts after all others.
        double[] sorted = Arrays.stream(all, row * draws, (row + 1) * draws).sorted().toArray();
        limits[0][row] = Quantiles.of(sorted, 0.5);
        limits[1][row] = Quantiles.of(sorted, (1 - JointDraws.LEVEL) / 2);
        limits[2][row] = Quantiles.of(sorted, (1 + JointDraws.LEVEL) / 2);
        chances[row] = 100.0 * Arrays.stream(sorted).filter(Double::isFinite).count() / draws;
      }
      table.add(Role.RESULT, column.name(), limits[0]);
      table.add(Role.RESULT, column.name() + " lower", limits[1]);
      table.add(Role.RESULT, column.name() + " upper", limits[2]);
      if (this instanceof Target) {
        table.add(Role.RESULT, column.name().replaceFirst("time", "chance") + " (%)", chances);
      }
    }
  }

  record Averted(Quantity quantity) implements Measure {
    @Override
    public RunQuery query(RunQuery.Run run, Expr expr) {
      return run.amount(expr);
    }

    @Override
    public void addColumns(ResultTable.Builder table, double[][] found, int baselines) {
      double[] totals = found[0];
      double[] averted = new double[totals.length];
      double[] percent = new double[totals.length];
      Arrays.setAll(averted, run -> totals[run % baselines] - totals[run]);
      Arrays.setAll(percent, run -> percent(averted[run], totals[run % baselines]));
      table.add(Role.RESULT, quantity.name(), totals);
      table.add(Role.RESULT, quantity.name() + " averted", averted);
      table.add(Role.RESULT, quantity.name() + " averted (%)", percent);
    }

    private static double percent(double part, double whole) {
      return part == 0 ? 0 : whole == 0 ? Double.NaN : 100 * part / whole;
    }
  }

  record Peak(Quantity quantity) implements Measure {
    @Override
    public RunQuery query(RunQuery.Run run, Expr expr) {
      return run.peak(expr);
    }

    @Override
    public void addColumns(ResultTable.Builder table, double[][] found, int baselines) {
      table.add(Role.RESULT, "peak " + quantity.name(), found[0]);
      table.add(Role.RESULT, "time of peak " + quantity.name(), found[1]);
    }
  }

  record Target(Quantity quantity, double level, boolean falling) implements Measure {
    public Target {
      if (!Double.isFinite(level)) {
        throw new IllegalArgumentException("A target needs a finite level, not " + level + ".");
      }
    }

    @Override
    public RunQuery query(RunQuery.Run run, Expr expr) {
      return run.crossing(expr, level, falling);
    }

    @Override
    public void addColumns(ResultTable.Builder table, double[][] found, int baselines) {
      String name =
          "time %s %s to %s"
              .formatted(quantity.name(), falling ? "falls" : "rises", Numbers.brief(level));
      table.add(Role.RESULT, name, found[1]);
    }
  }
}
