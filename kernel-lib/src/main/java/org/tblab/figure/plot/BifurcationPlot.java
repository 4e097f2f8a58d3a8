package org.tblab.figure.plot;

import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.tblab.figure.Plot;
import org.tblab.figure.axes.Legend;
import org.tblab.figure.style.Theme;
import org.tblab.figure.table.Captions;
import org.tblab.figure.table.ColumnRoles;
import org.tblab.figure.table.RowGroups;
import org.tblab.figure.table.TableColumns;
import org.tblab.numerics.Vectors;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.Table;

/** The parts of a bifurcation diagram: its branches, its folds, and where R0 is 1. */
final class BifurcationPlot {
  private static final List<Map.Entry<String, Marker>> POINTS =
      List.of(Map.entry("fold", SeriesMarkers.CIRCLE), Map.entry("Hopf", SeriesMarkers.DIAMOND));

  private final Plot plot;
  private final ColumnRoles roles;
  private final Table table;
  private final BooleanColumn stable;
  private final double[] x;

  BifurcationPlot(Plot plot, ColumnRoles roles, String stable) {
    this.plot = plot;
    this.roles = roles;
    this.table = roles.table();
    this.stable = table.booleanColumn(stable);
    x = TableColumns.numbers(table, roles.x());
    plot.extras().padded = true;
    plot.extras().branches = true;
  }

  /** Solid where stable and dashed where not. */
  void draw(String column, String name, int[] rows, SeriesStyles.Style style) {
    double[] y = TableColumns.numbers(table, column);
    for (int start = 0, end = 1; end <= rows.length; end++) {
      boolean solid = isStable(rows[start]);
      if (end == rows.length || isStable(rows[end]) != solid) {
        // Where stability changes, the point is listed as unstable. The solid line must reach it.
        int[] stretch =
            solid
                ? Arrays.copyOfRange(rows, Math.max(0, start - 1), Math.min(rows.length, end + 1))
                : Arrays.copyOfRange(rows, start, end);
        if (stretch.length > 1 || rows.length == 1) {
          plot.add(
                  name + (solid ? ", stable" : ", unstable"),
                  Vectors.pick(x, stretch),
                  Vectors.pick(y, stretch),
                  style.colour())
              .setLineStyle(
                  solid
                      ? style.stroke()
                      : Theme.stroke(
                          style.stroke().getLineWidth(), Theme.dashed(1).getDashArray()));
        }
        start = end;
      }
    }
  }

  private boolean isStable(int row) {
    return Boolean.TRUE.equals(stable.get(row));
  }

  void annotate() {
    boolean alone = roles.outputs().size() == 1 && roles.groups().isEmpty();
    Color colour = alone ? plot.getSeriesCollection().iterator().next().getLineColor() : Theme.GREY;
    plot.extras().keys.add(Legend.Key.line("Stable", colour, Theme.dashed(0)));
    plot.extras().keys.add(Legend.Key.line("Unstable", colour, Theme.dashed(1)));
    TableColumns.named(table, "point")
        .ifPresent(kinds -> POINTS.forEach(point -> mark(kinds, point.getKey(), point.getValue())));
    if (roles.groups().isEmpty() && !Captions.isReproductionNumber(table, roles.x())) {
      TableColumns.named(table, "R0").ifPresent(this::markThreshold);
    }
  }

  private void mark(String kinds, String kind, Marker marker) {
    int[] rows =
        IntStream.range(0, x.length)
            .filter(row -> table.column(kinds).getString(row).equals(kind))
            .toArray();
    if (rows.length > 0) {
      for (String column : roles.outputs()) {
        plot.addPoints(
                column + ", " + kind,
                Vectors.pick(x, rows),
                Vectors.pick(TableColumns.numbers(table, column), rows),
                Theme.INK)
            .setMarker(marker)
            .setShowInLegend(false);
      }
      plot.extras().keys.add(new Legend.Key(Captions.capital(kind), Theme.INK, null, marker, null));
    }
  }

  /** The value of the parameter at which R0 is 1, along the first branch. */
  private void markThreshold(String column) {
    String branch = roles.replicate();
    int[] rows = RowGroups.split(table, branch == null ? List.of() : List.of(branch)).get(0);
    double[] at = Vectors.pick(x, rows);
    double[] r0 = Vectors.pick(TableColumns.numbers(table, column), rows);
    for (int i = 1; i < rows.length; i++) {
      double share = (1 - r0[i - 1]) / (r0[i] - r0[i - 1]);
      if (share >= 0 && share <= 1 && Double.isFinite(r0[i])) {
        plot.vertical(at[i - 1] + share * (at[i] - at[i - 1]), Captions.threshold(column));
        return;
      }
    }
  }
}
