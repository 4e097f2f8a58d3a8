package org.tblab.simulation.ensemble;

import org.tblab.simulation.DipFinder;
import org.tblab.simulation.Step;
import org.tblab.simulation.ensemble.codegen.Program;
import org.tblab.support.NoResultException;

/**
 * Shows each lane's step to its observer, as a single run does, and gives up a member that dips
 * below zero within the step. It works on one lane at a time, and only on the watched compartments.
 */
final class LaneStep implements Step {
  /** A dip of less than this share of the polynomial's terms may be the solver's own error. */
  private final double noise;

  private final int[] watched;
  private final int[] drains;
  private final boolean ofShare;

  /** By compartment, order and lane. */
  private final double[][][] registers;

  /** The present lane's polynomials in the share of the step, by compartment and order. */
  private final double[][] terms;

  private final double[] state;
  private final DipFinder dips = new DipFinder(this::scannedAt);
  private int scanned;
  private Lane[] lanes = {};
  private int current;

  LaneStep(LaneProblem problem, LaneMethod.Polynomials polynomials, Program.Machine machine) {
    noise = problem.relative();
    watched = problem.watched();
    drains = problem.drains();
    ofShare = polynomials.ofShare();
    state = new double[problem.compartments()];
    registers = new double[state.length][][];
    terms = new double[state.length][];
    for (int c : watched) {
      registers[c] = machine.arrays(polynomials.terms()[c]);
      terms[c] = new double[registers[c].length];
    }
  }

  /** Call it before the state moves on. */
  void inspect(Lane[] all, int active) {
    if (watched.length == 0 && all[0].observer == null) {
      return;
    }
    lanes = all;
    for (current = 0; current < active; current++) {
      Lane lane = all[current];
      if (!lane.failed && lane.until > lane.elapsed) {
        load(ofShare ? 1 : lane.step);
        try {
          if (dipsBelowZero() || (lane.observer != null && lane.observer.observe(this) < 1)) {
            lane.giveUp();
          }
        } catch (NoResultException e) {
          lane.giveUp();
        }
      }
    }
  }

  private void load(double unit) {
    for (int c : watched) {
      double power = 1;
      for (int k = 0; k < terms[c].length; k++) {
        double coefficient = registers[c][k][current];
        terms[c][k] = coefficient == 0 ? 0 : coefficient * power;
        power *= unit;
      }
    }
  }

  private boolean dipsBelowZero() {
    for (int c : drains) {
      double least = terms[c][0];
      for (int k = 1; k < terms[c].length; k++) {
        least += terms[c][k] < 0 ? terms[c][k] : 0;
      }
      scanned = c;
      if (least < 0 && dips.lowest() < -noise * (terms[c][0] - least)) {
        return true;
      }
    }
    return false;
  }

  private double scannedAt(double share) {
    return valueAt(terms[scanned], share);
  }

  private static double valueAt(double[] polynomial, double share) {
    double value = 0;
    for (int k = polynomial.length - 1; k >= 0; k--) {
      value = value * share + polynomial[k];
    }
    return value;
  }

  @Override
  public double length() {
    return lanes[current].step;
  }

  @Override
  public double time(double share) {
    Lane lane = lanes[current];
    if (share == 1) {
      return lane.until == lane.length ? lane.stop : lane.start + lane.until;
    }
    return lane.start + (lane.elapsed + share * lane.step);
  }

  /**
   * A member that truly goes below zero is given up, so a negative value here is the solver's
   * error.
   */
  @Override
  public double[] state(double share) {
    for (int c : watched) {
      double value = valueAt(terms[c], share);
      state[c] = value < 0 ? 0 : value;
    }
    return state;
  }

  @Override
  public double[] values(double share) {
    return lanes[current].schedule.parameters(time(share));
  }
}
