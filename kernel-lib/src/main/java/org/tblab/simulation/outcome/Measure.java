package org.tblab.simulation.outcome;

import java.util.Arrays;
import org.tblab.expr.Expr;
import org.tblab.simulation.Comparison;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;

/** One thing that a {@link Comparison} reads from each run, and the columns that show it. */
@Internal
public sealed interface Measure {
  Quantity quantity();

  /** How to read it, given the quantity in the run's own model. */
  Reading reading(Reading.Of run, Expr expr);

  /**
   * Adds its columns.
   *
   * @param found each run's value, and then each run's time
   * @param baselines how many of the first runs the later ones are set against, in turn
   */
  void addColumns(ResultTable.Builder table, double[][] found, int baselines);

  record Averted(Quantity quantity) implements Measure {
    @Override
    public Reading reading(Reading.Of run, Expr expr) {
      return run.atEnd(expr);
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
    public Reading reading(Reading.Of run, Expr expr) {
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
    public Reading reading(Reading.Of run, Expr expr) {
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
