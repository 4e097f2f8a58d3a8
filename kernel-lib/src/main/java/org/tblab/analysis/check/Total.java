package org.tblab.analysis.check;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;

/**
 * A population whose size the model states: a constant, 1 for proportions, or a compartment.
 *
 * @param members the classes that have an equation. They may leave a remainder that has none
 * @param whole what the members and the remainder add up to
 * @param size the compartment that counts the population, if there is one
 * @param dilution for proportions, the terms per head that a changing size adds to every share
 * @param remainder null unless a rate uses it
 */
record Total(
    List<String> members,
    Expr whole,
    @Nullable String size,
    List<Monomial> dilution,
    @Nullable Remainder remainder) {

  boolean hasInfectedRemainder() {
    return remainder != null && remainder.infected();
  }

  /** The classes that the remainder enters at a rate per head. */
  List<String> fed() {
    return remainder == null ? List.of() : remainder.feeds();
  }

  /** Whether the members are numbers that add up to a compartment. */
  boolean isCounted() {
    return size != null && whole.equals(new Expr.Sym(size));
  }

  /** The whole less its members. */
  Expr rest() {
    List<Expr> terms = new ArrayList<>(List.of(whole));
    members.forEach(member -> terms.add(Algebra.negate(new Expr.Sym(member))));
    return Algebra.sum(terms);
  }
}
