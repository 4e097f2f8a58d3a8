package org.tblab.figure;

import java.util.ArrayList;
import java.util.List;
import org.tblab.control.ControlResult;
import org.tblab.figure.style.Theme;
import org.tblab.figure.table.Captions;
import org.tblab.figure.table.TableColumns;
import org.tblab.model.Kind;
import org.tblab.model.Model;
import org.tblab.numerics.Vectors;
import org.tblab.simulation.economics.CostEffectiveness;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Figures of optimal controls and of cost-effectiveness. Users reach them through {@code Lab}. */
@Internal
public final class ControlFigures {
  /** More compartments than this would bury the controls, so the infected are drawn as one. */
  private static final int MOST_COMPARTMENTS = 11;

  /** More options than this cannot be told apart by colour and marker. */
  private static final int MOST_NAMED = 16;

  private ControlFigures() {}

  /**
   * Each control, and then each column with and without the controls; by default, the compartments.
   */
  public static Figure plot(ControlResult result, String... columns) {
    Table controls = result.controls();
    List<Plot> charts = new ArrayList<>();
    Table runs = result.withAndWithout();

    for (String name : controls.columnNames().subList(1, controls.columnCount())) {
      Plot plot = Figures.plot(controls, name);
      plot.getSeriesCollection().forEach(series -> series.setLineColor(Theme.scenario(1)));
      charts.add(plot);
    }
    Model model = result.model();
    List<String> shown = List.of(columns);
    if (shown.isEmpty()) {
      List<String> all = model.structure().totals(Kind.COMPARTMENT);
      shown =
          all.size() <= MOST_COMPARTMENTS || model.infected().isEmpty()
              ? all.subList(0, Math.min(all.size(), MOST_COMPARTMENTS))
              : List.of("Infected = " + String.join(" + ", model.infected()));
    }
    shown.forEach(column -> charts.add(Figures.plot(runs, column)));
    return Figures.panels(charts);
  }

  /** The cost-effectiveness plane, with a line through the efficient options. */
  public static Plot plot(CostEffectiveness analysis) {
    Table table = analysis.table();
    if (table.rowCount() > analysis.optionsInASet()) {
      throw new IllegalArgumentException(
          "A cost-effectiveness plane shows one set of scenarios, and this has one for each swept value. Leave out `vary`, or plot the table's ICER.");
    }
    List<String> axes = analysis.axes();
    double[] x = TableColumns.numbers(table, axes.get(0));
    double[] y = TableColumns.numbers(table, axes.get(1));
    StringColumn status = (StringColumn) table.column(table.columnCount() - 2);
    int[] efficient =
        Vectors.where(x.length, row -> status.get(row).equals(CostEffectiveness.EFFICIENT));
    Plot plot = new Plot(table, List.of());
    if (efficient.length > 1) {
      plot.add(
              "Efficient frontier",
              Vectors.pick(x, efficient),
              Vectors.pick(y, efficient),
              Theme.GREY)
          .setLineStyle(Theme.stroke(1.2f));
    }
    List<String> words = new ArrayList<>();
    if (x.length > MOST_NAMED) {
      plot.addPoints("Options", x, y, Theme.INK);
    } else {
      for (int row = 0; row < x.length; row++) {
        String name = analysis.label(table, row);
        boolean dominated = status.get(row).endsWith("dominated");
        plot.addPoints(
                Captions.name(name) + (dominated ? " (" + status.get(row) + ")" : ""),
                new double[] {x[row]},
                new double[] {y[row]},
                Theme.scenario(row))
            .setMarker(Theme.marker(row));
        words.add(
            "%s averts %s for %s more (%s)"
                .formatted(
                    name, Numbers.rounded(x[row], 3), Numbers.rounded(y[row], 3), status.get(row)));
      }
    }
    plot.getStyler().setMarkerSize(10);
    plot.extras().padded = true;
    plot.extras().description =
        "Cost-effectiveness plane of %d options. %s"
            .formatted(x.length, String.join("; ", words))
            .strip();
    plot.xLabel(Captions.axis(table, axes.get(0)))
        .yLabel(Captions.axis(table, axes.get(1)))
        .drew(table.columnNames());
    return plot;
  }
}
