package org.tblab.simulation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Op;
import org.tblab.model.Intervention;
import org.tblab.model.Structure;
import org.tblab.simulation.ensemble.LaneProblem;
import org.tblab.simulation.ensemble.LaneSolver;
import org.tblab.support.NoResultException;
import org.tblab.support.Parallel;
import org.tblab.system.CompiledModel;
import org.tblab.system.RateBreakpoints;

/**
 * Solves many members of one structure: in lanes if there are enough of them to pay for it, and
 * singly if not. A member that the lanes give up is solved singly too, which names any failure.
 */
final class Ensemble {
  /** With fewer members, writing the lanes' program takes longer than it saves. */
  static final int FEWEST_FOR_LANES = 32;

  private final Simulation simulation;
  private final Members members;
  private final Supplier<Simulation.Sink> sinks;
  private final RunRemarks remarks;

  private Ensemble(
      Simulation simulation, Members members, Supplier<Simulation.Sink> sinks, RunRemarks remarks) {
    this.remarks = remarks;
    this.simulation = simulation;
    this.members = members;
    this.sinks = sinks;
  }

  static void solve(
      Simulation simulation, Members members, Supplier<Simulation.Sink> sinks, RunRemarks remarks) {
    Ensemble ensemble = new Ensemble(simulation, members, sinks, remarks);
    boolean suitsLanes =
        members.count() >= FEWEST_FOR_LANES
            && LaneSolver.FEATURES.covers(simulation.model().structure())
            && !simulation.outputs().tape().uses(Op.SIGN)
            && simulation.outputs().tape().lookups().isEmpty()
            // Lanes cannot take a step again to end at a spike.
            && simulation.compiled().spikeCentres().outputs() == 0;
    if (!suitsLanes || !ensemble.solveInLanes()) {
      Parallel.forEach("Simulating", members.count(), () -> ensemble.new Delivery());
    }
  }

  private boolean solveInLanes() {
    LaneSolver solver =
        simulation.laneSolvers.computeIfAbsent(
            parameters(simulation, members).own(),
            unused -> new LaneSolver(problem(simulation, members)));
    int count = members.count();
    int width = solver.width(count);
    if (width == 0) {
      return false;
    }
    Parallel.forEach(
        "Simulating",
        (count - 1) / width + 1,
        () -> {
          LaneSolver.Worker worker = worker(solver, width, simulation, members);
          Delivery delivery = new Delivery();
          return block -> {
            int first = block * width;
            int size = Math.min(width, count - first);
            worker.solve(first, size);
            for (int place = 0; place < size; place++) {
              delivery.deliver(first + place, worker.result(place));
            }
          };
        });
    return true;
  }

  static LaneSolver.Worker worker(
      LaneSolver solver, int width, Simulation simulation, Members members) {
    RateBreakpoints breakpoints = new RateBreakpoints(simulation.compiled().tape());
    return solver.new Worker(width, () -> new MemberSchedule(simulation, members, breakpoints));
  }

  static LaneProblem problem(Simulation simulation, Members members) {
    CompiledModel compiled = simulation.compiled();
    return new LaneProblem(
        compiled.tape(),
        compiled.size(),
        parameters(simulation, members),
        simulation.times(),
        simulation.outputs().tape(),
        simulation.outputs().gapsAllowed(),
        compiled.lineages(),
        compiled.drains(),
        simulation::newObserver,
        simulation.tolerance().relative(),
        simulation.tolerance().absolute());
  }

  private static LaneProblem.Parameters parameters(Simulation simulation, Members members) {
    Structure structure = simulation.model().structure();
    int count = structure.parameters().size();
    double[] values = simulation.model().values();
    // Every member writes the same slots, so the first shows which they are.
    double[] written = new double[values.length];
    Arrays.fill(written, Double.NEGATIVE_INFINITY);
    members.write(0, written);
    BitSet own = new BitSet();
    for (int slot = 0; slot < count; slot++) {
      own.set(slot, written[slot] != Double.NEGATIVE_INFINITY);
    }
    BitSet gradual = new BitSet();
    for (Intervention change : structure.interventions()) {
      int slot = change.to() == null ? count : structure.slot(change.to());
      if (slot < count) {
        own.set(slot);
        if (change.timings().containsKey(Intervention.Timing.OVER)) {
          gradual.set(slot);
        }
      }
    }
    return new LaneProblem.Parameters(values, own, gradual);
  }

  /** Hands one thread's results to its sink. */
  private final class Delivery implements IntConsumer {
    private final Simulation.Sink sink = sinks.get();
    private final double[] values = simulation.model().values();
    private final MissedInterventions missed = new MissedInterventions(simulation, members);
    private @Nullable Solver solver;

    @Override
    public void accept(int member) {
      deliver(member, null);
    }

    void deliver(int member, double @Nullable [][] solved) {
      try {
        if (solved == null) {
          sink.accept(member, solveSingly(member));
        } else {
          sink.accept(member, solved);
          remarks.add(members, member, missed.of(member));
        }
      } catch (NoResultException e) {
        throw members.blame(member, e);
      }
    }

    private double[][] solveSingly(int member) {
      if (solver == null) {
        solver = simulation.solver();
      }
      members.write(member, values);
      double[][] result = solver.solve(values);
      remarks.add(members, member, solver.remarks());
      return result;
    }
  }
}
