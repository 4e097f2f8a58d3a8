package org.tblab.analysis.periodic;

import static org.tblab.numerics.RadauCollocation.STAGES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tblab.analysis.network.FlowBalance;
import org.tblab.numerics.BrentRoot;
import org.tblab.numerics.PerronRoot;
import org.tblab.numerics.RadauCollocation;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;

/**
 * The growth over one period of w' = (sF(t) − V(t))w, among infected compartments that all lead to
 * each other. The periodic R0 is 1/s for the s at which there is none (Wang and Zhao, 2008).
 *
 * <p>Each step takes out the leading eigenvalue of the moment, and integrates that as a logarithm.
 * So a long season's growth neither overflows nor needs short steps.
 */
@Internal
public final class Monodromy {
  /** The relative error of R0 that the steps are chosen for. */
  private static final double TOLERANCE = 2e-10;

  /** No step is asked for less error than this, nor for less than this share of the whole's. */
  private static final double ROUNDING = 1e-13;

  private static final double LEAST_SHARE = 1e-3;

  /** The most error in a step's direction, however little it matters to R0. */
  private static final double ROUGH = 1e-4;

  /** An entry of F may be negative by this share of the largest. */
  private static final double NEGATIVE = 1e-9;

  /** Keeps the ratios of peaks finite. */
  private static final double LEAST_PEAK = 1e-100;

  private static final int MOST_HALVINGS = 40;
  private static final int MOST_ROUNDS = 30;

  private final Forcing forcing;
  private final DiseaseFreeOrbit orbit;
  private final int[] among;
  private List<Step> steps = new ArrayList<>();

  /** Each compartment's peak share, as a unit that keeps a small one from being rounded away. */
  private final double[] peaks;

  private double largestF;
  private double leastF;

  /** The columns of the last matrix, scaled. */
  private double[][] columns = {};

  /** F and V at the stages of one step. */
  private final class Step {
    final double from;
    final double to;
    final int halvings;
    final double[][][] f = new double[STAGES][][];
    final double[][][] v = new double[STAGES][][];
    private @Nullable List<Step> halves;

    Step(double from, double to, int halvings) {
      this.from = from;
      this.to = to;
      this.halvings = halvings;
      for (int stage = 0; stage < STAGES; stage++) {
        double time = from + (to - from) * RadauCollocation.node(stage);
        FlowBalance balance = forcing.at(time);
        balance.differentiate(orbit.at(time), forcing.values);
        f[stage] = Vectors.pick(balance.infections, among);
        v[stage] = Vectors.pick(balance.departures, among);
        for (int i = 0; i < among.length; i++) {
          Vectors.add(v[stage][i], -1, Vectors.pick(balance.arrivals[among[i]], among));
          for (double entry : f[stage][i]) {
            largestF = Math.max(largestF, entry);
            leastF = Math.min(leastF, entry);
          }
        }
      }
    }

    List<Step> halves() {
      if (halves == null) {
        double middle = (from + to) / 2;
        halves = List.of(new Step(from, middle, halvings + 1), new Step(middle, to, halvings + 1));
      }
      return halves;
    }

    /** Moves the vectors on, scales their largest entry to 1, and returns the log of the scale. */
    double carry(double s, double[]... vectors) {
      double[][][] a = new double[STAGES][among.length][];
      for (int stage = 0; stage < STAGES; stage++) {
        for (int i = 0; i < among.length; i++) {
          a[stage][i] = Vectors.add(Vectors.scaled(s, f[stage][i]), -1, v[stage][i]);
          for (int j = 0; j < among.length; j++) {
            a[stage][i][j] *= peaks[j] / peaks[i];
          }
        }
      }
      double length = to - from;
      double log = 0;
      // Beyond two compartments the eigenvalue is costly, and slight growth does not need it.
      if (among.length <= 2
          || length * Math.abs(leading(a[0])) > 1
          || length * Math.abs(leading(a[STAGES - 1])) > 1) {
        for (int stage = 0; stage < STAGES; stage++) {
          double rate = leading(a[stage]);
          log += length * RadauCollocation.weight(STAGES - 1, stage) * rate;
          for (int i = 0; i < among.length; i++) {
            a[stage][i][i] -= rate;
          }
        }
      }
      RadauCollocation step = new RadauCollocation(length, a);
      double largest = Double.MIN_NORMAL;
      for (int j = 0; j < vectors.length; j++) {
        double[] vector = vectors[j];
        Arrays.setAll(vector, i -> vector[i] / peaks[i]);
        double[] moved = step.carry(vector);
        Arrays.setAll(vector, i -> moved[i] * peaks[i]);
        largest = Math.max(largest, Vectors.largest(vectors[j]));
      }
      for (double[] vector : vectors) {
        System.arraycopy(Vectors.scaled(1 / largest, vector), 0, vector, 0, among.length);
      }
      return log + Math.log(largest);
    }
  }

  public Monodromy(Forcing forcing, DiseaseFreeOrbit orbit, int[] among) {
    this.forcing = forcing;
    this.orbit = orbit;
    this.among = among;
    peaks = new double[among.length];
    Arrays.fill(peaks, 1);
    for (int k = 1; k < forcing.edges.size(); k++) {
      steps.add(new Step(forcing.edges.get(k - 1), forcing.edges.get(k), 0));
    }
    if (leastF < -NEGATIVE * largestF) {
      throw new NoResultException(
          ("R0 is not defined: new infections among %s are negative in part of each period. Look"
                  + " for an amplitude above 1.")
              .formatted(forcing.network.names(among)));
    }
  }

  /** The eigenvalue of largest real part, where no entry off the diagonal is negative. */
  private static double leading(double[][] matrix) {
    double shift = 0;
    for (int i = 0; i < matrix.length; i++) {
      shift = Math.max(shift, -matrix[i][i]);
    }
    double[][] shifted = new double[matrix.length][];
    for (int i = 0; i < matrix.length; i++) {
      shifted[i] = matrix[i].clone();
      shifted[i][i] += shift;
    }
    return PerronRoot.radius(shifted) - shift;
  }

  /** The periodic R0 of these compartments, given a rough value above zero. It may be infinite. */
  public double r0(double guess) {
    if (largestF == 0) {
      return 0;
    }
    // The growth is convex in s, so an error in it moves log(s) by at most its ratio to this.
    double decay = -growth(0);
    if (!(decay > 0)) {
      decay = -accurateGrowth(0);
    }
    if (decay <= 0) {
      return Double.POSITIVE_INFINITY;
    }
    double s = 1 / guess;
    refine(s, decay);
    for (int round = 0; round < MOST_ROUNDS; round++) {
      s = root(s, round == 0 ? 1.2 : 1.001);
      if (Double.isInfinite(s) || !refine(s, decay)) {
        return 1 / s;
      }
    }
    throw failed();
  }

  /** The leading Floquet exponent: the rate at which a few infected grow in the long run. */
  public double exponent() {
    return accurateGrowth(1) / forcing.period.length();
  }

  private double accurateGrowth(double s) {
    for (int round = 0; round < MOST_ROUNDS; round++) {
      double growth = growth(s);
      if (!refine(s, Math.abs(growth))) {
        return growth;
      }
    }
    throw failed();
  }

  private double root(double guess, double firstFactor) {
    boolean grows = growth(guess) > 0;
    double near = guess;
    for (double factor = firstFactor; factor < 1e100; factor *= factor) {
      double far = grows ? near / factor : near * factor;
      if ((growth(far) > 0) != grows) {
        return BrentRoot.between(this::growth, near, far, 1e-3 * TOLERANCE * Math.min(near, far));
      }
      near = far;
    }
    if (grows) {
      throw failed();
    }
    return Double.POSITIVE_INFINITY;
  }

  private double growth(double s) {
    columns = new double[among.length][among.length];
    for (int j = 0; j < among.length; j++) {
      columns[j][j] = 1;
    }
    double log = 0;
    for (Step step : steps) {
      log += step.carry(s, columns);
    }
    if (!Double.isFinite(log)) {
      throw failed();
    }
    return log + Math.log(Math.max(Double.MIN_NORMAL, PerronRoot.radius(columns)));
  }

  /** Halves the steps that are too long for the solution at s, and says whether any were. */
  private boolean refine(double s, double decay) {
    growth(s);
    double[] w = new double[among.length];
    Arrays.fill(w, 1);
    for (int power = 0; power < 2 * among.length; power++) {
      double[] next = new double[w.length];
      for (int j = 0; j < w.length; j++) {
        Vectors.add(next, w[j], columns[j]);
      }
      double largest = Vectors.largest(next);
      Arrays.setAll(w, i -> largest > 0 ? Math.abs(next[i]) / largest : 1);
    }
    // Each compartment is judged against its own peak, since their units may differ.
    double[] highest = w.clone();
    double[] moving = w.clone();
    for (Step step : steps) {
      step.carry(s, moving);
      Arrays.setAll(highest, i -> Math.max(highest[i], Math.abs(moving[i])));
    }
    Arrays.setAll(peaks, i -> Math.max(highest[i], LEAST_PEAK));
    List<Step> coarse = steps;
    steps = new ArrayList<>();
    coarse.forEach(step -> keep(step, s, w, decay));
    return steps.size() > coarse.size();
  }

  private void keep(Step step, double s, double[] w, double decay) {
    forcing.requireFew(steps.size());
    double[] once = w.clone();
    double[] twice = w.clone();
    double log = step.carry(s, once);
    double halves = step.halves().get(0).carry(s, twice) + step.halves().get(1).carry(s, twice);
    double share = Math.max(LEAST_SHARE, (step.to - step.from) / forcing.period.length());
    double tolerance = TOLERANCE * decay * share + ROUNDING * (1 + Math.abs(log));
    boolean accurate = Math.abs(log - halves) <= tolerance;
    for (int i = 0; i < w.length; i++) {
      double size = Math.max(peaks[i], Math.abs(twice[i]));
      accurate &= Math.abs(once[i] - twice[i]) <= Math.min(tolerance, ROUGH) * size;
    }
    if (accurate || step.halvings == MOST_HALVINGS) {
      steps.add(step);
      System.arraycopy(twice, 0, w, 0, w.length);
    } else {
      step.halves().forEach(half -> keep(half, s, w, decay));
    }
  }

  private static NoResultException failed() {
    return new NotConvergedException(
        "The periodic R0 did not converge. Look for a rate that is negative or not finite in part"
            + " of each period.");
  }
}
