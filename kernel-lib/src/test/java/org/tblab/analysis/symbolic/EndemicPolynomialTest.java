package org.tblab.analysis.symbolic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tblab.Lab;
import org.tblab.Reference;
import org.tblab.analysis.symbolic.endemic.EndemicPolynomial;
import org.tblab.model.MissingValuesException;
import org.tblab.model.Model;
import org.tblab.support.Feedback;
import org.tblab.support.NoResultException;

/** Unless a test says otherwise, numbers are from SymPy's solve, real_roots and discriminant. */
class EndemicPolynomialTest {
  private static EndemicPolynomial of(Model model) {
    return Lab.r0Formula(model).endemicPolynomial();
  }

  @Test
  void reinfectionGivesACubicWithAFold() {
    Model m = Reference.model("reinfection");
    EndemicPolynomial cubic = of(m);
    Formulas a = cubic.coefficients();
    assertThat(a.names()).containsExactly("a3", "a2", "a1", "a0");
    assertThat(a.names().stream().mapToDouble(n -> a.get(n).at(m) / a.get("a3").at(m)).toArray())
        .containsExactly(
            new double[] {1, -2.78733333333, -0.0448780246914, 0.000137007407407}, within(1e-11));
    assertThat(cubic.roots())
        .containsExactly(new double[] {0.00262523888672, 2.80332475616}, within(1e-11));
    assertThat(cubic.folds()).containsExactly(new double[] {0.5595688055}, within(1e-9));
    assertThat(cubic.toString()).contains("a3 > 0", "*(1 - R0)", "0 or 2 where R0 < 1");
  }

  @Test
  void arinoHasAQuadraticWithAnEliminatedClass() {
    EndemicPolynomial quadratic = of(Brief.published("arino2003"));
    assertThat(quadratic.roots())
        .containsExactly(new double[] {0.0343752205982, 0.352377325725}, within(1e-11));
    assertThat(quadratic.folds()).containsExactly(new double[] {0.5879310648}, within(1e-9));
  }

  /** By hand, the share infected obeys i' = (β − b − d)i − (β − d)i², and λ = βi. */
  @Test
  void crowdingWithStandardIncidenceIsLinear() {
    Model m =
        Model.parse(
            """
            S' = b*N - beta*S*I/N - (m + c*N)*S
            I' = beta*S*I/N - (m + c*N + d)*I
            N = S + I
            b = 1, m = 0.2, c = 0.005, beta = 2, d = 0.1, S(0) = 150, I(0) = 1""");
    assertThat(of(m).roots()).containsExactly(new double[] {2 * 0.9 / 1.9}, within(1e-12));
  }

  /** There is also an endemic state without z, and no values to find it by. */
  @Test
  void saysWhichClassesAreTakenNotToBeEmpty() {
    Model m = Model.parse("x' = A - d*x - k*x*y\ny' = k*x*y - a*y - p*y*z\nz' = c*y*z - b*z");
    assertThat(of(m).toString()).contains("Only states with z > 0 are sought.");
  }

  @Test
  void hostAndVectorComeDownToOneForce() {
    EndemicPolynomial quadratic =
        of(
            Model.parse(
                """
                S' = 10 - 0.14*S*W/N - 0.01*S
                I' = 0.14*S*W/N - 0.46*I
                R' = 0.1*I - 0.01*R
                M' = 100 - 0.3*M*I/N - 0.1*M
                W' = 0.3*M*I/N - 0.1*W
                N = S + I + R"""));
    assertThat(quadratic.roots())
        .containsExactly(new double[] {0.00247341968837, 0.0483058010909}, within(1e-11));
    assertThat(quadratic.folds()).containsExactly(new double[] {0.8890784057}, within(1e-9));
    assertThat(quadratic.toString()).contains("1 - R0^2", "is:\n  0 or 2\n");
  }

  /** The force of infection at the endemic state in expected.csv, which is SciPy's. */
  @ParameterizedTest
  @CsvSource({
    "bolzoni2014, 1, 6*0.45/84*4.8275862",
    "ccfeng1997, 2, 13*1755.9819/10000",
    "tien2010, 1, b_B*227.45028 + b_I*1.6603871",
    "kuddus2022, 1, 1795281"
  })
  void publishedModelsHaveTheirEndemicState(String name, int degree, String root) {
    Model m = Brief.published(name);
    EndemicPolynomial polynomial = of(m);
    assertThat(polynomial.degree()).isEqualTo(degree);
    assertThat(polynomial.roots())
        .containsExactly(new double[] {m.value(root)}, within(1e-6 * m.value(root)));
  }

  /** By hand, from S = A/(d + βI) and βS = d + r/(1 + aI). */
  @Test
  void saturatedTreatmentIsInTheInfectedAndNeedsNoValues() {
    Model bare = Model.parse("S' = A - b*S*I - d*S, I' = b*S*I - d*I - r*I/(1 + a*I)");
    EndemicPolynomial quadratic = of(bare);
    Model m = bare.plus("A = 7, b = 2, d = 3, r = 5, a = 11");
    assertThat(quadratic.variable()).isEqualTo("I");
    Formulas a = quadratic.coefficients();
    assertThat(a.names().stream().mapToDouble(name -> m.value(a.get(name).text())).toArray())
        .containsExactly(66, 9 * 11 + 2 * 8 - 14 * 11, 3 * 8 - 14);
    assertThat(quadratic.toString()).doesNotContain("present values");
    assertThatExceptionOfType(MissingValuesException.class).isThrownBy(quadratic::roots);
  }

  /**
   * Xiao and Ruan (2007) prove that there is one endemic state above the threshold, and no other.
   */
  @Test
  void aSignThatR0DecidesRulesOutTwoRoots() {
    Model bare =
        Model.parse(
            "S' = b - d*S - k*S*I/(1 + a*I^2) + g*R, I' = k*S*I/(1 + a*I^2) - (d + m)*I,"
                + " R' = m*I - (d + g)*R");
    assertThat(of(bare).toString())
        .contains("a1 < 0 exactly where R0 > 2.", "  1 where R0 > 1\n  0 where R0 < 1");
  }

  /** By hand: each strain has a state of its own, and together they would need B below zero. */
  @Test
  void rootsAndStatesThatDoNotMatchAreNamed() {
    Model m =
        Model.parse(
            "S' = 100 - 0.003*S*A - 0.002*S*B - 0.1*S, A' = 0.003*S*A - 0.0012*A*B - 0.5*A,"
                + " B' = 0.002*S*B + 0.0012*A*B - 0.8*B");
    try (Feedback.Diversion diversion = Feedback.divert()) {
      assertThat(of(m).roots()).isEmpty();
      assertThat(String.join("\n", diversion.notices()))
          .contains("`B` would be negative", "nobody in `A`", "nobody in `B`");
    }
  }

  @Test
  void aRateThatIsNoRatioOfPolynomialsIsRefused() {
    Model m = Model.parse("S' = 1 - S - 3*exp(-I)*S*I, I' = 3*exp(-I)*S*I - I");
    assertThatExceptionOfType(NoResultException.class)
        .isThrownBy(() -> of(m))
        .withMessageContaining("not a polynomial");
  }

  /** Against the numeric search, which shares none of the algebra. */
  @Property(tries = 12, seed = "7")
  void eachEndemicStateIsARoot(@ForAll long seed) {
    Model m = RandomModelsTest.model(new Random(seed));
    int states = Lab.equilibria(m).stringColumn("kind").countOccurrences("endemic");
    try {
      assertThat(of(m).roots()).hasSize(states);
    } catch (NoResultException refused) {
      assertThat(states == 0 || refused.getMessage().contains("more steps")).isTrue();
    }
  }
}
