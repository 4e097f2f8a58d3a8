package org.tblab.simulation.outcome;

import java.util.Arrays;
import java.util.List;
import org.tblab.expr.CompiledTape;
import org.tblab.simulation.Step;
import org.tblab.simulation.StepCurve;
import org.tblab.simulation.StepObserver;

/** Integrates expressions from each row to the next, and works out a run's results from them. */
final class IntegralObserver implements StepObserver {
  private final StepCurve[] curves;
  private final int[] reads;
  private final double[] times;
  private final CompiledTape.Evaluator code;
  private final double[][] integrals;
  private final double[][] result;
  private int row;

  /** The code's state is the integrals and then the run's own outputs. */
  IntegralObserver(List<StepCurve.Source> integrands, double[] times, CompiledTape results) {
    this.times = times;
    curves = integrands.stream().map(StepCurve::new).toArray(StepCurve[]::new);
    reads = integrands.stream().flatMapToInt(one -> Arrays.stream(one.reads)).toArray();
    code = results.evaluator();
    integrals = new double[curves.length][times.length];
    result = new double[results.outputs()][times.length];
  }

  @Override
  public int[] reads() {
    return reads;
  }

  @Override
  public void start() {
    row = 1;
    Arrays.stream(integrals).forEach(one -> Arrays.fill(one, 0));
  }

  @Override
  public double observe(Step step) {
    double from = 0;
    for (; row < times.length - 1 && times[row] < step.time(1); row++) {
      double to = Math.min(1, (times[row] - step.time(0)) / step.length());
      add(step, from, to);
      from = Math.max(from, to);
    }
    add(step, from, 1);
    return 1;
  }

  private void add(Step step, double from, double to) {
    for (int i = 0; from < to && i < curves.length; i++) {
      integrals[i][row] += curves[i].scan(step, from, to, StepCurve.NO_READER);
    }
  }

  @Override
  public double[][] result(double[][] rows) {
    double[] inputs = new double[curves.length + rows.length];
    double[] out = new double[result.length];
    for (int k = 0; k < times.length; k++) {
      for (int i = 0; i < inputs.length; i++) {
        inputs[i] = i < curves.length ? integrals[i][k] : rows[i - curves.length][k];
      }
      code.evaluate(times[k], inputs, inputs, out);
      for (int i = 0; i < out.length; i++) {
        result[i][k] = Double.isFinite(out[i]) ? out[i] : Double.NaN;
      }
    }
    return result;
  }
}
