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
import org.tblab.model.inference.ModelDraft;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;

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
    return isHomogeneous(number.balance, values) && !number.limit(values).steady()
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
    ModelDraft draft = new ModelDraft(network.full.model);
    draft.flows.addAll(structure.flows());
    draft.infected.addAll(structure.infected());
    List<Expr> gains = new ArrayList<>();
    for (int f = 0; f < network.flows; f++) {
      Expr rate = structure.flows().get(f).rate();
      if (network.isLive(network.source[f]) != network.isLive(network.target[f])) {
        gains.add(network.isLive(network.target[f]) ? rate : Algebra.negate(rate));
      }
    }
    List<String> live = Arrays.stream(network.live(i -> true)).mapToObj(network::name).toList();
    String growth =
        Stream.iterate("growth", name -> name + "0")
            .filter(name -> structure.kind(name).isEmpty())
            .findFirst()
            .orElseThrow();
    Expr size = Algebra.sum(live.stream().<Expr>map(Expr.Sym::new).toList());
    draft.lets.put(growth, Algebra.divide(Algebra.sum(gains), size));
    for (String name : live) {
      Expr rate = Algebra.product(new Expr.Sym(growth), new Expr.Sym(name));
      draft.flows.add(new Flow(name, null, rate, false, null));
    }
    int first = structure.parameters().size();
    double[] all = Arrays.copyOf(values, first + network.size);
    System.arraycopy(network.initialState(values, 0), 0, all, first, network.size);
    return draft.model().withValues(all);
  }
}
