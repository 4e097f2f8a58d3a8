package org.tblab.system;

import static org.tblab.numerics.ChebyshevSeries.DEGREE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.tblab.expr.Op;
import org.tblab.expr.Tape;
import org.tblab.numerics.ChebyshevSeries;
import org.tblab.support.Internal;

/**
 * Finds the times at which a part of a rate that depends on {@code t} alone turns, has a corner or
 * changes sign. Between two of them each such part is monotonic, so a solver that stops at them
 * cannot step over a pulse, however narrow. For one thread.
 */
@Internal
public final class RateBreakpoints {
  /**
   * A sum that cancels to this share of its terms, a few units in the last place, counts as zero.
   */
  private static final double NOISE = 1e-15;

  /** Breakpoints that differ by this share of the time are one: a margin over rounding. */
  private static final double SAME_TIME = 1e-12;

  /** The least share of the interval by which a search moves on, which matters only at t = 0. */
  private static final double LEAST_ADVANCE = 1e-18;

  /** The rounding error of a guess, in units in the last place. */
  private static final int GUESS_ULPS = 2;

  /** A series that follows a gap fits if its last terms are within this share of its largest. */
  private static final double LAST_TERMS = 1e-6;

  /** How often an interval is halved for such a series to fit. */
  private static final int MOST_HALVINGS = 6;

  private final List<Tape.Node> nodes;
  private final List<Tape.Lookup> lookups;
  private final int[] fixed;
  private final int[] timed;

  /**
   * The switches and corners whose gaps join two moving parts. Such a gap, as a cubic is, can cross
   * zero and come back between two times at which all the marks agree.
   */
  private final List<Tape.Step> compound = new ArrayList<>();

  private final double[] value;
  private final double[] slope;

  /** For each timed node: the signs of its value and slope, and its branch. NaN matches all. */
  private final double[] marks;

  private final double[] reference;

  /** The timed nodes whose sign makes a switch. They keep every digit. */
  private final BitSet switching = new BitSet();

  /** The tape's nodes that do not depend on the state are the ones watched. */
  public RateBreakpoints(Tape tape) {
    nodes = tape.nodes();
    lookups = tape.lookups();
    boolean[] onState = new boolean[nodes.size()];
    boolean[] onTime = new boolean[nodes.size()];
    for (int i = 0; i < onState.length; i++) {
      Tape.Node node = nodes.get(i);
      onState[i] =
          node instanceof Tape.Step s
              ? onState[s.a()] || onState[s.b()]
              : node instanceof Tape.State;
      onTime[i] =
          node instanceof Tape.Step s
              ? onTime[s.a()] || onTime[s.b()]
              : node instanceof Tape.Time || node instanceof Tape.Lookup;
    }
    fixed = IntStream.range(0, onState.length).filter(i -> !onState[i] && !onTime[i]).toArray();
    timed = IntStream.range(0, onState.length).filter(i -> !onState[i] && onTime[i]).toArray();
    value = new double[nodes.size()];
    slope = new double[nodes.size()];
    marks = new double[3 * timed.length];
    reference = new double[marks.length];
    BitSet moving = new BitSet();
    BitSet joined = new BitSet();
    for (int i : timed) {
      if (!(nodes.get(i) instanceof Tape.Step step)) {
        moving.set(i, nodes.get(i) instanceof Tape.Time);
        continue;
      }
      if (step.op() == Op.SIGN) {
        switching.set(step.a());
      }
      boolean joins =
          joined.get(step.a())
              || joined.get(step.b())
              || (step.a() != step.b() && moving.get(step.a()) && moving.get(step.b()));
      if (joins && Set.of(Op.SIGN, Op.ABS, Op.MIN, Op.MAX).contains(step.op())) {
        compound.add(step);
      }
      moving.set(i, step.op() != Op.SIGN && (moving.get(step.a()) || moving.get(step.b())));
      joined.set(i, step.op() != Op.SIGN && joins);
    }
  }

  /** Whether any rate depends on {@code t}. */
  public boolean any() {
    return timed.length > 0;
  }

  /**
   * The first breakpoint after {@code from}, by bisection, or {@code to} if there is none before
   * it.
   */
  public double next(double from, double to, double[] values) {
    if (!any()) {
      return to;
    }

    double low = from + (SAME_TIME * Math.abs(from) + LEAST_ADVANCE * (to - from));
    double limit = to;
    for (Tape.Lookup lookup : lookups) {
      limit = Math.min(limit, lookup.next(low));
    }
    return search(low, justAfter(from, to - from), limit, values);
  }

  /**
   * The same between two points of data.
   *
   * @param read when the switches' sides were read. Rounding may have given one the wrong side
   *     there, and then the run must stop to read it again
   */
  private double search(double low, double read, double to, double[] values) {
    double high = to - SAME_TIME * Math.abs(to);
    if (low >= high) {
      return to;
    }
    for (int i : fixed) {
      value[i] = constant(nodes.get(i), values);
    }
    mark(low);
    System.arraycopy(marks, 0, reference, 0, marks.length);
    double guess = firstSwitch(low);
    if (!switching.isEmpty() && read < high && !unchangedAt(read)) {
      return bisect(low, read, guess);
    }
    double found = unchangedAt(high) ? to : bisect(low, high, guess);
    while (!compound.isEmpty()) {
      double hidden = hiddenCrossing(low, Math.min(high, Math.nextDown(found)), MOST_HALVINGS);
      if (Double.isNaN(hidden)) {
        break;
      }
      found = bisect(low, hidden, guess);
    }
    return found;
  }

  /** A time between these at which a compound gap has turned on its other side; NaN if none. */
  private double hiddenCrossing(double from, double to, int halvings) {
    double[][] heights = new double[compound.size()][DEGREE + 1];
    for (int j = 0; j <= DEGREE; j++) {
      mark(from + ChebyshevSeries.node(j) * (to - from));
      for (int i = 0; i < heights.length; i++) {
        Tape.Step step = compound.get(i);
        heights[i][j] = value[step.a()] - (step.op().arity() > 1 ? value[step.b()] : 0);
      }
    }
    boolean rough = false;
    double[] series = new double[DEGREE + 1];
    for (double[] gap : heights) {
      ChebyshevSeries.fit(gap, series);
      for (double turn : ChebyshevSeries.turns(series)) {
        double time = from + turn * (to - from);
        if (ChebyshevSeries.at(series, turn) * gap[0] <= 0
            && time > from
            && time < to
            && !unchangedAt(time)) {
          return time;
        }
      }
      double tail = Math.abs(series[DEGREE - 1]) + Math.abs(series[DEGREE]);
      rough |= tail > LAST_TERMS * Arrays.stream(series).map(Math::abs).max().orElse(0);
    }
    if (!rough || halvings == 0) {
      return Double.NaN;
    }
    double middle = (from + to) / 2;
    if (middle > from && middle < to && !unchangedAt(middle)) {
      return middle;
    }
    double early = hiddenCrossing(from, middle, halvings - 1);
    return Double.isNaN(early) ? hiddenCrossing(middle, to, halvings - 1) : early;
  }

  /** A time just after the marks change. They are as at first at the start, and not at the end. */
  private double bisect(double start, double end, double guess) {
    double low = start;
    double high = end;
    double aside = GUESS_ULPS * Math.ulp(Math.abs(low) + Math.abs(guess));
    if (guess - aside > low && guess + aside < high && !unchangedAt(guess + aside)) {
      high = guess + aside;
      low = unchangedAt(guess - aside) ? guess - aside : low;
    }
    for (double mid = (low + high) / 2; mid > low && mid < high; mid = (low + high) / 2) {
      if (unchangedAt(mid)) {
        low = mid;
      } else {
        high = mid;
      }
    }
    return high;
  }

  /**
   * Where the next switch would be if all were linear in time, as most are. It shortens the
   * bisection.
   */
  private double firstSwitch(double marked) {
    double wait = Double.POSITIVE_INFINITY;
    for (int i = switching.nextSetBit(0); i >= 0; i = switching.nextSetBit(i + 1)) {
      double own = -value[i] / slope[i];
      wait = own > 0 && own < wait ? own : wait;
    }
    return marked + wait;
  }

  private double constant(Tape.Node node, double[] values) {
    if (node instanceof Tape.Step step) {
      return step.op().apply(value[step.a()], value[step.b()]);
    }
    return node instanceof Tape.Parameter p ? values[p.index()] : ((Tape.Constant) node).value();
  }

  private boolean unchangedAt(double time) {
    mark(time);
    for (int i = 0; i < marks.length; i++) {
      if (marks[i] < reference[i] || marks[i] > reference[i]) {
        return false;
      }
    }
    return true;
  }

  private void mark(double time) {
    for (int k = 0; k < timed.length; k++) {
      int i = timed[k];
      if (nodes.get(i) instanceof Tape.Step step) {
        double a = value[step.a()];
        double b = value[step.b()];
        value[i] = switching.get(i) ? step.op().apply(a, b) : value(step.op(), a, b);
        slope[i] = slope(step.op(), a, b, slope[step.a()], slope[step.b()], value[i]);
        marks[3 * k] = sign(value[i]);
        marks[3 * k + 1] = sign(slope[i]);
        marks[3 * k + 2] = branch(step.op(), a, b);
      } else if (nodes.get(i) instanceof Tape.Lookup lookup) {
        value[i] = lookup.at(time);
      } else {
        value[i] = time;
        slope[i] = 1;
        marks[3 * k] = sign(time);
      }
    }
  }

  private static double value(Op op, double a, double b) {
    return op == Op.ADD ? sum(a, b) : op == Op.SUBTRACT ? sum(a, -b) : op.apply(a, b);
  }

  /** The derivative of a result, from those of its arguments. */
  static double slope(Op op, double a, double b, double da, double db, double result) {
    return switch (op) {
      case ADD -> sum(da, db);
      case SUBTRACT -> sum(da, -db);
      case MULTIPLY -> sum(da * b, a * db);
      case DIVIDE -> sum(da, -result * db) / b;
      case NEGATE -> -da;
      case POW -> result * sum(da == 0 ? 0 : b * da / a, db == 0 ? 0 : db * Math.log(a));
      case EXP -> result * da;
      case LOG -> da / a;
      case SQRT -> da / (2 * result);
      case SIN -> Math.cos(a) * da;
      case COS -> -Math.sin(a) * da;
      case ABS -> Math.signum(a) * da;
      case MIN -> a < b ? da : db;
      case MAX -> a > b ? da : db;
      case TANH -> (1 - result * result) * da;
      case SIGN -> 0;
      case IF_POSITIVE, IF_ZERO -> op.apply(a, db);
      case TIMES -> throw new IllegalStateException(op + " is not written in rates");
    };
  }

  /** Which quarter of its period a wave is in, or which argument a minimum or maximum takes. */
  private static double branch(Op op, double a, double b) {
    return switch (op) {
      case SIN, COS -> Math.floor(a / (Math.PI / 2));
      case MIN, MAX -> sign(sum(a, -b));
      // Zero is a side of its own, so that `t < 30` is placed at 30 exactly.
      case SIGN -> Math.signum(a);
      // Any corner or pole of these is where an argument changes sign, which is watched already.
      case ADD,
          SUBTRACT,
          MULTIPLY,
          DIVIDE,
          NEGATE,
          POW,
          EXP,
          LOG,
          SQRT,
          TANH,
          ABS,
          TIMES,
          IF_POSITIVE,
          IF_ZERO ->
          0;
    };
  }

  private static double sum(double a, double b) {
    return Math.abs(a + b) < NOISE * Math.abs(a) ? 0 : a + b;
  }

  private static double sign(double x) {
    return x == 0 ? Double.NaN : Math.signum(x);
  }

  /** A time by which every breakpoint that {@link #next} takes to be at this one has passed. */
  public static double justAfter(double time, double runLength) {
    return time + 2 * Math.max(SAME_TIME * Math.abs(time), LEAST_ADVANCE * runLength);
  }
}
