package org.tblab.fitting.profile;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.exception.ConvergenceException;
import org.apache.commons.math3.exception.MaxCountExceededException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.fitting.leastsquares.ValueAndJacobianFunction;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.math3.util.Pair;
import org.jspecify.annotations.Nullable;
import org.tblab.fitting.problem.Likelihood;
import org.tblab.fitting.problem.Trial;

/**
 * Finds a local maximum of the likelihood within the bounds. Levenberg–Marquardt on the deviance
 * residuals alternates with new estimates of the spreads, and each lowers the cost.
 */
final class LocalOptimiser {
  /** Where a descent ended, and whether it had stopped improving. */
  record End(Trial trial, boolean converged) {}

  private static final int ROUNDS = 12;
  private static final int ITERATIONS_A_ROUND = 40;

  /** A change of cost that no interval or comparison would show. */
  private static final double SETTLED = 1e-4;

  private static final double SETTLED_PRECISELY = 1e-7;

  /** The optimiser sizes its steps by the distance from its origin, which must not be a bound. */
  private static final double OFFSET = 1;

  private final Likelihood likelihood;
  private final boolean precise;
  private final int held;
  private final ToDoubleFunction<double[]> penalty;

  private LocalOptimiser(
      Likelihood likelihood, boolean precise, int held, ToDoubleFunction<double[]> penalty) {
    this.likelihood = likelihood;
    this.precise = precise;
    this.held = held;
    this.penalty = penalty;
  }

  static LocalOptimiser free(Likelihood likelihood, boolean precise) {
    return new LocalOptimiser(likelihood, precise, -1, position -> 0);
  }

  /** Leaves one unknown where it starts. */
  static LocalOptimiser holding(Likelihood likelihood, int unknown) {
    return new LocalOptimiser(likelihood, false, unknown, position -> 0);
  }

  /** Adds the square of {@code penalty} to the cost that it lowers. */
  static LocalOptimiser penalised(Likelihood likelihood, ToDoubleFunction<double[]> penalty) {
    return new LocalOptimiser(likelihood, false, -1, penalty);
  }

  End from(Trial start) {
    Trial trial = start;
    double total = total(trial);
    for (int round = 0; round < ROUNDS && Double.isFinite(total); round++) {
      Trial next = likelihood.at(new Round(trial).run());
      double nextTotal = total(next);
      trial = nextTotal < total ? next : trial;
      if (!(total - nextTotal > (precise ? SETTLED_PRECISELY : SETTLED))) {
        return new End(trial, true);
      }
      total = nextTotal;
    }
    return new End(trial, false);
  }

  private double total(Trial trial) {
    return trial.failed()
        ? trial.cost()
        : trial.cost() + Math.pow(penalty.applyAsDouble(trial.position()), 2);
  }

  /** One run of the optimiser, with the spreads fixed. */
  private final class Round implements ValueAndJacobianFunction {
    /** Worse than any real residual, so that the optimiser steps back from a failed run. */
    private static final double FAILED = 1e100;

    private final Trial start;
    private double[] best;
    private double leastSquares = Double.POSITIVE_INFINITY;
    private double[] lastPosition = {};
    private double[] lastResiduals = {};

    Round(Trial start) {
      this.start = start;
      best = start.position();
    }

    double[] run() {
      var problem =
          new LeastSquaresBuilder()
              .model(this)
              .lazyEvaluation(true)
              .target(new double[likelihood.observations + likelihood.unknowns])
              .start(new ArrayRealVector(start.position()).mapAdd(OFFSET))
              .parameterValidator(
                  point -> point.map(x -> Math.max(OFFSET, Math.min(OFFSET + 1, x))))
              .maxIterations(ITERATIONS_A_ROUND)
              .maxEvaluations(10 * ITERATIONS_A_ROUND)
              .build();
      try {
        new LevenbergMarquardtOptimizer()
            .withInitialStepBoundFactor(0.1)
            .withCostRelativeTolerance(precise ? 1e-13 : SETTLED / likelihood.observations)
            .withParameterRelativeTolerance(precise ? 1e-12 : 1e-10)
            .optimize(problem);
      } catch (MaxCountExceededException | ConvergenceException e) {
        return best; // The next round goes on from here, and shows whether there is more to gain.
      }
      return best;
    }

    @Override
    public RealVector computeValue(double[] point) {
      return new ArrayRealVector(cached(position(point)));
    }

    /**
     * An unknown that presses against its bound gets no slope, so the step goes along the bound.
     */
    @Override
    public RealMatrix computeJacobian(double[] point) {
      double[] position = position(point);
      double[] here = cached(position);
      RealMatrix jacobian = new Array2DRowRealMatrix(here.length, position.length);
      for (int j = 0; j < position.length; j++) {
        if (j != held) {
          double[] slope = FiniteDifferences.slope(this::residuals, position, here, j, precise);
          double rise = MathArrays.linearCombination(slope, here);
          if (!(position[j] <= 0 && rise > 0) && !(position[j] >= 1 && rise < 0)) {
            jacobian.setColumn(j, slope);
          }
        }
      }
      return jacobian;
    }

    @Override
    public Pair<RealVector, RealMatrix> value(RealVector point) {
      return Pair.create(computeValue(point.toArray()), computeJacobian(point.toArray()));
    }

    private double[] position(double[] point) {
      return Arrays.stream(point).map(x -> x - OFFSET).toArray();
    }

    private double[] cached(double[] position) {
      if (!Arrays.equals(position, lastPosition)) {
        double[] residuals = residuals(position);
        if (residuals == null) {
          residuals = new double[likelihood.observations + likelihood.unknowns];
          Arrays.fill(residuals, FAILED);
        }
        double squares = StatUtils.sumSq(residuals);
        if (squares < leastSquares) {
          leastSquares = squares;
          best = position;
        }
        lastPosition = position;
        lastResiduals = residuals;
      }
      return lastResiduals;
    }

    /** The penalty follows the data's residuals; then zeros, as the optimiser needs enough rows. */
    private double @Nullable [] residuals(double[] position) {
      double[] residuals = likelihood.residuals(position, start.spreads());
      if (residuals == null) {
        return null;
      }
      double[] all = Arrays.copyOf(residuals, residuals.length + likelihood.unknowns);
      all[residuals.length] = penalty.applyAsDouble(position);
      return StatUtils.sumSq(all) < FAILED ? all : null;
    }
  }
}
