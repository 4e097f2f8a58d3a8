package org.tblab.simulation.ode;

import java.util.Arrays;
import org.apache.commons.math3.ode.ExpandableStatefulODE;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.apache.commons.math3.ode.sampling.AbstractStepInterpolator;
import org.tblab.support.Interrupts;

/**
 * Commons Math's Dormand–Prince 8(5,3), adapted to an {@link OdeRun}: tolerances that follow the
 * state, no interpolation where no time is wanted, and a pause after so many steps.
 */
final class DormandPrince extends DormandPrince853Integrator implements Stepper {
  /** An error that shrinks the step as much as the method allows. */
  private static final double HOPELESS = 1e30;

  /** The weights of the first, ninth and twelfth stages in the method's third-order solution. */
  private static final double[] THIRD_ORDER = {31.0 / 127, 12_675.0 / 17_272, 3.0 / 136};

  /**
   * The largest defect (the interpolant's residual in the equations, times the step), in allowed
   * errors. The interpolant's error is several times less.
   */
  private static final double DEFECT = 200;

  /** Where in a step the defect is measured: away from the ends, at which it is zero. */
  private static final double DEFECT_AT = 0.7;

  private final OdeRun run;
  private final double[] trueSlopes;
  private final ExpandableStatefulODE equations;
  private int stepsLeft;

  /** The stages' slopes in the step last tried. */
  private double[][] stages = {};

  DormandPrince(OdeRun run) {
    super(0, Double.POSITIVE_INFINITY, 0, 0);
    this.run = run;
    mainSetDimension = run.state.length;
    trueSlopes = new double[mainSetDimension];
    vecAbsoluteTolerance = run.scale.absolute;
    vecRelativeTolerance = new double[mainSetDimension];
    Arrays.fill(vecRelativeTolerance, run.scale.relative);
    equations =
        new ExpandableStatefulODE(
            new FirstOrderDifferentialEquations() {
              @Override
              public int getDimension() {
                return run.state.length;
              }

              @Override
              public void computeDerivatives(double elapsed, double[] state, double[] out) {
                run.derivatives(elapsed, state, out);
              }
            });
  }

  @Override
  public boolean advance(int steps) {
    stepsLeft = steps;
    equations.setTime(run.elapsed);
    equations.setPrimaryState(run.state);
    try {
      integrate(equations, run.length);
      return true;
    } catch (Stalled e) {
      return false;
    }
  }

  /** The inherited check refuses the very short stretches that interventions can make. */
  @Override
  protected void sanityChecks(ExpandableStatefulODE ode, double end) {}

  @Override
  public void computeDerivatives(double elapsed, double[] state, double[] out) {
    run.derivatives(elapsed, state, out);
  }

  @Override
  public double initializeStep(
      boolean forward,
      int order,
      double[] scale,
      double elapsed,
      double[] state,
      double[] slopes,
      double[] scratch,
      double[] moreScratch) {
    return run.step;
  }

  @Override
  protected double estimateError(double[][] slopes, double[] from, double[] to, double step) {
    Interrupts.check();
    run.scale.fit(from, to);
    stages = slopes;
    double error =
        Math.max(super.estimateError(slopes, from, to, step), thirdOrderError(from, to, step));
    run.sawUndefinedRate |= Double.isNaN(error);
    return Double.isNaN(error) ? HOPELESS : error;
  }

  /**
   * A second estimate of the error, from the third-order solution alone; NaN if the state is not
   * finite. The method's own estimate is a square, which now and then vanishes by chance in a step
   * that is far too long for a pulse.
   */
  private double thirdOrderError(double[] from, double[] to, double step) {
    double sum = 0;
    for (int i = 0; i < to.length; i++) {
      double a = step * stages[0][i];
      double b = step * stages[8][i];
      double c = step * stages[11][i];
      double miss = to[i] - from[i] - THIRD_ORDER[0] * a - THIRD_ORDER[1] * b - THIRD_ORDER[2] * c;
      double size = Math.abs(a) + Math.abs(b) + Math.abs(c) + Math.abs(miss);
      double share = size == 0 ? 0 : miss / size;
      double error = miss * share * share / run.scale.allowed(i, from[i], to[i]);
      sum += error * error;
    }
    return Math.sqrt(sum / to.length);
  }

  /**
   * Whether the interpolant satisfies the equations within the step. Near and beyond the method's
   * limit of stability the ends of a step can be right while the interpolant's further stages
   * magnify a fast compartment's error.
   */
  private boolean interpolates(AbstractStepInterpolator interpolator, double[] next) {
    double step = interpolator.getGlobalCurrentTime() - run.elapsed;
    double within = run.elapsed + DEFECT_AT * step;
    interpolator.setInterpolatedTime(within);
    run.derivatives(within, interpolator.getInterpolatedState(), trueSlopes);
    double[] slopes = interpolator.getInterpolatedDerivatives();
    for (int i = 0; i < next.length; i++) {
      double defect = step * Math.abs(slopes[i] - trueSlopes[i]);
      if (!(defect <= DEFECT * run.scale.allowed(i, run.state[i], next[i]))) {
        return false;
      }
    }
    return true;
  }

  @Override
  protected double filterStep(double step, boolean forward, boolean last) {
    if (step < run.shortestStep() && !last) {
      throw new Stalled();
    }
    run.step = step;
    return step;
  }

  @Override
  protected double acceptStep(
      AbstractStepInterpolator interpolator, double[] next, double[] slopes, double end) {
    double until = interpolator.getGlobalCurrentTime();
    OdeRun.Interpolant interpolant =
        new OdeRun.Interpolant() {
          @Override
          public void at(double elapsed, double[] out) {
            interpolator.setInterpolatedTime(elapsed);
            System.arraycopy(interpolator.getInterpolatedState(), 0, out, 0, out.length);
          }

          /**
           * It does if the steepest fall of any stage, kept up for the step, would not empty it.
           */
          @Override
          public boolean staysPositive(int compartment) {
            double steepest = 0;
            for (double[] stage : stages) {
              steepest = Math.min(steepest, stage[compartment]);
            }
            return run.state[compartment] + (until - run.elapsed) * steepest >= 0;
          }
        };
    double step = until - run.elapsed;
    double allowed =
        run.interpolatesBy(until) && !interpolates(interpolator, next)
            ? step / 2
            : run.spikes.allowed(step, interpolant);
    if (allowed < step) {
      isLastStep = true;
      run.step = filterStep(allowed, true, false);
      return run.elapsed;
    }
    run.accept(until, next, interpolant);
    stepsLeft--;
    isLastStep = stepsLeft == 0 || run.elapsed == run.length;
    return run.elapsed;
  }

  private static final class Stalled extends RuntimeException {
    private static final long serialVersionUID = 1;
  }
}
