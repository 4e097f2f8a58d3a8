package org.tblab.benchmarks;

import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.FirstOrderIntegrator;
import org.apache.commons.math3.ode.sampling.StepHandler;
import org.apache.commons.math3.ode.sampling.StepInterpolator;

/** The peer: Commons Math on a right-hand side that is written out. */
final class CommonsMath implements FirstOrderDifferentialEquations, StepHandler {
  private static final double[] START = {1.2e8, 1.5e7, 3e7, 4e6, 1e6, 2e5, 5e4, 6.9e6};
  private static final double MU = 0.0189;

  private final Sweep sweep;
  private final double sigma;
  private final double gamma2;
  private final double[] times;
  private final double[] result;
  private double alpha;
  private int first;
  private int row;

  CommonsMath(Sweep sweep) {
    this.sweep = sweep;
    sigma = sweep.model().value("sigma");
    gamma2 = sweep.model().value("gamma2");
    times = sweep.times();
    result = new double[sweep.members() * times.length * START.length];
  }

  /** By member, time and compartment. */
  double[] solve(FirstOrderIntegrator integrator) {
    if (times.length > 2) {
      integrator.addStepHandler(this);
    }
    double[] end = new double[START.length];
    first = 0;
    for (double value : sweep.alphas()) {
      alpha = value;
      keep(START, 0);
      integrator.integrate(this, 0, START, times[times.length - 1], end);
      keep(end, times.length - 1);
      first += times.length;
    }
    return result;
  }

  private void keep(double[] state, int at) {
    System.arraycopy(state, 0, result, (first + at) * state.length, state.length);
  }

  @Override
  public int getDimension() {
    return START.length;
  }

  @Override
  public void computeDerivatives(double time, double[] x, double[] change) {
    double total = x[0] + x[1] + x[2] + x[3] + x[4] + x[5] + x[6] + x[7];
    double infections = alpha * (x[3] + 0.826 * x[4] + 0.296 * x[5] + 0.05 * x[6]) / total * x[0];
    change[0] = 0.9 * 3348245 + 0.067 * x[1] + 0.4 * x[7] - infections - MU * x[0];
    change[1] = 0.1 * 3348245 - (0.067 + MU) * x[1];
    change[2] = infections - (sigma + MU) * x[2];
    change[3] = sigma * x[2] - (0.1 + MU + 0.00292) * x[3];
    change[4] = 0.1 * x[3] - (2 + 0.226 + MU + 0.00032) * x[4];
    change[5] = 0.226 * x[4] + 0.06 * x[6] - (0.1 + MU + 0.00144) * x[5];
    change[6] = 0.1 * x[5] - (gamma2 + 0.06 + MU + 0.0005) * x[6];
    change[7] = 2 * x[4] + gamma2 * x[6] - (0.4 + MU) * x[7];
  }

  @Override
  public void init(double start, double[] state, double end) {
    row = 1;
  }

  @Override
  public void handleStep(StepInterpolator step, boolean last) {
    for (; row < times.length - 1 && times[row] <= step.getCurrentTime(); row++) {
      step.setInterpolatedTime(times[row]);
      keep(step.getInterpolatedState(), row);
    }
  }
}
