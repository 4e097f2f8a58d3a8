package org.tblab.simulation.ode;

import org.tblab.expr.CompiledTape;
import org.tblab.simulation.CurveScanner;

/**
 * Keeps a step from passing over a spike in a rate, such as {@code exp(-k*(I - 500)^2)}, which no
 * stage may have touched. The step is taken again to end at the spike's centre, where error control
 * sees it.
 */
final class SpikeWatch {
  /** Twice the interpolant's degree. Two zeros closer than this are slow ones, with wide spikes. */
  private static final int SAMPLES = 16;

  /** A centre within this share of a step's start is the one at which the last step ended. */
  private static final double AT_START = 1e-6;

  private final OdeRun run;
  private final CompiledTape.Evaluator centres;
  private final double[] state;
  private final double[] first;
  private final double[] present;

  /** The step that was last cut short, by its number. It is cut only once. */
  private long cutStep;

  SpikeWatch(OdeRun run, CompiledTape centres) {
    this.run = run;
    this.centres = centres.evaluator();
    state = new double[run.state.length];
    first = new double[centres.outputs()];
    present = new double[first.length];
  }

  void start() {
    cutStep = -1;
  }

  /** How long a step of this size should be: itself, or as far as the first centre in it. */
  double allowed(double step, OdeRun.Interpolant interpolant) {
    if (first.length == 0 || cutStep == run.steps) {
      return step;
    }
    double low = Math.max(AT_START, run.shortestStep() / step);
    read(low * step, interpolant, first);
    for (int i = 1; i <= SAMPLES; i++) {
      double high = Math.max(low, (double) i / SAMPLES);
      if (high <= 1 && hasCrossed(high * step, interpolant)) {
        cutStep = run.steps;
        return step
            * CurveScanner.firstWhere(share -> hasCrossed(share * step, interpolant), low, high);
      }
      low = high;
    }
    return step;
  }

  private boolean hasCrossed(double into, OdeRun.Interpolant interpolant) {
    read(into, interpolant, present);
    for (int i = 0; i < first.length; i++) {
      if ((first[i] > 0) != (present[i] > 0)) {
        return true;
      }
    }
    return false;
  }

  private void read(double into, OdeRun.Interpolant interpolant, double[] out) {
    interpolant.at(run.elapsed + into, state);
    centres.evaluate(run.enter(run.elapsed + into), state, run.timeline.values, out);
  }
}
