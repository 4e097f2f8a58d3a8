package org.tblab.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.tblab.expr.CompiledTape;
import org.tblab.model.Model;
import org.tblab.model.RandomModels;

class CompiledModelTest {
  /**
   * Evaluates at the model's start at t = 1, moved along a direction in state, time and parameters.
   */
  private static double[] moved(Model m, CompiledTape.Evaluator code, double[] direction) {
    double[] state = m.initialState();
    double[] values = m.values();
    Arrays.setAll(state, i -> state[i] + direction[i]);
    for (int i = 0; i < m.parameters().size(); i++) {
      values[i] += direction[state.length + 1 + i];
    }
    double[] out = new double[6];
    code.evaluate(1 + direction[state.length], state, values, out);
    return out;
  }

  private static double[] mix(double a, double[] u, double b, double[] v) {
    double[] mix = new double[u.length];
    Arrays.setAll(mix, i -> a * u[i] + b * v[i]);
    return mix;
  }

  @Property(seed = "6", tries = 40)
  void theJacobianAgreesWithFiniteDifferences(@ForAll long seed) {
    Model m = RandomModels.closed(seed);
    CompiledModel compiled = CompiledModel.of(m);
    Jacobian jacobian = compiled.jacobianWithParameters().at(1, m.initialState(), m.values());
    double[][] exact = new double[compiled.extendedSize()][jacobian.width()];
    jacobian.ofChanges(exact);
    for (int column = 0; column < jacobian.width(); column++) {
      double[] unit = new double[jacobian.width()];
      unit[column] = 1;
      double[] above = moved(m, compiled.derivatives(), mix(1e-6, unit, 0, unit));
      double[] below = moved(m, compiled.derivatives(), mix(-1e-6, unit, 0, unit));
      for (int row = 0; row < exact.length; row++) {
        double difference = (above[row] - below[row]) / 2e-6;
        assertThat(exact[row][column])
            .isCloseTo(difference, within(1e-6 * (1 + Math.abs(difference))));
      }
    }
  }

  @Property(seed = "7", tries = 30)
  void secondDerivativesAgreeWithFiniteDifferences(@ForAll long seed) {
    Model m = RandomModels.closed(seed);
    CompiledModel compiled = CompiledModel.of(m);
    double[] u = new Random(seed).doubles(9, -1, 1).toArray();
    double[] v = new Random(~seed).doubles(9, -1, 1).toArray();
    double[] exact = new double[6];
    compiled.hessian().ofRates(1, m.initialState(), m.values(), u, v, exact);
    double[] difference = new double[6];
    double h = 2e-5;
    for (int a : new int[] {-1, 1}) {
      for (int b : new int[] {-1, 1}) {
        difference =
            mix(
                1,
                difference,
                a * b / (4 * h * h),
                moved(m, compiled.rates(), mix(a * h, u, b * h, v)));
      }
    }
    for (int flow = 0; flow < exact.length; flow++) {
      assertThat(exact[flow])
          .isCloseTo(difference[flow], within(1e-4 * (1 + Math.abs(exact[flow]))));
    }
  }

  @Test
  void codeIsSharedWhenOnlyValuesDiffer() {
    Model m = RandomModels.closed(1);
    assertThat(CompiledModel.of(Model.parse(m.with("beta", 7).text())))
        .isSameAs(CompiledModel.of(m));
    assertThat(CompiledModel.of(m.with("N", 7))).isNotSameAs(CompiledModel.of(m));
  }
}
