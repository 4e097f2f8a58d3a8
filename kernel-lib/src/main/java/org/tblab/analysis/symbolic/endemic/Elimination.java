package org.tblab.analysis.symbolic.endemic;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.tblab.analysis.symbolic.Factor;
import org.tblab.analysis.symbolic.Fraction;
import org.tblab.analysis.symbolic.NoFormulaException;
import org.tblab.analysis.symbolic.SymbolicRates;
import org.tblab.analysis.symbolic.sign.Sign;
import org.tblab.analysis.symbolic.sign.SignProver;

/**
 * Removes every unknown but one, each by an equation that is linear in it. Unlike resultants, that
 * brings in no extra roots. Factors that are not zero while every unknown is positive are dropped,
 * and the disease-free state goes with them.
 */
final class Elimination {
  private record Pivot(Factor own, Factor unknown, List<Fraction> line, int rank, long others) {}

  final Factor variable;

  /** What must be zero in the end: a polynomial in the variable and the scale. */
  final Fraction polynomial;

  /** Every other unknown, in terms of those two. */
  final Map<Factor, Fraction> state = new HashMap<>();

  private final SymbolicRates rates;
  private final SignProver prover;
  private final Map<Factor, Fraction> equations;
  private final List<Map.Entry<Factor, Fraction>> solved = new ArrayList<>();

  /** The factors of unknowns that were solved for. */
  private final Set<Factor> nonZero = new HashSet<>();

  /** Whether the variable is a force that keeps its own equation for last, as in papers. */
  private final boolean isForce;

  /** With {@code anyOrder}, a force's own equation may serve to remove a compartment. */
  Elimination(
      SymbolicRates rates,
      ForceEquations system,
      SignProver prover,
      Factor variable,
      boolean anyOrder) {
    this.rates = rates;
    this.prover = prover;
    this.variable = variable;
    isForce = !anyOrder && system.forces.containsKey(variable);
    equations = new LinkedHashMap<>(system.equations);
    while (equations.size() > 1) {
      Pivot pivot =
          equations.keySet().stream()
              .flatMap(own -> pivots(own).stream())
              .min(Comparator.comparingInt(Pivot::rank).thenComparingLong(Pivot::others))
              .orElseThrow(this::stuck);
      Fraction value = pivot.line().get(0).over(pivot.line().get(1)).negated();
      equations.remove(pivot.own());
      solved.add(0, Map.entry(pivot.unknown(), value));
      nonZero.addAll(value.powers().keySet());
      UnaryOperator<Fraction> put = rates.calculus.substitution(Map.of(pivot.unknown(), value));
      equations.replaceAll((own, equation) -> put.apply(equation));
    }
    solved.forEach(
        step ->
            state.put(step.getKey(), rates.calculus.substitution(state).apply(step.getValue())));
    state.values().forEach(value -> nonZero.addAll(value.denominator().powers().keySet()));
    Fraction last = equations.values().iterator().next();
    polynomial = essential(last);
    if (last.isZero()
        || unknowns(polynomial).size() > 1
        || (system.forces.containsKey(variable) && polynomial.isNumber())) {
      throw stuck();
    } else if (polynomial.isNumber()) {
      throw new NoFormulaException("the equations leave no endemic state");
    }
  }

  static String name(Factor unknown) {
    return ((Factor.Unknown) unknown.form).name();
  }

  private NoFormulaException stuck() {
    return new NoFormulaException(
        "the equations do not come down to one polynomial in one unknown");
  }

  private static List<Factor> unknowns(Fraction fraction) {
    return fraction.leaves().stream().filter(Factor::hasUnknown).toList();
  }

  /** The factors of an equation that can be zero. */
  private Fraction essential(Fraction equation) {
    return equation.only(
        factor ->
            equation.power(factor) > 0
                && factor.hasUnknown()
                && !nonZero.contains(factor)
                && prover.sign(Fraction.of(factor)).equals(Sign.ANY));
  }

  /** The best unknown to solve this equation for, if there is one. */
  private Optional<Pivot> pivots(Factor own) {
    Fraction whole = equations.getOrDefault(own, Fraction.ZERO);
    Fraction equation = essential(whole);
    if (isForce && own.equals(variable)) {
      return Optional.empty();
    } else if (equation.isNumber() && whole.power(own) > 0 && !own.equals(variable)) {
      // Nothing enters it, so it is empty.
      return Optional.of(new Pivot(own, own, List.of(Fraction.ZERO, Fraction.ONE), -1, 0));
    }
    List<Factor> unknowns = equation.soleFactor().isPresent() ? unknowns(equation) : List.of();
    List<Pivot> pivots = new ArrayList<>();
    for (Factor unknown :
        unknowns.stream().sorted(Comparator.comparing(u -> !u.equals(own))).toList()) {
      List<Fraction> line =
          unknown.equals(variable)
              ? List.of()
              : rates.calculus.coefficients(equation, unknown).orElse(List.of());
      if (line.size() == 2 && line.get(1).only(factor -> !factor.hasUnknown()).value() != 0) {
        boolean plain = unknowns(line.get(1)).stream().allMatch(variable::equals);
        // Stages with a constant rate of leaving go first, and the susceptible after them.
        int rank =
            (plain ? 0 : 4)
                + (unknown.equals(own) ? 0 : 2)
                + (line.get(1).contains(variable) ? 1 : 0);
        pivots.add(new Pivot(own, unknown, line, rank, unknowns.size()));
        if (plain) {
          break;
        }
      }
    }
    return pivots.stream().min(Comparator.comparingInt(Pivot::rank));
  }
}
