package org.tblab.analysis.check;

import static java.util.Objects.requireNonNull;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Expr;
import org.tblab.expr.Terms;
import org.tblab.model.Kind;

/**
 * One term of a flow's rate. Terms are compared by their values at random points, so the way in
 * which one is written does not matter.
 */
final class FlowTerm {
  /** The relative difference within which values at random points show two terms to be equal. */
  private static final double SAME = 1e-9;

  /** Null for the world outside, like a flow's ends. */
  final @Nullable String from;

  final @Nullable String to;
  final Expr rate;
  final boolean infection;

  /** The parameters and the compartments that it depends on, through any lets. */
  final Set<String> parameters;

  final Set<String> compartments;

  private final RandomPoints.Values values;

  FlowTerm(
      @Nullable String from,
      @Nullable String to,
      Expr rate,
      boolean infection,
      RandomPoints points) {
    this.from = from;
    this.to = to;
    this.rate = rate;
    this.infection = infection;
    parameters = points.uses(rate, Kind.PARAMETER);
    compartments = points.uses(rate, Kind.COMPARTMENT);
    values = points.of(rate);
  }

  /** The compartment that an inflow enters, or that any other flow leaves. */
  String compartment() {
    return requireNonNull(from == null ? to : from);
  }

  double value() {
    return values.first();
  }

  boolean isSameAs(FlowTerm other) {
    return near(value(), other.value()) && hasShapeOf(other);
  }

  /** Whether they differ only by a constant factor. */
  boolean hasShapeOf(FlowTerm other) {
    return near(value() * other.values.second(), other.value() * values.second());
  }

  boolean isLinear() {
    return near(values.first() + values.second(), values.atSum());
  }

  /** Whether it needs a meeting with the infected. */
  boolean isContact() {
    return compartments.size() > 1 && !isLinear() && values.uninfected() == 0;
  }

  /** As {@link #isContact}, or a product of compartments: a slip can hide who is infected. */
  boolean isMeeting() {
    return isContact() || compartments.stream().filter(this::hasFactor).count() > 1;
  }

  boolean hasFactor(String name) {
    return Terms.factors(rate).contains(new Expr.Sym(name));
  }

  static boolean near(double a, double b) {
    return Math.abs(a - b) <= SAME * Math.abs(a);
  }

  String quoted() {
    return Finding.quoted(rate);
  }
}
