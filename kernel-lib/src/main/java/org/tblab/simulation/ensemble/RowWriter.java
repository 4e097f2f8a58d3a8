package org.tblab.simulation.ensemble;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Tape;
import org.tblab.simulation.ErrorFloors;
import org.tblab.simulation.ensemble.codegen.Operand;
import org.tblab.simulation.ensemble.codegen.Program;
import org.tblab.simulation.ensemble.codegen.VectorLoop;
import org.tblab.support.Interrupts;

/** Writes the rows that are due in a block's lanes into its results. */
final class RowWriter {
  /** So many rows of each lane are done at once. Their cells then stay in the first-level cache. */
  private static final int ROUNDS = 8;

  private final Program.Machine machine;
  private final LaneResults results;
  private final int compartments;
  private final double nearZero;
  private final double[][] state;
  private final double[][] reported;

  /** The parts of the state that outputs read, and their columns. */
  private final int[] parts;

  private final double[][] columns;

  private final LaneMethod.@Nullable Series series;
  private final double[][] floors;
  private final ParameterColumn[] parameters;

  private final Round[] rounds;

  /** The next row of each lane that has one within its step. */
  private static final class Round {
    /** By lane: how far into the step the row is. */
    final double[] offsets;

    final int[] lanes;
    final int[] cells;
    int count;

    Round(int width) {
      offsets = new double[width];
      lanes = new int[width];
      cells = new int[width];
    }
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record ParameterColumn(double[] column, double[] values, double @Nullable [] drifts) {}

  RowWriter(LaneMethod.Plan plan, Program.Machine machine, int width, LaneResults results) {
    this.machine = machine;
    this.results = results;
    MemberRegisters registers = plan.registers();
    compartments = registers.problem.compartments();
    nearZero = ErrorFloors.NEAR_ZERO_IN_LANES * registers.problem.relative();
    state = machine.arrays(registers.state);
    reported = machine.arrays(registers.reported);
    parts =
        IntStream.range(0, state.length)
            .filter(part -> results.column(new Tape.State(part)) != null)
            .toArray();
    columns = new double[parts.length][];
    Arrays.setAll(columns, i -> results.column(new Tape.State(parts[i])));
    series = plan.method().series();
    floors = machine.arrays(series == null ? new int[0] : series.floors());
    parameters =
        registers.parameters.entrySet().stream()
            .<ParameterColumn>mapMulti(
                (own, found) -> {
                  double[] column = results.column(new Tape.Parameter(own.getKey()));
                  Operand drift = registers.drifts.get(own.getKey());
                  if (column != null) {
                    found.accept(
                        new ParameterColumn(
                            column,
                            machine.array(own.getValue().register()),
                            drift == null ? null : machine.array(drift.register())));
                  }
                })
            .toArray(ParameterColumn[]::new);
    rounds = new Round[ROUNDS];
    Arrays.setAll(rounds, i -> new Round(width));
  }

  /** Writes the rows that are due in lane {@code i}, between two steps. */
  void fromState(int i, Lane lane) {
    while (lane.rowAt <= lane.until) {
      double total = 0;
      for (double[] part : state) {
        total += part[i];
      }
      int cell = results.index(lane.place, lane.row);
      for (int k = 0; k < parts.length; k++) {
        int flow = parts[k] - compartments;
        double value = state[parts[k]][i];
        columns[k][cell] = flow < 0 ? value : sinceLastRow(value, reported[flow], i);
      }
      passRows(i, lane, 1);
      if (!Double.isFinite(total)) {
        lane.giveUp();
      }
    }
  }

  /** Writes the rows within the steps that so many lanes are about to take. */
  void fromSeries(Lane[] lanes, int active) {
    LaneMethod.Series within = Objects.requireNonNull(series);
    double[] since = machine.array(within.since());
    for (int used = ROUNDS; used == ROUNDS; ) {
      Interrupts.check();
      used = findRounds(lanes, active);
      for (int k = 0; k < parts.length; k++) {
        int part = parts[k];
        double[] values = machine.array(within.values()[part]);
        for (int r = 0; r < used; r++) {
          System.arraycopy(rounds[r].offsets, 0, since, 0, active);
          machine.run(within.routines()[part], active);
          if (part < compartments) {
            writeCompartment(part, values, rounds[r], columns[k], lanes);
          } else {
            writeFlow(values, reported[part - compartments], rounds[r], columns[k]);
          }
        }
      }
    }
  }

  /** Returns how many rounds have a row. */
  private int findRounds(Lane[] lanes, int active) {
    for (Round round : rounds) {
      round.count = 0;
    }
    int used = 0;
    for (int i = 0; i < active; i++) {
      Lane lane = lanes[i];
      int first = results.index(lane.place, lane.row);
      int r = 0;
      for (double at = lane.rowAt; r < ROUNDS && at <= lane.until; at = lane.due(lane.row + r)) {
        Round round = rounds[r];
        int k = round.count++;
        round.offsets[i] = at - lane.elapsed;
        round.lanes[k] = i;
        round.cells[k] = first + r++;
      }
      if (r > 0) {
        passRows(i, lane, r);
        used = Math.max(used, r);
      }
    }
    return used;
  }

  private void writeCompartment(int c, double[] values, Round round, double[] column, Lane[] all) {
    int[] lanes = round.lanes;
    int[] cells = round.cells;
    for (int k = 0, count = round.count; k < count; k++) {
      int i = lanes[k];
      double value = values[i];
      if (!(value >= 0)) {
        value = VectorLoop.notNegative(value, state[c][i], floors[c][i], nearZero);
        if (Double.isNaN(value)) {
          all[i].giveUp();
        }
      }
      column[cells[k]] = value;
    }
  }

  private static void writeFlow(double[] totals, double[] reported, Round round, double[] column) {
    for (int k = 0; k < round.count; k++) {
      int i = round.lanes[k];
      column[round.cells[k]] = sinceLastRow(totals[i], reported, i);
    }
  }

  private static double sinceLastRow(double total, double[] reported, int i) {
    double amount = total - reported[i];
    reported[i] = total;
    return amount;
  }

  /** Writes the parameters in a lane's next rows, and moves it past them. */
  private void passRows(int i, Lane lane, int count) {
    int first = results.index(lane.place, lane.row);
    for (ParameterColumn own : parameters) {
      for (int r = 0; r < count; r++) {
        double change = own.drifts == null ? 0 : own.drifts[i] * lane.due(lane.row + r);
        own.column[first + r] = own.values[i] + change;
      }
    }
    lane.passRows(count);
  }
}
