package org.tblab.analysis.symbolic;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.tblab.expr.Derivatives;
import org.tblab.expr.Expr;
import org.tblab.expr.Op;
import org.tblab.support.Internal;

/** Reads expressions as fractions, and substitutes into and differentiates them, keeping sums. */
@Internal
public final class FractionCalculus {
  /** A higher power stays a function, and is not multiplied out. */
  private static final int MAX_WHOLE_POWER = 24;

  private static final int MAX_DEGREE = 8;
  private static final List<String> ARGUMENTS = List.of("a", "b");

  public final FractionArithmetic arithmetic = new FractionArithmetic();
  public final Assumptions assumptions = new Assumptions();

  public Fraction read(Expr expr, Function<String, Fraction> names) {
    arithmetic.budget.spend(1);
    return expr.accept(
        new Expr.Visitor<Fraction>() {
          @Override
          public Fraction visit(Expr.Num num) {
            return Fraction.of(num.value());
          }

          @Override
          public Fraction visit(Expr.Sym sym) {
            return names.apply(sym.name());
          }

          @Override
          public Fraction visit(Expr.Neg neg) {
            return read(neg.operand(), names).negated();
          }

          @Override
          public Fraction visit(Expr.Inv inv) {
            return read(inv.operand(), names).pow(-1);
          }

          @Override
          public Fraction visit(Expr.Sum sum) {
            return arithmetic.sum(readAll(sum.terms(), names));
          }

          @Override
          public Fraction visit(Expr.Product product) {
            return readAll(product.factors(), names).stream().reduce(Fraction.ONE, Fraction::times);
          }

          @Override
          public Fraction visit(Expr.Call call) {
            return readCall(call, names);
          }

          @Override
          public Fraction visit(Expr.Piecewise piecewise) {
            return read(piecewise.expanded(), names);
          }
        });
  }

  private List<Fraction> readAll(List<Expr> parts, Function<String, Fraction> names) {
    List<Fraction> read = new ArrayList<>();
    for (Expr part : parts) {
      read.add(read(part, names));
    }
    return read;
  }

  private Fraction readCall(Expr.Call call, Function<String, Fraction> names) {
    List<Fraction> arguments = new ArrayList<>();
    for (Expr argument : call.arguments()) {
      arguments.add(read(argument, names));
      if (arguments.size() == 1 && isSwitchedOff(call.op(), arguments.get(0))) {
        return Fraction.ZERO;
      }
    }
    return call(call.op(), arguments);
  }

  /** Whether a conditional in a derivative gives zero, whatever its second argument may be. */
  private boolean isSwitchedOff(Op op, Fraction first) {
    return switch (op) {
      case IF_POSITIVE -> assumptions.sign(first) <= 0;
      case IF_ZERO -> assumptions.sign(first) != 0;
      case TIMES -> first.isZero();
      case ADD,
          SUBTRACT,
          MULTIPLY,
          DIVIDE,
          NEGATE,
          POW,
          EXP,
          LOG,
          SQRT,
          SIN,
          COS,
          TANH,
          SIGN,
          ABS,
          MIN,
          MAX ->
          false;
    };
  }

  /** A function's value, worked out where that is exact. */
  public Fraction call(Op op, List<Fraction> arguments) {
    Fraction a = arguments.get(0);
    Fraction b = arguments.get(arguments.size() - 1);
    double value = op.apply(a.value(), b.value());
    if (op == Op.IF_POSITIVE || op == Op.IF_ZERO) {
      return b;
    } else if (op == Op.SIGN) {
      return Fraction.of(assumptions.sign(a));
    } else if (op == Op.TIMES) {
      return a.times(b);
    } else if (op == Op.POW && b.isNumber() && isWhole(b.value(), MAX_WHOLE_POWER)) {
      return a.pow((int) b.value());
    } else if (op == Op.POW && a.isZero()) {
      return a.pow(assumptions.sign(b));
    } else if (op == Op.POW && a.equals(Fraction.ONE)) {
      return a;
    } else if (op == Op.MIN || op == Op.MAX) {
      if (a.equals(b) || (a.isNumber() && b.isNumber())) {
        return value == a.value() ? a : b;
      } else if (a.isZero() != b.isZero()) {
        Fraction other = a.isZero() ? b : a;
        return (assumptions.sign(other) > 0) == (op == Op.MAX) ? other : Fraction.ZERO;
      }
    } else if (a.isNumber() && b.isNumber() && isWhole(value, Integer.MAX_VALUE)) {
      return Fraction.of(value);
    }
    return Fraction.of(arithmetic.atom(new Factor.Call(op, List.copyOf(arguments)), value));
  }

  private static boolean isWhole(double value, int limit) {
    return value == Math.rint(value) && Math.abs(value) <= limit;
  }

  /** Replaces names or unknowns, and remembers the factors that it has rebuilt. */
  public UnaryOperator<Fraction> substitution(Map<Factor, Fraction> replacements) {
    Map<Factor, Fraction> rebuilt = new HashMap<>(replacements);
    Set<Factor> replaced = Set.copyOf(replacements.keySet());
    return fraction -> substitute(fraction, replaced, rebuilt);
  }

  private Fraction substitute(Fraction fraction, Set<Factor> replaced, Map<Factor, Fraction> done) {
    Fraction result = Fraction.of(fraction.coefficient());
    for (Factor factor : fraction.powers().keySet()) {
      arithmetic.budget.spend(2);
      Fraction image = done.get(factor);
      if (image == null) {
        image = Fraction.of(factor);
        if (!Collections.disjoint(replaced, factor.leaves)) {
          image =
              rebuild(
                  factor, factor.parts().stream().map(p -> substitute(p, replaced, done)).toList());
        }
        done.put(factor, image);
      }
      result = result.times(image.pow(fraction.power(factor)));
    }
    return result;
  }

  private Fraction rebuild(Factor factor, List<Fraction> parts) {
    if (factor.form instanceof Factor.Labelled labelled) {
      return arithmetic.labelled(labelled.subscript(), parts.get(0));
    } else if (factor.form instanceof Factor.Call call) {
      return call(call.op(), parts);
    }
    if (factor.parts().stream()
        .anyMatch(p -> !p.only(f -> f.form instanceof Factor.Labelled).isNumber())) {
      return arithmetic.apart(parts);
    }
    boolean fractions = factor.parts().stream().anyMatch(part -> !part.denominator().isNumber());
    return fractions ? arithmetic.readable(parts) : arithmetic.sum(parts);
  }

  /**
   * The terms of the derivative of a fraction's logarithm.
   *
   * @param slopes the derivative of each name that has one; the factors met are added to it
   */
  List<Fraction> relativeSlope(Fraction fraction, Map<Factor, Fraction> slopes) {
    List<Fraction> terms = new ArrayList<>();
    fraction
        .powers()
        .forEach(
            (factor, power) ->
                relativeSlope(factor, slopes)
                    .forEach(term -> terms.add(term.times(Fraction.of(power)))));
    return terms;
  }

  /** Looks through roots, labels and maxima, which would otherwise fail to cancel. */
  private List<Fraction> relativeSlope(Factor factor, Map<Factor, Fraction> slopes) {
    List<Fraction> parts = factor.parts();
    Op op = factor.form instanceof Factor.Call call ? call.op() : null;
    if (factor.form instanceof Factor.Labelled) {
      return relativeSlope(parts.get(0), slopes);
    } else if (op == Op.MAX || op == Op.MIN) {
      return relativeSlope(parts.get(winner(op, parts)), slopes);
    } else if (op == Op.SQRT || (op == Op.POW && parts.get(1).isNumber())) {
      Fraction exponent = op == Op.SQRT ? Fraction.of(0.5) : parts.get(1);
      return relativeSlope(parts.get(0), slopes).stream().map(exponent::times).toList();
    }
    return List.of(slope(factor, slopes).over(Fraction.of(factor)));
  }

  /** Which argument of a max or a min it takes at the present values. */
  private int winner(Op op, List<Fraction> arguments) {
    int side =
        assumptions.sign(arithmetic.apart(List.of(arguments.get(0), arguments.get(1).negated())));
    return (op == Op.MAX ? side >= 0 : side <= 0) ? 0 : 1;
  }

  public Fraction slope(Fraction fraction, Map<Factor, Fraction> slopes) {
    return fraction.times(arithmetic.sum(relativeSlope(fraction, slopes)));
  }

  private Fraction slope(Factor factor, Map<Factor, Fraction> slopes) {
    Fraction slope = slopes.get(factor);
    if (slope == null) {
      List<Fraction> inner = new ArrayList<>();
      for (Fraction part : factor.parts()) {
        Fraction term = slope(part, slopes);
        if (factor.form instanceof Factor.Call call && !term.isZero()) {
          term = term.times(partial(call, inner.size()));
        }
        inner.add(term);
      }
      slope = arithmetic.sum(inner);
      slopes.put(factor, slope);
    }
    return slope;
  }

  private Fraction partial(Factor.Call call, int argument) {
    List<Fraction> values = call.arguments();
    if (call.op() == Op.MAX || call.op() == Op.MIN) {
      return winner(call.op(), values) == argument ? Fraction.ONE : Fraction.ZERO;
    }
    List<Expr> names = ARGUMENTS.stream().limit(values.size()).<Expr>map(Expr.Sym::new).toList();
    return read(
        Derivatives.partial(new Expr.Call(call.op(), names), ARGUMENTS.get(argument)),
        name -> values.get(ARGUMENTS.indexOf(name)));
  }

  /** The coefficients of 1, x, x² and so on; empty unless it is a polynomial in x of low degree. */
  public Optional<List<Fraction>> coefficients(Fraction fraction, Factor x) {
    Fraction varying = fraction.only(factor -> factor.leaves.contains(x));
    List<Fraction> product = List.of(fraction.over(varying));
    for (Factor factor : varying.powers().keySet()) {
      int power = varying.power(factor);
      List<Fraction> base = power > 0 ? coefficients(factor, x).orElse(null) : null;
      if (base == null || product.size() + power * (base.size() - 1) > MAX_DEGREE) {
        return Optional.empty();
      }
      for (int i = 0; i < power; i++) {
        product = multiplied(product, base);
      }
    }
    return Optional.of(product);
  }

  private Optional<List<Fraction>> coefficients(Factor factor, Factor x) {
    if (!(factor.form instanceof Factor.Sum)) {
      return Optional.of(List.of(Fraction.ZERO, Fraction.ONE)).filter(any -> factor.equals(x));
    }
    Map<Integer, List<Fraction>> byDegree = new TreeMap<>();
    for (Fraction term : factor.parts()) {
      List<Fraction> part = coefficients(term, x).orElse(null);
      if (part == null) {
        return Optional.empty();
      }
      gather(part, 0, byDegree);
    }
    return Optional.of(summed(byDegree));
  }

  private List<Fraction> multiplied(List<Fraction> a, List<Fraction> b) {
    Map<Integer, List<Fraction>> byDegree = new TreeMap<>();
    for (int i = 0; i < a.size(); i++) {
      gather(b.stream().map(a.get(i)::times).toList(), i, byDegree);
    }
    return summed(byDegree);
  }

  private static void gather(
      List<Fraction> part, int shift, Map<Integer, List<Fraction>> byDegree) {
    for (int i = 0; i < part.size(); i++) {
      byDegree.computeIfAbsent(i + shift, degree -> new ArrayList<>()).add(part.get(i));
    }
  }

  private List<Fraction> summed(Map<Integer, List<Fraction>> byDegree) {
    List<Fraction> sums = new ArrayList<>(byDegree.values().stream().map(arithmetic::sum).toList());
    while (sums.size() > 1 && sums.get(sums.size() - 1).isZero()) {
      sums.remove(sums.size() - 1);
    }
    return sums;
  }
}
