package org.tblab.report;

import com.google.common.base.Suppliers;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.numerics.Vectors;
import org.tblab.simulation.Simulation;
import org.tblab.simulation.Tolerance;
import org.tblab.support.Numbers;
import org.tblab.system.CompiledModel;
import org.tblab.system.Jacobian;
import org.tblab.system.RunFailedException;

/** Chooses how long to simulate: until nearly all the movement is over, as seen in one long run. */
final class PlotHorizon {
  /** The times at which the long run is read. */
  private static final int PROBES = 240;

  /** A run that needs more steps counts as one that never settles. */
  private static final int STEP_LIMIT = 20_000;

  /** A compartment has settled once it stays within this share of the largest swing. */
  private static final double SETTLED = 0.04;

  /**
   * A run that never settles is shown for this many times the shortest stay in an infected state.
   */
  private static final int GENERATIONS = 100;

  private final Model model;
  private final double[] stays;
  private final double lastChange;
  private final double[] times = new double[PROBES + 1];
  private final Supplier<double[][]> run = Suppliers.memoize(this::probe);

  PlotHorizon(Model model) {
    this.model = model;
    CompiledModel compiled = CompiledModel.of(model);
    double[] state = model.initialState();
    Jacobian jacobian = compiled.jacobian().at(0, state, model.values());
    double[][] slopes = new double[state.length][jacobian.width()];
    for (int flow = 0; flow < model.structure().flows().size(); flow++) {
      if (compiled.source(flow) >= 0) {
        jacobian.addRate(flow, 1, slopes[compiled.source(flow)]);
      }
    }
    stays = IntStream.range(0, state.length).mapToDouble(i -> 1 / Math.abs(slopes[i][i])).toArray();
    Structure structure = model.structure();
    lastChange =
        structure.interventions().stream()
            .mapToDouble(
                change ->
                    Stream.concat(Stream.of(change.time()), change.timings().values().stream())
                        .mapToDouble(time -> structure.evaluate(time, 0, state, model.values()))
                        .sum())
            .filter(time -> time > 0 && Double.isFinite(time))
            .max()
            .orElse(0);
  }

  /** A round end for a plot of these compartments, which takes in every intervention. */
  double of(List<String> compartments) {
    double settled = 0;
    double[][] path = run.get();
    List<double[]> curves =
        path.length == 0
            ? List.of()
            : compartments.stream().map(name -> total(name, path)).filter(this::settles).toList();
    double swing = curves.stream().mapToDouble(PlotHorizon::swing).max().orElse(0);
    for (double[] curve : curves) {
      for (int i = 0; i < PROBES; i++) {
        if (Math.abs(curve[i] - curve[PROBES]) > SETTLED * swing) {
          settled = Math.max(settled, times[i + 1]);
        }
      }
    }
    double end =
        settled > 0 ? 1.1 * settled : GENERATIONS * stays(model.infected()).min().orElse(1);
    return roundedUp(Math.max(end, 1.3 * lastChange));
  }

  /** A compartment's curve, added up over any strata. */
  private double[] total(String name, double[][] path) {
    Structure structure = model.structure();
    double[] total = new double[times.length];
    for (String cell : structure.strata().map(strata -> strata.cells(name)).orElse(List.of(name))) {
      Vectors.add(total, 1, path[structure.index(cell)]);
    }
    return total;
  }

  /**
   * Whether the curve is nearly level over the last two thirds of the run. Running totals and
   * cycles are not.
   */
  private boolean settles(double[] curve) {
    int late = 0;
    while (times[late] < times[PROBES] / 3) {
      late++;
    }
    return swing(Arrays.copyOfRange(curve, late, curve.length)) <= SETTLED * swing(curve);
  }

  private static double swing(double[] curve) {
    var range = Arrays.stream(curve).summaryStatistics();
    return range.getMax() - range.getMin();
  }

  /** A run at times that grow geometrically; empty if it cannot be finished. */
  private double[][] probe() {
    double first = 0.05 * stays(model.compartments()).min().orElse(1);
    double last = 100 * stays(model.compartments()).max().orElse(100) + 4 * lastChange;
    Arrays.setAll(times, i -> i == 0 ? 0 : first * Math.pow(last / first, (double) i / PROBES));
    try {
      return Simulation.of(model, times, model.compartments().toArray(String[]::new))
          .with(Tolerance.of(1e-5))
          .withStepLimit(STEP_LIMIT)
          .solver()
          .solve(model.values());
    } catch (RunFailedException endless) {
      return new double[0][];
    }
  }

  private DoubleStream stays(List<String> compartments) {
    return compartments.stream()
        .mapToDouble(name -> stays[model.structure().index(name)])
        .filter(stay -> stay > 0 && stay < 1e12);
  }

  private static double roundedUp(double time) {
    double unit = Math.pow(10, Math.floor(Math.log10(time)));
    return DoubleStream.of(1, 1.5, 2, 3, 4, 5, 6, 8, 10)
        .map(step -> Double.parseDouble(Numbers.brief(step * unit)))
        .filter(round -> round >= time)
        .findFirst()
        .orElse(time);
  }
}
