package org.tblab.system;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.expr.Subexpressions;
import org.tblab.model.Structure;

/**
 * Keeps quotients of exponentials finite, as in the logistic switch {@code exp(x)/(1 + exp(x))}.
 * Numerator and denominator are both multiplied by {@code exp(-m)}, which is taken into their
 * exponents. The shift m is zero until an exponent is large, so ordinary values keep every digit.
 */
final class Overflow {
  /** Derivatives take powers of a denominator, and those too must stay below exp(709). */
  private static final double LARGEST_EXPONENT = 100;

  /** A value this large overflows as soon as it is multiplied by a population. */
  private static final double NEARLY_INFINITE = 1e290;

  private final Map<String, Expr> written;
  private final Map<String, Set<Expr>> letExponents = new HashMap<>();

  /** The model's lets, made safe, in order. */
  final Map<String, Expr> lets = new LinkedHashMap<>();

  Overflow(Structure structure) {
    written = structure.lets();
    written.forEach(
        (name, expr) -> {
          letExponents.put(name, exponents(expr));
          lets.put(name, avoided(expr));
        });
  }

  /** The same value, in a form that does not overflow. */
  Expr avoided(Expr expr) {
    if (expr instanceof Expr.Product product) {
      List<Expr> factors = new ArrayList<>(product.factors());
      for (int i = 0; i < factors.size(); i++) {
        if (factors.get(i) instanceof Expr.Inv divisor) {
          scaleQuotient(factors, i, divisor.operand());
        }
      }
      return Subexpressions.map(new Expr.Product(factors), this::avoided);
    }
    return Subexpressions.map(expr, this::avoided);
  }

  /** Scales a divisor, and the first factor that shares an exponential with it, if there is one. */
  private void scaleQuotient(List<Expr> factors, int place, Expr divisor) {
    boolean power = divisor instanceof Expr.Call call && call.op() == Op.POW;
    Expr base = power ? divisor.children().get(0) : divisor;
    Expr degree = power ? divisor.children().get(1) : Algebra.ONE;
    Set<Expr> shared = exponents(base);
    int numerator = firstWith(factors, shared);
    if (numerator < 0) {
      return;
    }
    Expr largest = shared.stream().reduce((a, b) -> Algebra.call(Op.MAX, a, b)).orElseThrow();
    Expr shift =
        Algebra.call(
            Op.MAX, Algebra.ZERO, Algebra.subtract(largest, Algebra.number(LARGEST_EXPONENT)));
    factors.set(numerator, scaled(factors.get(numerator), shared, Algebra.product(degree, shift)));
    factors.set(place, new Expr.Inv(Algebra.power(scaled(base, shared, shift), degree)));
  }

  private int firstWith(List<Expr> factors, Set<Expr> shared) {
    for (int i = 0; !shared.isEmpty() && i < factors.size(); i++) {
      if (!Collections.disjoint(exponents(factors.get(i)), shared)) {
        return i;
      }
    }
    return -1;
  }

  /** The expression times {@code exp(-shift)}. */
  private Expr scaled(Expr expr, Set<Expr> shared, Expr shift) {
    if (Collections.disjoint(exponents(expr), shared)) {
      return new Expr.Product(List.of(expr, Algebra.call(Op.EXP, new Expr.Neg(shift))));
    } else if (expr instanceof Expr.Sym sym) {
      return scaled(Objects.requireNonNull(written.get(sym.name())), shared, shift);
    } else if (expr instanceof Expr.Call exp) {
      return Subexpressions.map(exp, x -> new Expr.Sum(List.of(x, new Expr.Neg(shift))));
    } else if (expr instanceof Expr.Product product) {
      List<Expr> factors = new ArrayList<>(product.factors());
      int place = firstWith(factors, shared);
      factors.set(place, scaled(factors.get(place), shared, shift));
      return new Expr.Product(factors);
    }
    return Subexpressions.map(expr, term -> scaled(term, shared, shift));
  }

  /** The x of each {@code exp(x)} that is a term, or a factor of one. */
  private Set<Expr> exponents(Expr expr) {
    if (expr instanceof Expr.Sym sym) {
      return letExponents.getOrDefault(sym.name(), Set.of());
    } else if (expr instanceof Expr.Call call && call.op() == Op.EXP) {
      return Set.of(call.arguments().get(0));
    }
    Set<Expr> found = new LinkedHashSet<>();
    if (expr instanceof Expr.Sum || expr instanceof Expr.Neg || expr instanceof Expr.Product) {
      expr.children().forEach(part -> found.addAll(exponents(part)));
    }
    return found;
  }

  /** The innermost exponential or power that is too large for a double, here or in a let. */
  static Optional<Expr> cause(Structure structure, Expr expr, ToDoubleFunction<Expr> value) {
    Set<String> used = structure.uses(expr);
    return Stream.concat(
            structure.lets().entrySet().stream()
                .filter(let -> used.contains(let.getKey()))
                .map(Map.Entry::getValue),
            Stream.of(expr))
        .flatMap(Overflow::innermostFirst)
        .filter(part -> overflows(part, value))
        .findFirst();
  }

  private static Stream<Expr> innermostFirst(Expr expr) {
    return Stream.concat(
        expr.children().stream().flatMap(Overflow::innermostFirst), Stream.of(expr));
  }

  private static boolean overflows(Expr expr, ToDoubleFunction<Expr> value) {
    if (!(expr instanceof Expr.Call call) || (call.op() != Op.EXP && call.op() != Op.POW)) {
      return false;
    }
    return call.arguments().stream().mapToDouble(value).allMatch(x -> x != 0 && Double.isFinite(x))
        && Math.abs(value.applyAsDouble(call)) > NEARLY_INFINITE;
  }
}
