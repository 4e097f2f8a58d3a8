package org.tblab.analysis.stability;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.tblab.analysis.symbolic.Fraction;
import org.tblab.analysis.symbolic.FractionMatrix;

/**
 * Factors a characteristic polynomial by the structure of the Jacobian: into its irreducible
 * blocks, and by the eigenvalue that a population has if its total decays at one rate.
 */
final class CharacteristicFactors {
  /** A matrix whose characteristic polynomial is one factor. */
  record Block(List<String> compartments, FractionMatrix matrix) {
    Block part(List<Integer> places) {
      return new Block(
          places.stream().map(compartments::get).toList(), matrix.part(places, places));
    }
  }

  final List<Block> blocks = new ArrayList<>();

  private final SymbolicSystem system;

  /** For disturbances that keep the conserved totals. */
  CharacteristicFactors(SymbolicSystem system, Block jacobian, List<List<String>> conserved) {
    this.system = system;
    Block rest = jacobian;
    for (List<String> members : conserved) {
      rest = atFixedTotal(rest, members);
    }
    split(rest);
  }

  private void split(Block whole) {
    for (List<Integer> places : Hurwitz.blocks(whole.matrix())) {
      Block block = whole.part(places);
      if (places.size() == 1 || !deflate(block)) {
        blocks.add(block);
      }
    }
  }

  private boolean deflate(Block block) {
    if (system.infected.containsAll(block.compartments())) {
      return false;
    }
    for (List<String> population : system.populations()) {
      List<String> members = block.compartments().stream().filter(population::contains).toList();
      Optional<Fraction> root = members.isEmpty() ? Optional.empty() : root(block, members);
      if (root.isPresent()) {
        blocks.add(new Block(members, FractionMatrix.of(1, 1, (i, j) -> root.get())));
        split(atFixedTotal(block, members));
        return true;
      }
    }
    return false;
  }

  /** The eigenvalue whose left eigenvector adds up the members, if there is one. */
  private Optional<Fraction> root(Block block, List<String> members) {
    List<String> names = block.compartments();
    List<Fraction> sums =
        block.matrix().transposed().rows().stream()
            .map(column -> system.total(members, name -> column.get(names.indexOf(name))))
            .toList();
    Fraction root = sums.get(names.indexOf(members.get(0)));
    return Optional.of(root)
        .filter(
            any ->
                names.stream()
                    .allMatch(
                        name -> {
                          Fraction sum = sums.get(names.indexOf(name));
                          return (members.contains(name)
                                  ? system.arithmetic.apart(List.of(sum, root.negated()))
                                  : sum)
                              .isZero();
                        }));
  }

  /** Drops the uninfected member that the fewest rates depend on, as the total less the others. */
  private Block atFixedTotal(Block block, List<String> members) {
    List<String> names = block.compartments();
    FractionMatrix matrix = block.matrix();
    int dropped = -1;
    long fewest = Long.MAX_VALUE;
    for (String name : members) {
      int column = names.indexOf(name);
      long uses =
          (system.infected.contains(name) ? names.size() : 0)
              + matrix.rows().stream().filter(row -> !row.get(column).isZero()).count();
      if (uses <= fewest) {
        fewest = uses;
        dropped = column;
      }
    }
    int last = dropped;
    FractionMatrix reduced =
        FractionMatrix.of(
            names.size(),
            names.size(),
            (i, j) ->
                members.contains(names.get(j))
                    ? system.arithmetic.sum(matrix.get(i, j), matrix.get(i, last).negated())
                    : matrix.get(i, j));
    List<Integer> kept = new ArrayList<>();
    names.forEach(name -> kept.add(kept.size()));
    kept.remove(last);
    return new Block(names, reduced).part(kept);
  }
}
