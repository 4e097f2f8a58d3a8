package org.tblab.papers.published;

import static org.tblab.papers.ModelProperties.isDiseaseFreeStable;
import static org.tblab.papers.ModelProperties.r0;
import static org.tblab.papers.Quantities.diseaseFree;
import static org.tblab.papers.Quantities.endemic;
import static org.tblab.papers.Quantities.jacobian;
import static org.tblab.papers.published.SuddinBanoResults.vaccinating;

import java.util.function.Function;
import org.tblab.model.Model;
import org.tblab.papers.EigenvalueForms;
import org.tblab.papers.ModelProperties;
import org.tblab.papers.Paper;
import org.tblab.papers.Quantities;
import org.tblab.support.Internal;

/** The claims of Suddin and Bano (2021), in the paper's order: here its analysis. */
@Internal
public final class SuddinBano {
  private static final String CITATION =
      "S. Suddin and E. N. Bano, “Mathematical Modeling and Simulation to Control the Spread of"
          + " Multidrug-Resistant Tuberculosis”, International Journal of Computing Science and"
          + " Applied Mathematics 7(1), 2021.";

  private SuddinBano() {}

  public static Paper paper() {
    Paper.Builder paper =
        Paper.builder(CITATION, ModelFiles.read("suddin-bano"))
            .scenario("Figure 2", m -> vaccinating(m, 0, 0.5))
            .scenario("Figure 3", m -> vaccinating(m, 0.01, 0.01))
            .scenario("Figure 4", m -> vaccinating(m, 0.5, 0))
            .scenario("Figure 5", m -> vaccinating(m, 0.5, 0.5))
            .scenario("Figure 12", m -> m.with("beta", 0.6))
            .let("c1", "psi + epsilon + mu")
            .let("c2", "gamma + k + mu + d1")
            .let("c3", "alpha + mu + d2")
            .let("R0", "epsilon*beta*delta/((rho + mu)*c1*c2)");
    equilibria(paper);
    diseaseFreeStability(paper);
    endemicStability(paper);
    SuddinBanoResults.add(paper);
    return paper.build();
  }

  private static void equilibria(Paper.Builder paper) {
    paper
        .formula(
            "Section II-B",
            "Disease-free equilibrium",
            "(delta/(rho + mu), 0, 0, 0, 0, rho/mu)",
            Quantities::diseaseFree)
        .corrected("rho/mu", "rho*delta/(mu*(rho + mu))")
        .formula(
            "Section II-B",
            "Endemic equilibrium",
            "(c1*c2/(epsilon*beta), (R0 - 1)*(rho + mu)*c2/(epsilon*beta), (R0 - 1)*(rho + mu)/beta,"
                + " (R0 - 1)*gamma*(rho + mu)/(beta*c3), (R0 - 1)*(rho + mu)/(beta*mu)*(k + alpha*gamma/c3),"
                + " 1/mu*(rho*c1*c2/(epsilon*beta) + (R0 - 1)*psi*(rho + mu)*c2/(epsilon*beta)))",
            Quantities::endemic)
        .provided(m -> r0(m) > 1)
        .note("In the shorter form that Section II-D prints.")
        .theorem(
            "Section II-B",
            "When an endemic equilibrium exists",
            "if R₀ > 1",
            ModelProperties::isEndemicOnlyAboveThreshold)
        .formula(
            "Section II-C",
            "Spectral radius of the printed FV⁻¹, as R₀",
            "sqrt(beta*delta/((rho + mu)*c2)*epsilon/c1)",
            ModelProperties::r0)
        .cause(
            "It is the square root of R₀, because the printed F counts progression as new infection. Both cross 1 together.",
            m -> Math.sqrt(r0(m)))
        .note("The paper prints the matrix, and not this root.")
        .asRemark()
        .formula(
            "Equation 3",
            "c₂, the rate of leaving I, as defined there",
            "gamma + k + mu",
            m -> -jacobian(m)[2][2])
        .corrected("gamma + k + mu", "gamma + k + mu + d1")
        .note("Section II-B writes c₂ out with d₁, and every other row here reads it so.")
        .formula(
            "Equation 3",
            "R₀, with d₁ in c₂",
            "epsilon*beta*delta/((rho + mu)*c1*c2)",
            ModelProperties::r0);
  }

  private static void diseaseFreeStability(Paper.Builder paper) {
    String[] diagonal = {"-mu", "-mu", "-(rho + mu)", "-(alpha + mu + d2)"};
    paper
        .formula(
            "Section II-D",
            "Jacobian at the disease-free equilibrium",
            "[-(rho + mu), 0, -beta*delta/(rho + mu), 0, 0, 0; 0, -c1, beta*delta/(rho + mu), 0, 0, 0;"
                + " 0, epsilon, -c2, 0, 0, 0; 0, 0, gamma, -c3, 0, 0; 0, 0, k, alpha, -mu, 0; rho, psi, 0, 0, 0, -mu]",
            m -> jacobian(m, diseaseFree(m)))
        .formula(
            "Theorem 1",
            "Eigenvalues λ₁ to λ₄",
            "(-mu, -mu, -(rho + mu), -c3)",
            m -> EigenvalueForms.diseaseFree(m).nearest(diagonal))
        .formula(
            "Theorem 1",
            "Coefficients of the quadratic factor",
            "(c1 + c2, -c1*c2*(R0 - 1))",
            m -> EigenvalueForms.diseaseFree(m).without(diagonal).coefficients())
        .formula(
            "Theorem 1",
            "Eigenvalues λ₅ and λ₆",
            "(-(c1 + c2) ± sqrt((c1 + c2)^2 + c1*c2*(R0 - 1)))/2",
            m -> EigenvalueForms.diseaseFree(m).without(diagonal).realParts())
        .corrected("c1*c2*(R0 - 1)", "4*c1*c2*(R0 - 1)")
        .theorem(
            "Theorem 1",
            "The disease-free equilibrium",
            "stable if R₀ < 1, unstable if R₀ > 1",
            m -> isDiseaseFreeStable(m) == (r0(m) < 1));
  }

  private static void endemicStability(Paper.Builder paper) {
    Function<Model, EigenvalueForms> cubic =
        m -> EigenvalueForms.endemic(m).without("-mu", "-mu", "-(alpha + mu + d2)");
    paper
        .formula(
            "Section II-D",
            "Jacobian at the endemic equilibrium",
            "[-R0, 0, -c1*c2/epsilon, 0, 0, 0; (R0 - 1)*(rho + mu), -c1, c1*c2/epsilon, 0, 0, 0;"
                + " 0, epsilon, -c2, 0, 0, 0; 0, 0, gamma, -c3, 0, 0; 0, 0, k, alpha, -mu, 0; rho, psi, 0, 0, 0, -mu]",
            m -> jacobian(m, endemic(m)))
        .provided(m -> r0(m) > 1)
        .corrected("-R0", "-R0*(rho + mu)")
        .formula(
            "Equation 4",
            "Coefficients ν₁ and ν₂ of the cubic",
            "(R0*(rho + mu) + c1 + c2, R0*(rho + mu)*(c1 + c2))",
            cubic.andThen(factor -> factor.coefficients().subList(0, 2)))
        .provided(m -> r0(m) > 1)
        .formula(
            "Equation 4",
            "Coefficient ν₃",
            "R0 - 1*(rho + mu)*c1*c2",
            cubic.andThen(factor -> factor.coefficients().get(2)))
        .provided(m -> r0(m) > 1)
        .corrected("R0 - 1", "(R0 - 1)")
        .note("Brackets may have been lost when the text was extracted.")
        .formula(
            "Theorem 2",
            "Routh–Hurwitz quantity a₁a₂ − a₃",
            "R0*(R0*(rho + mu) + c1)*(c1 + c2) + (R0 + 1)*c1*c2",
            cubic.andThen(EigenvalueForms::hurwitz))
        .provided(m -> r0(m) > 1)
        .corrected(
            "R0*(R0*(rho + mu) + c1)*(c1 + c2) + (R0 + 1)*c1*c2",
            "(rho + mu)*(R0*(R0*(rho + mu) + c1)*(c1 + c2) + R0*c2^2 + c1*c2)")
        .note("The proof uses only its sign.")
        .theorem(
            "Theorem 2",
            "The endemic equilibrium",
            "stable if R₀ > 1",
            ModelProperties::isEndemicStable)
        .provided(m -> r0(m) > 1)
        .notCheckable(
            "Theorems 1 and 2",
            "Stability at exactly R₀ = 1",
            "An eigenvalue is zero there, so the linearisation that the proofs use cannot decide.");
  }
}
