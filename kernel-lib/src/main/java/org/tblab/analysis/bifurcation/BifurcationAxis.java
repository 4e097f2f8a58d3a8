package org.tblab.analysis.bifurcation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tblab.analysis.equilibrium.ContinuationParameter;
import org.tblab.analysis.equilibrium.EquilibriumSearch;
import org.tblab.analysis.network.FlowBalance;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.model.Model;
import org.tblab.model.inference.FullModel;
import org.tblab.simulation.Axis;
import org.tblab.simulation.table.AxisGrid;

/** The axis of a bifurcation diagram, and the model at any value along it. */
final class BifurcationAxis {
  /**
   * An axis from 0 has no logarithm there, so it is followed down to this share of its next value.
   */
  private static final double NEAR_ZERO = 1e-9;

  /** The relative error of a value that was found as a limit. */
  private static final double SAME_VALUE = 1e-9;

  final Model model;
  final String name;
  final FlowNetwork network;

  /** The user's values, in order. */
  final double[] stops;

  final ContinuationParameter.ModelValue parameter;

  /** The range of the continuation parameter's coordinate. */
  final double low;

  final double high;

  private final FlowBalance balance;

  BifurcationAxis(Model original, Axis axis) {
    AxisGrid grid = AxisGrid.of(original, axis);
    model = grid.model();
    name = grid.names().get(0);
    stops = Arrays.stream(axis.values()).sorted().distinct().toArray();
    if (stops.length < 2) {
      throw new IllegalArgumentException(
          "A bifurcation diagram needs a range, as in vary(\"%s\", linspace(0, 1, 101)). For one value, use `equilibria`."
              .formatted(name));
    }
    // In logarithms, a compartment that vanishes with the value does so along a straight line.
    parameter =
        new ContinuationParameter.ModelValue(
            grid.slot(0), first() < 0 ? (last() - first()) / 10 : 0);
    low = parameter.coordinate(first() == 0 ? NEAR_ZERO * stops[1] : first());
    high = parameter.coordinate(last());
    FullModel full = FullModel.of(model);
    boolean holds =
        full.imbalance(values(first())).or(() -> full.imbalance(values(last()))).isEmpty();
    network = FlowNetwork.infectious(holds ? full : FullModel.unchanged(model));
    balance = new FlowBalance(network, 0);
  }

  double first() {
    return stops[0];
  }

  double last() {
    return stops[stops.length - 1];
  }

  double[] values(double value) {
    double[] values = model.values();
    values[parameter.slot()] = value;
    return values;
  }

  EquilibriumSearch at(double value) {
    return new EquilibriumSearch(balance, values(value));
  }

  /** The user's value that this one equals to within {@link #SAME_VALUE}; else the value itself. */
  double snapped(double value) {
    double tolerance = SAME_VALUE * (Math.abs(value) + parameter.unit());
    return Arrays.stream(stops)
        .filter(s -> Math.abs(s - value) <= tolerance)
        .findAny()
        .orElse(value);
  }

  /** So many values from end to end, spaced as the stops are. */
  double[] spread(int count) {
    return IntStream.range(0, count)
        .mapToDouble(
            i -> {
              double place = i * (stops.length - 1.0) / (count - 1);
              int below = (int) place;
              return place == below
                  ? stops[below]
                  : snapped(stops[below] + (place - below) * (stops[below + 1] - stops[below]));
            })
        .toArray();
  }
}
