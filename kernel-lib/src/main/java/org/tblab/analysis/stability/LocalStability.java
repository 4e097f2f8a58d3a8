package org.tblab.analysis.stability;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tblab.analysis.stability.CharacteristicFactors.Block;
import org.tblab.analysis.symbolic.Fraction;
import org.tblab.analysis.symbolic.FractionArithmetic;
import org.tblab.analysis.symbolic.FractionMatrix;
import org.tblab.analysis.symbolic.prose.Maths;
import org.tblab.analysis.symbolic.prose.Theorem;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;

/** The characteristic polynomial at one equilibrium, and what the Routh–Hurwitz criterion says. */
final class LocalStability {
  /** The coefficients and determinants of a higher degree fill pages. */
  private static final int MAX_DEGREE = 5;

  /** In symbols: about ten lines of print. */
  private static final int MAX_WRITTEN = 250;

  /** A Routh–Hurwitz condition: the quantity must be positive. */
  record Condition(Maths name, Fraction quantity) {}

  /** The coefficients a₁, …, aₙ of each factor whose degree is low enough. */
  final List<List<Fraction>> factors = new ArrayList<>();

  final List<Condition> conditions = new ArrayList<>();

  /** The conditions that were not shown in symbols. */
  final List<Condition> open = new ArrayList<>();

  /** The factors of too high a degree, whose roots were not placed in symbols. */
  final List<Block> unsolved = new ArrayList<>();

  private final SymbolicSystem system;
  private final FractionArithmetic arithmetic;
  private final ProofNotation notation;
  private final ThresholdSymbol r0;
  private final Letters letters;
  private final UnaryOperator<Fraction> regime;
  private final boolean diseaseFree;
  private final boolean conserves;

  /** Each factor as it is written, with its multiplicity. */
  private final Map<Expr, Integer> written = new LinkedHashMap<>();

  private final List<Maths> definitions = new ArrayList<>();
  private final List<Maths> criteria = new ArrayList<>();
  private final Theorem remarks = new Theorem("");
  private int named;

  /** The letters for the eigenvalue and the coefficients. */
  record Letters(String variable, String coefficient) {}

  LocalStability(Premises shared, Map<String, Fraction> state) {
    system = shared.system();
    arithmetic = system.arithmetic;
    notation = shared.notation();
    r0 = shared.r0();
    letters = shared.letters();
    diseaseFree = state.equals(system.diseaseFree);
    regime = diseaseFree ? UnaryOperator.identity() : r0.aboveOne();
    conserves = !shared.region().conserved.isEmpty();
    FractionMatrix jacobian = system.jacobian(state);
    Block whole =
        new Block(system.compartments, diseaseFree ? jacobian : jacobian.map(r0.drawnOut()));
    new CharacteristicFactors(system, whole, shared.region().conserved).blocks.forEach(this::add);
  }

  private void add(Block block) {
    int degree = block.matrix().size();
    boolean threshold =
        diseaseFree && system.infected.containsAll(block.compartments()) && hasThreshold();
    boolean settled = threshold || (diseaseFree && Hurwitz.isStableMetzler(block.matrix(), system));
    if (degree > MAX_DEGREE) {
      Expr name = new Expr.Sym(notation.letter("P", "G", "H"));
      written.put(name, 1);
      remarks.say(
          "%s is the factor of the compartments %s. Its degree is too high for it to be written out.",
          notation.of(name), ProofNotation.symbols(block.compartments()));
      if (!settled) {
        unsolved.add(block);
      }
      return;
    }
    List<Fraction> a = new ArrayList<>(Hurwitz.coefficients(block.matrix(), arithmetic));
    if (threshold) {
      a.set(degree - 1, withThreshold(a.get(degree - 1), block));
    }
    factors.add(a);
    List<Fraction> names = degree == 1 ? a : name(a);
    written.merge(polynomial(names), 1, Integer::sum);
    List<Fraction> shown = tests(names);
    List<Fraction> quantities = tests(a);
    for (int i = 0; i < shown.size(); i++) {
      Condition condition = new Condition(notation.of(shown.get(i)), quantities.get(i));
      conditions.add(condition);
      if (!settled && !system.prover.isPositive(regime.apply(condition.quantity()))) {
        open.add(condition);
      }
    }
    if (degree > 1) {
      criteria.add(
          Maths.of(
              "%s > 0", Maths.list(shown.subList(0, degree).stream().map(notation::of).toList())));
      shown.stream().skip(degree).forEach(d -> criteria.add(Maths.of("%s > 0", notation.of(d))));
    } else if (!system.prover.isPositive(a.get(0)) && (threshold || !diseaseFree)) {
      criteria.add(Maths.of("%s > 0", notation.of(a.get(0))));
    }
  }

  private List<Fraction> tests(List<Fraction> coefficients) {
    return Stream.concat(
            coefficients.stream(), Hurwitz.determinants(coefficients, arithmetic).stream())
        .toList();
  }

  /** The hypotheses under which F − V is stable exactly if R0 < 1: F ≥ 0, and V is an M-matrix. */
  boolean hasThreshold() {
    return system.f().rows().stream().flatMap(List::stream).allMatch(system.prover::isNonNegative)
        && Hurwitz.isStableMetzler(system.v().map(Fraction::negated), system);
  }

  /** Writes det(V − F) as det(V)(1 − R0), where it is that. */
  private Fraction withThreshold(Fraction last, Block block) {
    List<Integer> places = block.compartments().stream().map(system.infected::indexOf).toList();
    Fraction exits =
        arithmetic.readable(Hurwitz.determinant(system.v().part(places, places), arithmetic));
    return r0.named(arithmetic.apart(List.of(Fraction.ONE, last.over(exits).negated())))
        .map(number -> exits.times(arithmetic.apart(List.of(Fraction.ONE, number.negated()))))
        .orElse(last);
  }

  private List<Fraction> name(List<Fraction> coefficients) {
    List<Fraction> names = new ArrayList<>();
    for (Fraction coefficient : coefficients) {
      Fraction name = system.symbol(letters.coefficient() + "_" + ++named, 1);
      names.add(name);
      if (coefficient.size() <= MAX_WRITTEN) {
        definitions.add(Maths.of("%s = %s", notation.of(name), notation.of(coefficient)));
      } else {
        remarks.say("%s is too long to be written out.", notation.of(name));
      }
    }
    return names;
  }

  private Expr polynomial(List<Fraction> a) {
    Expr variable = new Expr.Sym(letters.variable());
    return Algebra.sum(
        IntStream.rangeClosed(0, a.size())
            .filter(k -> k == 0 || !a.get(k - 1).isZero())
            .mapToObj(
                k ->
                    Algebra.product(
                        k == 0 ? Algebra.ONE : notation.expr(a.get(k - 1)),
                        k == a.size()
                            ? Algebra.ONE
                            : Algebra.power(variable, Algebra.number(a.size() - k))))
            .toList());
  }

  /** Whether every condition was shown, for R0 < 1 without infection and R0 > 1 with it. */
  boolean isShown() {
    return open.isEmpty() && unsolved.isEmpty();
  }

  /** Adds the polynomial and the conditions. */
  void write(Theorem theorem) {
    theorem.say(
        "The characteristic polynomial of the Jacobian there"
            + (conserves ? ", for disturbances that keep the constant totals, is" : " is"));
    List<Expr> product = new ArrayList<>();
    written.forEach((factor, times) -> product.add(Algebra.power(factor, Algebra.number(times))));
    theorem.show(List.of(notation.of(Algebra.product(product))));
    if (!definitions.isEmpty()) {
      theorem.say("with");
      theorem.show(definitions);
    }
    theorem.append(remarks);
    if (!criteria.isEmpty()) {
      theorem.say("The Routh-Hurwitz conditions, for every root to have a negative real part, are");
      theorem.show(criteria);
    }
  }
}
