package org.tblab.analysis.stability;

import java.util.ArrayList;
import java.util.HashMap;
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

  /** In symbols. A longer condition takes seconds to multiply out, and seldom shows its sign. */
  private static final int MAX_PROVED = 500;

  /** In symbols. A longer entry of a large Jacobian gets a name. */
  private static final int MAX_ENTRY = 8;

  /**
   * Bounds the work on one large determinant: the product of the numbers of entries in its rows.
   */
  private static final int MAX_PRODUCTS = 5000;

  /** Each term of a large determinant takes about a line of print. */
  private static final int MAX_TERMS = 16;

  /**
   * A Routh–Hurwitz condition: a quantity that must be positive.
   *
   * @param value at the model's values
   * @param vanishes whether it is 0 at any values
   */
  record Condition(Maths name, double value, boolean vanishes) {}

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
  private int longFactors;

  /** The letters for the eigenvalue, the coefficients and the long factors. */
  record Letters(String variable, String coefficient, String factor) {}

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
        diseaseFree && system.infected.containsAll(block.compartments()) && system.hasThreshold();
    boolean settled = threshold || (diseaseFree && Hurwitz.isStableMetzler(block.matrix(), system));
    if (degree > MAX_DEGREE) {
      addAsProducts(block, threshold);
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
    List<Fraction> names = degree == 1 ? List.of(r0.withRivals(a.get(0))) : name(a);
    written.merge(polynomial(names), 1, Integer::sum);
    List<Fraction> shown = tests(names);
    boolean brief = a.stream().mapToDouble(Fraction::size).sum() <= MAX_PROVED;
    List<Fraction> quantities = brief ? tests(a) : a;
    for (int i = 0; i < shown.size(); i++) {
      double value =
          i < degree
              ? r0.value(a.get(i))
              : notation
                  .expr(shown.get(i))
                  .evaluate(name -> r0.value(a.get(names.indexOf(system.symbol(name, 1)))));
      Condition condition =
          new Condition(notation.of(shown.get(i)), value, i < degree && a.get(i).isZero());
      conditions.add(condition);
      if (!settled && !(i < quantities.size() && isPositive(quantities.get(i)))) {
        open.add(condition);
      }
    }
    if (degree > 1) {
      criteria.add(
          Maths.of(
              "%s > 0", Maths.list(shown.subList(0, degree).stream().map(notation::of).toList())));
      shown.stream().skip(degree).forEach(d -> criteria.add(Maths.of("%s > 0", notation.of(d))));
    } else if (!system.prover.isPositive(a.get(0)) && (threshold || !diseaseFree)) {
      criteria.add(Maths.of("%s > 0", notation.of(names.get(0))));
    }
  }

  /** A factor of high degree, as det(λI − J) with the entries of the diagonal left in brackets. */
  private void addAsProducts(Block block, boolean threshold) {
    Expr name = new Expr.Sym(letters.factor() + "_" + ++longFactors);
    written.put(name, 1);
    FractionMatrix matrix = block.matrix().map(Fraction::negated);
    double products =
        matrix.rows().stream()
            .mapToDouble(row -> row.stream().filter(entry -> !entry.isZero()).count())
            .reduce(1, (a, b) -> a * b);
    double size = matrix.rows().stream().flatMap(List::stream).mapToDouble(Fraction::size).sum();
    if (products > MAX_PRODUCTS || size > 2 * MAX_WRITTEN || isLong(matrix)) {
      remarks.say(
          "%s, the factor for %s, is too long to be written out.",
          notation.of(name), ProofNotation.symbols(block.compartments()));
      return;
    }
    int first = definitions.size();
    Map<Fraction, Fraction> names = new HashMap<>();
    FractionMatrix brief =
        matrix.map(
            entry -> {
              Fraction positive = entry.hasMinus() ? entry.negated() : entry;
              return entry.size() <= MAX_ENTRY
                  ? entry
                  : names
                      .computeIfAbsent(positive, p -> name(List.of(p)).get(0))
                      .times(entry.over(positive));
            });
    Fraction variable = system.symbol(letters.variable(), 1);
    List<Fraction> terms =
        Hurwitz.determinant(
            FractionMatrix.of(
                matrix.size(),
                matrix.size(),
                (i, j) ->
                    i.equals(j)
                        ? arithmetic.apart(List.of(variable, brief.get(i, j)))
                        : brief.get(i, j)),
            arithmetic);
    definitions.add(first, Maths.of("%s = %s", notation.of(name), notation.sum(terms)));
    if (threshold) {
      Fraction last =
          withThreshold(arithmetic.apart(Hurwitz.determinant(matrix, arithmetic)), block);
      definitions.add(Maths.of("%s(0) = %s", notation.of(name), notation.of(last)));
    }
  }

  /** Whether its determinant, with the long entries named, would still fill a page. */
  private boolean isLong(FractionMatrix matrix) {
    FractionMatrix pattern =
        FractionMatrix.of(
            matrix.size(),
            matrix.size(),
            (i, j) -> i.equals(j) || !matrix.get(i, j).isZero() ? Fraction.ONE : Fraction.ZERO);
    return Hurwitz.determinant(pattern, arithmetic).size() > MAX_TERMS;
  }

  private boolean isPositive(Fraction quantity) {
    return quantity.size() <= MAX_PROVED && system.prover.isPositive(regime.apply(quantity));
  }

  private List<Fraction> tests(List<Fraction> coefficients) {
    return Stream.concat(
            coefficients.stream(), Hurwitz.determinants(coefficients, arithmetic).stream())
        .toList();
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
        definitions.add(
            Maths.of("%s = %s", notation.of(name), notation.lines(notation.expr(coefficient))));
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
