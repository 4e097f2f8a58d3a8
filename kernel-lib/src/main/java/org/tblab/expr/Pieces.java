package org.tblab.expr;

import static org.tblab.expr.Algebra.ONE;
import static org.tblab.expr.Algebra.ZERO;
import static org.tblab.expr.Algebra.call;
import static org.tblab.expr.Algebra.divide;
import static org.tblab.expr.Algebra.number;
import static org.tblab.expr.Algebra.product;
import static org.tblab.expr.Algebra.sum;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Writes conditions and interpolations with {@link Op}s, which gives them their values, derivatives
 * and code. Every choice between pieces goes through one {@link Op#SIGN}, so that a solver can find
 * and hold it, or through a {@link Tape.Lookup}.
 */
final class Pieces {
  /** How many numbers {@link #terms} gives. */
  private static final int TERMS = 6;

  private final Form form;
  private final Expr variable;
  private final List<Expr> places = new ArrayList<>();
  private final List<Expr> values = new ArrayList<>();

  /** The pieces of an interpolation. */
  Pieces(Expr.Piecewise points) {
    form = points.form();
    variable = points.arguments().get(0);
    for (int i = 1; i < points.arguments().size(); i++) {
      (i % 2 == 1 ? places : values).add(points.arguments().get(i));
    }
  }

  static Expr expanded(Expr.Piecewise expr) {
    List<Expr> parts = expr.arguments();
    Expr a = parts.get(0);
    Expr b = parts.get(Math.min(1, parts.size() - 1));
    return switch (expr.form()) {
      case LESS -> call(Op.IF_POSITIVE, new Expr.Neg(side(a, b)), ONE);
      case GREATER -> call(Op.IF_POSITIVE, side(a, b), ONE);
      case EQUAL -> call(Op.IF_ZERO, side(a, b), ONE);
      case AT_MOST -> call(Op.IF_POSITIVE, minus(ONE, side(a, b)), ONE);
      case AT_LEAST -> call(Op.IF_POSITIVE, sum(ONE, side(a, b)), ONE);
      case UNEQUAL -> call(Op.IF_ZERO, Form.EQUAL.of(a, b), ONE);
      case AND -> new Expr.Product(parts);
      case OR -> call(Op.IF_POSITIVE, new Expr.Sum(parts), ONE);
      case NOT -> call(Op.IF_ZERO, a, ONE);
      case IF -> sum(call(Op.IF_POSITIVE, a, b), call(Op.IF_ZERO, a, parts.get(2)));
      case STEPS -> new Pieces(expr).interpolation();
      case LINEAR, SMOOTH ->
          expr.isSeries() ? new Pieces(expr).series() : new Pieces(expr).interpolation();
    };
  }

  private static Expr side(Expr a, Expr b) {
    return call(Op.SIGN, minus(a, b));
  }

  private static Expr minus(Expr a, Expr b) {
    return new Expr.Sum(List.of(a, new Expr.Neg(b)));
  }

  private Expr interpolation() {
    List<Expr> terms =
        new ArrayList<>(List.of(between(form == Form.STEPS ? 0 : -1, places.size() - 1)));
    for (int i = 0; i + 1 < places.size(); i++) {
      if (!width(i).names().isEmpty()) {
        // Places that parameters have put out of order must not give a number.
        terms.add(new Expr.Product(List.of(ZERO, call(Op.LOG, width(i)))));
      }
    }
    return sum(terms);
  }

  /** One piece whose terms are looked up, so that it costs the same however many points it has. */
  private Expr series() {
    List<List<Expr>> pieces = IntStream.range(0, places.size()).mapToObj(this::terms).toList();
    List<Expr> terms = new ArrayList<>();
    for (int k = 0; k < TERMS; k++) {
      List<Expr> steps = new ArrayList<>(List.of(variable));
      boolean zero = true;
      for (int i = 0; i < places.size(); i++) {
        double term = pieces.get(i).get(k).evaluate(name -> 0);
        zero &= term == 0;
        steps.addAll(List.of(places.get(i), number(term)));
      }
      terms.add(zero ? ZERO : new Expr.Piecewise(Form.STEPS, steps));
    }
    return value(terms);
  }

  /** The one piece that applies at these values. */
  Expr piece(ToDoubleFunction<String> known) {
    double at = variable.evaluate(known);
    int piece = places.size() - 1;
    while (piece >= 0 && at < places.get(piece).evaluate(known)) {
      piece--;
    }
    return value(terms(piece));
  }

  /** Chooses among these pieces by halving, which keeps the tree shallow. */
  private Expr between(int first, int last) {
    if (first == last) {
      return value(terms(first));
    }
    int middle = (first + last + 1) / 2;
    return Form.IF.of(
        Form.LESS.of(variable, places.get(middle)),
        between(first, middle - 1),
        between(middle, last));
  }

  /**
   * The piece that starts at this point, where -1 is before the first: its start, its width, and a
   * cubic's coefficients in the share of that width.
   */
  private List<Expr> terms(int i) {
    if (form == Form.STEPS || i < 0 || i == places.size() - 1) {
      return List.of(ZERO, ONE, values.get(Math.max(0, i)), ZERO, ZERO, ZERO);
    }
    Expr rise = minus(values.get(i + 1), values.get(i));
    if (form == Form.LINEAR || places.size() == 2) {
      return List.of(places.get(i), width(i), values.get(i), rise, ZERO, ZERO);
    }
    // Hermite's cubic.
    Expr left = product(width(i), slope(i));
    Expr cubic = minus(sum(left, product(width(i), slope(i + 1))), product(number(2), rise));
    return List.of(
        places.get(i), width(i), values.get(i), left, minus(minus(rise, left), cubic), cubic);
  }

  /** The value of the piece that has these {@link #terms}. */
  private Expr value(List<Expr> terms) {
    // Held outside its interval, where its turns would only make a solver stop.
    Expr share = within(ZERO, divide(minus(variable, terms.get(0)), terms.get(1)), ONE);
    Expr value = ZERO;
    for (int i = TERMS - 1; i >= 2; i--) {
      value = sum(terms.get(i), product(share, value));
    }
    return value;
  }

  /**
   * The slope at a point that keeps each piece monotonic (Fritsch and Butland, 1984), as in SciPy's
   * PCHIP.
   */
  private Expr slope(int i) {
    if (i == 0 || i == places.size() - 1) {
      int near = i == 0 ? 0 : i - 1;
      int far = i == 0 ? 1 : i - 2;
      Expr bend =
          divide(
              product(width(near), minus(secant(near), secant(far))), sum(width(near), width(far)));
      Expr most = product(number(3), secant(near));
      return within(call(Op.MIN, ZERO, most), sum(secant(near), bend), call(Op.MAX, ZERO, most));
    }
    Expr before = sum(product(number(2), width(i)), width(i - 1));
    Expr after = sum(width(i), product(number(2), width(i - 1)));
    Expr mean =
        divide(sum(before, after), sum(divide(before, secant(i - 1)), divide(after, secant(i))));
    return call(Op.IF_POSITIVE, product(secant(i - 1), secant(i)), mean);
  }

  private Expr width(int i) {
    return minus(places.get(i + 1), places.get(i));
  }

  private Expr secant(int i) {
    return divide(minus(values.get(i + 1), values.get(i)), width(i));
  }

  private static Expr within(Expr low, Expr value, Expr high) {
    return call(Op.MAX, low, call(Op.MIN, value, high));
  }
}
