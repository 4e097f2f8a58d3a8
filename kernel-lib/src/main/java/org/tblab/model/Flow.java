package org.tblab.model;

import org.jspecify.annotations.Nullable;
import org.tblab.expr.Expr;
import org.tblab.support.Internal;

/**
 * People moving between compartments.
 *
 * @param from null for an inflow
 * @param to null for an outflow
 * @param infection whether it counts as new infection
 * @param name its column in results; flows that share a name are added together
 */
@Internal
public record Flow(
    @Nullable String from,
    @Nullable String to,
    Expr rate,
    boolean infection,
    @Nullable String name) {

  /** As a line of model text. */
  public String text() {
    return (from == null ? "" : from + " ")
        + (infection ? "=>" : "->")
        + (to == null ? "" : " " + to)
        + " : "
        + rate.text()
        + (name == null ? "" : " as " + name);
  }

  public Flow withRate(Expr other) {
    return new Flow(from, to, other, infection, name);
  }

  public Flow asInfection() {
    return new Flow(from, to, rate, true, name);
  }
}
