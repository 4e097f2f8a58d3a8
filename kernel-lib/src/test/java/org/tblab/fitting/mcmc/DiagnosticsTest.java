package org.tblab.fitting.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiagnosticsTest {
  /**
   * Expected: ArviZ 0.23.4's ess (bulk and tail) and rhat on the same draws. The chains are
   * independent, slow, apart, unequal in spread, tied, antithetic, and short.
   */
  @ParameterizedTest
  @CsvSource({
    "1000, 0, 0, 0, false, 3818.9291276826057, 3819.737492128808, 0.999907072188799",
    "1000, 0.9, 0, 0, false, 255.9825429783096, 459.1377743627248, 1.0113721468241135",
    "501, 0.5, 0.2, 0, false, 14.427354038261113, 74.64845272552189, 1.2232997882776127",
    "400, 0.3, 0, 1, false, 871.2836055184674, 173.34081766502155, 1.2140547828215247",
    "600, 0.8, 0, 0, true, 322.60013868591875, 511.0795427577806, 1.0126291337889175",
    "300, -0.7, 0, 0, false, 3695.0174952571497, 887.8942743127034, 0.9998837739197131",
    "20, 0.99, 3, 0, false, 7.039666766448644, 15.91511936339523, 4.036878947626374"
  })
  void agreeWithArviz(
      int length,
      double rho,
      double shift,
      double scale,
      boolean tied,
      double bulk,
      double tail,
      double rhat) {
    double[][] chains = new double[4][length];
    long seed = 12345;
    for (int c = 0; c < chains.length; c++) {
      double x = 0;
      for (int i = 0; i < length; i++) {
        seed = seed * 48271 % 2147483647;
        x = rho * x + seed / 2147483647.0 - 0.5;
        double value = x * (1 + scale * c) + shift * c;
        chains[c][i] = tied ? Math.floor(3 * value) : value;
      }
    }
    Diagnostics found = Diagnostics.of(chains, 1);
    assertThat(found.bulk()).isCloseTo(bulk, withinPercentage(1e-7));
    assertThat(found.tail()).isCloseTo(tail, withinPercentage(1e-7));
    assertThat(found.rhat()).isCloseTo(rhat, withinPercentage(1e-7));
  }

  @Test
  void aTrendThatAllWalkersShareIsSeenAsDrift() {
    Random random = new Random(1);
    double[][] chains = new double[4][32 * 50];
    for (double[] chain : chains) {
      Arrays.setAll(chain, i -> random.nextGaussian() + i % 50 / 50.0);
    }
    Diagnostics found = Diagnostics.of(chains, 32);
    assertThat(found.rhat()).isLessThan(Diagnostics.GOOD_RHAT);
    assertThat(found.drift()).isGreaterThan(Diagnostics.GOOD_RHAT);
  }
}
