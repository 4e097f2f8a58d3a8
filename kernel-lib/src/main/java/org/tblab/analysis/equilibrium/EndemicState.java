package org.tblab.analysis.equilibrium;

import java.util.List;
import java.util.Optional;
import org.tblab.analysis.network.FlowBalance;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.model.Model;
import org.tblab.model.inference.FullModel;
import org.tblab.support.Internal;

/**
 * The stable endemic state as a function of a model's values, for callers that need it many times.
 * It prints nothing and ignores interventions. It holds scratch space, so each thread takes its
 * own.
 */
@Internal
public final class EndemicState {
  private final FlowBalance balance;

  private EndemicState(FlowBalance balance) {
    this.balance = balance;
  }

  /** With rates that depend on {@code t} held at the given time. */
  public static EndemicState of(Model model, double time) {
    return new EndemicState(new FlowBalance(FlowNetwork.infectious(FullModel.of(model)), time));
  }

  /**
   * By the full search; the most infected if there are several. Tallies keep their first values.
   */
  public Optional<double[]> stable(double[] values) {
    return mostInfectedStable(new EquilibriumSearch(balance, values).all()).map(this::asWritten);
  }

  /** By Newton's method from a guess, which is far quicker; empty unless endemic and stable. */
  public Optional<double[]> near(double[] values, double[] guess) {
    EquilibriumSearch search = new EquilibriumSearch(balance, values);
    return Optional.ofNullable(search.near(balance.network.full.inFull(guess, values)))
        .map(search::withStability)
        .filter(found -> found.endemic() && found.stable())
        .map(this::asWritten);
  }

  private double[] asWritten(Equilibrium found) {
    return balance.network.full.asWritten(found.state());
  }

  static Optional<Equilibrium> mostInfectedStable(List<Equilibrium> all) {
    return all.stream().filter(e -> e.endemic() && e.stable()).reduce((less, more) -> more);
  }
}
