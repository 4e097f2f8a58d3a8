package org.tblab.analysis.bifurcation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tblab.analysis.bifurcation.Branch.Point;
import org.tblab.analysis.equilibrium.EquilibriumTables;
import org.tblab.analysis.network.ConstantRatesNotice;
import org.tblab.analysis.r0.ReproductionNumber;
import org.tblab.model.Model;
import org.tblab.simulation.Axis;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;
import org.tblab.support.Numbers;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** The branches of equilibria along an axis, as a table. */
@Internal
public final class Bifurcation {
  private final BifurcationAxis axis;
  private final ReproductionNumber number;
  private final List<Point> rows = new ArrayList<>();
  private final StringColumn labels = StringColumn.create("branch");

  public Bifurcation(Model model, Axis varied) {
    axis = new BifurcationAxis(model, varied);
    number = ReproductionNumber.of(axis.model);
    BranchSearch branches = new BranchSearch(axis);
    Map<String, Integer> counts = new HashMap<>();
    for (List<Point> branch : branches.found) {
      String kind =
          Collections.max(branch, Comparator.comparingDouble(this::infected)).equilibrium().kind();
      int count = counts.merge(kind, 1, Integer::sum);
      for (Point point : oriented(branch)) {
        rows.add(point);
        labels.append(count == 1 ? kind : kind + " " + count);
      }
    }
    new ConstantRatesNotice(axis.model, List.of(axis.name), 0).giveForEquilibria("bifurcation");
    if (number.period(axis.values(axis.last())).isPresent()) {
      Feedback.notice(
          "The column R0 is the model's periodic R0, so these branches need not meet where it is 1.");
    }
    number.noticePaused();
    branches.remarks.forEach(Feedback::notice);
  }

  /** From the less infected end. */
  private List<Point> oriented(List<Point> branch) {
    List<Point> ordered = new ArrayList<>(branch);
    if (infected(branch.get(0)) > infected(branch.get(branch.size() - 1))) {
      Collections.reverse(ordered);
    }
    return ordered;
  }

  private double infected(Point point) {
    return axis.network.totalInfected(point.equilibrium().state());
  }

  public Table table() {
    ResultTable.Builder table = ResultTable.builder(axis.model.title(), axis.model.timeUnit());
    table.add(
        axis.network.isParameter(axis.parameter.slot()) ? Role.AXIS : Role.INITIAL,
        ResultTable.wrap(axis.name, rows.stream().mapToDouble(Point::value).toArray()),
        axis.model.structure().description(axis.name));
    addR0(table);
    BooleanColumn stable = BooleanColumn.create("stable");
    rows.forEach(point -> stable.append(point.stable()));
    table.add(Role.RESULT, labels).add(Role.RESULT, stable);
    EquilibriumTables.addCompartments(
        table, axis.network, rows.stream().map(Point::equilibrium).toList());
    return table
        .add(Role.RESULT, StringColumn.create("point", rows.stream().map(p -> p.kind().word)))
        .build();
  }

  private void addR0(ResultTable.Builder table) {
    double[] r0 = new double[rows.size()];
    for (int row = 0; row < r0.length; row++) {
      double value = rows.get(row).value();
      try {
        r0[row] = number.orInfinite(axis.values(value));
      } catch (NoResultException e) {
        Feedback.notice(
            "The table has no column R0, since there is none with %s = %s."
                .formatted(axis.name, Numbers.brief(value)));
        return;
      }
    }
    table.add(Role.RESULT, "R0", r0);
  }
}
