package org.tblab.figure.phase;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.figure.SampleFigures.SIR;
import static org.tblab.figure.SampleFigures.names;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.knowm.xchart.XYSeries;
import org.tblab.figure.Figures;
import org.tblab.figure.Plot;
import org.tblab.model.Model;
import org.tblab.numerics.Vectors;

/** Expected values are the closed forms of the SIR and SIRS models, with R0 = 3 and N = 1000. */
class PhasePlaneTest {
  private static final Model SIRS = SIR.plus("R -> S : 0.02*R");

  private static Plot plane(Model model) {
    return Figures.phasePlane(model, "S", "I", null);
  }

  @Test
  void pathsKeepKermackAndMcKendricksInvariant() {
    XYSeries path = plane(SIR).getSeries("path");
    double[] s = path.getXData();
    for (int i = 0; i < s.length; i++) {
      assertThat(s[i] + path.getYData()[i] - 1000 / 3.0 * Math.log(s[i] / 990))
          .isCloseTo(1000, within(1e-3));
    }
    assertThat(path.getYData()[s.length - 1]).isLessThan(0.01);
  }

  @Test
  void aConservedTotalLeavesTwoDimensions() {
    Plot plot = plane(SIRS);
    XYSeries line = plot.getSeries("S nullcline");
    int[] points = Vectors.where(line.getXData().length, i -> !Double.isNaN(line.getXData()[i]));
    assertThat(points.length).isGreaterThan(100);
    for (int i : points) {
      double s = line.getXData()[i];
      assertThat(line.getYData()[i])
          .isCloseTo(0.02 * (1000 - s) / (0.0003 * s + 0.02), within(0.1));
    }
    assertThat(plot.getSeries("Stable equilibrium").getXData()[0])
        .isCloseTo(1000 / 3.0, within(1e-6));
    assertThat(plot.getSeries("Unstable equilibrium (saddle)").getXData()[0])
        .isCloseTo(1000, within(1e-6));
    for (XYSeries path : plot.extras().directed) {
      assertThat(path.getYData()[path.getYData().length - 1]).isCloseTo(1000 / 9.0, within(0.01));
    }
  }

  @Test
  void aThirdDimensionMakesAProjection() {
    Plot plot = plane(SIRS.plus("-> S : 10\nS -> : 0.01*S\nI -> : 0.05*I\nR -> : 0.01*R"));
    assertThat(names(plot))
        .contains("Stable equilibrium")
        .noneMatch(name -> name.contains("nullcline"));
    assertThat(plot.toString()).contains("projection");
  }

  @Test
  void aClassThatFeedsNothingBackDoesNot() {
    assertThat(names(plane(SIR.plus("-> S : 10\nS -> : 0.01*S\nI -> : 0.05*I\nR -> : 0.01*R"))))
        .contains("S nullcline", "I nullcline");
  }

  @Test
  void aModelThatChangesWithTimeHasOnlyItsPath() {
    for (Model model :
        List.of(SIRS.with("beta", "0.3*(1 + 0.2*cos(t))"), SIRS.at(2010).set("beta", 0.1))) {
      Plot plot = Figures.phasePlane(model, "S", "I", new double[] {2000, 2050});
      assertThat(names(plot)).containsExactly("path");
      assertThat(plot.toString()).contains("changes with time", "from t = 2000 to 2050");
    }
  }

  @Test
  void aSmallSpiralIsNotDwarfed() {
    // With R0 near 19, S swings about 1/19 and I stays below 0.002.
    Plot plot =
        plane(
            Model.parse(
                "compartment S = 0.06\ncompartment I = 0.001\n-> S : 0.02\nS => I : 500*S*I\nI -> : 26*I\nS -> : 0.02*S"));
    assertThat(plot.getSeriesCollection()).allMatch(s -> s.getXMax() < 0.2 && s.getYMax() < 0.01);
  }
}
