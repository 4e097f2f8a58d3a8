package org.tblab.simulation.table;

import java.util.List;
import java.util.Set;
import org.tblab.expr.CompiledTape;
import org.tblab.expr.Expr;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.simulation.RunOption;
import org.tblab.simulation.outcome.Quantity;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.NoResultException;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import org.tblab.system.Outputs;
import org.tblab.system.RunFailedException;
import tech.tablesaw.api.Table;

/** Any expression of a model's starting values, over a grid. */
@Internal
public final class Sweeps {
  private static final int CELLS_PER_CHECK = 256;

  private Sweeps() {}

  /** The column is named by the expression, or by what stands before an equals sign in it. */
  public static Table sweep(Model model, String expression, RunOption... options) {
    Quantity quantity = Quantity.of(expression);
    RunPlan plan = new RunPlan(model, options);
    double[] column = new double[plan.rows(1, 1, 0)];
    plan.forEachScenario(i -> fill(plan.grids().get(i), quantity, column, i * plan.cells()));
    if (plan.grids().stream()
        .map(AxisGrid::model)
        .anyMatch(own -> own.structure().uses(quantity.in(own, false)).contains(Expr.TIME))) {
      Feedback.notice(
          "`%s` depends on `t`, and is taken at t = 0. For other times, use `simulate`."
              .formatted(quantity.formula()));
    }
    String description = model.structure().description(quantity.name());
    return plan.table(1)
        .add(Role.RESULT, ResultTable.wrap(quantity.name(), column), description)
        .build();
  }

  private static void fill(AxisGrid grid, Quantity quantity, double[] column, int first) {
    Structure structure = grid.model().structure();
    Expr expr = quantity.in(grid.model(), false);
    CompiledTape.Evaluator code = new Outputs(structure, List.of(expr), true).evaluator();
    Set<String> used = structure.uses(expr);
    boolean needsState = structure.compartments().stream().anyMatch(used::contains);
    double[] values = grid.model().values();
    double[] state = new double[structure.compartments().size()];
    double[] out = new double[1];
    for (int cell = 0; cell < grid.count(); cell++) {
      if (cell % CELLS_PER_CHECK == 0) {
        Interrupts.check();
      }
      grid.write(cell, values);
      try {
        if (needsState) {
          structure.initialState(values, 0, state);
        }
        code.evaluate(0, state, values, out);
        if (!Double.isFinite(out[0])) {
          throw RunFailedException.notFinite(quantity.formula(), out[0], 0);
        }
      } catch (NoResultException e) {
        throw grid.blame(cell, e);
      }
      column[first + cell] = out[0];
    }
  }
}
