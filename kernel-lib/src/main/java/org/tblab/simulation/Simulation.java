package org.tblab.simulation;

import com.google.common.base.Suppliers;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Supplier;
import org.tblab.expr.Expr;
import org.tblab.model.Model;
import org.tblab.simulation.ode.OdeSolver;
import org.tblab.simulation.schedule.Times;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;
import org.tblab.support.Progress;
import org.tblab.support.Spelling;
import org.tblab.system.CompiledModel;
import org.tblab.system.Outputs;

/**
 * What to solve, without the numbers: a model's structure, times and outputs. It is safe to share
 * and compiles once, so keep it and solve it for many values. It makes no table, and no notice
 * unless accuracy was lost.
 *
 * <p>An output is any expression of {@code t}, compartments, lets, parameters (as they are in force
 * at that time, after interventions) and flow names (the amount since the previous time).
 */
@Internal
public final class Simulation {
  /** Between two interventions. It ends a run that would otherwise seem to hang. */
  private static final int STEP_LIMIT = 2_000_000;

  /** Takes members' results. Each thread has its own, and members come in any order. */
  public interface Sink {
    /** The result is by output and then by time, and is overwritten after the call. */
    void accept(int member, double[][] result);
  }

  /** The compartments whose tolerance some run had to loosen, and of which nobody has been told. */
  public final Set<String> loosened = new ConcurrentSkipListSet<>();

  private final Model model;
  private final double[] times;
  private final Outputs outputs;
  private final Tolerance tolerance;
  private final int stepLimit;
  private final Supplier<CompiledModel> compiled;

  private Simulation(
      Model model, double[] times, Outputs outputs, Tolerance tolerance, int stepLimit) {
    this.model = model;
    this.times = times;
    this.outputs = outputs;
    this.tolerance = tolerance;
    this.stepLimit = stepLimit;
    compiled = Suppliers.memoize(() -> CompiledModel.of(model));
  }

  /** The run starts at {@code times[0]}. Outputs come from {@code structure().expression}. */
  public static Simulation of(Model model, double[] times, List<Expr> outputs) {
    return of(model, Times.checked(times), new Outputs(model.structure(), outputs, false));
  }

  /** The same with outputs as the user typed them. */
  public static Simulation of(Model model, double[] times, String... outputs) {
    return of(
        model,
        times,
        List.of(outputs).stream().map(text -> model.structure().expression(text, true)).toList());
  }

  public static Simulation of(Model model, double[] checkedTimes, Outputs outputs) {
    return new Simulation(model, checkedTimes, outputs, Tolerance.DEFAULT, STEP_LIMIT);
  }

  public Simulation with(Tolerance other) {
    return new Simulation(model, times, outputs, other, stepLimit);
  }

  /** Gives up on a run after so many steps between two interventions. */
  public Simulation withStepLimit(int steps) {
    return new Simulation(model, times, outputs, tolerance, steps);
  }

  public Model model() {
    return model;
  }

  /** The times themselves, which must not be changed. */
  public double[] times() {
    return times;
  }

  public Outputs outputs() {
    return outputs;
  }

  public Tolerance tolerance() {
    return tolerance;
  }

  public int stepLimit() {
    return stepLimit;
  }

  public CompiledModel compiled() {
    return compiled.get();
  }

  /**
   * A solver for one thread, to be used again and again. This is the one place that chooses it, by
   * the model's features. The ODE solver comes last, and refuses what it does not handle.
   */
  public Solver solver() {
    return new OdeSolver(this);
  }

  /** Solves every member, on all cores, with progress. An error names the first that fails. */
  public void solveAll(Members members, Supplier<Sink> sinks) {
    if (members.count() == 1) {
      solveAlone(members, sinks.get());
    } else {
      Ensemble.solve(this, members, sinks);
    }
    noteLoosened();
  }

  /** One run's progress goes by the time solved. */
  private void solveAlone(Members one, Sink sink) {
    double[] values = model.values();
    try (Progress progress = Progress.start("Simulating", 100)) {
      one.write(0, values);
      sink.accept(
          0,
          solver().solve(values, share -> progress.advance((int) (100 * share) - progress.done())));
    } catch (NoResultException e) {
      throw one.blame(0, e);
    }
  }

  private void noteLoosened() {
    if (!loosened.isEmpty()) {
      Feedback.notice(
          ("To get past rounding errors the solver loosened its tolerance for the smallest"
                  + " compartments, which may be less accurate than usual: %s. Look for a rate that"
                  + " is a small difference of large terms, or set `tolerance(relative, absolute)`.")
              .formatted(Spelling.list(List.copyOf(loosened))));
      loosened.clear();
    }
  }
}
