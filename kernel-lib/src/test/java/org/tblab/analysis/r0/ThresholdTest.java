package org.tblab.analysis.r0;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.tblab.analysis.Examples.CLOSED_SIRS;
import static org.tblab.analysis.Examples.FAST_AND_SLOW;
import static org.tblab.analysis.Examples.SIR;
import static org.tblab.analysis.Examples.TWO_STRAINS;
import static org.tblab.analysis.Examples.assertClose;
import static org.tblab.analysis.Examples.model;
import static org.tblab.analysis.Examples.notices;

import org.junit.jupiter.api.Test;
import org.tblab.Reference;
import org.tblab.analysis.Analysis;
import org.tblab.model.Model;

/** Expected values solve the closed forms in R0Test for R0 = 1. */
class ThresholdTest {
  private static void assertNone(Model model, String name, String reason) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Analysis.threshold(model, name))
        .withMessageContaining(reason);
  }

  @Test
  void findsARootFromAnyCurrentValue() {
    for (double beta : new double[] {0, 1e-12, 0.12, 0.5, 1e9}) {
      assertClose(Analysis.threshold(SIR.with("beta", beta), "β"), 0.12, 1e-13);
    }
    assertClose(Analysis.threshold(CLOSED_SIRS, "rho"), 0.2, 1e-13);
    assertClose(Analysis.threshold(CLOSED_SIRS.with("gamma", 0), "gamma"), 0.5, 1e-13);
    assertClose(
        Analysis.threshold(CLOSED_SIRS.with("beta", 0).with("S", 1e12 - 100), "beta"),
        1e-13,
        1e-12);
  }

  @Test
  void takesLetsAndInitialValues() {
    assertClose(
        Analysis.threshold(Reference.model("suddin-bano-yanni"), "β"), 0.6 / 111.2768849, 1e-8);
    assertClose(Analysis.threshold(CLOSED_SIRS, "S"), 100, 1e-12);
  }

  @Test
  void findsCoverageCloseToOne() {
    Model covered = SIR.plus("parameter p = 0").with("beta", "120*(1 - p)");
    assertClose(Analysis.threshold(covered, "p"), 0.999, 1e-12);
  }

  @Test
  void findsBothSidesOfANarrowPeak() {
    Model peaked = SIR.plus("parameter x = 9").with("beta", "0.12*1.0001/(1 + (x - 3.3)^2)");
    assertThat(notices(() -> assertClose(Analysis.threshold(peaked, "x"), 3.31, 1e-10)))
        .singleElement()
        .asString()
        .contains("3.29");
  }

  @Test
  void goesBelowZeroOnlyForAnExponent() {
    Model logged = SIR.plus("parameter x = 1");
    assertClose(Analysis.threshold(logged.with("beta", "exp(x)"), "x"), Math.log(0.12), 1e-12);
    assertNone(logged.with("beta", "0.24 + x"), "x", "between 2 and infinity");
  }

  @Test
  void givesTheRangeOfR0WhereThereIsNoRoot() {
    assertNone(SIR, "Lambda", "does not depend on it");
    assertNone(FAST_AND_SLOW, "p", "from 0 to 1, R0 stays between 2.67");
    assertNone(TWO_STRAINS, "b2", "between 4 and infinity");
    assertNone(SIR, "betta", "did you mean `beta`");
    assertNone(SIR.plus("-> I : 1"), "beta", "imported");
  }
}
