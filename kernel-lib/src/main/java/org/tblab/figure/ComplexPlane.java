package org.tblab.figure;

import java.util.List;
import java.util.stream.Stream;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;
import tech.tablesaw.api.Table;

/** Eigenvalues as points, where any to the right of zero makes its equilibrium unstable. */
final class ComplexPlane {
  private static final List<Marker> MARKERS =
      List.of(
          SeriesMarkers.SQUARE,
          SeriesMarkers.CIRCLE,
          SeriesMarkers.TRIANGLE_UP,
          SeriesMarkers.DIAMOND);

  private ComplexPlane() {}

  static boolean suits(Table table) {
    return Columns.numeric(table).containsAll(List.of("real", "imaginary"));
  }

  static void draw(Plot plot, Table table) {
    List<String> groups =
        Stream.of("equilibrium", "kind").filter(table.columnNames()::contains).toList();
    List<int[]> runs = Runs.split(table, groups);
    double[] real = Columns.numbers(table, "real");
    double[] imaginary = Columns.numbers(table, "imaginary");
    for (int i = 0; i < runs.size(); i++) {
      int[] rows = runs.get(i);
      String name =
          groups.isEmpty()
              ? "eigenvalues"
              : table.column(groups.get(groups.size() - 1)).getString(rows[0]);
      plot.addPoints(name, Runs.pick(real, rows), Runs.pick(imaginary, rows), Theme.scenario(i))
          .setMarker(MARKERS.get(i % MARKERS.size()));
    }
    plot.layers().signed = true;
    plot.xLabel("Real part").yLabel("Imaginary part").vertical(0, "").drew(table.columnNames());
  }
}
