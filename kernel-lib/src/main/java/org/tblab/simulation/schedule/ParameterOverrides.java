package org.tblab.simulation.schedule;

import java.util.ArrayList;
import java.util.List;

/**
 * The parameter values that interventions have set. Of the changes to one parameter that have not
 * ended, the latest holds; when it ends, the one before it holds again.
 */
final class ParameterOverrides {
  private record Change(
      int slot, double from, double to, double start, double complete, double end) {
    double at(double time) {
      return Times.reached(complete, time)
          ? to
          : from + (to - from) * (Math.max(0, time - start) / (complete - start));
    }
  }

  private final double[] values;
  private final double[] declared;
  private final List<Change> changes = new ArrayList<>();
  private double nextChange;
  private boolean gradual;

  /** Keeps {@code values} up to date. */
  ParameterOverrides(double[] values) {
    this.values = values;
    declared = new double[values.length];
  }

  void reset(double[] initial) {
    System.arraycopy(initial, 0, declared, 0, initial.length);
    System.arraycopy(initial, 0, values, 0, initial.length);
    changes.clear();
    settle(0);
  }

  void set(int slot, double value, double now, double over, double lasting) {
    if (Double.isInfinite(lasting)) {
      changes.removeIf(change -> change.slot == slot);
    }
    changes.add(new Change(slot, values[slot], value, now, now + over, now + over + lasting));
    settle(now);
  }

  /** Ends the changes whose time is up, and looks ahead. */
  void settle(double now) {
    changes.forEach(change -> values[change.slot] = declared[change.slot]);
    changes.removeIf(change -> Times.reached(change.end, now));
    nextChange = Double.POSITIVE_INFINITY;
    gradual = false;
    for (Change change : changes) {
      boolean complete = Times.reached(change.complete, now);
      gradual |= !complete;
      nextChange = Math.min(nextChange, complete ? change.end : change.complete);
      values[change.slot] = change.at(now);
    }
  }

  void moveTo(double time) {
    for (int i = 0; gradual && i < changes.size(); i++) {
      Change change = changes.get(i);
      values[change.slot] = change.at(time);
    }
  }

  /** When a scale-up next finishes or a change next ends; infinity if none will. */
  double nextChange() {
    return nextChange;
  }

  boolean gradual() {
    return gradual;
  }
}
