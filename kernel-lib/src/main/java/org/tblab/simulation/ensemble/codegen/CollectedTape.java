package org.tblab.simulation.ensemble.codegen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.tblab.expr.Op;
import org.tblab.expr.Tape;
import org.tblab.support.Internal;

/**
 * A tape with its linear parts collected. Most flows are linear, so a model comes down to a few
 * nonlinear <i>links</i> and a linear {@link LinearForm} for each output. The variables are the
 * inputs and then the links, each of which uses only those before it.
 */
@Internal
public final class CollectedTape {
  /** A variable that is worked out from others. */
  public sealed interface Link {}

  public record Linear(LinearForm form) implements Link {}

  public record Product(int a, int b) implements Link {}

  public record Quotient(int a, int b) implements Link {}

  /** A smooth function of one variable, such as exp; only a power uses the exponent. */
  public record Smooth(Op op, int a, Operand exponent) implements Link {}

  /** The lesser or the greater of two variables. */
  public record Corner(Op op, int a, int b) implements Link {}

  /** A curve's derivative: a variable, which may come after it, times a weight. */
  public record Slope(int variable, Operand weight) {}

  public final int inputs;
  public final List<LinearForm> outputs = new ArrayList<>();

  private final Assembler code;
  private final List<Link> links = new ArrayList<>();
  private final Map<Link, Integer> variables = new HashMap<>();
  private final Map<Integer, Slope> slopes = new HashMap<>();

  /** {@code leaves} gives a new form for the time, and for each state and parameter. */
  public CollectedTape(
      Assembler code, Tape tape, int inputs, Function<Tape.Node, LinearForm> leaves) {
    this.code = code;
    this.inputs = inputs;
    int[] uses = uses(tape);
    LinearForm[] forms = new LinearForm[uses.length];
    Function<Integer, LinearForm> take = node -> uses[node] > 1 ? forms[node].copy() : forms[node];
    for (int i = 0; i < forms.length; i++) {
      Tape.Node node = tape.nodes().get(i);
      if (node instanceof Tape.Step step) {
        LinearForm form = combine(step.op(), take.apply(step.a()), take.apply(step.b()));
        forms[i] = uses[i] > 1 ? shared(form) : form;
      } else {
        forms[i] =
            node instanceof Tape.Constant c
                ? new LinearForm(Operand.of(c.value()))
                : leaves.apply(node);
      }
    }
    tape.outputs().forEach(node -> outputs.add(forms[node]));
  }

  public int size() {
    return inputs + links.size();
  }

  public Link link(int variable) {
    return links.get(variable - inputs);
  }

  public Slope slope(int curve) {
    return Objects.requireNonNull(slopes.get(curve));
  }

  public boolean isSmooth() {
    return links.stream().noneMatch(Corner.class::isInstance);
  }

  /** Every variable, given the inputs. */
  public Operand[] evaluate(Operand[] given) {
    Operand[] all = Arrays.copyOf(given, size());
    for (int i = inputs; i < all.length; i++) {
      all[i] = code.settled(evaluate(link(i), all));
    }
    return all;
  }

  private Operand evaluate(Link link, Operand[] all) {
    if (link instanceof Linear linear) {
      return linear.form().evaluate(all, code);
    } else if (link instanceof Product product) {
      return code.multiply(all[product.a()], all[product.b()]);
    } else if (link instanceof Quotient quotient) {
      return code.apply(Op.DIVIDE, all[quotient.a()], all[quotient.b()]);
    } else if (link instanceof Smooth curve) {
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
  private LinearForm shared(LinearForm form) {
    boolean cheap = form.isConstant() || (form.isTerm() && form.weight().isNumber());
    return cheap ? form : LinearForm.of(variable(form), Operand.ONE);
  }

  /** May change and return {@code a} or {@code b}. */
  private LinearForm combine(Op op, LinearForm a, LinearForm b) {
    if (a.isConstant() && b.isConstant()) {
      return new LinearForm(code.apply(op, a.constant, b.constant));
    }
    Operand minusOne = Operand.of(-1);
    return switch (op) {
      case ADD -> a.weights.size() < b.weights.size() ? b.add(a, code) : a.add(b, code);
      case SUBTRACT -> combine(Op.ADD, a, b.scale(minusOne, code));
      case NEGATE -> a.scale(minusOne, code);
      case MULTIPLY -> a.isConstant() ? scale(b, a.constant) : multiply(a, b);
      case DIVIDE -> b.isConstant() ? scale(a, code.reciprocal(b.constant)) : divide(a, b);
      case POW ->
          b.isConstant()
              ? form(new Smooth(op, variable(a), b.constant))
              : unary(Op.EXP, combine(Op.MULTIPLY, unary(Op.LOG, a), b));
      case EXP, LOG, SQRT, SIN, COS -> form(new Smooth(op, variable(a), Operand.ZERO));
      case MIN, MAX -> form(new Corner(op, variable(a), variable(b)));
      case ABS -> {
        int inner = variable(a);
        yield form(new Corner(Op.MAX, inner, variable(LinearForm.of(inner, minusOne))));
      }
      case TANH -> {
        // 1 - 2/(1 + exp(2a)). A lane in which that overflows is left to a single run.
        LinearForm divisor =
            combine(Op.ADD, unary(Op.EXP, scale(a, Operand.of(2))), new LinearForm(Operand.ONE));
        yield combine(
            Op.ADD, divide(new LinearForm(Operand.of(-2)), divisor), new LinearForm(Operand.ONE));
      }
      case SIGN, TIMES, IF_POSITIVE, IF_ZERO ->
          throw new IllegalStateException(op + " is not taken by lanes");
    };
  }

  private LinearForm unary(Op op, LinearForm a) {
    return combine(op, a, a);
  }

  /** A weight that differs between members costs twice as much, so it is not multiplied out. */
  private LinearForm scale(LinearForm form, Operand factor) {
    return (factor.isNumber() ? form : term(form)).scale(factor, code);
  }

  private LinearForm multiply(LinearForm a, LinearForm b) {
    if (b.isConstant()) {
      return scale(a, b.constant);
    }
    LinearForm x = term(a);
    LinearForm y = term(b);
    int first = Math.min(x.variable(), y.variable());
    int second = Math.max(x.variable(), y.variable());
    return LinearForm.of(add(new Product(first, second)), code.multiply(x.weight(), y.weight()));
  }

  private LinearForm divide(LinearForm a, LinearForm b) {
    LinearForm x = term(a);
    return LinearForm.of(add(new Quotient(x.variable(), variable(b))), x.weight());
  }

  private LinearForm term(LinearForm form) {
    return form.isTerm() ? form : LinearForm.of(variable(form), Operand.ONE);
  }

  private int variable(LinearForm form) {
    return form.isTerm() && form.weight().equals(Operand.ONE)
        ? form.variable()
        : add(new Linear(form));
  }

  private LinearForm form(Link link) {
    return LinearForm.of(add(link), Operand.ONE);
  }

  private int add(Link link) {
    int variable = size();
    Integer known = variables.putIfAbsent(link, variable);
    if (known != null) {
      return known;
    }
    links.add(link);
    if (link instanceof Smooth curve) {
      slopes.put(variable, differentiate(curve, variable));
    }
    return variable;
  }

  private Slope differentiate(Smooth curve, int itself) {
    int a = curve.a();
    return switch (curve.op()) {
      case EXP -> new Slope(itself, Operand.ONE);
      case SIN -> new Slope(add(new Smooth(Op.COS, a, Operand.ZERO)), Operand.ONE);
      case COS -> new Slope(add(new Smooth(Op.SIN, a, Operand.ZERO)), Operand.of(-1));
      case LOG ->
          new Slope(add(new Quotient(variable(new LinearForm(Operand.ONE)), a)), Operand.ONE);
      case SQRT -> new Slope(add(new Quotient(itself, a)), Operand.of(0.5));
      case POW -> new Slope(add(new Quotient(itself, a)), curve.exponent());
      case ADD,
          SUBTRACT,
          MULTIPLY,
          DIVIDE,
          NEGATE,
          TANH,
          SIGN,
          ABS,
          MIN,
          MAX,
          TIMES,
          IF_POSITIVE,
          IF_ZERO ->
          throw new IllegalStateException(curve.op() + " is not a smooth function of one variable");
    };
  }
}
