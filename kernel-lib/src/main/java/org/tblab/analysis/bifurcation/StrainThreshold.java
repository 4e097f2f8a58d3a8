package org.tblab.analysis.bifurcation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;
import org.tblab.analysis.network.FlowNetwork;
import org.tblab.analysis.r0.ReproductionNumber;
import org.tblab.analysis.r0.Threshold;
import org.tblab.analysis.strain.Strains;
import org.tblab.analysis.strain.Strains.Strain;
import org.tblab.model.Model;
import org.tblab.numerics.Vectors;
import org.tblab.support.Feedback;
import org.tblab.support.NoResultException;

/**
 * The value at which R0 is 1 or, where another strain keeps it above 1, at which one strain's is.
 *
 * @param strain null if it is the threshold of R0 itself
 */
record StrainThreshold(double value, @Nullable Strain strain, List<String> notices) {
  /** An entry of a null vector that sums to 1 is rounding error below this. */
  private static final double ROUNDING = 1e-9;

  static StrainThreshold of(Model model, String name, ReproductionNumber number) {
    StrainThreshold found;
    try {
      found = nearest(model, name, null, ReproductionNumber::at);
    } catch (NoResultException none) {
      double current = model.values()[model.structure().slot(name)];
      found =
          byStrain(model, name, new Strains(number.network, model.values())).stream()
              .min(Comparator.comparingDouble(one -> Math.abs(one.value - current)))
              .orElseThrow(() -> none);
    }
    found.notices.forEach(Feedback::notice);
    return found;
  }

  private static List<StrainThreshold> byStrain(Model model, String name, Strains strains) {
    List<StrainThreshold> found = new ArrayList<>();
    for (Strain strain : strains.all.size() > 1 ? strains.all : List.<Strain>of()) {
      try {
        found.add(
            nearest(
                model,
                name,
                strain,
                (number, values) -> strains.r0(strain, number.limit(values).state(), values)));
      } catch (NoResultException unmoved) {
        // The value does not take this strain to its threshold; it may take another.
      }
    }
    return found;
  }

  private static StrainThreshold nearest(
      Model model,
      String name,
      @Nullable Strain strain,
      ToDoubleBiFunction<ReproductionNumber, double[]> measure) {
    try (Feedback.Diversion diversion = Feedback.divert()) {
      double value = Threshold.frozen(model, name, measure).nearest("bifurcationCoefficients");
      return new StrainThreshold(value, strain, diversion.notices());
    }
  }

  /** The null vector with the strain's own entries summing to 1, for the others may be negative. */
  double[] scaled(double[] right, int[] infected) {
    Strain own = strain;
    if (own == null || Arrays.stream(right).allMatch(entry -> entry > -ROUNDING)) {
      return right;
    }
    int[] places = Vectors.where(infected.length, k -> own.cycle().contains(infected[k]));
    return Vectors.scaled(1 / Vectors.sum(Vectors.pick(right, places)), right);
  }

  /** What the bifurcation means while another strain is above its threshold; else empty. */
  String caveat(FlowNetwork network, double[] w) {
    if (strain == null) {
      return "";
    }
    int[] negative = network.live(i -> network.isInfected[i] && w[i] < -ROUNDING);
    return "This is where the R0 of %s alone is 1. Another strain is above its threshold, so %s. `invasion` shows which strains last."
        .formatted(
            strain.quoted(),
            negative.length == 0
                ? "the state that branches off is unstable to that strain"
                : "the branch is negative in %s, and no population is on it"
                    .formatted(network.names(negative)));
  }
}
