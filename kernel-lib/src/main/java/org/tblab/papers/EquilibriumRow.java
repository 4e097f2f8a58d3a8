package org.tblab.papers;

import com.google.common.collect.MapMaker;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.tblab.analysis.Analysis;
import org.tblab.model.Model;
import org.tblab.support.ResultTable;
import org.tblab.support.Role;
import tech.tablesaw.api.Table;

/** One row of a model's table of equilibria. */
record EquilibriumRow(Model model, int row) {
  private static final Function<Model, Table> EQUILIBRIA = cached(Analysis::equilibria);
  private static final Function<Model, Table> EIGENVALUES = cached(Analysis::eigenvalues);

  /** Many claims ask about the same variation. Weak keys free a result with its model. */
  static <T> Function<Model, T> cached(Function<Model, T> analysis) {
    Map<Model, T> known = new MapMaker().weakKeys().makeMap();
    return model -> known.computeIfAbsent(model, analysis);
  }

  static EquilibriumRow diseaseFree(Model model) {
    return ofKind(model, "disease-free").stream()
        .findFirst()
        .orElseThrow(
            () -> new IllegalArgumentException("The model has no disease-free equilibrium."));
  }

  /** The endemic equilibrium with the most infected, which the table lists last. */
  static Optional<EquilibriumRow> endemic(Model model) {
    return ofKind(model, "endemic").stream().reduce((less, more) -> more);
  }

  static List<EquilibriumRow> ofKind(Model model, String kind) {
    Table table = EQUILIBRIA.apply(model);
    return IntStream.range(0, table.rowCount())
        .filter(row -> table.getString(row, result(table, "kind")).equals(kind))
        .mapToObj(row -> new EquilibriumRow(model, row))
        .toList();
  }

  boolean stable() {
    Table table = EQUILIBRIA.apply(model);
    return table.booleanColumn(result(table, "stable")).get(row);
  }

  double[] compartments() {
    Table table = EQUILIBRIA.apply(model);
    return model.compartments().stream()
        .mapToDouble(name -> (Double) ResultTable.find(table, name).get(row))
        .toArray();
  }

  List<Complex> eigenvalues() {
    Table table = EIGENVALUES.apply(model);
    return IntStream.range(0, table.rowCount())
        .filter(r -> table.numberColumn("equilibrium").getDouble(r) == row)
        .mapToObj(
            r ->
                new Complex(
                    table.doubleColumn("real").getDouble(r),
                    table.doubleColumn("imaginary").getDouble(r)))
        .toList();
  }

  /** The name of a result column, which has a suffix if a compartment has the same name. */
  private static String result(Table table, String name) {
    String renamed = name + " (" + Role.RESULT.kind() + ")";
    return table.containsColumn(renamed) ? renamed : name;
  }
}
