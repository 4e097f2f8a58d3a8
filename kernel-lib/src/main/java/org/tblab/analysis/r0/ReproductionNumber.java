package org.tblab.analysis.r0;

import java.util.Collection;
import org.tblab.analysis.network.ConstantRatesNotice;
import org.tblab.analysis.network.DiseaseFreeSolver;
import org.tblab.analysis.network.DiseaseFreeSolver.Limit;
import org.tblab.analysis.network.FlowBalance;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.analysis.network.NoDiseaseFreeStateException;
import org.tblab.model.Feature;
import org.tblab.model.FeatureSupport;
import org.tblab.model.Model;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;
import org.tblab.support.Spelling;

/**
 * R0 as a function of a model's values, for callers that need it many times. It prints nothing and
 * ignores interventions. It holds scratch space, so each thread takes its own.
 */
@Internal
public final class ReproductionNumber {
  /**
   * In a population that never settles, R0 has a limit if it changes by less than this share over
   * the last quarter of the steps.
   */
  private static final double SETTLED = 1e-5;

  /**
   * Rates are held at one time and interventions are left out, as {@link #notice} tells the user.
   */
  private static final FeatureSupport FEATURES =
      new FeatureSupport(
          "The next-generation method", Feature.RATES_IN_TIME, Feature.INTERVENTIONS);

  public final FlowNetwork network;
  public final FlowBalance balance;
  public final DiseaseFreeSolver diseaseFree;

  ReproductionNumber(FlowNetwork network, double time) {
    FEATURES.require(network.structure);
    this.network = network;
    balance = new FlowBalance(network, time);
    diseaseFree = new DiseaseFreeSolver(balance);
  }

  public static ReproductionNumber of(Model model) {
    return of(model, 0);
  }

  /** For a run that starts at the given time. */
  public static ReproductionNumber of(Model model, double time) {
    return new ReproductionNumber(FlowNetwork.forR0(model), time);
  }

  /**
   * R0 for values laid out as {@link Model#values}.
   *
   * @throws NoResultException with the cause, where there is no finite R0
   */
  public double at(double[] values) {
    return at(diseaseFree.find(values), values);
  }

  /**
   * The balance must be differentiated at the limit, as {@link DiseaseFreeSolver#find} leaves it.
   */
  public double at(Limit limit, double[] values) {
    int carrier = balance.hiddenCarrier();
    if (carrier >= 0) {
      throw new NoResultException(
          ("R0 would miss the cases that come from %s with nobody else infected, as by relapse."
                  + " Add %<s to the `infected` line.")
              .formatted(network.names(carrier)));
    }
    double r0 = new NextGenerationMatrix(balance).radius();
    double[] earlier = limit.earlier();
    if (earlier == null) {
      return r0;
    }
    balance.differentiate(earlier, values);
    double before = new NextGenerationMatrix(balance).radius();
    if (Math.abs(r0 - before) <= SETTLED * r0) {
      return r0;
    } else if (r0 < before / 2) {
      return 0;
    }
    String message =
        ("This model has no disease-free state, and no R0: without infection %s. Balance births and"
                + " deaths, or use `effectiveR` for the reproduction number over time.")
            .formatted(limit.drift(network));
    throw r0 > 2 * before
        ? new InfiniteR0Exception(message)
        : new NoDiseaseFreeStateException(message);
  }

  /** R0, or infinity where it has no bound. */
  public double orInfinite(double[] values) {
    return orInfinite(diseaseFree.find(values), values);
  }

  double orInfinite(Limit limit, double[] values) {
    try {
      return at(limit, values);
    } catch (InfiniteR0Exception e) {
      return Double.POSITIVE_INFINITY;
    }
  }

  /** The steady state without infection; an error if the population never settles. */
  public double[] diseaseFreeState(double[] values) {
    Limit limit = diseaseFree.find(values);
    if (!limit.steady()) {
      throw new NoDiseaseFreeStateException(
          "This model has no disease-free state: without infection %s. Balance births and deaths."
              .formatted(limit.drift(network)));
    }
    return limit.state();
  }

  /** Whether the numbered flow is left out, to keep a population without births as it starts. */
  public boolean isPaused(int flow) {
    return network.paused.get(flow);
  }

  /** Says which values and which state a call used, where the user might expect others. */
  public void notice(Model model, String call, Collection<String> varied) {
    ConstantRatesNotice.notice(model, call, varied, balance.time);
    if (!network.paused.isEmpty()) {
      Feedback.notice(
          ("The susceptible are not replaced, and leave even without infection. So R0 is"
                  + " taken at the initial state, with the infected moved back, and does not count"
                  + " %s. `effectiveR` follows it over time.")
              .formatted(
                  Spelling.list(
                      network.paused.stream()
                          .mapToObj(f -> "`" + network.structure.flows().get(f).text() + "`")
                          .toList())));
    }
  }

  /** The compartment that an infected one's people go back to in a closed population, or -1. */
  public int origin(int compartment) {
    return network.origin[compartment];
  }
}
