package org.tblab.papers.published;

import static org.tblab.papers.ModelProperties.falls;
import static org.tblab.papers.ModelProperties.isDiseaseFreeStable;
import static org.tblab.papers.ModelProperties.isEndemicStable;
import static org.tblab.papers.ModelProperties.r0;
import static org.tblab.papers.ModelProperties.threshold;
import static org.tblab.papers.Quantities.diseaseFree;
import static org.tblab.papers.Quantities.jacobian;

import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.tblab.model.Model;
import org.tblab.papers.EigenvalueForms;
import org.tblab.papers.ModelProperties;
import org.tblab.papers.Paper;
import org.tblab.papers.Quantities;
import org.tblab.support.Internal;

/** The claims of Eguda and others (2017), in the paper's order. */
@Internal
public final class Eguda {
  private static final String CITATION =
      "Eguda, Akinwande, Abdulrahman, Kuta and Somma, “Local Stability Analysis of a Tuberculosis"
          + " Model incorporating Extensive Drug Resistant Subgroup”, Pacific Journal of Science"
          + " and Technology 18(1), 2017.";
  private static final String SCAN = "Read from a rough scan.";
  private static final String INFECTED = "L + I1 + T1 + I2 + T2";

  private static final String MISLABELLED = "Figure 3, second";

  /** A curve of Figure 2 or 3: the caption's values, and the printed Rc. */
  private record FigureRun(String name, String values, UnaryOperator<Model> change, String rc) {
    FigureRun(String name, double controls, String rc) {
      this(name, "τ₁ = τ₂ = ρ = " + controls, m -> controlled(m, controls), rc);
    }

    Model of(Model m) {
      return change.apply(m);
    }
  }

  private static final List<FigureRun> RUNS =
      List.of(
          new FigureRun("Figure 2, first", 0.1, "0.511"),
          new FigureRun(
              "Figure 2, second",
              "τ₁ = τ₂ = ρ = α = 0.01",
              m -> controlled(m, 0.01).with("alpha", 0.01),
              "0.306"),
          new FigureRun("Figure 2, third", 0.05, "0.858"),
          new FigureRun("Figure 3, first", 0.25, "0.234"),
          new FigureRun(MISLABELLED, 0.25, "0.125"),
          new FigureRun("Figure 3, third", 0.75, "0.085"));

  private Eguda() {}

  public static Paper paper() {
    Paper.Builder paper =
        Paper.builder(CITATION, ModelFiles.read("eguda"))
            .let("k1", "omega + mu")
            .let("k2", "sigma + mu")
            .let("k3", "tau1 + mu + delta1")
            .let("k4", "gamma1 + psi1 + mu + delta2")
            .let("k5", "tau2 + mu + delta3")
            .let("k6", "gamma2 + psi2 + mu + delta4")
            .let("k7", "eta + mu")
            .let("D", "k5*k6 - psi2*tau2")
            .let("S0", "(k1*Lambda*(1 - rho) + omega*Lambda*rho)/(mu*k1)")
            .let("N0", "Lambda/mu")
            .let("c", "alpha*S0/N0");
    RUNS.forEach(run -> paper.scenario(run.name(), run::of));
    paper.scenario(MISLABELLED + " as meant", m -> controlled(m, 0.5));
    diseaseFreeState(paper);
    bifurcation(paper);
    figures(paper);
    return paper.build();
  }

  private static void diseaseFreeState(Paper.Builder paper) {
    paper
        .formula(
            "Equation 3",
            "Rate of change of the population",
            "Lambda - mu*N - (delta1*I1 + delta2*T1 + delta3*I2 + delta4*T2)",
            ModelProperties::populationChange)
        .formula(
            "Equation 10",
            "Disease-free equilibrium",
            "((k1*Lambda*(1 - rho) + omega*Lambda*rho)/(mu*k1), Lambda*rho/k1, 0, 0, 0, 0, 0, 0)",
            Quantities::diseaseFree)
        .note(SCAN)
        .formula(
            "Equation 11",
            "R_c",
            "alpha*sigma*(k4*D + xi1*tau1*D + xi2*psi1*tau1*k6 + xi3*tau2*psi1*tau1)*(k1*Lambda*(1 - rho) + omega*Lambda*rho)/(N0*k2*k3*k4*D*mu*k1)",
            ModelProperties::r0)
        .note(SCAN)
        .formula(
            "Equation 32",
            "Jacobian at the disease-free equilibrium",
            "[-mu, omega, 0, -c, -c*xi1, -c*xi2, -c*xi3, eta; 0, -k1, 0, 0, 0, 0, 0, 0; 0, 0, -k2, c, c*xi1, c*xi2, c*xi3, 0;"
                + " 0, 0, sigma, -k3, 0, 0, 0, 0; 0, 0, 0, tau1, -k4, 0, 0, 0; 0, 0, 0, 0, psi1, -k5, psi2, 0;"
                + " 0, 0, 0, 0, 0, tau2, -k6, 0; 0, 0, 0, 0, gamma1, 0, gamma2, -k7]",
            m -> jacobian(m, diseaseFree(m)))
        .note(SCAN + " c stands for αS⁰/N⁰.")
        .formula(
            "Equations 14 and 15",
            "Eigenvalues λ₁ and λ₂",
            "(-mu, -k1)",
            m -> EigenvalueForms.diseaseFree(m).nearest("-mu", "-(omega + mu)"))
        .formula(
            "Equation 16",
            "Eigenvalue λ₃, against the nearest one",
            "-k2",
            m -> EigenvalueForms.diseaseFree(m).nearest("-(sigma + mu)"))
        .cause(
            "It is the Jacobian's third diagonal entry, which row reduction keeps; but row reduction changes the eigenvalues.",
            m -> jacobian(m, diseaseFree(m))[2][2])
        .notCheckable("Equations 17 to 28", "Eigenvalues λ₄ to λ₈", "The scan is not legible here.")
        .theorem(
            "Local stability",
            "The disease-free equilibrium",
            "stable if R_c < 1",
            ModelProperties::isDiseaseFreeStable)
        .provided(m -> r0(m) < 1);
  }

  private static void bifurcation(Paper.Builder paper) {
    Function<Model, Model> justAbove = m -> m.with("alpha", 1.02 * threshold(m, "alpha"));
    paper
        .notCheckable(
            "Equations 33 to 35",
            "The left and right eigenvectors",
            "The scan is not legible here.")
        .statement(
            "Equation 42",
            "Castillo-Chavez–Song coefficient b",
            "b > 0",
            m -> ModelProperties.bifurcation(m, "alpha").b() > 0)
        .showing("b", m -> ModelProperties.bifurcation(m, "alpha").b())
        .theorem(
            "Equation 43",
            "The endemic equilibrium just above R_c = 1",
            "stable",
            m -> isEndemicStable(justAbove.apply(m)))
        .note("The paper claims this below a bound on α. No bound was imposed here.")
        .statement(
            "Equation 44",
            "The bifurcation at R_c = 1, past a bound on α",
            "backward",
            m -> ModelProperties.bifurcation(m, "alpha").a() > 0)
        .showing("a", m -> ModelProperties.bifurcation(m, "alpha").a())
        .showing("at α", m -> threshold(m, "alpha"))
        .note(
            "A backward bifurcation needs a > 0. The paper's a, in equation 36, treats N as a constant, where equation 2 makes it the sum of the classes.")
        .statement(
            "Equation 44",
            "Endemic states just below R_c = 1, as a backward bifurcation implies",
            "exist",
            m -> Quantities.endemic(m.with("alpha", 0.98 * threshold(m, "alpha"))).length > 0)
        .note("Counted once, as the claim of equation 44.")
        .asRemark();
  }

  private static void figures(Paper.Builder paper) {
    for (FigureRun run : RUNS) {
      paper
          .number(run.name(), "R_c at " + run.values(), run.rc(), ModelProperties::r0)
          .in(run.name());
      if (run.name().equals(MISLABELLED)) {
        paper.cause(
            "It needs τ₁ = τ₂ = ρ = 0.5; the caption repeats the first run's 0.25.",
            m -> r0(controlled(m, 0.5)));
      }
    }
    paper
        .number(
            "Table 1",
            "R_c of Figure 2's first run, at the table's α = 0.0000621",
            "0.511",
            m -> r0(m.with("alpha", 0.0000621)))
        .in("Figure 2, first")
        .cause(
            "The figures use α = 0.0621, a thousand times as much.",
            m -> r0(m.with("alpha", 0.0621)))
        .note("The paper does not claim this R_c for the table's α.")
        .asRemark();
    for (String figure : List.of("Figure 2", "Figure 3")) {
      List<FigureRun> runs = RUNS.stream().filter(run -> run.name().startsWith(figure)).toList();
      Function<Model, double[]> course = m -> ModelProperties.course(m, INFECTED, 0, 25, 50);
      paper
          .statement(
              figure,
              "The total infected, in all three runs",
              figure.equals("Figure 2") ? "decreases" : "converges to the disease-free equilibrium",
              m ->
                  runs.stream()
                      .map(run -> run.of(m))
                      .allMatch(run -> falls(course.apply(run)) && isDiseaseFreeStable(run)))
          .showing(
              "at 50 years",
              m -> runs.stream().map(run -> Math.round(course.apply(run.of(m))[2])).toList())
          .note("The initial values are assumed.");
    }
    paper
        .statement(
            "Abstract",
            "With no treatment or vaccination",
            "TB persists",
            m -> isEndemicStable(controlled(m, 0)))
        .showing("R_c", m -> r0(controlled(m, 0)))
        .note(
            "Our reading of the abstract's warning, for which the paper shows no run. It expects XDR-TB to rise too, but in the equations that arises only from treatment.")
        .asRemark();
  }

  private static Model controlled(Model m, double level) {
    return m.with("tau1", level).with("tau2", level).with("rho", level);
  }
}
