package org.tblab.papers.published;

import static org.tblab.papers.ModelProperties.isDiseaseFreeStable;
import static org.tblab.papers.ModelProperties.isEndemicStable;
import static org.tblab.papers.ModelProperties.over;
import static org.tblab.papers.ModelProperties.r0;
import static org.tblab.papers.ModelProperties.threshold;
import static org.tblab.papers.Quantities.diseaseFree;
import static org.tblab.papers.Quantities.endemic;
import static org.tblab.papers.Quantities.jacobian;
import static org.tblab.papers.Quantities.sensitivityIndex;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.tblab.model.Model;
import org.tblab.papers.EigenvalueForms;
import org.tblab.papers.ModelProperties;
import org.tblab.papers.Paper;
import org.tblab.papers.Quantities;
import org.tblab.support.Internal;

/** The claims of Suddin, Bano and Yanni (2021), in the paper's order. */
@Internal
public final class SuddinBanoYanni {
  private static final String CITATION =
      "S. Suddin, E. N. Bano and M. H. Yanni, “Mathematical Modelling of Multidrug-Resistant"
          + " Tuberculosis with Vaccination”, published 15 December 2021.";
  private static final String RANGES =
      "The text gives no ranges, so n and the rate of 2 are assumed.";
  private static final String RESISTANT = "-(mu + eta2 + gamma)";

  /** The β_i that Section 5 gives for its runs. The model has 3, the low end of Table 1. */
  private static final double CONTACT_IN_RUNS = 10;

  /** The assumed end of the axes of ρ and ϑ, at which Figure 8 shows the line R0 = 1. */
  private static final double HIGH_RATE = 2;

  /** A sensitivity index below this is rounding error. */
  private static final double ZERO_INDEX = 1e-9;

  private SuddinBanoYanni() {}

  public static Paper paper() {
    Paper.Builder paper =
        Paper.builder(CITATION, ModelFiles.read("suddin-bano-yanni"))
            .scenario("Figure 2", m -> m.with("n", 0.012).with("beta_i", CONTACT_IN_RUNS))
            .scenario("Figure 2 with Table 1", m -> m.with("n", 0.012).with("beta_i", 3))
            .scenario("Figure 2 as described", m -> m.with("n", 0.012).with("beta_i", 1))
            .scenario("Figure 3", m -> m.with("n", 0.715).with("beta_i", CONTACT_IN_RUNS))
            .let("c0", "rho + epsilon + mu")
            .let("c1", "vartheta + phi + mu + eta1")
            .let("c2", "mu + eta2 + gamma")
            .let("x", "(epsilon*beta*Lambda - mu*c0*c1)/(c1*(c0 - rho))");
    equilibria(paper);
    diseaseFreeStability(paper);
    endemicStability(paper);
    trajectories(paper);
    surfaces(paper);
    return paper.build();
  }

  private static void equilibria(Paper.Builder paper) {
    paper
        .formula(
            "Section 3",
            "Disease-free equilibrium",
            "(Lambda/mu, 0, 0, 0, 0)",
            Quantities::diseaseFree)
        .formula(
            "Section 3",
            "Endemic equilibrium",
            "(c0*c1/(epsilon*beta), (epsilon*beta*Lambda - mu*c0*c1)/(epsilon*beta*(c0 - rho)),"
                + " (epsilon*beta*Lambda - mu*c0*c1)/(beta*c1*(c0 - rho)),"
                + " phi*(epsilon*beta*Lambda - mu*c0*c1)/(beta*c1*c2*(c0 - rho)),"
                + " 1/mu*(epsilon*beta*Lambda - mu*c0*c1)/(beta*c1*(c0 - rho))*(vartheta + phi*gamma/c2))",
            Quantities::endemic)
        .provided(m -> r0(m) > 1)
        .theorem(
            "Section 3",
            "When an endemic equilibrium exists",
            "if and only if R₀ > 1",
            ModelProperties::isEndemicOnlyAboveThreshold)
        .formula("Equation 3", "R₀", "epsilon*beta*Lambda/(mu*c0*c1)", ModelProperties::r0);
  }

  private static void diseaseFreeStability(Paper.Builder paper) {
    paper
        .formula(
            "Equation 4",
            "Jacobian at any state",
            "[-beta*I_i*mu, rho, -beta*V, 0, 0; beta*I_i*mu, -c0, beta*V, 0, 0; 0, epsilon, -c1, 0, 0; 0, 0, phi, -c2, 0; 0, 0, vartheta, gamma, -mu]",
            Quantities::jacobian)
        .corrected("-beta*I_i*mu", "-beta*I_i - mu")
        .corrected("beta*I_i*mu", "beta*I_i")
        .note("This may come from extracting the text.")
        .formula(
            "Section 4",
            "Jacobian at the disease-free equilibrium, for V, E and I_i",
            "[-mu, rho, -beta*Lambda/mu; 0, -c0, beta*Lambda/mu; 0, epsilon, -c1]",
            m -> corner(jacobian(m, diseaseFree(m))))
        .formula(
            "Theorem 1",
            "Eigenvalues λ₁ to λ₃",
            "(-mu, -mu, -c2)",
            m -> EigenvalueForms.diseaseFree(m).nearest("-mu", "-mu", RESISTANT))
        .formula(
            "Theorem 1",
            "Eigenvalues λ₄ and λ₅",
            "(-(c0 + c1) ± sqrt((c0 + c1)^2 - 4*(c0*c1 - epsilon*beta*Lambda/mu)))/2",
            m -> EigenvalueForms.diseaseFree(m).without("-mu", "-mu", RESISTANT).realParts())
        .theorem(
            "Theorem 1",
            "The disease-free equilibrium",
            "stable if R₀ < 1",
            ModelProperties::isDiseaseFreeStable)
        .provided(m -> r0(m) < 1);
  }

  private static void endemicStability(Paper.Builder paper) {
    Function<Model, EigenvalueForms> cubic =
        m -> EigenvalueForms.endemic(m).without("-mu", RESISTANT);
    String hurwitz =
        "(x + mu)*((c1 + mu)*(c0 + c1) + (c0 + c1 - rho)) + c0*(mu*(c0 + c1) + x*(c0 - rho))";
    paper
        .formula(
            "Section 4",
            "Jacobian at the endemic equilibrium, for V, E and I_i",
            "[-x - mu, rho, -c0*c1/epsilon; x, -c0, c0*c1/epsilon; 0, epsilon, -c1]",
            m -> corner(jacobian(m, endemic(m))))
        .provided(m -> r0(m) > 1)
        .formula(
            "Theorem 2",
            "Eigenvalues λ_a and λ_b",
            "(-mu, -c2)",
            m -> EigenvalueForms.endemic(m).nearest("-mu", RESISTANT))
        .provided(m -> r0(m) > 1)
        .formula(
            "Theorem 2",
            "Coefficients A₁, A₂ and A₃ of the cubic",
            "(x + mu + c0 + c1, (x + mu)*(c0 + c1) - rho*x, x*c1*(c0 - rho))",
            cubic.andThen(EigenvalueForms::coefficients))
        .provided(m -> r0(m) > 1)
        .formula(
            "Theorem 2",
            "Routh–Hurwitz quantity A₁A₂ − A₃",
            hurwitz,
            cubic.andThen(EigenvalueForms::hurwitz))
        .provided(m -> r0(m) > 1)
        .corrected("(c0 + c1 - rho)", "x*(c0 + c1 - rho)")
        .note("The proof uses only its sign.")
        .theorem(
            "Theorem 2",
            "The endemic equilibrium",
            "stable if R₀ > 1",
            ModelProperties::isEndemicStable)
        .provided(m -> r0(m) > 1);
  }

  private static void trajectories(Paper.Builder paper) {
    paper
        .statement(
            "Section 5",
            "The contact rate β_i of the runs, against Table 1",
            "from 3 to 5",
            m -> m.value("beta_i") >= 3 && m.value("beta_i") <= 5)
        .in("Figure 2")
        .showing("β_i", m -> m.value("beta_i"))
        .note("Table 1 gives 3 to 5, from the literature, and the text chooses 10 for its runs.")
        .asRemark()
        .statement(
            "Figure 2",
            "With n = 0.012",
            "R₀ < 1, and TB disappears",
            m -> r0(m) < 1 && isDiseaseFreeStable(m))
        .in("Figure 2")
        .showing("R₀", ModelProperties::r0)
        .showing("R₀ at β_i = 3, 5 and 10", m -> over(m, ModelProperties::r0, "beta_i", 3, 5, 10))
        .showing("R₀ = 1 at β_i", m -> threshold(m, "beta_i"))
        .note(
            "At the text's β_i = 10. TB does decline over the figure's 20 years, because the first outbreak uses up the vaccinated.")
        .statement(
            "Figure 3",
            "With n = 0.715",
            "R₀ > 1, and TB persists",
            m -> r0(m) > 1 && isEndemicStable(m))
        .in("Figure 3")
        .showing("R₀", ModelProperties::r0);
  }

  private static void surfaces(Paper.Builder paper) {
    // Λ and β are derived, and have no sensitivity index until they are made parameters.
    List<String> named = List.of("Lambda", "beta", "rho", "vartheta", "gamma");
    Function<Model, List<Double>> indices =
        m -> {
          Model freed = m.freeing(named);
          return named.stream().map(name -> sensitivityIndex(freed, name)).toList();
        };
    Function<Model, Double> latentOnly = m -> r0(m.with("rho", HIGH_RATE));
    Function<Model, Double> cureOnly = m -> r0(m.with("vartheta", HIGH_RATE));
    Function<Model, Double> both = m -> r0(m.with("rho", HIGH_RATE).with("vartheta", HIGH_RATE));
    paper
        .statement(
            "Section 5",
            "Parameters that R₀ contains",
            "Λ, β, ρ, ϑ and γ",
            m -> indices.apply(m).stream().allMatch(index -> Math.abs(index) > ZERO_INDEX))
        .showing("their sensitivity indices", indices)
        .note("γ is not in equation 3, and no figure varies it, so no result rests on this.")
        .theorem(
            "Figure 4",
            "More recruits Λ, or more transmission β",
            "TB persists as they grow",
            m -> indices.apply(m).stream().limit(2).allMatch(index -> index > 0))
        .note("Judged by whether they raise R₀.")
        .theorem(
            "Figure 5",
            "More vaccination of the latent, ρ",
            "no epidemic as it grows",
            m -> sensitivityIndex(m, "rho") < 0)
        .note("Judged by whether it lowers R₀.")
        .theorem(
            "Figure 5",
            "More vaccination of recruits, n",
            "lowers R₀",
            m -> sensitivityIndex(m, "n") < 0)
        .showing("sensitivity index", m -> sensitivityIndex(m, "n"))
        .note(
            "The paper's equations leave out the unvaccinated. Its sentence holds if it is read as being about ρ, and that reading is the claim.")
        .asRemark()
        .theorem(
            "Figure 6",
            "Enough treatment ϑ, whatever Λ is",
            "overcomes TB",
            m -> r0(m.with("vartheta", 1.01 * threshold(m, "vartheta"))) < 1)
        .provided(m -> r0(m) > 1)
        .in("Figure 3")
        .showing("at Figure 3's values, R₀ = 1 at ϑ", m -> threshold(m, "vartheta"))
        .statement(
            "Figure 7",
            "High transmission (β_i = 10) against vaccination (ρ = 2)",
            "TB persists",
            m -> latentOnly.apply(m) > 1)
        .in("Figure 2")
        .showing("R₀ at n = 0.012", latentOnly)
        .note(RANGES)
        .statement(
            "Figure 8",
            "Vaccination and treatment together (ρ = ϑ = 2)",
            "no epidemic",
            m -> both.apply(m) < 1)
        .in("Figure 2")
        .showing("R₀ at n = 0.012", both)
        .showing("with both rates at 1", m -> r0(m.with("rho", 1).with("vartheta", 1)))
        .showing("at n = 0.715", m -> both.apply(m.with("n", 0.715)))
        .note(RANGES)
        .statement(
            "Figure 9",
            "High transmission (β_i = 10) against treatment (ϑ = 2)",
            "TB persists",
            m -> cureOnly.apply(m) > 1)
        .in("Figure 2")
        .showing("R₀ at n = 0.012", cureOnly)
        .note(RANGES);
  }

  /** The paper prints only the first three rows and columns. */
  private static List<double[]> corner(double[][] matrix) {
    return Stream.of(matrix).limit(3).map(row -> Arrays.copyOf(row, 3)).toList();
  }
}
