package org.tblab.analysis.strain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.tblab.analysis.network.FlowBalance;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.analysis.r0.ReproductionNumber;
import org.tblab.expr.Algebra;
import org.tblab.expr.Expr;
import org.tblab.model.Flow;
import org.tblab.model.Model;
import org.tblab.model.Structure;
import org.tblab.model.inference.FullModel;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;

/**
 * A population whose rates all double when it does may grow for ever, while its shares settle.
 * Thinning every compartment at the rate of growth gives a model with those shares as equilibria.
 */
@Internal
public final class SteadyShares {
  /** The relative error within which rates double. */
  private static final double ROUNDING = 1e-10;

  private SteadyShares() {}

  /** The model of the shares; empty if the population settles, or its shares need not. */
  public static Optional<Model> of(Model model) {
    ReproductionNumber number = ReproductionNumber.frozen(FullModel.of(model), 0);
    double[] values = model.values();
    return !number.limit(values).steady() && isHomogeneous(number.balance, values)
        ? Optional.of(thinned(number.network, values))
        : Optional.empty();
  }

  private static boolean isHomogeneous(FlowBalance balance, double[] values) {
    FlowNetwork network = balance.network;
    double[] state = network.genericOccupied(network.initialState(values, 0));
    balance.evaluate(state, values);
    double[] doubled = Vectors.scaled(2, balance.rates);
    balance.evaluate(Vectors.scaled(2, state), values);
    int[] live = network.live(i -> true);
    return Vectors.isClose(doubled, balance.rates, ROUNDING)
        && Arrays.stream(live).allMatch(i -> network.isSamePopulation(i, live[0]));
  }

  private static Model thinned(FlowNetwork network, double[] values) {
    Structure structure = network.structure;
    List<String> lines = new ArrayList<>();
    double[] start = network.initialState(values, 0);
    for (int i = 0; i < start.length; i++) {
      lines.add("compartment " + network.name(i) + " = " + Numbers.exact(start[i]));
    }
    for (String name : structure.parameters()) {
      lines.add("parameter " + name + " = " + Numbers.exact(values[structure.slot(name)]));
    }
    structure.lets().forEach((name, let) -> lines.add("let " + name + " = " + let.text()));
    List<Expr> gains = new ArrayList<>();
    for (int f = 0; f < network.flows; f++) {
      Flow flow = structure.flows().get(f);
      lines.add(flow.text());
      if (network.isLive(network.source[f]) != network.isLive(network.target[f])) {
        gains.add(network.isLive(network.target[f]) ? flow.rate() : Algebra.negate(flow.rate()));
      }
    }
    List<String> live = Arrays.stream(network.live(i -> true)).mapToObj(network::name).toList();
    String growth =
        Stream.iterate("growth", name -> name + "0")
            .filter(name -> structure.kind(name).isEmpty() && !structure.flowNames().contains(name))
            .findFirst()
            .orElseThrow();
    lines.add(
        "let %s = (%s)/(%s)".formatted(growth, Algebra.sum(gains).text(), String.join("+", live)));
    live.forEach(name -> lines.add("%s -> : %s*%s".formatted(name, growth, name)));
    lines.add("infected " + String.join(", ", structure.infected()));
    return Model.parse(String.join("\n", lines));
  }
}
