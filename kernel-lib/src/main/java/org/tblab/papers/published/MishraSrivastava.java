package org.tblab.papers.published;

import static org.tblab.papers.ModelProperties.isDiseaseFreeStable;
import static org.tblab.papers.ModelProperties.over;
import static org.tblab.papers.ModelProperties.r0;
import static org.tblab.papers.ModelProperties.threshold;
import static org.tblab.papers.Quantities.sensitivityIndex;

import org.tblab.papers.ModelProperties;
import org.tblab.papers.Paper;
import org.tblab.support.Internal;

/** The abstract of Mishra and Srivastava (2014), and remarks on a reconstruction of their model. */
@Internal
public final class MishraSrivastava {
  private static final String CITATION =
      "B. K. Mishra and J. Srivastava, “Mathematical model on pulmonary and multidrug-resistant"
          + " tuberculosis patients with vaccination”, Journal of the Egyptian Mathematical Society"
          + " 22(2), 311–316, 2014.";
  private static final String RECONSTRUCTED = "On the reconstruction, not the authors' equations.";
  private static final String CUT_OFF = "The available text ends in Section 2, before ";

  private MishraSrivastava() {}

  public static Paper paper() {
    return Paper.builder(CITATION, ModelFiles.read("mishra-srivastava"))
        .scenario("No quarantine", m -> m.with("delta", 0))
        .scenario("No vaccination", m -> m.with("rho", 0))
        .scenario("More vaccination", m -> m.with("rho", 0.3))
        .theorem(
            "Abstract",
            "A threshold decides whether TB can spread",
            "it dies out below the threshold, and spreads above",
            m -> isDiseaseFreeStable(m) == (r0(m) < 1))
        .note(RECONSTRUCTED)
        .asRemark()
        .theorem(
            "Abstract",
            "The equilibria",
            "a disease-free one, and an endemic one above the threshold",
            ModelProperties::isEndemicOnlyAboveThreshold)
        .note(RECONSTRUCTED)
        .asRemark()
        .theorem(
            "Abstract",
            "Quarantine of the drug-resistant",
            "helps to control TB",
            m -> sensitivityIndex(m, "delta") < 0)
        .showing(
            "R₀ without it and with it",
            m -> over(m, ModelProperties::r0, "delta", 0, m.value("delta")))
        .note(RECONSTRUCTED)
        .asRemark()
        .theorem(
            "Abstract",
            "Vaccination of the susceptible",
            "helps to control TB",
            m -> sensitivityIndex(m, "rho") < 0)
        .showing("R₀ = 1 at ρ", m -> threshold(m, "rho"))
        .note(RECONSTRUCTED)
        .asRemark()
        .notCheckable(
            "Abstract",
            "A threshold, the equilibria and the conditions for an epidemic are established",
            CUT_OFF + "the equations.")
        .notCheckable(
            "Abstract",
            "Runs with Jharkhand's values confirm the analysis",
            CUT_OFF + "any values or figures.")
        .build();
  }
}
