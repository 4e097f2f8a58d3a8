package org.tblab.analysis.bifurcation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.tblab.analysis.BifurcationCoefficients;
import org.tblab.analysis.equilibrium.EquilibriumSearch;
import org.tblab.analysis.network.ConservedTotal;
import org.tblab.analysis.network.ConstantRatesNotice;
import org.tblab.analysis.network.DiseaseFreeResponse;
import org.tblab.analysis.network.FlowBalance;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.analysis.r0.ReproductionNumber;
import org.tblab.analysis.strain.SteadyShares;
import org.tblab.model.Feature;
import org.tblab.model.FeatureSupport;
import org.tblab.model.Model;
import org.tblab.model.inference.FullModel;
import org.tblab.numerics.DenseLu;
import org.tblab.numerics.Eigenvalues;
import org.tblab.numerics.Vectors;
import org.tblab.support.Feedback;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;

/** Computes {@link BifurcationCoefficients} from the exact second derivatives. */
@Internal
public final class CentreManifold {
  /** Below this share of the fastest rate, a times the population is rounding error. */
  private static final double ZERO_A = 1e-13;

  /** An eigenvalue below this share of the fastest rate counts as zero. */
  private static final double ZERO_EIGENVALUE = 1e-12;

  private static final FeatureSupport FEATURES =
      new FeatureSupport(
          "The centre manifold method",
          Feature.RATES_IN_TIME,
          Feature.INTERVENTIONS,
          Feature.PIECEWISE_RATES,
          Feature.TRIGGERS);

  private CentreManifold() {}

  public static BifurcationCoefficients coefficients(Model written, String typed) {
    FEATURES.require(written.structure());
    String name = written.structure().settable(typed);
    Model free = written.freeing(List.of(name));
    Optional<Model> shares = SteadyShares.of(free);
    if (shares.isPresent()) {
      new ConstantRatesNotice(free, List.of(name), 0)
          .giveForInterventions("bifurcationCoefficients");
      Feedback.notice(
          "The population never settles, so this is the bifurcation of its shares. Growth thins the"
              + " infected, which `r0` does not count, so the threshold differs from that of R0.");
    }
    Model model = shares.orElse(free);
    int slot = model.structure().slot(name);
    double[] values = model.values();
    ReproductionNumber number = ReproductionNumber.frozen(FullModel.of(model), 0);
    StrainThreshold threshold = StrainThreshold.of(model, name, number);
    values[slot] = threshold.value();
    FlowBalance balance = number.balance;
    FlowNetwork network = number.network;
    EquilibriumSearch search = new EquilibriumSearch(balance, values);
    double[] state = number.diseaseFreeState(values);
    if (ConservedTotal.withoutInfection(balance).size() > search.totals.size()) {
      throw new NoResultException(
          "No endemic state branches off at R0 = 1: this model has a continuum of disease-free"
              + " states, and an outbreak ends at another of them. Add births or waning immunity.");
    }
    int[] infected = network.live(i -> network.isInfected[i]);
    double rate = checkSimpleZero(balance, infected);
    double[] right = threshold.scaled(nullVector(balance.slopes(infected)), infected);
    double[] left = nullVector(Vectors.transpose(balance.slopes(infected)));
    double[] v =
        Vectors.spread(Vectors.scaled(1 / Vectors.dot(left, right), left), infected, network.size);
    DiseaseFreeResponse response = new DiseaseFreeResponse(balance, state, values);
    double[] w =
        response.row(withUninfected(balance, Vectors.spread(right, infected, network.size)));
    double[] weights = network.flowWeights(v, v);
    double a = response.second(weights, w, w);
    double b = response.second(weights, w, response.direction(slot));
    if (!Double.isFinite(a + b)) {
      throw new NoResultException(
          "The rates have no second derivatives at the disease-free state, so a and b are not"
              + " defined. `bifurcation` shows the direction.");
    }
    boolean cancels = Math.abs(a) * Vectors.largest(search.sampler.scale) < ZERO_A * rate;
    return new BifurcationCoefficients(
        name, values[slot], cancels ? 0 : a, b, threshold.caveat(network, w));
  }

  /** Returns the fastest rate among the infected, by which zero was judged. */
  private static double checkSimpleZero(FlowBalance balance, int[] infected) {
    double rate =
        Arrays.stream(infected).mapToDouble(i -> balance.grossSlope(i, i)).max().orElse(0);
    if (Eigenvalues.of(balance.slopes(infected)).stream()
            .filter(z -> z.abs() < ZERO_EIGENVALUE * rate)
            .count()
        > 1) {
      throw new NoResultException(
          "Zero is a repeated eigenvalue at R0 = 1, as when two strains reach their thresholds"
              + " together, so a and b are not defined. `bifurcation` shows the branches.");
    }
    return rate;
  }

  /** By inverse iteration, with entries that sum to 1. */
  private static double[] nullVector(double[][] singular) {
    double[] vector = new double[singular.length];
    Arrays.fill(vector, 1);
    DenseLu factors = new DenseLu(singular);
    for (int step = 0; step < 3; step++) {
      vector = factors.solve(vector);
      vector = Vectors.scaled(1 / Vectors.sum(vector), vector);
    }
    return vector;
  }

  /** Completes the right null vector, so that it changes no conserved total. */
  private static double[] withUninfected(FlowBalance balance, double[] w) {
    FlowNetwork network = balance.network;
    int[] others = network.live(i -> !network.isInfected[i]);
    double[] push = new double[others.length];
    Arrays.setAll(
        push,
        k ->
            Arrays.stream(network.infected)
                .mapToDouble(j -> balance.slope(others[k], j) * w[j])
                .sum());
    double[] taken = Vectors.scaled(-1, Vectors.pick(network.withoutInfection(w), others));
    double[] rest = balance.eliminate(others, 0).solve(push, taken);
    return Vectors.add(Vectors.spread(rest, others, network.size), 1, w);
  }
}
