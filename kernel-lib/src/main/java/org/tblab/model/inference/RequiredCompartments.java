package org.tblab.model.inference;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.expr.Form;
import org.tblab.expr.Op;

/** Finds compartments without which a rate is zero: I and T, for {@code beta*S*(I + xi*T)/N}. */
final class RequiredCompartments {
  /** Bounds the recursion through lets that are defined by lets. */
  private static final int MAX_DEPTH = 600;

  private final Map<String, Expr> lets;
  private final Map<String, Integer> candidates;
  private final @Nullable String excluded;
  private final Map<String, Optional<Set<String>>> known = new HashMap<>();

  private RequiredCompartments(
      Map<String, Expr> lets, Map<String, Integer> candidates, @Nullable String excluded) {
    this.lets = lets;
    this.candidates = candidates;
    this.excluded = excluded;
  }

  /**
   * Empty if no choice of the candidates makes the rate vanish.
   *
   * @param candidates the compartments to choose from, each with a rank: lower ones are preferred
   */
  static Optional<Set<String>> of(
      Expr rate,
      Map<String, Expr> lets,
      Map<String, Integer> candidates,
      @Nullable String excluded) {
    return new RequiredCompartments(lets, candidates, excluded).find(rate, 0);
  }

  private Optional<Set<String>> find(Expr expr, int depth) {
    if (depth > MAX_DEPTH) {
      return Optional.empty();
    }
    return expr.accept(
        new Expr.Visitor<Optional<Set<String>>>() {
          @Override
          public Optional<Set<String>> visit(Expr.Num num) {
            return Optional.empty();
          }

          @Override
          public Optional<Set<String>> visit(Expr.Sym sym) {
            return named(sym.name(), depth);
          }

          @Override
          public Optional<Set<String>> visit(Expr.Neg neg) {
            return ofAny(neg, depth);
          }

          @Override
          public Optional<Set<String>> visit(Expr.Inv inv) {
            return Optional.empty();
          }

          @Override
          public Optional<Set<String>> visit(Expr.Sum sum) {
            return isRisk(sum) ? find(exponent(sum), depth + 1) : ofAll(sum, depth);
          }

          @Override
          public Optional<Set<String>> visit(Expr.Product product) {
            return ofAny(product, depth);
          }

          @Override
          public Optional<Set<String>> visit(Expr.Call call) {
            return ofCall(call, depth);
          }

          @Override
          public Optional<Set<String>> visit(Expr.Piecewise piecewise) {
            return ofPiecewise(piecewise, depth);
          }
        });
  }

  private Optional<Set<String>> ofCall(Expr.Call call, int depth) {
    return switch (call.op()) {
      case MIN -> ofAny(call, depth);
      case MAX -> ofAll(call, depth);
      case POW, SQRT, ABS, SIN, TANH -> find(call.arguments().get(0), depth + 1);
      case LOG -> ofLogarithm(call.arguments().get(0), depth);
      case EXP, COS -> Optional.empty();
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, NEGATE, SIGN, TIMES, IF_POSITIVE, IF_ZERO ->
          throw new IllegalStateException(call.op() + " is not written in rates");
    };
  }

  /**
   * An {@code if} vanishes with both its branches, and a curve that starts at (0, 0) with its
   * variable.
   */
  private Optional<Set<String>> ofPiecewise(Expr.Piecewise piecewise, int depth) {
    List<Expr> parts = piecewise.arguments();
    if (piecewise.form() == Form.IF) {
      return ofAll(new Expr.Sum(parts.subList(1, 3)), depth).filter(names -> !names.isEmpty());
    }
    boolean fromOrigin =
        piecewise.form().isInterpolation()
            && parts.subList(1, 3).stream().allMatch(Algebra.ZERO::equals);
    return fromOrigin ? find(parts.get(0), depth + 1) : Optional.empty();
  }

  private Optional<Set<String>> named(String name, int depth) {
    Expr let = lets.get(name);
    if (let == null) {
      boolean allowed = candidates.containsKey(name) && !name.equals(excluded);
      return allowed ? Optional.of(Set.of(name)) : Optional.empty();
    }
    Optional<Set<String>> found = known.get(name);
    if (found == null) {
      found = find(let, depth + 1);
      known.put(name, found);
    }
    return found;
  }

  private Optional<Set<String>> ofAll(Expr expr, int depth) {
    Set<String> all = new LinkedHashSet<>();
    for (Expr part : expr.children()) {
      Optional<Set<String>> found =
          part.equals(new Expr.Num(0)) ? Optional.of(Set.of()) : find(part, depth + 1);
      if (found.isEmpty()) {
        return found;
      }
      all.addAll(found.get());
    }
    return Optional.of(all);
  }

  private Optional<Set<String>> ofAny(Expr expr, int depth) {
    return expr.children().stream()
        .flatMap(part -> find(part, depth + 1).stream())
        .min(Comparator.comparingInt(this::rank).thenComparingInt(Set::size));
  }

  /** {@code log(1 + x)} vanishes with x. */
  private Optional<Set<String>> ofLogarithm(Expr argument, int depth) {
    Set<Expr> terms = new HashSet<>(argument.children());
    return argument instanceof Expr.Sum && terms.remove(new Expr.Num(1)) && terms.size() == 1
        ? find(terms.iterator().next(), depth + 1)
        : Optional.empty();
  }

  private int rank(Set<String> names) {
    return names.stream().mapToInt(name -> candidates.getOrDefault(name, 0)).max().orElse(0);
  }

  /** A probability of infection, {@code 1 - exp(x)} or {@code 1 - q^x}, which vanishes with x. */
  private static boolean isRisk(Expr.Sum sum) {
    return sum.terms().size() == 2
        && sum.terms().get(0).equals(new Expr.Num(1))
        && sum.terms().get(1) instanceof Expr.Neg neg
        && neg.operand() instanceof Expr.Call call
        && (call.op() == Op.EXP || call.op() == Op.POW);
  }

  private static Expr exponent(Expr.Sum risk) {
    var arguments = risk.terms().get(1).children().get(0).children();
    return arguments.get(arguments.size() - 1);
  }
}
