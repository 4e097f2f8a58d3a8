package org.tblab.simulation.ensemble;

import java.util.Arrays;
import java.util.function.Supplier;
import org.tblab.simulation.ErrorFloors;
import org.tblab.simulation.ensemble.codegen.Assembler;
import org.tblab.simulation.ensemble.codegen.Operand;
import org.tblab.simulation.ensemble.codegen.Program;
import org.tblab.support.Interrupts;
import org.tblab.support.NoResultException;

/**
 * Members that take their steps side by side, on one thread. No lane's arithmetic depends on
 * another's. A member that ends gives its lane to the last one, so the loops shorten as they go.
 */
final class LaneBlock {
  final Lane[] lanes;

  /** The number of lanes in use. */
  int active;

  private final LaneMethod method;
  private final MemberRegisters registers;
  private final Program.Machine machine;
  private final LaneResults results;
  private final LaneStep steps;
  private final RowWriter rows;
  private final double[] times;
  private final int compartments;
  private final double[][] state;
  private final double[][] reported;
  private final int[] ownSlots;
  private final double[][] parameters;
  private final int[] gradualSlots;
  private final double[][] drifts;
  private final double[] time;
  private final double[] elapsed;
  private final double[] scratch;

  LaneBlock(
      LaneMethod.Plan plan, int width, Supplier<LaneSchedule> schedules, LaneResults results) {
    method = plan.method();
    this.results = results;
    registers = plan.registers();
    machine = plan.program().new Machine(width);
    lanes = new Lane[width];
    times = registers.problem.times();
    Arrays.setAll(
        lanes, i -> new Lane(schedules.get(), times, registers.problem.lineages().length));
    steps = new LaneStep(registers.problem, method.interpolant(), machine);
    rows = new RowWriter(plan, machine, width, results);
    compartments = registers.problem.compartments();
    state = machine.arrays(registers.state);
    reported = machine.arrays(registers.reported);
    ownSlots = registers.parameters.keySet().stream().mapToInt(slot -> slot).toArray();
    parameters = machine.arrays(registers.parameters.values().toArray(Operand[]::new));
    gradualSlots = registers.drifts.keySet().stream().mapToInt(slot -> slot).toArray();
    drifts = machine.arrays(registers.drifts.values().toArray(Operand[]::new));
    time = array(registers.time.register());
    elapsed = array(registers.elapsed.register());
    scratch = new double[state.length];
  }

  double[] array(int register) {
    return machine.array(register);
  }

  void run(int routine) {
    machine.run(routine, active);
  }

  double timeLeft(Lane lane) {
    return times[times.length - 1] - lane.start - lane.elapsed;
  }

  int rowsLeft(Lane lane) {
    return times.length - lane.row;
  }

  /** Solves those of so many members, from {@code first} on, that have no result yet. */
  void solve(int first, int count) {
    for (int place = 0; place < count; place++) {
      if (!results.isComplete(place)) {
        load(active++, first + place, place);
      }
      if (active == lanes.length || place == count - 1) {
        finishAll();
      }
    }
  }

  private void finishAll() {
    run(Assembler.SETUP);
    reportAndRetire();
    while (active > 0) {
      Interrupts.check();
      method.step(this);
      if (moveTimesOn()) {
        run(Assembler.SETUP);
        reportAndRetire();
      }
    }
  }

  private void load(int i, int member, int place) {
    Lane lane = lanes[i];
    lane.begin(place, results.observer(place));
    try {
      lane.schedule.start(member, scratch);
      beginStretch(i, times[0]);
    } catch (NoResultException e) {
      lane.giveUp(); // Its single run fails in the same way, and says why.
    }
    double least = Double.POSITIVE_INFINITY;
    for (int c = 0; c < compartments; c++) {
      least = scratch[c] > 0 && scratch[c] < least ? scratch[c] : least;
    }
    array(registers.least.register())[i] =
        Double.isFinite(least) ? least : ErrorFloors.SHARE_OF_SIZE;
    for (int flow = 0; flow < reported.length; flow++) {
      state[compartments + flow][i] = 0;
      reported[flow][i] = 0;
    }
  }

  /** Starts from the compartments in {@link #scratch}. */
  private void beginStretch(int i, double now) {
    Lane lane = lanes[i];
    for (int c = 0; c < compartments; c++) {
      state[c][i] = scratch[c];
    }
    lane.beginStretch(now, method.needsBreakpoints());
    time[i] = now;
    elapsed[i] = 0;
    for (int p = 0; p < drifts.length; p++) {
      double from = lane.schedule.parameters(now)[gradualSlots[p]];
      double to = lane.schedule.parameters(lane.stop)[gradualSlots[p]];
      drifts[p][i] = lane.length > 0 ? (to - from) / lane.length : 0;
    }
    double[] values = lane.schedule.parameters(now);
    for (int p = 0; p < parameters.length; p++) {
      parameters[p][i] = values[ownSlots[p]];
    }
  }

  /** Ends a step in every lane with the state in these registers. */
  void moveAllTo(int[] next) {
    steps.inspect(lanes, active);
    for (int c = 0; c < state.length; c++) {
      System.arraycopy(array(next[c]), 0, state[c], 0, active);
    }
    for (double[] flow : reported) {
      Arrays.fill(flow, 0, active, 0);
    }
  }

  /** Returns whether any lane has come to a stop or a row, or has failed. */
  private boolean moveTimesOn() {
    boolean eventful = false;
    for (int i = 0; i < active; i++) {
      Lane lane = lanes[i];
      lane.elapsed = lane.until;
      elapsed[i] = lane.until;
      time[i] = lane.start + lane.until;
      if (lane.failed || lane.rowAt <= lane.until) {
        eventful = true;
      }
      if (lane.until == lane.length && !lane.failed) {
        stop(i);
        eventful = true;
      }
    }
    return eventful;
  }

  private void stop(int i) {
    Lane lane = lanes[i];
    double total = 0;
    for (int c = 0; c < compartments; c++) {
      scratch[c] = state[c][i];
      total += scratch[c];
    }
    try {
      lane.schedule.intervene(lane.stop, scratch);
      beginStretch(i, lane.stop);
    } catch (NoResultException e) {
      lane.giveUp();
    }
    if (!Double.isFinite(total)) {
      lane.giveUp();
    }
  }

  private void reportAndRetire() {
    for (int i = active - 1; i >= 0; i--) {
      Lane lane = lanes[i];
      rows.fromState(i, lane);
      if (lane.failed || lane.row == times.length) {
        results.setComplete(lane.place, !lane.failed);
        if (i < --active) {
          machine.move(active, i);
          lanes[i] = lanes[active];
          lanes[active] = lane;
        }
      }
    }
  }

  /** Writes the rows within the steps that the lanes are about to take. */
  void reportWithinSteps() {
    rows.fromSeries(lanes, active);
  }
}
