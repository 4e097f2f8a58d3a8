package org.tblab.simulation.ensemble;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.tblab.expr.Op;
import org.tblab.expr.Tape;

/**
 * A tape with its linear parts collected. Most flows are linear, so a model comes down to a few
 * nonlinear <i>links</i> and a linear {@link Form} for each output. The variables are the inputs
 * and then the links, each of which uses only those before it.
 */
final class Network {
  /** A variable that is worked out from others. */
  sealed interface Link {}

  record Linear(Form form) implements Link {}

  record Product(int a, int b) implements Link {}

  record Quotient(int a, int b) implements Link {}

  /** A smooth function of one variable; only a power uses the exponent. */
  record Curve(Op op, int a, Value exponent) implements Link {}

  /** The lesser or the greater of two variables. */
  record Corner(Op op, int a, int b) implements Link {}

  /** A curve's derivative: a variable, which may come after it, times a weight. */
  record Slope(int variable, Value weight) {}

  final int inputs;
  final List<Form> outputs = new ArrayList<>();

  private final Assembler code;
  private final List<Link> links = new ArrayList<>();
  private final Map<Link, Integer> variables = new HashMap<>();
  private final Map<Integer, Slope> slopes = new HashMap<>();

  /** {@code leaves} gives a new form for the time, and for each state and parameter. */
  Network(Assembler code, Tape tape, int inputs, Function<Tape.Node, Form> leaves) {
    this.code = code;
    this.inputs = inputs;
    int[] uses = uses(tape);
    Form[] forms = new Form[uses.length];
    Function<Integer, Form> take = node -> uses[node] > 1 ? forms[node].copy() : forms[node];
    for (int i = 0; i < forms.length; i++) {
      Tape.Node node = tape.nodes().get(i);
      if (node instanceof Tape.Step step) {
        Form form = combine(step.op(), take.apply(step.a()), take.apply(step.b()));
        forms[i] = uses[i] > 1 ? shared(form) : form;
      } else {
        forms[i] =
            node instanceof Tape.Constant c ? new Form(Value.of(c.value())) : leaves.apply(node);
      }
    }
    tape.outputs().forEach(node -> outputs.add(forms[node]));
  }

  int size() {
    return inputs + links.size();
  }

  Link link(int variable) {
    return links.get(variable - inputs);
  }

  Slope slope(int curve) {
    return Objects.requireNonNull(slopes.get(curve));
  }

  boolean isSmooth() {
    return links.stream().noneMatch(Corner.class::isInstance);
  }

  /** Every variable, given the inputs. */
  Value[] evaluate(Value[] given) {
    Value[] all = Arrays.copyOf(given, size());
    for (int i = inputs; i < all.length; i++) {
      all[i] = code.settled(evaluate(link(i), all));
    }
    return all;
  }

  private Value evaluate(Link link, Value[] all) {
    if (link instanceof Linear linear) {
      return linear.form().evaluate(all, code);
    } else if (link instanceof Product product) {
      return code.multiply(all[product.a()], all[product.b()]);
    } else if (link instanceof Quotient quotient) {
      return code.apply(Op.DIVIDE, all[quotient.a()], all[quotient.b()]);
    } else if (link instanceof Curve curve) {
      return code.apply(curve.op(), all[curve.a()], curve.exponent());
    }
    Corner corner = (Corner) link;
    return code.apply(corner.op(), all[corner.a()], all[corner.b()]);
  }

  private static int[] uses(Tape tape) {
    int[] uses = new int[tape.nodes().size()];
    tape.outputs().forEach(node -> uses[node]++);
    for (Tape.Node node : tape.nodes()) {
      if (node instanceof Tape.Step step) {
        uses[step.a()]++;
        uses[step.b()] += step.op().arity() - 1;
      }
    }
    return uses;
  }

  /** A form that is used twice is worked out once, unless using it costs no more than that. */
  private Form shared(Form form) {
    boolean cheap = form.isConstant() || (form.isTerm() && form.weight().isNumber());
    return cheap ? form : Form.of(variable(form), Value.ONE);
  }

  /** May change and return {@code a} or {@code b}. */
  private Form combine(Op op, Form a, Form b) {
    if (a.isConstant() && b.isConstant()) {
      return new Form(code.apply(op, a.constant, b.constant));
    }
    Value minusOne = Value.of(-1);
    return switch (op) {
      case ADD -> a.weights.size() < b.weights.size() ? b.add(a, code) : a.add(b, code);
      case SUBTRACT -> combine(Op.ADD, a, b.scale(minusOne, code));
      case NEGATE -> a.scale(minusOne, code);
      case MULTIPLY -> a.isConstant() ? scale(b, a.constant) : multiply(a, b);
      case DIVIDE -> b.isConstant() ? scale(a, code.reciprocal(b.constant)) : divide(a, b);
      case POW ->
          b.isConstant()
              ? form(new Curve(op, variable(a), b.constant))
              : unary(Op.EXP, combine(Op.MULTIPLY, unary(Op.LOG, a), b));
      case EXP, LOG, SQRT, SIN, COS -> form(new Curve(op, variable(a), Value.ZERO));
      case MIN, MAX -> form(new Corner(op, variable(a), variable(b)));
      case ABS -> {
        int inner = variable(a);
        yield form(new Corner(Op.MAX, inner, variable(Form.of(inner, minusOne))));
      }
      case TIMES, IF_POSITIVE, IF_ZERO ->
          throw new IllegalStateException(op + " arises only in derivatives");
    };
  }

  private Form unary(Op op, Form a) {
    return combine(op, a, a);
  }

  /** A weight that differs between members costs twice as much, so it is not multiplied out. */
  private Form scale(Form form, Value factor) {
    return (factor.isNumber() ? form : term(form)).scale(factor, code);
  }

  private Form multiply(Form a, Form b) {
    if (b.isConstant()) {
      return scale(a, b.constant);
    }
    Form x = term(a);
    Form y = term(b);
    int first = Math.min(x.variable(), y.variable());
    int second = Math.max(x.variable(), y.variable());
    return Form.of(add(new Product(first, second)), code.multiply(x.weight(), y.weight()));
  }

  private Form divide(Form a, Form b) {
    Form x = term(a);
    return Form.of(add(new Quotient(x.variable(), variable(b))), x.weight());
  }

  private Form term(Form form) {
    return form.isTerm() ? form : Form.of(variable(form), Value.ONE);
  }

  private int variable(Form form) {
    return form.isTerm() && form.weight().equals(Value.ONE)
        ? form.variable()
        : add(new Linear(form));
  }

  private Form form(Link link) {
    return Form.of(add(link), Value.ONE);
  }

  private int add(Link link) {
    int variable = size();
    Integer known = variables.putIfAbsent(link, variable);
    if (known != null) {
      return known;
    }
    links.add(link);
    if (link instanceof Curve curve) {
      slopes.put(variable, differentiate(curve, variable));
    }
    return variable;
  }

  private Slope differentiate(Curve curve, int itself) {
    int a = curve.a();
    return switch (curve.op()) {
      case EXP -> new Slope(itself, Value.ONE);
      case SIN -> new Slope(add(new Curve(Op.COS, a, Value.ZERO)), Value.ONE);
      case COS -> new Slope(add(new Curve(Op.SIN, a, Value.ZERO)), Value.of(-1));
      case LOG -> new Slope(add(new Quotient(variable(new Form(Value.ONE)), a)), Value.ONE);
      case SQRT -> new Slope(add(new Quotient(itself, a)), Value.of(0.5));
      default -> new Slope(add(new Quotient(itself, a)), curve.exponent());
    };
  }
}
