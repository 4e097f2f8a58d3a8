package org.tblab.simulation;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tblab.model.Structure;
import org.tblab.simulation.schedule.InterventionTimeline;
import org.tblab.support.Internal;

/** Finds the interventions that fall outside a member's run, without running it. For one thread. */
@Internal
public final class MissedInterventions {
  private final Simulation simulation;
  private final Members members;
  private final Structure structure;
  private final InterventionTimeline timeline;
  private final boolean sameForAll;
  private final double[] values;
  private final double[] state;
  private @Nullable RunRemarks last;

  public MissedInterventions(Simulation simulation, Members members) {
    this.simulation = simulation;
    this.members = members;
    structure = simulation.model().structure();
    timeline = new InterventionTimeline(structure);
    values = simulation.model().values();
    state = new double[structure.compartments().size()];
    sameForAll =
        structure.interventions().stream()
            .flatMap(one -> Stream.concat(Stream.of(one.time()), one.timings().values().stream()))
            .allMatch(timing -> timing.names().isEmpty());
  }

  public RunRemarks of(int member) {
    if (last == null || !sameForAll) {
      double[] times = simulation.times();
      members.write(member, values);
      structure.initialState(values, times[0], state);
      timeline.plan(values, times[0], times[times.length - 1], state);
      last = new RunRemarks(List.of(), List.of(), timeline.outside());
    }
    return last;
  }
}
