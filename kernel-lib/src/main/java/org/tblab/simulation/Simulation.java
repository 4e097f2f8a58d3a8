package org.tblab.simulation;

import com.google.common.base.Suppliers;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.Expr;
import org.tblab.model.Model;
import org.tblab.simulation.ensemble.LaneSolver;
import org.tblab.simulation.ode.OdeSolver;
import org.tblab.simulation.schedule.Times;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;
import org.tblab.support.Progress;
import org.tblab.system.CompiledModel;
import org.tblab.system.Outputs;
import org.tblab.system.Switches;

/**
 * What to solve, without the numbers: a model's structure, times and outputs. It is safe to share
 * and compiles once, so keep it and solve it for many values. It makes no table, and no notice but
 * those of {@link RunRemarks}.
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

  private final Model model;
  private final double[] times;
  private final Outputs outputs;
  private final Tolerance tolerance;
  private final int stepLimit;
  private final @Nullable Supplier<StepObserver> observers;
  private final Supplier<CompiledModel> compiled;
  private final Supplier<Optional<SwitchSearch.Gaps>> gaps;

  /** By the parameters that differ between members. A sampler solves thousands of such batches. */
  final Map<BitSet, LaneSolver> laneSolvers = new ConcurrentHashMap<>();

  private Simulation(
      Model model,
      double[] times,
      Outputs outputs,
      Tolerance tolerance,
      int stepLimit,
      @Nullable Supplier<StepObserver> observers) {
    this.observers = observers;
    this.model = model;
    this.times = times;
    this.outputs = outputs;
    this.tolerance = tolerance;
    this.stepLimit = stepLimit;
    compiled = Suppliers.memoize(() -> CompiledModel.of(model));
    gaps =
        Suppliers.memoize(
            () ->
                Optional.ofNullable(Switches.of(model.structure(), compiled.get()))
                    .map(found -> SwitchSearch.Gaps.of(found, tolerance)));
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
    return new Simulation(model, checkedTimes, outputs, Tolerance.DEFAULT, STEP_LIMIT, null);
  }

  public Simulation with(Tolerance other) {
    return new Simulation(model, times, outputs, other, stepLimit, observers);
  }

  /** Gives up on a run after so many steps between two interventions. */
  public Simulation withStepLimit(int steps) {
    return new Simulation(model, times, outputs, tolerance, steps, observers);
  }

  /** Shows every step of every run to an observer. Each solver, and each lane, takes its own. */
  public Simulation observedBy(Supplier<StepObserver> source) {
    return new Simulation(model, times, outputs, tolerance, stepLimit, source);
  }

  /** Null if nothing observes the runs. */
  public @Nullable StepObserver newObserver() {
    return observers == null ? null : observers.get();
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

  /** Null if the model has no conditions or triggers. */
  public @Nullable Switches switches() {
    return gaps.get().map(SwitchSearch.Gaps::switches).orElse(null);
  }

  /**
   * A search for one thread, of all the switches or of those that drift while the compartments stay
   * the same.
   */
  public SwitchSearch newSwitchSearch(boolean driftingOnly) {
    return new SwitchSearch(gaps.get().orElse(null), driftingOnly);
  }

  /**
   * A solver for one thread, to be used again and again. This is the one place that chooses it, by
   * the model's features. The ODE solver comes last, and refuses what it does not handle.
   */
  public Solver solver() {
    return new OdeSolver(this);
  }

  /**
   * Solves every member, on all cores, with progress, and gives the notices of {@link RunRemarks}.
   * An error names the first member that fails.
   */
  public void solveAll(Members members, Supplier<Sink> sinks) {
    RunRemarks remarks = new RunRemarks();
    solveAll(members, sinks, remarks);
    remarks.notice();
  }

  /** The same with no notice, for a call that solves in batches. It adds to the remarks. */
  public void solveAll(Members members, Supplier<Sink> sinks, RunRemarks remarks) {
    if (members.count() == 1) {
      solveAlone(members, sinks.get(), remarks);
    } else {
      Ensemble.solve(this, members, sinks, remarks);
    }
    remarks.count(members);
  }

  /** One run's progress goes by the time solved. */
  private void solveAlone(Members one, Sink sink, RunRemarks remarks) {
    double[] values = model.values();
    try (Progress progress = Progress.start("Simulating", 100)) {
      one.write(0, values);
      Solver solver = solver();
      sink.accept(
          0,
          solver.solve(values, share -> progress.advance((int) (100 * share) - progress.done())));
      remarks.add(one, 0, solver.remarks());
    } catch (NoResultException e) {
      throw one.blame(0, e);
    }
  }
}
