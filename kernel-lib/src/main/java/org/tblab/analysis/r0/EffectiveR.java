package org.tblab.analysis.r0;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.tblab.analysis.network.FlowBalance;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.expr.CompiledTape;
import org.tblab.expr.Expr;
import org.tblab.model.Feature;
import org.tblab.model.FeatureSupport;
import org.tblab.model.Model;
import org.tblab.model.inference.FullModel;
import org.tblab.numerics.Vectors;
import org.tblab.simulation.RunOption;
import org.tblab.simulation.Simulation;
import org.tblab.simulation.table.AxisGrid;
import org.tblab.simulation.table.RunPlan;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.Interrupts;
import org.tblab.support.LabException;
import org.tblab.support.NoResultException;
import org.tblab.support.Numbers;
import org.tblab.support.Role;
import org.tblab.system.Jacobian;
import tech.tablesaw.api.Table;

/**
 * The reproduction number if everything stayed as it is at one moment.
 *
 * <p>F and V hold rates per infected person, not derivatives. So βSI/N gives βS/N with everyone in
 * N, the number is R0 at the disease-free state, and it is 1 at every endemic equilibrium.
 */
@Internal
public final class EffectiveR {
  /** An empty compartment holds this share of its population, so that rates per head exist. */
  private static final double TRACE = 1e-40;

  /** With the infected scaled by this, a rate's gradient shows who drives it. */
  private static final double RARE = 1e-20;

  /** A slope or a remainder below this share of the largest is rounding error. */
  private static final double NEGLIGIBLE = 1e-9;

  private static final FeatureSupport FEATURES =
      new FeatureSupport(
          "`effectiveR`",
          Feature.RATES_IN_TIME,
          Feature.INTERVENTIONS,
          Feature.PIECEWISE_RATES,
          Feature.STATE_SWITCHES,
          Feature.TRIGGERS);

  private final FlowNetwork network;
  private final FlowBalance perHead;
  private final CompiledTape.Evaluator code;
  private final Jacobian jacobian;
  private final double[] rates;
  private final double[] row;
  private final boolean isPiecewise;

  private EffectiveR(FlowNetwork network) {
    this.network = network;
    perHead = new FlowBalance(network, 0);
    code = network.compiled.rates();
    jacobian = network.compiled.jacobian();
    rates = new double[network.flows];
    row = new double[jacobian.width()];
    isPiecewise = network.structure.features().contains(Feature.PIECEWISE_RATES);
  }

  public static Table table(Model model, double[] times, RunOption... options) {
    RunPlan plan = new RunPlan(model, options);
    int length = times == null ? 0 : times.length;
    double[] rt = new double[plan.rows(length, 2, 0)];
    plan.forEachScenario(
        scenario -> {
          AxisGrid grid = plan.grids().get(scenario);
          FEATURES.require(grid.model().structure());
          FlowNetwork network = FlowNetwork.infectious(FullModel.of(grid.model()));
          vouchFor(network, grid.model().values());
          List<Expr> outputs =
              Stream.concat(
                      grid.model().compartments().stream(), grid.model().parameters().stream())
                  .<Expr>map(Expr.Sym::new)
                  .toList();
          int first = scenario * plan.cells();
          Simulation.of(grid.model(), times, outputs)
              .with(plan.tolerance())
              .solveAll(
                  grid,
                  () -> {
                    EffectiveR number = new EffectiveR(network);
                    return (member, run) -> number.along(run, times, rt, (first + member) * length);
                  });
        });
    double[] time = new double[rt.length];
    Arrays.setAll(time, i -> times[i % length]);
    if (Arrays.stream(rt).anyMatch(Double::isInfinite)) {
      Feedback.notice("Rt is infinite at times when the infected have no way to stop being so.");
    }
    return plan.addTimes(plan.table(length), time).add(Role.RESULT, "Rt", rt).build();
  }

  /** Rates per infected person account for all of the infection only where those of R0 do. */
  private static void vouchFor(FlowNetwork network, double[] values) {
    FlowBalance balance = new FlowBalance(network, 0);
    balance.differentiate(network.genericUninfected(new double[network.size]), values);
    StabilityCheck.requireNoDrain(balance);
    int feeder = balance.feeder(1);
    if (feeder >= 0) {
      Feedback.notice(
          "Rt leaves out the cases that come from %s with nobody else infected. If they are relapses, add %<s to the `infected` line."
              .formatted(network.names(feeder)));
    }
    new MisplacedLosses(network, 0, values).notice("Rt");
  }

  /** The run holds the compartments and then the parameters in force. */
  private void along(double[][] run, double[] times, double[] out, int first) {
    double[] state = new double[network.full.written.compartments().size()];
    double[] values = new double[run.length];
    for (int k = 0; k < times.length; k++) {
      Interrupts.check();
      for (int i = 0; i < run.length; i++) {
        if (i < state.length) {
          state[i] = run[i][k];
        } else {
          values[i - state.length] = run[i][k];
        }
      }
      try {
        out[first + k] = at(times[k], network.full.inFull(state, values), values);
      } catch (InfiniteR0Exception e) {
        out[first + k] = Double.POSITIVE_INFINITY;
      } catch (NoResultException e) {
        throw LabException.within("At time " + Numbers.brief(times[k]) + ": ", e);
      }
    }
  }

  private double at(double time, double[] state, double[] values) {
    double[] sizes = network.populationSizes(state);
    double[] rare = new double[state.length];
    for (int i = 0; i < state.length; i++) {
      state[i] = Math.max(state[i], TRACE * (sizes[i] > 0 ? sizes[i] : 1));
      rare[i] = network.isInfected[i] ? RARE * state[i] : state[i];
    }
    code.evaluate(time, state, values, rates);
    jacobian.at(time, rare, values);
    perHead.clearSlopes();
    for (int flow = 0; flow < rates.length; flow++) {
      int from = network.source[flow];
      int to = network.target[flow];
      boolean fromInfected = from >= 0 && network.isInfected[from];
      if (network.changesSign(flow) && !network.isInfection[flow]) {
        takeOutReturns(flow, state);
      }
      if (fromInfected) {
        perHead.departures[from][from] += rates[flow] / state[from];
      }
      if (to >= 0 && network.isInfected[to]) {
        boolean infection = network.isInfection[flow];
        double[] gains = (infection ? perHead.infections : perHead.arrivals)[to];
        boolean shared = (infection || !fromInfected) && share(flow, state, gains);
        if (!shared && !fromInfected && isPiecewise) {
          // With the infected rare, a branch such as if(I > 500, ...) may be switched off.
          jacobian.at(time, state, values);
          share(flow, state, gains);
          jacobian.at(time, rare, values);
        }
        if (!shared && fromInfected) {
          gains[from] += rates[flow] / state[from];
        }
      }
    }
    return new NextGenerationMatrix(perHead).radius();
  }

  /** Books the second term of a net flow, such as m12*I1 - m21*I2, as the flow back that it is. */
  private void takeOutReturns(int flow, double[] state) {
    Arrays.fill(row, 0);
    jacobian.addRate(flow, 1, row);
    double steepest = Vectors.largest(Vectors.pick(row, network.infected));
    double onward = 0;
    double back = 0;
    for (int j : network.infected) {
      boolean isEnd = j == network.target[flow];
      if (isEnd && row[j] < -NEGLIGIBLE * steepest) {
        back = -row[j] * state[j];
        perHead.departures[j][j] -= row[j];
        if (network.source[flow] >= 0) {
          perHead.arrivals[network.source[flow]][j] -= row[j];
        }
      } else {
        onward += Math.max(0, row[j]) * state[j];
      }
    }
    double rest = rates[flow] + back;
    rates[flow] = Math.abs(rest) < NEGLIGIBLE * back ? onward : rest; // Else it is all rounding.
  }

  /** Shares a flow among the infected who drive it, other than its source; false if none does. */
  private boolean share(int flow, double[] state, double[] gains) {
    Arrays.fill(row, 0);
    jacobian.addRate(flow, 1, row);
    double driven = 0;
    for (int j : network.infected) {
      row[j] = j == network.source[flow] ? 0 : Math.max(0, row[j]);
      driven += row[j] * state[j];
    }
    if (driven == 0) {
      return false;
    }
    double rate = rates[flow];
    for (int j : network.infected) {
      gains[j] += row[j] / driven * rate;
    }
    return true;
  }
}
