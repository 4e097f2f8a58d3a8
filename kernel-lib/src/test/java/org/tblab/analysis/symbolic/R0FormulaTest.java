package org.tblab.analysis.symbolic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.tblab.Reference;
import org.tblab.analysis.r0.ReproductionNumber;
import org.tblab.expr.Expr;
import org.tblab.model.Model;

class R0FormulaTest {
  private static final String SIR = "S=762 I=1 R=0 | beta=1.66 gamma=0.45 ";
  private static final String SPREAD = "let N = S + I + R; S => I : beta*S*I/N; I -> R : gamma*I;";
  private static final String DEATHS = "S -> : mu*S; I -> : mu*I; R -> : mu*R;";

  static double numeric(Model model) {
    return ReproductionNumber.of(model).at(model.values());
  }

  static void assertClose(double actual, double expected) {
    assertThat(actual).isCloseTo(expected, within(1e-9 * Math.abs(expected) + 1e-13));
  }

  @Test
  void givesTheReferenceValuesFromSympy() {
    for (Reference.Row row : Reference.rows("R0")) {
      Model model = row.model();
      assertThat(R0Formula.of(model).at(model)).isCloseTo(row.value(), within(1e-8 * row.value()));
    }
  }

  @Test
  void textReadsBackWithAndWithoutNames() {
    for (String name : Reference.NAMES) {
      Model model = Reference.model(name);
      Formula formula = R0Formula.of(model);
      assertClose(model.value(formula.text()), numeric(model));
      Formula named = formula.named();
      assertClose(model.plus(named.definitions()).value(named.text()), numeric(model));
    }
  }

  @ParameterizedTest
  @EnumSource(Published.class)
  void equalsThePublishedFormulaAtManyValues(Published published) {
    Model model = published.flows();
    Formula formula = R0Formula.of(model);
    Random random = new Random(1);
    for (int i = 0; i < 10; i++) {
      assertClose(formula.at(model), model.value(published.r0));
      assertClose(model.value(formula.text()), model.value(published.r0));
      assertClose(numeric(model), model.value(published.r0));
      for (String parameter : model.parameters()) {
        model = model.with(parameter, random.nextDouble(0.01, 0.99));
      }
    }
  }

  /** The paper's own formula, with its three factors. */
  @Test
  void isFactoredAsSuddinAndBanoPrintIt() {
    R0Formula formula = R0Formula.of(Reference.model("suddin-bano"));
    assertThat(formula.text())
        .isEqualTo("delta*beta*epsilon/((rho + mu)*(psi + epsilon + mu)*(gamma + k + mu + d1))");
    assertThat(formula.latex()).startsWith("\\frac{\\delta \\beta \\varepsilon}{(\\rho + \\mu)");
    assertThat(formula.named().definitions())
        .isEqualTo("let c1 = psi + epsilon + mu\nlet c2 = gamma + k + mu + d1\n");
  }

  @Test
  void writesEgudaAsASumOfRoutes() {
    assertThat(R0Formula.of(Reference.model("eguda")).named().text())
        .contains("(1 - rho)", "(1 + xi1*tau1/c3 + ", "(c4*c5 - tau2*psi2)");
  }

  @Test
  void takesTheShapeOfTheModel() {
    assertThat(R0Formula.of(Published.TWO_STRAINS.flows()).named().text()).isEqualTo("max(R1, R2)");
    assertThat(R0Formula.of(Published.HOST_AND_VECTOR.flows()).text()).startsWith("sqrt(");
    assertThat(R0Formula.of(Published.TWO_GROUPS.flows()).named().text())
        .isEqualTo("(R11 + R22 + sqrt((R11 - R22)^2 + 4*R12*R21))/2");
  }

  @Test
  void followsTheInitialValuesOfAClosedPopulation() {
    Model model = Brief.model(SIR, SPREAD);
    R0Formula formula = R0Formula.of(model);
    assertClose(formula.at(model.with("R", 763)), 1.66 / 0.45 / 2);
    assertThat(formula).hasToString("R0 = beta/gamma\nThis holds while nobody starts in R.");
    assertThat(R0Formula.of(model.with("R", 1)).latex()).contains("S(0)", "R(0)");

    assertThat(R0Formula.of(Brief.model(SIR, "S => I : beta*S*I; I -> R : gamma*I")).latex())
        .isEqualTo("\\frac{\\beta (S_{0} + I_{0})}{\\gamma}");
  }

  @Test
  void keepsAParameterThatIsZeroNow() {
    Model model = Reference.model("suddin-bano");
    assertClose(model.value(R0Formula.of(model.with("rho", 0)).text()), numeric(model));
  }

  @Test
  void saysWhatItAssumedAndIsDerivedAfreshElsewhere() {
    Model closed = Brief.model(SIR + "A=0 mu=0", SPREAD + DEATHS + "-> S : A").with("R", 763);
    Model open = closed.with("A", 10).with("mu", 0.05);
    assertThat(R0Formula.of(closed).toString()).contains("holds while", "mu = 0");
    assertClose(R0Formula.of(closed).at(open), 1.66 / 0.5);
    assertClose(R0Formula.of(open).at(closed), 1.66 / 0.45 / 2);
  }

  @Test
  void followsAPinnedLet() {
    Model model = Reference.model("suddin-bano-yanni");
    Formula formula = R0Formula.of(model);
    assertThat(formula.text()).startsWith("Λ*β*ε/");
    assertClose(formula.at(model.with("beta", 1.2)), 2 * numeric(model));
    Model sir = Brief.model(SIR, SPREAD);
    assertClose(R0Formula.of(sir).at(sir.with("N", 1526)), 1.66 / 0.45 / 2);
    Model printed =
        Brief.model(
            SIR + "d=0.1", "let k = gamma + d; S' = -beta*S*I; I' = beta*S*I - k*I; R' = gamma*I");
    assertClose(R0Formula.of(printed).at(printed.with("k", 2)), 1.66 * 763 / 2);
  }

  /** Each expected value is worked out by hand from the flows beside it. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      commentCharacter = '%',
      textBlock =
          """
          -> S : mu*N; S => I : beta*S*I/N # beta/(gamma + mu)
          -> S : mu*N; S => I : beta*S*I # beta*N/(gamma + mu)
          -> S : b*N; S => I : beta*S*I/N # beta/(gamma + mu)
          -> S : A; -> R : 0.25*A; S => I : 0.3*S*I/N # 0.24/(gamma + mu)
          -> S : 2*b*N; S -> R : p*S; S => I : beta*S*I/N # beta*2*b/(2*b + p)/(gamma + mu)
          -> S : p*N*(1 - N/A); S => I : beta*S*I # beta*A*(1 - mu/p)/(gamma + mu)
          -> S : A; S -> : p*S^2; S => I : beta*S*I # beta*(sqrt(mu^2 + 4*p*A) - mu)/(2*p)/(gamma + mu)
          -> S : A; S => I : S*(1 - exp(-beta*I/N)) # beta/(gamma + mu)
          -> S : A; S => I : beta*exp(-p*I)*S^p*I # beta*(A/mu)^p/(gamma + mu)
          -> S : A; S => I : beta*S*I^2 # 0
          -> S : A; S => I : S*(1 - (1 - p)^I) # -log(1 - p)*A/mu/(gamma + mu)
          -> S : A; S => I : beta*S*I/N; I -> R : min(p*I, A) # beta/(gamma + mu + p)
          -> S : A; S => I : beta*min(S, A)*I # beta*A/(gamma + mu)
          -> S : A; S => I : beta*(1 + p*cos(t))*S*I/N; at 5 set p = 0 # beta/(gamma + mu)
          -> S : A - p*mu*I; => I : p*mu*I; S => I : beta*S*I/N # (beta + p*mu)/(gamma + mu)
          let q = 1 - p; -> S : q*mu*N; -> R : p*mu*N; S => I : beta*S*I/N # beta*q/(gamma + mu)
          """)
  void handlesOtherDemographyAndRates(String lines, String expected) {
    Model model =
        Brief.model(
            SIR + "A=20 mu=0.02 b=0.02 p=0.3",
            "let N = S + I + R; I -> R : gamma*I;" + DEATHS + lines);
    assertClose(model.value(R0Formula.of(model).text()), model.value(expected));
  }

  @Test
  void keepsDecimalsAsTheyWereTyped() {
    Model model =
        Brief.model(
            SIR,
            "-> S : 2; S => I : 0.3*beta*S*I; I -> R : gamma*I;" + DEATHS.replace("mu", "0.02"));
    assertThat(R0Formula.of(model).text()).isEqualTo("30*beta/(gamma + 0.02)");
  }

  @Test
  void showsTheSteps() {
    Steps steps = R0Formula.of(Published.FAST_AND_SLOW.flows()).steps();
    assertThat(steps.toString())
        .contains(
            "S* = Pi/mu",
            "[0, p*beta*S*]]",
            "[-v, c1]]",
            "c1 = mu + muT",
            "J = [[-mu, 0, -beta*S*]");
    assertThat(steps.latex()).contains("V = \\left(\\begin{array}{cc}", "S^{*}");
  }

  @Test
  void givesTheReferenceIndicesFromSympy() {
    Map<Model, Formulas> indices = new HashMap<>();
    for (Reference.Row row : Reference.rows("sensitivity")) {
      Formulas all = indices.computeIfAbsent(row.model(), m -> R0Formula.of(m).sensitivity());
      double index = all.names().contains(row.where()) ? all.get(row.where()).at(row.model()) : 0;
      assertThat(index).as(row.where()).isCloseTo(row.value(), within(2e-7));
    }
  }

  @ParameterizedTest
  @EnumSource(Published.class)
  void indicesAreThoseOfThePublishedFormula(Published published) {
    Model model = published.flows();
    Formulas indices = R0Formula.of(model).sensitivity();
    for (String name : indices.names()) {
      double up = model.with(name, model.value(name) * Math.exp(1e-5)).value(published.r0);
      double down = model.with(name, model.value(name) * Math.exp(-1e-5)).value(published.r0);
      assertThat(indices.get(name).at(model)).isCloseTo(Math.log(up / down) / 2e-5, within(1e-7));
    }
  }

  @Test
  void indexFollowsTheDominantStrain() {
    Model model = Published.TWO_STRAINS.flows();
    Formula index = R0Formula.of(model).sensitivity().get("b2");
    assertThat(index.at(model)).isZero();
    assertThat(index.at(model.with("b2", 50))).isOne();
  }

  @Test
  void endemicStateMakesEveryEquationZero() {
    List<Model> models =
        List.of(
            Reference.model("suddin-bano").with("beta", 0.6),
            Reference.model("eguda").with("alpha", 0.5),
            Published.HOST_AND_VECTOR.flows(),
            Published.SATURATING.flows(),
            Brief.model(
                "S=1 I=1 | r=1 K=9 b=1 d=2", "S' = r*S*(1 - (S + I)/K) - b*S*I; I' = b*S*I - d*I"),
            Brief.model(SIR + "mu=0.02", SPREAD + DEATHS + "-> S : mu*N"),
            Brief.model(SIR + "w=0.1", SPREAD + "R -> S : w*R"));
    for (Model model : models) {

      Formulas endemic = R0Formula.of(model).endemicState();
      Model there = model;
      for (String name : endemic.names()) {
        assertThat(endemic.get(name).at(model)).isPositive();
        there = there.with(name, endemic.get(name).at(model));
      }
      double total = Arrays.stream(there.initialState()).sum();
      for (Expr change : model.structure().equations().values()) {
        assertThat(there.value(change.text())).isCloseTo(0, within(1e-12 * total));
      }
    }
  }

  @Test
  void refusesWithTheCauseAndTheNumericCall() {
    assertThatThrownBy(() -> R0Formula.of(groups(3)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("degree 3", "`r0(m)`");
    assertThatThrownBy(() -> R0Formula.of(ladder(30)))
        .hasMessageContainingAll("too large", "`r0(m)`");
    assertThatThrownBy(() -> R0Formula.of(Reference.model("reinfection")).endemicState())
        .hasMessageContaining("`equilibria(m)`");
    assertThatThrownBy(() -> R0Formula.of(Reference.model("closed-sir")).endemicState())
        .hasMessageContaining("nobody is infected");
  }

  @Test
  void stopsWhenInterrupted() {
    Model model = Reference.model("eguda");
    R0Formula formula = R0Formula.of(model);
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(formula::endemicState).isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  /** Groups with a contact rate for every pair. */
  static Model groups(int count) {
    StringBuilder text = new StringBuilder("parameter g = 1\n");
    for (int i = 0; i < count; i++) {
      text.append("compartment S# = 9\ncompartment I# = 1\nI# -> S# : g*I#\n".replace("#", "" + i));
      for (int j = 0; j < count; j++) {
        text.append(
            "parameter b#_@ = 0.#@1\nS# => I# : b#_@*S#*I@\n"
                .replace("#", "" + i)
                .replace("@", "" + j));
      }
    }
    return Model.parse(text.toString());
  }

  /** Infectious stages that people move both up and down. */
  static Model ladder(int stages) {
    StringBuilder text = new StringBuilder("compartment S = 9\ncompartment I0 = 1\nI0 -> S : I0\n");
    String stage =
        """
        compartment I# = 1
        parameter up# = 0.3
        parameter down# = 0.2
        parameter out# = 0.1
        parameter b# = 0.1
        I@ -> I# : up#*I@
        I# -> I@ : down#*I#
        I# -> S : out#*I#
        S => I0 : b#*S*I#
        """;
    for (int i = 1; i < stages; i++) {
      text.append(stage.replace("#", "" + i).replace("@", "" + (i - 1)));
    }
    return Model.parse(text.toString());
  }
}
