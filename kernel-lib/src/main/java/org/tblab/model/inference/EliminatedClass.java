package org.tblab.model.inference;

import java.util.List;
import java.util.stream.Stream;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;

/**
 * A class that has no equation, because it is what the others leave of a total: R = N − S − I.
 *
 * @param name its let, or a name that the model does not use
 * @param total a constant, or a compartment
 * @param others the other compartments of its population
 */
record EliminatedClass(String name, Expr total, List<String> others) {
  /** In the written model's names. */
  Expr definition() {
    return Algebra.sum(
        Stream.concat(Stream.of(total), others.stream().map(Expr.Sym::new).map(Algebra::negate))
            .toList());
  }

  List<String> population() {
    return Stream.concat(others.stream(), Stream.of(name)).toList();
  }

  /** The sum of the population, which equals the total. */
  Expr everyone() {
    return Algebra.sum(population().stream().<Expr>map(Expr.Sym::new).toList());
  }
}
