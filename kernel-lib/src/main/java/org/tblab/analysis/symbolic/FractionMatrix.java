package org.tblab.analysis.symbolic;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.tblab.support.Internal;

/** A small matrix of fractions. */
@Internal
public record FractionMatrix(List<List<Fraction>> rows) {
  public static FractionMatrix of(
      int rows, int columns, BiFunction<Integer, Integer, Fraction> entry) {
    return new FractionMatrix(
        IntStream.range(0, rows)
            .mapToObj(i -> IntStream.range(0, columns).mapToObj(j -> entry.apply(i, j)).toList())
            .toList());
  }

  public int size() {
    return rows.size();
  }

  public int columns() {
    return rows.isEmpty() ? 0 : rows.get(0).size();
  }

  public Fraction get(int row, int column) {
    return rows.get(row).get(column);
  }

  public FractionMatrix map(UnaryOperator<Fraction> change) {
    return of(
        size(), columns(), (i, j) -> get(i, j).isZero() ? get(i, j) : change.apply(get(i, j)));
  }

  public FractionMatrix transposed() {
    return of(columns(), size(), (i, j) -> get(j, i));
  }

  public FractionMatrix part(List<Integer> chosenRows, List<Integer> chosenColumns) {
    return of(
        chosenRows.size(),
        chosenColumns.size(),
        (i, j) -> get(chosenRows.get(i), chosenColumns.get(j)));
  }

  /** The product, with each entry a sum of routes. */
  public FractionMatrix times(FractionMatrix other, FractionArithmetic arithmetic) {
    arithmetic.budget.spend((long) size() * columns() * other.columns() / 8);
    return of(
        size(),
        other.columns(),
        (i, j) ->
            arithmetic.readable(
                IntStream.range(0, columns())
                    .mapToObj(k -> get(i, k).times(other.get(k, j)))
                    .filter(term -> !term.isZero())
                    .toList()));
  }

  /** A matrix as {@code shares} times {@code forces}. */
  public record Split(FractionMatrix shares, FractionMatrix forces) {}

  /** Takes rows that are multiples of each other to be shares of one row. Zero rows drop out. */
  public Split split() {
    Map<List<Long>, List<Integer>> groups = new LinkedHashMap<>();
    for (int i = 0; i < size(); i++) {
      Fraction lead = lead(i);
      if (!lead.isZero()) {
        List<Long> direction =
            rows.get(i).stream().map(entry -> Fingerprints.of(entry.over(lead))).toList();
        groups.computeIfAbsent(direction, d -> new ArrayList<>()).add(i);
      }
    }
    List<List<Integer>> members = List.copyOf(groups.values());
    // Dividing by what the rows have in common, and not by one of them, keeps p and 1 - p apart.
    List<Fraction> common =
        members.stream()
            .map(group -> Fraction.common(group.stream().map(this::lead).toList(), false))
            .toList();
    return new Split(
        of(
            size(),
            members.size(),
            (i, k) -> members.get(k).contains(i) ? lead(i).over(common.get(k)) : Fraction.ZERO),
        of(
            members.size(),
            columns(),
            (k, j) -> {
              int first = members.get(k).get(0);
              return get(first, j).over(lead(first)).times(common.get(k));
            }));
  }

  private Fraction lead(int row) {
    return rows.get(row).stream().filter(e -> !e.isZero()).findFirst().orElse(Fraction.ZERO);
  }
}
