package org.tblab.simulation.ensemble;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Tape;
import org.tblab.simulation.StepObserver;
import org.tblab.simulation.ensemble.codegen.Assembler;
import org.tblab.simulation.ensemble.codegen.Operand;
import org.tblab.simulation.ensemble.codegen.Program;
import org.tblab.support.NoResultException;

/** The results of one block. A <i>column</i> has each member's rows in turn. */
final class LaneResults {
  private final boolean gapsAllowed;
  private final int rows;
  private final LaneOutputs plan;
  private final Program.Machine machine;
  private final double[][] outputs;
  private final double[] checksum;
  private final boolean[] complete;
  private final double[][] member;
  private final @Nullable StepObserver[] observers;

  LaneResults(LaneProblem problem, LaneOutputs plan, int members) {
    this.plan = plan;
    gapsAllowed = problem.gapsAllowed();
    rows = problem.times().length;
    machine = plan.program.new Machine(members * rows);
    outputs = machine.arrays(plan.outputs);
    checksum = machine.array(plan.checksum);
    complete = new boolean[members];
    member = new double[outputs.length][rows];
    observers = new StepObserver[members];
    Arrays.setAll(observers, place -> problem.observers().get());
    double[] times = column(new Tape.Time());
    for (int place = 0; times != null && place < members; place++) {
      System.arraycopy(problem.times(), 0, times, index(place, 0), rows);
    }
  }

  /** Where lanes write a part of the state, or a parameter. Null if no output reads it. */
  double @Nullable [] column(Tape.Node node) {
    Operand input = plan.inputs.get(node);
    return input == null ? null : machine.array(input.register());
  }

  int index(int place, int row) {
    return place * rows + row;
  }

  @Nullable StepObserver observer(int place) {
    return observers[place];
  }

  void clear() {
    Arrays.fill(complete, false);
  }

  boolean isComplete(int place) {
    return complete[place];
  }

  boolean areComplete(int count) {
    int place = 0;
    while (place < count && complete[place]) {
      place++;
    }
    return place == count;
  }

  void setComplete(int place, boolean value) {
    complete[place] = value;
  }

  /** Works out the outputs of so many members, from the columns that lanes have written. */
  void finish(int count) {
    machine.run(Assembler.SETUP, count * rows);
    machine.run(plan.routine, count * rows);
  }

  /** A member's outputs by time, until the next call; null if it has none that can be used. */
  double @Nullable [][] of(int place) {
    if (!complete[place]) {
      return null;
    }
    int first = index(place, 0);
    for (int output = 0; output < outputs.length; output++) {
      System.arraycopy(outputs[output], first, member[output], 0, rows);
    }
    if (mayHaveGaps(first) && markGaps() && !gapsAllowed) {
      return null;
    }
    StepObserver observer = observers[place];
    try {
      return observer == null ? member : observer.result(member);
    } catch (NoResultException e) {
      return null; // Its single run fails in the same way, and says why.
    }
  }

  private boolean mayHaveGaps(int first) {
    for (int row = 0; row < rows; row++) {
      if (!Double.isFinite(checksum[first + row])) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether there are any. */
  private boolean markGaps() {
    boolean found = false;
    for (double[] column : member) {
      for (int row = 0; row < rows; row++) {
        if (!Double.isFinite(column[row])) {
          column[row] = Double.NaN;
          found = true;
        }
      }
    }
    return found;
  }
}
