package org.tblab.analysis.symbolic.sign;

import cc.redberry.rings.Rational;
import cc.redberry.rings.bigint.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import org.tblab.analysis.symbolic.Factor;
import org.tblab.analysis.symbolic.Fingerprints;
import org.tblab.analysis.symbolic.Fraction;
import org.tblab.analysis.symbolic.FractionArithmetic;
import org.tblab.expr.Op;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;

/**
 * Proves signs of fractions, where no compartment is negative, each parameter has the sign of its
 * present value (not negative, if that is 0), and some linear bounds hold.
 *
 * <p>A polynomial has a sign if all its terms have it. A bound x + y ≤ B is used as in Pólya's
 * theorem: with s = B − x − y, terms of low degree in x and y are multiplied by (x + y + s)/B,
 * which is 1. That changes no value, so a sign that is found is right, though not every one is
 * found.
 */
@Internal
public final class SignProver {
  /** Products of terms, for one sum and for one model. Each takes a microsecond or two. */
  private static final int MAX_WORK = 40_000;

  private static final int MAX_TOTAL_WORK = 250_000;

  /** {@code parts = whole}, where the parts are linear in the members and include any slack. */
  private record Bound(Set<Factor> members, List<Fraction> parts, List<Fraction> whole) {}

  /** The work on one sum was used up, so its sign stays unknown. */
  private static final class TooLong extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private final FractionArithmetic arithmetic;
  private final List<Bound> bounds = new ArrayList<>();

  /** Sets of compartments that are never all empty. */
  private final List<Set<Factor>> occupied = new ArrayList<>();

  /** The sums and labelled parts whose signs were given. */
  private final Map<Factor, Sign> given = new HashMap<>();

  private final Map<Factor, Sign> known = new HashMap<>();

  /** Shared by all the provers that come from one. */
  private final long[] spent;

  private long limit = Long.MAX_VALUE;

  public SignProver(FractionArithmetic arithmetic) {
    this.arithmetic = arithmetic;
    spent = new long[1];
  }

  private SignProver(SignProver other) {
    arithmetic = other.arithmetic;
    spent = other.spent;
    bounds.addAll(other.bounds);
    occupied.addAll(other.occupied);
    given.putAll(other.given);
  }

  /** With a difference of parameters, such as 1 − p − q, positive or, if it is 0 now, not below. */
  public SignProver assuming(Fraction difference) {
    Sign sign = difference.value() == 0 ? Sign.NON_NEGATIVE : Sign.POSITIVE;
    SignProver more = new SignProver(with(difference, Set.of(), sign));
    difference
        .soleFactor()
        .ifPresent(f -> more.given.put(f, difference.hasMinus() ? sign.negated() : sign));
    return more;
  }

  /**
   * With the sign of a margin that falls in proportion to each member. Without members, they are
   * chosen from its negative terms. A bound of another form is not used.
   */
  public SignProver with(Fraction margin, Collection<Factor> members, Sign sign) {
    SignProver more = new SignProver(this);
    try {
      limit = spent[0] + MAX_WORK;
      Fraction flat = flat(margin);
      if (sign(flat.denominator()).equals(Sign.POSITIVE)) {
        more.add(expanded(flat.times(flat.denominator())), new TreeSet<>(members), sign);
      }
    } catch (TooLong e) {
      return this;
    } finally {
      limit = Long.MAX_VALUE;
    }
    return more;
  }

  private void add(List<Fraction> margin, Set<Factor> members, Sign sign) {
    if (members.isEmpty()) {
      List<Fraction> gains = margin.stream().filter(term -> !term.hasMinus()).toList();
      for (Fraction loss : margin) {
        if (loss.hasMinus() && degree(loss, members) == 0) {
          loss.powers().keySet().stream()
              .min(
                  Comparator.comparingLong(
                      v -> gains.stream().filter(g -> g.power(v) != 0).count()))
              .ifPresent(members::add);
        }
      }
    }
    List<Fraction> whole = margin.stream().filter(term -> degree(term, members) == 0).toList();
    List<Fraction> parts = new ArrayList<>();
    margin.stream().filter(t -> degree(t, members) != 0).forEach(t -> parts.add(t.negated()));
    Sign ofWhole = search(whole);
    if (parts.isEmpty() || ofWhole.negative() || !ofWhole.positive()) {
      return;
    }
    if (!sign.equals(Sign.ZERO)) {
      Factor.Name name = new Factor.Name("#slack" + Fingerprints.ofSum(margin) + sign.zero());
      parts.add(Fraction.of(arithmetic.atom(name, sign.zero() ? 0 : 1)));
    } else if (!ofWhole.zero()) {
      occupied.add(members);
    }
    bounds.add(0, new Bound(members, parts, whole));
    known.clear();
  }

  /** With these compartments never all empty. */
  public SignProver occupying(Set<Factor> members) {
    SignProver more = new SignProver(this);
    more.occupied.add(members);
    return more;
  }

  public boolean isPositive(Fraction fraction) {
    return sign(fraction).equals(Sign.POSITIVE);
  }

  public boolean isNonNegative(Fraction fraction) {
    return !sign(fraction).negative();
  }

  public Sign sign(Fraction fraction) {
    Sign sign = fraction.isZero() ? Sign.ZERO : fraction.hasMinus() ? Sign.NEGATIVE : Sign.POSITIVE;
    for (Map.Entry<Factor, Integer> power : fraction.powers().entrySet()) {
      sign = sign.times(sign(power.getKey()).pow(power.getValue()));
    }
    return sign;
  }

  private Sign sign(Factor factor) {
    Sign sign = given.getOrDefault(factor, known.get(factor));
    if (sign == null) {
      known.put(factor, Sign.ANY); // A sum's flat form may lead back to the sum.
      sign = found(factor);
      known.put(factor, sign);
    }
    return sign;
  }

  private Sign found(Factor factor) {
    if (factor.form instanceof Factor.Unknown) {
      return occupied.contains(Set.of(factor)) ? Sign.POSITIVE : Sign.NON_NEGATIVE;
    } else if (factor.isName()) {
      return factor.value > 0
          ? Sign.POSITIVE
          : factor.value < 0 ? Sign.NEGATIVE : Sign.NON_NEGATIVE;
    } else if (factor.form instanceof Factor.Call call) {
      return ofCall(call);
    }
    Sign plain = ofTerms(factor.parts());
    if (plain.isDecided() && (!plain.zero() || !factor.hasUnknown())) {
      return plain;
    }
    Fraction flat = flat(Fraction.of(factor));
    Sign sign = flat.equals(Fraction.of(factor)) ? ofPolynomial(flat) : sign(flat);
    if (!sign.isDecided()
        && given.keySet().stream().anyMatch(f -> f.form instanceof Factor.Labelled)) {
      SignProver opening = new SignProver(this);
      opening.given.keySet().removeIf(f -> f.form instanceof Factor.Labelled);
      sign = opening.sign(factor);
    }
    return sign.isDecided() ? sign : plain;
  }

  private Sign ofCall(Factor.Call call) {
    Op op = call.op();
    List<Sign> signs = call.arguments().stream().map(this::sign).toList();
    if (op == Op.EXP) {
      return Sign.POSITIVE;
    } else if (op == Op.TANH) {
      return signs.get(0);
    }
    List<Sign> deciding =
        op == Op.SQRT || op == Op.POW || op == Op.ABS
            ? signs.subList(0, 1)
            : op == Op.MIN || op == Op.MAX ? signs : List.of(Sign.ANY);
    if (deciding.stream().allMatch(Sign.POSITIVE::equals)) {
      return Sign.POSITIVE;
    }
    return op != Op.SQRT && deciding.stream().anyMatch(Sign::negative)
        ? Sign.ANY
        : Sign.NON_NEGATIVE;
  }

  private Sign ofTerms(List<Fraction> terms) {
    Sign sum = Sign.ZERO;
    for (int i = 0; i < terms.size() && sum.isDecided(); i++) {
      sum = sum.plus(sign(terms.get(i)));
    }
    boolean neverZero =
        sum.isDecided()
            && occupied.stream()
                .anyMatch(set -> set.stream().allMatch(member -> isKeptFromZero(terms, member)));
    return neverZero ? sum.nonZero() : sum.isDecided() ? sum : Sign.ANY;
  }

  /** Whether some term is not zero wherever this compartment is not. */
  private boolean isKeptFromZero(List<Fraction> terms, Factor member) {
    return terms.stream().anyMatch(term -> !sign(term.only(f -> !f.equals(member))).zero());
  }

  private Sign ofPolynomial(Fraction polynomial) {
    long outer = limit;
    limit = Math.min(outer, spent[0] + MAX_WORK);
    try {
      return search(expanded(polynomial));
    } catch (TooLong e) {
      return Sign.ANY;
    } finally {
      limit = outer;
    }
  }

  private Sign search(List<Fraction> terms) {
    Sign sign = nonNegative(terms, 0);
    return sign.isDecided()
        ? sign
        : nonNegative(terms.stream().map(Fraction::negated).toList(), 0).negated();
  }

  /** Tries each choice of the bounds from {@code first} on that could remove a negative term. */
  private Sign nonNegative(List<Fraction> terms, int first) {
    Sign sign = ofTerms(terms);
    for (int i = first; i < bounds.size() && !sign.isDecided(); i++) {
      Bound bound = bounds.get(i);
      IntSummaryStatistics degrees =
          terms.stream().mapToInt(term -> degree(term, bound.members())).summaryStatistics();
      boolean equality = bound.parts().stream().allMatch(p -> degree(p, bound.members()) != 0);
      if (degrees.getMin() < degrees.getMax()
          && (equality
              || terms.stream()
                  .anyMatch(t -> t.hasMinus() && degree(t, bound.members()) > degrees.getMin()))) {
        sign = nonNegative(homogeneous(terms, bound), i + 1);
      }
    }
    return sign;
  }

  /** The terms times a power of the bound's whole, all of one degree in its parts. */
  private List<Fraction> homogeneous(List<Fraction> terms, Bound bound) {
    SortedMap<Integer, List<Fraction>> byDegree = new TreeMap<>();
    for (Fraction term : terms) {
      byDegree.computeIfAbsent(degree(term, bound.members()), d -> new ArrayList<>()).add(term);
    }
    List<Fraction> sum = List.of();
    List<Fraction> power = List.of(Fraction.ONE);
    for (int degree = byDegree.firstKey(); degree <= byDegree.lastKey(); degree++) {
      List<Fraction> next = new ArrayList<>(product(sum, bound.parts()));
      next.addAll(product(byDegree.getOrDefault(degree, List.of()), power));
      sum = collected(next);
      power = degree < byDegree.lastKey() ? product(power, bound.whole()) : power;
    }
    return sum;
  }

  private static int degree(Fraction term, Set<Factor> members) {
    int degree = 0;
    for (Factor member : members) {
      degree += term.power(member);
    }
    return degree;
  }

  /** The same value, with no divisor inside any sum. */
  public Fraction flat(Fraction fraction) {
    Fraction result = Fraction.of(fraction.coefficient());
    for (Factor factor : fraction.powers().keySet()) {
      Fraction base = Fraction.of(factor);
      if (factor.form instanceof Factor.Sum
          || (factor.form instanceof Factor.Labelled && !given.containsKey(factor))) {
        List<Fraction> parts = factor.parts().stream().map(this::flat).toList();
        if (factor.form instanceof Factor.Labelled
            || !parts.equals(factor.parts())
            || parts.stream().anyMatch(part -> !part.denominator().isNumber())) {
          base = arithmetic.sum(parts);
        }
      }
      result = result.times(base.pow(fraction.power(factor)));
    }
    return result;
  }

  private List<Fraction> expanded(Fraction polynomial) {
    Fraction sums = polynomial.only(f -> f.form instanceof Factor.Sum && polynomial.power(f) > 0);
    List<Fraction> terms = polynomial.isZero() ? List.of() : List.of(polynomial.over(sums));
    for (Factor sum : sums.powers().keySet()) {
      List<Fraction> inner =
          collected(sum.parts().stream().flatMap(part -> expanded(part).stream()).toList());
      for (int i = 0; i < sums.power(sum); i++) {
        terms = product(terms, inner);
      }
    }
    return terms;
  }

  private List<Fraction> product(List<Fraction> a, List<Fraction> b) {
    Interrupts.check();
    long work = (long) a.size() * b.size();
    if (spent[0] + work > Math.min(limit, MAX_TOTAL_WORK)) {
      throw new TooLong();
    }
    spent[0] += work;
    long[] keys = b.stream().mapToLong(SignProver::key).toArray();
    Map<Long, Like> like = new LinkedHashMap<>();
    for (Fraction x : a) {
      long key = key(x);
      for (int j = 0; j < keys.length; j++) {
        Fraction y = b.get(j);
        like.merge(
            key + keys[j], new Like(x.coefficient().multiply(y.coefficient()), x, y), Like::plus);
      }
    }
    return like.values().stream().filter(term -> !term.number().isZero()).map(Like::term).toList();
  }

  /** A number times the powers of x and y, which are multiplied only once for all like terms. */
  private record Like(Rational<BigInteger> number, Fraction x, Fraction y) {
    Like plus(Like other) {
      return new Like(number.add(other.number), x, y);
    }

    Fraction term() {
      return new Fraction(number, x.powers().times(y.powers()));
    }
  }

  /** A random 64-bit number for a term's powers. That of a product is the sum. */
  private static long key(Fraction term) {
    long key = 0;
    for (Map.Entry<Factor, Integer> power : term.powers().entrySet()) {
      key += new SplittableRandom(power.getKey().hashCode()).nextLong() * power.getValue();
    }
    return key;
  }

  private List<Fraction> collected(List<Fraction> terms) {
    return product(terms, List.of(Fraction.ONE));
  }
}
