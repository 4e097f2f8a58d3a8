package org.tblab.analysis.stability;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.tblab.analysis.symbolic.Fraction;
import org.tblab.analysis.symbolic.FractionArithmetic;
import org.tblab.analysis.symbolic.FractionMatrix;
import org.tblab.analysis.symbolic.LinearSystem;
import org.tblab.analysis.symbolic.NoFormulaException;

/**
 * Q = wᵀV⁻¹x, where w is a left Perron vector of V⁻¹F (Shuai and van den Driessche 2013, theorem
 * 2.1). With F = UW of low rank, wᵀ = zᵀW for a left Perron vector z of the small matrix K = WV⁻¹U.
 * If K is reducible, as for strains, each of its irreducible blocks has a function of its own.
 *
 * @param weights the coefficient in Q of each infected compartment
 * @param radius the spectral radius of the block
 * @param force wᵀx
 * @param imported what earlier blocks add to the derivative
 * @param block the block of K
 * @param perron z
 */
record LyapunovFunction(
    List<Fraction> weights,
    Fraction radius,
    Fraction force,
    Fraction imported,
    FractionMatrix block,
    List<Fraction> perron) {

  LyapunovFunction with(List<Fraction> others) {
    return new LyapunovFunction(others, radius, force, imported, block, perron);
  }

  /**
   * A weight by the names of the later stages' weights, from qᵀV = wᵀ. On a cycle it is in full.
   */
  Fraction weight(int j, List<Fraction> names, SymbolicSystem system) {
    FractionMatrix v = system.v();
    if (!Hurwitz.blocks(v).contains(List.of(j))) {
      return weights.get(j);
    }
    List<Fraction> terms = new ArrayList<>(List.of(system.slope(force, system.infected.get(j))));
    range(v.size()).stream()
        .filter(i -> i != j)
        .forEach(i -> terms.add(names.get(i).times(v.get(i, j)).negated()));
    return system.arithmetic.apart(terms).over(v.get(j, j));
  }

  /** The terms of Q', given the shortfall of each infected compartment. */
  List<Fraction> derivative(List<Fraction> shortfalls, FractionArithmetic arithmetic) {
    Fraction excess = arithmetic.apart(List.of(radius, Fraction.ONE.negated()));
    List<Fraction> terms = new ArrayList<>(List.of(excess.times(force), imported));
    weighted(shortfalls).forEach(term -> terms.add(term.negated()));
    return terms;
  }

  /** The terms of wᵀV⁻¹f. */
  List<Fraction> weighted(List<Fraction> shortfalls) {
    return range(weights.size()).stream()
        .map(i -> weights.get(i).times(shortfalls.get(i)))
        .toList();
  }

  /** Each function comes after those of the strains that give rise to its own. */
  static List<LyapunovFunction> of(Premises premises) {
    SymbolicSystem system = premises.system();
    FractionArithmetic arithmetic = system.arithmetic;
    FractionMatrix.Split split = system.f().split();
    FractionMatrix stays = timesInverse(split.forces(), system.v(), system);
    FractionMatrix k = stays.times(split.shares(), arithmetic);
    FractionMatrix infected =
        FractionMatrix.of(
            system.infected.size(), 1, (i, j) -> system.value(system.infected.get(i)));
    FractionMatrix forces = split.forces().times(infected, arithmetic);
    List<List<Integer>> blocks = Hurwitz.blocks(k);
    String letter = blocks.size() > 1 ? premises.notation().letter("r", "rho", "g") : "";
    List<LyapunovFunction> functions = new ArrayList<>();
    for (List<Integer> types : blocks) {
      FractionMatrix block = k.part(types, types);
      Fraction radius =
          blocks.size() == 1
              ? premises.r0().above
              : system.symbol(letter + "_" + (functions.size() + 1), 2);
      FractionMatrix z = new FractionMatrix(List.of(perron(block, radius, premises)));
      List<Integer> others =
          IntStream.range(0, k.size()).filter(j -> !types.contains(j)).boxed().toList();
      functions.add(
          new LyapunovFunction(
              z.times(stays.part(types, range(stays.columns())), arithmetic).rows().get(0),
              radius,
              z.times(forces.part(types, range(1)), arithmetic).get(0, 0),
              others.isEmpty()
                  ? Fraction.ZERO
                  : z.times(k.part(types, others), arithmetic)
                      .times(forces.part(others, range(1)), arithmetic)
                      .get(0, 0),
              block,
              z.rows().get(0)));
    }
    return functions;
  }

  private static List<Integer> range(int size) {
    return IntStream.range(0, size).boxed().toList();
  }

  /** Beyond two types it has no formula, and its entries are named. */
  private static List<Fraction> perron(FractionMatrix block, Fraction radius, Premises premises) {
    SymbolicSystem system = premises.system();
    if (block.size() == 1) {
      return List.of(Fraction.ONE);
    } else if (block.size() == 2) {
      return List.of(
          block.get(1, 0), system.arithmetic.apart(List.of(radius, block.get(0, 0).negated())));
    }
    String letter = premises.notation().letter("w", "z", "v");
    return range(block.size()).stream().map(i -> system.symbol(letter + "_" + (i + 1), 1)).toList();
  }

  private static FractionMatrix timesInverse(
      FractionMatrix left, FractionMatrix v, SymbolicSystem system) {
    int size = v.size();
    LinearSystem equations = new LinearSystem(system.calculus, size);
    for (int i = 0; i < size; i++) {
      Map<Integer, Fraction> row = new HashMap<>();
      for (int j = 0; j < size + left.size(); j++) {
        row.put(j, j < size ? v.get(j, i) : left.get(j - size, i).negated());
      }
      equations.add(i, row);
    }
    if (!equations.reduce().isEmpty()) {
      throw new NoFormulaException("V has no inverse");
    }
    return FractionMatrix.of(
        left.size(), size, (k, i) -> equations.solution(i).getOrDefault(size + k, Fraction.ZERO));
  }
}
