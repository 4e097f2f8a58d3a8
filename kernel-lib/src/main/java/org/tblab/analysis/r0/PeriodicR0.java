package org.tblab.analysis.r0;

import java.util.Arrays;
import java.util.List;
import org.tblab.analysis.network.DiseaseFreeSolver;
import org.tblab.analysis.network.DiseaseFreeSolver.Limit;
import org.tblab.analysis.network.FlowBalance;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.analysis.periodic.DiseaseFreeOrbit;
import org.tblab.analysis.periodic.Forcing;
import org.tblab.analysis.periodic.Monodromy;
import org.tblab.analysis.periodic.Period;
import org.tblab.numerics.StrongComponents;

/**
 * Wang and Zhao's (2008) R0 for one set of values. The means of F and V over the period say which
 * compartments take part, and give a first guess.
 */
final class PeriodicR0 {
  /**
   * If the period is below this share of every stay, the mean rates give R0 to about its square,
   * while the growth over one period would be lost in rounding.
   */
  private static final double BRIEF = 1e-5;

  /** Where the population goes at the mean rates. */
  final Limit limit;

  private final Forcing forcing;
  private final FlowBalance mean;
  private final double[] start;
  private final double[] values;

  PeriodicR0(FlowNetwork network, double time, Period period, double[] values) {
    this.values = values;
    forcing = new Forcing(network, time, period, values);
    mean = forcing.mean();
    DiseaseFreeSolver solver = new DiseaseFreeSolver(mean);
    start = solver.start(values);
    limit = solver.find(values);
  }

  /** On the orbit that belongs to one of the limit's states. */
  double at(double[] state) {
    DiseaseFreeOrbit orbit = orbit(state);
    StabilityCheck.requireClosed(mean);
    NextGenerationMatrix matrix = new NextGenerationMatrix(mean);
    double guess = matrix.radius();
    List<Monodromy> parts = parts(orbit, matrix.chain);
    double fastest =
        Arrays.stream(matrix.chain).mapToDouble(i -> mean.departures[i][i]).max().orElse(0);
    double r0 =
        guess == 0 || fastest * forcing.period.length() < BRIEF
            ? guess
            : parts.stream().mapToDouble(part -> part.r0(guess)).max().orElse(0);
    if (Double.isInfinite(r0)) {
      throw new InfiniteR0Exception(
          "R0 is infinite: over a period, the infected do not fall even without new infections."
              + " Mark every flow of new infection with `=>`, and look for a negative rate.");
    }
    new StabilityCheck(mean, state, matrix.chain).require(r0, () -> exponent(parts));
    return r0;
  }

  /** The leading Floquet exponent of the infected. */
  double exponent() {
    DiseaseFreeOrbit orbit = orbit(limit.state());
    return exponent(parts(orbit, mean.network.live(i -> mean.network.isInfected[i])));
  }

  private static double exponent(List<Monodromy> parts) {
    return parts.stream().mapToDouble(Monodromy::exponent).max().orElse(0);
  }

  boolean hasSteadyOrbit() {
    return orbit(limit.state()).isSteady();
  }

  /** Leaves the mean balance differentiated along it. */
  private DiseaseFreeOrbit orbit(double[] state) {
    DiseaseFreeOrbit orbit = new DiseaseFreeOrbit(forcing, limit, state, start);
    mean.differentiateAlong(orbit::at, values);
    return orbit;
  }

  /** Strains are taken apart, since one may outgrow another beyond any scale and then fall back. */
  private List<Monodromy> parts(DiseaseFreeOrbit orbit, int[] among) {
    return StrongComponents.of(StabilityCheck.magnitudes(mean, among)).stream()
        .map(places -> Arrays.stream(places).map(k -> among[k]).sorted().toArray())
        .map(block -> new Monodromy(forcing, orbit, block))
        .toList();
  }
}
