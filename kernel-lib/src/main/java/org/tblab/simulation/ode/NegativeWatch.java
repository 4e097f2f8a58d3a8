package org.tblab.simulation.ode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tblab.expr.CompiledTape;
import org.tblab.simulation.CurveScanner;
import org.tblab.simulation.DipFinder;
import org.tblab.simulation.RunRemarks.Negative;
import org.tblab.simulation.Simulation;
import org.tblab.simulation.Step;
import org.tblab.system.CompiledModel;

/**
 * Notes when the model takes a compartment below zero. The solver's error can do so too, so a value
 * counts only if the flows would drain that compartment when it is empty. One that starts below
 * zero is signed by design, and is not watched.
 */
final class NegativeWatch {
  /** A net outflow below this share of the flows that make it up is their rounding error. */
  private static final double ROUNDING = 1e-12;

  /** The state is taken to be known to this share, or ten times the tolerance if that is less. */
  private static final double ROUGHEST = 1e-6;

  private final OdeRun run;
  private final CompiledModel compiled;
  private final List<String> names;
  private final boolean[] mayDip;
  private final boolean[] signed;

  /** When each compartment that is a little below zero crossed it. */
  private final double[] crossed;

  private final List<Negative> found = new ArrayList<>();
  private final DipFinder dips;
  private int scanned;
  private CompiledTape.@Nullable Evaluator rates;

  NegativeWatch(OdeRun run, Simulation simulation) {
    this.run = run;
    compiled = simulation.compiled();
    names = simulation.model().compartments();
    mayDip = new boolean[names.size()];
    signed = new boolean[names.size()];
    crossed = new double[names.size()];
    Arrays.stream(compiled.drains()).forEach(i -> mayDip[i] = true);
    dips = new DipFinder(share -> run.unclipped(share)[scanned]);
  }

  void start() {
    found.clear();
    for (int i = 0; i < signed.length; i++) {
      signed[i] = run.state[i] < 0;
    }
  }

  /** Earliest first. */
  List<Negative> found() {
    return found.stream().sorted(Comparator.comparingDouble(Negative::time)).toList();
  }

  /** Looks at the step that is being accepted, which ends in {@code next}. */
  void check(Step step, double[] next, OdeRun.Interpolant interpolant) {
    for (int i = 0; i < signed.length; i++) {
      if (signed[i]) {
        continue;
      }
      if (next[i] < 0) {
        judge(step, i, 1, next[i]);
      } else if (mayDip[i] && !interpolant.staysPositive(i)) {
        scanned = i;
        double lowest = dips.lowest();
        if (lowest < 0) {
          judge(step, i, dips.place(), lowest);
        }
      }
    }
  }

  private void judge(Step step, int i, double place, double value) {
    boolean deep = -value > run.scale.allowed(i, run.state[i], value);
    double crossing = 0;
    if (run.state[i] >= 0) {
      if (!deep && !isDrained(step, i, place)) {
        crossed[i] = step.time(place);
        return;
      }
      crossing = CurveScanner.firstWhere(share -> run.unclipped(share)[i] < 0, 0, place);
      crossed[i] = step.time(crossing <= Math.ulp(1.0) ? 0 : crossing);
    }
    if (deep
        && (isDrained(step, i, crossing)
            || isDrained(step, i, (crossing + place) / 2)
            || isDrained(step, i, place))) {
      signed[i] = true;
      found.add(new Negative(names.get(i), crossed[i]));
    }
  }

  /** Whether the compartment would fall if it were empty at this place in the step. */
  private boolean isDrained(Step step, int compartment, double share) {
    double[] state = run.unclipped(share);
    for (int i = 0; i < signed.length; i++) {
      state[i] = signed[i] ? state[i] : Math.max(0, state[i]);
    }
    state[compartment] = 0;
    double net = netInflow(step, compartment, share, state);
    if (!(net < 0)) {
      return false;
    }
    // A rate that is a difference of large terms has no sign if their errors could change it.
    double error = Math.min(ROUGHEST, 10 * run.scale.relative);
    double doubt = 0;
    for (int i = 0; i < signed.length; i++) {
      double kept = state[i];
      state[i] *= 1 + error;
      doubt += Math.abs(netInflow(step, compartment, share, state) - net);
      state[i] = kept;
    }
    return -net > doubt;
  }

  /** Zero if it is only the rounding error of the flows. */
  private double netInflow(Step step, int compartment, double share, double[] state) {
    if (rates == null) {
      rates = compiled.rates();
    }
    double[] flows = new double[compiled.flows()];
    rates.evaluate(step.time(share), state, step.values(share), flows);
    double net = 0;
    double gross = 0;
    for (int flow = 0; flow < flows.length; flow++) {
      if (compiled.source(flow) == compartment || compiled.target(flow) == compartment) {
        net += compiled.target(flow) == compartment ? flows[flow] : -flows[flow];
        gross += Math.abs(flows[flow]);
      }
    }
    return Math.abs(net) > ROUNDING * gross ? net : 0;
  }
}
