package org.tblab.analysis.symbolic.endemic;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.analysis.strain.Strains;
import org.tblab.analysis.symbolic.Factor;
import org.tblab.analysis.symbolic.Fingerprints;
import org.tblab.analysis.symbolic.Fraction;
import org.tblab.analysis.symbolic.NoFormulaException;
import org.tblab.analysis.symbolic.SymbolicRates;
import org.tblab.analysis.symbolic.sign.Sign;
import org.tblab.analysis.symbolic.sign.SignProver;
import org.tblab.expr.Expr;

/** Derives the polynomial, and finds R0 in its coefficients. */
final class PolynomialDerivation {
  /** At most so many compartments are tried as the variable, after the first force. */
  private static final int MAX_VARIABLES = 3;

  final SymbolicRates rates;
  final FlowNetwork network;
  final ForceEquations system;
  final SignProver prover;
  final Elimination elimination;

  /** R0 to the power {@link #order}, which is 2 for host and vector. */
  final Fraction raised;

  final int order;

  final boolean hasStrains;

  /** By power of the variable, and then of the scale. */
  final List<List<Fraction>> scaled = new ArrayList<>();

  /** By power of the variable, in the model itself. */
  final List<Fraction> coefficients = new ArrayList<>();

  /** Each compartment but the variable, in the model itself. */
  final Map<Factor, Fraction> state = new LinkedHashMap<>();

  /** Whether {@link #raised} is in proportion to the scale. */
  final boolean scalesR0;

  /** The positive K for which the constant term is K(1 − {@link #raised}), if there is one. */
  final @Nullable Fraction multiple;

  PolynomialDerivation(SymbolicRates rates, Expr r0) {
    this.rates = rates;
    network = new FlowNetwork(rates.full);
    system = new ForceEquations(rates);
    SignProver signs = new SignProver(rates.arithmetic);
    for (Factor share : system.shares) {
      signs = signs.assuming(Fraction.of(share));
    }
    prover = signs;
    elimination = eliminate();
    hasStrains = new Strains(network, rates.full.written.values()).all.size() > 1;
    if (hasStrains && rates.model.infected().stream().anyMatch(this::isEmpty)) {
      throw new NoFormulaException(
          "at no equilibrium is every strain present, as `invasion` shows");
    }
    Fraction number = rates.opened(rates.calculus.read(r0, rates::initial));
    order = number.rootOrder();
    raised = number.radicand();
    for (Fraction coefficient : coefficientsIn(elimination.polynomial, elimination.variable)) {
      scaled.add(coefficientsIn(coefficient, system.scale));
    }
    divide(Fraction.common(nonZero(scaled.stream().flatMap(List::stream).toList()), true));
    List<Fraction> constant = nonZero(scaled.get(0));
    scalesR0 =
        isLinearInScale(0)
            && Fingerprints.ofSum(List.of(constant.get(0).times(raised), constant.get(1))) == 0;
    Fraction found =
        scalesR0
            ? constant.get(0)
            : raised.isNumber()
                ? Fraction.ZERO
                : rates.arithmetic.sum(constant).over(oneLess(raised));
    boolean signed = prover.isPositive(found) || prover.isPositive(found.negated());
    boolean turned =
        signed
            ? !prover.isPositive(found)
            : rates.arithmetic.sum(scaled.get(scaled.size() - 1)).value() < 0;
    divide(Fraction.of(turned ? -1 : 1));
    multiple = !signed ? null : turned ? found.negated() : found;
    for (List<Fraction> parts : scaled) {
      Fraction joined = rates.arithmetic.sum(parts);
      boolean oneSign = !prover.sign(joined).equals(Sign.ANY);
      coefficients.add(oneSign ? joined : rates.arithmetic.apart(parts));
    }
    UnaryOperator<Fraction> unscaled =
        rates.calculus.substitution(Map.of(system.scale, Fraction.ONE));
    Map<Factor, Fraction> collected = new HashMap<>();
    for (String name : rates.live()) {
      Fraction value = elimination.state.get(rates.factor(name));
      if (value != null) {
        state.put(rates.factor(name), byPowers(unscaled.apply(value), collected));
      }
    }
  }

  /** With the terms of each long sum collected by powers of the variable. */
  private Fraction byPowers(Fraction value, Map<Factor, Fraction> known) {
    Fraction result = Fraction.of(value.coefficient());
    for (Factor factor : value.powers().keySet()) {
      result = result.times(known.computeIfAbsent(factor, this::byPowers).pow(value.power(factor)));
    }
    return result;
  }

  private Fraction byPowers(Factor factor) {
    Fraction whole = Fraction.of(factor);
    List<Fraction> parts =
        rates.calculus.coefficients(whole, elimination.variable).orElse(List.of());
    if (parts.size() < 2 || factor.isPlainSum()) {
      return whole;
    }
    Fraction x = Fraction.of(elimination.variable);
    return rates.arithmetic.apart(
        IntStream.range(0, parts.size()).mapToObj(i -> parts.get(i).times(x.pow(i))).toList());
  }

  /** In the force of infection if that works, or else in an infectious compartment. */
  private Elimination eliminate() {
    List<Factor> variables = new ArrayList<>(system.forces.keySet().stream().limit(1).toList());
    List<Fraction> forces = List.copyOf(system.forces.values());
    rates.model.infected().stream()
        .filter(rates.live()::contains)
        .map(rates::factor)
        .filter(one -> forces.isEmpty() || forces.stream().anyMatch(f -> drives(one, f)))
        .limit(MAX_VARIABLES)
        .forEach(variables::add);
    NoFormulaException last = new NoFormulaException("no infected compartment drives infection");
    for (Factor variable : variables) {
      try {
        return new Elimination(rates, system, prover, variable, false);
      } catch (NoFormulaException none) {
        last = none;
      }
    }
    if (forces.size() == 1) {
      try {
        return new Elimination(rates, system, prover, variables.get(0), true);
      } catch (NoFormulaException none) {
        // The first way says better what is in the way.
      }
    }
    throw system.forces.size() > 1
        ? new NoFormulaException(
            "its %d forces of infection do not come down to one polynomial of a useful size"
                .formatted(system.forces.size()))
        : last;
  }

  /** The uninfected classes that only grow from their own members, and may be empty for good. */
  List<Factor> selfRenewing() {
    return rates.live().stream()
        .filter(name -> !rates.model.infected().contains(name) && !isEmpty(name))
        .map(rates::factor)
        .filter(own -> system.equations.getOrDefault(own, Fraction.ZERO).power(own) > 0)
        .toList();
  }

  private boolean isEmpty(String compartment) {
    return elimination.state.getOrDefault(rates.factor(compartment), Fraction.ONE).isZero();
  }

  private static boolean drives(Factor compartment, Fraction force) {
    return force.times(force.denominator()).contains(compartment);
  }

  private List<Fraction> coefficientsIn(Fraction polynomial, Factor unknown) {
    return rates
        .calculus
        .coefficients(polynomial, unknown)
        .orElseThrow(
            () -> new NoFormulaException("the last equation is not a polynomial of low degree"));
  }

  private static List<Fraction> nonZero(List<Fraction> terms) {
    return terms.stream().filter(term -> !term.isZero()).toList();
  }

  private void divide(Fraction divisor) {
    scaled.replaceAll(parts -> Fraction.divided(parts, divisor));
  }

  Fraction oneLess(Fraction quantity) {
    return rates.arithmetic.sum(Fraction.ONE, quantity.negated());
  }

  private boolean isLinearInScale(int power) {
    return scaled.get(power).stream().dropWhile(Fraction::isZero).count() == 2;
  }

  /** The T for which a coefficient has the sign of T − {@link #raised}, if that can be shown. */
  Optional<Fraction> threshold(int power) {
    if (power == 0 && multiple != null) {
      return Optional.of(Fraction.ONE);
    }
    List<Fraction> parts = nonZero(scaled.get(power));
    return scalesR0
            && multiple != null
            && isLinearInScale(power)
            && prover.isPositive(parts.get(0))
            && prover.isPositive(parts.get(1).negated())
        ? Optional.of(parts.get(0).times(raised).over(parts.get(1)).negated())
        : Optional.empty();
  }
}
