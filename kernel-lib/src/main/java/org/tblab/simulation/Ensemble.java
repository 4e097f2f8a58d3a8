package org.tblab.simulation;

import java.util.function.Supplier;
import org.tblab.support.Parallel;

/** Solves many members of one structure. */
final class Ensemble {
  private Ensemble() {}

  static void solve(Simulation simulation, Members members, Supplier<Simulation.Sink> sinks) {
    Parallel.forEach(
        "Simulating",
        members.count(),
        () -> {
          Solver solver = simulation.solver();
          Simulation.Sink sink = sinks.get();
          double[] values = simulation.model().values();
          return member -> {
            members.write(member, values);
            try {
              sink.accept(member, solver.solve(values));
            } catch (IllegalArgumentException e) {
              throw members.blame(member, e);
            }
          };
        });
  }
}
