package org.tblab.papers.published;

import static org.tblab.papers.ModelProperties.compartmentsWith;
import static org.tblab.papers.ModelProperties.falls;
import static org.tblab.papers.ModelProperties.isDiseaseFreeStable;
import static org.tblab.papers.ModelProperties.over;
import static org.tblab.papers.Quantities.endemic;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.tblab.analysis.check.Finding.Fault;
import org.tblab.model.Model;
import org.tblab.papers.ModelProperties;
import org.tblab.papers.Paper;
import org.tblab.papers.Quantities;
import org.tblab.support.Internal;
import org.tblab.support.Names;

/** The claims of Ibrahim and Egbetade, in the paper's order. */
@Internal
public final class IbrahimEgbetade {
  private static final String CITATION =
      "M. O. Ibrahim and S. A. Egbetade, “Effects of Vaccine Efficacy on Basic Reproduction Number"
          + " of a Vaccination Model of Tuberculosis”, Journal of the Nigerian Association of"
          + " Mathematical Physics, 2014 or later.";
  private static final String FORMULA =
      "beta*(mu*(1 - n) + q)*pi*(1 - f1)*(1 - f2)/(mu*(mu + q)*(mu + s)*(mu + epsilon))";
  private static final String UNPRINTED = "N and the values of γ, v, ρ, d and μ_T are assumed.";

  private static final String COUNTED = "Counted once, as the claim of Section 2's formula for R₀.";

  private IbrahimEgbetade() {}

  public static Paper paper() {
    Paper.Builder paper =
        Paper.builder(CITATION, ModelFiles.read("ibrahim-egbetade"))
            .scenario("Figure 1a", m -> m.with("f2", 0.01))
            .scenario("Figure 1b", m -> m.with("f2", 0.09))
            .scenario("Figure 2a", m -> m.with("f1", 0.01))
            .scenario("Figure 2b", m -> m.with("f1", 0.09))
            .let("V0", "n*pi*(1 - gamma)/(mu + q)");
    equations(paper);
    stability(paper);
    figures(paper, "1", "f1");
    figures(paper, "2", "f2");
    return paper
        .theorem(
            "Abstract",
            "A more effective vaccine, in the ten equations",
            "lowers R₀",
            m ->
                falls(over(m, ModelProperties::r0, "f1", 0.01, 0.9))
                    && falls(over(m, ModelProperties::r0, "f2", 0.01, 0.9)))
        .showing("R₀ at f₁ = 0.01 and 0.9", m -> over(m, ModelProperties::r0, "f1", 0.01, 0.9))
        .notCheckable(
            "Abstract",
            "Infectives and susceptibles fall steadily, to eradication in finite time",
            "No trajectory, initial values or level that counts as eradication is given.")
        .build();
  }

  private static void equations(Paper.Builder paper) {
    paper
        .statement(
            "Section 2",
            "The ten equations keep count of people",
            "whoever leaves one class enters one other",
            m -> compartmentsWith(m, Fault.UNBALANCED).isEmpty())
        .showing("unbalanced terms in", m -> names(compartmentsWith(m, Fault.UNBALANCED)))
        .note("The description of the classes implies this; the paper does not state it.")
        .asRemark()
        .statement(
            "Section 2",
            "The ten equations describe a human population",
            "no class is negative",
            m -> compartmentsWith(m, Fault.NEGATIVE).isEmpty())
        .showing("can go below zero", m -> names(compartmentsWith(m, Fault.NEGATIVE)))
        .note("The paper says this only of its endemic equilibrium.")
        .asRemark()
        .notCheckable(
            "Section 2",
            "N, the initial values, and γ, v, ρ, d and μ_T",
            "N is not defined, and these values are not printed.")
        .asRemark()
        .formula("Section 2", "R₀ of the ten equations", FORMULA, ModelProperties::r0)
        .showing("largest R₀ for γ, ρ and d from 0 to 1", IbrahimEgbetade::largestR0)
        .note(
            "The formula grows with the population, while every infection term in the equations for E and I is divided by N. The equations come from an earlier paper, and may have been miscopied.")
        .note(UNPRINTED);
  }

  private static void stability(Paper.Builder paper) {
    paper
        .formula(
            "Stability",
            "Disease-free equilibrium",
            "((1 - gamma)*(mu*(1 - n) + q)*pi/(mu*(mu + q)), V0, V0, V0, V0, V0, V0, n*mu*pi*(1 - gamma)/((mu + q)*(mu + v)), 0, 0, 0)",
            Quantities::diseaseFree)
        .cause(
            "It agrees once one of the six equal entries is left out.", IbrahimEgbetade::withVTwice)
        .note(
            "V₀ stands for the repeated nπ(1 − γ)/(μ + q). The extra entry may come from extracting the text.")
        .theorem(
            "Stability",
            "The disease-free equilibrium, by the equations' own R₀",
            "stable if R₀ < 1, unstable if R₀ > 1",
            m -> isDiseaseFreeStable(m) == (ModelProperties.r0(m) < 1))
        .note(UNPRINTED)
        .notCheckable(
            "Stability",
            "The endemic equilibrium is globally stable if R₀ > 1",
            "The proof is in another paper, and local stability cannot decide it.")
        .statement(
            "Stability",
            "The disease-free equilibrium, where the printed R₀ is below 1 (f₁ = 0.9)",
            "stable",
            m -> isDiseaseFreeStable(m.with("f1", 0.9)))
        .provided(m -> printed(m.with("f1", 0.9)) < 1)
        .showing("printed R₀", m -> printed(m.with("f1", 0.9)))
        .note(UNPRINTED)
        .asRemark()
        .statement(
            "Stability",
            "The disease-free equilibrium, where the printed R₀ is above 1",
            "unstable",
            m -> !isDiseaseFreeStable(m))
        .provided(m -> printed(m) > 1)
        .showing("printed R₀", IbrahimEgbetade::printed)
        .showing("R₀", ModelProperties::r0)
        .note(COUNTED)
        .note(UNPRINTED)
        .asRemark()
        .statement(
            "Stability",
            "An endemic equilibrium, where the printed R₀ is above 1",
            "exists and is stable",
            ModelProperties::isEndemicStable)
        .provided(m -> printed(m) > 1)
        .showing("endemic equilibrium", m -> endemic(m))
        .note(COUNTED)
        .note(UNPRINTED)
        .asRemark();
  }

  /** A pair of figures: the printed formula along one efficacy, at two values of the other. */
  private static void figures(Paper.Builder paper, String number, String axis) {
    for (List<String> panel : List.of(List.of("a", "1.5"), List.of("b", "1.4"))) {
      String figure = "Figure " + number + panel.get(0);
      String f = Names.unicode(axis);
      Function<Model, double[]> ends = m -> over(m, IbrahimEgbetade::printed, axis, 0.01, 0.9);
      paper
          .number(figure, "The printed R₀ at " + f + " = 0.01", panel.get(1), m -> ends.apply(m)[0])
          .in(figure);
      if (number.equals("2")) {
        paper
            .note("The paper prints this number for Figure 1, and calls Figure 2 similar.")
            .asRemark();
      }
      paper
          .statement(
              figure,
              "The printed R₀, as " + f + " rises to 0.9",
              "falls below 1",
              m -> ends.apply(m)[0] > 1 && ends.apply(m)[1] < 1)
          .in(figure)
          // The formula is proportional to 1 − f.
          .showing("equal to 1 at " + f, m -> 1 - 1 / printed(m.with(axis, 0)));
    }
  }

  private static double[] withVTwice(Model m) {
    double[] state = Quantities.diseaseFree(m);
    return IntStream.rangeClosed(0, state.length)
        .mapToDouble(i -> state[i < 2 ? i : i - 1])
        .toArray();
  }

  private static String names(List<String> compartments) {
    return compartments.isEmpty() ? "none" : String.join(", ", compartments);
  }

  private static double printed(Model m) {
    return m.value(FORMULA);
  }

  /**
   * R0 is linear in each of the three, or free of it, so it is largest at a corner. γ stops at
   * 0.99, because at 1 nobody is recruited.
   */
  private static double largestR0(Model m) {
    double largest = 0;
    for (double gamma : new double[] {0, 0.99}) {
      for (double d : new double[] {0, 1}) {
        double[] ends = over(m.with("gamma", gamma).with("d", d), ModelProperties::r0, "rho", 0, 1);
        largest = Arrays.stream(ends).reduce(largest, Math::max);
      }
    }
    return largest;
  }
}
