package org.tblab.simulation.ensemble;

import java.util.Arrays;
import org.tblab.expr.Op;
import org.tblab.simulation.ErrorFloors;
import org.tblab.simulation.ensemble.codegen.Assembler;
import org.tblab.simulation.ensemble.codegen.CollectedTape.Smooth;
import org.tblab.simulation.ensemble.codegen.Operand;
import org.tblab.simulation.ensemble.codegen.VectorLoop;

/**
 * Taylor's method, for smooth rates that are not stiff. A linear flow costs one multiplication for
 * each order, so a high order is cheap. The last two terms give the step's length before it is
 * taken, so no lane ever repeats a step, and the series itself gives the times within a step.
 */
final class TaylorMethod implements LaneMethod {
  /** Between two rows or interventions. A member that needs more is left to the next method. */
  private static final int STEP_LIMIT = 200_000;

  /** The error is the first term left out, which is about this share of the one before it. */
  private static final double SHRINKING = 0.25;

  /** Terms that shrink no faster than this show that stability is what limits the step. */
  private static final double STIFF_RATIO = 0.3;

  /**
   * Such a step counts two and any other takes one off, since a term that passes through zero gives
   * the same sign now and then. Beyond this count the member is stiff.
   */
  private static final int STIFF_COUNT = 10;

  /** What a stiff run costs, in steps of this method. */
  private static final int STIFF_COST = 400;

  /** Where a series may have gaps, steps start at this share of the stretch and grow by tens. */
  private static final double FIRST_SHARE = 1e-6;

  /**
   * At this tolerance and below, order 16 takes the place of 12. Horner's loop needs a multiple of
   * 4.
   */
  private static final double HIGH_ORDER_TOLERANCE = 3e-10;

  /**
   * Above this tolerance order 8 takes its place, which makes products and rows cheaper. At it, the
   * shorter steps cost an SIR model a quarter more than they save.
   */
  private static final double LOW_ORDER_TOLERANCE = 1e-7;

  private final MemberRegisters registers;
  private final int order;
  private final double lastReach;
  private final double previousReach;
  private final TaylorHazards hazards;

  private final int expand;
  private final int last;
  private final int previous;
  private final int rootPace;
  private final int step;
  private final int advance;
  private final int[] next;
  private final Polynomials interpolant;
  private final Series series;

  TaylorMethod(MemberRegisters registers) {
    this.registers = registers;
    Assembler code = registers.code;
    double tolerance = registers.problem.relative();
    hazards = TaylorHazards.of(registers.rates, registers.state.length);
    // A short series shows less of what the hazards hide.
    boolean low = tolerance > LOW_ORDER_TOLERANCE && hazards.areNone();
    order = low ? 8 : tolerance > HIGH_ORDER_TOLERANCE ? 12 : 16;
    lastReach = Math.pow(tolerance / SHRINKING, 1.0 / order);
    previousReach = Math.pow(tolerance / (SHRINKING * SHRINKING), 1.0 / (order - 1));
    TaylorCoefficients coefficients = new TaylorCoefficients(registers, order);
    Operand[] floors = registers.floors(registers.state);
    last = code.result(worst(coefficients, order, floors));
    previous = code.result(worst(coefficients, order - 1, floors));
    rootPace = code.result(rootPace(coefficients));
    int[][] terms = new int[registers.problem.compartments()][];
    for (int c : registers.problem.watched()) {
      terms[c] = Arrays.stream(coefficients.terms).mapToInt(term -> code.result(term[c])).toArray();
    }
    interpolant = new Polynomials(terms, false);
    int[] floorRegisters = code.results(floors);
    expand = code.endRoutine();
    Operand since = code.variable();
    series =
        new Series(
            since.register(), new int[floors.length], new int[floors.length], floorRegisters);
    for (int i = 0; i < floors.length; i++) {
      series.values()[i] = code.result(coefficients.at(since, i));
      series.routines()[i] = code.endRoutine();
    }
    Operand size = code.variable();
    step = size.register();
    Operand[] end = new Operand[floors.length];
    Arrays.setAll(end, i -> coefficients.at(size, i));
    next = code.results(registers.sinceLastRow(registers.notNegative(end, floors)));
    advance = code.endRoutine();
  }

  @Override
  public Polynomials interpolant() {
    return interpolant;
  }

  @Override
  public Series series() {
    return series;
  }

  @Override
  public boolean needsBreakpoints() {
    return false;
  }

  /** The largest term of this order, for the size of what it belongs to. */
  private Operand worst(TaylorCoefficients coefficients, int k, Operand[] floors) {
    Operand worst = registers.worst(coefficients.terms[k], registers.state, floors);
    for (int i : hazards.pulses()) {
      // An exponential that has underflowed has no series. It gives NaN, and the member is given
      // up.
      boolean exponential = registers.rates.link(i) instanceof Smooth c && c.op() == Op.EXP;
      Operand floor = Operand.of(exponential ? 0 : ErrorFloors.LEAST_SIZE_IN_LANES);
      worst =
          registers.code.emit(
              VectorLoop.WORST, worst, coefficients.terms[k][i], coefficients.terms[0][i], floor);
    }
    return worst;
  }

  /**
   * How fast, for its size, anything under a root or power is changing. A root's series can run
   * smoothly through zero to the wrong sign, so a step goes only half of the way there.
   */
  private Operand rootPace(TaylorCoefficients coefficients) {
    Operand pace = Operand.ZERO;
    for (int i = registers.rates.inputs; i < registers.rates.size(); i++) {
      if (registers.rates.link(i) instanceof Smooth c && (c.op() == Op.SQRT || c.op() == Op.POW)) {
        Operand change = coefficients.terms[1][c.a()];
        pace =
            registers.code.emit(
                VectorLoop.WORST, pace, change, coefficients.terms[0][c.a()], Operand.ZERO);
      }
    }
    return pace;
  }

  @Override
  public void step(LaneBlock block) {
    block.run(expand);
    if (chooseSteps(block, block.array(step))) {
      block.reportWithinSteps();
    }
    block.run(advance);
    block.moveAllTo(next);
  }

  /** Returns whether any lane has a row within its step. */
  private boolean chooseSteps(LaneBlock block, double[] steps) {
    boolean rows = false;
    double[] lasts = block.array(last);
    double[] previouses = block.array(previous);
    double[] paces = block.array(rootPace);
    double lastDegree = -1.0 / order;
    double previousDegree = -1.0 / (order - 1);
    for (int i = 0; i < block.active; i++) {
      Lane lane = block.lanes[i];
      double step = lastReach * LaneMethod.roughRoot(lasts[i], lastDegree);
      double other = previousReach * LaneMethod.roughRoot(previouses[i], previousDegree);
      step = other < step ? other : step;
      if (step * lasts[i] > STIFF_RATIO * previouses[i]
          && block.timeLeft(lane) > step * (STIFF_COST + block.rowsLeft(lane))) {
        lane.setbacks += 2;
      } else if (lane.setbacks > 0) {
        lane.setbacks--;
      }
      if (paces[i] * step > 0.5) {
        step = 0.5 / paces[i];
      }
      if (hazards.gaps()) {
        step = Math.min(step, FIRST_SHARE * lane.length + 10 * lane.elapsed);
      }
      boolean finite = lasts[i] + previouses[i] + paces[i] < Double.POSITIVE_INFINITY;
      if (!finite || lane.setbacks > STIFF_COUNT || !lane.canTake(step, STEP_LIMIT)) {
        lane.giveUp();
      }
      lane.aim(step, lane.length);
      steps[i] = lane.step;
      rows |= lane.rowAt <= lane.until;
    }
    return rows;
  }
}
