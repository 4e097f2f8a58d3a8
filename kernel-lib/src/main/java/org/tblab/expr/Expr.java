package org.tblab.expr;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.tblab.support.Internal;
import org.tblab.support.Names;

/**
 * An expression, in the order in which it was written. Sums and products are flat lists, so a tree
 * is only as deep as its brackets. {@link Algebra} builds simplified ones.
 *
 * <p>Code that gives every kind of node a meaning is a {@link Visitor}, so that a new kind does not
 * compile until it is handled. {@code instanceof} is for spotting one pattern.
 */
@Internal
public sealed interface Expr {
  /** The one reserved name. */
  String TIME = "t";

  /** Has a method for each kind of node, since Java 17 has no exhaustive switch on types. */
  interface Visitor<R> {
    R visit(Num num);

    R visit(Sym sym);

    R visit(Neg neg);

    R visit(Inv inv);

    R visit(Sum sum);

    R visit(Product product);

    /** Only printing and rewriting meet one, since strata are expanded before all else. */
    default R visit(OverStrata sum) {
      throw new IllegalStateException("`" + sum.text() + "` was not expanded");
    }

    R visit(Call call);

    R visit(Piecewise piecewise);
  }

  <R> R accept(Visitor<R> visitor);

  List<Expr> children();

  /** Evaluates by walking the tree. For many evaluations, compile a {@link Tape}. */
  double evaluate(ToDoubleFunction<String> values);

  /** A finite number that is not negative. */
  record Num(double value) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public List<Expr> children() {
      return List.of();
    }

    @Override
    public double evaluate(ToDoubleFunction<String> values) {
      return value;
    }
  }

  /** A name. */
  record Sym(String name) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public List<Expr> children() {
      return List.of();
    }

    @Override
    public double evaluate(ToDoubleFunction<String> values) {
      return values.applyAsDouble(name);
    }
  }

  /** A subtracted term. */
  record Neg(Expr operand) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public List<Expr> children() {
      return List.of(operand);
    }

    @Override
    public double evaluate(ToDoubleFunction<String> values) {
      return -operand.evaluate(values);
    }
  }

  /** A divisor. */
  record Inv(Expr operand) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public List<Expr> children() {
      return List.of(operand);
    }

    @Override
    public double evaluate(ToDoubleFunction<String> values) {
      return 1 / operand.evaluate(values);
    }
  }

  record Sum(List<Expr> terms) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public List<Expr> children() {
      return terms;
    }

    @Override
    public double evaluate(ToDoubleFunction<String> values) {
      double result = 0;
      for (Expr term : terms) {
        result += term.evaluate(values);
      }
      return result;
    }
  }

  record Product(List<Expr> factors) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public List<Expr> children() {
      return factors;
    }

    @Override
    public double evaluate(ToDoubleFunction<String> values) {
      double result = 1;
      for (Expr factor : factors) {
        if (factor instanceof Inv inv) {
          result /= inv.operand().evaluate(values);
        } else {
          result *= factor.evaluate(values);
        }
      }
      return result;
    }
  }

  /** {@code sum(x)}, or with two arguments {@code mix(C, x)}. */
  record OverStrata(List<Expr> children) implements Expr {
    public boolean isMix() {
      return children.size() == 2;
    }

    String label() {
      return isMix() ? "mix" : "sum";
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public double evaluate(ToDoubleFunction<String> values) {
      throw new IllegalStateException("`" + text() + "` was not expanded");
    }
  }

  /** A function of one or two arguments, or a power. */
  record Call(Op op, List<Expr> arguments) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public List<Expr> children() {
      return arguments;
    }

    @Override
    public double evaluate(ToDoubleFunction<String> values) {
      double first = arguments.get(0).evaluate(values);
      return op.apply(first, op.arity() > 1 ? arguments.get(1).evaluate(values) : 0);
    }
  }

  /** A condition, an {@code if} or an interpolation. */
  record Piecewise(Form form, List<Expr> arguments) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    @Override
    public List<Expr> children() {
      return arguments;
    }

    @Override
    public double evaluate(ToDoubleFunction<String> values) {
      return (hasPlainPoints() ? new Pieces(this).piece(values) : expanded()).evaluate(values);
    }

    /** The same value in terms of {@link Op}s, for computing. It is not model text. */
    public Expr expanded() {
      return Pieces.expanded(this);
    }

    private boolean hasPlainPoints() {
      return form.isInterpolation()
          && arguments.stream()
              .skip(1)
              .allMatch(part -> part instanceof Num || part.names().isEmpty());
    }

    /** Whether it interpolates in {@code t} through plain numbers, as a rate from data does. */
    public boolean isSeries() {
      return arguments.get(0).equals(new Sym(TIME)) && hasPlainPoints();
    }

    /** Whether it is laid as one {@link Tape.Lookup}. Other series are expanded into these. */
    boolean isLookup() {
      return form == Form.STEPS && isSeries();
    }

    /** The points' places, for an interpolation; else none. */
    public List<Expr> places() {
      return IntStream.range(0, form.isInterpolation() ? arguments.size() / 2 : 0)
          .mapToObj(i -> arguments.get(2 * i + 1))
          .toList();
    }
  }

  /** Every condition, {@code if} and interpolation in it, outer ones first. */
  default List<Piecewise> piecewiseParts() {
    List<Piecewise> found = new ArrayList<>();
    if (this instanceof Piecewise piecewise) {
      found.add(piecewise);
    }
    children().forEach(child -> found.addAll(child.piecewiseParts()));
    return found;
  }

  /** The names used, in order of appearance. */
  default Set<String> names() {
    Set<String> names = new LinkedHashSet<>();
    collect(this, names);
    return names;
  }

  /** The same tree with each name replaced; nothing is simplified. */
  default Expr replace(Function<Sym, Expr> replacement) {
    return this instanceof Sym sym
        ? replacement.apply(sym)
        : withChildren(children().stream().map(child -> child.replace(replacement)).toList());
  }

  /** The same node with other children; nothing is simplified. */
  default Expr withChildren(List<Expr> parts) {
    return accept(
        new Visitor<Expr>() {
          @Override
          public Expr visit(Num num) {
            return num;
          }

          @Override
          public Expr visit(Sym sym) {
            return sym;
          }

          @Override
          public Expr visit(Neg neg) {
            return new Neg(parts.get(0));
          }

          @Override
          public Expr visit(Inv inv) {
            return new Inv(parts.get(0));
          }

          @Override
          public Expr visit(Sum sum) {
            return new Sum(parts);
          }

          @Override
          public Expr visit(Product product) {
            return new Product(parts);
          }

          @Override
          public Expr visit(OverStrata sum) {
            return new OverStrata(parts);
          }

          @Override
          public Expr visit(Call call) {
            return new Call(call.op(), parts);
          }

          @Override
          public Expr visit(Piecewise piecewise) {
            return new Piecewise(piecewise.form(), parts);
          }
        });
  }

  /** As model text, which parses back to the same value. */
  default String text() {
    return textWith(name -> name);
  }

  /** The same with each name written by the function, such as {@code Names::unicode}. */
  default String textWith(UnaryOperator<String> names) {
    return new TextPrinter(names).print(this);
  }

  default String latex() {
    return latexWith(Names::latex);
  }

  /** The same with each name typeset by the function. One that has a superscript needs braces. */
  default String latexWith(UnaryOperator<String> names) {
    return new LatexPrinter(names).print(this);
  }

  private static void collect(Expr expr, Set<String> names) {
    if (expr instanceof Sym sym) {
      names.add(sym.name());
    }
    for (Expr child : expr.children()) {
      collect(child, names);
    }
  }
}
