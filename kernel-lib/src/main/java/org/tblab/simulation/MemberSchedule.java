package org.tblab.simulation;

import org.jspecify.annotations.Nullable;
import org.tblab.model.Structure;
import org.tblab.simulation.ensemble.LaneSchedule;
import org.tblab.simulation.schedule.InterventionTimeline;
import org.tblab.simulation.schedule.Times;
import org.tblab.system.RateBreakpoints;

/** Takes a member in a lane through the same start, stops and interventions as a single run. */
final class MemberSchedule implements LaneSchedule {
  private final Structure structure;
  private final Members members;
  private final RateBreakpoints breakpoints;
  private final double[] values;
  private final double start;
  private final double end;
  private final @Nullable InterventionTimeline timeline;

  /** The lanes of one thread can share one finder of breakpoints. */
  MemberSchedule(Simulation simulation, Members members, RateBreakpoints breakpoints) {
    this.breakpoints = breakpoints;
    this.members = members;
    structure = simulation.model().structure();
    values = simulation.model().values();
    start = simulation.times()[0];
    end = simulation.times()[simulation.times().length - 1];
    timeline = structure.interventions().isEmpty() ? null : new InterventionTimeline(structure);
  }

  @Override
  public void start(int member, double[] state) {
    members.write(member, values);
    structure.initialState(values, start, state);
    if (timeline != null) {
      timeline.start(values, start, end, state);
    }
  }

  @Override
  public double nextChange() {
    return timeline == null ? end : Math.min(end, timeline.next());
  }

  @Override
  public double nextBreakpoint(double from, double to) {
    return breakpoints.next(from, to, parameters(from));
  }

  @Override
  public double[] parameters(double time) {
    if (timeline == null) {
      return values;
    }
    timeline.moveTo(time);
    return timeline.values;
  }

  @Override
  public void intervene(double time, double[] state) {
    if (timeline != null) {
      timeline.apply(time, state);
    }
  }

  @Override
  public boolean reached(double time, double now) {
    return Times.reached(time, now);
  }
}
