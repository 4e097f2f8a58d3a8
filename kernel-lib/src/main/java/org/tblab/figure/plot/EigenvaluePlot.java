package org.tblab.figure.plot;

import java.util.List;
import java.util.stream.Stream;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.tblab.figure.Plot;
import org.tblab.figure.style.Theme;
import org.tblab.figure.table.RowGroups;
import org.tblab.figure.table.TableColumns;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;
import tech.tablesaw.api.Table;

/** Eigenvalues as points, where any to the right of zero makes its equilibrium unstable. */
@Internal
public final class EigenvaluePlot {
  private static final List<Marker> MARKERS =
      List.of(
          SeriesMarkers.SQUARE,
          SeriesMarkers.CIRCLE,
          SeriesMarkers.TRIANGLE_UP,
          SeriesMarkers.DIAMOND);

  private EigenvaluePlot() {}

  public static boolean suits(Table table) {
    return TableColumns.numeric(table).containsAll(List.of("real", "imaginary"));
  }

  public static void draw(Plot plot, Table table) {
    List<String> groups =
        Stream.of("equilibrium", "kind").filter(table.columnNames()::contains).toList();
    List<int[]> runs = RowGroups.split(table, groups);
    double[] real = TableColumns.numbers(table, "real");
    double[] imaginary = TableColumns.numbers(table, "imaginary");
    for (int i = 0; i < runs.size(); i++) {
      int[] rows = runs.get(i);
      String name =
          groups.isEmpty()
              ? "eigenvalues"
              : table.column(groups.get(groups.size() - 1)).getString(rows[0]);
      plot.addPoints(
              name, Vectors.pick(real, rows), Vectors.pick(imaginary, rows), Theme.scenario(i))
          .setMarker(MARKERS.get(i % MARKERS.size()));
    }
    plot.extras().signed = true;
    plot.xLabel("Real part").yLabel("Imaginary part").vertical(0, "").drew(table.columnNames());
  }
}
