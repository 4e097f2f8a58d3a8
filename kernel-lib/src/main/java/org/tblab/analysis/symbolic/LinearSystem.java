package org.tblab.analysis.symbolic;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.support.Internal;

/**
 * Sparse linear equations, each "the sum of its entries times their columns is zero". It pivots on
 * the diagonal, shortest row first, as a person follows the arrows of a diagram.
 */
@Internal
public final class LinearSystem {
  private final FractionCalculus calculus;
  private final int unknowns;
  private final Map<Integer, Map<Integer, Fraction>> open = new TreeMap<>();

  /** Each solved column, as a combination of those that are not. */
  private final Map<Integer, Map<Integer, Fraction>> solved = new TreeMap<>();

  /** The columns from {@code unknowns} on are carried along, and never solved for. */
  public LinearSystem(FractionCalculus calculus, int unknowns) {
    this.calculus = calculus;
    this.unknowns = unknowns;
  }

  /** Adds the equation whose own column is {@code diagonal}. */
  public void add(int diagonal, Map<Integer, Fraction> entries) {
    Map<Integer, Fraction> row = new TreeMap<>(entries);
    row.values().removeIf(Fraction::isZero);
    solved.forEach((column, value) -> eliminate(row, column, value));
    open.put(diagonal, row);
  }

  /** Solves what can be solved, and hands back the rows that are left with no pivot. */
  public Map<Integer, Map<Integer, Fraction>> reduce() {
    for (Pivot pivot = nextPivot(); pivot != null; pivot = nextPivot()) {
      Map<Integer, Fraction> row = requireNonNull(open.remove(pivot.row()));
      Fraction divisor = requireNonNull(row.remove(pivot.column()));
      calculus.assumptions.dividesBy(divisor);
      row.replaceAll((column, entry) -> entry.over(divisor).negated());
      for (var rows : List.of(open, solved)) {
        for (Map<Integer, Fraction> other : rows.values()) {
          eliminate(other, pivot.column(), row);
        }
      }
      solved.put(pivot.column(), row);
    }
    Map<Integer, Map<Integer, Fraction>> left = new TreeMap<>(open);
    open.clear();
    return left;
  }

  /** A column in terms of those that were not solved for, which may be just itself. */
  public Map<Integer, Fraction> solution(int column) {
    return solved.getOrDefault(column, Map.of(column, Fraction.ONE));
  }

  private record Pivot(int row, int column, int length) {}

  private @Nullable Pivot nextPivot() {
    List<Pivot> pivots = new ArrayList<>();
    open.forEach(
        (own, row) -> {
          calculus.arithmetic.budget.spend(1 + row.size() / 4);
          List<Integer> columns = row.keySet().stream().filter(c -> c < unknowns).toList();
          Stream.concat(Stream.of(own), columns.stream())
              .filter(column -> row.getOrDefault(column, Fraction.ZERO).value() != 0)
              .findFirst()
              .ifPresent(column -> pivots.add(new Pivot(own, column, columns.size())));
        });
    return pivots.stream()
        .min(
            Comparator.comparingInt((Pivot p) -> p.row() == p.column() ? -1 : p.column())
                .thenComparingInt(Pivot::length))
        .orElse(null);
  }

  private void eliminate(Map<Integer, Fraction> row, int column, Map<Integer, Fraction> value) {
    Fraction weight = row.remove(column);
    if (weight != null) {
      value.forEach(
          (other, entry) -> row.merge(other, weight.times(entry), calculus.arithmetic::sum));
      row.values().removeIf(Fraction::isZero);
    }
  }
}
