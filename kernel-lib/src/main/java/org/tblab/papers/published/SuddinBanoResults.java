package org.tblab.papers.published;

import static org.tblab.papers.ModelProperties.falls;
import static org.tblab.papers.ModelProperties.isDiseaseFreeStable;
import static org.tblab.papers.ModelProperties.isEndemicStable;
import static org.tblab.papers.ModelProperties.lastTimeAbove;
import static org.tblab.papers.ModelProperties.over;
import static org.tblab.papers.ModelProperties.parametersByInfluence;
import static org.tblab.papers.ModelProperties.r0;
import static org.tblab.papers.ModelProperties.rises;
import static org.tblab.papers.ModelProperties.sensitivityIndices;
import static org.tblab.papers.ModelProperties.threshold;
import static org.tblab.papers.Quantities.endemic;
import static org.tblab.papers.Quantities.peak;
import static org.tblab.papers.Quantities.sensitivityIndex;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.tblab.model.Model;
import org.tblab.papers.ModelProperties;
import org.tblab.papers.Paper;
import org.tblab.papers.Quantities;
import org.tblab.papers.TupleText;
import org.tblab.support.Names;

/** What Suddin and Bano (2021) say of their figures and their table of indices. */
final class SuddinBanoResults {
  private static final String ASSUMED = "The initial values are assumed.";
  private static final String INFECTED = "E + I + R_md";
  private static final int YEARS = 100;

  /** Table II: each parameter with its index as a number and as a formula. */
  private static final List<List<String>> TABLE_II =
      List.of(
          List.of("beta", "1.000000000", "1"),
          List.of("delta", "1.000000000", "1"),
          List.of("mu", "−0.7564866366", "-mu*(1/(rho + mu) + 1/c1 + 1/c2)"),
          List.of("k", "−0.5000000002", "-k/c2"),
          List.of("gamma", "−0.4701040002", "-gamma/c2"),
          List.of("rho", "−0.3344929087", "-rho/(rho + mu)"),
          List.of("epsilon", "0.1068111012", "1 - epsilon/c1"),
          List.of("psi", "−0.03572755594", "-psi/c1"),
          List.of("d1", "−0.01", "-d1/c2"));

  private static final List<String> INDEXED = TABLE_II.stream().map(row -> row.get(0)).toList();

  private SuddinBanoResults() {}

  static void add(Paper.Builder paper) {
    printedPoints(paper);
    trajectories(paper);
    sensitivity(paper);
    tenPerCent(paper);
    sweeps(paper);
  }

  private static void printedPoints(Paper.Builder paper) {
    paper
        .number("Figure 2", "R₀ at ρ = 0, ψ = 0.5", "1.142457921", ModelProperties::r0)
        .in("Figure 2")
        .number("Figure 3", "R₀ at ρ = ψ = 0.01", "2.091357470", ModelProperties::r0)
        .in("Figure 3")
        .number("Figure 4", "R₀ at ρ = 0.5, ψ = 0", "0.1247168475", ModelProperties::r0)
        .in("Figure 4")
        .number("Figure 5", "R₀ at ρ = ψ = 0.5", "0.04372094188", ModelProperties::r0)
        .in("Figure 5");
    String first = "(8.79881, 0.0323, 0.00809, 0.02024, 0.31609, 0.81404)";
    paper
        .number(
            "Figure 2",
            "Endemic point, at the caption's ρ = 0, ψ = 0.5",
            first,
            Quantities::endemic)
        .in("Figure 2")
        .number(
            "Figure 2",
            "The same point, at the text's label ψ = ρ = 0.5",
            first,
            Quantities::endemic)
        .in("Figure 5")
        .cause("The point belongs to ρ = 0, ψ = 0.5.", m -> endemic(m.with("rho", 0)))
        .number(
            "Figure 3",
            "Endemic point",
            "(3.19881, 0.37288, 0.09322, 0.23305, 3.63874, 1.79518)",
            Quantities::endemic)
        .in("Figure 3")
        .number(
            "Figure 4",
            "Disease-free point",
            "(3.08453, 0, 0, 0, 0, 72.51622)",
            Quantities::diseaseFree)
        .in("Figure 4")
        .showing("by the formulas for the endemic S and V", SuddinBanoResults::byEndemicFormulas)
        .note(
            "The printed S is that of the endemic formulas, as in Figure 5. The printed V is one digit away from theirs, 77.51622: a second slip, or one of extracting the text.")
        .number(
            "Figure 5",
            "Disease-free point",
            "(8.79881, 0, 0, 0, 0, 78.33027)",
            Quantities::diseaseFree)
        .in("Figure 5")
        .cause(
            "These are the formulas for the endemic S and V, applied where R₀ < 1.",
            SuddinBanoResults::byEndemicFormulas);
  }

  private static void trajectories(Paper.Builder paper) {
    Function<Model, double[]> peaks =
        m -> new double[] {peak(m, "I", YEARS), peak(m, "R_md", YEARS)};
    Function<Model, double[]> decline =
        m ->
            new double[] {
              lastTimeAbove(vaccinating(m, 0, 0.5), "I", 1, YEARS),
              lastTimeAbove(vaccinating(m, 0.01, 0.01), "I", 1, YEARS)
            };
    Function<Model, double[]> clearing =
        m ->
            new double[] {
              lastTimeAbove(vaccinating(m, 0.5, 0), INFECTED, 1, YEARS),
              lastTimeAbove(vaccinating(m, 0.5, 0.5), INFECTED, 1, YEARS)
            };
    Function<Model, double[]> latentOnly =
        m -> over(m.with("rho", 0), ModelProperties::r0, "psi", 0, 0.5);
    Function<Model, double[]> susceptible =
        m -> over(m.with("rho", 0.5), ModelProperties::r0, "psi", 0, 0.5);
    paper
        .statement("Figure 2", "Peaks of I and R_md", "I is higher", m -> falls(peaks.apply(m)))
        .in("Figure 2")
        .showing("peaks", peaks)
        .note(ASSUMED)
        .statement("Figure 3", "Peaks of I and R_md", "R_md is higher", m -> rises(peaks.apply(m)))
        .in("Figure 3")
        .showing("peaks", peaks)
        .note(ASSUMED)
        .statement(
            "Figures 2 and 3",
            "The long run",
            "endemic in both",
            m ->
                isEndemicStable(vaccinating(m, 0, 0.5))
                    && isEndemicStable(vaccinating(m, 0.01, 0.01)))
        .statement(
            "Figures 2 and 3",
            "Time for the outbreak to decline",
            "longer in Figure 3",
            m -> rises(decline.apply(m)))
        .showing("years until I < 1", decline)
        .note(ASSUMED)
        .statement(
            "Figures 4 and 5",
            "The long run",
            "TB disappears in both",
            m ->
                isDiseaseFreeStable(vaccinating(m, 0.5, 0))
                    && isDiseaseFreeStable(vaccinating(m, 0.5, 0.5)))
        .statement(
            "Figures 4 and 5",
            "Time to eliminate TB",
            "longer in Figure 4",
            m -> falls(clearing.apply(m)))
        .showing("years until fewer than 1 is infected", clearing)
        .note(ASSUMED)
        .statement(
            "Figure 6",
            "Vaccinating only the latent (ρ = 0; ψ = 0 and 0.5)",
            "TB persists",
            m -> ModelProperties.allAboveOne(latentOnly.apply(m)))
        .showing("R₀", latentOnly)
        .statement(
            "Figure 6",
            "Vaccinating the susceptible (ρ = 0.5; ψ = 0 and 0.5)",
            "TB disappears",
            m -> ModelProperties.allBelowOne(susceptible.apply(m)))
        .showing("R₀", susceptible)
        .notCheckable(
            "Section II-D",
            "The runs start from data for Kefamenanu",
            "Neither the data nor the initial values are printed.");
  }

  private static void sensitivity(Paper.Builder paper) {
    List<Double> signs =
        INDEXED.stream()
            .map(p -> List.of("beta", "delta", "epsilon").contains(p) ? 1.0 : -1.0)
            .toList();
    for (List<String> row : TABLE_II) {
      paper.number(
          "Table II",
          "Sensitivity index of " + Names.unicode(row.get(0)),
          row.get(1),
          m -> sensitivityIndex(m, row.get(0)));
    }
    paper
        .formula(
            "Table II",
            "The nine indices in symbols",
            TupleText.join(TABLE_II.stream().map(row -> row.get(2)).toList()),
            m -> sensitivityIndices(m, INDEXED))
        .statement(
            "Section III",
            "Most influential parameters",
            "β, δ and μ, then k and γ",
            m ->
                parametersByInfluence(m).subList(2, 5).equals(INDEXED.subList(2, 5))
                    && parametersByInfluence(m).subList(0, 2).containsAll(INDEXED.subList(0, 2)))
        .theorem(
            "Section III",
            "Signs of the indices",
            "positive for β, δ and ε; negative for the other six",
            m -> sensitivityIndices(m, INDEXED).stream().map(Math::signum).toList().equals(signs));
  }

  private static void tenPerCent(Paper.Builder paper) {
    Function<Model, List<Double>> lowered =
        m -> Stream.concat(scaled(m, 0.9, "beta"), scaled(m, 1.1, "mu", "k", "gamma")).toList();
    paper
        .number(
            "Section III",
            "R₀ with β, or δ, 10% higher",
            "2.300493216",
            m -> scaled(m, 1.1, "beta").toList())
        .showing("with δ", m -> scaled(m, 1.1, "delta").toList())
        .number(
            "Section III",
            "R₀ with β, or δ, 10% lower",
            "1.882221723",
            m -> scaled(m, 0.9, "beta").toList())
        .showing("with δ", m -> scaled(m, 0.9, "delta").toList())
        .number(
            "Section III",
            "Falls in R₀ with β 10% lower, and with μ, k and γ 10% higher",
            "11.11111%, 7.626922%, 5%, 4.70104%",
            m -> lowered.apply(m).stream().map(r -> 1 - r / r0(m)).toList())
        .cause(
            "The printed falls are relative to the new R₀, not the old.",
            m -> lowered.apply(m).stream().map(r -> r0(m) / r - 1).toList())
        .notCheckable(
            "Figures 7 and 8",
            "Which corners of the surfaces lie below R₀ = 1",
            "The text does not give the ranges of the axes.");
  }

  private static void sweeps(Paper.Builder paper) {
    ParameterRange contact = new ParameterRange("beta", 0.35, 0.6);
    ParameterRange cure = new ParameterRange("k", 0.25, 0.6);
    ParameterRange resistance = new ParameterRange("gamma", 0.25, 0.6);
    for (ParameterRange range : List.of(contact, cure, resistance)) {
      paper
          .statement(
              "Figures 9 to 11",
              "With " + range,
              "stays endemic",
              m -> ModelProperties.allAboveOne(range.of(m, ModelProperties::r0)))
          .showing("R₀", m -> range.of(m, ModelProperties::r0));
    }
    contact.claim(paper, "Figure 9", "The infected", INFECTED, true);
    contact.claim(paper, "Figure 9", "The susceptible", "S", false);
    contact.claim(paper, "Figure 9", "The vaccinated", "V", false);
    contact.claim(paper, "Figure 9", "The recovered", "R", false);
    paper.note(
        "Judged at equilibrium, since the paper gives neither its initial values nor its span. In its equations more cases bring more cures.");
    cure.claim(paper, "Figure 10", "The infected", INFECTED, false);
    resistance.claim(paper, "Figure 11", "Active TB", "I", false);
    resistance.claim(paper, "Figure 11", "The recovered", "R", false);
    paper
        .statement(
            "Figure 12",
            "With β = 0.6 and ρ up to 0.3",
            "stays endemic",
            m -> isEndemicStable(m.with("rho", 0.3)))
        .in("Figure 12")
        .showing("R₀ at ρ = 0.3", m -> r0(m.with("rho", 0.3)))
        .showing("R₀ = 1 at ρ", m -> threshold(m, "rho"))
        .note(
            "The paper's “until 30%” is read as ρ = 0.3, as its other ranges are. A short run would hide the threshold, since the first outbreak is large at any of these rates.");
  }

  /** The range of one of Figures 9 to 11. */
  private record ParameterRange(String parameter, double from, double to) {
    double[] of(Model m, ToDoubleFunction<Model> quantity) {
      return over(m, quantity, parameter, from, to);
    }

    void claim(Paper.Builder paper, String where, String who, String expression, boolean grows) {
      Function<Model, double[]> atEquilibrium =
          m -> of(m, each -> ModelProperties.atEquilibrium(each, expression));
      paper
          .statement(
              where,
              who + ", with " + this,
              grows ? "more" : "fewer",
              m -> grows ? rises(atEquilibrium.apply(m)) : falls(atEquilibrium.apply(m)))
          .showing("at equilibrium", atEquilibrium);
    }

    @Override
    public String toString() {
      return Names.unicode(parameter) + " from " + from + " to " + to;
    }
  }

  static Model vaccinating(Model m, double rho, double psi) {
    return m.with("rho", rho).with("psi", psi);
  }

  /** R0 with each of the parameters scaled in turn. */
  private static Stream<Double> scaled(Model m, double factor, String... parameters) {
    return Stream.of(parameters).map(name -> r0(m.with(name, factor * m.value(name))));
  }

  /** The paper's endemic S and V, with nobody infected, whatever R0 is. */
  private static double[] byEndemicFormulas(Model m) {
    String susceptible = "(psi + epsilon + mu)*(gamma + k + mu + d1)/(epsilon*beta)";
    String latent = "(delta - (rho + mu)*" + susceptible + ")/(psi + epsilon + mu)";
    return new double[] {
      m.value(susceptible), 0, 0, 0, 0, m.value("(rho*" + susceptible + " + psi*" + latent + ")/mu")
    };
  }
}
