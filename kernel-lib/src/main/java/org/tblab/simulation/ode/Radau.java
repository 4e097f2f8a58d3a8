package org.tblab.simulation.ode;

import static org.tblab.simulation.ode.RadauTableau.BLOCKS;
import static org.tblab.simulation.ode.RadauTableau.NODES;
import static org.tblab.simulation.ode.RadauTableau.PAIRS;
import static org.tblab.simulation.ode.RadauTableau.REAL;
import static org.tblab.simulation.ode.RadauTableau.STAGES;

import java.util.Arrays;
import org.tblab.numerics.SparseLu;
import org.tblab.support.Interrupts;
import org.tblab.system.CompensatedRates;
import org.tblab.system.CompiledModel;
import org.tblab.system.SparseJacobian;

/**
 * The stiff method: {@link RadauTableau Radau IIA}, solved by Newton's method with the exact
 * Jacobian. Its error is measured inside the step as well as at its start, so that the times
 * reported between steps are as good as the steps.
 */
final class Radau implements Stepper {
  private static final int MAX_ITERATIONS = 10;

  /**
   * Newton's iteration ends when its estimated remaining error is this share of the allowed one.
   */
  private static final double NEWTON_TOLERANCE = 0.01;

  /** A contraction rate above this has the Jacobian evaluated and factored again. */
  private static final double SLOW_CONVERGENCE = 0.05;

  private static final double MAX_GROWTH = 8;

  /** The last step's polynomial gives the first guess for a step up to this many times as long. */
  private static final double MAX_EXTRAPOLATION = 3;

  /** Where in a step the defect is measured: midway between the nodes that are furthest apart. */
  private static final double DEFECT_AT = 0.43;

  /** The defect at a step's start overstates the error within it about this much. */
  private static final double START_EXCESS = 8;

  /** The step-size controller's safety factor. */
  private static final double SAFETY = 0.85;

  /** A rejected step is cut to no less than this share. */
  private static final double MOST_SHRINKING = 0.1;

  /** Above this cost of a step, in explicit steps, the LU factors are kept for longer. */
  private static final double COSTLY_FACTORS = 10;

  private final OdeRun run;
  private final CompensatedRates compensated;
  private final SparseJacobian.Values jacobian;
  private final boolean[] differential;
  private final SparseLu real;
  private final SparseLu[] complex = new SparseLu[PAIRS.length];

  /** A step is not lengthened by less than this, so that its factors can be used again. */
  private final double leastGrowth;

  private final double negligible;
  private final double[][] increments;
  private final double[][] residuals;
  private final double[][] work;
  private final double[] point;
  private final double[] next;
  private final double[] unused;
  private final double[] weights = new double[STAGES];

  /** The step that the factors are for, or zero if they are stale. */
  private double factored;

  /** The step that the increments come from, or zero if they are of no use for a guess. */
  private double previous;

  Radau(OdeRun run, CompiledModel compiled) {
    this.run = run;
    SparseJacobian sparse = compiled.sparseJacobian();
    compensated = new CompensatedRates(compiled, run.rates.get());
    jacobian = sparse.new Values();
    differential = sparse.differential;
    real = new SparseLu(sparse.pattern);
    Arrays.setAll(complex, pair -> new SparseLu(sparse.pattern));
    leastGrowth = compiled.stiffCost() > COSTLY_FACTORS ? 2.5 : 1.2;
    negligible = Math.max(1e-4, 10 * Math.ulp(1.0) / run.scale.relative);
    int size = run.state.length;
    increments = new double[STAGES][size];
    residuals = new double[STAGES][size];
    work = new double[STAGES][size];
    point = new double[size];
    next = new double[size];
    unused = new double[size];
  }

  @Override
  public boolean advance(int steps) {
    factored = 0;
    previous = 0;
    for (int taken = 0; taken < steps && run.elapsed < run.length; taken++) {
      while (!attempt()) {
        if (run.step < run.shortestStep()) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean attempt() {
    Interrupts.check();
    double step = Math.min(run.step, run.length - run.elapsed);
    boolean fresh = step != factored;
    if (fresh) {
      factor(step);
    }
    guess(step);
    previous = 0;
    if (!converge(step)) {
      factored = 0;
      run.step = fresh ? step / 3 : step;
      return false;
    }
    double error = Math.max(error(step, 0) / START_EXCESS, error(step, DEFECT_AT));
    double growth = SAFETY * Math.pow(error, -1.0 / (STAGES + 1));
    if (!(error < 1)) {
      run.step = step * (growth > MOST_SHRINKING ? growth : MOST_SHRINKING);
      return false;
    }
    double from = run.elapsed;
    OdeRun.Interpolant interpolant = (elapsed, out) -> interpolate((elapsed - from) / step, out);
    double allowed = run.spikes.allowed(step, interpolant);
    if (allowed < step) {
      run.step = allowed;
      return false;
    }
    run.accept(from + step, next, interpolant);
    previous = step;
    run.step = growth > 0.9 && growth < leastGrowth ? step : step * Math.min(growth, MAX_GROWTH);
    return true;
  }

  private void factor(double step) {
    jacobian.update(run.enter(run.elapsed), run.state, run.timeline.values);
    real.factor(jacobian.matrix, differential, BLOCKS[REAL][REAL] / step, 0);
    for (int pair = 0; pair < PAIRS.length; pair++) {
      int k = PAIRS[pair];
      complex[pair].factor(
          jacobian.matrix, differential, BLOCKS[k][k] / step, BLOCKS[k + 1][k] / step);
    }
    factored = step;
  }

  /**
   * Starting values for Newton's method, by extrapolating the last step's collocation polynomial.
   */
  private void guess(double step) {
    for (int i = 0; i < STAGES; i++) {
      Arrays.fill(work[i], 0);
      if (step <= MAX_EXTRAPOLATION * previous) {
        RadauTableau.weights(1 + NODES[i] * step / previous, weights);
        weights[STAGES - 1] -= 1;
        add(work[i], 1, weights, increments);
      }
    }
    for (int i = 0; i < STAGES; i++) {
      System.arraycopy(work[i], 0, increments[i], 0, point.length);
    }
  }

  private boolean converge(double step) {
    double last = correct(step);
    for (int iteration = 1; !(last < negligible); iteration++) {
      if (!Double.isFinite(last)) {
        run.sawUndefinedRate = true;
        return false;
      }
      double size = correct(step);
      double rate = size / last;
      if (size >= negligible && (rate >= 1 || iteration == MAX_ITERATIONS)) {
        return false;
      }
      if (rate < 1 && size * rate / (1 - rate) < NEWTON_TOLERANCE) {
        factored = rate > SLOW_CONVERGENCE && size >= negligible ? 0 : factored;
        return true;
      }
      last = size;
    }
    return true;
  }

  /** One Newton iteration. Returns the size of the correction, in allowed errors. */
  private double correct(double step) {
    for (int i = 0; i < STAGES; i++) {
      for (int j = 0; j < point.length; j++) {
        point[j] = run.state[j] + increments[i][j];
      }
      run.evaluate(compensated, run.elapsed + NODES[i] * step, point, residuals[i]);
      add(residuals[i], -1 / step, RadauTableau.SLOPES[i], increments);
    }
    transform(RadauTableau.INVERSE_BASIS, residuals, work);
    solveReal(work[REAL]);
    for (int pair = 0; pair < PAIRS.length; pair++) {
      complex[pair].solve(work[PAIRS[pair]], work[PAIRS[pair] + 1]);
    }
    transform(RadauTableau.BASIS, work, residuals);
    for (int i = 0; i < STAGES; i++) {
      for (int j = 0; j < point.length; j++) {
        increments[i][j] += residuals[i][j];
      }
    }
    for (int j = 0; j < next.length; j++) {
      next[j] = run.state[j] + increments[STAGES - 1][j];
    }
    run.scale.fit(run.state, next);
    double largest = 0;
    for (double[] correction : residuals) {
      largest = Math.max(largest, norm(correction));
    }
    return largest;
  }

  /**
   * The defect of the collocation polynomial at a point, filtered through the real LU factors to
   * give an error in the state.
   */
  private double error(double step, double share) {
    double[] defect = work[0];
    interpolate(share, point);
    run.evaluate(compensated, run.elapsed + share * step, point, defect);
    RadauTableau.slopeWeights(share, weights);
    add(defect, -1 / step, weights, increments);
    solveReal(defect);
    return norm(defect);
  }

  private void solveReal(double[] right) {
    Arrays.fill(unused, 0);
    real.solve(right, unused);
  }

  private void interpolate(double share, double[] out) {
    RadauTableau.weights(share, weights);
    System.arraycopy(run.state, 0, out, 0, out.length);
    add(out, 1, weights, increments);
  }

  private double norm(double[] errors) {
    double sum = 0;
    for (int j = 0; j < errors.length; j++) {
      double ratio = errors[j] / run.scale.allowed(j, run.state[j], next[j]);
      sum += ratio * ratio + 0 * next[j]; // NaN if the state is not finite.
    }
    return Math.sqrt(sum / errors.length);
  }

  private static void transform(double[][] matrix, double[][] vectors, double[][] out) {
    for (int i = 0; i < STAGES; i++) {
      Arrays.fill(out[i], 0);
      add(out[i], 1, matrix[i], vectors);
    }
  }

  /** Adds a multiple of a weighted sum of the stages' vectors. */
  private static void add(double[] sum, double multiple, double[] weights, double[][] vectors) {
    for (int j = 0; j < sum.length; j++) {
      double weighted = 0;
      for (int i = 0; i < STAGES; i++) {
        weighted += weights[i] * vectors[i][j];
      }
      sum[j] += multiple * weighted;
    }
  }
}
