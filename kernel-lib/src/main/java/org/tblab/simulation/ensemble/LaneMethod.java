package org.tblab.simulation.ensemble;

import org.jspecify.annotations.Nullable;
import org.tblab.simulation.ensemble.codegen.Program;

/** A way to take steps, written out as routines for one problem. Threads share it. */
interface LaneMethod {
  /** A method, with the registers that its routines use and the program that they make. */
  record Plan(MemberRegisters registers, LaneMethod method, Program program) {}

  /**
   * The solution within the step just taken, as polynomials.
   *
   * @param terms by compartment, the registers of the coefficients, constant first; null for one
   *     that is not {@link LaneProblem#watched}
   * @param ofShare whether the variable is the share of the step, and not the time into it
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Polynomials(int[][] terms, boolean ofShare) {}

  Polynomials interpolant();

  /**
   * How rows within a step are read. Each array has an element for each part of the state.
   *
   * @param since the register of the time into the step
   * @param routines each sums one part's series, into its register among the {@code values}
   * @param floors the registers of {@link MemberRegisters#floors}
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Series(int since, int[] routines, int[] values, int[] floors) {}

  /** Null if the method ends a step at each row. */
  default @Nullable Series series() {
    return null;
  }

  /**
   * Whether it could step over a narrow pulse in a rate; see {@link LaneSchedule#nextBreakpoint}.
   */
  boolean needsBreakpoints();

  /** Takes one step, or tries to, in every lane of the block, each with a length of its own. */
  void step(LaneBlock block);

  /**
   * The root of a positive number, by arithmetic on its exponent. It is up to 6% too large, which
   * step sizes can bear, and ten times as fast as {@code pow}.
   */
  static double roughRoot(double x, double inverseDegree) {
    long one = Double.doubleToRawLongBits(1);
    long logarithm = Double.doubleToRawLongBits(x) - one;
    return Double.longBitsToDouble(one + (long) ((double) logarithm * inverseDegree));
  }
}
