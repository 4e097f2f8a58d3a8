package org.tblab.analysis.symbolic;

import cc.redberry.rings.Rational;
import cc.redberry.rings.bigint.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.support.Internal;

/**
 * Makes the factors of one derivation, and adds fractions. Sums are multiplied out only to find
 * their factors. One that has none stays as it arose, or in a shorter form, and the first way in
 * which a sum was written is the one that is kept: so the model's own sums survive.
 */
@Internal
public final class FractionArithmetic {
  /** A sum below this share of its terms is zero at the present values. */
  private static final double CANCELLED = 1e-10;

  private static final int MAX_REGROUPED_TERMS = 16;
  private static final int MAX_JOINED_TERMS = 8;

  /** In symbols. A larger factor ends the derivation. */
  private static final double MAX_SIZE = 20_000;

  /** A factored form may cost this much more than the sum, since its factors may cancel later. */
  private static final double FACTORING_ALLOWANCE = 1.5;

  public final WorkBudget budget = new WorkBudget();

  private final SplittableRandom random = new SplittableRandom(1);
  private final Map<Object, Factor> atoms = new HashMap<>();

  /** The sums by fingerprint, scaled to a leading coefficient of 1 where they have one. */
  private final Map<Long, Fraction> sums = new HashMap<>();

  private final Map<Factor, @Nullable ExpandedPolynomial> coarseSums = new HashMap<>();
  private int count;

  /** The factor for a name, an unknown or a function's value. */
  public Factor atom(Factor.Form form, double value) {
    Object key =
        form instanceof Factor.Call call
            ? List.of(call.op(), call.arguments().stream().map(Fingerprints::of).toList())
            : form;
    return atoms.computeIfAbsent(
        key, fresh -> make(form, random.nextLong(1, Fingerprints.FIELD.modulus), value, null));
  }

  Fraction labelled(String subscript, Fraction part) {
    return part.isNumber()
        ? part
        : Fraction.of(
            make(new Factor.Labelled(subscript, part), Fingerprints.of(part), part.value(), null));
  }

  public Fraction sum(Fraction... terms) {
    return sum(List.of(terms));
  }

  /** The sum over a common denominator, factored. */
  public Fraction sum(List<Fraction> summands) {
    List<Fraction> terms = collected(summands);
    if (terms.size() < 2) {
      return terms.isEmpty() ? Fraction.ZERO : terms.get(0);
    }
    Fraction common = Fraction.common(terms, true);
    return common.times(polynomial(Fraction.divided(terms, common)));
  }

  /** As {@link #sum}, or left as a sum of fractions if that reads better. For final results. */
  public Fraction readable(List<Fraction> summands) {
    Map<Fraction, List<Fraction>> byDenominator = new LinkedHashMap<>();
    for (Fraction term : collected(summands)) {
      byDenominator.computeIfAbsent(term.denominator(), d -> new ArrayList<>()).add(term);
    }
    List<Fraction> terms = collected(byDenominator.values().stream().map(this::sum).toList());
    Fraction apart = apart(terms);
    if (terms.size() < 2 || terms.size() > MAX_JOINED_TERMS) {
      return apart;
    }
    Fraction joined = sum(terms);
    return apart.size() < joined.size() && apart.cost() < joined.cost() ? apart : joined;
  }

  /** The sum as it stands, with only what all its terms share taken out. */
  public Fraction apart(List<Fraction> summands) {
    List<Fraction> terms = collected(summands);
    if (terms.size() < 2) {
      return terms.isEmpty() ? Fraction.ZERO : terms.get(0);
    }
    Fraction common = Fraction.common(terms, false);
    return common.times(written(Fraction.divided(terms, common), null));
  }

  /** Joins like terms, and leaves none if all cancel. */
  private List<Fraction> collected(List<Fraction> summands) {
    Map<Powers, Rational<BigInteger>> like = new LinkedHashMap<>();
    for (Fraction term : summands) {
      budget.spend(2 + 2L * term.powers().size());
      like.merge(term.powers(), term.coefficient(), Rational::add);
    }
    List<Fraction> terms = new ArrayList<>();
    like.forEach((powers, coefficient) -> terms.add(new Fraction(coefficient, powers)));
    terms.removeIf(Fraction::isZero);
    return terms.size() > 1 && Fingerprints.ofSum(terms) == 0 ? List.of() : terms;
  }

  private Fraction polynomial(List<Fraction> terms) {
    long fingerprint = Fingerprints.ofSum(terms);
    ExpandedPolynomial expansion =
        ExpandedPolynomial.of(terms, factor -> factor.expansion, budget).orElse(null);
    if (expansion != null && expansion.polynomial().size() == 1) {
      return expansion.monomials().get(0);
    }
    Fraction scale = expansion == null ? Fraction.ONE : expansion.leadingCoefficient();
    long key = Fingerprints.FIELD.divide(fingerprint, Fingerprints.of(scale));
    Fraction known = sums.get(key);
    if (known == null) {
      known = factored(terms, expansion).over(scale);
      sums.put(key, known);
      sums.put(Fingerprints.FIELD.negate(key), known.negated());
    }
    return known.times(scale);
  }

  private Fraction factored(List<Fraction> terms, @Nullable ExpandedPolynomial expansion) {
    ExpandedPolynomial source =
        expansion != null && expansion.isSplittable() ? expansion : coarse(terms);
    List<ExpandedPolynomial> parts = source == null ? List.of() : source.split(budget);
    if (parts.isEmpty()) {
      return written(expansion == null ? terms : shortest(terms, expansion), expansion);
    }
    Fraction product =
        parts.stream().map(part -> sum(part.monomials())).reduce(Fraction.ONE, Fraction::times);
    return product.cost() <= FACTORING_ALLOWANCE * Fraction.cost(terms) + MAX_REGROUPED_TERMS
        ? product
        : written(terms, expansion);
  }

  /**
   * Multiplied out with each sum such as {@code mu + gamma} as one variable. That is far shorter,
   * and still shows the factors that elimination leaves in determinants.
   */
  private @Nullable ExpandedPolynomial coarse(List<Fraction> terms) {
    return ExpandedPolynomial.of(terms, this::coarse, budget).orElse(null);
  }

  private @Nullable ExpandedPolynomial coarse(Factor factor) {
    if (!coarseSums.containsKey(factor)) {
      boolean opens =
          factor.form instanceof Factor.Sum
              && !factor.isPlainSum()
              && factor.parts().stream().allMatch(part -> part.denominator().isNumber());
      coarseSums.put(factor, opens ? coarse(factor.parts()) : null);
    }
    return coarseSums.get(factor);
  }

  private List<Fraction> shortest(List<Fraction> terms, ExpandedPolynomial expansion) {
    List<Fraction> all = terms.stream().flatMap(FractionArithmetic::opened).toList();
    List<Fraction> opened = collected(all);
    if (expansion.isLinear()) {
      return Set.copyOf(opened).equals(Set.copyOf(expansion.monomials()))
          ? opened
          : expansion.monomials();
    }
    if (opened.size() < all.size() - 1 && Fraction.cost(opened) <= Fraction.cost(terms)) {
      return shortest(opened, expansion); // Terms of different brackets cancel.
    }
    boolean bare = Set.copyOf(expansion.monomials()).containsAll(terms);
    if (expansion.polynomial().size() > MAX_REGROUPED_TERMS && !bare) {
      return terms;
    }
    List<Fraction> regrouped = regrouped(expansion);
    // The way in which a sum arose is worth a symbol, unless it is just a list of monomials.
    double margin = bare ? 0.1 : 1;
    return Fraction.cost(regrouped) <= Fraction.cost(terms) - margin ? regrouped : terms;
  }

  /** The terms of a multiple of a sum. */
  private static Stream<Fraction> opened(Fraction term) {
    return term.soleFactor()
        .filter(factor -> factor.expansion != null)
        .map(sum -> sum.parts().stream().map(Fraction.of(term.coefficient())::times))
        .orElseGet(() -> Stream.of(term));
  }

  /** The monomials, with those that share the commonest variable gathered under it. */
  private List<Fraction> regrouped(ExpandedPolynomial expansion) {
    List<Fraction> monomials = expansion.monomials();
    Function<Factor, List<Fraction>> having =
        variable -> monomials.stream().filter(term -> term.power(variable) > 0).toList();
    List<Fraction> gathered =
        expansion.variables().stream()
            .map(having)
            .max(Comparator.comparingInt(List::size))
            .orElseThrow();
    if (gathered.size() < 2 || gathered.size() == monomials.size()) {
      return monomials;
    }
    List<Fraction> rest = new ArrayList<>(monomials);
    rest.removeAll(gathered);
    return Stream.concat(opened(sum(rest)), Stream.of(sum(gathered))).toList();
  }

  /** A new sum, turned so as to be positive at the present values: 1 − p, and not p − 1. */
  private Fraction written(List<Fraction> terms, @Nullable ExpandedPolynomial expansion) {
    double value = terms.stream().mapToDouble(Fraction::value).sum();
    double scale = terms.stream().mapToDouble(term -> Math.abs(term.value())).sum();
    if (Math.abs(value) < CANCELLED * scale) {
      value = 0;
    }
    boolean turn =
        terms.stream().allMatch(Fraction::hasMinus)
            || (value < 0 && terms.stream().anyMatch(Fraction::hasMinus));
    List<Fraction> ordered = new ArrayList<>(terms);
    ExpandedPolynomial turned = expansion;
    if (turn) {
      ordered.replaceAll(Fraction::negated);
      turned = expansion == null ? null : expansion.negated();
    }
    Fraction lead = ordered.stream().filter(term -> !term.hasMinus()).findFirst().orElseThrow();
    ordered.remove(lead);
    ordered.add(0, lead);
    Factor.Sum form = new Factor.Sum(List.copyOf(ordered));
    Fraction sum =
        Fraction.of(make(form, Fingerprints.ofSum(ordered), turn ? -value : value, turned));
    return turn ? sum.negated() : sum;
  }

  private Factor make(
      Factor.Form form, long fingerprint, double value, @Nullable ExpandedPolynomial expansion) {
    Factor factor = new Factor(count++, form, fingerprint, value + 0.0, expansion);
    budget.spend(10L + factor.leaves.size());
    if (factor.size > MAX_SIZE) {
      throw NoFormulaException.tooLarge();
    }
    return factor;
  }
}
