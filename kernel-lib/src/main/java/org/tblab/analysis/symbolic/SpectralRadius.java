package org.tblab.analysis.symbolic;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.tblab.expr.Op;
import org.tblab.numerics.Graphs;
import org.tblab.numerics.StrongComponents;
import org.tblab.support.Internal;

/**
 * The spectral radius of a next-generation matrix, from its structure: the largest over types that
 * do not all infect each other, a root where they infect in turn, and a quadratic for two groups.
 */
@Internal
public final class SpectralRadius {
  private final FractionCalculus calculus;
  private final FractionArithmetic arithmetic;

  public SpectralRadius(FractionCalculus calculus) {
    this.calculus = calculus;
    this.arithmetic = calculus.arithmetic;
  }

  public Fraction of(FractionMatrix matrix) {
    List<Fraction> radii =
        classes(matrix).stream()
            .map(types -> irreducible(matrix.part(types, types)))
            .filter(radius -> !radius.isZero())
            .distinct()
            .toList();
    if (radii.size() < 2) {
      return radii.isEmpty() ? Fraction.ZERO : radii.get(0);
    }
    return IntStream.range(0, radii.size())
        .mapToObj(i -> arithmetic.labelled(String.valueOf(i + 1), radii.get(i)))
        .reduce((a, b) -> calculus.call(Op.MAX, List.of(a, b)))
        .orElseThrow();
  }

  /** The irreducible blocks: sets of types that all lead to each other. */
  private List<List<Integer>> classes(FractionMatrix matrix) {
    arithmetic.budget.spend(matrix.size() * (1L + matrix.size() / 16));
    return StrongComponents.of(matrix.size(), (i, j) -> !matrix.get(i, j).isZero()).stream()
        .sorted(Comparator.comparingInt(types -> types[0]))
        .map(types -> IntStream.of(types).boxed().toList())
        .toList();
  }

  /** The fewest generations from one type to each that it leads to. */
  private Map<Integer, Integer> generations(FractionMatrix matrix, int first) {
    return new TreeMap<>(
        Graphs.distances(
            List.of(first),
            from -> {
              arithmetic.budget.spend(1 + matrix.size() / 16);
              return IntStream.range(0, matrix.size())
                  .filter(to -> !matrix.get(to, from).isZero())
                  .boxed()
                  .toList();
            }));
  }

  private Fraction irreducible(FractionMatrix matrix) {
    if (matrix.size() == 1) {
      return matrix.get(0, 0);
    }
    List<List<Integer>> turns = turns(matrix);
    if (turns.size() > 1) {
      return cyclic(matrix, turns);
    }
    for (FractionMatrix side : List.of(matrix, matrix.transposed())) {
      FractionMatrix.Split split = side.split();
      if (split.forces().size() < side.size()) {
        return of(split.forces().times(split.shares(), arithmetic));
      }
      if (side.rows().stream().map(Fingerprints::ofSum).distinct().count() == 1) {
        return arithmetic.readable(side.rows().get(0));
      }
    }
    if (matrix.size() > 2) {
      throw new NoFormulaException(
          "%d groups all infect each other, so it is the root of a polynomial of degree %d"
              .formatted(matrix.size(), matrix.size()));
    }
    return twoGroups(matrix);
  }

  /**
   * The cyclic classes: sets of types that infect each other in turn, as hosts and vectors do; else
   * one set.
   */
  private List<List<Integer>> turns(FractionMatrix matrix) {
    Map<Integer, Integer> steps = generations(matrix, 0);
    int period = 0;
    for (var from : steps.entrySet()) {
      for (var to : steps.entrySet()) {
        if (!matrix.get(to.getKey(), from.getKey()).isZero()) {
          period = ArithmeticUtils.gcd(period, from.getValue() + 1 - to.getValue());
        }
      }
    }
    Map<Integer, List<Integer>> turns = new TreeMap<>();
    for (var type : steps.entrySet()) {
      turns.computeIfAbsent(type.getValue() % period, t -> new ArrayList<>()).add(type.getKey());
    }
    return List.copyOf(turns.values());
  }

  private Fraction cyclic(FractionMatrix matrix, List<List<Integer>> types) {
    List<List<Integer>> turns = new ArrayList<>(types);
    int period = turns.size();
    Collections.rotate(
        turns, -turns.indexOf(Collections.min(turns, Comparator.comparingInt(List::size))));
    FractionMatrix round = matrix.part(turns.get(1), turns.get(0));
    for (int i = 1; i < period; i++) {
      round = matrix.part(turns.get((i + 1) % period), turns.get(i)).times(round, arithmetic);
    }
    return period == 2
        ? calculus.call(Op.SQRT, List.of(of(round)))
        : calculus.call(Op.POW, List.of(of(round), Fraction.of(period).pow(-1)));
  }

  private Fraction twoGroups(FractionMatrix matrix) {
    FractionMatrix k =
        FractionMatrix.of(
            2, 2, (i, j) -> arithmetic.labelled((i + 1) + "" + (j + 1), matrix.get(i, j)));
    Fraction gap = arithmetic.apart(List.of(k.get(0, 0), k.get(1, 1).negated()));
    Fraction crossing = Fraction.of(4).times(k.get(0, 1)).times(k.get(1, 0));
    Fraction root =
        calculus.call(Op.SQRT, List.of(arithmetic.apart(List.of(gap.pow(2), crossing))));
    return arithmetic.apart(List.of(k.get(0, 0), k.get(1, 1), root)).over(Fraction.of(2));
  }
}
