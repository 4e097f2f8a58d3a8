package org.tblab.figure.plot;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYSeries;
import org.tblab.figure.Plot;
import org.tblab.figure.plot.PlotExtras.Interval;
import org.tblab.figure.table.ColumnRoles;
import org.tblab.figure.table.TableColumns;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;
import org.tblab.support.ResultTable;

/** Stacks a plot's curves as areas. The series keep their own values. */
@Internal
public final class Layers {
  /** A solver may leave a value this share of the largest below zero. */
  private static final double ROUNDING = 1e-6;

  private Layers() {}

  /** Takes the curves on the left axis, if their sum means something. */
  public static void stack(Plot plot) {
    List<XYSeries> curves =
        plot.extras().sources.keySet().stream()
            .filter(s -> s.getYAxisGroup() == 0 && plot.extras().strokes.containsKey(s))
            .toList();
    require(!curves.isEmpty(), "this one has no curves");
    Set<String> modelled = new HashSet<>();
    for (XYSeries curve : curves) {
      PlotExtras.Source source = Objects.requireNonNull(plot.extras().sources.get(curve));
      ColumnRoles roles = source.roles();
      require(
          roles.replicate() == null
              && roles.groups().stream()
                  .allMatch(
                      c ->
                          TableColumns.role(roles.table(), c) == null
                              ? !c.equalsIgnoreCase("scenario")
                              : roles.table().column(c).countUnique() == 1),
          "these are several runs. Filter the table to one");
      require(
          ResultTable.compartments(roles.table()).isEmpty()
              || !roles.groups().isEmpty()
              || modelled.add(source.column()),
          "these are several runs of `" + source.column() + "`");
      require(
          Arrays.equals(curve.getXData(), curves.get(0).getXData()),
          "`" + curve.getName() + "` has other times than `" + curves.get(0).getName() + "`");
      require(
          curve.getYMin() >= -ROUNDING * Math.abs(curve.getYMax()),
          "`" + curve.getName() + "` has negative values");
    }
    plot.extras().layers.addAll(curves);
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalArgumentException(
          "A plot can stack only the parts of a whole, and " + otherwise + ".");
    }
  }

  /** The foot and the top of the series' area, on the top of those before it. */
  static Interval on(double @Nullable [] base, XYSeries series) {
    double[] heights = series.getYData();
    double[] foot = base == null ? new double[heights.length] : base;
    require(foot.length == heights.length, "`" + series.getName() + "` has other times");
    return new Interval(foot, Vectors.add(foot.clone(), 1, heights));
  }
}
