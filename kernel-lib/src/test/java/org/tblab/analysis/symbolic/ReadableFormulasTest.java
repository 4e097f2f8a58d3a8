package org.tblab.analysis.symbolic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tblab.Lab;
import org.tblab.model.Model;

/** Expected formulas are by hand, by the next-generation method. */
class ReadableFormulasTest {
  @Test
  void aLogisticPopulationHasNoSpuriousFactor() {
    Model m =
        Brief.model(
            "S=500 I=10 | Lambda=3 b=0.04 m1=0.01 m2=0.0001 beta=0.002 gamma=0.2",
            "let N = S + I; S' = Lambda + b*N + gamma*I - beta*S*I - (m1 + m2*N)*S;"
                + "I' = beta*S*I - gamma*I - (m1 + m2*N)*I");
    Formula named = Lab.r0Formula(m).named();
    assertThat(named.text()).isEqualTo("beta*S0/(gamma + m1 + m2*S0)");
    assertThat(named.definitions())
        .isEqualTo("let S0 = (b - m1 + sqrt((b - m1)^2 + 4*Lambda*m2))/(2*m2)\n");
    double size = (-0.01 + Math.sqrt(0.0013)) / 0.0002;
    assertThat(m.with("b", 0).value(Lab.r0Formula(m).text()))
        .isCloseTo(0.002 * size / (0.21 + 0.0001 * size), withinPercentage(1e-9));
  }

  @Test
  void aShareAndItsComplementAddUpToOne() {
    Model m =
        Brief.model(
            "S=990 L=0 I=10 | Lambda=20 beta=3 nu=0.5 r=1 q=0.6 d=0.02",
            "let p = 1 - q; S' = Lambda - beta*S*I/(S + L + I) + q*r*I - d*S;"
                + "L' = beta*S*I/(S + L + I) + p*r*I - (d + nu)*L; I' = nu*L - (d + r)*I");
    assertThat(Lab.r0Formula(m).text()).isEqualTo("beta*nu/((d + nu)*(d + r) - r*p*nu)");
  }

  @Test
  void aPopulationThatMayDieOutIsACondition() {
    Model m = Model.parse("S' = rS(1 − S/K) − μS − βSI, I' = βSI − γI");
    R0Formula formula = Lab.r0Formula(m);
    assertThat(formula.toString()).endsWith("This holds while r - mu > 0.");
    assertThat(formula.at(m.plus("r = 1, μ = 2, K = 100, β = 0.1, γ = 1, S(0) = 9, I(0) = 1")))
        .isZero();
  }

  /** In each, the first stand-ins give a negative share, or a population that dies out. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "S' = (1 - p - q)*L - b*S*I - m*S; V' = p*L - s*b*V*I - m*V;"
            + "I' = b*(S + s*V)*I - (g + m)*I; R' = q*L + g*I - m*R"
            + "| p = 0.2; q = 0.3; L = 10; b = 0.01; m = 0.1; s = 0.5; g = 0.4 | 1.2",
        "S' = r*S*(1 - S/K) - b*S*I - m*S; I' = b*S*I - m*I; m = 5"
            + "| r = 10; K = 100; b = 0.2 | 2",
        "S' = L - a*S*W - u*S; I' = a*S*W - u*I; A' = h*(M + W)*(1 - A/K) - (e + m)*A;"
            + "P' = e*A - (z + m)*P; M' = f*z*P - c*M*I - m*M; W' = c*M*I - m*W"
            + "| L = 1; a = 1; u = 1; h = 16; K = 32; e = 1; m = 1; z = 1; f = 0.5; c = 1 | 2"
      })
  void aModelWithoutValuesGivesTheGeneralFormula(String equations, String values, double r0) {
    Model bare = Model.parse(equations.replace(';', '\n'));
    assertThat(bare.plus(values.replace(';', '\n')).value(Lab.r0Formula(bare).text()))
        .isCloseTo(r0, withinPercentage(1e-9));
  }
}
