package org.tblab.simulation;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.CompiledTape;
import org.tblab.expr.Expr;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.Numbers;
import org.tblab.system.Outputs;
import org.tblab.system.RateBreakpoints;
import org.tblab.system.RunFailedException;

/**
 * An expression along one step after another. A step is cut where a part in {@code t} turns and at
 * each corner or spike in the compartments' values, so that no pulse is missed however narrow.
 * {@link CurveScanner} does the rest. For one thread.
 */
@Internal
public final class StepCurve implements CurveScanner.Curve {
  /** What the curves of one expression share. */
  public static final class Source {
    public final Expr asked;
    public final Outputs outputs;
    public final int[] reads;
    private final CompiledTape features;
    private final double tolerance;

    /**
     * @param asked as the user wrote it
     * @param outputs one: the same with rates in place of flows
     */
    public Source(Expr asked, Outputs outputs, Tolerance run) {
      this.asked = asked;
      this.outputs = outputs;
      reads = outputs.reads();
      features = outputs.sharpFeatures();
      tolerance = Math.min(ROUGHEST, LAST_TERMS * run.relative());
    }
  }

  /** A series' last terms may be so many times the run's tolerance: its error is far smaller. */
  private static final double LAST_TERMS = 100;

  private static final double ROUGHEST = 1e-5;

  /** The relative change that shows how the expression depends on a compartment or the time. */
  private static final double NUDGE = 1e-9;

  /** The relative rounding error of an interpolant, with a margin. */
  private static final double ROUNDING = 1e-14;

  /** Rounding is sampled over so many units in the last place, and may be this many times more. */
  private static final int ROUGH_ULPS = 8;

  private static final double ROUGH_MARGIN = 2;

  /**
   * As in a run, a jump such as (t - 5)/abs(t - 5) is read so many units in the last place aside.
   */
  private static final int ASIDE_ULPS = 32;

  /** A pole in time is narrower than so many units in the last place, and no pulse is. */
  private static final double POLE_ULPS = 1e6;

  /** A pole in the compartments' values is narrower than this share of a step. */
  private static final double POLE_SHARE = 1e-9;

  /** A pole is so many times its neighbours: the square root of {@link #POLE_ULPS}. */
  private static final double POLE_HEIGHT = 1e3;

  /** Cuts closer than this share of a step are one. */
  private static final double SAME_SHARE = 1e-12;

  /** A reader for a scan that is only for its integral. */
  public static final CurveScanner.Reader NO_READER =
      new CurveScanner.Reader() {
        @Override
        public boolean needsTurns(double low, double high) {
          return false;
        }

        @Override
        public void segment(double from, double first, double to, double last) {}
      };

  private final Source source;
  private final RateBreakpoints breakpoints;
  private final Output quantity;
  private final Output[] features;
  private @Nullable Step step;

  public StepCurve(Source source) {
    this.source = source;
    breakpoints = new RateBreakpoints(source.outputs.tape());
    quantity = new Output(source.outputs.evaluator(), new double[1], 0);
    features = new Output[source.features.outputs()];
    CompiledTape.Evaluator code = source.features.evaluator();
    double[] out = new double[features.length];
    Arrays.setAll(features, i -> new Output(code, out, i));
  }

  /**
   * Hands the reader the segments between two shares of a step, and returns the integral in time.
   */
  public double scan(Step taken, double from, double to, CurveScanner.Reader reader) {
    step = taken;
    double integral = 0;
    double low = from;
    if (breakpoints.any()) {
      double end = taken.time(to);
      for (double time = taken.time(from);
          (time = breakpoints.next(time, end, taken.values(low))) < end; ) {
        Interrupts.check();
        double high = Math.max(low, Math.min(to, (time - taken.time(0)) / taken.length()));
        if (quantity.hasPoleInTime(time, high)) {
          throw RunFailedException.notFinite(source.asked.text(), Double.POSITIVE_INFINITY, time);
        }
        integral += scan(0, low, high, reader);
        low = high;
      }
    }
    return taken.length() * (integral + scan(0, low, to, reader));
  }

  /** Cuts at this feature and then at the later ones. */
  private double scan(int feature, double from, double to, CurveScanner.Reader reader) {
    if (feature == features.length) {
      double integral = quantity.scanner.scan(from, to, reader);
      if (Double.isNaN(integral)) {
        throw failure(quantity.scanner.failedAt());
      }
      return integral;
    }
    double integral = 0;
    double low = from;
    for (double cut : features[feature].cuts(from, to)) {
      if (cut - low > SAME_SHARE && to - cut > SAME_SHARE) {
        if (quantity.hasPoleInState(cut)) {
          throw failure(cut);
        }
        integral += scan(feature + 1, low, cut, reader);
        low = cut;
      }
    }
    return integral + scan(feature + 1, low, to, reader);
  }

  private RunFailedException failure(double share) {
    double time = requireNonNull(step).time(share);
    return Double.isFinite(at(share))
        ? new RunFailedException(
            "`%s` changes too fast to follow at time %s. Look for a division by zero."
                .formatted(source.asked.text(), Numbers.brief(time)))
        : RunFailedException.notFinite(source.asked.text(), at(share), time);
  }

  /** The value in the step that was last scanned. */
  @Override
  public double at(double share) {
    return quantity.at(share);
  }

  /** One output of some code: the expression itself, or a part that places a sharp feature. */
  private final class Output implements CurveScanner.Curve, CurveScanner.Reader {
    final CurveScanner scanner = new CurveScanner(this, source.tolerance);
    private final CompiledTape.Evaluator code;
    private final double[] out;
    private final int index;
    private final List<Double> cuts = new ArrayList<>();
    private double lastChange;

    Output(CompiledTape.Evaluator code, double[] out, int index) {
      this.code = code;
      this.out = out;
      this.index = index;
    }

    @Override
    public double at(double share) {
      Step taken = requireNonNull(step);
      double time = taken.time(share);
      double[] state = taken.state(share);
      double[] values = taken.values(share);
      double value = evaluate(time, state, values);
      return Double.isNaN(value)
          ? evaluate(time + (share < 1 ? 1 : -1) * ASIDE_ULPS * Math.ulp(time), state, values)
          : value;
    }

    private double evaluate(double time, double[] state, double[] values) {
      code.evaluate(time, state, values, out);
      return out[index];
    }

    @Override
    public double noise(double share) {
      return Math.max(inputNoise(share), ROUGH_MARGIN * roughness(share));
    }

    /**
     * What the rounding of the state and the time does. Unlike roughness, a pole or a jump is not
     * in it.
     */
    private double inputNoise(double share) {
      Step taken = requireNonNull(step);
      double time = taken.time(share);
      double[] state = taken.state(share);
      double[] values = taken.values(share);
      double value = evaluate(time, state, values);
      double change = Math.abs(evaluate(time * (1 + NUDGE), state, values) - value);
      for (int c : source.reads) {
        double kept = state[c];
        state[c] *= 1 + NUDGE;
        change += Math.abs(evaluate(time, state, values) - value);
        state[c] = kept;
      }
      return change * ROUNDING / NUDGE;
    }

    /**
     * How far the value moves when its inputs move in their last digits. Slopes do not show large
     * terms that cancel, as in a cubic in the calendar year.
     */
    private double roughness(double share) {
      Step taken = requireNonNull(step);
      double time = taken.time(share);
      double[] state = taken.state(share);
      double[] values = taken.values(share);
      double value = evaluate(time, state, values);
      double most = 0;
      double[] moved = state.clone();
      for (int ulps = 1; ulps <= ROUGH_ULPS; ulps++) {
        for (int c : source.reads) {
          moved[c] = state[c] == 0 ? 0 : state[c] + ulps * Math.ulp(state[c]);
        }
        double change = Math.abs(evaluate(time + ulps * Math.ulp(time), moved, values) - value);
        most = change > most ? change : most;
      }
      return most;
    }

    /** Whether it dwarfs its values on both sides of a breakpoint, as 1/(t - 5) does. */
    boolean hasPoleInTime(double time, double share) {
      Step taken = requireNonNull(step);
      double[] state = taken.state(share);
      double[] values = taken.values(share);
      double aside = POLE_ULPS * Math.ulp(Math.abs(time) + taken.length());
      double before = Math.abs(evaluate(time - aside, state, values));
      double after = Math.abs(evaluate(time + aside, state, values));
      return Math.abs(evaluate(time, state, values)) > POLE_HEIGHT * (before + after);
    }

    /** The same at a cut, as 1/(I - 500)^2 does. The pole may lie just before the cut. */
    boolean hasPoleInState(double cut) {
      double top = Math.max(Math.abs(at(cut)), Math.abs(at(cut - Math.ulp(1.0))));
      double before = Math.abs(at(Math.max(0, cut - POLE_SHARE)));
      double after = Math.abs(at(Math.min(1, cut + POLE_SHARE)));
      return top > POLE_HEIGHT * (before + after) && !(top < inputNoise(cut));
    }

    /**
     * Where it changes sign or turns. If it cannot be followed, the expression itself may still be.
     */
    List<Double> cuts(double from, double to) {
      cuts.clear();
      lastChange = 0;
      scanner.scan(from, to, this);
      return cuts;
    }

    @Override
    public boolean needsTurns(double low, double high) {
      return true;
    }

    @Override
    public void segment(double from, double first, double to, double last) {
      double change = last - first;
      if (change * lastChange < 0
          && Math.min(Math.abs(change), Math.abs(lastChange)) > inputNoise(from)) {
        cuts.add(from);
      }
      lastChange = change;
      if ((first > 0) != (last > 0)) {
        cuts.add(CurveScanner.firstWhere(share -> (at(share) > 0) == (last > 0), from, to));
      }
    }
  }
}
