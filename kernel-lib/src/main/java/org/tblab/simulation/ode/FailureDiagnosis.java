package org.tblab.simulation.ode;

import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;
import org.tblab.model.Structure;
import org.tblab.support.Numbers;
import org.tblab.system.CompiledModel;
import org.tblab.system.RunFailedException;

/** Says why a run cannot go on, with the time and the compartment. */
final class FailureDiagnosis {
  /** A compartment beyond this has blown up, and any rate that overflows is a result of that. */
  private static final double HUGE = 1e100;

  /** How far ahead an undefined rate is looked for, in shortest steps. */
  private static final double LOOK_AHEAD = 1e6;

  private final Structure structure;
  private final CompiledModel compiled;
  private final OdeRun run;
  private final double[] slopes;

  FailureDiagnosis(Structure structure, CompiledModel compiled, OdeRun run) {
    this.structure = structure;
    this.compiled = compiled;
    this.run = run;
    slopes = new double[run.state.length];
    run.derivatives(run.elapsed, run.state, slopes);
  }

  /** The step size underflowed: a rate is undefined just ahead, or else the solution blows up. */
  RunFailedException stalled() {
    int fastest = fastest();
    boolean huge = Math.abs(run.state[fastest]) > HUGE;
    double[] rates = new double[structure.flows().size()];
    double[] ahead = run.state.clone();
    for (double reach = 0; !huge && reach <= LOOK_AHEAD; reach = 100 * reach + 1) {
      double step = reach * run.shortestStep();
      for (int i = 0; reach > 0 && i < ahead.length; i++) {
        ahead[i] = run.state[i] + step * slopes[i];
      }
      compiled.rates().evaluate(run.enter(run.elapsed + step), ahead, run.timeline.values, rates);
      for (int flow = 0; flow < rates.length; flow++) {
        if (!Double.isFinite(rates[flow])) {
          return RunFailedException.undefinedRate(
              structure,
              structure.flows().get(flow),
              rates[flow],
              run.time() + step,
              ahead,
              run.timeline.values);
        }
      }
    }
    return RunFailedException.blowUp(
        structure.compartments().get(fastest), run.state[fastest], run.time());
  }

  RunFailedException tooLong(int steps) {
    return new RunFailedException(
        String.format(
            Locale.ROOT,
            "The run has reached only time %s after %,d steps; `%s` changes fastest there. Look for a rate that swings very fast or jumps back and forth, or shorten the run.",
            Numbers.brief(run.time()),
            steps,
            structure.compartments().get(first(Comparator.comparingDouble(this::speed)))));
  }

  /** The compartment that moves by most allowed errors, among those that grow if any do. */
  private int fastest() {
    Comparator<Integer> overflowing = Comparator.comparing(i -> Math.abs(run.state[i]) > HUGE);
    Comparator<Integer> growing = Comparator.comparing(i -> slopes[i] * run.state[i] > 0);
    return first(overflowing.thenComparing(growing).thenComparingDouble(this::speed));
  }

  private int first(Comparator<Integer> order) {
    return IntStream.range(0, compiled.size()).boxed().max(order).orElseThrow();
  }

  private double speed(int i) {
    return Math.abs(slopes[i]) / run.scale.allowed(i, run.state[i], 0);
  }
}
