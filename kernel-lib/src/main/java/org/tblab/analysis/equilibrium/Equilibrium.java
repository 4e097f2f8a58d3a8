package org.tblab.analysis.equilibrium;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.tblab.analysis.network.ConservedTotal;
import org.tblab.analysis.network.FlowBalance;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.numerics.Eigenvalues;
import org.tblab.numerics.Vectors;
import org.tblab.support.Internal;
import org.tblab.support.NoResultException;

/**
 * A steady state, with what its Jacobian says of it.
 *
 * @param eigenvalues largest real part first, without the zeros that come from conserved totals,
 *     tallies and a continuum of disease-free states
 * @param counting the tallies that keep growing in this state
 */
@SuppressWarnings("ArrayRecordComponent")
@Internal
public record Equilibrium(
    double[] state, boolean endemic, List<Complex> eigenvalues, int[] counting) {
  /** A real part below this share of the fastest rate is rounding error, and counts as zero. */
  private static final double ROUNDING = 1e-14;

  /** Stands for zero where a slope is infinite there. Its square does not underflow. */
  private static final double BESIDE_ZERO = 1e-140;

  /**
   * A slope beyond this counts as infinite: it comes from a term such as sqrt(I) at {@link
   * #BESIDE_ZERO}.
   */
  private static final double INFINITE_SLOPE = 1e20;

  /** A tally is steady if its net change is below this share of its gross flows. */
  private static final double STEADY = 1e-9;

  static Equilibrium at(
      double[] state, FlowBalance balance, double[] values, List<ConservedTotal> conserved) {
    FlowNetwork network = balance.network;
    balance.evaluate(state, values);
    balance.differentiate(state, values);
    if (Arrays.stream(balance.infections).anyMatch(row -> !Double.isFinite(Vectors.largest(row)))) {
      // A rate such as S*sqrt(I) has no slope at zero, but its stability shows just beside zero.
      balance.differentiate(
          Arrays.stream(state).map(x -> x == 0 ? BESIDE_ZERO : x).toArray(), values);
    }
    boolean endemic = network.totalInfected(state) > 0;
    List<Complex> eigenvalues = new ArrayList<>();
    if (endemic || balance.feeder(1) >= 0 || balance.feeder(-1) >= 0) {
      int[] all = network.live(i -> true);
      eigenvalues.addAll(
          eigenvaluesAmong(balance, all, ConservedTotal.withFixed(conserved, network, all)));
    } else { // The Jacobian is block triangular.
      int[] uninfected = network.live(i -> !network.isInfected[i]);
      List<ConservedTotal> kept = ConservedTotal.withoutInfection(balance);
      eigenvalues.addAll(
          eigenvaluesAmong(balance, network.live(i -> network.isInfected[i]), List.of()));
      eigenvalues.addAll(
          eigenvaluesAmong(
              balance, uninfected, ConservedTotal.withFixed(kept, network, uninfected)));
      eigenvalues.sort(Comparator.comparingDouble(Complex::getReal).reversed());
    }
    int[] counting =
        Vectors.where(network.size, i -> network.isTally[i] && !balance.isSteady(i, state, STEADY));
    return new Equilibrium(state, endemic, eigenvalues, counting);
  }

  /** The eigenvalues among some compartments, for disturbances that keep the totals. */
  private static List<Complex> eigenvaluesAmong(
      FlowBalance balance, int[] among, List<ConservedTotal> totals) {
    int[] kept =
        Arrays.stream(among).filter(i -> totals.stream().allMatch(t -> t.place() != i)).toArray();
    double[][] matrix = balance.slopes(kept);
    double scale = 0;
    for (int i = 0; i < kept.length; i++) {
      for (ConservedTotal total : totals) {
        double slope = balance.slope(kept[i], total.place());
        if (slope != 0) {
          Vectors.add(matrix[i], -slope, Vectors.pick(total.weights(), kept));
        }
      }
      if (!Double.isFinite(Vectors.largest(matrix[i]))) {
        throw new NoResultException(
            ("Stability is not defined: the flows of %s have no finite slope at an equilibrium."
                    + " Look for a division by zero, or a root or a power below 1 of zero.")
                .formatted(balance.network.names(kept[i])));
      }
      double own = balance.grossSlope(kept[i], kept[i]);
      scale = own < INFINITE_SLOPE ? Math.max(scale, own) : scale;
    }
    double noise = ROUNDING * scale;
    return Eigenvalues.of(matrix).stream()
        .map(z -> Math.abs(z.getReal()) <= noise ? new Complex(0, z.getImaginary()) : z)
        .map(
            z -> z.abs() < INFINITE_SLOPE ? z : new Complex(z.getReal() * Double.POSITIVE_INFINITY))
        .toList();
  }

  public String kind() {
    return endemic ? "endemic" : "disease-free";
  }

  /** The largest real part. */
  double leading() {
    return eigenvalues.isEmpty() ? 0 : eigenvalues.get(0).getReal();
  }

  public boolean stable() {
    return eigenvalues.isEmpty() || leading() < 0;
  }

  public int unstableDirections() {
    return (int) eigenvalues.stream().filter(z -> z.getReal() > 0).count();
  }
}
