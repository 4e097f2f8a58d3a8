package org.tblab.analysis.r0;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tblab.Lab.eigenvalues;
import static org.tblab.Lab.equilibria;
import static org.tblab.Lab.r0;
import static org.tblab.analysis.Examples.assertClose;
import static org.tblab.analysis.Examples.model;
import static org.tblab.analysis.Examples.notices;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tblab.model.Model;

/** Equations whose brackets hold differences. Each expected R0 is the model's closed form. */
class PrintedFormsTest {
  private static final String VALUES =
      "beta=0.5 g=0.3 u=0.1 k=0.2 p=0.3 b=0.03 d=0.01 mu=0.02 a=0.05 K=1000";

  private static final String S = "S' = 20 - beta*S*I/K - mu*S;";

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      value = {
        "a rate less a reduction | S=990 I=10 | beta/(g - u) | "
            + S
            + "I' = beta*S*I/K - (g - u)*I",
        "the same, arriving | S=990 I=10 R=0 | beta/(g - u + mu) | "
            + S
            + "I' = beta*S*I/K - (g - u + mu)*I; R' = (g - u)*I - mu*R",
        "hospital beds | S=990 I=10 R=0 | beta/(g + mu) | "
            + S
            + "let m = u + (g - u)*5/(5 + I); I' = beta*S*I/K - (mu + m)*I; R' = m*I - mu*R",
        "treatment that fails | S=990 L=0 I=10 T=0 | beta*k/((k + mu)*(g + mu) - k*p*g) | "
            + S
            + "L' = beta*S*I/K + p*g*I - (k + mu)*L; I' = k*L - (g + mu)*I;"
            + "T' = (g - p*g)*I - mu*T",
        "a share taken off first | S=990 L=0 I=10 | beta*(p + (1 - p)*k/(k + mu))/g | "
            + S
            + "L' = -p*beta*S*I/K + beta*S*I/K - (k + mu)*L; I' = p*beta*S*I/K + k*L - g*I",
        "crowding | S=990 I=10 | beta/(g + b) | "
            + "let N = S + I; let r = b - d; S' = b*N - beta*S*I/N - (d + r*N/K)*S + g*I;"
            + "I' = beta*S*I/N - (g + d + r*N/K)*I",
        "maternal antibodies | M=0 S=990 I=10 R=0 | beta/(g + b) | "
            + "let N = M + S + I + R; M' = b*(N - S) - (k + b)*M; R' = g*I - b*R;"
            + "S' = b*S + k*M - beta*S*I/N - b*S; I' = beta*S*I/N - (g + b)*I",
        "infected births | S=990 E=0 I=10 | (beta*k/(k + b) + p*b)/g | "
            + "S' = b*(K - p*I) - beta*S*I/K - b*S; E' = beta*S*I/K - (k + b)*E;"
            + "I' = p*b*I + k*E - g*I",
        "shares, per head | s=0.99 e=0 i=0.01 | beta*k/((k + b)*(g + a + b)) | "
            + "s' = b*(1 - s) - (beta - a)*i*s; e' = beta*i*s - (k + b - a*i)*e;"
            + "i' = k*e - (g + a*(1 - i) + b)*i",
        "shares, without the susceptible | i=0.01 r=0 v=0 | beta*b/((b + u)*(g + a + b)) | "
            + "let s = 1 - i - r - v; i' = beta*s*i - (g + a + b)*i + a*i^2;"
            + "r' = g*i - b*r + a*i*r; v' = u*s - b*v + a*i*v"
      },
      quoteCharacter = '"')
  void aDifferenceIsNoNewInfection(String name, String start, String expected, String lines) {
    Model model = model(start, VALUES, lines);
    assertThat(notices(() -> assertClose(r0(model), model.value(expected), 1e-10))).isEmpty();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      value = {
        "counts `k*L` in the equation of `I` as new infection | S=990 L=0 I=10 | "
            + S
            + "L' = (1 - p)*beta*S*I/K - a*L; I' = p*beta*S*I/K + k*L - g*I",
        "may be the wrong size | S=0.99 I=0.01 | "
            + "S' = mu - beta*S*I - mu*S; I' = beta*S*I + u*I - u*I^2 - u*I*S - g*I"
      },
      quoteCharacter = '"')
  void aDoubtfulReadingIsTold(String notice, String start, String lines) {
    assertThat(notices(() -> r0(model(start, VALUES, lines))))
        .anyMatch(text -> text.contains(notice));
  }

  @Test
  void statesAreNotCalledFreeOfAnInfectionThatWasNotFound() {
    Model logistic = model("I=10", VALUES, "I' = (beta - g)*I - beta*I^2/K");
    assertThat(notices(() -> equilibria(logistic)))
        .singleElement()
        .asString()
        .contains("infected E, I");
    // The second call reuses the search, and still says so.
    assertThat(notices(() -> eigenvalues(logistic))).hasSize(1);
  }

  @Test
  void seasonsOnAClockHaveNoLimit() {
    Model clock =
        model(
            "S=990 I=10 c=0",
            "beta=0.8",
            "let f = beta*(1 + 0.5*cos(6.283*c))*S*I/1000; S' = I - f; I' = f - I; c' = 1");
    assertThatThrownBy(() -> r0(clock)).hasMessageContaining("Write them in `t`");
  }
}
