package org.tblab.analysis.symbolic;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Op;
import org.tblab.support.Internal;

/**
 * What a {@link Fraction} is a product of. A {@link FractionArithmetic} makes each only once, so
 * they compare by identity, and sort in the order in which they were first met.
 */
@Internal
public final class Factor implements Comparable<Factor> {
  /** How a factor is written. */
  public sealed interface Form {}

  /** A parameter, a constant let, or a compartment's initial value. */
  public record Name(String name) implements Form {}

  /** A quantity to be solved for, such as a compartment at equilibrium. */
  public record Unknown(String name) implements Form {}

  public record Call(Op op, List<Fraction> arguments) implements Form {}

  public record Sum(List<Fraction> terms) implements Form {}

  /**
   * A part that can be shown under a name of its own.
   *
   * @param subscript digits, as for one strain's number; or the compartment whose value it is
   */
  public record Labelled(String subscript, Fraction part) implements Form {}

  private static final double PLAIN_SUM_COST = 1.5;

  public final Form form;

  /** Its value in a large prime field at a fixed random point: equal only for equal factors. */
  final long fingerprint;

  /** Its value at the model's present numbers; exactly zero if its terms cancel there. */
  public final double value;

  /** A sum multiplied out. Without one, the factor is a variable of other polynomials. */
  final @Nullable ExpandedPolynomial expansion;

  /** The number of symbols that it takes to write. */
  public final double size;

  /** As {@link #size}, but a sum such as {@code mu + gamma} is read at a glance. */
  final double cost;

  /** The names and unknowns in it. */
  public final Set<Factor> leaves = new HashSet<>();

  final int id;
  private final boolean hasUnknown;

  Factor(
      int id, Form form, long fingerprint, double value, @Nullable ExpandedPolynomial expansion) {
    this.id = id;
    this.form = form;
    this.fingerprint = fingerprint;
    this.value = value;
    this.expansion = expansion;
    List<Fraction> parts = parts();
    size = Math.max(1, parts.stream().mapToDouble(Fraction::size).sum());
    cost =
        isPlainSum() && (size == 2 || !isDifference())
            ? PLAIN_SUM_COST
            : Math.max(1, Fraction.cost(parts));
    parts.forEach(part -> leaves.addAll(part.leaves()));
    if (parts.isEmpty()) {
      leaves.add(this);
    }
    hasUnknown = leaves.stream().anyMatch(leaf -> leaf.form instanceof Unknown);
  }

  public List<Fraction> parts() {
    if (form instanceof Labelled labelled) {
      return List.of(labelled.part());
    }
    return form instanceof Sum sum
        ? sum.terms()
        : form instanceof Call call ? call.arguments() : List.of();
  }

  double value(Map<Factor, Double> others) {
    if (parts().isEmpty() || Collections.disjoint(leaves, others.keySet())) {
      return others.getOrDefault(this, value);
    }
    double[] parts = parts().stream().mapToDouble(part -> part.value(others)).toArray();
    return form instanceof Call call
        ? call.op().apply(parts[0], parts[parts.length - 1])
        : Arrays.stream(parts).sum();
  }

  public boolean isName() {
    return form instanceof Name;
  }

  public boolean isPlainSum() {
    return expansion != null && expansion.isLinear();
  }

  public boolean hasUnknown() {
    return hasUnknown;
  }

  /** Whether it is a sum with a subtracted term. */
  public boolean isDifference() {
    return form instanceof Sum && parts().stream().anyMatch(Fraction::hasMinus);
  }

  @Override
  public int compareTo(Factor other) {
    return Integer.compare(id, other.id);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  /** Keeps the order of hashed sets, and so every formula, the same from run to run. */
  @Override
  public int hashCode() {
    return id;
  }
}
