package org.tblab.analysis.stability;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.tblab.analysis.symbolic.Fraction;
import org.tblab.analysis.symbolic.FractionArithmetic;
import org.tblab.analysis.symbolic.FractionMatrix;
import org.tblab.analysis.symbolic.sign.Sign;
import org.tblab.numerics.Graphs;
import org.tblab.numerics.StrongComponents;

/** Tests in symbols of whether every eigenvalue of a matrix has a negative real part. */
final class Hurwitz {
  private Hurwitz() {}

  /** The irreducible diagonal blocks. Each comes after those that its rows depend on. */
  static List<List<Integer>> blocks(FractionMatrix matrix) {
    return StrongComponents.of(matrix.size(), (i, j) -> !matrix.get(i, j).isZero()).stream()
        .map(block -> IntStream.of(block).boxed().toList())
        .toList();
  }

  /** Whether it is shown that no entry off the diagonal is negative, and that it is stable. */
  static boolean isStableMetzler(FractionMatrix matrix, SymbolicSystem system) {
    for (int i = 0; i < matrix.size(); i++) {
      for (int j = 0; j < matrix.size(); j++) {
        if (i != j && !system.prover.isNonNegative(matrix.get(i, j))) {
          return false;
        }
      }
    }
    return blocks(matrix).stream()
        .map(block -> matrix.part(block, block))
        .allMatch(block -> everyoneLeaves(block, system) || hasNegativePivots(block, system));
  }

  /** No column sum is positive, and every column leads to one whose sum is negative. */
  private static boolean everyoneLeaves(FractionMatrix matrix, SymbolicSystem system) {
    List<Integer> all = IntStream.range(0, matrix.size()).boxed().toList();
    List<Sign> sums =
        matrix.transposed().rows().stream()
            .map(column -> system.prover.sign(system.arithmetic.sum(column)))
            .toList();
    return sums.stream().noneMatch(Sign::positive)
        && Graphs.reachable(
                all.stream().filter(j -> !sums.get(j).zero()).toList(),
                i -> all.stream().filter(j -> system.prover.isPositive(matrix.get(i, j))).toList())
            .containsAll(all);
  }

  /** The leading minors of an M-matrix are positive (Berman and Plemmons 1994, chapter 6). */
  private static boolean hasNegativePivots(FractionMatrix matrix, SymbolicSystem system) {
    if (matrix.size() == 0) {
      return true;
    }
    Fraction pivot = matrix.get(0, 0);
    return system.prover.isPositive(pivot.negated())
        && hasNegativePivots(
            FractionMatrix.of(
                matrix.size() - 1,
                matrix.size() - 1,
                (i, j) ->
                    system.arithmetic.sum(
                        matrix.get(i + 1, j + 1),
                        matrix.get(i + 1, 0).times(matrix.get(0, j + 1)).over(pivot).negated())),
            system);
  }

  /**
   * The coefficients a₁, …, aₙ of det(λI − A), which are the sums of the principal minors of −A.
   */
  static List<Fraction> coefficients(FractionMatrix matrix, FractionArithmetic arithmetic) {
    int size = matrix.size();
    FractionMatrix negated = matrix.map(Fraction::negated);
    List<List<Fraction>> terms = new ArrayList<>();
    IntStream.range(0, size).forEach(k -> terms.add(new ArrayList<>()));
    for (int subset = 1; subset < 1 << size; subset++) {
      List<Integer> chosen = BitSet.valueOf(new long[] {subset}).stream().boxed().toList();
      terms.get(chosen.size() - 1).addAll(determinant(negated.part(chosen, chosen), arithmetic));
    }
    // A sum of rates of leaving reads best with each under its short name.
    return terms.stream()
        .map(
            sum ->
                sum.stream()
                        .allMatch(
                            term -> term.soleFactor().filter(f -> !f.isDifference()).isPresent())
                    ? arithmetic.apart(sum)
                    : arithmetic.readable(sum))
        .toList();
  }

  /** The terms of a determinant, by its first row. */
  static List<Fraction> determinant(FractionMatrix matrix, FractionArithmetic arithmetic) {
    int size = matrix.size();
    if (size == 0) {
      return List.of(Fraction.ONE);
    }
    arithmetic.budget.spend((long) size * size);
    List<Integer> rows = IntStream.range(1, size).boxed().toList();
    List<Fraction> terms = new ArrayList<>();
    for (int j = 0; j < size; j++) {
      Fraction entry = j % 2 == 0 ? matrix.get(0, j) : matrix.get(0, j).negated();
      if (!entry.isZero()) {
        List<Integer> columns = new ArrayList<>(IntStream.range(0, size).boxed().toList());
        columns.remove(j);
        determinant(matrix.part(rows, columns), arithmetic).forEach(t -> terms.add(entry.times(t)));
      }
    }
    return terms;
  }

  /**
   * The Hurwitz determinants that must be positive besides the coefficients a₁, …, aₙ: those of
   * orders n − 1, n − 3 and so on, by the Liénard–Chipart form of the criterion.
   */
  static List<Fraction> determinants(List<Fraction> a, FractionArithmetic arithmetic) {
    List<Fraction> determinants = new ArrayList<>();
    for (int order = a.size() - 1; order > 1; order -= 2) {
      FractionMatrix hurwitz =
          FractionMatrix.of(
              order,
              order,
              (i, j) -> {
                int k = 2 * j + 1 - i;
                return k == 0 ? Fraction.ONE : k < 0 || k > a.size() ? Fraction.ZERO : a.get(k - 1);
              });
      determinants.add(0, arithmetic.apart(determinant(hurwitz, arithmetic)));
    }
    return determinants;
  }
}
