package org.tblab.analysis.r0;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.tblab.analysis.Examples.CLOSED_SIRS;
import static org.tblab.analysis.Examples.FAST_AND_SLOW;
import static org.tblab.analysis.Examples.HOST_AND_VECTOR;
import static org.tblab.analysis.Examples.LEAKY_VACCINE;
import static org.tblab.analysis.Examples.LIMITED_TREATMENT;
import static org.tblab.analysis.Examples.LOGISTIC;
import static org.tblab.analysis.Examples.TWO_STRAINS;
import static org.tblab.analysis.Examples.assertClose;
import static org.tblab.analysis.Examples.model;
import static org.tblab.analysis.Examples.notices;
import static org.tblab.simulation.schedule.Times.linspace;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.tblab.Reference;
import org.tblab.analysis.Analysis;
import org.tblab.analysis.Examples;
import org.tblab.model.Model;
import org.tblab.simulation.Axis;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.Table;

class R0GridTest {
  private static void assertCompiledAndRight(Model model, Axis first, Axis second) {
    assertThat(new R0Grid(model, first, second).formula())
        .as("a formula in %s, %s", first.name(), second.name())
        .isNotNull();
    assertRight(model, first, second);
  }

  private static void assertRight(Model model, Axis first, Axis second) {
    Table table = Analysis.r0(model, first, second);
    Model free = model.freeing(List.of(first.name(), second.name()));
    ReproductionNumber number = ReproductionNumber.of(free);
    for (Row row : table) {
      Model cell = free.with(first.name(), row.getDouble(0)).with(second.name(), row.getDouble(1));
      assertClose(row.getDouble("R0"), number.at(cell.values()), 1e-10);
    }
  }

  private static Axis upTo(String name, double end) {
    return Axis.of(name, linspace(0, end, 21));
  }

  @Test
  void compilesEveryPairOfNeighbouringParametersToTheNumericResult() {
    List<Model> models =
        new ArrayList<>(
            List.of(FAST_AND_SLOW, HOST_AND_VECTOR, TWO_STRAINS, LEAKY_VACCINE, LIMITED_TREATMENT));
    Reference.NAMES.forEach(name -> models.add(Reference.model(name)));
    for (Model model : models) {
      List<Axis> axes =
          model.parameters().stream()
              .map(p -> Axis.of(p, linspace(model.value(p) / 2, model.value(p), 20)))
              .toList();
      for (int i = 1; i < axes.size(); i += 2) {
        assertCompiledAndRight(model, axes.get(i - 1), axes.get(i));
      }
    }
  }

  @Test
  void decidesDegenerateCellsNumerically() {
    assertCompiledAndRight(CLOSED_SIRS, upTo("rho", 1), upTo("omega", 1));
    assertCompiledAndRight(CLOSED_SIRS, upTo("S", 1000), upTo("beta", 1));
    assertCompiledAndRight(Reference.model("suddin-bano-yanni"), upTo("Λ", 5), upTo("β", 1));
    assertCompiledAndRight(Examples.ring(5), upTo("beta", 1), Axis.of("mu", linspace(0.01, 1, 20)));
  }

  @Test
  void coversNonlinearDemography() {
    assertCompiledAndRight(LOGISTIC, upTo("beta", 1), Axis.of("alpha", linspace(1, 2, 20)));
    Model growing =
        model(
            "S=99 I=1 V=0",
            "b=0.03 beta=1 rho=0",
            "let N = S+I+V; ->S:b*N; S=>I:beta*S*I/N; I->S:I; S->V:rho*S");
    assertRight(growing, Axis.of("beta", 0, 1, 2), Axis.of("rho", 0, 0.01, 0.1));
    assertRight(LOGISTIC, upTo("beta", 1), Axis.of("K", linspace(1, 2000, 20)));
  }

  @Test
  void neverHoldsNaN() {
    List<String> notices =
        notices(
            () ->
                assertThat(
                        Analysis.r0(CLOSED_SIRS, Axis.of("gamma", 0, 0.5))
                            .doubleColumn("R0")
                            .asDoubleArray())
                    .containsExactly(Double.POSITIVE_INFINITY, 1));
    assertThat(notices).singleElement().asString().contains("gamma = 0", "never stop");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Analysis.r0(FAST_AND_SLOW, upTo("p", 1.25), upTo("beta", 1)))
        .withMessageContaining("With p = 1.0625, beta = 0.05: ");
  }
}
