package org.tblab.analysis.r0;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tblab.analysis.Examples.FAST_AND_SLOW;
import static org.tblab.analysis.Examples.HOST_AND_VECTOR;
import static org.tblab.analysis.Examples.LIMITED_TREATMENT;
import static org.tblab.analysis.Examples.SIR;
import static org.tblab.analysis.Examples.TWO_STRAINS;
import static org.tblab.analysis.Examples.assertClose;
import static org.tblab.analysis.Examples.model;
import static org.tblab.simulation.schedule.Times.linspace;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.tblab.Reference;
import org.tblab.analysis.Analysis;
import org.tblab.model.Model;
import org.tblab.simulation.Axis;
import org.tblab.simulation.Scenario;
import org.tblab.simulation.table.Trajectories;
import tech.tablesaw.api.Table;

class EffectiveRTest {
  private static double[] rt(Model model, double... times) {
    return Analysis.effectiveR(model, times).doubleColumn("Rt").asDoubleArray();
  }

  @Test
  void isR0TimesTheSusceptibleShareWithTheRatesInForce() {
    Model model =
        Reference.model("closed-sir")
            .with("beta", "1.66*(1 + 0.2*sin(t))")
            .plus("at 5 set gamma = 0.9");
    double[] times = linspace(0, 14, 15);
    double[] susceptible = Trajectories.simulate(model, times).doubleColumn("S").asDoubleArray();
    double[] rt = rt(model, times);
    for (int t = 0; t < times.length; t++) {
      assertClose(
          rt[t],
          1.66 * (1 + 0.2 * Math.sin(t)) / (t < 5 ? 0.4545 : 0.9) * susceptible[t] / 763,
          1e-6);
    }
  }

  @Test
  void isOneAtEveryEndemicEquilibrium() {
    Model water =
        model("S=99 I=1 W=5", "", "S=>I:S*(0.001*I + 0.2*W/(10+W)); I->S:0.5*I; ->W:3*I; W->:2*W");
    for (Model model :
        List.of(
            Reference.model("reinfection"),
            FAST_AND_SLOW,
            HOST_AND_VECTOR,
            TWO_STRAINS,
            LIMITED_TREATMENT,
            water)) {
      assertThat(rt(Analysis.atEndemic(model), 0, 1))
          .containsExactly(new double[] {1, 1}, within(1e-7));
    }
  }

  @Test
  void isR0AtTheDiseaseFreeState() {
    Model model = Reference.model("reinfection").with("E", 0).with("I", 0).with("T", 0);
    assertClose(rt(model, 0, 1)[1], 0.843910343, 1e-8);
  }

  @Test
  void takesScenariosAndAxes() {
    Table table =
        Analysis.effectiveR(
            SIR,
            new double[] {0, 1},
            Scenario.of("as is", SIR),
            Scenario.of("cure", SIR.with("gamma", 0.48)),
            Axis.of("beta", 1, 2));
    assertThat(table.columnNames()).containsExactly("scenario", "beta", "time", "Rt");
    assertClose(table.doubleColumn("Rt").getDouble(6), 2 * 0.99 / 0.5, 1e-12);
  }
}
