package org.tblab.analysis.r0;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tblab.Lab;
import org.tblab.model.Model;
import org.tblab.support.Feedback;

class SmallShareOfATotalTest {
  /** Births match deaths, and V is as susceptible as S, so R0 is 2/(1 + 0.014). */
  @ParameterizedTest
  @ValueSource(strings = {"a, b, c", "a, b, c, d, e, f", "a, b, c, d, e, f, g"})
  void theTotalIsConservedThoughTheLastCompartmentIsNearlyEmpty(String groups) {
    Model m =
        Model.parse(
            """
            time years
            ages 0, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75
            strata risk = %s
            compartment S = 1e6
            compartment V = 0
            compartment I = 100
            parameter mu = 0.014
            let N = S + V + I
            -> S : mu*N
            S => I : 2*S*I/N
            V => I : 2*V*I/N
            S[0-4] -> V : 0.5*S
            V -> S : 0.1*V
            I -> S : I
            S[a] -> S[b] : 0.001*S
            S -> : mu*S
            V -> : mu*V
            I -> : mu*I
            """
                .formatted(groups));
    try (Feedback.Diversion said = Feedback.divert()) {
      assertThat(Lab.r0(m)).isCloseTo(2 / 1.014, withinPercentage(1e-7));
      assertThat(said.notices()).isEmpty();
    }
  }
}
