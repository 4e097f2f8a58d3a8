package org.tblab.system;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.tblab.expr.CompiledTape;
import org.tblab.expr.Derivatives;
import org.tblab.expr.Expr;
import org.tblab.expr.Tape;
import org.tblab.model.Structure;

/**
 * The compiled derivatives of each let and each rate by the names that it uses directly. {@link
 * Jacobian} chains them, so the code grows with the model's text and not with the matrix.
 */
final class PartialDerivatives {
  /** The number of variables: compartments, time and perhaps parameters. */
  final int width;

  /** The number of lets that depend on a variable. They come first, and the flows follow. */
  final int lets;

  /** Where each let's and flow's derivatives start among the outputs; one more marks the end. */
  final int[] starts;

  /** For each output, the variable that it is by, or {@code width} plus the number of a let. */
  final int[] by;

  final CompiledTape code;

  private final Map<String, Integer> columns = new HashMap<>();

  PartialDerivatives(Structure structure, boolean withParameters) {
    List<String> variables = new ArrayList<>(structure.compartments());
    variables.add(Expr.TIME);
    variables.addAll(withParameters ? structure.parameters() : List.of());
    variables.forEach(name -> columns.put(name, columns.size()));
    width = variables.size();
    Tape.Builder tape = CompiledModel.inputs(structure);
    List<Expr> rows = new ArrayList<>();
    Overflow overflow = new Overflow(structure);
    overflow.lets.forEach(
        (name, expr) -> {
          tape.define(name, expr);
          if (expr.names().stream().anyMatch(columns::containsKey)) {
            columns.put(name, columns.size());
            rows.add(expr);
          }
        });
    lets = rows.size();
    structure.flows().forEach(flow -> rows.add(overflow.avoided(flow.rate())));
    starts = new int[rows.size() + 1];
    IntStream.Builder outputs = IntStream.builder();
    for (int row = 0; row < rows.size(); row++) {
      Map<String, Expr> gradient = Derivatives.gradient(rows.get(row), columns::containsKey);
      gradient.forEach(
          (name, partial) -> {
            outputs.add(Objects.requireNonNull(columns.get(name)));
            tape.output(partial);
          });
      starts[row + 1] = starts[row] + gradient.size();
    }
    by = outputs.build().toArray();
    code = CompiledTape.of(tape.build());
  }
}
