package org.tblab.expr;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;

/**
 * Expressions as a straight line of operations, each done once. A node refers only to earlier
 * nodes, by position, and no name survives: code generated from a tape holds nothing a user typed.
 *
 * @param outputs the node that each output takes
 */
@Internal
public record Tape(List<Node> nodes, List<Integer> outputs) {
  /** One value on a tape. */
  public sealed interface Node {}

  /** A number. */
  public record Constant(double value) implements Node {}

  /** The time. */
  public record Time() implements Node {}

  /** An element of the state array. */
  public record State(int index) implements Node {}

  /** An element of the parameter array. */
  public record Parameter(int index) implements Node {}

  /** {@code steps} in the time through plain numbers, found by binary search. */
  public static final class Lookup implements Node {
    private final double[] places;
    private final double[] values;

    private Lookup(Expr.Piecewise steps) {
      places = new double[steps.arguments().size() / 2];
      values = new double[places.length];
      // Adding zero turns -0.0 into 0.0.
      Arrays.setAll(places, i -> steps.arguments().get(2 * i + 1).evaluate(name -> 0) + 0.0);
      Arrays.setAll(values, i -> steps.arguments().get(2 * i + 2).evaluate(name -> 0));
    }

    public double at(double time) {
      return values[Math.max(0, passed(time) - 1)];
    }

    /** The first place after this time, or infinity. */
    public double next(double time) {
      int passed = passed(time);
      return passed < places.length ? places[passed] : Double.POSITIVE_INFINITY;
    }

    private int passed(double time) {
      int found = Arrays.binarySearch(places, time + 0.0);
      return found < 0 ? -found - 1 : found + 1;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Lookup its
          && Arrays.equals(places, its.places)
          && Arrays.equals(values, its.values);
    }

    @Override
    public int hashCode() {
      return 31 * Arrays.hashCode(places) + Arrays.hashCode(values);
    }
  }

  /** An operation on earlier nodes. With one argument, {@code b} repeats {@code a}. */
  public record Step(Op op, int a, int b) implements Node {}

  /** The same without the nodes that no output needs. */
  public Tape pruned() {
    boolean[] needed = new boolean[nodes.size()];
    outputs.forEach(output -> needed[output] = true);
    for (int i = nodes.size() - 1; i >= 0; i--) {
      if (needed[i] && nodes.get(i) instanceof Step step) {
        needed[step.a()] = true;
        needed[step.b()] = true;
      }
    }
    List<Node> kept = new ArrayList<>();
    int[] moved = new int[nodes.size()];
    for (int i = 0; i < nodes.size(); i++) {
      if (needed[i]) {
        moved[i] = kept.size();
        Node node = nodes.get(i);
        kept.add(node instanceof Step s ? new Step(s.op(), moved[s.a()], moved[s.b()]) : node);
      }
    }
    return new Tape(List.copyOf(kept), outputs.stream().map(i -> moved[i]).toList());
  }

  /** Whether it has this operation. */
  public boolean uses(Op op) {
    return nodes.stream().anyMatch(node -> node instanceof Step step && step.op() == op);
  }

  /** Its lookups, in order. */
  public List<Lookup> lookups() {
    return nodes.stream().filter(Lookup.class::isInstance).map(Lookup.class::cast).toList();
  }

  /** Lays expressions on a tape. A name is bound or defined before it is used. */
  public static final class Builder {
    /** Whole powers up to this become products, which are faster than {@code Math.pow}. */
    private static final int MAX_UNROLLED_POWER = 8;

    private final List<Node> nodes = new ArrayList<>();
    private final List<Integer> outputs = new ArrayList<>();
    private final Map<Node, Integer> positions = new HashMap<>();
    private final Map<String, Integer> names = new HashMap<>();
    private final IdentityHashMap<Expr, Integer> laid = new IdentityHashMap<>();

    public Builder() {
      bind(Expr.TIME, new Time());
    }

    public void bind(String name, Node input) {
      names.put(name, add(input));
    }

    public void define(String name, Expr expr) {
      names.put(name, lay(expr));
    }

    public void output(Expr expr) {
      outputs.add(lay(expr));
    }

    /** The tape, without the nodes that no output needs. */
    public Tape build() {
      return new Tape(nodes, outputs).pruned();
    }

    private int lay(Expr expr) {
      Integer position = laid.get(expr);
      if (position == null) {
        Interrupts.check();
        position = layNew(expr);
        laid.put(expr, position);
      }
      return position;
    }

    private int layNew(Expr expr) {
      return expr.accept(
          new Expr.Visitor<Integer>() {
            @Override
            public Integer visit(Expr.Num num) {
              return add(new Constant(num.value()));
            }

            @Override
            public Integer visit(Expr.Sym sym) {
              return Objects.requireNonNull(names.get(sym.name()), sym.name());
            }

            @Override
            public Integer visit(Expr.Neg neg) {
              return step(Op.NEGATE, lay(neg.operand()), lay(neg.operand()));
            }

            @Override
            public Integer visit(Expr.Inv inv) {
              return layReciprocal(inv);
            }

            @Override
            public Integer visit(Expr.Sum sum) {
              return laySum(sum);
            }

            @Override
            public Integer visit(Expr.Product product) {
              return layProduct(product);
            }

            @Override
            public Integer visit(Expr.Call call) {
              return step(
                  call.op(),
                  lay(call.arguments().get(0)),
                  lay(call.arguments().get(call.arguments().size() - 1)));
            }

            @Override
            public Integer visit(Expr.Piecewise piecewise) {
              return piecewise.isLookup() ? add(new Lookup(piecewise)) : lay(piecewise.expanded());
            }
          });
    }

    private int layReciprocal(Expr.Inv inv) {
      int divisor = lay(inv.operand());
      return step(Op.DIVIDE, add(new Constant(1)), divisor);
    }

    private int laySum(Expr.Sum sum) {
      int value = lay(sum.terms().get(0));
      for (Expr term : sum.terms().subList(1, sum.terms().size())) {
        value =
            term instanceof Expr.Neg neg
                ? step(Op.SUBTRACT, value, lay(neg.operand()))
                : step(Op.ADD, value, lay(term));
      }
      return value;
    }

    private int layProduct(Expr.Product product) {
      int value = lay(product.factors().get(0));
      for (Expr factor : product.factors().subList(1, product.factors().size())) {
        value =
            factor instanceof Expr.Inv inv
                ? step(Op.DIVIDE, value, lay(inv.operand()))
                : step(Op.MULTIPLY, value, lay(factor));
      }
      return value;
    }

    private int step(Op op, int a, int b) {
      if (nodes.get(b) instanceof Constant y) {
        if (nodes.get(a) instanceof Constant x) {
          return add(new Constant(op.apply(x.value(), y.value())));
        }
        int times = (int) y.value();
        if (op == Op.POW && times == y.value() && times >= 1 && times <= MAX_UNROLLED_POWER) {
          int power = a;
          for (int i = 1; i < times; i++) {
            power = step(Op.MULTIPLY, power, a);
          }
          return power;
        }
      }
      boolean swap = (op == Op.ADD || op == Op.MULTIPLY) && b < a;
      return add(swap ? new Step(op, b, a) : new Step(op, a, b));
    }

    private int add(Node node) {
      return positions.computeIfAbsent(
          node,
          fresh -> {
            nodes.add(fresh);
            return nodes.size() - 1;
          });
    }
  }
}
