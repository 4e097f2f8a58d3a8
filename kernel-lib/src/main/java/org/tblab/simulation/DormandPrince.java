package org.tblab.simulation;

import java.util.Arrays;
import org.apache.commons.math3.ode.ExpandableStatefulODE;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.apache.commons.math3.ode.sampling.AbstractStepInterpolator;
import org.tblab.support.Interrupts;

/**
 * Commons Math's Dormand–Prince 8(5,3), fitted to a {@link Course}: tolerances that follow the
 * state, no interpolation where no time is wanted, and a pause after so many steps.
 */
final class DormandPrince extends DormandPrince853Integrator implements Stepper {
  /** An error that shrinks the step as much as the method allows. */
  private static final double HOPELESS = 1e30;

  private final Course course;
  private final ExpandableStatefulODE equations;
  private int stepsLeft;

  DormandPrince(Course course) {
    super(0, Double.POSITIVE_INFINITY, 0, 0);
    this.course = course;
    mainSetDimension = course.state.length;
    vecAbsoluteTolerance = course.scale.absolute;
    vecRelativeTolerance = new double[mainSetDimension];
    Arrays.fill(vecRelativeTolerance, course.scale.relative);
    equations =
        new ExpandableStatefulODE(
            new FirstOrderDifferentialEquations() {
              @Override
              public int getDimension() {
                return course.state.length;
              }

              @Override
              public void computeDerivatives(double elapsed, double[] state, double[] out) {
                course.derivatives(elapsed, state, out);
              }
            });
  }

  @Override
  public boolean advance(int steps) {
    stepsLeft = steps;
    equations.setTime(course.elapsed);
    equations.setPrimaryState(course.state);
    try {
      integrate(equations, course.length);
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
    course.derivatives(elapsed, state, out);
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
    return course.step;
  }

  @Override
  protected double estimateError(double[][] slopes, double[] from, double[] to, double step) {
    Interrupts.check();
    course.scale.fit(from, to);
    double error = super.estimateError(slopes, from, to, step);
    for (double value : to) {
      error += 0 * value; // NaN if the value is not finite.
    }
    course.delicate |= Double.isNaN(error);
    return Double.isNaN(error) ? HOPELESS : error;
  }

  @Override
  protected double filterStep(double step, boolean forward, boolean last) {
    if (step < course.shortestStep() && !last) {
      throw new Stalled();
    }
    course.step = step;
    return step;
  }

  @Override
  protected double acceptStep(
      AbstractStepInterpolator interpolator, double[] next, double[] slopes, double end) {
    course.accept(
        interpolator.getGlobalCurrentTime(),
        next,
        (elapsed, out) -> {
          interpolator.setInterpolatedTime(elapsed);
          System.arraycopy(interpolator.getInterpolatedState(), 0, out, 0, out.length);
        });
    stepsLeft--;
    isLastStep = stepsLeft == 0 || course.elapsed == course.length;
    return course.elapsed;
  }

  private static final class Stalled extends RuntimeException {
    private static final long serialVersionUID = 1;
  }
}
